//! The ports of one zone: what they draw from its hubs, and the voltages that they see.

use super::ports::{Answer, Ports};
use crate::lanes::{Lanes, one_turn_at_a_time};
use crate::solver::unknown::Unknown;
use crate::solver::zones::Zone;
use std::ops::Range;
use typed_index_collections::TiSlice;

/// The ports of one zone.
pub struct Party<'a> {
    /// Among all zones.
    pub number: usize,
    pub zone: &'a Zone,
    pub ports: Range<usize>,
    /// Where its rows are. Each port has one: its W, and then its G.
    pub rows: Range<usize>,
}

impl Party<'_> {
    /// Of a row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.zone.hubs.len() + self.ports.len()
    }

    /// Takes W·amps from the currents into the hubs. `amps_of` is asked with the number of a port.
    #[inline(always)]
    pub fn draw(
        &self,
        rows: &[Lanes],
        amps_of: impl Fn(usize) -> Lanes,
        into_a: &mut TiSlice<Unknown, Lanes>,
    ) {
        let hubs = &self.zone.hubs[..];
        let mut rows = &rows[self.rows.clone()];
        let mut port = self.ports.start;

        // Two at once, which halves the visits to each hub.
        while let Some((pair, later)) = rows.split_at_checked(2 * self.width()) {
            let (first, second) = pair.split_at(self.width());
            let first_a = amps_of(port);
            let second_a = amps_of(port + 1);
            for ((hub, first), second) in hubs.iter().zip(first).zip(second) {
                one_turn_at_a_time();
                into_a[*hub] -= *first * first_a + *second * second_a;
            }
            rows = later;
            port += 2;
        }
        if !rows.is_empty() {
            draw(hubs, rows, amps_of(port), into_a);
        }
    }
}

/// Works out the voltages of ports, party by party.
#[derive(Default)]
pub struct Voltages {
    /// u of the ports so far.
    pub volts: Vec<Lanes>,
    /// What the rows of one party are multiplied with: v of its hubs, and then −i.
    factors: Vec<Lanes>,
}

impl Voltages {
    #[inline(always)]
    pub fn add(&mut self, party: &Party, ports: &Ports, answer: &Answer) {
        let width = party.width();
        if self.factors.len() < width {
            self.factors.resize(width, Lanes::ZERO);
        }
        let factors = &mut self.factors[..width];
        let (of_hubs, of_ports) = factors.split_at_mut(party.zone.hubs.len());
        for (factor, hub) in of_hubs.iter_mut().zip(&party.zone.hubs) {
            *factor = answer.hubs_v[*hub];
        }
        for (factor, amps) in of_ports.iter_mut().zip(&answer.currents_a[party.ports.clone()]) {
            one_turn_at_a_time();
            *factor = -*amps;
        }

        // Two at once, which share each factor.
        let mut rows = &ports.rows[party.rows.clone()];
        let (pairs, odd) = ports.ports[party.ports.clone()].as_chunks();
        for [first, second] in pairs {
            let mut first_v = first.rest_v;
            let mut second_v = second.rest_v;
            for ((factor, first), second) in factors.iter().zip(rows).zip(&rows[width..]) {
                one_turn_at_a_time();
                first_v += *first * *factor;
                second_v += *second * *factor;
            }
            self.volts.push(first_v);
            self.volts.push(second_v);
            rows = &rows[2 * width..];
        }
        for port in odd {
            let mut volts = port.rest_v;
            for (factor, entry) in factors.iter().zip(rows) {
                one_turn_at_a_time();
                volts += *entry * *factor;
            }
            self.volts.push(volts);
        }
    }
}

/// Wᵀv.
#[inline(always)]
pub fn gather(hubs: &[Unknown], weights: &[Lanes], v: &TiSlice<Unknown, Lanes>) -> Lanes {
    let mut volts = Lanes::ZERO;
    for (hub, weight) in hubs.iter().zip(weights) {
        one_turn_at_a_time();
        volts += *weight * v[*hub];
    }
    volts
}

/// Takes W·amps from the currents into the hubs.
#[inline(always)]
pub fn draw(
    hubs: &[Unknown],
    weights: &[Lanes],
    amps: Lanes,
    into_a: &mut TiSlice<Unknown, Lanes>,
) {
    for (hub, weight) in hubs.iter().zip(weights) {
        one_turn_at_a_time();
        into_a[*hub] -= *weight * amps;
    }
}
