//! From the demands of some slices to seats on their spans.

use super::seat::Seat;
use super::state::Block;
use crate::index::{BySection, SectionIndex};
use crate::lanes::{LANES, widest};
use crate::limits;
use crate::network::Network;
use crate::solver::elements::{Elements, Span};
use crate::traffic::Slice;

/// The memory that seating needs.
#[derive(Clone, Debug, Default)]
pub struct Counts {
    /// For each span and lane, its vehicles so far.
    vehicles: BySection<[u32; LANES]>,
    /// For each demand of each lane in turn.
    stands: Vec<Stand>,
}

/// Where a demand is.
#[derive(Clone, Copy, Debug)]
struct Stand {
    section: SectionIndex,
    /// So many earlier demands of its slice are on that section.
    rank: u32,
}

impl Block {
    /// Takes from one to [`LANES`] slices, whose vehicles have no current yet.
    /// False, with no seats, if a vehicle cannot be placed; `Solution::place` then says why.
    pub(in crate::solver) fn seat(
        &mut self,
        elements: &Elements,
        network: &Network,
        slices: &[Slice],
    ) -> bool {
        self.count = slices.len();
        let by_lane: [&Slice; LANES] =
            std::array::from_fn(|lane| &slices[lane.min(slices.len() - 1)]);
        widest!({
            self.count_vehicles(network, by_lane);
            if !self.add_seats(elements) {
                return false;
            }
            self.fill_seats(network, by_lane);
            for seat in &mut self.seats {
                weigh(seat, &elements.spans[seat.span]);
                set_laws(seat, elements, by_lane);
            }
            true
        })
    }

    #[inline(always)]
    fn count_vehicles(&mut self, network: &Network, slices: [&Slice; LANES]) {
        let Counts { vehicles, stands } = &mut self.counts;
        vehicles.clear();
        vehicles.resize(network.sections.len(), [0; LANES]);
        stands.clear();

        for (lane, slice) in slices.into_iter().enumerate() {
            for demand in &slice.demands {
                let section = network.section_at(demand.place);
                stands.push(Stand { section, rank: vehicles[section][lane] });
                vehicles[section][lane] += 1;
            }
        }
    }

    /// Each span gets as many as it has vehicles in its fullest lane.
    #[inline(always)]
    fn add_seats(&mut self, elements: &Elements) -> bool {
        self.seats.clear();
        for (index, vehicles) in self.counts.vehicles.iter_enumerated() {
            let most = vehicles.iter().copied().fold(0, u32::max);
            let first = self.seats.len() as u32;
            self.by_span[index] = first..first + most;

            for _ in 0..most {
                if elements.spans[index].polarity == 0.0 || most as usize > limits::CROWD {
                    self.seats.clear();
                    self.by_span.fill(0..0);
                    return false;
                }
                self.seats.push(Seat::empty(index));
            }
        }
        true
    }

    /// Sorts by insertion. Of vehicles at one place, the earlier demand stays first.
    #[inline(always)]
    fn fill_seats(&mut self, network: &Network, slices: [&Slice; LANES]) {
        let mut stands = self.counts.stands.iter();
        for (lane, slice) in slices.into_iter().enumerate() {
            for ((demand, number), stand) in slice.demands.iter().zip(0..).zip(&mut stands) {
                let fraction = network.sections[stand.section].fraction(demand.place.at_m);
                let seats = &mut self.seats[self.by_span[stand.section].start as usize..];

                let mut rank = stand.rank as usize;
                while rank > 0 && seats[rank - 1].fraction[lane] > fraction {
                    seats[rank].fraction[lane] = seats[rank - 1].fraction[lane];
                    seats[rank].demands[lane] = seats[rank - 1].demands[lane];
                    rank -= 1;
                }
                seats[rank].fraction[lane] = fraction;
                seats[rank].demands[lane] = number;
            }
        }
    }
}

/// Fills in what follows from a seat's place.
#[inline(always)]
fn weigh(seat: &mut Seat, span: &Span) {
    let x = seat.fraction;
    seat.rail_weights = span.leaky.weights_in_lanes(x);
    seat.own_ohm = seat.mutual_ohm(seat, span);
    if span.even_a != 0.0 {
        let in_line_ohm = span.line_ohm / 2.0 * x * (1.0 - x);
        let in_rail_ohm = span.rail_ohm * span.leaky.bulge_in_lanes(x);
        seat.even_drop_v = span.even_a * (in_line_ohm + in_rail_ohm);
    }
}

#[inline(always)]
fn set_laws(seat: &mut Seat, elements: &Elements, slices: [&Slice; LANES]) {
    for (lane, slice) in slices.into_iter().enumerate() {
        if let Some(number) = seat.demand(lane) {
            let demand = &slice.demands[number];
            seat.laws.set(lane, demand.draw, &elements.tapers[demand.taper as usize]);
        }
    }
}
