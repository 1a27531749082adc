//! Short circuits.

use super::{Dossier, Options};
use crate::design::faults::{self, FaultStudy};
use crate::error::{Diagnostic, Result, printable};
use crate::report::{self, Bundle, CsvStyle};
use crate::rules::{Check, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use std::path::Path;

/// Fault currents and breaker settings. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Faults {
    pub(super) faults: FaultStudy,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Finds the lowest and highest fault current through each supply feeder, and checks the breakers.
    ///
    /// # Errors
    /// As for [`Study::run`].
    pub fn faults(&self, options: &Options) -> Result<Faults> {
        options.install(|control| Faults::new(self, options, control))
    }
}

impl Faults {
    pub(super) fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let faults = faults::analyse(study, control)?;
        Ok(Self {
            warnings: [study.warnings.clone(), faults.model.warnings()].concat(),
            faults,
            csv: options.csv,
        })
    }

    /// The worst verdict of the checks.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// The checks on settings, clearing and touch voltage.
    pub fn checks(&self) -> &[Check] {
        &self.faults.checks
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
        self.bundle().write(folder.as_ref(), &self.faults.model.study.files.paths())
    }

    pub(super) fn bundle<'a>(&self) -> Bundle<'a> {
        let dossier = Dossier {
            job: "faults",
            study: &self.faults.model.study,
            checks: self.checks(),
            warnings: &self.warnings,
            outcome: None,
            csv: self.csv,
        };
        dossier.bundle(
            &dossier.front("Short-circuit study"),
            &dossier.summary(),
            &[report::faults::chapter(&self.faults)],
            &[],
        )
    }
}

impl std::fmt::Display for Faults {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}: short circuits\n\n{}",
            printable(&self.faults.model.study.name),
            report::faults::summary(&self.faults)
        )
    }
}
