//! Damped Newton on the energy E = ½vᵀYv + ½IᵀGI + Σ∫I(U)dU, whose minima are the stable roots.
//!
//! The unknowns are the potentials v and the vehicle currents I together. With F the imbalance at
//! the nodes, H = I(U) − I and D = dI/dU, a step solves
//!
//! ```text
//! (Y + w(1 + DG)⁻¹Dwᵀ)·δv = −F − w(1 + DG)⁻¹H,     δI = (1 + DG)⁻¹(H + Dwᵀδv).
//! ```

use super::matrix::Factor;
use super::solution::same_span;
use super::{Circuit, Failure, Solution, dense, verify};

/// A slice is accepted when no node and no vehicle is out of balance by more than this.
pub const RESIDUAL_A: f64 = 1e-5;
const MOST_STEPS: u32 = 300;

#[derive(Clone, Copy, Default)]
struct Local {
    /// H and D.
    mismatch_a: f64,
    slope_s: f64,
    /// (1 + DG)⁻¹ times Dwᵀ, and times H.
    response: [f64; 5],
    step_a: f64,
    step_v: f64,
}

/// How far the Jacobian departs from the true one in order to be positive definite.
#[derive(Clone, Copy, PartialEq)]
enum Slopes {
    True,
    NotNegative,
    /// Rounding has swamped a weak tie to earth or to a source.
    Stiffened,
}

pub struct Newton<'a> {
    circuit: &'a Circuit,
    factor: Factor,
    jacobian: Vec<f64>,
    imbalance_a: Vec<f64>,
    step_v: Vec<f64>,
    locals: Vec<Local>,
    order: Vec<usize>,
    block: Vec<f64>,
    columns: Vec<[f64; 5]>,
}

impl<'a> Newton<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self {
            circuit,
            factor: Factor::default(),
            jacobian: Vec::new(),
            imbalance_a: Vec::new(),
            step_v: Vec::new(),
            locals: Vec::new(),
            order: Vec::new(),
            block: Vec::new(),
            columns: Vec::new(),
        }
    }

    /// Goes downhill from the state in `solution` to a stable root.
    pub fn descend(&mut self, solution: &mut Solution) -> Result<(), Failure> {
        let mut stable = false;
        for _ in 0..MOST_STEPS {
            if self.balances(solution) {
                let convex = || self.locals.iter().all(|local| local.slope_s >= 0.0);
                if stable || convex() || self.linearise(solution, Slopes::True) {
                    return Ok(());
                }
                // A saddle. Symmetry can lead here, and a nudge leaves it.
                solution
                    .vehicles
                    .iter_mut()
                    .enumerate()
                    .for_each(|(i, v)| v.current_a *= 1.0 + 0.01 / (i + 1) as f64);
                self.balances(solution);
            }
            let Some(slopes) = self.step(solution) else { break };
            stable = slopes == Slopes::True;
        }
        Err(verify::no_taker(solution, self.circuit)
            .unwrap_or_else(|| Failure::Unsettled(self.worst_vehicles(solution))))
    }

    /// A few more steps from an accepted root: a blocked valve's slope is too small for the
    /// residual to fix its voltage.
    pub fn polish(&mut self, solution: &mut Solution) {
        let accepted = solution.clone();
        for _ in 0..4 {
            self.balances(solution);
            self.step(solution);
        }
        if !self.balances(solution) {
            *solution = accepted;
        }
    }

    /// Works out F and H, and whether they are small enough. NaN is not.
    pub fn balances(&mut self, solution: &mut Solution) -> bool {
        let circuit = self.circuit;
        solution.update_voltages(circuit);
        let (v, out_a) = (&solution.v, &mut self.imbalance_a);
        out_a.clone_from(&circuit.drawn_a);
        let mut flow = |[a, b]: [usize; 2], amps: f64| {
            out_a[a] += amps;
            out_a[b] -= amps;
        };
        // Branch by branch, so that rounding cannot open a path to earth.
        circuit
            .branches
            .iter()
            .for_each(|b| flow(b.nodes, b.siemens * (v[b.nodes[0]] - v[b.nodes[1]])));
        for (source, emf_v) in circuit.sources.iter().zip(&solution.emf_v) {
            let branch = circuit.branches[source.branch];
            flow(branch.nodes, branch.siemens * emf_v);
        }
        solution.valves.iter().for_each(|valve| flow(valve.nodes, valve.law(valve.voltage(v)).0));
        self.locals.clear();
        for vehicle in &solution.vehicles {
            vehicle.scatter(&circuit.spans[vehicle.span], vehicle.current_a, out_a);
            let (amps, slope_s) = vehicle.law(circuit, vehicle.voltage_v);
            self.locals.push(Local {
                mismatch_a: amps - vehicle.current_a,
                slope_s,
                ..Local::default()
            });
        }
        out_a[circuit.size] = 0.0;
        let all = out_a.iter().copied().chain(self.locals.iter().map(|local| local.mismatch_a));
        let (worst_a, total_a) = all.fold((0.0_f64, 0.0), |(worst, total), amps| {
            (worst.max(amps.abs()), total + amps.abs())
        });
        solution.residual_a = worst_a;
        total_a.is_finite()
            && (worst_a <= RESIDUAL_A || worst_a < 1e-2 && self.is_rounding(solution))
    }

    /// Across a few nanohms, the last bit of a potential is more than the tolerance.
    fn is_rounding(&self, solution: &Solution) -> bool {
        let pattern = &self.circuit.pattern;
        let mut stiffness_s: Vec<f64> =
            pattern.diagonal.iter().map(|slot| pattern.base[*slot]).chain([0.0]).collect();
        for valve in &solution.valves {
            valve.nodes.iter().for_each(|node| {
                stiffness_s[*node] += valve.gives.siemens.max(valve.takes.siemens)
            });
        }
        let bit_v =
            4.0 * f64::EPSILON * solution.v.iter().fold(0.0_f64, |most, v| most.max(v.abs()));
        let small = |amps: f64, siemens: f64| amps.abs() <= RESIDUAL_A + bit_v * siemens.abs();
        self.imbalance_a.iter().zip(stiffness_s).all(|(amps, siemens)| small(*amps, siemens))
            && self.locals.iter().all(|local| small(local.mismatch_a, local.slope_s))
    }

    /// Factorises the Jacobian at the state last balanced, as truly as it allows.
    fn factorise(&mut self, solution: &Solution) -> Option<Slopes> {
        [Slopes::True, Slopes::NotNegative, Slopes::Stiffened]
            .into_iter()
            .find(|slopes| self.linearise(solution, *slopes))
    }

    /// The change of potentials that each of `injections_a` would make at this root.
    pub fn respond(&mut self, solution: &Solution, injections_a: &mut [Vec<f64>]) -> bool {
        let found = self.factorise(solution).is_some();
        injections_a
            .iter_mut()
            .filter(|_| found)
            .for_each(|x| self.factor.solve(&self.circuit.pattern, x));
        found
    }

    fn linearise(&mut self, solution: &Solution, slopes: Slopes) -> bool {
        let (circuit, pattern) = (self.circuit, &self.circuit.pattern);
        let kept = |slope_s: f64| if slopes == Slopes::True { slope_s } else { slope_s.max(0.0) };
        self.jacobian.clone_from(&pattern.base);
        for (valve, slots) in solution.valves.iter().zip(&pattern.valve_slots) {
            let slope_s =
                kept(valve.law(valve.voltage(&solution.v)).1 - super::BLOCKED_S) + super::BLOCKED_S;
            for (row, column) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                self.jacobian[slots[row][column] as usize] +=
                    if row == column { slope_s } else { -slope_s };
            }
        }
        let mut first = 0;
        for group in solution.vehicles.chunk_by(same_span) {
            let (span, locals) =
                (&circuit.spans[group[0].span], &mut self.locals[first..first + group.len()]);
            first += group.len();
            // With the stabilising vehicles first, the pivots are positive exactly if the span is stable.
            self.order.clear();
            self.order.extend(0..group.len());
            self.order.sort_by(|i, j| locals[*j].slope_s.total_cmp(&locals[*i].slope_s));
            self.block.clear();
            self.columns.clear();
            for &i in &self.order {
                let (d, w) = (kept(locals[i].slope_s), group[i].weights);
                self.block.extend(
                    self.order
                        .iter()
                        .map(|&j| f64::from(i == j) + d * group[i].mutual_ohm(&group[j], span)),
                );
                self.columns.push([d * w[0], d * w[1], d * w[2], d * w[3], locals[i].mismatch_a]);
            }
            if !dense::solve(&mut self.block, &mut self.columns) {
                return false;
            }
            for (&i, response) in self.order.iter().zip(&self.columns) {
                locals[i].response = *response;
                for (slots, weight) in
                    pattern.span_slots[group[0].span].iter().zip(group[i].weights)
                {
                    slots
                        .iter()
                        .zip(response)
                        .for_each(|(slot, x)| self.jacobian[*slot as usize] += weight * x);
                }
            }
        }
        if slopes == Slopes::Stiffened {
            pattern.diagonal.iter().for_each(|slot| self.jacobian[*slot] *= 1.0 + 1e-14);
        }
        self.factor.factorise(pattern, &self.jacobian)
    }

    fn step(&mut self, solution: &mut Solution) -> Option<Slopes> {
        let circuit = self.circuit;
        let slopes = self.factorise(solution)?;
        self.step_v.clear();
        self.step_v.extend(self.imbalance_a.iter().map(|amps| -amps));
        for (vehicle, local) in solution.vehicles.iter().zip(&self.locals) {
            vehicle.scatter(&circuit.spans[vehicle.span], -local.response[4], &mut self.step_v);
        }
        self.factor.solve(&circuit.pattern, &mut self.step_v);
        let mut first = 0;
        for group in solution.vehicles.chunk_by(same_span) {
            let (span, locals) =
                (&circuit.spans[group[0].span], &mut self.locals[first..first + group.len()]);
            first += group.len();
            for local in locals.iter_mut() {
                local.step_a = local.response[4]
                    + (0..4).map(|k| local.response[k] * self.step_v[span.nodes[k]]).sum::<f64>();
            }
            for (i, own) in group.iter().enumerate() {
                let drop_v: f64 = group
                    .iter()
                    .zip(&*locals)
                    .map(|(other, l)| own.mutual_ohm(other, span) * l.step_a)
                    .sum();
                locals[i].step_v = own.gather(span, &self.step_v) - drop_v;
            }
        }
        let length = self.step_length(solution, slopes == Slopes::True);
        solution.v.iter_mut().zip(&self.step_v).for_each(|(v, step)| *v += length * step);
        solution
            .vehicles
            .iter_mut()
            .zip(&self.locals)
            .for_each(|(vehicle, local)| vehicle.current_a += length * local.step_a);
        solution.iterations += 1;
        Some(slopes)
    }

    /// Searches along the step for the place where E stops falling, using only its slope E′(t).
    fn step_length(&self, solution: &Solution, true_slopes: bool) -> f64 {
        let (circuit, step_v) = (self.circuit, &self.step_v);
        let vehicles = || solution.vehicles.iter().zip(&self.locals);
        let at_start =
            step_v.iter().zip(&self.imbalance_a).map(|(step, amps)| step * amps).sum::<f64>()
                + self.locals.iter().map(|local| local.mismatch_a * local.step_v).sum::<f64>();
        // δvᵀYδv + δIᵀGδI
        let curvature = circuit
            .branches
            .iter()
            .map(|b| b.siemens * (step_v[b.nodes[0]] - step_v[b.nodes[1]]).powi(2))
            .sum::<f64>()
            + vehicles()
                .map(|(v, local)| {
                    local.step_a * (v.gather(&circuit.spans[v.span], step_v) - local.step_v)
                })
                .sum::<f64>();
        let slope = |t: f64| {
            let loads = vehicles().map(|(v, local)| {
                (v.law(circuit, v.voltage_v + t * local.step_v).0 - v.current_a - local.mismatch_a)
                    * local.step_v
            });
            let valves = solution.valves.iter().map(|valve| {
                let (u_v, step) = (valve.voltage(&solution.v), valve.voltage(step_v));
                (valve.law(u_v + t * step).0 - valve.law(u_v).0) * step
            });
            at_start + t * curvature + loads.sum::<f64>() + valves.sum::<f64>()
        };
        // A short step cannot jump over a ridge of E into another root's valley.
        let moves =
            vehicles().filter(|(v, _)| matches!(v.draw, crate::study::Draw::Kw(kw) if kw != 0.0));
        let longest = circuit.scale_v
            / 8.0
            / moves.fold(1e-12_f64, |most, (_, local)| most.max(local.step_v.abs()));
        if at_start >= 0.0 {
            return longest.min(1.0);
        }
        let (mut low, mut high) = (0.0, longest.min(1.0));
        while !true_slopes && high < longest.min(1e6) && slope(high) < 0.5 * at_start {
            (low, high) = (high, longest.min(2.0 * high));
        }
        if slope(high) <= -0.1 * at_start {
            return high;
        }
        // Ending just past a kink gives the next step the slope that holds there.
        for _ in 0..100 {
            let middle = f64::midpoint(low, high);
            match slope(middle) {
                s if s < 0.0 => low = middle,
                s if s <= -0.1 * at_start => return middle,
                _ => high = middle,
            }
        }
        high
    }

    fn worst_vehicles(&self, solution: &Solution) -> Vec<usize> {
        let unrest = |(vehicle, local): (&super::Vehicle, &Local)| {
            (vehicle.demand, local.mismatch_a.abs() + local.step_v.abs())
        };
        let mut all: Vec<_> = solution.vehicles.iter().zip(&self.locals).map(unrest).collect();
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all.iter()
            .take_while(|other| other.1.is_nan() || other.1 >= 0.01 * all[0].1)
            .map(|vehicle| vehicle.0)
            .collect()
    }
}

#[cfg(test)]
#[path = "newton_tests.rs"]
mod tests;
