//! The checks of a whole study, from which its one verdict follows.

use super::all_cases::Assessment;
use super::trial::Trial;
use super::worst::worst_of;
use crate::error::listed_plain;
use crate::notation::counted;
use crate::rules::needs::named_in_a_doubt;
use crate::rules::{Check, Criterion, Finding, Verdict};
use crate::study::Study;

/// The rule that counts the scenarios, or the outages, that fail.
pub const FAILED_CASES: &str = "failed-cases";

/// A note names this many of the cases that fail, so that it stays short.
const MOST_FAILED_NAMED: usize = 6;

impl Assessment {
    /// Each rule in its worst case, and then how many scenarios and outages fail.
    pub fn checks(&self, study: &Study) -> Vec<Check> {
        let mut checks = worst_of(self.trials().flat_map(|trial| &trial.checks));
        if self.scope.scenarios {
            checks.push(failed_cases("scenarios", &self.scenarios, study));
        }
        if self.scope.outages {
            checks.push(failed_cases("outages", &self.outages, study));
        }
        checks
    }
}

/// One check for many cases: the number that fail.
fn failed_cases(rule_set: &str, trials: &[Trial], study: &Study) -> Check {
    let with = |verdict: Verdict| trials.iter().filter(move |trial| trial.verdict() == verdict);
    let ids_with = |verdict: Verdict| with(verdict).map(|trial| trial.variant.id());

    let failed: Vec<String> = ids_with(Verdict::Fail).collect();
    let mut finding = Finding::on(failed.len() as f64, failed.first().map_or("", |id| id));
    finding.note(format!("of {}", counted(trials.len(), "case")));
    if failed.len() > 1 {
        finding.note(format!("failed: {}", listed_plain(failed, MOST_FAILED_NAMED)));
    }
    if let Some(incomplete) = named_in_a_doubt(ids_with(Verdict::NotAssessed)) {
        finding.doubt(format!("incomplete: {incomplete}; the other rows say what to add"));
    }
    if trials.is_empty() {
        finding.doubt(
            "the network has nothing of the kinds that are to be out; add others to `kinds`",
        );
    }

    let mut check = finding.held_to(Criterion::none_allowed(rule_set, FAILED_CASES, ""), study);
    let governing = if check.verdict == Verdict::Pass { None } else { with(check.verdict).next() };
    check.case = governing.map(|trial| trial.variant.id()).unwrap_or_default();
    check.case_class = governing.map_or("", |trial| trial.variant.class());
    check
}
