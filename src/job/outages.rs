//! Every single outage.

use super::dossier::Dossier;
use super::options::Options;
use crate::assessment::{Assessed, Assessment, Case, Scope};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, terminal, wording};
use crate::rules::{Check, Verdict};
use crate::study::Study;
use std::fmt;
use std::path::Path;

/// How a network fares with each element out. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Outages {
    normal: Case,
    assessment: Assessment,
    /// Of the outages, in their order.
    ids: Vec<String>,
    checks: Vec<Check>,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Takes each element of the kinds under `[outages]` out in turn; by default, all but bonds.
    /// An outage that leaves line dead or has no solution is a failed case, not an error.
    ///
    /// # Errors
    /// As for [`Study::run`], on the base case.
    pub fn outages(&self, options: &Options) -> Result<Outages> {
        let scope = Scope { outages: true, broken_bonds: options.broken_bonds, ..Scope::default() };
        let Assessed { assessment, normal, .. } = options.install(|control| {
            Assessment::plain(self, &Assessment::traffic(self, scope)?, scope, control)
        })?;
        let normal = normal?;

        Ok(Outages {
            ids: assessment.outages.iter().map(|trial| trial.variant.id()).collect(),
            checks: assessment.checks(self),
            csv: options.csv,
            warnings: normal.warnings(),
            normal,
            assessment,
        })
    }
}

impl Outages {
    /// The worst verdict of the base case and all outages.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(&self.checks)
    }

    /// Each rule in the worst of normal service and all outages.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// The id of each element that was out, with its verdict; the worst first.
    pub fn cases(&self) -> impl Iterator<Item = (&str, Verdict)> {
        let verdicts = self.assessment.outages.iter().map(|trial| trial.verdict());
        self.ids.iter().map(String::as_str).zip(verdicts)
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
        let bundle = bundle(&self.normal, &self.assessment, &self.warnings, self.csv);
        bundle.write(folder.as_ref(), &self.normal.model.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        let bundle = bundle(&self.normal, &self.assessment, &self.warnings, self.csv);
        bundle.into_results(&self.normal.model.study.files.paths())
    }
}

/// The files of the job, which a run can also file in a folder of its own.
pub(super) fn bundle<'a>(
    normal: &Case,
    assessment: &Assessment,
    warnings: &[Diagnostic],
    csv: CsvStyle,
) -> Bundle<'a> {
    let study = &normal.model.study;
    let checks = &assessment.checks(study);
    let results = Some(&normal.results);
    let dossier = Dossier { job: "outages", study, assessment, checks, warnings, results, csv };

    let mut front = dossier.front("Outage study");
    front.remarks.insert(0, wording::cases::conclusion(&assessment.outages, "outage"));
    let mut summary = dossier.summary();
    summary.add_cases(&assessment.outages);

    let chapters = [chapters::outages::chapter(normal, assessment)];
    dossier.bundle(&front, &summary, &chapters, &[])
}

impl fmt::Display for Outages {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Case { model, results, .. } = &self.normal;
        writeln!(
            f,
            "{}: outages, {}\n",
            printable(&model.study.name),
            wording::run::window(results)
        )?;
        writeln!(f, "{}\n", terminal::cases::summary(&self.assessment.outages, "outage"))?;
        writeln!(f, "{}", terminal::checks(&self.checks, results.is_steady()))?;
        write!(f, "{}", terminal::cases::remark_lines(&model.study, &self.assessment))?;
        writeln!(f, "Base case: {}.", self.assessment.normal.verdict().overall_word())?;
        write!(f, "{}", terminal::verdict(&self.checks))
    }
}
