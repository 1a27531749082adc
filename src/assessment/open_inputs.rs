//! Inputs that a study leaves open, and that only a second run can judge: what a gap in a vehicle's
//! rows means, and the state that stores and limiting devices come to as the service goes on.

use super::case::Case;
use super::loads::Load;
use super::settling::{is_settled, run_settled, settle};
use crate::error::{ErrorKind, Result};
use crate::notation::figure;
use crate::rules::{Check, Verdict};
use crate::simulation::Control;
use crate::study::{DAY_S, Departures, Service};
use crate::traffic::Traffic;

/// What the second run takes an open input to be.
struct Assumption {
    /// Completes "it is 130 V …".
    supposing: String,
    remedy: &'static str,
    /// It is what will happen, so that a failure there is one.
    is_certain: bool,
    /// It is as likely as what the first run assumed, so that a failure in the first alone is none.
    is_as_likely: bool,
}

/// Judges `case` at the other end of each open input: a pass needs both.
pub fn judge_both_ends(case: &mut Case, traffic: &Traffic, control: Control) -> Result<()> {
    judge_with_gaps_held(case, control)?;
    judge_once_settled(case, traffic, control)
}

/// The first run takes a vehicle with no row to be gone.
fn judge_with_gaps_held(case: &mut Case, control: Control) -> Result<()> {
    let study = &case.model.study;
    let is_unstated = study.trace.as_ref().is_some_and(|trace| trace.keys.gaps.is_none());
    let Some(vehicle) = case.results.fidelity.absent.as_ref().filter(|_| is_unstated) else {
        return Ok(());
    };

    let assumption = Assumption {
        supposing: format!("if vehicles such as {vehicle} stay on between their rows"),
        remedy: "state `gaps` = \"hold\" or \"gone\" under `[trace]`",
        is_certain: false,
        is_as_likely: true,
    };
    let held = Traffic::holding(study).and_then(|held| run_settled(study.clone(), &held, control));
    assumption.weigh(case, held)
}

/// The first run begins with stores and limiting devices as the study gives them.
fn judge_once_settled(case: &mut Case, traffic: &Traffic, control: Control) -> Result<()> {
    let study = &case.model.study;
    let results = &case.results;
    if results.is_steady() || is_settled(study, results) {
        return Ok(());
    }

    let is_a_timetable = !study.services.is_empty();
    let is_endless = |service: &Service| matches!(service.departures, Departures::Endless { .. });
    let goes_on_for_ever = is_a_timetable && study.services.iter().all(is_endless);
    let is_a_whole_day = results.is_a_whole_day();
    let is_start_open =
        study.devices.is_empty() && study.stores.iter().all(|store| !store.is_start_stated);
    let mut assumption = Assumption {
        supposing: "once stores and limiting devices have settled".into(),
        remedy: "give a trace of the whole day",
        is_certain: is_a_whole_day || goes_on_for_ever,
        is_as_likely: is_start_open,
    };
    let mut settled = settle(study.clone(), results, traffic, control);

    // A store that cannot carry the peak for ever may still carry it for as long as it lasts.
    let differs = settled.as_ref().is_ok_and(|settled| some_verdict_differs(case, settled));
    if is_a_timetable && !assumption.is_certain && differs {
        let day = traffic.over(study, results.start_s, results.start_s + DAY_S);
        settled = day.and_then(|day| run_settled(study.clone(), &day, control));
        assumption.supposing =
            "over the whole day, once stores and limiting devices have settled".into();
        assumption.is_certain = true;
    }
    assumption.weigh(case, settled)
}

impl Assumption {
    /// Changes the checks of the first run by what the second, under this assumption, has shown.
    fn weigh(&self, first: &mut Case, second: Result<Case>) -> Result<()> {
        match second {
            Ok(second) => {
                Load::merge(&mut first.loads, &second.loads);
                for own in first.checks_on_traffic() {
                    if let Some(theirs) = counterpart(own, &second) {
                        self.weigh_check(own, theirs);
                    }
                }
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) => {
                let Self { supposing, remedy, .. } = self;
                let cause = error.cause();
                first.withhold_passes_on_traffic(&format!("{supposing}: {cause}; {remedy}"));
            }
        }
        Ok(())
    }

    fn weigh_check(&self, own: &mut Check, theirs: &Check) {
        let Self { supposing, remedy, .. } = self;
        let value = match theirs.value {
            Some(value) => format!("{} {}", figure(value), own.unit),
            None => "unknown".into(),
        };

        match (own.verdict, theirs.verdict) {
            (Verdict::Pass | Verdict::NotAssessed, Verdict::Fail) if self.is_certain => {
                *own = theirs.clone();
                own.remark(supposing);
            }
            (Verdict::Fail, Verdict::Pass) if self.is_certain && self.is_as_likely => {
                *own = theirs.clone();
                own.remark(supposing);
            }
            (Verdict::Pass, Verdict::Fail) => {
                own.withhold(&format!("it fails with {value} {supposing}; {remedy}"));
            }
            (Verdict::Pass, Verdict::NotAssessed) => {
                own.withhold(&format!("{supposing}, {}", theirs.note));
            }
            (Verdict::Fail, Verdict::Pass) if self.is_as_likely => {
                own.withhold(&format!("it passes with {value} {supposing}; {remedy}"));
            }
            _ => {}
        }
    }
}

fn some_verdict_differs(first: &Case, second: &Case) -> bool {
    let differs =
        |own: &Check| counterpart(own, second).is_some_and(|theirs| theirs.verdict != own.verdict);
    first.checks.iter().any(differs)
}

fn counterpart<'a>(own: &Check, other: &'a Case) -> Option<&'a Check> {
    other.checks.iter().find(|check| check.is_of_same_rule(own))
}
