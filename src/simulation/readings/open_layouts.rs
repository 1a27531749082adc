//! The voltage between rails where the study leaves open whether they lie side by side.

use super::across_rails;
use super::channels::SliceVoltages;
use super::swing::Swing;
use super::timed_voltage::TimedReading;
use crate::index::{SectionIndex, TrackIndex};
use crate::simulation::model::Model;
use crate::simulation::statistics::Sample;
use crate::study::Place;

/// A difference that is no more than this above either rail's own touch voltage tells nothing new.
const NOTHING_NEW_V: f64 = 0.5;

/// The lowest and highest potential on a group of tracks.
struct GroupSwing {
    swing: Swing,
    highest_at: Place,
}

/// It is not looked for, and has no peak, unless it could be above the floor.
pub fn read(voltages: &SliceVoltages, floor_v: f64) -> TimedReading {
    if widest_v(voltages) > floor_v {
        let pairs = &voltages.model.reach.perhaps;
        across_rails::read_pairs(voltages, pairs, &across_unplaced(voltages), floor_v)
    } else {
        TimedReading::default()
    }
}

/// A bound on the voltage between any two rails.
fn widest_v(voltages: &SliceVoltages) -> f64 {
    let readings = voltages.readings;
    let Some((low, high)) = readings.rail_low.zip(readings.rail_high) else { return 0.0 };
    if voltages.floating.is_empty() {
        high.value - low.value
    } else {
        2.0 * (high.value.max(0.0) - low.value.min(0.0))
    }
}

/// For each group of tracks that may lie anywhere, the most that it has against another.
/// Each group has a channel.
fn across_unplaced(voltages: &SliceVoltages) -> Vec<Sample> {
    let mut samples = Vec::new();
    let mut channel = 0;
    for unplaced in &voltages.model.study.geometry.unplaced {
        let groups: Vec<_> =
            unplaced.groups.iter().map(|tracks| GroupSwing::new(voltages, tracks)).collect();
        for (index, group) in groups.iter().enumerate() {
            if let Some(value) = most_against_others_v(&groups, index) {
                samples.push(Sample { channel, value, place: group.highest_at });
            }
            channel += 1;
        }
    }
    samples
}

/// A group that is alone may lie beside itself.
fn most_against_others_v(groups: &[GroupSwing], own_index: usize) -> Option<f64> {
    let own = groups[own_index].swing;
    let if_new_v = |other: Swing| {
        let apart_v = own.apart_v(other);
        let known_v = own.against_earth_v().max(other.against_earth_v());
        (apart_v > known_v + NOTHING_NEW_V).then_some(apart_v)
    };

    let others = (0..groups.len()).filter(|index| *index != own_index || groups.len() == 1);
    others.filter_map(|index| if_new_v(groups[index].swing)).reduce(f64::max)
}

impl GroupSwing {
    fn new(voltages: &SliceVoltages, tracks: &[TrackIndex]) -> Self {
        let Model { network, grid, .. } = voltages.model;
        // Within one network that floats, the span is judged as it is, so only islands swing.
        let is_one_island = grid.unearthed.iter().all(|set| Some(set) == grid.unearthed.first());
        let swing_at = |section: SectionIndex, volts: f64| {
            if is_one_island {
                Swing::exactly(volts)
            } else {
                Swing::of_rails(voltages, section, volts)
            }
        };

        let swing = Swing { low_v: f64::INFINITY, high_v: f64::NEG_INFINITY };
        let mut group = Self { swing, highest_at: Place::default() };
        for section in tracks.iter().flat_map(|track| network.sections_of(*track)) {
            for point in grid.by_section[section].clone() {
                group.widen(swing_at(section, voltages.rail_v()[point]), grid.places[point]);
            }
        }
        for vehicle in &voltages.readings.vehicles {
            if tracks.contains(&vehicle.place.track) {
                let section = network.section_at(vehicle.place);
                group.widen(swing_at(section, vehicle.rail_v), vehicle.place);
            }
        }
        group
    }

    fn widen(&mut self, swing: Swing, place: Place) {
        self.swing.low_v = self.swing.low_v.min(swing.low_v);
        if swing.high_v > self.swing.high_v {
            self.swing.high_v = swing.high_v;
            self.highest_at = place;
        }
    }
}
