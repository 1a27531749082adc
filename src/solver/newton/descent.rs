//! The iteration: measure the balance, and step downhill until it holds at a stable root.

use super::balance::Balance;
use super::jacobian::Jacobian;
use super::line_search::LineSearch;
use super::pattern::Pattern;
use super::step::Step;
use crate::solver::elements::Elements;
use crate::solver::failure::Failure;
use crate::solver::solution::Solution;
use crate::solver::step_length::Slopes;
use crate::solver::unknown::{ByUnknown, Unknown};
use crate::solver::verify;

/// A slice that has not settled after this many steps has no answer.
const MOST_STEPS: u32 = 300;
/// The steps that `polish` takes.
const POLISHING_STEPS: u32 = 4;
/// To leave a saddle, the nth vehicle's current grows by this share over n: unequally, on purpose.
const NUDGE_SHARE: f64 = 0.01;
/// A failure names the vehicles that are at least this share as far from a root as the worst.
const BLAMED_SHARE: f64 = 0.01;

/// Newton's method on one circuit, with the memory that it needs.
pub struct Newton<'a> {
    elements: &'a Elements,
    pattern: &'a Pattern,
    balance: Balance,
    jacobian: Jacobian<'a>,
    step: Step,
}

/// How far a vehicle is from a root: its mismatch in amps plus its last step in volts.
struct Unrest {
    demand: usize,
    size: f64,
}

impl<'a> Newton<'a> {
    pub fn new(elements: &'a Elements, pattern: &'a Pattern) -> Self {
        Self {
            elements,
            pattern,
            balance: Balance::default(),
            jacobian: Jacobian::new(elements, pattern),
            step: Step::default(),
        }
    }

    /// Goes downhill from the state in `solution` to a stable root.
    pub fn descend(&mut self, solution: &mut Solution) -> Result<(), Failure> {
        let mut last_step_was_true = false;
        for _ in 0..MOST_STEPS {
            if self.balances(solution) {
                if last_step_was_true || self.is_stable(solution) {
                    return Ok(());
                }
                // A saddle. Symmetry can lead here, and a nudge leaves it.
                nudge(solution);
                self.balances(solution);
            }
            let Some(slopes) = self.take_step(solution) else { break };
            last_step_was_true = slopes == Slopes::True;
        }

        let no_taker = verify::no_taker(solution, self.elements);
        Err(no_taker.unwrap_or_else(|| Failure::Unsettled(self.worst_vehicles(solution))))
    }

    /// A few more steps from an accepted root: a blocked valve's slope is too small for the
    /// residual to fix its voltage.
    pub fn polish(&mut self, solution: &mut Solution) {
        let accepted = solution.clone();
        for _ in 0..POLISHING_STEPS {
            self.balances(solution);
            self.take_step(solution);
        }
        if !self.balances(solution) {
            *solution = accepted;
        }
    }

    /// The change of potentials that one volt in each of `branches` would make at a root.
    /// If the root has vehicles, it must be the one that was last found.
    pub fn responses_v(
        &mut self,
        root: &Solution,
        branches: impl Iterator<Item = usize>,
    ) -> Option<Vec<ByUnknown<f64>>> {
        self.jacobian.factorise(root, &self.balance)?;

        let mut responses_v = Vec::new();
        for branch in branches {
            // A volt behind a conductance g acts as g amps from its first node to its second.
            let branch = self.elements.branches[branch];
            let mut vector = self.elements.zeros();
            vector[branch.nodes[0]] -= branch.siemens;
            vector[branch.nodes[1]] += branch.siemens;
            self.jacobian.solve(&mut vector);
            responses_v.push(vector);
        }
        Some(responses_v)
    }

    /// Whether all nodes and vehicles are in balance. It sets the residual of the solution.
    pub fn balances(&mut self, solution: &mut Solution) -> bool {
        self.balance.measure(self.elements, self.pattern, solution)
    }

    /// The potentials that one amp into a node makes, with the factor of [`Self::responses_v`].
    pub fn response_to_amp_v(&mut self, node: Unknown) -> ByUnknown<f64> {
        let mut vector = self.elements.zeros();
        vector[node] = 1.0;
        self.jacobian.solve(&mut vector);
        vector
    }

    fn is_stable(&mut self, solution: &Solution) -> bool {
        self.balance.is_convex()
            || self.jacobian.factorise_with(solution, &self.balance, Slopes::True)
    }

    /// From the state last balanced. Gives the slopes that it took, or `None` if none would do.
    fn take_step(&mut self, solution: &mut Solution) -> Option<Slopes> {
        let Self { elements, balance, jacobian, step, .. } = self;
        step.reset(solution);
        let slopes = jacobian.factorise(solution, balance)?;
        step.find(elements, solution, balance, jacobian);

        let length = LineSearch { elements, solution, balance, step }.length(slopes);
        step.take(solution, length);
        Some(slopes)
    }

    /// The demands that are furthest from a root, the worst first.
    fn worst_vehicles(&self, solution: &Solution) -> Vec<usize> {
        let mut unrests = Vec::new();
        for (i, vehicle) in solution.vehicles.iter().enumerate() {
            let size = self.balance.mismatches[i].amps.abs() + self.step.vehicles[i].volts.abs();
            unrests.push(Unrest { demand: vehicle.demand, size });
        }
        unrests.sort_by(|one, other| other.size.total_cmp(&one.size));

        let is_blamed = |unrest: &&Unrest| {
            unrest.size.is_nan() || unrest.size >= BLAMED_SHARE * unrests[0].size
        };
        unrests.iter().take_while(is_blamed).map(|unrest| unrest.demand).collect()
    }
}

fn nudge(solution: &mut Solution) {
    for (i, vehicle) in solution.vehicles.iter_mut().enumerate() {
        vehicle.current_a *= 1.0 + NUDGE_SHARE / (i + 1) as f64;
    }
}

#[cfg(test)]
#[path = "tests.rs"]
mod tests;
