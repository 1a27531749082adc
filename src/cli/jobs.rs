//! The commands that solve a study, write its results, and end with a verdict.

use super::args::{Input, Job, OtherJob};
use super::console::{print, start_writing, warn, with_progress};
use super::paths::Assignment;
use super::status::{Status, Stop};
use crate::{Chapter, Diagnostic, Fit, Options, Range, Study, Vary, Verdict};
use std::fmt::Display;
use std::path::Path;

/// The name of the study in a folder.
pub const STUDY_FILE: &str = "study.toml";

impl Input {
    /// A folder stands for the study in it. The settings come after the scenario, and so hold in it.
    pub fn load(&self, scenario: Option<&str>) -> crate::Result<Study> {
        let path = &self.study;
        let mut study =
            Study::load(if path.is_dir() { path.join(STUDY_FILE) } else { path.clone() })?;
        if let Some(id) = scenario {
            study = study.scenario(id)?;
        }
        if self.set.is_empty() {
            return Ok(study);
        }
        study.set_all(self.set.iter().map(|setting| (&setting.path, &setting.value)))
    }
}

/// What `--with` and `--all-scenarios` add to a job.
pub fn taking_in(other_jobs: &[OtherJob], all_scenarios: bool) -> Options {
    let mut options = Options::new();
    for other in other_jobs {
        options = options.with(match other {
            OtherJob::Outages => Chapter::Outages,
            OtherJob::Faults => Chapter::Faults,
            OtherJob::Size => Chapter::Sizing,
        });
    }
    if all_scenarios { options.with(Chapter::Scenarios) } else { options }
}

impl Job {
    pub fn run(&self, options: Options) -> Result<Status, Stop> {
        let run = self.solve(options, Study::run)?;
        self.deliver(&run, run.warnings(), |folder| run.write(folder))?;
        Ok(self.status(run.verdict()))
    }

    pub fn outages(&self, broken_bonds: bool) -> Result<Status, Stop> {
        let outages = self.solve(Options::new().broken_bonds(broken_bonds), Study::outages)?;
        self.deliver(&outages, outages.warnings(), |folder| outages.write(folder))?;
        Ok(self.status(outages.verdict()))
    }

    pub fn faults(&self) -> Result<Status, Stop> {
        let faults = self.solve(Options::new(), Study::faults)?;
        self.deliver(&faults, faults.warnings(), |folder| faults.write(folder))?;
        Ok(self.status(faults.verdict()))
    }

    pub fn size(&self, normal_only: bool) -> Result<Status, Stop> {
        let sizing = self.solve(Options::new().normal_only(normal_only), Study::size)?;
        self.deliver(&sizing, sizing.warnings(), |folder| sizing.write(folder))?;
        Ok(self.status(sizing.verdict()))
    }

    pub fn design(&self, options: Options) -> Result<Status, Stop> {
        let design = self.solve(options, Study::design)?;
        self.deliver(&design, design.warnings(), |folder| design.write(folder))?;
        Ok(self.status(design.verdict()))
    }

    pub fn sweep(&self, varied: &[Vary], options: Options) -> Result<Status, Stop> {
        let sweep = self.solve(options, |study, options| study.sweep(varied, options))?;
        self.deliver(&sweep, sweep.warnings(), |folder| sweep.write(folder))?;
        Ok(self.status(sweep.verdict()))
    }

    pub fn limit(
        &self,
        mut range: Range,
        steps: Option<usize>,
        options: Options,
    ) -> Result<Status, Stop> {
        if let Some(steps) = steps {
            range = range.steps(steps);
        }

        let limit = self.solve(options, |study, options| study.find_limit(&range, options))?;
        self.deliver(&limit, limit.warnings(), |folder| limit.write(folder))?;
        Ok(self.status(limit.verdict()))
    }

    /// Its check is that the fitted study agrees with the logs. An undetermined key is not assessed.
    pub fn calibrate(
        &self,
        keys: &[Assignment],
        traffic_percent: Option<f64>,
    ) -> Result<Status, Stop> {
        let mut fit = Fit::new();
        for key in keys {
            fit = fit.key_from(&key.path, &key.value);
        }
        if let Some(percent) = traffic_percent {
            fit = fit.traffic_percent(percent);
        }

        let found = self.solve(Options::new(), |study, options| study.calibrate(&fit, options))?;
        self.deliver(&found, found.warnings(), |folder| found.write(folder))?;
        let is_whole = found.estimates().iter().all(|estimate| estimate.fitted.is_some());
        Ok(self.status(match (found.agrees(), is_whole) {
            (false, _) => Verdict::Fail,
            (true, false) => Verdict::NotAssessed,
            (true, true) => Verdict::Pass,
        }))
    }

    /// Loads the study and does `work` on it, with the flags that every job takes.
    fn solve<T>(
        &self,
        options: Options,
        work: impl FnOnce(&Study, &Options) -> crate::Result<T>,
    ) -> crate::Result<T> {
        let study = self.input.load(self.scenario.as_deref())?;
        let mut options = options.decimal_comma(self.decimal_comma);
        if let Some(threads) = self.threads {
            options = options.threads(threads);
        }
        with_progress(options, |options| work(&study, options))
    }

    /// Prints the warnings, writes the results, and prints the summary.
    fn deliver(
        &self,
        summary: &dyn Display,
        warnings: &[Diagnostic],
        write: impl FnOnce(&Path) -> crate::Result<()>,
    ) -> Result<(), Stop> {
        warn(warnings);
        start_writing();
        write(&self.out)?;
        print(format_args!("{summary}\nResults are in {}", self.out.display()))
    }

    fn status(&self, verdict: Verdict) -> Status {
        let fails = if self.strict { verdict != Verdict::Pass } else { verdict == Verdict::Fail };
        if fails { Status::CheckFails } else { Status::Done }
    }
}
