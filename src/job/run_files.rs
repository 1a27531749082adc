//! The files of a run: its own report, and a folder for each scenario and each job that it takes in.

use super::dossier::Dossier;
use super::illustrated::Illustrated;
use super::size::Sizing;
use super::{faults, outages};
use crate::assessment::{Assessment, Scope};
use crate::error::{Diagnostic, Result};
use crate::output::{Bundle, CsvStyle, slug};
use crate::report::{Chapter, chapters};
use std::path::Path;

/// What a run has found, as its files need it.
pub struct RunFiles<'a> {
    pub normal: &'a Illustrated,
    /// One for each scenario of the assessment, unless it has no solution.
    pub scenarios: &'a [Option<Illustrated>],
    pub sizing: Option<&'a Sizing>,
    pub assessment: &'a Assessment,
    pub warnings: &'a [Diagnostic],
    pub csv: CsvStyle,
}

impl<'a> RunFiles<'a> {
    /// All files, for writing into `folder` if that is known.
    pub fn bundle(&self, folder: Option<&Path>) -> Result<Bundle<'a>> {
        let Self { normal, assessment, warnings, csv, .. } = *self;
        let study = &normal.case.model.study;
        let scope = assessment.scope;
        let of_outages =
            scope.outages.then(|| assessment.within(Scope { scenarios: false, ..scope }));
        let of_faults = scope.faults.then(|| assessment.within(faults::SCOPE));

        // The report shows the chapter of each other job.
        let mut borrowed = Vec::new();
        if let Some(of_outages) = &of_outages {
            borrowed.push(chapters::outages::chapter(&normal.case, of_outages).filed_in("outages"));
        }
        if let Some(of_faults) = &of_faults {
            borrowed.push(chapters::faults::chapter(study, of_faults).filed_in("faults"));
        }
        if let Some(sizing) = self.sizing {
            borrowed.push(chapters::sizing::chapter(&sizing.sized).filed_in("sizing"));
        }
        let mut bundle = self.bundle_of_case(normal, assessment, &borrowed);

        // Each has its own files in a folder of its own.
        self.add_scenarios(&mut bundle)?;
        if let Some(of_outages) = &of_outages {
            bundle.nest("outages", |_| {
                Ok(outages::bundle(&normal.case, of_outages, warnings, csv))
            })?;
        }
        if let Some(of_faults) = &of_faults {
            bundle.nest("faults", |_| Ok(faults::bundle(study, of_faults, warnings, csv)))?;
        }
        if let Some(sizing) = self.sizing {
            bundle.nest("sizing", |name| {
                sizing.bundle(folder.map(|folder| folder.join(name)).as_deref())
            })?;
        }
        Ok(bundle)
    }

    /// Each scenario's service, as a run of it alone would report it.
    fn add_scenarios(&self, bundle: &mut Bundle<'a>) -> Result<()> {
        for (trial, scenario) in self.assessment.scenarios.iter().zip(self.scenarios) {
            let Some(scenario) = scenario else { continue };
            let name = format!("scenarios/{}", slug(&trial.variant.id()));
            let alone = Assessment::of(trial.within(Scope::default()));
            bundle.nest(&name, |_| Ok(self.bundle_of_case(scenario, &alone, &[])))?;
        }
        Ok(())
    }

    /// The report of normal service or of one scenario, with its own files.
    fn bundle_of_case(
        &self,
        shown: &'a Illustrated,
        assessment: &Assessment,
        borrowed: &[Chapter],
    ) -> Bundle<'a> {
        let study = &shown.case.model.study;
        let scenarios = &assessment.scenarios;
        let dossier = Dossier {
            job: "run",
            study,
            assessment,
            checks: &assessment.checks(study),
            warnings: &shown.case.warnings(),
            results: Some(&shown.case.results),
            csv: self.csv,
        };

        let mut chapters = shown.chapters();
        if !scenarios.is_empty() {
            chapters.push(chapters::scenarios::chapter(&assessment.normal.checks, scenarios));
        }
        let mut summary = dossier.summary();
        summary.add_cases(scenarios);
        summary.total("series_repeat", shown.watched().repeat.map(|number| number as f64));
        let front = dossier.front("DC traction power study");

        let mut bundle = dossier.bundle(&front, &summary, &chapters, borrowed);
        shown.series.add_to(&mut bundle);
        bundle
    }
}
