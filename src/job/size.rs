//! Sizing feeders by economy.

use super::Options;
use super::dossier::Dossier;
use crate::assessment::Case;
use crate::design::sizing::{self, Sized, SizedFeeder};
use crate::error::{Diagnostic, Result, printable};
use crate::report::{self, Bundle, CsvStyle, tables};
use crate::rules::{Check, Verdict};
use crate::simulation::{Control, Profile};
use crate::study::Study;
use crate::study::edit::{Changes, Editor, number};
use std::path::Path;

/// The cables that a sizing has chosen. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Sizing {
    study: Study,
    pub(super) sized: Sized,
    csv: CsvStyle,
    warnings: Vec<Diagnostic>,
}

impl Study {
    /// Chooses the cheapest cables, and places to connect them, with which the rules are met.
    ///
    /// # Errors
    /// As for [`Study::run`], and if prices are missing or there is no feeder to size.
    pub fn size(&self, options: &Options) -> Result<Sizing> {
        options.install(|control| Sizing::new(self, options, control))
    }
}

impl Sizing {
    pub(super) fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let sized = sizing::size(study, control)?;
        Ok(Self { study: study.clone(), warnings: sized.case.warnings(), sized, csv: options.csv })
    }
    /// That of a full run of the design. [`Verdict::Fail`] means that no design was found.
    pub fn verdict(&self) -> Verdict {
        Verdict::overall(self.checks())
    }

    /// The checks of that run.
    pub fn checks(&self) -> &[Check] {
        &self.sized.case.checks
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
        self.bundle(folder.as_ref())?.write(folder.as_ref(), &self.study.files.paths())
    }

    pub(super) fn bundle<'a>(&self, folder: &Path) -> Result<Bundle<'a>> {
        let (sized, Case { model, outcome, checks, .. }) = (&self.sized, &self.sized.case);
        let dossier = Dossier {
            job: "size",
            study: &model.study,
            assessment: &crate::assessment::Assessment::of(crate::assessment::Trial::unrun(
                crate::assessment::Variant::Normal,
                checks.clone(),
            )),
            checks,
            warnings: &self.warnings,
            outcome: Some(outcome),
            csv: self.csv,
        };
        let (mut front, mut summary) = (dossier.front("Feeder sizing"), dossier.summary());
        front.remarks.push(report::sizing::conclusion(sized));
        summary.total("metal_t", sized.after.tonnes);
        let mut bundle = dossier.bundle(&front, &summary, &[report::sizing::chapter(sized)], &[]);
        bundle.table("profile.csv", tables::profile(&model.study, &Profile::new(model, outcome)));
        let text = self.study_text(folder)?;
        if sized.after.passes {
            bundle.text("study.toml", text);
        } else {
            bundle.text(
                "closest-attempt.toml",
                format!("# {}\n\n{text}", printable(&report::sizing::conclusion(sized))),
            );
        }
        Ok(bundle)
    }

    fn study_text(&self, folder: &Path) -> Result<String> {
        let (mut editor, built) = (Editor::new(&self.study)?, &self.sized.case.model.study);
        editor.take_in("feeder");
        for sized in &self.sized.feeders {
            let feeder = &built.feeders[sized.feeder];
            if sized.given.is_none() {
                let [from, to] = feeder.ends.map(|end| built.terminal_text(end).into());
                let row = [
                    ("id", feeder.id.as_str().into()),
                    ("from", from),
                    ("to", to),
                    ("length_m", number(sized.choice.cable.length_m)),
                ];
                editor.append("feeder", row.into_iter().collect());
            }
            editor.change("feeder", &feeder.id, self.changes(&editor, sized, &feeder.id));
            if sized.choice.boost_ohm > 0.0 {
                let row = [
                    ("feeder", feeder.id.as_str().into()),
                    ("volts_per_amp", number(sized.choice.boost_ohm)),
                    ("excited_by", feeder.id.as_str().into()),
                ];
                editor.append("booster", row.into_iter().collect());
            }
        }
        editor.drop_table("candidate");
        Ok(editor.text_for(folder))
    }

    /// The keys of a feeder's row, in the style that the row has.
    fn changes(&self, editor: &Editor, sized: &SizedFeeder, id: &str) -> Changes {
        let (cable, resistor_ohm) = (&sized.choice.cable, sized.choice.resistor_ohm);
        let has = |key: &str| editor.row("feeder", id).is_some_and(|row| row.get(key).is_some());
        let found_by_section = self
            .study
            .catalogue
            .cable_of(&cable.material, cable.section_mm2)
            .map(|listed| &listed.id);
        let name = cable
            .listed
            .as_ref()
            .map(|listed| &listed.id)
            .filter(|name| has("cable") || found_by_section != Some(name));
        let says_metal = name.is_none() && (has("material") || cable.material.id != "copper");
        vec![
            ("cable", name.map(Into::into)),
            ("section_mm2", name.is_none().then(|| number(cable.section_mm2))),
            ("material", says_metal.then(|| cable.material.id.as_str().into())),
            ("count", (cable.count > 1 || has("count")).then(|| number(cable.count.into()))),
            ("ohm_mm2_per_m", cable.ohm_mm2_per_m.map(number)),
            ("resistor_ohm", (resistor_ohm > 0.0).then(|| number(resistor_ohm))),
            ("rating_a", None),
        ]
    }
}

impl std::fmt::Display for Sizing {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "{}: feeders by economy\n\n{}",
            printable(&self.study.name),
            report::sizing::summary(&self.sized)
        )
    }
}
