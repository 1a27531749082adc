//! What a design is held to beyond normal service: it loses no check that the given network passes.

use crate::assessment::{Assessment, Trial, Variant};
use crate::rules::{Check, Subject, Verdict};
use crate::study::Study;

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
            let better = |allowed: &Check| {
                trial
                    .checks
                    .iter()
                    .find(|check| check.is_of_same_rule(allowed) && check.verdict < allowed.verdict)
            };
            match self.cases.iter_mut().find(|(variant, _)| *variant == trial.variant) {
                Some((_, allowed)) => {
                    for allowed in
                        allowed.iter_mut().filter(|allowed| is_declared(study, trial, allowed))
                    {
                        if let Some(better) =
                            better(allowed).filter(|_| allowed.verdict == Verdict::Fail)
                        {
                            allowed.verdict = better.verdict;
                        }
                    }
                }
                None if trial.checks.iter().any(|check| is_declared(study, trial, check)) => {
                    self.cases.push((trial.variant.clone(), shortcomings(trial)));
                }
                None => {}
            }
        }
        self
    }

    /// The worst verdict that a design may have for a rule in a case.
    pub fn allows(&self, variant: &Variant, set: &str, rule: &str) -> Verdict {
        let Some((_, allowed)) = self.cases.iter().find(|(known, _)| known == variant) else {
            return Verdict::Fail;
        };
        let own = allowed.iter().find(|allowed| allowed.rule_set == set && allowed.rule == rule);
        own.map_or(Verdict::Pass, |allowed| allowed.verdict)
    }

    pub fn lost<'a>(&self, trial: &'a Trial) -> impl Iterator<Item = &'a Check> {
        trial.checks.iter().filter(|check| {
            check.verdict > self.allows(&trial.variant, &check.rule_set, &check.rule)
        })
    }
}

fn shortcomings(trial: &Trial) -> Vec<Check> {
    trial.checks.iter().filter(|check| check.verdict != Verdict::Pass).cloned().collect()
}
