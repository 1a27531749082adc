//! From the demands of some slices to seats on their spans.

use super::seat::{NOBODY, Seat};
use super::state::Block;
use crate::index::{BySection, SectionIndex};
use crate::lanes::{LANES, Lanes, widest};
use crate::limits;
use crate::network::Network;
use crate::solver::elements::{Elements, Span};
use crate::solver::law::{Laws, Ramps};
use crate::traffic::Slice;

/// The memory that seating needs.
#[derive(Clone, Debug, Default)]
pub struct Seating {
    /// For each span and lane, its vehicles so far.
    vehicles: BySection<[u32; LANES]>,
    /// For each demand of each lane in turn.
    stands: Vec<Stand>,
    /// For each seat.
    bookings: Vec<Booking>,
    /// For each taper.
    ramps: Vec<Ramps>,
}

/// Where a demand is.
#[derive(Clone, Copy, Debug)]
struct Stand {
    section: SectionIndex,
    /// So many earlier demands of its slice are on that section.
    rank: u32,
    fraction: f64,
}

/// Who has a seat in each lane, and where. It is small, so that all of them stay in the cache.
#[derive(Clone, Copy, Debug)]
struct Booking {
    span: SectionIndex,
    fractions: [f64; LANES],
    demands: [u32; LANES],
}

impl Seating {
    pub(super) fn new(elements: &Elements) -> Self {
        Self { ramps: elements.tapers.iter().map(Ramps::new).collect(), ..Self::default() }
    }
}

impl Block {
    /// Takes from one to [`LANES`] slices, whose vehicles have no current or voltage yet.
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
            if !self.allot_seats(elements) {
                self.seats.clear();
                self.by_span.fill(0..0);
                return false;
            }
            self.book_seats(by_lane);
            self.fill_seats(elements, by_lane);
            true
        })
    }

    #[inline(always)]
    fn count_vehicles(&mut self, network: &Network, slices: [&Slice; LANES]) {
        let Seating { vehicles, stands, .. } = &mut self.seating;
        vehicles.clear();
        vehicles.resize(network.sections.len(), [0; LANES]);
        stands.clear();

        for (lane, slice) in slices.into_iter().enumerate() {
            // Mostly a demand is on the section that the same one of the slice before was on.
            let before =
                stands.len() - lane.checked_sub(1).map_or(0, |last| slices[last].demands.len());
            for (demand, hint) in slice.demands.iter().zip(before..) {
                let hint = stands.get(hint).map(|stand| stand.section);
                let section = match hint {
                    Some(hint) if network.sections[hint].has_well_within(demand.place) => hint,
                    _ => network.section_at(demand.place),
                };
                let fraction = network.sections[section].fraction(demand.place.at_m);
                stands.push(Stand { section, rank: vehicles[section][lane], fraction });
                vehicles[section][lane] += 1;
            }
        }
    }

    /// Each span gets as many as it has vehicles in its fullest lane.
    #[inline(always)]
    fn allot_seats(&mut self, elements: &Elements) -> bool {
        let Seating { vehicles, bookings, .. } = &mut self.seating;
        bookings.clear();
        for (span, vehicles) in vehicles.iter_enumerated() {
            let most = vehicles.iter().copied().fold(0, u32::max);
            let first = bookings.len() as u32;
            self.by_span[span] = first..first + most;
            for _ in 0..most {
                if elements.spans[span].polarity == 0.0 || most as usize > limits::CROWD {
                    return false;
                }
                bookings.push(Booking { span, fractions: [1.0; LANES], demands: [NOBODY; LANES] });
            }
        }
        true
    }

    /// Sorts by insertion. Of vehicles at one place, the earlier demand stays first.
    #[inline(always)]
    fn book_seats(&mut self, slices: [&Slice; LANES]) {
        let mut stands = self.seating.stands.iter();
        for (lane, slice) in slices.into_iter().enumerate() {
            for (number, stand) in (0..slice.demands.len() as u32).zip(&mut stands) {
                let seats =
                    &mut self.seating.bookings[self.by_span[stand.section].start as usize..];

                let mut rank = stand.rank as usize;
                while rank > 0 && seats[rank - 1].fractions[lane] > stand.fraction {
                    seats[rank].fractions[lane] = seats[rank - 1].fractions[lane];
                    seats[rank].demands[lane] = seats[rank - 1].demands[lane];
                    rank -= 1;
                }
                seats[rank].fractions[lane] = stand.fraction;
                seats[rank].demands[lane] = number;
            }
        }
    }

    /// Seats are large, so those of the block before are written over where they lie.
    #[inline(always)]
    fn fill_seats(&mut self, elements: &Elements, slices: [&Slice; LANES]) {
        self.seats.resize_with(self.seating.bookings.len(), Seat::default);
        for (seat, booking) in self.seats.iter_mut().zip(&self.seating.bookings) {
            let span = &elements.spans[booking.span];
            let x = Lanes::from_fn(|lane| booking.fractions[lane]);
            seat.span = booking.span;
            seat.demands = booking.demands;
            seat.fraction = x;
            seat.rail_weights = span.leaky.weights_in_lanes(x);
            seat.even_drop_v = even_drop_v(span, x);

            seat.laws = Laws::default();
            for (lane, slice) in slices.into_iter().enumerate() {
                if let Some(demand) = slice.demands.get(booking.demands[lane] as usize) {
                    seat.laws.set(lane, demand.draw, &self.seating.ramps[demand.taper as usize]);
                }
            }
        }
    }
}

#[inline(always)]
fn even_drop_v(span: &Span, x: Lanes) -> Lanes {
    if span.even_a == 0.0 {
        return Lanes::ZERO;
    }
    let in_line_ohm = span.line_ohm / 2.0 * x * (1.0 - x);
    let in_rail_ohm = span.rail_ohm * span.leaky.bulge_in_lanes(x);
    span.even_a * (in_line_ohm + in_rail_ohm)
}
