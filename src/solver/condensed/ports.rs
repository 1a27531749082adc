//! The vehicles and valves of a slice as ports of the circuit at no load.

use super::responses::Responses;
use crate::solver::circuit::Circuit;
use crate::solver::law::Tangent;
use crate::solver::solution::Solution;
use crate::solver::step_length::Slopes;
use crate::solver::unknown::{ByUnknown, Unknown};
use crate::solver::valve::BLOCKED_S;

/// A port draws w·x from its nodes.
struct Port {
    nodes: [Unknown; 4],
    weights: [f64; 4],
    /// U₀.
    no_load_v: f64,
    /// What the circuit at no load already has of it.
    included: Tangent,
}

impl Port {
    /// wᵀv.
    #[inline(always)]
    fn gather(&self, v: &ByUnknown<f64>) -> f64 {
        let part = |k: usize| self.weights[k] * v[self.nodes[k]];
        (part(0) + part(1)) + (part(2) + part(3))
    }

    /// Its nodes, each with its weight, but for those that have none.
    #[inline(always)]
    fn ends(&self) -> impl Iterator<Item = (Unknown, f64)> {
        self.nodes.into_iter().zip(self.weights).filter(|(_, weight)| *weight != 0.0)
    }
}

/// The vehicles of a solution, and then its valves.
pub struct Ports<'a> {
    circuit: &'a Circuit,
    responses: Responses<'a>,
    ports: Vec<Port>,
    /// Z, row by row.
    between_ohm: Vec<f64>,
}

impl<'a> Ports<'a> {
    pub fn new(circuit: &'a Circuit) -> Option<Self> {
        let responses = Responses::new(circuit)?;
        Some(Self { circuit, responses, ports: Vec::new(), between_ohm: Vec::new() })
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.ports.len()
    }

    /// Takes the vehicles that a solution holds.
    #[inline(always)]
    pub fn place(&mut self, solution: &Solution) {
        let Circuit { no_load, .. } = self.circuit;
        self.ports.clear();
        for vehicle in &solution.vehicles {
            let span = &self.circuit.spans[vehicle.span];
            self.ports.push(Port {
                nodes: span.nodes,
                weights: vehicle.weights,
                no_load_v: vehicle.gather(span, &no_load.v) - vehicle.even_drop_v,
                included: Tangent::OPEN,
            });
        }
        for valve in &no_load.valves {
            let [from, to] = valve.nodes;
            let no_load_v = valve.voltage(&no_load.v);
            self.ports.push(Port {
                nodes: [from, to, from, to],
                weights: [1.0, -1.0, 0.0, 0.0],
                no_load_v,
                included: valve.law(no_load_v),
            });
        }
        self.find_resistances(solution);
    }

    /// Z = wᵀJ₀⁻¹w + G.
    #[inline(always)]
    fn find_resistances(&mut self, solution: &Solution) {
        let count = self.len();
        self.between_ohm.clear();
        self.between_ohm.resize(count * count, 0.0);

        for (i, own) in self.ports.iter().enumerate() {
            let row = &mut self.between_ohm[i * count..=i * count + i];
            for (node, weight) in own.ends() {
                self.responses.want(node);
                for (ohm, other) in row.iter_mut().zip(&self.ports) {
                    *ohm += weight * other.gather(self.responses.of(node));
                }
            }
            if let Some(vehicle) = solution.vehicles.get(i) {
                for (ohm, other) in row.iter_mut().zip(&solution.vehicles) {
                    if other.span == vehicle.span {
                        *ohm += vehicle.mutual_ohm(other, &self.circuit.spans[vehicle.span]);
                    }
                }
            }
            for j in 0..i {
                self.between_ohm[j * count + i] = self.between_ohm[i * count + j];
            }
        }
    }

    /// Row i of Z.
    #[inline(always)]
    pub fn row_ohm(&self, i: usize) -> &[f64] {
        &self.between_ohm[i * self.len()..][..self.len()]
    }

    #[inline(always)]
    pub fn no_load_v(&self) -> impl Iterator<Item = f64> {
        self.ports.iter().map(|port| port.no_load_v)
    }

    /// What a port would draw at `volts`, beyond what the circuit at no load has of it.
    #[inline(always)]
    pub fn law(&self, solution: &Solution, i: usize, volts: f64) -> Tangent {
        let Some(valve) = i.checked_sub(solution.vehicles.len()) else {
            return solution.vehicles[i].law(self.circuit, volts);
        };
        let Port { no_load_v, included, .. } = self.ports[i];
        let Tangent { amps, slope_s } = solution.valves[valve].law(volts);
        Tangent {
            amps: amps - included.amps - included.slope_s * (volts - no_load_v),
            slope_s: slope_s - included.slope_s,
        }
    }

    /// What the Jacobian keeps of the slope of [`Self::law`].
    #[inline(always)]
    pub fn kept_s(&self, i: usize, slope_s: f64, slopes: Slopes) -> f64 {
        // The slope is compared with that of a valve which blocks, or of a vehicle which is off.
        let least_s = (BLOCKED_S - self.ports[i].included.slope_s).min(0.0);
        if slopes == Slopes::True { slope_s } else { slope_s.max(least_s) }
    }

    /// Gives a solution the potentials and currents of these x.
    #[inline(always)]
    pub fn expand(&self, drawn_a: &[f64], solution: &mut Solution) {
        solution.reset_to(&self.circuit.no_load);
        for (port, amps) in self.ports.iter().zip(drawn_a).filter(|(_, amps)| **amps != 0.0) {
            for (node, weight) in port.ends() {
                for (volts, ohm) in solution.v.iter_mut().zip(self.responses.of(node)) {
                    *volts -= weight * amps * ohm;
                }
            }
        }
        for (vehicle, amps) in solution.vehicles.iter_mut().zip(drawn_a) {
            vehicle.current_a = *amps;
        }
    }
}
