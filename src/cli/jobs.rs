//! The commands that solve a study, write its results, and end with a verdict.

use super::args::{Job, OtherJob};
use super::console::{print, start_writing, warn, with_progress};
use super::status::{Status, Stop};
use railvolt::{Chapter, Diagnostic, Options, Study, Verdict};
use std::fmt::Display;
use std::path::Path;

/// The name of the study in a folder.
pub const STUDY_FILE: &str = "study.toml";

/// A folder stands for the study in it.
pub fn load(path: &Path) -> railvolt::Result<Study> {
    if path.is_dir() { Study::load(path.join(STUDY_FILE)) } else { Study::load(path) }
}

/// What `--with` and `--all-scenarios` add to a run.
pub fn chapters(other_jobs: &[OtherJob], all_scenarios: bool) -> Vec<Chapter> {
    let chapter = |other: &OtherJob| match other {
        OtherJob::Outages => Chapter::Outages,
        OtherJob::Faults => Chapter::Faults,
        OtherJob::Size => Chapter::Sizing,
    };
    let mut chapters: Vec<Chapter> = other_jobs.iter().map(chapter).collect();
    if all_scenarios {
        chapters.push(Chapter::Scenarios);
    }
    chapters
}

impl Job {
    pub fn run(&self, mut options: Options, chapters: &[Chapter]) -> Result<Status, Stop> {
        for &chapter in chapters {
            options = options.with(chapter);
        }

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

    /// Loads the study and does `work` on it, with the flags that every job takes.
    fn solve<T>(
        &self,
        options: Options,
        work: fn(&Study, &Options) -> railvolt::Result<T>,
    ) -> railvolt::Result<T> {
        let mut study = load(&self.study)?;
        if let Some(id) = &self.scenario {
            study = study.scenario(id)?;
        }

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
        write: impl FnOnce(&Path) -> railvolt::Result<()>,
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
