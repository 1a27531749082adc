//! The cheapest substations and remedies with which a study passes.

use super::dossier::Dossier;
use super::options::{Chapter, Options};
use crate::assessment::Case;
use crate::design::supply::{self, Brief, Designed};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, tables, terminal, wording};
use crate::rules::{Check, Verdict};
use crate::simulation::Profile;
use crate::study::Study;
use std::fmt;
use std::path::Path;

/// What to build so that a study passes. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Design {
    /// As it was given.
    study: Study,
    designed: Designed,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Chooses the cheapest of the study's sites, types of substation and remedies with which it
    /// passes in normal service, in its scenarios and in the outages of its `[outages]`, unless the
    /// options say [`Options::normal_only`].
    ///
    /// # Errors
    /// If the study offers nothing to buy, lacks a price, or cannot be run even with all that it offers.
    pub fn design(&self, options: &Options) -> Result<Design> {
        if options.wants(Chapter::Sizing) {
            let remedy = "leave `size` out; with the prices of cables under [economy], a design sizes its feeders";
            return Err(Diagnostic::new("a design cannot take in a sizing", remedy).into());
        }
        let brief = Brief {
            scope: options.scope(self)?,
            normal_only: options.normal_only,
            wants_headways: !options.without_advice,
        };
        let designed = options.install(|control| supply::design(self, brief, control))?;

        // Those of the text that is written would name its lines, which the user has not seen.
        let mut normal = designed.certified.normal.warnings();
        normal.drain(..designed.certified.normal.model.study.warnings.len());
        let warnings = [self.warnings.clone(), normal].concat();
        Ok(Design { study: self.clone(), designed, csv: options.csv, warnings })
    }
}

impl Design {
    /// [`Verdict::Fail`] means that no design was found. It is incomplete if the study lacks data
    /// for a rule, whatever is bought.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// Each rule in the worst of the cases that the design is held to.
    pub fn checks(&self) -> &[Check] {
        &self.designed.certified.checks
    }

    /// The sum of its prices and, with `[economy]`, of its losses over the life.
    /// `None` if no design was found.
    pub fn cost(&self) -> Option<f64> {
        self.designed.passes().then(|| self.designed.total())
    }

    /// Whether every choice that could cost less has been run, and none passes.
    pub fn is_exhaustive(&self) -> bool {
        self.designed.proof.is_exhaustive
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The study with all that is bought; `None` if no design was found.
    ///
    /// # Errors
    /// If it cannot be read back.
    pub fn study(&self) -> Result<Option<Study>> {
        self.designed.passes().then(|| self.designed.certified.text.study()).transpose()
    }

    /// Writes `design.csv` and the rest into `folder`. The design is `study.toml`; if none was found,
    /// what came nearest is `closest-attempt.toml`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        self.bundle(Some(folder)).write(folder, &self.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle(None).into_results(&self.study.files.paths())
    }

    /// The design names its input files by their paths from `folder`.
    fn bundle<'a>(&self, folder: Option<&Path>) -> Bundle<'a> {
        let designed = &self.designed;
        let certified = &designed.certified;
        let Case { model, results, .. } = &certified.normal;
        let mut study = model.study.clone();
        study.assumptions.extend(designed.assumptions.iter().cloned());
        study.files = self.study.files.clone();
        study.source = self.study.source.clone();
        let dossier = Dossier {
            job: "design",
            study: &study,
            assessment: &certified.assessment,
            checks: self.checks(),
            warnings: &self.warnings,
            results: Some(results),
            csv: self.csv,
        };

        let conclusion = wording::design::conclusion(designed);
        let mut front = dossier.front("Supply design");
        front.remarks.splice(..0, [conclusion.clone(), wording::design::extent(designed)]);
        let mut summary = dossier.summary();
        summary.add_cases(&certified.assessment.scenarios);
        summary.add_cases(&certified.assessment.outages);
        summary.total("design_price", self.cost().map(|_| designed.price()));
        summary.total("design_cost", self.cost());
        summary.total("design_lower_bound", designed.lower_bound());

        let mut bundle =
            dossier.bundle(&front, &summary, &chapters::design::chapters(designed), &[]);
        bundle.table("profile.csv", tables::profile(&model.study, &Profile::new(model, results)));

        let text = certified.text.text_in(&mut bundle, folder);
        let with_conclusion = || format!("# {}\n\n{text}", printable(&conclusion));
        if !designed.passes() {
            bundle.text("closest-attempt.toml", with_conclusion());
        } else if self.study.scenario.is_some() {
            bundle.text("study.toml", with_conclusion());
        } else {
            bundle.text("study.toml", text);
        }
        bundle
    }
}

impl fmt::Display for Design {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: supply design\n", printable(&self.study.name))?;
        write!(f, "{}", terminal::design::summary(&self.designed))
    }
}
