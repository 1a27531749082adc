//! The files of a job that runs many changed studies, and so has no one list of checks.

use crate::design::what_if::SweepPoint;
use crate::error::{Diagnostic, Log};
use crate::output::{Bundle, CsvStyle};
use crate::report::{self, Chapter, FrontPage, Summary, chapters};
use crate::rules::Verdict;
use crate::study::Study;

pub struct Brief<'a> {
    /// The name of the command.
    pub job: &'static str,
    /// What sort of report it is.
    pub kind: &'static str,
    /// As it was given.
    pub study: &'a Study,
    /// For the summary. Page one has only the conclusions.
    pub verdict: Verdict,
    pub conclusions: Vec<String>,
    pub warnings: &'a [Diagnostic],
    pub csv: CsvStyle,
}

impl Brief<'_> {
    pub fn bundle<'b>(self, own: &Chapter) -> Bundle<'b> {
        let Self { job, kind, study, verdict, conclusions, warnings, csv } = self;
        let front =
            FrontPage { verdict: None, remarks: conclusions, ..FrontPage::new(kind, study, &[]) };
        let assumptions = chapters::assumptions::chapter(study, warnings);
        let method = chapters::method::chapter(study, None);
        let mut summary = Summary::new(job, study, &[], warnings, csv);
        summary.verdict = verdict.overall_word().into();

        let mut bundle = Bundle::new(job, csv);
        bundle.text("report.html", report::html(&front, &[own, &assumptions, &method]));
        bundle.text("summary.json", summary.json());
        own.add_files_to(&mut bundle);
        bundle
    }
}

/// Each once, however many points have it.
pub fn warnings_of<'a>(points: impl IntoIterator<Item = &'a SweepPoint>) -> Vec<Diagnostic> {
    let mut log = Log::default();
    for warning in points.into_iter().flat_map(|point| &point.outcome.warnings) {
        log.warn(warning.clone());
    }
    log.warnings
}
