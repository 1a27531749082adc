//! The state of one slice: node potentials, and the vehicles within their spans.

use super::elements::{Elements, Floating, Span};
use super::span::SpanState;
use super::unknown::{ByUnknown, across_v};
use super::valve::Valve;
use super::vehicle::{Vehicle, same_span};
use crate::index::SectionIndex;
use crate::study::OperatingPoint;

/// A slice is accepted when no node and no vehicle is out of balance by more than this.
pub const RESIDUAL_A: f64 = 1e-5;

#[derive(Clone, Debug, Default)]
pub struct Solution {
    /// Potentials against earth, which is the last.
    pub v: ByUnknown<f64>,
    /// By span, and along each.
    pub vehicles: Vec<Vehicle>,
    /// Of each of the circuit's sources.
    pub emf_v: Vec<f64>,
    /// Their laws in this slice.
    pub valves: Vec<Valve>,
    /// The largest imbalance of current that was accepted.
    pub residual_a: f64,
    /// It was found on the condensed circuit.
    pub is_condensed: bool,
}

/// What the solvers do to a solution.
impl Solution {
    /// No vehicles, and every node at the potential of earth.
    pub(super) fn dead(elements: &Elements) -> Self {
        Self {
            v: elements.zeros(),
            emf_v: elements.sources.iter().map(|source| source.volts).collect(),
            valves: elements.valves.clone(),
            ..Self::default()
        }
    }

    /// Keeps the vehicles and the valves' laws.
    pub(super) fn reset_to(&mut self, no_load: &Self) {
        self.v.copy_from_slice(&no_load.v);
        self.emf_v.copy_from_slice(&no_load.emf_v);
        for vehicle in &mut self.vehicles {
            vehicle.current_a = 0.0;
        }
    }

    /// U = wᵀv − G·I, less the drop of the even load.
    pub(super) fn update_voltages(&mut self, elements: &Elements) {
        for group in self.vehicles.chunk_by_mut(same_span) {
            let span = &elements.spans[group[0].span];
            for i in 0..group.len() {
                let own = group[i];
                let drop_v: f64 =
                    group.iter().map(|other| own.mutual_ohm(other, span) * other.current_a).sum();
                group[i].voltage_v = own.gather(span, &self.v) - drop_v - own.even_drop_v;
            }
        }
    }

    /// Shifts each floating island until no net current would enter earth.
    pub(super) fn centre_unearthed_rails(&mut self, elements: &Elements) {
        for island in &elements.floating {
            let Some(offset_v) = self.offset_v(elements, island) else { continue };
            for node in &island.nodes {
                self.v[*node] -= offset_v;
            }
        }
    }

    /// The weighted sum of an island's potentials, over what a shift of one volt adds to that sum.
    fn offset_v(&self, elements: &Elements, island: &Floating) -> Option<f64> {
        let sum_per_volt = island.sum_per_volt(elements)?;
        let mut sum = 0.0;
        for rail in &island.rails {
            sum += self.span(elements, rail.span).mean_rail_v() * rail.weight;
        }
        for electrode in &island.electrodes {
            sum += self.v[electrode.node] * electrode.siemens;
        }
        Some(sum / sum_per_volt)
    }
}

/// What is read from a solution.
impl Solution {
    pub fn span<'a>(&'a self, elements: &'a Elements, index: SectionIndex) -> SpanState<'a> {
        let first = self.vehicles.partition_point(|vehicle| vehicle.span < index);
        let count = self.vehicles[first..].partition_point(|vehicle| vehicle.span == index);
        SpanState::at(&elements.spans[index], &self.v, &self.vehicles[first..first + count])
    }

    /// Line over rails at both ends of a span, in the sense of its polarity.
    #[inline(always)]
    pub fn line_ends_v(&self, span: &Span) -> [f64; 2] {
        let at_end = |end: usize| span.polarity * across_v(span.end_nodes(end), &self.v);
        [at_end(0), at_end(1)]
    }

    /// The voltage of a branch's first node over its second.
    pub fn branch_v(&self, elements: &Elements, branch: usize) -> f64 {
        elements.branches[branch].voltage(&self.v)
    }

    /// I = g·(U + E), with E the EMF of the boosters in the branch.
    pub fn branch_a(&self, elements: &Elements, branch: usize) -> f64 {
        let sources = elements.sources.iter().zip(&self.emf_v);
        let own = sources.filter(|(source, _)| source.branch == branch);
        let boost_v: f64 = own.map(|(_, emf_v)| emf_v).sum();
        elements.branches[branch].siemens * (self.branch_v(elements, branch) + boost_v)
    }

    /// The heat in the tiny slopes of the valves.
    pub fn blocked_loss_w(&self) -> f64 {
        let loss_w = |valve: &Valve| {
            let volts = valve.voltage(&self.v);
            valve.blocked_a(volts) * volts
        };
        self.valves.iter().map(loss_w).sum()
    }

    /// Voltage across a valve, and the current from its first node to its second.
    pub fn valve(&self, valve: usize) -> OperatingPoint {
        let valve = &self.valves[valve];
        let volts = valve.voltage(&self.v);
        OperatingPoint { volts, amps: valve.conducted(volts).amps }
    }
}
