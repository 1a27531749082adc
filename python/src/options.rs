//! How a job is carried out: on a thread of its own, while Python's thread listens for Ctrl-C.

use crate::errors::exception;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use railvolt::{Chapter, Repeat};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

/// How often Python's thread looks for signals, and reports the progress.
const POLL: Duration = Duration::from_millis(50);

/// From `railvolt._options.Options`.
#[derive(FromPyObject)]
pub struct Options {
    threads: Option<usize>,
    series: bool,
    repeat: String,
    advice: bool,
    scenarios: bool,
    outages: bool,
    faults: bool,
    size: bool,
    bonds: bool,
    normal_only: bool,
    decimal_comma: bool,
    progress: Option<Py<PyAny>>,
}

/// What the two threads share.
#[derive(Default)]
struct Watch {
    /// The bits of the share that is done.
    done: AtomicU64,
    is_cancelled: AtomicBool,
    has_ended: AtomicBool,
}

impl Options {
    fn of_the_crate(&self) -> railvolt::Options {
        let Ok(repeat) = self.repeat.parse::<Repeat>();
        let mut options = railvolt::Options::new()
            .series(self.series)
            .repeat(repeat)
            .advice(self.advice)
            .broken_bonds(self.bonds)
            .normal_only(self.normal_only)
            .decimal_comma(self.decimal_comma);
        if let Some(count) = self.threads {
            options = options.threads(count);
        }

        for (is_wanted, chapter) in [
            (self.scenarios, Chapter::Scenarios),
            (self.outages, Chapter::Outages),
            (self.faults, Chapter::Faults),
            (self.size, Chapter::Sizing),
        ] {
            if is_wanted {
                options = options.with(chapter);
            }
        }
        options
    }

    /// Does a job without the GIL. Ctrl-C, or an exception of the progress function, stops it.
    pub fn run<T: Send>(
        &self,
        py: Python<'_>,
        job: impl FnOnce(&railvolt::Options) -> railvolt::Result<T> + Send,
    ) -> PyResult<T> {
        let watch = Arc::new(Watch::default());
        let of_job = watch.clone();
        let options = self.of_the_crate().progress(move |done| {
            of_job.done.store(done.to_bits(), Ordering::Relaxed);
            !of_job.is_cancelled.load(Ordering::Relaxed)
        });

        let caller = thread::current();
        thread::scope(|scope| {
            let worker = scope.spawn(|| {
                let outcome = job(&options);
                watch.has_ended.store(true, Ordering::SeqCst);
                caller.unpark();
                outcome
            });
            let has_ended = || watch.has_ended.load(Ordering::SeqCst) || worker.is_finished();
            let waited = self.wait(py, &watch, has_ended);
            watch.is_cancelled.store(waited.is_err(), Ordering::Relaxed);

            let joined = py.detach(|| worker.join());
            waited?;
            let outcome = joined.map_err(|_| PyRuntimeError::new_err("railvolt has panicked"))?;
            let result = outcome.map_err(|error| exception(py, &error))?;
            self.report(py, 1.0)?;
            Ok(result)
        })
    }

    fn wait(&self, py: Python<'_>, watch: &Watch, has_ended: impl Fn() -> bool) -> PyResult<()> {
        while !has_ended() {
            self.report(py, f64::from_bits(watch.done.load(Ordering::Relaxed)))?;
            py.detach(|| thread::park_timeout(POLL));
            py.check_signals()?;
        }
        Ok(())
    }

    fn report(&self, py: Python<'_>, done: f64) -> PyResult<()> {
        if let Some(progress) = &self.progress {
            progress.call1(py, (done,))?;
        }
        Ok(())
    }
}
