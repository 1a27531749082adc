//! How the caller follows a run, and stops it.

use crate::error::{Diagnostic, Error, ErrorKind, Result};
use crate::simulation::readings::SliceReadings;
use crate::simulation::results::VehicleTotals;

/// Told the share that is done, from 0 to 1. It returns false to stop the job.
pub type Control<'a> = &'a (dyn Fn(f64) -> bool + Sync);

/// Reports the progress, and fails if the job is to stop.
pub fn go_on(control: Control, progress: f64) -> Result<()> {
    if control(progress) {
        return Ok(());
    }
    let stopped =
        Diagnostic::new("interrupted", "earlier results are untouched; run again when ready");
    Err(Error::new(ErrorKind::Interrupted, stopped))
}

/// Sees every slice in time order.
pub trait Observer: Send {
    /// The pass starts, or starts again because the trace had to be sorted.
    fn start(&mut self) -> Result<()>;
    fn see(&mut self, readings: &SliceReadings, vehicles: &[VehicleTotals]) -> Result<()>;
}

/// The observer that does nothing.
impl Observer for () {
    fn start(&mut self) -> Result<()> {
        Ok(())
    }

    fn see(&mut self, _: &SliceReadings, _: &[VehicleTotals]) -> Result<()> {
        Ok(())
    }
}

/// Two observers of one run.
impl<First: Observer, Second: Observer> Observer for (First, Second) {
    fn start(&mut self) -> Result<()> {
        let (first, second) = self;
        first.start()?;
        second.start()
    }

    fn see(&mut self, readings: &SliceReadings, vehicles: &[VehicleTotals]) -> Result<()> {
        let (first, second) = self;
        first.see(readings, vehicles)?;
        second.see(readings, vehicles)
    }
}
