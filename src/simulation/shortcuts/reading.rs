//! Expected values: the closed forms of one span and one slice, at every place and in every slice.
//! Both sides read the same solutions, so they differ only by rounding.

use super::invent::{Invented, tramways};
use crate::lanes::LANES;
use crate::simulation::Model;
use crate::simulation::readings::{
    ByTimedVoltage, Calm, Detail, Known, Records, SliceReader, SliceReadings, TimedVoltage,
};
use crate::simulation::statistics::{Columns, Envelope, Spells};
use crate::solver::{Block, Solution};
use std::ops::Range;

const ROUNDING_V: f64 = 1e-8;

/// So low that the places of many sections lie on both sides of them.
fn floors_v() -> ByTimedVoltage<f64> {
    TimedVoltage::ALL.map(|timed| match timed {
        TimedVoltage::LineVoltage => 815.0,
        _ => 8.0,
    })
}

struct Read {
    readings: Vec<SliceReadings>,
    envelope: Envelope,
}

/// Reads some of the slices, in blocks of up to `together`.
fn read_part(invented: &Invented, known: &Known, part: Range<usize>, together: usize) -> Read {
    let Invented { model, slices, solutions, .. } = invented;
    let mut reader = SliceReader::new(model, floors_v(), Detail::Figures);
    reader.resume(known);
    let mut block = Block::new(&model.circuit);
    for (slices, solutions) in
        slices[part.clone()].chunks(together).zip(solutions[part].chunks(together))
    {
        block.hold(&model.circuit, &model.network, slices, solutions);
        reader.read(slices, &block);
    }
    Read { readings: reader.take_readings(), envelope: reader.take_envelope() }
}

fn nothing_known(model: &Model) -> Known {
    Known { records: Records::NONE, envelope: Envelope::new(model), spells: Default::default() }
}

fn read_in_blocks(invented: &Invented) -> Read {
    read_part(invented, &nothing_known(&invented.model), 0..invented.slices.len(), LANES)
}

/// Each by a reader of its own, which has no record to spare it anything.
fn read_one_by_one(invented: &Invented) -> Vec<SliceReadings> {
    let known = nothing_known(&invented.model);
    let alone = |slice: usize| read_part(invented, &known, slice..slice + 1, 1).readings;
    (0..invented.slices.len()).flat_map(alone).collect()
}

/// At each place of the grid.
#[derive(Default)]
struct Plain {
    line_v: Vec<f64>,
    rail_v: Vec<f64>,
}

fn plain(model: &Model, solution: &Solution) -> Plain {
    let mut plain = Plain::default();
    for (section, points) in model.grid.by_section.iter_enumerated() {
        let state = solution.span(&model.circuit, section);
        for &fraction in &model.grid.fractions[points.clone()] {
            plain.line_v.push(state.line_v(fraction));
            plain.rail_v.push(state.rail_v(fraction));
        }
    }
    plain
}

fn highest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(f64::NEG_INFINITY, f64::max)
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64, seed: u64) {
    assert!((found - expected).abs() <= tolerance, "seed {seed}: {found} against {expected}");
}

fn assert_columns(columns: &Columns, point: usize, history_v: &[f64], invented: &Invented) {
    let seed = invented.seed;
    let weighted = || history_v.iter().zip(&invented.slices).map(|(v, slice)| v * slice.duration_s);
    assert_near(columns.max[point], highest(history_v.iter().copied()), ROUNDING_V, seed);
    assert_near(-columns.min[point], highest(history_v.iter().map(|v| -v)), ROUNDING_V, seed);
    assert_near(columns.sum[point], weighted().sum(), 100.0 * ROUNDING_V, seed);
    if let Some(positive_vs) = columns.positive_sum.get(point) {
        assert_near(*positive_vs, weighted().map(|vs| vs.max(0.0)).sum(), 100.0 * ROUNDING_V, seed);
    }
}

#[test]
fn no_place_of_a_calm_section_lies_outside_its_bounds() {
    let mut beyond_the_ends = 0;
    for Invented { seed, model, slices, solutions } in tramways(80) {
        let mut block = Block::new(&model.circuit);
        block.hold(&model.circuit, &model.network, &slices[..LANES], &solutions[..LANES]);
        for (lane, solution) in solutions[..LANES].iter().enumerate() {
            let Plain { line_v, rail_v } = plain(&model, solution);
            for (section, points) in model.grid.by_section.iter_enumerated() {
                let Some(calm) = Calm::of(&block.span(&model.circuit, section)) else { continue };
                for (bounds, volts) in [(&calm.line, &line_v), (&calm.rail, &rail_v)] {
                    let volts = &volts[points.clone()];
                    let allowed_v = bounds.low_v[lane]..=bounds.high_v[lane];
                    assert!(volts.iter().all(|volts| allowed_v.contains(volts)), "seed {seed}");

                    let at_ends_v = volts[0].max(volts[volts.len() - 1]);
                    beyond_the_ends += usize::from(highest(volts.to_vec()) > at_ends_v + 1e-6);
                }
            }
        }
    }
    assert!(beyond_the_ends > 10, "{beyond_the_ends}");
}

#[test]
fn the_envelope_is_that_of_every_place_in_every_slice() {
    for invented in tramways(80) {
        let Invented { model, solutions, .. } = &invented;
        let Read { envelope, .. } = read_in_blocks(&invented);
        let all: Vec<Plain> = solutions.iter().map(|solution| plain(model, solution)).collect();
        for point in 0..model.grid.len() {
            let line_v: Vec<f64> = all.iter().map(|plain| plain.line_v[point]).collect();
            let rail_v: Vec<f64> = all.iter().map(|plain| plain.rail_v[point]).collect();
            assert_columns(&envelope.line_v, point, &line_v, &invented);
            assert_columns(&envelope.rail_v, point, &rail_v, &invented);
        }
    }
}

#[test]
fn no_peak_and_no_place_above_a_floor_is_skipped() {
    let mut samples = 0;
    for invented in tramways(80) {
        let Invented { seed, model, solutions, .. } = &invented;
        for (readings, solution) in read_in_blocks(&invented).readings.iter().zip(solutions) {
            let Plain { line_v, rail_v } = plain(model, solution);
            let at_vehicles = solution.vehicles.iter().map(|vehicle| vehicle.line_v());
            let peak = readings.timed[TimedVoltage::LineVoltage as usize].peak.unwrap();
            assert_near(peak.value, highest(at_vehicles.chain(line_v.clone())), ROUNDING_V, *seed);

            for (timed, volts) in
                [(TimedVoltage::LineVoltage, line_v), (TimedVoltage::Touch, rail_v)]
            {
                let is_above = |point: &usize| volts[*point].abs() > floors_v()[timed as usize];
                let above: Vec<usize> = (0..volts.len()).filter(is_above).collect();
                let channels =
                    readings.timed[timed as usize].samples.iter().map(|s| s.channel as usize);
                let on_grid: Vec<usize> =
                    channels.filter(|channel| *channel < volts.len()).collect();
                assert_eq!(on_grid, above, "seed {seed}");
                samples += above.len();
            }
        }
    }
    assert!(samples > 10_000);
}

/// A calm zone may be drawn up to 0.02 V worse than it is.
#[test]
fn the_zones_of_a_figure_hold_their_worst_place_and_vehicle() {
    for invented in tramways(40) {
        let Invented { seed, model, solutions, .. } = &invented;
        for (readings, solution) in read_in_blocks(&invented).readings.iter().zip(solutions) {
            let Plain { line_v, rail_v } = plain(model, solution);
            assert_eq!(readings.zones_v.len(), model.grid.zones.len());
            for (points, [low_v, high_v]) in model.grid.zones.iter().zip(&readings.zones_v) {
                let within =
                    || readings.vehicles.iter().filter(|v| points.contains(&(v.cell as usize)));
                let line = points.clone().map(|p| line_v[p]).chain(within().map(|v| v.voltage_v));
                let rail = points.clone().map(|p| rail_v[p]).chain(within().map(|v| v.rail_v));
                assert_near(-f64::from(*low_v), highest(line.map(|v| -v)), 0.021, *seed);
                assert_near(f64::from(*high_v), highest(rail.map(f64::abs)), 0.021, *seed);
            }
        }
    }
}

/// The losses have no plain form of their own, and are held to the conservation of energy.
#[test]
fn the_sections_in_lanes_equal_each_slice_alone() {
    for invented in tramways(80) {
        let Invented { seed, model, solutions, .. } = &invented;
        for (readings, solution) in read_in_blocks(&invented).readings.iter().zip(solutions) {
            let mut stray_a = 0.0;
            let mut rail_v = Vec::new();
            for section in model.circuit.spans.keys() {
                let state = solution.span(&model.circuit, section);
                stray_a += state.stray_a();
                rail_v.extend(state.rail_ends_v);
                rail_v.extend(state.vehicles.iter().map(|vehicle| state.rail_under_v(vehicle)));
                state.rail_crests(|_, volts| rail_v.push(volts));
            }

            assert_near(
                readings.rail_high.unwrap().value,
                highest(rail_v.clone()),
                ROUNDING_V,
                *seed,
            );
            let lowest_v = -highest(rail_v.iter().map(|volts| -volts));
            assert_near(readings.rail_low.unwrap().value, lowest_v, ROUNDING_V, *seed);
            if model.network.couplings.is_empty() {
                // One span searches for the zero of its potential, where the lanes have a closed form.
                assert_near(readings.stray_a, stray_a, 1e-7 * stray_a + 1e-12, *seed);
            }
            assert_near(readings.power.imbalance(), 0.0, 0.2, *seed);
        }
    }
}

/// Expected values: each slice read alone, with no record to compare it with.
#[test]
fn what_records_and_bounds_spare_changes_no_peak_and_no_spell() {
    let mut spared = 0;
    for invented in tramways(80) {
        let seed = invented.seed;
        let quick = read_in_blocks(&invented).readings;
        let full = read_one_by_one(&invented);

        for timed in TimedVoltage::ALL.map(|timed| timed as usize) {
            let peak_v = |all: &[SliceReadings]| {
                highest(all.iter().filter_map(|r| r.timed[timed].peak).map(|peak| peak.value))
                    .max(0.0)
            };
            assert_near(peak_v(&quick), peak_v(&full), ROUNDING_V, seed);
            for (quick, full) in quick.iter().zip(&full) {
                let [quick, full] = [quick, full].map(|readings| &readings.timed[timed]);
                assert_eq!(quick.samples.len(), full.samples.len(), "seed {seed}");
                spared += usize::from(quick.peak.is_none() && full.peak.is_some());
            }
        }
    }
    assert!(spared > 100, "{spared}");
}

/// How much a thread knows of earlier slices depends on the number of threads.
#[test]
fn known_extremes_change_no_bit_of_an_envelope() {
    for invented in tramways(40) {
        let first = read_in_blocks(&invented).envelope;
        let known = Known { envelope: first.without_sums(), ..nothing_known(&invented.model) };
        let again = read_part(&invented, &known, 0..invented.slices.len(), LANES).envelope;
        assert_eq!(format!("{first:?}"), format!("{again:?}"), "seed {}", invented.seed);
    }
}

fn add_to_spells(spells: &mut ByTimedVoltage<Spells>, all: &[SliceReadings]) {
    for readings in all {
        for (spells, timed) in spells.iter_mut().zip(&readings.timed) {
            spells.add(readings.time_s, timed.peak, &timed.samples);
        }
    }
}

fn count_samples(all: &[SliceReadings]) -> usize {
    all.iter().flat_map(|readings| &readings.timed).map(|timed| timed.samples.len()).sum()
}

/// Expected values: the spells of all samples, with none left out.
#[test]
fn what_known_spells_rule_out_changes_none_of_the_worst() {
    let mut left_out = 0;
    for invented in tramways(150) {
        let count = invented.slices.len();
        let mut known = nothing_known(&invented.model);
        let mut quick = ByTimedVoltage::<Spells>::default();
        let mut full = ByTimedVoltage::<Spells>::default();

        for part in [0..2 * LANES, 2 * LANES..4 * LANES, 4 * LANES..count] {
            let all = read_part(&invented, &nothing_known(&invented.model), part.clone(), LANES);
            let some = read_part(&invented, &known, part, LANES);
            left_out += count_samples(&all.readings) - count_samples(&some.readings);
            add_to_spells(&mut full, &all.readings);
            add_to_spells(&mut quick, &some.readings);
            known.spells = quick.each_ref().map(|spells| spells.worst.clone());
        }

        let last = &invented.slices[count - 1];
        for (quick, full) in quick.iter_mut().zip(&mut full) {
            quick.finish(last.time_s + last.duration_s);
            full.finish(last.time_s + last.duration_s);
            let seed = invented.seed;
            assert_eq!(format!("{:?}", quick.worst), format!("{:?}", full.worst), "seed {seed}");
            assert_eq!(quick.is_cut_short, full.is_cut_short, "seed {seed}");
        }
    }
    assert!(left_out > 10_000, "{left_out}");
}
