//! The voltage between rails that can be touched at once.
//!
//! The channels are any that the caller brings, then the corners, then the points between them,
//! then the vehicles.

use super::channels::SliceVoltages;
use super::slice_readings::VehicleReading;
use super::swing::Swing;
use super::timed_voltage::TimedReading;
use crate::index::SectionIndex;
use crate::metering::{RailPairs, Spot};
use crate::simulation::model::Model;
use crate::simulation::statistics::Sample;

/// Which pairs of the grid are looked at, besides those under vehicles.
#[derive(Clone, Copy)]
pub enum Scope {
    /// Enough to find the peak.
    Corners,
    /// Also the points between, at which a voltage may last.
    Everywhere,
}

/// The voltage between one pair of rails.
#[derive(Clone, Copy)]
pub struct Across {
    pub sample: Sample,
    pub sections: [SectionIndex; 2],
}

/// Between rails that the study places within reach of each other.
pub fn read(voltages: &SliceVoltages, floor_v: f64) -> TimedReading {
    read_pairs(voltages, &voltages.model.reach.rails, &[], floor_v)
}

/// `unplaced` are the samples of the groups of tracks that may lie anywhere. The first channels
/// are set aside for them.
pub fn read_pairs(
    voltages: &SliceVoltages,
    pairs: &RailPairs,
    unplaced: &[Sample],
    floor_v: f64,
) -> TimedReading {
    let geometry = &voltages.model.study.geometry;
    let first_channel = geometry.unplaced.iter().map(|unplaced| unplaced.groups.len()).sum();

    let mut peak = voltages.peak(None, unplaced.iter().copied());
    visit_pairs(voltages, pairs, first_channel, Scope::Corners, |across| {
        voltages.raise(&mut peak, across.sample);
    });

    let mut reading = TimedReading::with_peak(peak);
    if reading.exceeds(floor_v) {
        reading.keep_above(floor_v, unplaced.iter().copied());
        visit_pairs(voltages, pairs, first_channel, Scope::Everywhere, |across| {
            reading.keep_above(floor_v, [across.sample]);
        });
    }
    reading
}

/// Visits the pairs of the grid, and then each vehicle that has rails beside it.
pub fn visit_pairs(
    voltages: &SliceVoltages,
    pairs: &RailPairs,
    first_channel: usize,
    scope: Scope,
    mut visit: impl FnMut(Across),
) {
    let between: &[[Spot; 2]] = match scope {
        Scope::Corners => &[],
        Scope::Everywhere => &pairs.between,
    };
    for ([own, other], channel) in pairs.corners.iter().chain(between).zip(first_channel as u32..) {
        let value = against_v(voltages, own.section, own.volts(voltages.rail_v()), other);
        let sample = Sample { channel, value, place: own.place };
        visit(Across { sample, sections: [own.section, other.section] });
    }

    let first_vehicle = (first_channel + pairs.corners.len() + pairs.between.len()) as u32;
    for reading in &voltages.readings.vehicles {
        let channel = first_vehicle + reading.vehicle;
        if let Some(across) = worst_beside(voltages, pairs, reading, channel) {
            visit(across);
        }
    }
}

/// The greatest voltage between the rails under a vehicle and any that lie opposite.
#[inline]
fn worst_beside(
    voltages: &SliceVoltages,
    pairs: &RailPairs,
    vehicle: &VehicleReading,
    channel: u32,
) -> Option<Across> {
    let Model { study, network, grid, .. } = voltages.model;
    let place = vehicle.place;

    let mut worst: Option<Across> = None;
    for opposite in pairs.abreast[place.track].iter().filter_map(|pair| pair.opposite(0, place)) {
        if study.geometry.is_out_of_reach([place, opposite]) {
            continue;
        }
        let section = network.section_at(place);
        let other = Spot::at(network, grid, opposite);
        let value = against_v(voltages, section, vehicle.rail_v, &other);
        if worst.is_none_or(|worst| value > worst.sample.value) {
            let sample = Sample { channel, value, place };
            worst = Some(Across { sample, sections: [section, other.section] });
        }
    }
    worst
}

/// Between the rails of a section, which are at `volts`, and a spot.
fn against_v(voltages: &SliceVoltages, section: SectionIndex, volts: f64, other: &Spot) -> f64 {
    let network = &voltages.model.network;
    let island = |section: SectionIndex| network.topology.island(network.sections[section].rail[0]);
    let other_v = other.volts(voltages.rail_v());

    // The rails of one island float together, so their difference is as it was solved.
    if voltages.floating.is_empty() || island(section) == island(other.section) {
        return (volts - other_v).abs();
    }
    let own = Swing::of_rails(voltages, section, volts);
    own.apart_v(Swing::of_rails(voltages, other.section, other_v))
}
