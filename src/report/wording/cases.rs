//! Outages and scenarios in words.

use super::checks;
use crate::assessment::Trial;
use crate::notation::counted;
use crate::rules::{Check, Verdict};

/// How many of the trials have each verdict. `noun` is what one of them is called.
pub fn conclusion(trials: &[Trial], noun: &str) -> String {
    tally_of_verdicts(trials.iter().map(Trial::verdict), noun)
}

pub fn tally_of_verdicts(verdicts: impl Iterator<Item = Verdict>, noun: &str) -> String {
    let verdicts: Vec<Verdict> = verdicts.collect();
    let count = |verdict: Verdict| verdicts.iter().filter(|own| **own == verdict).count();
    format!(
        "Of {}: {} failed, {} incomplete, {} passed.",
        counted(verdicts.len(), noun),
        count(Verdict::Fail),
        count(Verdict::NotAssessed),
        count(Verdict::Pass)
    )
}

/// Why a trial does not pass; nothing if it does.
pub fn reason(trial: &Trial) -> String {
    if let Some(cause) = trial.breakdown() {
        return cause.into();
    }
    let governs =
        |check: &&Check| check.verdict != Verdict::Pass && check.verdict == trial.verdict();
    let shortfalls: Vec<String> = trial.checks.iter().filter(governs).map(shortfall).collect();
    shortfalls.join("; ")
}

fn shortfall(check: &Check) -> String {
    if check.verdict != Verdict::Fail {
        return format!("{} is not assessed", check.rule);
    }
    let value = checks::value(check);
    let limit = checks::limit(check);
    format!("{} is {value} against {limit} at {}", check.rule, check.location)
}
