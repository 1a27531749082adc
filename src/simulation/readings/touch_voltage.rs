//! The touch voltage: what a person bridges between the rails and earth.
//!
//! It is the size of the rail potential. Rails that float may touch earth anywhere, so for them it
//! is the span from their lowest potential to their highest.

use super::across_rails::{Scope, visit_pairs};
use super::channels::{SliceVoltages, interleaved};
use super::timed_voltage::TimedReading;
use crate::simulation::model::Model;
use crate::simulation::statistics::{Extreme, Sample};

/// Anywhere on the network. The samples of the grid come later, from `above_floor`.
pub fn read(voltages: &SliceVoltages, mut reading: TimedReading, floor_v: f64) -> TimedReading {
    let highest = voltages.readings.rail_high.map(Extreme::size);
    let lowest = voltages.readings.rail_low.map(Extreme::size);
    reading.peak = voltages.peak(Extreme::higher(highest, lowest), voltages.floating_spans());
    if reading.exceeds(floor_v) {
        reading.keep_above(floor_v, voltages.floating_spans());
        reading.keep_above(floor_v, under_vehicles(voltages));
    }
    reading
}

/// In workshops, where the voltage to other rails within reach counts too.
pub fn read_in_workshops(voltages: &SliceVoltages, floor_v: f64) -> TimedReading {
    if voltages.model.workshops.is_empty() {
        return TimedReading::default();
    }
    let samples = interleaved(workshops_to_earth(voltages), workshops_to_rails(voltages));
    voltages.reading_of(&samples, floor_v)
}

fn under_vehicles(voltages: &SliceVoltages) -> impl Iterator<Item = Sample> {
    voltages.at_vehicles(|vehicle| vehicle.rail_v.abs())
}

fn workshops_to_earth(voltages: &SliceVoltages) -> Vec<Sample> {
    let Model { grid, network, workshops, .. } = voltages.model;
    let at_point = |point: usize| Sample {
        channel: point as u32,
        value: voltages.rail_v()[point].abs(),
        place: grid.places[point],
    };

    let mut samples: Vec<Sample> = Vec::new();
    for &section in workshops {
        let points = &grid.by_section[section];
        samples.extend(points.clone().map(at_point));

        // The span of floating rails counts once, in the first workshop that they pass through.
        if let Some(set) = grid.unearthed[section]
            && let Some(span) = voltages.floating_spans().nth(set)
            && samples.iter().all(|known| known.channel != span.channel)
        {
            samples.push(Sample { place: grid.places[points.start], ..span });
        }
    }

    let is_in_a_workshop =
        |sample: &Sample| network.sections[network.section_at(sample.place)].bed.workshop;
    samples.extend(under_vehicles(voltages).filter(is_in_a_workshop));
    samples
}

fn workshops_to_rails(voltages: &SliceVoltages) -> Vec<Sample> {
    let reach = &voltages.model.reach;
    let mut samples = Vec::new();
    visit_pairs(voltages, &reach.rails, 0, Scope::Everywhere, |across| {
        if across.sections.iter().any(|section| reach.at_a_workshop[*section]) {
            samples.push(across.sample);
        }
    });
    samples
}
