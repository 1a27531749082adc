//! The jobs that a user asks for, from a study to files. This is the public face of the crate.

mod compare;
mod export;
mod faults;
mod import;
mod options;
mod outages;
mod run;
mod size;
mod submission;

pub use compare::Comparison;
pub use faults::Faults;
pub use import::{GtfsImport, Imported};
pub use options::Options;
pub use outages::Outages;
pub use run::{ProfilePoint, Run};
pub use size::Sizing;
pub use submission::Chapter;

use crate::error::Diagnostic;
use crate::report::{self, Bundle, CsvStyle, Front, Summary, basis, tables, terminal};
use crate::rules::Check;
use crate::simulation::Outcome;
use crate::study::Study;

/// What the files of every job on a study have in common.
struct Dossier<'a> {
    job: &'static str,
    study: &'a Study,
    checks: &'a [Check],
    warnings: &'a [Diagnostic],
    outcome: Option<&'a Outcome>,
    csv: CsvStyle,
}

impl<'a> Dossier<'a> {
    fn front(&self, kind: &'a str) -> Front<'a> {
        let mut front = Front::new(kind, self.study, self.checks);
        front.facts.extend(self.outcome.map(|outcome| ("Studied", terminal::window(outcome))));
        front.is_steady = self.outcome.is_none_or(Outcome::is_steady);
        front
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::new(self.job, self.study, self.checks, self.warnings, self.csv);
        self.outcome.into_iter().for_each(|outcome| summary.add_outcome(self.study, outcome));
        summary
    }

    /// The files of `own` are written. Those of `borrowed`, which another job writes, are only shown.
    fn bundle<'b>(
        &self,
        front: &Front,
        summary: &Summary,
        own: &[report::Chapter],
        borrowed: &[report::Chapter],
    ) -> Bundle<'b> {
        let mut bundle = Bundle::new(self.job, self.csv);
        let applied = |set: &str, rule: &str| {
            self.checks.iter().any(|check| check.rule_set == set && check.rule == rule)
        };
        let rules = if self.job == "faults" {
            report::Chapter::default()
        } else {
            basis::rules(self.study, &applied)
        };
        let closing = [
            basis::assumptions(self.study, self.warnings),
            rules,
            basis::method(self.study, self.outcome),
        ];
        bundle.text(
            "report.html",
            report::html(front, &own.iter().chain(borrowed).chain(&closing).collect::<Vec<_>>()),
        );
        bundle.text("summary.json", summary.json());
        bundle.table("checks.csv", tables::checks(self.checks));
        own.iter().for_each(|chapter| chapter.add_files_to(&mut bundle));
        bundle
    }
}
