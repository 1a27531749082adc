//! The same test as the reference's: the current at every node, branch by branch.
//!
//! It uses the true laws, and neither zones nor a factor. So it also catches a lane that a bad pivot
//! or rounding has spoilt.

use super::prepared::Prepared;
use crate::lanes::{Lanes, Mask, one_turn_at_a_time, spread};
use crate::solver::block::Block;
use crate::solver::elements::Elements;
use crate::solver::solution::RESIDUAL_A;
use crate::solver::unknown::{Unknown, across_v};
use typed_index_collections::TiSlice;

/// The methods go on to this, and leave the rest for rounding on the way back to the inner nodes.
const SETTLED_A: f64 = 0.9 * RESIDUAL_A;

/// The worst of many imbalances, in each lane.
#[derive(Clone, Copy, Default)]
pub struct Imbalance {
    /// It passes over NaN.
    pub worst_a: Lanes,
    /// The sum, which is finite only if every part is.
    total_a: Lanes,
}

impl Imbalance {
    /// Of all nodes and seats of a block. It also works out the voltages of the seats.
    #[inline(always)]
    pub fn of_block(
        elements: &Elements,
        prepared: &Prepared,
        block: &mut Block,
        into_a: &mut TiSlice<Unknown, Lanes>,
    ) -> Self {
        let mut imbalance = Self::default();
        block.update_voltages(elements);
        spread(&prepared.injected_a.raw, &mut into_a.raw);
        for seat in &block.seats {
            let span = &elements.spans[seat.span];
            imbalance.add(seat.mismatch_a(span));
            seat.draw(span, seat.current_a, into_a);
        }
        imbalance.add_nodes(elements, &block.v, into_a);
        imbalance
    }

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
    pub fn has_settled(&self) -> Mask {
        self.is_finite() & self.worst_a.le(SETTLED_A)
    }

    #[inline(always)]
    pub fn is_accepted(&self) -> Mask {
        self.is_finite() & self.worst_a.le(RESIDUAL_A)
    }

    /// `into_a` has J and the loads. Adds the valves and branches, and takes in what is left over.
    #[inline(always)]
    pub fn add_nodes(
        &mut self,
        elements: &Elements,
        v: &TiSlice<Unknown, Lanes>,
        into_a: &mut TiSlice<Unknown, Lanes>,
    ) {
        for valve in &elements.valves {
            carry(valve.nodes, valve.law_in_lanes(across_v(valve.nodes, v)).amps, into_a);
        }
        for branch in &elements.branches {
            carry(branch.nodes, branch.siemens * across_v(branch.nodes, v), into_a);
        }

        into_a[elements.earth()] = Lanes::ZERO;
        for amps in into_a.iter() {
            one_turn_at_a_time();
            self.add(*amps);
        }
    }
}

/// Lets a current flow from the first node to the second.
#[inline(always)]
pub fn carry([first, second]: [Unknown; 2], amps: Lanes, into_a: &mut TiSlice<Unknown, Lanes>) {
    into_a[first] -= amps;
    into_a[second] += amps;
}
