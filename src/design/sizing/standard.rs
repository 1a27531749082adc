//! What a design is held to beyond normal service: it loses no check that the given network passes.

use crate::assessment::{Assessment, Trial, Variant};
use crate::rules::{Check, Subject, Verdict};
use crate::study::Study;
use std::cmp::Reverse;

/// For each case, the checks that a design may do no better in. All its others must pass.
#[derive(Clone, Debug, Default)]
pub struct Standard {
    cases: Vec<(Variant, Vec<Check>)>,
}

/// Whether the study asks for this check itself, and it is not only that of a default outage.
pub fn is_declared(study: &Study, trial: &Trial, check: &Check) -> bool {
    match trial.variant {
        Variant::Outage { .. } => study.outage_keys.is_some(),
        Variant::Scenario { .. } => {
            Variant::of(study) != trial.variant || check.subject == Subject::Faults
        }
        Variant::Normal => check.subject == Subject::Faults,
    }
}

/// It fails, or would but for a doubt.
pub fn is_beyond_limit(check: &Check) -> bool {
    check.verdict == Verdict::Fail
        || check.verdict == Verdict::NotAssessed && margin_percent(check) < 0.0
}

/// A check with no value is as far beyond its limit as it is within.
fn margin_percent(check: &Check) -> f64 {
    check.margin_percent.unwrap_or(0.0)
}

/// Whether a check that the study itself asks for is beyond its limit, and cables might mend it.
pub fn falls_short(study: &Study, assessment: &Assessment) -> bool {
    assessment.trials().any(|trial| {
        let mut beyond = trial.checks.iter().filter(|check| is_beyond_limit(check));
        beyond.any(|check| check.rule != "dead-line" && is_declared(study, trial, check))
    })
}

impl Standard {
    /// A case that leaves the given network dead or without a solution asks nothing.
    pub fn of(given: &Assessment) -> Self {
        let mut standard = Self::default();
        for trial in given.trials().filter(|trial| trial.breakdown().is_none()) {
            standard.cases.push((trial.variant.clone(), shortcomings(trial)));
        }
        standard
    }

    /// Asks as well for the study's own checks that `strongest` shows can be met.
    pub fn raised_to(mut self, strongest: &Assessment, study: &Study) -> Self {
        for trial in strongest.trials().filter(|trial| trial.breakdown().is_none()) {
            match self.cases.iter_mut().find(|(variant, _)| *variant == trial.variant) {
                Some((_, allowed)) => {
                    *allowed = allowed
                        .iter()
                        .filter_map(|check| raised(check, trial, study))
                        .cloned()
                        .collect();
                }
                None if trial.checks.iter().any(|check| is_declared(study, trial, check)) => {
                    self.cases.push((trial.variant.clone(), shortcomings(trial)));
                }
                None => {}
            }
        }
        self
    }

    /// The more cases it holds a design to, and the fewer checks it lets be beyond their limit, the higher.
    pub fn height(&self) -> (usize, Reverse<usize>) {
        let allowed = self.cases.iter().flat_map(|(_, allowed)| allowed);
        (self.cases.len(), Reverse(allowed.filter(|check| is_beyond_limit(check)).count()))
    }

    /// A doubt does not hide a value that goes beyond its limit, or further beyond.
    pub fn is_lost(&self, variant: &Variant, check: &Check) -> bool {
        let Some((_, allowed)) = self.cases.iter().find(|(known, _)| known == variant) else {
            return false;
        };
        let Some(allowed) = allowed.iter().find(|allowed| allowed.is_of_same_rule(check)) else {
            return check.verdict != Verdict::Pass;
        };
        let is_further = allowed.verdict == Verdict::NotAssessed
            && margin_percent(check) < margin_percent(allowed).min(0.0) - 1e-6;
        check.verdict > allowed.verdict || is_further
    }

    pub fn lost<'a>(&self, trial: &'a Trial) -> impl Iterator<Item = &'a Check> {
        trial.checks.iter().filter(|check| self.is_lost(&trial.variant, check))
    }
}

/// What is allowed in place of `allowed`, given the trial of the strongest design. `None` asks for a pass.
fn raised<'a>(allowed: &'a Check, strongest: &'a Trial, study: &Study) -> Option<&'a Check> {
    if !is_beyond_limit(allowed) || !is_declared(study, strongest, allowed) {
        return Some(allowed);
    }
    let own = strongest.checks.iter().find(|check| check.is_of_same_rule(allowed))?;
    Some(if is_beyond_limit(own) { allowed } else { own })
}

fn shortcomings(trial: &Trial) -> Vec<Check> {
    trial.checks.iter().filter(|check| check.verdict != Verdict::Pass).cloned().collect()
}
