//! Other jobs as chapters of a run's report.

use super::{Faults, Options, Outages, Run, Sizing};
use crate::design::outages::{Trial, roll_up};
use crate::error::{ErrorKind, Result};
use crate::report::{self, Bundle, slug};
use crate::rules::Check;
use crate::simulation::Control;
use crate::study::Study;
use std::path::{Path, PathBuf};

/// A job that a run can take in. The checks of all but `Sizing`, which is a proposal, join its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chapter {
    /// Every scenario of the study.
    Scenarios,
    /// [`Study::outages`].
    Outages,
    /// [`Study::faults`].
    Faults,
    /// [`Study::size`].
    Sizing,
}

#[derive(Debug, Default)]
pub struct Submission {
    /// Each with its run, unless it has no solution.
    scenarios: Vec<(Trial, Option<Run>)>,
    outages: Option<Outages>,
    faults: Option<Faults>,
    sizing: Option<Sizing>,
}

impl Submission {
    pub fn new(study: &Study, options: &Options, control: Control) -> Result<Self> {
        let wanted = |chapter: Chapter| options.chapters.contains(&chapter);
        if wanted(Chapter::Scenarios) && study.scenarios.is_empty() {
            return Err(study
                .origin
                .says("the study has no scenarios", "add a [[scenario]] table")
                .into());
        }
        let variants = study
            .scenario_ids()
            .filter(|_| wanted(Chapter::Scenarios))
            .map(|id| study.scenario(id))
            .collect::<Result<Vec<_>>>()?;
        let tried = |variant: &Study| {
            let run = match Run::alone(variant, options, control) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Output) =>
                {
                    return Err(error);
                }
                run => run,
            };
            let row = variant.scenario.clone().unwrap_or_default();
            let case = run.as_ref().map(|run| &run.case).map_err(|error| error.cause().into());
            Ok((Trial::new(&row.id, "scenario", row.about.unwrap_or_default(), case), run.ok()))
        };
        Ok(Self {
            scenarios: variants.iter().map(tried).collect::<Result<_>>()?,
            outages: wanted(Chapter::Outages)
                .then(|| Outages::new(study, options, control))
                .transpose()?,
            faults: wanted(Chapter::Faults)
                .then(|| Faults::new(study, options, control))
                .transpose()?,
            sizing: wanted(Chapter::Sizing)
                .then(|| Sizing::new(study, options, control))
                .transpose()?,
        })
    }

    pub fn trials(&self) -> Vec<Trial> {
        self.scenarios.iter().map(|scenario| scenario.0.clone()).collect()
    }

    /// A row for the scenarios and one for the outages, and the checks on short circuits.
    pub fn checks(&self, study: &Study) -> Vec<Check> {
        let scenarios =
            (!self.scenarios.is_empty()).then(|| roll_up("scenarios", &self.trials(), study));
        let outages =
            self.outages.as_ref().map(|outages| roll_up("outages", &outages.survey.trials, study));
        scenarios
            .into_iter()
            .chain(outages)
            .chain(self.faults.iter().flat_map(|faults| faults.checks().iter().cloned()))
            .collect()
    }

    pub fn chapters(&self) -> Vec<report::Chapter> {
        let outages = self
            .outages
            .iter()
            .map(|outages| report::outages::chapter(&outages.survey).filed_in("outages"));
        let faults = self
            .faults
            .iter()
            .map(|faults| report::faults::chapter(&faults.faults).filed_in("faults"));
        outages
            .chain(faults)
            .chain(
                self.sizing
                    .iter()
                    .map(|sizing| report::sizing::chapter(&sizing.sized).filed_in("sizing")),
            )
            .collect()
    }

    /// Puts each job's own files into a folder of its own.
    pub fn nest_in<'a>(&'a self, bundle: &mut Bundle<'a>, folder: &Path) -> Result<()> {
        for (trial, run) in
            self.scenarios.iter().filter_map(|(trial, run)| Some((trial, run.as_ref()?)))
        {
            bundle.nest(&format!("scenarios/{}", slug(&trial.id)), |name| {
                run.bundle(&folder.join(name))
            })?;
        }
        self.outages
            .iter()
            .try_for_each(|outages| bundle.nest("outages", |_| Ok(outages.bundle())))?;
        self.faults.iter().try_for_each(|faults| bundle.nest("faults", |_| Ok(faults.bundle())))?;
        self.sizing
            .iter()
            .try_for_each(|sizing| bundle.nest("sizing", |name| sizing.bundle(&folder.join(name))))
    }

    /// The files that only the scenarios read.
    pub fn inputs(&self) -> impl Iterator<Item = PathBuf> {
        self.scenarios
            .iter()
            .filter_map(|scenario| scenario.1.as_ref())
            .flat_map(|run| run.case.model.study.files.paths())
    }
}
