//! A timetable is known beyond its window, so a spell or a trip that touches an end is followed to its own.

use super::control::Control;
use super::pass::{further_pass, pass};
use super::stepwise;
use crate::error::{Result, if_possible};
use crate::simulation::model::Model;
use crate::simulation::readings::{Detail, TimedVoltage};
use crate::simulation::results::{Energy, RunResults, VehicleTotals};
use crate::study::Study;
use crate::study::rule_set::{Measure, exceeds};
use crate::traffic::Traffic;
use std::collections::HashMap;

/// Most spells are over in seconds, so this much is tried first.
const FIRST_MARGIN_S: f64 = 20.0;
/// A trip that is there until this close to the end of the window reaches it.
const ROUNDING_S: f64 = 1e-6;

/// Gives the spells at the ends of the window their true lengths, if the traffic is a timetable.
pub fn finish_spells(
    model: &Model,
    traffic: &Traffic,
    results: &mut RunResults,
    control: Control,
) -> Result<()> {
    let is_open = |timed: &TimedVoltage| has_open_spell(&model.study, results, *timed);
    let open: Vec<TimedVoltage> = TimedVoltage::ALL.into_iter().filter(is_open).collect();
    if open.is_empty() || traffic.plan().is_none() {
        return Ok(());
    }

    let mut runs = Vec::new();
    for part_s in parts_to_widen_s(model, results) {
        // What has no solution beyond the window leaves the length unknown.
        let Some(run) = if_possible(run_around(model, traffic, part_s, &open, control))? else {
            return Ok(());
        };
        runs.push(run);
    }

    for timed in open {
        results.spells_mut(timed).complete(runs.iter().map(|run| run.spells(timed)));
    }
    Ok(())
}

/// Whether a spell reaches an end of the window, and its length matters to a rule.
fn has_open_spell(study: &Study, results: &RunResults, timed: TimedVoltage) -> bool {
    let at_end = results.spells(timed).at_window_end;
    timed.longest_s(study) > 0.0 && at_end.is_some_and(|end| exceeds(end.value, timed.floor(study)))
}

/// The first slice and the last. Where a slice depends on the ones before, only the whole window
/// leads up to its end.
fn parts_to_widen_s(model: &Model, results: &RunResults) -> Vec<[f64; 2]> {
    let RunResults { start_s, end_s, .. } = *results;
    let step_s = model.study.timing.step_s;
    if stepwise::is_needed(model) {
        vec![[start_s, end_s]]
    } else {
        vec![[start_s, start_s + step_s], [end_s - step_s, end_s]]
    }
}

/// A run that reaches so far beyond `part_s` that the spells which touch it have ended, or are lasting.
fn run_around(
    model: &Model,
    traffic: &Traffic,
    part_s: [f64; 2],
    open: &[TimedVoltage],
    control: Control,
) -> Result<RunResults> {
    let study = &model.study;
    let run = |margin_s: f64| {
        let wider = traffic.around(study, part_s, margin_s)?;
        further_pass(model, &wider, Some(part_s), control)
    };

    let longest_s = open.iter().map(|timed| timed.longest_s(study)).fold(0.0, f64::max);
    if longest_s > FIRST_MARGIN_S && !stepwise::is_needed(model) {
        let first = run(FIRST_MARGIN_S)?;
        if !open.iter().any(|timed| first.spells(*timed).is_cut_short) {
            return Ok(first);
        }
    }
    run(longest_s)
}

/// The part of a trip that lies in the window may have worse than the whole. So if such a part
/// falls short of a rule on vehicles, the trips that the window cuts are run from start to end.
pub fn finish_trips(
    model: &Model,
    traffic: &Traffic,
    results: &mut RunResults,
    control: Control,
) -> Result<()> {
    let study = &model.study;
    if traffic.plan().is_none() {
        return Ok(());
    }
    let window_s = [results.start_s, results.end_s];
    let trips = &mut results.vehicles[study.point_loads.len()..];

    if !falling_short(study, trips).iter().any(|trip| is_cut(trip, window_s)) {
        return Ok(());
    }

    let wider = traffic.with_whole_trips(study);
    let run = wider
        .and_then(|wider| pass(model, &wider, Detail::Trips, None, &|_| control(1.0), &mut ()));
    let Some(run) = if_possible(run)? else { return Ok(()) };

    let whole_trips: HashMap<&String, &VehicleTotals> =
        run.vehicles.iter().map(|trip| (&trip.name, trip)).collect();
    for trip in trips {
        if is_cut(trip, window_s)
            && let Some(whole) = whole_trips.get(&trip.name)
        {
            trip.clone_from(whole);
        }
    }
    results.further_slices = run.slices;
    Ok(())
}

/// The trips with too low a mean useful voltage, or too little of their power served.
fn falling_short<'a>(study: &Study, trips: &'a [VehicleTotals]) -> Vec<&'a VehicleTotals> {
    let least = |measure: Measure| study.limit_on(measure).map_or(0.0, |limit| limit.lasting);
    let least_v = least(Measure::MeanUsefulVoltage);
    let least_share = least(Measure::PowerServed) / 100.0;

    let falls_short = |trip: &&VehicleTotals| {
        let Energy { asked_j, served_j, charge_as } = trip.drawn;
        served_j < least_v * charge_as || served_j < least_share * asked_j
    };
    trips.iter().filter(falls_short).collect()
}

/// Whether it reaches an end of the window.
fn is_cut(trip: &VehicleTotals, [start_s, end_s]: [f64; 2]) -> bool {
    trip.present_s.is_some_and(|[from_s, to_s]| from_s <= start_s || to_s >= end_s - ROUNDING_S)
}
