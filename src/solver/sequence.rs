//! Slice after slice by Newton's method, each from the one before where that is safe.

use super::circuit::Circuit;
use super::condensed::Condensed;
use super::failure::Failure;
use super::newton::{Newton, boosters};
use super::solution::Solution;
use super::verify::{may_have_second_root, verify};
use crate::network::Network;
use crate::traffic::Demand;

/// Away from no load, any starved vehicle casts doubt on a root, wherever below the highest voltage
/// its taper begins.
const ANY_TAPER_SHARE: f64 = 1.0;

/// The reference solver. Where a second stable root may exist, its answer is the one reached from
/// no load, whatever came before.
pub struct Solver<'a> {
    circuit: &'a Circuit,
    newton: Newton<'a>,
    /// The shortcut for slices with few vehicles, if it is wanted and applies.
    condensed: Option<Condensed<'a>>,
    pub solution: Solution,
    /// The last solution is a safe start for the next.
    warm: bool,
}

impl<'a> Solver<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        let solution = circuit.no_load.clone();
        Self { circuit, newton: circuit.newton(), condensed: None, solution, warm: false }
    }

    /// One that tries the condensed circuit first, whose preparation many slices repay.
    pub fn for_many_slices(circuit: &'a Circuit) -> Self {
        Self { condensed: Condensed::new(circuit), ..Self::new(circuit) }
    }

    /// The next slice starts from no load.
    pub fn forget(&mut self) {
        self.warm = false;
    }

    /// Every demand must be on a section that is fed.
    pub fn solve(&mut self, network: &Network, demands: &[Demand]) -> Result<&Solution, Failure> {
        self.solution.place(self.circuit, network, demands)?;
        self.solve_placed()
    }

    /// Solves for the vehicles that `solution` holds.
    pub fn solve_placed(&mut self) -> Result<&Solution, Failure> {
        let was_warm = std::mem::take(&mut self.warm);
        self.solution.is_condensed = self.solve_condensed();
        let is_solved =
            self.solution.is_condensed || was_warm && self.settle().is_ok() && self.is_only_root();
        if !is_solved {
            self.solution.reset_to(&self.circuit.no_load);
            self.settle()?;
        }

        self.warm = self.is_only_root();
        self.solution.centre_unearthed_rails(self.circuit);
        Ok(&self.solution)
    }

    /// The potentials that one volt in each of these branches would add to the no-load ones.
    pub fn responses_v(circuit: &Circuit, branches: &[usize]) -> Option<Vec<Vec<f64>>> {
        let branches = branches.iter().copied();
        let responses_v = circuit.newton().responses_v(&circuit.no_load, branches)?;
        Some(responses_v.into_iter().map(Vec::from).collect())
    }

    /// Its root counts only if all nodes are in balance, as that of the reference does.
    fn solve_condensed(&mut self) -> bool {
        let Some(condensed) = &mut self.condensed else { return false };
        condensed.solve(&mut self.solution)
            && self.newton.balances(&mut self.solution)
            && verify(&self.solution, self.circuit).is_ok()
    }

    fn settle(&mut self) -> Result<(), Failure> {
        let settled = boosters::settle(&mut self.newton, &mut self.solution, self.circuit);
        // A voltage that ran away says more than that the iteration did not end.
        verify(&self.solution, self.circuit)?;
        settled
    }

    fn is_only_root(&self) -> bool {
        !may_have_second_root(&self.solution, self.circuit, ANY_TAPER_SHARE)
    }
}
