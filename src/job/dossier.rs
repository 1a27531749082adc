//! What the files of every job on a study have in common.

use crate::assessment::Assessment;
use crate::error::Diagnostic;
use crate::output::{Bundle, CsvStyle};
use crate::report::{self, Chapter, FrontPage, Summary, chapters, tables, wording};
use crate::rules::Check;
use crate::simulation::RunResults;
use crate::study::Study;

/// What a job has found, as its report and its summary need it.
pub struct Dossier<'a> {
    /// The name of the command.
    pub job: &'static str,
    pub study: &'a Study,
    pub assessment: &'a Assessment,
    pub checks: &'a [Check],
    pub warnings: &'a [Diagnostic],
    /// Of normal service.
    pub results: Option<&'a RunResults>,
    pub csv: CsvStyle,
}

impl<'a> Dossier<'a> {
    /// The first page of a report of this kind.
    pub fn front(&self, kind: &'a str) -> FrontPage<'a> {
        let mut front = FrontPage::new(kind, self.study, self.checks);
        if let Some(results) = self.results {
            front.facts.push(("Studied", wording::run::window(results)));
        }
        front.is_steady = self.results.is_none_or(RunResults::is_steady);
        front.remarks = self.assessment.remarks(self.study);
        front
    }

    /// What goes into `summary.json`.
    pub fn summary(&self) -> Summary {
        let mut summary = Summary::new(self.job, self.study, self.checks, self.warnings, self.csv);
        if let Some(results) = self.results {
            summary.add_outcome(self.study, results);
        }
        summary
    }

    /// The files of `own` are written. Those of `borrowed`, which another job writes, are only shown.
    pub fn bundle<'b>(
        &self,
        front: &FrontPage,
        summary: &Summary,
        own: &[Chapter],
        borrowed: &[Chapter],
    ) -> Bundle<'b> {
        // A job on faults alone judges no service, so these two chapters stay empty.
        let mut ratings = Chapter::default();
        let mut rules = Chapter::default();
        if !self.assessment.scope.only_faults {
            ratings = chapters::needed_ratings::chapter(self.assessment);
            rules = chapters::rules::chapter(self.study, &|set, rule| self.has_applied(set, rule));
        }
        let closing = [
            chapters::assumptions::chapter(self.study, self.warnings),
            rules,
            chapters::method::chapter(self.study, self.results),
        ];
        let chapters: Vec<_> =
            own.iter().chain(borrowed).chain([&ratings]).chain(&closing).collect();

        let mut bundle = Bundle::new(self.job, self.csv);
        bundle.text("report.html", report::html(front, &chapters));
        bundle.text("summary.json", summary.json());
        bundle.table("checks.csv", tables::checks(self.study, self.checks));
        for chapter in own.iter().chain([&ratings]) {
            chapter.add_files_to(&mut bundle);
        }
        bundle
    }

    fn has_applied(&self, rule_set: &str, rule: &str) -> bool {
        self.checks.iter().any(|check| check.rule_set == rule_set && check.rule == rule)
    }
}
