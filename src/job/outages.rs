//! Every single outage.

use super::{Dossier, Options};
use crate::design::outages::{self, Survey};
use crate::error::{Diagnostic, Result, printable};
use crate::report::{self, Bundle, CsvStyle, terminal};
use crate::rules::{Check, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use std::path::Path;

/// How a network fares with each element out. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Outages {
    pub(super) survey: Survey,
    /// Of the base case, and one for all outages.
    checks: Vec<Check>,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Takes each substation, rectifier group, feeder and booster out in turn. An outage that
    /// leaves line dead or has no solution is a failed case, not an error.
    ///
    /// # Errors
    /// As for [`Study::run`], on the base case.
    pub fn outages(&self, options: &Options) -> Result<Outages> {
        options.install(|control| Outages::new(self, options, control))
    }
}

impl Outages {
    pub(super) fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let survey = outages::survey(study, options.broken_bonds, control)?;
        let checks = [outages::roll_up("outages", &survey.trials, study)]
            .into_iter()
            .chain(survey.base.checks.iter().cloned())
            .collect();
        Ok(Self { warnings: survey.base.warnings(), survey, checks, csv: options.csv })
    }

    /// The worst verdict of the base case and all outages.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(&self.checks)
    }

    /// The id of each element that was out, with its verdict; the worst first.
    pub fn cases(&self) -> impl Iterator<Item = (&str, Verdict)> {
        self.survey.trials.iter().map(|trial| (trial.id.as_str(), trial.verdict()))
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes `outages.csv` and the report into `folder`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.bundle().write(folder.as_ref(), &self.survey.base.model.study.files.paths())
    }

    pub(super) fn bundle<'a>(&self) -> Bundle<'a> {
        let (base, checks, warnings) = (&self.survey.base, &self.checks, &self.warnings);
        let dossier = Dossier {
            job: "outages",
            study: &base.model.study,
            checks,
            warnings,
            outcome: Some(&base.outcome),
            csv: self.csv,
        };
        let (mut front, mut summary) = (dossier.front("Outage study"), dossier.summary());
        front.remarks.push(format!(
            "{} The other checks below are those of the base case.",
            report::outages::conclusion(&self.survey.trials, "outage")
        ));
        summary.add_cases(&self.survey.trials);
        dossier.bundle(&front, &summary, &[report::outages::chapter(&self.survey)], &[])
    }
}

impl std::fmt::Display for Outages {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Survey { base, trials, .. } = &self.survey;
        writeln!(
            f,
            "{}: outages, {}\n",
            printable(&base.model.study.name),
            terminal::window(&base.outcome)
        )?;
        writeln!(f, "{}", report::outages::summary(trials, "outage"))?;
        write!(
            f,
            "Base case: {}.\nVerdict: {}",
            Verdict::overall(&base.checks).overall_word(),
            self.verdict().overall_word().to_uppercase()
        )
    }
}
