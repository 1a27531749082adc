//! The worst of the earlier slices. What cannot beat it need not be read in full.

use super::slice_readings::{Badness, SliceReadings};
use super::timed_voltage::{ByTimedVoltage, TimedVoltage};

/// Each value is one that an earlier slice of the run has reached, or −∞. They may lag behind by any
/// number of slices, which costs time and changes no result.
#[derive(Clone, Copy, Debug)]
pub struct Records {
    badness: Badness,
    peaks_v: ByTimedVoltage<f64>,
}

impl Records {
    pub const NONE: Self = Self {
        badness: Badness { line_voltage: f64::NEG_INFINITY, touch_voltage: f64::NEG_INFINITY },
        peaks_v: [f64::NEG_INFINITY; TimedVoltage::ALL.len()],
    };

    pub fn add(&mut self, readings: &SliceReadings) {
        let now = readings.badness();
        self.badness.line_voltage = self.badness.line_voltage.max(now.line_voltage);
        self.badness.touch_voltage = self.badness.touch_voltage.max(now.touch_voltage);
        for (peak_v, timed) in self.peaks_v.iter_mut().zip(&readings.timed) {
            if let Some(peak) = timed.peak {
                *peak_v = peak_v.max(peak.value);
            }
        }
    }

    /// Whether the slice is worse than all these, for line voltage or for touch voltage.
    pub(super) fn is_broken_by(&self, readings: &SliceReadings) -> bool {
        let now = readings.badness();
        now.line_voltage > self.badness.line_voltage
            || now.touch_voltage > self.badness.touch_voltage
    }

    /// Whether a voltage of up to `most_v` could be the peak of the run, or belong to a spell.
    pub(super) fn could_matter(&self, timed: TimedVoltage, most_v: f64, floor_v: f64) -> bool {
        most_v > self.peaks_v[timed as usize].min(floor_v)
    }
}
