//! What the worst trip gets, put together from what a sample's vehicles got on each stretch.

use crate::rules::{greatest_by, least_by};
use crate::simulation::{Energy, Extreme, RunResults};
use crate::study::Place;
use crate::traffic::Sample;

/// A measure of one trip.
pub struct WorstTrip {
    pub value: f64,
    /// Where its voltage is lowest, on the stretch that takes most from that measure.
    pub place: Option<Place>,
}

#[derive(Clone, Copy, Default)]
struct Stretch {
    drawn: Energy,
    lowest_v: Option<Extreme>,
}

/// `measure` is a mean, and is worse when it is less.
pub fn worst_trip(
    sample: &Sample,
    results: &RunResults,
    measure: impl Fn(Energy) -> f64,
) -> Option<WorstTrip> {
    let mut stretches = vec![Stretch::default(); sample.stretch_count];
    for (vehicle, stretch) in results.vehicles.iter().zip(&sample.stretch_of) {
        let stretch = &mut stretches[*stretch];
        stretch.drawn.add(vehicle.drawn);
        stretch.lowest_v = Extreme::lower(stretch.lowest_v, vehicle.lowest_v);
    }

    // The trip's own energy on each stretch, served as the sample's was there.
    let parts_of = |trip: usize| {
        let seen =
            sample.trips[trip].iter().filter(|own| stretches[own.stretch].drawn.charge_as > 0.0);
        seen.map(|own| {
            let Stretch { drawn, lowest_v } = stretches[own.stretch];
            let times = own.joules / drawn.asked_j;
            let served_j = times * drawn.served_j;
            let drawn =
                Energy { asked_j: own.joules, served_j, charge_as: times * drawn.charge_as };
            Stretch { drawn, lowest_v }
        })
    };
    let value_of = |trip: &usize| {
        let mut whole = Energy::default();
        for part in parts_of(*trip) {
            whole.add(part.drawn);
        }
        measure(whole)
    };

    let judged = (0..sample.trips.len()).filter(|trip| parts_of(*trip).next().is_some());
    let worst = least_by(judged, value_of)?;
    let value = value_of(&worst);
    let weakest =
        greatest_by(parts_of(worst), |part| part.drawn.asked_j * (value - measure(part.drawn)))?;
    Some(WorstTrip { value, place: weakest.lowest_v.map(|low| low.place) })
}
