//! A block through the rounds, or else through Newton's method, and then to its test.

use super::balance::Imbalance;
use super::descent::Descent;
use super::doubts::{could_rest_on_braking, is_absurd, is_starved};
use super::ports::{Answer, Ports};
use super::prepared::{Prepared, zeros};
use super::rounds::Rounds;
use crate::lanes::{LANES, Lanes, Mask, widest};
use crate::solver::block::{Block, Path};
use crate::solver::circuit::Circuit;
use crate::solver::unknown::ByUnknown;

/// Both methods on one circuit, with the memory that they need.
pub struct FastPath<'a> {
    circuit: &'a Circuit,
    prepared: &'a Prepared,
    ports: Ports<'a>,
    answer: Answer,
    rounds: Rounds<'a>,
    /// Once a block has needed it.
    descent: Option<Descent<'a>>,
    /// For each node of the whole circuit.
    into_a: ByUnknown<Lanes>,
}

impl<'a> FastPath<'a> {
    /// `None` where it does not apply.
    pub fn new(circuit: &'a Circuit) -> Option<Self> {
        let prepared = circuit.prepared()?;
        Some(Self {
            circuit,
            prepared,
            ports: Ports::new(circuit, prepared),
            answer: Answer { hubs_v: zeros(&prepared.reduced.hubs), currents_a: Vec::new() },
            rounds: Rounds::new(circuit, prepared),
            descent: None,
            into_a: zeros(circuit),
        })
    }

    /// Solves the slices that are seated, and says which are accepted.
    pub fn solve(&mut self, block: &mut Block) -> Mask {
        if !widest!(self.ports.take(block)) {
            return Mask::NONE;
        }

        let has_settled = widest!(self.rounds.solve(block, &self.ports, &mut self.answer));
        if has_settled && self.accept(block, Path::Iterated).all() {
            return Mask::ALL;
        }

        let Some(coupled) = self.circuit.coupled() else { return Mask::NONE };
        let descent =
            self.descent.get_or_insert_with(|| Descent::new(self.circuit, self.prepared, coupled));
        let settled = widest!(descent.solve(&self.ports, &mut self.answer));
        settled & self.accept(block, Path::NewtonInLanes)
    }

    /// Gives the block the answer. A lane is accepted if the whole circuit is in balance, and its
    /// root is not in doubt.
    fn accept(&mut self, block: &mut Block, path: Path) -> Mask {
        let circuit = self.circuit;
        widest!(self.ports.expand(&self.answer, block));
        widest!({
            let imbalance = Imbalance::of_block(circuit, self.prepared, block, &mut self.into_a);
            let mut accepted = imbalance.is_accepted() & !is_absurd(circuit, block);
            // Only Newton's method is sure to reach the same of two roots as the reference.
            if path == Path::Iterated {
                let is_in_doubt =
                    is_starved(circuit, block) | could_rest_on_braking(circuit, block);
                accepted = accepted & !is_in_doubt;
            }

            block.residual_a = imbalance.worst_a;
            block.paths = [path; LANES];
            block.complete(circuit);
            accepted
        })
    }
}
