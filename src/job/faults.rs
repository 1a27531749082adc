//! Short circuits.

use super::dossier::Dossier;
use super::options::Options;
use crate::assessment::{Assessed, Assessment, Scope};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, terminal};
use crate::rules::{Check, Verdict};
use crate::study::Study;
use std::fmt;
use std::path::Path;

/// Short circuits, and nothing else.
pub(super) const SCOPE: Scope = Scope {
    faults: true,
    only_faults: true,
    scenarios: false,
    outages: false,
    broken_bonds: false,
    logs: false,
};

/// Fault currents and breaker settings. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Faults {
    study: Study,
    assessment: Assessment,
    checks: Vec<Check>,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Finds the lowest and highest fault current through each supply feeder, and checks the breakers:
    /// in normal service, and in the outages of the study's `[outages]`.
    ///
    /// # Errors
    /// As for [`Study::run`].
    pub fn faults(&self, options: &Options) -> Result<Faults> {
        let Assessed { assessment, normal, .. } = options.install(|control| {
            Assessment::plain(self, &Assessment::traffic(self, SCOPE)?, SCOPE, control)
        })?;

        // Faults are judged even if normal service has no solution.
        let warnings = match normal {
            Ok(case) => case.warnings(),
            Err(_) => self.warnings.clone(),
        };
        let checks = assessment.checks(self);
        Ok(Faults { study: self.clone(), assessment, checks, csv: options.csv, warnings })
    }
}

impl Faults {
    /// The worst verdict of the checks.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// The checks on settings, clearing and touch voltage.
    pub fn checks(&self) -> &[Check] {
        &self.checks
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes `faults.csv` and the report into `folder`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let bundle = bundle(&self.study, &self.assessment, &self.warnings, self.csv);
        bundle.write(folder.as_ref(), &self.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        let bundle = bundle(&self.study, &self.assessment, &self.warnings, self.csv);
        bundle.into_results(&self.study.files.paths())
    }
}

/// The files of the job, which a run can also file in a folder of its own.
pub(super) fn bundle<'a>(
    study: &Study,
    assessment: &Assessment,
    warnings: &[Diagnostic],
    csv: CsvStyle,
) -> Bundle<'a> {
    let checks = &assessment.checks(study);
    let dossier =
        Dossier { job: "faults", study, assessment, checks, warnings, results: None, csv };

    let front = dossier.front("Short-circuit study");
    let chapters = [chapters::faults::chapter(study, assessment)];
    dossier.bundle(&front, &dossier.summary(), &chapters, &[])
}

impl fmt::Display for Faults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { study, assessment, checks, .. } = self;
        let is_steady = true;

        writeln!(f, "{}: short circuits\n", printable(&study.name))?;
        writeln!(f, "{}\n", terminal::faults::summary(study, assessment))?;
        writeln!(f, "{}", terminal::checks(checks, is_steady))?;
        writeln!(f, "{}", terminal::assumptions(study))?;
        write!(f, "{}", terminal::cases::remark_lines(study, assessment))?;
        write!(f, "{}", terminal::verdict(checks))
    }
}
