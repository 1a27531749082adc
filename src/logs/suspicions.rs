//! Signs that a logger did not record what was there.

use super::log::{Log, Sample};
use super::matching::Matched;
use super::quantity::Quantity;
use crate::error::Diagnostic;
use crate::notation::{counted, figure};
use crate::simulation::Meter;
use crate::study::HOUR_S;
use std::collections::BTreeSet;

/// A real quantity does not stay at its very peak for so many rows.
const FLAT_ROWS: usize = 5;
/// A log with fewer different values is too plain for a flat top to mean anything.
const LEAST_LEVELS: usize = 20;
/// No error of a study makes its RMS value twenty times the real one.
const LEAST_SHARE_OF_THE_RUN: f64 = 0.05;
/// A log may be quiet for the hours without service, and for so many more on a day of rest.
const SPARE_QUIET_HOURS: f64 = 4.0;
/// A mean shows a polarity if it is this share of the RMS value.
const POLAR_SHARE: f64 = 0.2;

/// What the log shows by itself.
pub(super) fn warnings(log: &Log) -> Vec<Diagnostic> {
    let origin = log.measurement.file.origin();
    let causes = [over_range(log), flat_top(log)].into_iter().flatten();
    let remedy = "log again with a wider range; peaks that are cut off mislead a check and a fit";
    causes.map(|cause| origin.says(format!("in the log `{}`, {cause}", log.id()), remedy)).collect()
}

/// Why no check of this log of rail potential can pass, if none can. Trains run for `day_share` of a day.
pub(super) fn doubt(log: &Log, matched: &Matched, day_share: f64) -> Option<String> {
    if let Some(cause) = over_range(log) {
        return Some(format!("{cause}; log again with a wider range"));
    }
    if let Some(cause) = flat_top(log) {
        return Some(format!("{cause}; state the logger's `range_v`"));
    }

    let of_run_v = matched.modelled().meter.rms();
    let quiet_v = LEAST_SHARE_OF_THE_RUN * of_run_v;
    let hours = log
        .samples
        .chunk_by(|one, next| (one.time_s / HOUR_S).floor() == (next.time_s / HOUR_S).floor());
    let is_quiet: Vec<bool> = hours.map(|hour| rms(hour) <= quiet_v).collect();
    let running = is_quiet.split(|is_quiet| !is_quiet).map(<[_]>::len).max()?;
    let is_dead =
        running == is_quiet.len() || running as f64 > 24.0 * (1.0 - day_share) + SPARE_QUIET_HOURS;
    is_dead.then(|| {
        format!(
            "in {} running the log is under {} V RMS, where the run has {} V; \
             check its leads and its unit, and the study's `service_hours_per_day`",
            counted(running, "hour"),
            figure(quiet_v),
            figure(of_run_v)
        )
    })
}

fn rms(samples: &[Sample]) -> f64 {
    let mut meter = Meter::default();
    for sample in samples {
        meter.add(sample.value, sample.time_s, sample.duration_s);
    }
    meter.rms()
}

/// Its mean has the other sign than the run's, and the study does not say which way it counts.
pub(super) fn may_be_reversed(log: &Log, matched: &Matched) -> bool {
    let polarity = |meter: Meter| {
        let is_clear = meter.mean().abs() > POLAR_SHARE * meter.rms();
        if is_clear { meter.mean().signum() } else { 0.0 }
    };
    log.measurement.keys.opposite_sign.is_none()
        && polarity(matched.logged().meter) * polarity(matched.modelled().meter) < 0.0
}

fn over_range(log: &Log) -> Option<String> {
    let rows = log.rows_over_range;
    (rows > 0).then(|| format!("the logger is over its range in {}", counted(rows, "row")))
}

/// A supply voltage has a flat top of its own, at no load.
fn flat_top(log: &Log) -> Option<String> {
    let peak = log.peak();
    let flat = log.samples.chunk_by(|one, next| one.value == next.value);
    let rows = flat.filter(|run| run[0].value.abs() == peak).map(<[_]>::len).max()?;
    let is_in_range =
        log.quantity == Quantity::RailPotential && log.measurement.keys.range_v.is_some();
    if rows < FLAT_ROWS || is_in_range || log.quantity.is_a_supply_voltage() {
        return None;
    }

    let levels: BTreeSet<u64> = log.samples.iter().map(|sample| sample.value.to_bits()).collect();
    let unit = log.quantity.unit();
    (levels.len() >= LEAST_LEVELS).then(|| {
        format!("{rows} rows running are at the peak of {} {unit}, as if clipped", figure(peak))
    })
}
