//! Signs that a logger did not record what was there.

use super::log::Log;
use super::matching::Matched;
use crate::error::Diagnostic;
use crate::notation::{counted, figure};
use crate::simulation::Meter;
use std::collections::BTreeSet;

/// A real quantity does not stay at its very peak for so many rows.
const FLAT_ROWS: usize = 5;
/// A log with fewer different values is too plain for a flat top to mean anything.
const LEAST_LEVELS: usize = 20;
/// No error of a study makes its peak a hundred times the real one.
const LEAST_SHARE_OF_THE_RUN: f64 = 0.01;
/// A mean shows a polarity if it is this share of the RMS value.
const POLAR_SHARE: f64 = 0.2;

/// What the log shows by itself.
pub(super) fn warnings(log: &Log) -> Vec<Diagnostic> {
    let origin = log.measurement.file.origin();
    let causes = [over_range(log), flat_top(log)].into_iter().flatten();
    let remedy = "log again with a wider range; peaks that are cut off mislead a check and a fit";
    causes.map(|cause| origin.says(format!("in the log `{}`, {cause}", log.id()), remedy)).collect()
}

/// Why no check of this log can pass, if none can.
pub(super) fn doubt(log: &Log, matched: &Matched) -> Option<String> {
    if let Some(cause) = over_range(log) {
        return Some(format!("{cause}; log again with a wider range"));
    }
    let of_run = matched.pairs.iter().map(|pair| pair.modelled.abs()).fold(0.0, f64::max);
    let peak = log.peak();
    (peak <= LEAST_SHARE_OF_THE_RUN * of_run).then(|| {
        format!(
            "the log stays within {} V, where the run reaches {} V; check its leads and its unit",
            figure(peak),
            figure(of_run)
        )
    })
}

/// Its mean has the other sign than the run's, and the study does not say which way it counts.
pub(super) fn may_be_reversed(log: &Log, matched: &Matched) -> bool {
    let polarity = |meter: Meter| {
        let is_clear = meter.mean().abs() > POLAR_SHARE * meter.mean_square().sqrt();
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
pub(super) fn flat_top(log: &Log) -> Option<String> {
    let peak = log.peak();
    let flat = log.samples.chunk_by(|one, next| one.value == next.value);
    let rows = flat.filter(|run| run[0].value.abs() == peak).map(<[_]>::len).max()?;
    if rows < FLAT_ROWS || log.quantity.is_a_supply_voltage() {
        return None;
    }

    let levels: BTreeSet<u64> = log.samples.iter().map(|sample| sample.value.to_bits()).collect();
    let unit = log.quantity.unit();
    (levels.len() >= LEAST_LEVELS).then(|| {
        format!("{rows} rows running are at the peak of {} {unit}, as if clipped", figure(peak))
    })
}
