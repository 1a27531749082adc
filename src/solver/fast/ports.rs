//! The seats of a block as the hubs see them. With u and i in the sense of a seat's polarity,
//!
//! ```text
//! u = u₀ + Wᵀ·v_hubs − G·i,     and it draws W·i from the hubs.
//! ```
//!
//! W has a weight for each hub of its zone, and G joins the seats of one zone.

use super::party::Party;
use super::prepared::Prepared;
use crate::lanes::Lanes;
use crate::solver::block::{Block, Seat};
use crate::solver::circuit::Circuit;
use crate::solver::law::Laws;
use crate::solver::unknown::ByUnknown;
use crate::solver::zones::ZoneSpan;

/// With more seats in one zone, G would take more than 4 MB.
const MOST_SEATS: usize = 256;

pub struct Port {
    pub laws: Laws,
    /// u₀.
    pub rest_v: Lanes,
}

/// Where a port comes from.
#[derive(Clone, Copy)]
struct Origin<'a> {
    seat: usize,
    span: &'a ZoneSpan,
}

pub struct Ports<'a> {
    circuit: &'a Circuit,
    prepared: &'a Prepared,
    /// For the zones that have any port.
    pub parties: Vec<Party<'a>>,
    pub ports: Vec<Port>,
    origins: Vec<Origin<'a>>,
    /// Those of the parties, and then any that an earlier block has left.
    pub rows: Vec<Lanes>,
    /// w for the ports of one zone, with the sign of their polarity.
    on_spans: Vec<[Lanes; 4]>,
    /// For the nodes of one zone.
    in_zone: Vec<Lanes>,
}

/// What the methods look for.
pub struct Answer {
    pub hubs_v: ByUnknown<Lanes>,
    /// i of each port.
    pub currents_a: Vec<Lanes>,
}

impl<'a> Ports<'a> {
    pub fn new(circuit: &'a Circuit, prepared: &'a Prepared) -> Self {
        Self {
            circuit,
            prepared,
            parties: Vec::new(),
            ports: Vec::new(),
            origins: Vec::new(),
            rows: Vec::new(),
            on_spans: Vec::new(),
            in_zone: Vec::new(),
        }
    }

    /// Takes the seats of a block. False if a zone has too many.
    #[inline(always)]
    pub fn take(&mut self, block: &Block) -> bool {
        self.parties.clear();
        self.ports.clear();
        self.origins.clear();

        for (number, zone) in self.prepared.reduced.zones.iter().enumerate() {
            let first = self.origins.len();
            for span in &zone.spans {
                for seat in block.seats_on(span.index) {
                    self.origins.push(Origin { seat, span });
                }
            }

            let ports = first..self.origins.len();
            if ports.len() > MOST_SEATS {
                return false;
            }
            if !ports.is_empty() {
                let start = self.parties.last().map_or(0, |party| party.rows.end);
                let rows = start..start + ports.len() * (zone.hubs.len() + ports.len());
                let party = Party { number, zone, ports, rows };
                self.add_ports(&party, &block.seats);
                self.fill_rows(&party, &block.seats);
                self.parties.push(party);
            }
        }
        true
    }

    #[inline(always)]
    fn add_ports(&mut self, party: &Party, seats: &[Seat]) {
        self.on_spans.clear();
        for &Origin { seat, span } in &self.origins[party.ports.clone()] {
            let seat = &seats[seat];
            let polarity = self.circuit.spans[span.index].polarity;
            let [a, b, c, d] = seat.weights();
            let weights = [polarity * a, polarity * b, polarity * c, polarity * d];

            let rest_v = party.zone.rest_v(span, &weights) - polarity * seat.even_drop_v;
            self.ports.push(Port { laws: seat.laws, rest_v });
            self.on_spans.push(weights);
        }
    }

    /// W = Tᵀw. G = wᵀZw, and for seats on one span what lies between its ends.
    #[inline(always)]
    fn fill_rows(&mut self, party: &Party, seats: &[Seat]) {
        if self.rows.len() < party.rows.end {
            self.rows.resize(party.rows.end, Lanes::ZERO);
        }
        let rows = &mut self.rows[party.rows.clone()];
        let zone = party.zone;
        let hubs = zone.hubs.len();
        let width = party.width();

        let loads = self.origins[party.ports.clone()].iter().zip(&self.on_spans).enumerate();
        for (i, (own, own_weights)) in loads.clone() {
            zone.weigh(own.span, own_weights, &mut rows[i * width..][..hubs]);
            for (j, (other, other_weights)) in loads.clone().skip(i) {
                let mut ohm = zone.mutual_ohm([own.span, other.span], [own_weights, other_weights]);
                if own.span.index == other.span.index {
                    let span = &self.circuit.spans[own.span.index];
                    ohm += seats[own.seat].mutual_ohm(&seats[other.seat], span);
                }
                rows[i * width + hubs + j] = ohm;
                rows[j * width + hubs + i] = ohm;
            }
        }
    }

    /// The seat of a port.
    #[inline(always)]
    pub fn seat<'b>(&self, port: usize, block: &'b Block) -> &'b Seat {
        &block.seats[self.origins[port].seat]
    }

    /// Gᵢᵢ of the i-th port of a party.
    #[inline(always)]
    pub fn own_ohm(&self, party: &Party, i: usize) -> Lanes {
        self.rows[party.rows.start + i * party.width() + party.zone.hubs.len() + i]
    }

    /// Gives a block the currents of its seats, and the potentials of all its nodes.
    #[inline(always)]
    pub fn expand(&mut self, answer: &Answer, block: &mut Block) {
        let reduced = &self.prepared.reduced;
        for (node, volts) in reduced.nodes.iter().zip(&answer.hubs_v) {
            block.v[*node] = *volts;
        }

        let mut parties = self.parties.iter().peekable();
        for (number, zone) in reduced.zones.iter().enumerate() {
            self.in_zone.clear();
            self.in_zone.resize(zone.nodes(), Lanes::ZERO);
            if let Some(party) = parties.next_if(|party| party.number == number) {
                for port in party.ports.clone() {
                    let Origin { seat, span } = self.origins[port];
                    let seat = &mut block.seats[seat];
                    let polarity = self.circuit.spans[span.index].polarity;
                    seat.current_a = polarity * answer.currents_a[port];
                    for (node, weight) in span.nodes.iter().zip(&seat.weights()) {
                        self.in_zone[*node] -= *weight * seat.current_a;
                    }
                }
                zone.pass_on(&mut self.in_zone);
            }
            zone.expand(&mut self.in_zone, &answer.hubs_v, &mut block.v);
        }
    }
}
