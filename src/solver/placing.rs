//! From the demands of a slice to vehicles on their spans, with a first guess at their currents.

use super::elements::{Elements, Span};
use super::failure::Failure;
use super::solution::Solution;
use super::vehicle::{Vehicle, same_span};
use crate::index::SectionIndex;
use crate::limits;
use crate::network::Network;
use crate::traffic::Demand;

/// A section and the number of a demand on it, in one integer that sorts quickly in that order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stand {
    packed: u64,
}

impl Stand {
    fn new(section: SectionIndex, number: usize) -> Self {
        Self { packed: (section.get() as u64) << 32 | number as u64 }
    }

    fn section(self) -> SectionIndex {
        SectionIndex::from((self.packed >> 32) as usize)
    }

    fn number(self) -> usize {
        self.packed as u32 as usize
    }
}

impl Solution {
    /// Replaces the vehicles with one for each demand, drawing what it would at the present potentials.
    pub(super) fn place(
        &mut self,
        elements: &Elements,
        network: &Network,
        demands: &[Demand],
    ) -> Result<(), Failure> {
        self.vehicles.clear();
        for stand in stands_in_order(network, demands) {
            let demand = &demands[stand.number()];
            let span = &elements.spans[stand.section()];
            if span.polarity == 0.0 {
                return Err(Failure::Unfed(stand.number()));
            }
            let fraction = network.sections[stand.section()].fraction(demand.place.at_m);
            let mut vehicle = idle_vehicle(stand, demand, span, fraction);
            vehicle.current_a = vehicle.law(elements, vehicle.gather(span, &self.v)).amps;
            self.vehicles.push(vehicle);
        }

        for group in self.vehicles.chunk_by_mut(same_span).filter(|group| group.len() > 1) {
            group.sort_by(|one, other| one.fraction().total_cmp(&other.fraction()));
        }
        match self.vehicles.chunk_by(same_span).find(|group| group.len() > limits::CROWD) {
            Some(crowd) => Err(Failure::Crowd(crowd[0].demand)),
            None => Ok(()),
        }
    }
}

fn stands_in_order(network: &Network, demands: &[Demand]) -> Vec<Stand> {
    let stand =
        |(number, demand): (usize, &Demand)| Stand::new(network.section_at(demand.place), number);
    let mut stands: Vec<Stand> = demands.iter().enumerate().map(stand).collect();
    stands.sort_unstable();
    stands
}

/// A vehicle at fraction x of its span, as yet with no current.
#[inline]
fn idle_vehicle(stand: Stand, demand: &Demand, span: &Span, x: f64) -> Vehicle {
    let [a, b] = span.leaky.weights(x);
    Vehicle {
        demand: stand.number(),
        span: stand.section(),
        draw: demand.draw,
        taper: demand.taper as usize,
        polarity: span.polarity,
        weights: [1.0 - x, x, -a, -b],
        even_drop_v: even_drop_v(span, x),
        current_a: 0.0,
        voltage_v: 0.0,
    }
}

/// The sag of the line and the rise of the rails that the even load makes at fraction x.
#[inline]
fn even_drop_v(span: &Span, x: f64) -> f64 {
    if span.even_a == 0.0 {
        return 0.0;
    }
    let in_line_ohm = span.line_ohm * x * (1.0 - x) / 2.0;
    let in_rail_ohm = span.rail_ohm * span.leaky.bulge(x);
    span.even_a * (in_line_ohm + in_rail_ohm)
}
