//! The stray current that logged rail potential drives through the leakage that the study states.

use super::log::{Log, MOST_MISSING_SHARE};
use super::matching::Matched;
use crate::notation::figure;
use crate::rules::{Evidence, Finding};
use crate::simulation::{Leakage, RunResults};
use crate::study::format::Sampling;
use crate::study::rule_set::{Limit, exceeds};
use crate::study::{DAY_S, Place, SAME_PLACE_M};
use std::collections::BTreeMap;

/// The positive part of the potential over some of a log.
#[derive(Clone, Copy, Default)]
struct Anodic {
    volt_seconds: f64,
    logged_s: f64,
}

impl Anodic {
    fn add(&mut self, volts: f64, duration_s: f64) {
        self.volt_seconds += volts.max(0.0) * duration_s;
        self.logged_s += duration_s;
    }

    /// `None` if too little of that time was logged.
    fn mean_v(&self, over_s: f64) -> Option<f64> {
        let is_covered = self.logged_s >= (1.0 - MOST_MISSING_SHARE) * over_s;
        is_covered.then(|| self.volt_seconds / self.logged_s)
    }
}

/// In mA/m: the conductance in S/km times the daily mean of the positive potential.
pub fn finding(
    log: &Log,
    matched: &Matched,
    place: Place,
    evidence: Evidence,
    limit: &Limit,
) -> Finding {
    let Some(s_per_km) = conductance_s_per_km(&evidence.stray().leakage(), place) else {
        let doubt = "no leakage is stated where the log was taken; add `earth_s_per_km`";
        return Finding { place: Some(place), ..Finding::unknown(doubt) };
    };
    let at_mean = |mean_v: f64, how: &str| {
        let note = format!("{} V {how}, at the stated {} S/km", figure(mean_v), figure(s_per_km));
        Finding::of(s_per_km * mean_v, Some(place)).noting(note)
    };

    // Whatever came in the time that was not logged, no day has less than what was.
    let days = by_day(log);
    let least_v = days.iter().map(|day| day.volt_seconds / DAY_S).fold(0.0, f64::max);
    let of_a_whole_day = days.iter().filter_map(|day| day.mean_v(DAY_S)).reduce(f64::max);

    let finding = if let Some(mean_v) = of_a_whole_day {
        at_mean(mean_v.max(least_v), "is the mean positive potential of its worst day")
    } else if let Some(mean_v) = scaled_from_the_window_v(matched, evidence.results) {
        at_mean(mean_v.max(least_v), "is the daily mean if the study's window stands for the day")
    } else if exceeds(s_per_km * least_v, limit.lasting) {
        at_mean(least_v, "is the least that its daily mean can be")
    } else {
        let doubt = "the log takes in neither a day nor the study's window; \
                     log for 24 h, or add `judged = false`";
        Finding { place: Some(place), ..Finding::unknown(doubt) }
    };
    finding.doubting(averaged_away(log))
}

/// To earth and to structures. Where it changes, the greater counts.
fn conductance_s_per_km(cells: &[Leakage], place: Place) -> Option<f64> {
    let touching = cells.iter().filter(|cell| {
        let [from, to] = cell.rails.ends;
        let reach_m = from.at_m - SAME_PLACE_M..=to.at_m + SAME_PLACE_M;
        from.track == place.track && reach_m.contains(&place.at_m)
    });
    let stated = touching.map(|cell| cell.rails.bed.earth_s_per_km.and(cell.s_per_km));
    stated.collect::<Option<Vec<f64>>>()?.into_iter().reduce(f64::max)
}

/// Each 24 h from the start of the log in which anything was logged.
fn by_day(log: &Log) -> Vec<Anodic> {
    let mut days: BTreeMap<i64, Anodic> = BTreeMap::new();
    for sample in &log.samples {
        let day = ((sample.time_s - log.start_s()) / DAY_S) as i64;
        days.entry(day).or_default().add(sample.value, sample.duration_s);
    }
    days.into_values().collect()
}

/// Scaled to the day as the run's own mean is; `None` unless the log covers the window on some day.
fn scaled_from_the_window_v(matched: &Matched, results: &RunResults) -> Option<f64> {
    if !matched.is_in_step || results.is_steady() || !results.is_loaded() {
        return None;
    }
    let mut laps: BTreeMap<i64, Anodic> = BTreeMap::new();
    for pair in &matched.pairs {
        let lap = (pair.later_s / DAY_S).round() as i64;
        laps.entry(lap).or_default().add(pair.logged, pair.duration_s);
    }

    let window_s = results.end_s - results.start_s;
    let mean_v = laps.values().filter_map(|lap| lap.mean_v(window_s)).reduce(f64::max)?;
    Some(mean_v * results.weight_s / results.in_service.weight_s * results.day.share)
}

/// The positive part of a mean is less than the mean of the positive part.
fn averaged_away(log: &Log) -> Option<&'static str> {
    match log.measurement.keys.sampling {
        _ if !log.is_coarse() => None,
        Some(Sampling::Instant) => None,
        Some(Sampling::Mean) => Some(
            "in a mean, positive and negative potentials cancel; log instants, or add `judged = false`",
        ),
        None => Some(
            "if the values are means, positive and negative potentials have cancelled; state `sampling`",
        ),
    }
}
