//! Many independent slices: in lanes where that works, and by the reference where it does not.

use super::block::Block;
use super::circuit::Circuit;
use super::failure::Failure;
use super::fast::FastPath;
use super::sequence::Solver;
use crate::lanes::{LANES, Mask};
use crate::network::Network;
use crate::traffic::Slice;

/// For fewer slices the lanes do not repay their preparation.
const LEAST_FAST_SLICES: usize = 2 * LANES;

pub struct Stream<'a> {
    circuit: &'a Circuit,
    /// `None` where the lanes are not used.
    fast: Option<FastPath<'a>>,
    reference: Solver<'a>,
    block: Block,
}

/// A slice that has no answer, by its position among those that were given.
#[derive(Debug)]
pub struct FailedSlice {
    pub index: usize,
    pub failure: Failure,
}

impl<'a> Stream<'a> {
    /// For a run of at least this many slices.
    pub fn new(circuit: &'a Circuit, slices: usize) -> Self {
        Self {
            circuit,
            fast: if slices >= LEAST_FAST_SLICES { FastPath::new(circuit) } else { None },
            reference: Solver::new(circuit),
            block: Block::new(circuit),
        }
    }

    /// After this, no bit of an answer depends on what was solved before.
    pub fn forget(&mut self) {
        self.reference.forget();
    }

    /// Solves up to [`LANES`] slices. Fails with the first that has no answer.
    pub fn solve(&mut self, network: &Network, slices: &[Slice]) -> Result<&Block, FailedSlice> {
        let is_seated = self.block.seat(self.circuit, network, slices);
        let accepted = match &mut self.fast {
            Some(fast) if is_seated => fast.solve(&mut self.block),
            _ => Mask::NONE,
        };

        for (index, slice) in slices.iter().enumerate().filter(|(index, _)| !accepted[*index]) {
            let solved = self.reference.solve(network, &slice.demands);
            let solution = solved.map_err(|failure| FailedSlice { index, failure })?;
            self.block.take(index, solution);
        }
        Ok(&self.block)
    }
}
