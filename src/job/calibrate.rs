//! Keys of a study, fitted to its logs.

use super::brief::Brief;
use super::options::Options;
use crate::design::calibration::{Calibrated, Estimate, Fit};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, tables, terminal, wording};
use crate::rules::Verdict;
use crate::study::Study;
use std::fmt;
use std::path::Path;

/// What the logs say of some keys. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Calibration {
    /// As it was given.
    study: Study,
    calibrated: Calibrated,
    csv: CsvStyle,
}

impl Study {
    /// Fits keys to the logs of the study's measurements, and gives each an interval.
    ///
    /// # Errors
    /// As for [`Study::run`], and if there are no logs, or one shares too little with the window.
    pub fn calibrate(&self, fit: &Fit, options: &Options) -> Result<Calibration> {
        let calibrated = options.install(|control| Calibrated::new(self, fit, control))?;
        Ok(Calibration { study: self.clone(), calibrated, csv: options.csv })
    }
}

impl Calibration {
    /// One for each key, in the order of the fit.
    pub fn estimates(&self) -> &[Estimate] {
        &self.calibrated.estimates
    }

    /// Whether the fitted study differs from the logs by no more than their errors explain.
    pub fn agrees(&self) -> bool {
        self.calibrated.agrees
    }

    /// The study with the values that the logs determine.
    ///
    /// # Errors
    /// If it cannot be read back.
    pub fn study(&self) -> Result<Study> {
        self.calibrated.fitted.study()
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.calibrated.warnings
    }

    /// Writes `calibration.csv`, the fitted `study.toml` and the report into `folder`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.bundle(Some(folder.as_ref())).write(folder.as_ref(), &self.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle(None).into_results(&self.study.files.paths())
    }

    /// The fitted study names its input files by their paths from `folder`.
    fn bundle<'a>(&self, folder: Option<&Path>) -> Bundle<'a> {
        let Self { study, calibrated, csv } = self;
        let brief = Brief {
            job: "calibrate",
            kind: "Calibration",
            study,
            // No rule is checked.
            verdict: Verdict::NotAssessed,
            conclusions: wording::calibration::conclusions(calibrated),
            warnings: self.warnings(),
            csv: *csv,
        };

        let mut bundle = brief.bundle(&chapters::calibration::chapter(study, calibrated));
        let text = calibrated.fitted.text_in(&mut bundle, folder);
        bundle.text("study.toml", text);
        bundle
    }
}

impl fmt::Display for Calibration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let calibrated = &self.calibrated;
        let estimates = tables::calibration::estimates_in_words(&calibrated.estimates);
        writeln!(f, "{}: calibration\n", printable(&self.study.name))?;
        writeln!(f, "{}\n", terminal::table_in_words(&estimates))?;
        write!(f, "{}", terminal::logs(&calibrated.measured))?;
        for assumption in &calibrated.assumptions {
            writeln!(f, "  Assumed: {}", printable(assumption))?;
        }
        write!(f, "\n{}", terminal::sentences(&wording::calibration::conclusions(calibrated)))
    }
}
