//! Page one of a report: the title, the verdict and the checks.

use crate::report::wording;
use crate::rules::{Check, Verdict};
use crate::study::Study;

pub struct FrontPage<'a> {
    /// What sort of report it is.
    pub kind: &'a str,
    pub name: &'a str,
    /// Each value under its label.
    pub facts: Vec<(&'static str, String)>,
    pub verdict: Option<Verdict>,
    /// Sentences that qualify the verdict.
    pub remarks: Vec<String>,
    /// What the study itself says is assumed.
    pub assumed: &'a [String],
    pub checks: Vec<Check>,
    /// The checks then show no time.
    pub is_steady: bool,
}

impl<'a> FrontPage<'a> {
    pub fn new(kind: &'a str, study: &'a Study, checks: &[Check]) -> Self {
        Self {
            kind,
            name: &study.name,
            facts: facts(study),
            verdict: Some(Verdict::overall(checks)),
            remarks: Vec::new(),
            assumed: &study.report.assumed,
            checks: checks.into(),
            is_steady: false,
        }
    }
}

fn facts(study: &Study) -> Vec<(&'static str, String)> {
    let scenario = study.scenario.as_ref().map(|scenario| match &scenario.about {
        Some(about) => format!("{}: {about}", scenario.id),
        None => scenario.id.clone(),
    });
    let facts = [
        ("Project", study.report.project.clone()),
        ("Author", study.report.author.clone()),
        ("Revision", study.report.revision.clone()),
        ("Date", study.report.date.clone()),
        ("Scenario", scenario),
        ("Changed from the file", wording::run::settings(study)),
        ("Nominal voltage", Some(format!("{} V", study.nominal_v))),
    ];
    facts.into_iter().filter_map(|(label, value)| Some((label, value?))).collect()
}
