//! The Jacobian in each lane, and its factor. The ports of a zone are eliminated one by one, and
//! leave the hubs with
//!
//! ```text
//! Y + S + Σ s·W·Wᵀ,     s = D/(1 + D·Gₖₖ),
//! ```
//!
//! in which each later port j has lost s·Gₖⱼ times row k of W and of G.

use super::party::Party;
use super::ports::Ports;
use super::prepared::Coupled;
use crate::lanes::{Lanes, Mask, one_turn_at_a_time};
use crate::solver::elements::Elements;
use crate::solver::law::Tangent;
use crate::solver::replay::Replay;
use crate::solver::unknown::{ByUnknown, across_v};
use crate::solver::valve::BLOCKED_S;

/// How a port moves in a step. With e = Wᵀδv − Σ Gₖⱼ·δIⱼ over the later ports,
///
/// ```text
/// δI = amps + s·e,     δU = volts + e − Gₖₖ·δI.
/// ```
#[derive(Clone, Copy, Default)]
pub struct Response {
    pub amps: Lanes,
    pub volts: Lanes,
    pub slope_s: Lanes,
}

/// In which lanes the pivots are positive.
pub struct Pivots {
    /// Only then do those of the hubs tell whether the whole is positive definite.
    pub of_ports: Mask,
    pub of_hubs: Mask,
}

pub struct Jacobian<'a> {
    hubs: &'a Elements,
    coupled: &'a Coupled,
    pub replay: Replay<'a>,
    /// S.
    pub valves_s: Vec<Lanes>,
    /// For each port.
    pub responses: Vec<Response>,
    /// The rows of the ports, as the elimination leaves them. G holds only from its diagonal on.
    pub rows: Vec<Lanes>,
}

impl<'a> Jacobian<'a> {
    pub fn new(hubs: &'a Elements, coupled: &'a Coupled) -> Self {
        Self {
            hubs,
            coupled,
            replay: Replay::new(&coupled.plan),
            valves_s: Vec::new(),
            responses: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// `mismatches` hold H and D of each port. In the lanes of `clipped`, no slope is negative.
    #[inline(always)]
    pub fn factorise(
        &mut self,
        ports: &Ports,
        hubs_v: &ByUnknown<Lanes>,
        mismatches: &[Tangent<Lanes>],
        clipped: Mask,
    ) -> Pivots {
        let least_s = clipped.pick(0.0, f64::NEG_INFINITY);
        self.valves_s.clear();
        for valve in &self.hubs.valves {
            let slope_s = valve.conducted_in_lanes(across_v(valve.nodes, hubs_v)).slope_s;
            self.valves_s.push(slope_s.max(least_s) + BLOCKED_S);
        }
        self.replay.start_with_valves(&self.valves_s);

        self.responses.clear();
        self.responses.resize(mismatches.len(), Response::default());
        self.rows.clear();

        let mut least_pivot = Lanes::splat(f64::INFINITY);
        for party in &ports.parties {
            self.rows.extend_from_slice(&ports.rows[party.rows.clone()]);
            for (k, mismatch) in mismatches[party.ports.clone()].iter().enumerate() {
                let slope_s = mismatch.slope_s.max(least_s);
                let pivot = self.eliminate(party, k, Tangent { amps: mismatch.amps, slope_s });
                least_pivot = least_pivot.min(pivot);
            }
        }
        Pivots { of_ports: least_pivot.gt(0.0), of_hubs: self.replay.factorise() }
    }

    /// Eliminates the k-th port of a party, and gives its pivot.
    #[inline(always)]
    fn eliminate(&mut self, party: &Party, k: usize, mismatch: Tangent<Lanes>) -> Lanes {
        let count = party.ports.len();
        let hubs = party.zone.hubs.len();
        let width = party.width();
        let (own, later_rows) = self.rows[party.rows.clone()][k * width..].split_at_mut(width);
        let (own_weights, own_ohm) = own.split_at(hubs);
        let responses = &mut self.responses[party.ports.clone()];

        let pivot = 1.0 + mismatch.slope_s * own_ohm[k];
        let inverse = 1.0 / pivot;
        let slope_s = mismatch.slope_s * inverse;
        let amps = (mismatch.amps + mismatch.slope_s * responses[k].volts) * inverse;
        responses[k].slope_s = slope_s;
        responses[k].amps = amps;

        for (later, j) in (k + 1..count).enumerate() {
            let share = slope_s * own_ohm[j];
            responses[j].volts -= own_ohm[j] * amps;
            let row = &mut later_rows[later * width..];
            subtract(row, share, own_weights);
            subtract(&mut row[hubs + j..], share, &own_ohm[j..]);
        }

        let mut entries = &self.coupled.entries[party.number][..];
        for (row, weight) in own_weights.iter().enumerate() {
            let siemens = slope_s * *weight;
            let (in_row, later) = entries.split_at(row + 1);
            for (entry, other) in in_row.iter().zip(own_weights) {
                one_turn_at_a_time();
                self.replay.add(*entry, siemens * *other);
            }
            entries = later;
        }
        pivot
    }
}

#[inline(always)]
fn subtract(from: &mut [Lanes], share: Lanes, row: &[Lanes]) {
    for (target, value) in from.iter_mut().zip(row) {
        one_turn_at_a_time();
        *target -= share * *value;
    }
}
