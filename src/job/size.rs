//! Sizing feeders by economy.

use super::dossier::Dossier;
use super::options::Options;
use crate::assessment::Case;
use crate::design::sizing::{self, SizedNetwork};
use crate::error::{Diagnostic, Result, printable};
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::{chapters, tables, terminal, wording};
use crate::rules::{Check, Verdict};
use crate::simulation::{Control, Profile};
use crate::study::Study;
use crate::study::edit::Editor;
use std::fmt;
use std::path::Path;

/// The cables that a sizing has chosen. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Sizing {
    /// As it was given.
    study: Study,
    pub(super) sized: SizedNetwork,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Chooses the cheapest cables, and places to connect them, with which the rules are met and
    /// no check of a scenario, an outage or the protection is lost that the study passes as it is.
    ///
    /// # Errors
    /// As for [`Study::run`], and if prices are missing or there is no feeder to size.
    pub fn size(&self, options: &Options) -> Result<Sizing> {
        options.install(|control| Sizing::new(self, options, control))
    }
}

impl Sizing {
    pub(super) fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        // A study that cannot be written again is refused before the search.
        Editor::new(study)?;
        let sized = sizing::size(study, options.normal_only, control)?;
        Ok(Self { study: study.clone(), warnings: sized.case.warnings(), sized, csv: options.csv })
    }

    /// That of the design. [`Verdict::Fail`] means that no design was found.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// Each rule in the worst of the cases that the design is held to.
    pub fn checks(&self) -> &[Check] {
        &self.sized.judged.checks
    }

    /// What looked odd in the input, though it was accepted.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Writes `sizing.csv` and the rest into `folder`. The design is `study.toml`; if it fails, it
    /// is `closest-attempt.toml`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write).
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        let folder = folder.as_ref();
        self.bundle(Some(folder))?.write(folder, &self.study.files.paths())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle(None)?.into_results(&self.study.files.paths())
    }

    /// The study with the design's cables; `None` if no design was found.
    ///
    /// # Errors
    /// If it cannot be read back.
    pub fn study(&self) -> Result<Option<Study>> {
        let design = self.sized.after.passes.then(|| self.sized.study_text(&self.study)?.study());
        design.transpose()
    }

    /// The design names its input files by their paths from `folder`.
    pub(super) fn bundle<'a>(&self, folder: Option<&Path>) -> Result<Bundle<'a>> {
        let sized = &self.sized;
        let Case { model, results, .. } = &sized.case;
        let dossier = Dossier {
            job: "size",
            study: &model.study,
            assessment: &sized.judged.assessment,
            checks: self.checks(),
            warnings: &self.warnings,
            results: Some(results),
            csv: self.csv,
        };

        let conclusion = wording::sizing::conclusion(sized);
        let mut front = dossier.front("Feeder sizing");
        front.remarks.insert(0, conclusion.clone());
        front.remarks.insert(1, wording::sizing::coverage(sized));
        let mut summary = dossier.summary();
        summary.total("metal_t", sized.after.tonnes);

        let mut bundle = dossier.bundle(&front, &summary, &[chapters::sizing::chapter(sized)], &[]);
        bundle.table("profile.csv", tables::profile(&model.study, &Profile::new(model, results)));

        let text = sized.study_text(&self.study)?.text_in(&mut bundle, folder);
        if sized.after.passes {
            bundle.text("study.toml", text);
        } else {
            bundle.text("closest-attempt.toml", format!("# {}\n\n{text}", printable(&conclusion)));
        }
        Ok(bundle)
    }
}

impl fmt::Display for Sizing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: feeders by economy\n", printable(&self.study.name))?;
        write!(f, "{}", terminal::sizing::summary(&self.sized))
    }
}
