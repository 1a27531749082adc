//! Newton's method in lanes. From no load, each lane takes the steps that the reference would, so
//! of two stable roots it reaches the same. A lane that would need a stiffened matrix, a nudge off
//! a saddle or an allowance for rounding is left to the reference.

use super::balance::Imbalance;
use super::doubts::is_absurd;
use super::jacobian::Jacobian;
use super::prepared::{Coupled, Prepared, zeros};
use super::step::{Start, Step};
use crate::lanes::{LANES, Lanes, Mask, one_turn_at_a_time, spread, widest};
use crate::solver::block::{Block, Path};
use crate::solver::circuit::Circuit;
use crate::solver::law::Tangent;
use crate::solver::unknown::ByUnknown;

/// A lane that has not settled after this many steps is left to the reference.
const MOST_STEPS: u32 = 40;

/// Newton's method on one circuit, with the memory that it needs.
pub struct Descent<'a> {
    circuit: &'a Circuit,
    prepared: &'a Prepared,
    /// −F: what is left over at each node.
    into_a: ByUnknown<Lanes>,
    /// H and D of each seat.
    mismatches: Vec<Tangent<Lanes>>,
    jacobian: Jacobian<'a>,
    step: Step,
}

/// In which lanes the Jacobian was positive definite.
struct Definite {
    with_true_slopes: Mask,
    /// With true slopes, or else with none that is negative.
    at_all: Mask,
}

impl<'a> Descent<'a> {
    pub fn new(circuit: &'a Circuit, prepared: &'a Prepared, coupled: &'a Coupled) -> Self {
        Self {
            circuit,
            prepared,
            into_a: zeros(circuit),
            mismatches: Vec::new(),
            jacobian: Jacobian::new(circuit, coupled),
            step: Step::new(circuit),
        }
    }

    /// Solves the slices that are seated, and says which are accepted.
    pub fn solve(&mut self, block: &mut Block) -> Mask {
        widest!({
            self.start(block);
            let accepted = self.descend(block) & !is_absurd(self.circuit, block);
            block.paths = [Path::NewtonInLanes; LANES];
            block.complete(self.circuit);
            accepted
        })
    }

    #[inline(always)]
    fn start(&self, block: &mut Block) {
        spread(&self.circuit.no_load.v.raw, &mut block.v.raw);
        for seat in &mut block.seats {
            one_turn_at_a_time();
            seat.current_a = Lanes::ZERO;
        }
    }

    /// Gives the lanes that have reached a stable root.
    #[inline(always)]
    fn descend(&mut self, block: &mut Block) -> Mask {
        let mut settled = Mask::NONE;
        let mut open = Mask::ALL;
        let mut last_step_was_true = Mask::NONE;

        for _ in 0..MOST_STEPS {
            let imbalance = self.measure(block);
            let balanced = open & imbalance.is_accepted();
            block.residual_a = imbalance.worst_a;
            settled = settled | balanced & (last_step_was_true | self.is_convex());
            open = open & !settled & imbalance.is_finite();
            if !open.any() {
                break;
            }

            let definite = self.factorise(block, open & !balanced);
            settled = settled | balanced & definite.with_true_slopes;
            open = open & !balanced & definite.at_all;
            last_step_was_true = definite.with_true_slopes;
            self.take_step(block, open, !last_step_was_true);
        }
        settled
    }

    /// Works out F and H.
    #[inline(always)]
    fn measure(&mut self, block: &mut Block) -> Imbalance {
        block.update_voltages(self.circuit);
        let mut imbalance = Imbalance::default();
        imbalance.add_nodes(self.circuit, self.prepared, block, &mut self.into_a);

        self.mismatches.clear();
        for seat in &block.seats {
            let mut tangent = seat.law(&self.circuit.spans[seat.span], seat.voltage_v);
            tangent.amps -= seat.current_a;
            imbalance.add(tangent.amps);
            self.mismatches.push(tangent);
        }
        imbalance
    }

    /// No vehicle draws less as its voltage rises, so none can make the root unstable.
    #[inline(always)]
    fn is_convex(&self) -> Mask {
        let mut least_s = Lanes::ZERO;
        for mismatch in &self.mismatches {
            one_turn_at_a_time();
            least_s = least_s.min(mismatch.slope_s);
        }
        least_s.ge(0.0)
    }

    /// With true slopes, and once more if that will not do for a lane that is `moving`.
    #[inline(always)]
    fn factorise(&mut self, block: &Block, moving: Mask) -> Definite {
        let mut clipped = Mask::NONE;
        loop {
            let at_all = self.jacobian.factorise(block, &self.mismatches, clipped);
            if clipped.any() || !(moving & !at_all).any() {
                return Definite { with_true_slopes: at_all & !clipped, at_all };
            }
            clipped = !at_all;
        }
    }

    #[inline(always)]
    fn take_step(&mut self, block: &mut Block, moving: Mask, clipped: Mask) {
        let start = Start {
            elements: self.circuit,
            block,
            into_a: &self.into_a,
            mismatches: &self.mismatches,
        };
        self.step.find(&start, &self.jacobian);
        let length = self.step.length(&start, moving, clipped);
        self.step.take(block, moving, length);
    }
}
