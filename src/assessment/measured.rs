//! Normal service beside its logs.

use super::case::Case;
use super::worst::worst_of;
use crate::logs::{self, Log, Logs, Matched, Recording};
use crate::rules::Check;

/// Empty if the study has no measurements.
#[derive(Debug)]
pub struct Measured {
    pub logs: Vec<Log>,
    pub recording: Recording,
    /// One for each log.
    pub matched: Vec<Matched>,
    /// Those of each log.
    pub checks: Vec<Vec<Check>>,
}

impl Measured {
    /// Only to be compared.
    pub fn unjudged(logs: Vec<Log>, recording: Recording) -> Self {
        Self { matched: Matched::all(&logs, &recording), checks: Vec::new(), logs, recording }
    }

    /// The worst check of each rule joins those of the case, and so do the warnings.
    pub fn join(case: &mut Case, logs: Logs, recording: Recording) -> Self {
        let mut measured = Self::unjudged(logs.all, recording);
        case.results.warnings.extend(logs.warnings);
        for (log, matched) in measured.logs.iter().zip(&measured.matched) {
            case.results.warnings.extend(matched.out_of_step(log));
            measured.checks.push(logs::checks(log, matched, case.evidence()));
        }
        case.results.warnings.dedup();
        case.checks.extend(worst_of(measured.checks.iter().flatten()));
        measured
    }
}
