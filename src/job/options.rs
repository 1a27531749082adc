//! How a job is carried out.

use crate::assessment::{Progress, Repeat, Scope};
use crate::error::{Diagnostic, Result};
use crate::output::CsvStyle;
use crate::simulation::Control;
use crate::study::Study;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The numbers of threads that may be asked for.
const THREADS: RangeInclusive<usize> = 1..=1024;
/// A thread that waits within one case takes up another, so cases nest on its stack.
const STACK_BYTES: usize = 64 << 20;

/// A job that a run can take in. The checks of all but `Sizing`, which is a proposal, join its verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Chapter {
    /// Every scenario of the study.
    Scenarios,
    /// [`Study::outages`](crate::Study::outages).
    Outages,
    /// [`Study::faults`](crate::Study::faults).
    Faults,
    /// [`Study::size`](crate::Study::size).
    Sizing,
}

/// Settings for a job. They choose what is done and written, and change no value.
#[derive(Clone, Default)]
pub struct Options {
    threads: Option<usize>,
    pub(crate) series: bool,
    pub(crate) repeat: Repeat,
    pub(crate) without_advice: bool,
    pub(crate) csv: CsvStyle,
    pub(crate) broken_bonds: bool,
    pub(crate) normal_only: bool,
    chapters: Vec<Chapter>,
    progress: Option<Arc<dyn Fn(f64) -> bool + Send + Sync>>,
}

impl Options {
    /// All cores, no series, and CSV with commas and decimal points.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of threads, from 1 to 1024.
    #[must_use]
    pub fn threads(mut self, count: usize) -> Self {
        self.threads = Some(count);
        self
    }

    /// Whether a run keeps every slice, for the files under `series/`.
    #[must_use]
    pub fn series(mut self, wanted: bool) -> Self {
        self.series = wanted;
        self
    }

    /// Which repeat of a random spread the series and the probes are of; by default the first.
    #[must_use]
    pub fn repeat(mut self, repeat: Repeat) -> Self {
        self.repeat = repeat;
        self
    }

    /// Whether a run seeks advice, as it does by default: the leakage at which a failed check would
    /// pass, and what stores and earthing devices change. For a design, it is the cost against
    /// headway. It takes further runs, and changes no verdict.
    #[must_use]
    pub fn advice(mut self, wanted: bool) -> Self {
        self.without_advice = !wanted;
        self
    }

    /// Whether CSV files have semicolons and decimal commas, for European spreadsheets.
    #[must_use]
    pub fn decimal_comma(mut self, wanted: bool) -> Self {
        self.csv.european = wanted;
        self
    }

    /// Whether outages also break each bond in turn.
    #[must_use]
    pub fn broken_bonds(mut self, wanted: bool) -> Self {
        self.broken_bonds = wanted;
        self
    }

    /// Whether a sizing, a design or a limit heeds normal service alone, whatever other cases the study has.
    #[must_use]
    pub fn normal_only(mut self, wanted: bool) -> Self {
        self.normal_only = wanted;
        self
    }

    /// Has a run do another job too, and take it in as a chapter of its report. A sweep, a limit
    /// or a design takes in the checks of that job.
    #[must_use]
    pub fn with(mut self, chapter: Chapter) -> Self {
        self.chapters.push(chapter);
        self
    }

    /// Calls `watcher` with the share of the job that is done, from 0 to 1 and never less than
    /// before. If it returns false, the job ends
    /// with [`ErrorKind::Interrupted`](crate::ErrorKind::Interrupted).
    #[must_use]
    pub fn progress(mut self, watcher: impl Fn(f64) -> bool + Send + Sync + 'static) -> Self {
        self.progress = Some(Arc::new(watcher));
        self
    }

    pub(crate) fn wants(&self, chapter: Chapter) -> bool {
        self.chapters.contains(&chapter)
    }

    /// The cases that the chapters ask for.
    pub(crate) fn scope(&self, study: &Study) -> Result<Scope> {
        if self.wants(Chapter::Scenarios) && study.scenarios.is_empty() {
            let remedy = "add a [[scenario]] table";
            return Err(study.origin.says("the study has no scenarios", remedy).into());
        }
        Ok(Scope {
            scenarios: self.wants(Chapter::Scenarios),
            outages: self.wants(Chapter::Outages),
            broken_bonds: self.broken_bonds,
            faults: self.wants(Chapter::Faults),
            ..Scope::default()
        })
    }

    /// Does `work` on the chosen threads.
    pub(crate) fn install<T: Send>(
        &self,
        work: impl FnOnce(Control) -> Result<T> + Send,
    ) -> Result<T> {
        let control = |done: f64| self.progress.as_ref().is_none_or(|watcher| watcher(done));
        let progress = Progress::in_equal_parts(&control, 1);
        self.thread_pool()?.install(|| work(&progress.part(0)))
    }

    fn thread_pool(&self) -> Result<ThreadPool> {
        let remedy = "give from 1 to 1024 threads, or leave it to the default";
        if let Some(count) = self.threads
            && !THREADS.contains(&count)
        {
            return Err(Diagnostic::new(format!("cannot run on {count} threads"), remedy).into());
        }

        // Zero leaves the number to rayon.
        let count = self.threads.unwrap_or(0);
        let pool = ThreadPoolBuilder::new().stack_size(STACK_BYTES).num_threads(count).build();
        pool.map_err(|error| {
            Diagnostic::new(format!("cannot start threads: {error}"), remedy).into()
        })
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("threads", &self.threads)
            .field("series", &self.series)
            .finish_non_exhaustive()
    }
}
