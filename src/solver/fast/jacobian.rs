//! The Jacobian Y + w(1 + DG)⁻¹Dwᵀ in each lane, with the valves' slopes in Y, and its factor.

use super::prepared::Coupled;
use crate::lanes::{Lanes, Mask};
use crate::solver::block::{Block, Seat, same_span};
use crate::solver::dense;
use crate::solver::elements::{Elements, Span};
use crate::solver::law::Tangent;
use crate::solver::replay::Replay;
use crate::solver::valve::BLOCKED_S;

/// The entry of a [`Response`] that is not for a node.
pub const OWN: usize = 4;

/// How a seat's current moves in a step: its row of (1 + DG)⁻¹Dwᵀ for the four nodes of its span,
/// and then its entry of (1 + DG)⁻¹H.
pub type Response = [Lanes; 5];

pub struct Jacobian<'a> {
    elements: &'a Elements,
    coupled: &'a Coupled,
    pub replay: Replay<'a>,
    /// For each seat.
    pub responses: Vec<Response>,
    valves_s: Vec<Lanes>,
    /// 1 + DG of one span.
    span_matrix: Vec<Lanes>,
}

impl<'a> Jacobian<'a> {
    pub fn new(elements: &'a Elements, coupled: &'a Coupled) -> Self {
        Self {
            elements,
            coupled,
            replay: Replay::new(&coupled.plan),
            responses: Vec::new(),
            valves_s: Vec::new(),
            span_matrix: Vec::new(),
        }
    }

    /// `mismatches` hold H and D of each seat. In the lanes of `clipped`, no slope is negative.
    /// Says in which lanes the matrix is positive definite.
    #[inline(always)]
    pub fn factorise(
        &mut self,
        block: &Block,
        mismatches: &[Tangent<Lanes>],
        clipped: Mask,
    ) -> Mask {
        let least_s = clipped.pick(0.0, f64::NEG_INFINITY);
        self.valves_s.clear();
        for valve in &self.elements.valves {
            let slope_s = valve.conducted_in_lanes(block.across_v(valve.nodes)).slope_s;
            self.valves_s.push(slope_s.max(least_s) + BLOCKED_S);
        }
        self.replay.start_with_valves(&self.valves_s);

        self.responses.clear();
        let mut least_pivot = Lanes::splat(f64::INFINITY);
        for group in block.seats.chunk_by(same_span) {
            let first = self.responses.len();
            let span = &self.elements.spans[group[0].span];
            self.fill_span(span, group, &mismatches[first..], least_s);

            dense::eliminate(&mut self.span_matrix, &mut self.responses[first..]);
            for pivot in dense::pivots(&self.span_matrix, group.len()) {
                least_pivot = least_pivot.min(*pivot);
            }
            self.add_span(group, first);
        }
        least_pivot.gt(0.0) & self.replay.factorise()
    }

    /// The dense system of one span: 1 + DG, with Dwᵀ and H as its right-hand sides. Its rows are
    /// not sorted as the reference's are, so its pivots prove stability but not the opposite.
    #[inline(always)]
    fn fill_span(
        &mut self,
        span: &Span,
        seats: &[Seat],
        mismatches: &[Tangent<Lanes>],
        least_s: Lanes,
    ) {
        self.span_matrix.clear();
        for (i, (seat, mismatch)) in seats.iter().zip(mismatches).enumerate() {
            let d = mismatch.slope_s.max(least_s);
            for j in 0..seats.len() {
                let ohm = seats[i.min(j)].mutual_ohm(&seats[i.max(j)], span);
                self.span_matrix.push(f64::from(i == j) + d * ohm);
            }
            let w = seat.weights();
            self.responses.push([d * w[0], d * w[1], d * w[2], d * w[3], mismatch.amps]);
        }
    }

    #[inline(always)]
    fn add_span(&mut self, seats: &[Seat], first: usize) {
        let entries = &self.coupled.spans[seats[0].span];
        for (seat, response) in seats.iter().zip(&self.responses[first..]) {
            let weights = seat.weights();
            for (row, weight) in entries.iter().zip(&weights) {
                for (entry, siemens) in row.iter().zip(response) {
                    self.replay.add(*entry, *weight * *siemens);
                }
            }
        }
    }
}
