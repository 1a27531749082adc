//! The voltage between rails and structures, and across the gaps of structures.

use super::channels::{SliceVoltages, interleaved};
use super::timed_voltage::TimedReading;
use crate::index::StructureIndex;
use crate::network::Towards;
use crate::simulation::statistics::Sample;
use crate::study::Place;

/// Without `with_couplings`, the ends of the couplings are known not to matter.
pub fn read(voltages: &SliceVoltages, with_couplings: bool, floor_v: f64) -> TimedReading {
    if voltages.couplings_v.is_empty() {
        return TimedReading::default();
    }
    let mut to_own_rails = Vec::new();
    if with_couplings {
        add_couplings(voltages, &mut to_own_rails);
    }
    add_vehicles(voltages, &mut to_own_rails);

    let samples = interleaved(to_own_rails, within_reach(voltages));
    voltages.reading_of(&samples, floor_v)
}

/// Each end of each coupling has a channel, and those towards rails have a sample.
fn add_couplings(voltages: &SliceVoltages, samples: &mut Vec<Sample>) {
    let network = &voltages.model.network;
    for (index, coupling) in network.couplings.iter().enumerate() {
        let Towards::Rails(track) = coupling.towards else { continue };
        for (end, at_m) in network.pieces[coupling.piece].ends_m.into_iter().enumerate() {
            let channel = 2 * index + end;
            let value = voltages.couplings_v[channel][voltages.lane].abs();
            samples.push(Sample { channel: channel as u32, value, place: Place { track, at_m } });
        }
    }
}

/// After those of the couplings, each vehicle has a channel for each structure.
fn add_vehicles(voltages: &SliceVoltages, samples: &mut Vec<Sample>) {
    let structures = &voltages.model.study.structures;
    for reading in &voltages.readings.vehicles {
        let place = reading.place;
        let first_channel =
            voltages.couplings_v.len() + reading.vehicle as usize * structures.len();

        for (index, structure) in structures.iter_enumerated() {
            let is_beside = structure.tracks.contains(&place.track)
                && (structure.from_m..=structure.to_m).contains(&place.at_m);
            if is_beside {
                let value = (reading.rail_v - potential_v(voltages, index, place.at_m)).abs();
                samples.push(Sample {
                    channel: (first_channel + index.get()) as u32,
                    value,
                    place,
                });
            }
        }
    }
}

/// Of a structure, interpolated within the piece at this chainage.
fn potential_v(voltages: &SliceVoltages, structure: StructureIndex, at_m: f64) -> f64 {
    let pieces = &voltages.model.network.pieces;
    let piece =
        pieces.partition_point(|piece| (piece.structure, piece.ends_m[1]) < (structure, at_m));

    let [from_m, to_m] = pieces[piece].ends_m;
    let from_v = voltages.readings.structures_v[2 * piece];
    let to_v = voltages.readings.structures_v[2 * piece + 1];
    from_v + (to_v - from_v) * (at_m - from_m) / (to_m - from_m)
}

/// Across the gaps of structures, and then from them to rails other than their own.
fn within_reach(voltages: &SliceVoltages) -> impl Iterator<Item = Sample> {
    let reach = &voltages.model.reach;
    let structures_v = &voltages.readings.structures_v;

    let across_gaps = reach.structure_gaps.iter().zip(0..).map(|(gap, channel)| {
        let [near_v, far_v] = gap.sides.map(|side| structures_v[side.position()]);
        Sample { channel, value: (near_v - far_v).abs(), place: gap.place }
    });
    let later_channels = reach.structure_gaps.len() as u32..;
    let to_rails = reach.near_structures.iter().zip(later_channels).map(|(near, channel)| {
        let volts = near.rails.volts(voltages.rail_v()) - structures_v[near.structure.position()];
        Sample { channel, value: volts.abs(), place: near.rails.place }
    });
    across_gaps.chain(to_rails)
}
