//! The same test as the reference's: the current at every node, branch by branch.
//!
//! It uses the valves' true laws and no factor, so it also catches a lane that a bad pivot or
//! rounding has spoilt.

use super::prepared::Prepared;
use crate::lanes::{Lanes, Mask, one_turn_at_a_time};
use crate::solver::block::Block;
use crate::solver::elements::Elements;
use crate::solver::solution::RESIDUAL_A;
use crate::solver::unknown::ByUnknown;

/// The worst of many imbalances, in each lane.
#[derive(Clone, Copy, Default)]
pub struct Imbalance {
    /// It passes over NaN.
    pub worst_a: Lanes,
    /// The sum, which is finite only if every part is.
    total_a: Lanes,
}

impl Imbalance {
    #[inline(always)]
    pub fn add(&mut self, amps: Lanes) {
        self.worst_a = self.worst_a.max(amps.abs());
        self.total_a += amps;
    }

    #[inline(always)]
    pub fn is_finite(&self) -> Mask {
        self.total_a.abs().lt(f64::INFINITY)
    }

    #[inline(always)]
    pub fn is_accepted(&self) -> Mask {
        self.is_finite() & self.worst_a.le(RESIDUAL_A)
    }

    /// Takes in what is left over at the nodes of a block, and leaves that in `into_a`.
    #[inline(always)]
    pub fn add_nodes(
        &mut self,
        elements: &Elements,
        prepared: &Prepared,
        block: &Block,
        into_a: &mut ByUnknown<Lanes>,
    ) {
        prepared.inject(into_a);
        for seat in &block.seats {
            seat.draw(&elements.spans[seat.span], seat.current_a, into_a);
        }
        for valve in &elements.valves {
            let amps = valve.law_in_lanes(block.across_v(valve.nodes)).amps;
            into_a[valve.nodes[0]] -= amps;
            into_a[valve.nodes[1]] += amps;
        }
        for branch in &elements.branches {
            let amps = branch.siemens * block.across_v(branch.nodes);
            into_a[branch.nodes[0]] -= amps;
            into_a[branch.nodes[1]] += amps;
        }

        into_a[elements.earth()] = Lanes::ZERO;
        for amps in into_a.iter() {
            one_turn_at_a_time();
            self.add(*amps);
        }
    }
}
