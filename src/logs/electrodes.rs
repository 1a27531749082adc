//! What may leave by the electrodes near a logger, going by its rail potential.

use super::log::{Log, ROUNDING_S};
use crate::metering::Outlet;
use crate::rules::electrodes_near_ma_per_m;
use crate::simulation::StrayCurrent;
use crate::study::{DeviceKind, Limiter, Place};

/// Each carries what it does in the run, times `raised_by`. A limiter may also close where the run's never does.
pub fn ma_per_m(stray: StrayCurrent, log: &Log, place: Place, raised_by: f64) -> f64 {
    let devices = &stray.model.study.devices;
    electrodes_near_ma_per_m(stray, place, |outlet: &Outlet, in_the_run_a: f64| {
        let device = devices.iter().find(|device| device.id == outlet.id);
        let by_the_log_a = device.map_or(0.0, |device| match device.kind {
            DeviceKind::Limiter(limiter) => mean_leaving_a(log, limiter, device.ohm),
            DeviceKind::Diode { .. } => 0.0,
        });
        by_the_log_a.max(raised_by * in_the_run_a)
    })
}

/// If the logged potential lay across it, whichever its polarity.
fn mean_leaving_a(log: &Log, limiter: Limiter, ohm: f64) -> f64 {
    let mut above_s = 0.0;
    let mut held_until_s = None;
    let mut charge_as = 0.0;
    for sample in &log.samples {
        let amps = sample.value / ohm.max(f64::MIN_POSITIVE);
        let may_open = limiter.release_a.is_some_and(|release_a| amps.abs() < release_a);
        held_until_s.take_if(|until_s| may_open && sample.time_s > *until_s - ROUNDING_S);
        if held_until_s.is_some() {
            charge_as += amps.max(0.0) * sample.duration_s;
            continue;
        }

        let is_above = sample.value.abs() > limiter.threshold_v;
        above_s = if is_above { above_s + sample.duration_s } else { 0.0 };
        if is_above && above_s > limiter.delay_s - ROUNDING_S {
            held_until_s = Some(sample.end_s() + limiter.hold_s);
            above_s = 0.0;
        }
    }
    charge_as / (log.span_s() - log.missing_s())
}
