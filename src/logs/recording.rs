//! The quantities of some logs, in a run.

use super::log::{Log, ROUNDING_S};
use super::quantity::Quantity;
use crate::error::Result;
use crate::simulation::{Observer, SliceReadings, VehicleTotals};
use crate::study::Logged;

/// Watches a run. With no logs it keeps nothing.
#[derive(Clone, Debug)]
pub struct Recording {
    /// When each slice starts.
    times_s: Vec<f64>,
    /// Infinite for steady operation.
    end_s: f64,
    /// One for each log.
    channels: Vec<Channel>,
}

#[derive(Clone, Debug)]
struct Channel {
    logged: Logged,
    quantity: Quantity,
    /// One for each slice.
    values: Vec<f64>,
}

impl Recording {
    pub fn of(logs: &[Log]) -> Self {
        let channel = |log: &Log| Channel {
            logged: log.measurement.logged,
            quantity: log.quantity,
            values: Vec::new(),
        };
        Self { times_s: Vec::new(), end_s: 0.0, channels: logs.iter().map(channel).collect() }
    }

    /// Its start and its end; `None` for steady operation.
    pub fn window_s(&self) -> Option<[f64; 2]> {
        self.end_s.is_finite().then(|| [self.times_s[0], self.end_s])
    }

    /// The start and the value of each slice. `log` counts among the logs.
    pub fn series(&self, log: usize) -> impl Iterator<Item = (f64, f64)> {
        self.times_s.iter().copied().zip(self.channels[log].values.iter().copied())
    }

    pub(super) fn at(&self, log: usize, time_s: f64) -> f64 {
        self.channels[log].values[self.slice_at(time_s)]
    }

    /// Over as much of this time as lies in the window.
    pub(super) fn mean(&self, log: usize, from_s: f64, duration_s: f64) -> f64 {
        let to_s = self.end_s.min(from_s + duration_s);
        let slices = self.slice_at(from_s)..=self.slice_at(to_s - 2.0 * ROUNDING_S);
        if slices.start() >= slices.end() {
            return self.at(log, from_s);
        }

        let mut sum = 0.0;
        for slice in slices {
            let end_s = self.times_s.get(slice + 1).map_or(to_s, |next_s| next_s.min(to_s));
            sum += self.channels[log].values[slice] * (end_s - self.times_s[slice].max(from_s));
        }
        sum / (to_s - from_s)
    }

    fn slice_at(&self, time_s: f64) -> usize {
        self.times_s.partition_point(|start_s| *start_s <= time_s + ROUNDING_S).saturating_sub(1)
    }
}

impl Observer for Recording {
    fn start(&mut self) -> Result<()> {
        self.times_s.clear();
        for channel in &mut self.channels {
            channel.values.clear();
        }
        Ok(())
    }

    fn see(&mut self, slice: &SliceReadings, _: &[VehicleTotals]) -> Result<()> {
        if self.channels.is_empty() {
            return Ok(());
        }
        self.times_s.push(slice.time_s);
        self.end_s = slice.time_s + slice.duration_s;
        for channel in &mut self.channels {
            channel.values.push(channel.quantity.in_slice(channel.logged, slice));
        }
        Ok(())
    }
}
