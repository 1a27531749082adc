//! Runs a window again and again, until stores and limiting devices end it as they began it.

use super::case::Case;
use crate::error::Result;
use crate::index::ByStore;
use crate::simulation::{Control, Detail, RunResults};
use crate::study::{DeviceKind, Study};
use crate::traffic::Traffic;
use typed_index_collections::ti_vec;

/// A store has settled if it ends within this share of its turnover of where it began.
const SETTLED_SHARE: f64 = 0.01;

/// This much drift is allowed on top, so that a store with no turnover can count as settled.
const SETTLED_J: f64 = 1.0;

/// A converter settles in two runs after the first, and a battery in a few.
const MOST_RUNS: usize = 8;

/// Follows "once stores and limiting devices have settled, " in a note.
const UNSETTLED: &str = "it is unknown, since the stores still drift after several runs; \
                         let the window take in more of the day";

/// The secant's slope is at least this steep, so that it can be divided by.
const FLATTEST_SLOPE: f64 = -1e-9;

/// Whether stores and limiting devices end the run as they began it.
pub fn is_settled(study: &Study, results: &RunResults) -> bool {
    let stores_have = study.stores.iter().zip(&results.stores).all(|(store, totals)| {
        let drift_j = (totals.last_charge - store.start_share).abs() * store.capacity_j;
        let turnover_j = totals.given_j.max(totals.taken_j);
        !store.in_service || drift_j <= SETTLED_SHARE * turnover_j + SETTLED_J
    });
    let limiters_have = study.devices.iter().zip(&results.devices).all(|(device, totals)| {
        let DeviceKind::Limiter(limiter) = device.kind else { return true };
        let began_closed = limiter.closed_for_s.is_some();
        let ends_open = totals.closed_for_s.is_none();
        began_closed || ends_open
    });
    stores_have && limiters_have
}

/// Runs a study, and settles it if need be.
pub fn run_settled(study: Study, traffic: &Traffic, control: Control) -> Result<Case> {
    let first = run_once(&study, traffic, control)?;
    if first.results.is_steady() || is_settled(&study, &first.results) {
        return Ok(first);
    }
    settle(study, &first.results, traffic, control)
}

/// Goes on from a first run, each time from a better guess at the state that the window ends in.
/// If that state is not found, no rule on traffic passes.
pub fn settle(
    mut study: Study,
    first: &RunResults,
    traffic: &Traffic,
    control: Control,
) -> Result<Case> {
    let mut drifts = ti_vec![None; study.stores.len()];
    guess_start(&mut study, first, &mut drifts);

    let mut runs = 1;
    loop {
        let mut case = run_once(&study, traffic, control)?;
        if is_settled(&study, &case.results) {
            return Ok(case);
        }
        if runs == MOST_RUNS {
            case.withhold_passes_on_traffic(UNSETTLED);
            return Ok(case);
        }
        guess_start(&mut study, &case.results, &mut drifts);
        runs += 1;
    }
}

fn run_once(study: &Study, traffic: &Traffic, control: Control) -> Result<Case> {
    Case::once(Detail::Verdicts, study.clone(), traffic, &|_| control(1.0), &mut ())
}

/// Sets the state that the next run begins in. `drifts` are those of the run before the last.
fn guess_start(study: &mut Study, last: &RunResults, drifts: &mut ByStore<Option<Drift>>) {
    for ((store, totals), before) in study.stores.iter_mut().zip(&last.stores).zip(drifts) {
        let drift = Drift { start: store.start_share, by: totals.last_charge - store.start_share };
        store.start_share = drift.next_start(*before);
        *before = Some(drift);
    }
    for (device, totals) in study.devices.iter_mut().zip(&last.devices) {
        if let DeviceKind::Limiter(limiter) = &mut device.kind {
            limiter.closed_for_s = limiter.closed_for_s.or(totals.closed_for_s);
        }
    }
}

/// By how much a store's state of charge moved in one window. Both are shares of its capacity.
#[derive(Clone, Copy)]
struct Drift {
    start: f64,
    by: f64,
}

impl Drift {
    /// The secant rule. A drift that does not lessen goes on until the store is empty or full.
    /// There it forgets how it began, so the end of such a run is the best guess.
    fn next_start(self, before: Option<Self>) -> f64 {
        let is_within = 0.0 < self.start && self.start < 1.0;
        let Some(before) = before.filter(|before| is_within && before.start != self.start) else {
            return self.start + self.by;
        };
        let slope = (self.by - before.by) / (self.start - before.start);
        let without_drift = self.start - self.by / slope.clamp(-1.0, FLATTEST_SLOPE);
        without_drift.clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::Drift;

    /// Expected value: a store that gives 2 % while it can, and then takes 0.5 %, settles at 0.5 %.
    #[test]
    fn a_store_that_runs_empty_settles_at_what_it_takes_afterwards() {
        let mut start = 0.5;
        let mut before = None;
        for _ in 0..3 {
            let end = f64::max(start - 0.02, 0.0) + 0.005;
            let drift = Drift { start, by: end - start };
            start = drift.next_start(before.replace(drift));
        }
        assert_eq!(start, 0.005);
    }
}
