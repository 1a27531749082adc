//! Each check as the share that it uses of what is allowed, so that all rules can steer one search.
//! The share grows about in proportion to the load, and is 1 at the limit.
//!
//! A check names only its worst place, so a purchase that mends one of two would seem to gain
//! nothing. Substations and stretches of line therefore each have a stress of their own.

use super::built::place_of_equipment;
use super::trips::worst_trip;
use crate::assessment::Case;
use crate::index::SubstationIndex;
use crate::rules::Check;
use crate::simulation::{Energy, Overload, QUARTER_HOUR_S, allowed_factor};
use crate::study::rule_set::{Measure, Rule, exceeds};
use crate::study::{Place, Study};
use crate::traffic::Sample;

/// For a check that has no figure to go by, and does not pass.
const BLIND_SHARE: f64 = 1.5;
/// The line has a stress for each stretch of this length.
const LINE_STRETCH_M: f64 = 1000.0;
/// A peak of a sample is taken to last this long.
const PEAK_S: f64 = 1.0;

#[derive(Clone, Copy, Debug)]
pub struct Stress {
    /// `None` for the checks on faults, and on whether the network works at all.
    pub measure: Option<Measure>,
    pub share: f64,
    /// What was measured. It tells whether two cases have the same trouble.
    pub value: f64,
    pub place: Option<Place>,
    pub time_s: Option<f64>,
    /// Whether a design may have it. That means nothing in a sample.
    pub is_allowed: bool,
}

/// `sample` is that which the case ran on, if any. Its figures need no slices to follow each other.
pub fn stresses(
    check: &Check,
    is_allowed: bool,
    case: &Case,
    sample: Option<&Sample>,
) -> Vec<Stress> {
    let study = &case.model.study;
    let value = check.value.unwrap_or(f64::NAN);
    let blind = if is_allowed || sample.is_some() { 0.0 } else { BLIND_SHARE };
    let own_place = check.place.or_else(|| place_of_equipment(study, &check.location));
    let whole = Stress {
        measure: check.measure,
        share: share_of(check, value, study).unwrap_or(blind),
        value,
        place: own_place.or(case.results.line_low.map(|low| low.place)),
        time_s: check.time_s,
        is_allowed,
    };

    let rule =
        study.rules().find(|rule| rule.id == check.rule && Some(rule.measure) == check.measure);
    let of_trips = |measure: fn(Energy) -> f64| {
        let worst = worst_trip(sample?, &case.results, measure)?;
        let share = share_of(check, worst.value, study)?;
        Some(Stress { share, value: worst.value, place: worst.place.or(whole.place), ..whole })
    };
    let parts: Vec<Stress> = match rule.map(|rule| (rule.measure, rule)) {
        Some((Measure::SubstationLoading, rule)) => {
            let of_substation = |index| of_substation(whole, index, rule, case, sample.is_some());
            study.substations.keys().filter_map(of_substation).collect()
        }
        Some((Measure::LineLoading, rule)) => of_line(whole, check, rule, case),
        Some((Measure::MeanUsefulVoltage, _)) => {
            Vec::from_iter(of_trips(|own| own.served_j / own.charge_as))
        }
        Some((Measure::PowerServed, _)) => {
            Vec::from_iter(of_trips(|own| 100.0 * own.served_j / own.asked_j))
        }
        _ => Vec::new(),
    };
    if parts.is_empty() { vec![whole] } else { with_the_blame(parts, is_allowed) }
}

/// A check that is not allowed is blamed on its parts that are beyond the limit, or else on the worst.
fn with_the_blame(mut parts: Vec<Stress>, is_allowed: bool) -> Vec<Stress> {
    let worst_share = parts.iter().map(|part| part.share).fold(0.0, f64::max);
    for part in &mut parts {
        part.is_allowed = is_allowed || !exceeds(part.share, 1.0) && part.share < worst_share;
    }
    parts
}

/// The rating that it needs, over its own. The check's margin jumps where another duration begins
/// to govern, and this does not.
fn of_substation(
    whole: Stress,
    index: SubstationIndex,
    rule: &Rule,
    case: &Case,
    is_sampled: bool,
) -> Option<Stress> {
    let study = &case.model.study;
    let substation = &study.substations[index];
    let current_a = &case.results.substations[index].current_a;
    let rating_a = substation.rating_a.filter(|_| substation.groups > 0)?;

    let needed_a = if is_sampled {
        let limit = rule.limit_for_class(substation.duty_class.as_ref())?;
        let for_the_peak_a = current_a.peak() / allowed_factor(&Overload::all(&limit), PEAK_S);
        100.0 * current_a.rms().max(for_the_peak_a) / limit.lasting / f64::from(substation.groups)
    } else {
        case.loads.raw.get(study.feeders.len() + index.get())?.needed_a?
    };
    let share = needed_a / rating_a;
    let place = place_of_equipment(study, &substation.id).or(whole.place);
    Some(Stress { share, value: share, place, time_s: Some(current_a.peak_time_s), ..whole })
}

fn of_line(whole: Stress, check: &Check, rule: &Rule, case: &Case) -> Vec<Stress> {
    let Case { model, results, .. } = case;
    let window_s = rule.window_s.unwrap_or(QUARTER_HOUR_S);
    let stretch = |place: Place| (place.track, (place.at_m / LINE_STRETCH_M).floor());

    let mut parts: Vec<Stress> = Vec::new();
    for (point, &place) in model.grid.places.iter().enumerate() {
        let rating_a = model.study.tracks[place.track].line_rating_a;
        let Some((rating_a, limit)) = rating_a.zip(check.limit) else { continue };
        let value = 100.0 * results.line_a.highest_a(point, window_s) / rating_a;
        let here = Stress { share: value / limit, value, place: Some(place), ..whole };

        match parts.last_mut().filter(|last| last.place.map(stretch) == Some(stretch(place))) {
            Some(last) if value > last.value => *last = here,
            Some(_) => {}
            None => parts.push(here),
        }
    }
    parts
}

/// A least value counts from where it would be with no load: (U₀ − U)/(U₀ − limit).
fn share_of(check: &Check, value: f64, study: &Study) -> Option<f64> {
    let limit = check.limit?;
    let no_load_v = study.substations.iter().map(|own| own.no_load_v).fold(0.0, f64::max);
    let unloaded = match check.measure {
        Some(Measure::MinVoltage | Measure::MeanUsefulVoltage) => no_load_v,
        Some(Measure::PowerServed) => 100.0,
        _ => 0.0,
    };

    let share = match check.is_a_minimum {
        true if unloaded > limit => (unloaded - value) / (unloaded - limit),
        true => 2.0 - value / limit,
        false if limit == 0.0 && value > 0.0 => BLIND_SHARE + value.ln_1p(),
        false => value / limit,
    };
    share.is_finite().then_some(share.max(0.0))
}
