//! One quantity in time, with its gaps.

use super::quantity::Quantity;
use crate::error::Diagnostic;
use crate::notation::{clock, duration, short};
use crate::study::Measurement;
use crate::study::format::Sampling;

/// Unless the study says otherwise, a step of more than so many usual ones has a gap in it.
const LONGEST_STEPS: f64 = 1.5;
/// A log with gaps in more than this share of its time gives no pass. The figure is our own.
pub(super) const MOST_MISSING_SHARE: f64 = 0.1;
/// Times that are closer than this are the same.
pub(super) const ROUNDING_S: f64 = 1e-6;
/// A step of up to this shows the peaks as a run does.
const FINE_STEP_S: f64 = 1.0;
/// A logger's clock may stretch its usual step by this factor.
const JITTER: f64 = 1.05;

/// A row of the file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub time_s: f64,
    /// `None` where the logger had none.
    pub value: Option<f64>,
    pub line: u64,
}

/// A value that lasts until the next, or until a gap.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// From the midnight before the log begins, if it has times of day.
    pub time_s: f64,
    pub duration_s: f64,
    pub value: f64,
}

impl Sample {
    pub fn end_s(&self) -> f64 {
        self.time_s + self.duration_s
    }

    pub fn is_followed_by(&self, next: &Self) -> bool {
        next.time_s - self.end_s() < ROUNDING_S
    }
}

#[derive(Clone, Debug)]
pub struct Log {
    pub measurement: Measurement,
    pub quantity: Quantity,
    /// In order. There is at least one.
    pub samples: Vec<Sample>,
    /// The median.
    pub step_s: f64,
    /// In which the logger said that it was. They are gaps.
    pub(super) rows_over_range: usize,
}

impl Log {
    /// `entries` may come in any order. `None` if none has a value.
    pub(super) fn new(
        measurement: &Measurement,
        quantity: Quantity,
        mut entries: Vec<Entry>,
        rows_over_range: usize,
    ) -> Result<Option<Self>, Diagnostic> {
        let origin = measurement.file.origin();
        entries.sort_by(|one, other| one.time_s.total_cmp(&other.time_s));
        let is_same_time =
            |one: &Entry, next: &Entry| (next.time_s - one.time_s).abs() < ROUNDING_S;
        if let Some(pair) = entries
            .windows(2)
            .find(|pair| is_same_time(&pair[0], &pair[1]) && pair[0].value != pair[1].value)
        {
            return Err(origin.at_line(pair[1].line).says(
                format!(
                    "line {} has the same time, {}, and another value",
                    pair[0].line,
                    clock(pair[0].time_s)
                ),
                "export the times in full, with dates and any offset from UTC; \
                 if the file holds several loggers, choose one with `channel`",
            ));
        }
        entries.dedup_by(|next, kept| is_same_time(kept, next));

        let Some(step_s) = median_step_s(&entries) else {
            return Err(origin.says("the log has fewer than two times", "give a longer log"));
        };
        let longest_s = measurement.keys.longest_step_s.unwrap_or(LONGEST_STEPS * step_s);
        let samples = samples(&entries, step_s.min(longest_s), longest_s);
        let measurement = measurement.clone();
        let log = Self { measurement, quantity, samples, step_s, rows_over_range };
        Ok((!log.samples.is_empty()).then_some(log))
    }

    pub fn id(&self) -> &str {
        &self.measurement.keys.id
    }

    pub fn start_s(&self) -> f64 {
        self.samples[0].time_s
    }

    /// From the first value to the end of the last.
    pub fn span_s(&self) -> f64 {
        self.samples[self.samples.len() - 1].end_s() - self.start_s()
    }

    /// The time that lies in gaps.
    pub fn missing_s(&self) -> f64 {
        let gaps = self.samples.windows(2).filter(|pair| !pair[0].is_followed_by(&pair[1]));
        gaps.fold(0.0, |sum_s, pair| sum_s + pair[1].time_s - pair[0].end_s())
    }

    /// Its unbroken parts.
    pub fn stretches(&self) -> impl Iterator<Item = &[Sample]> {
        self.samples.chunk_by(Sample::is_followed_by)
    }

    /// The greatest size of a value.
    pub(super) fn peak(&self) -> f64 {
        self.samples.iter().map(|sample| sample.value.abs()).fold(0.0, f64::max)
    }

    /// It has a row only where the value changes.
    pub fn is_of_changes(&self) -> bool {
        self.measurement.keys.sampling == Some(Sampling::Changes)
    }

    /// Whether a peak may lie unseen between two rows, outside the gaps.
    pub(super) fn is_coarse(&self) -> bool {
        !self.is_of_changes() && self.is_coarser_than(FINE_STEP_S)
    }

    /// As a rule, or in any part.
    pub(super) fn is_coarser_than(&self, step_s: f64) -> bool {
        self.step_s > JITTER * step_s || self.longest_value_s() > LONGEST_STEPS * JITTER * step_s
    }

    fn longest_value_s(&self) -> f64 {
        self.samples.iter().map(|sample| sample.duration_s).fold(0.0, f64::max)
    }

    /// What it covers, for a note.
    pub(super) fn extent(&self) -> String {
        let gaps = match self.missing_s() {
            0.0 => String::new(),
            missing_s => format!(", of which {} in gaps", duration(missing_s)),
        };
        let span = duration(self.span_s());
        let mut steps = short(self.step_s, 3);
        if self.longest_value_s() > LONGEST_STEPS * self.step_s + ROUNDING_S {
            steps += &format!(" to {}", short(self.longest_value_s(), 3));
        }
        format!("the log {} has {span} in steps of {steps} s{gaps}", self.id())
    }
}

/// Between the times of the rows, whether or not they have values.
fn median_step_s(entries: &[Entry]) -> Option<f64> {
    let mut steps_s: Vec<f64> =
        entries.windows(2).map(|pair| pair[1].time_s - pair[0].time_s).collect();
    steps_s.sort_by(f64::total_cmp);
    steps_s.get(steps_s.len().checked_sub(1)? / 2).copied()
}

/// The last value, and one before a gap, lasts `step_s`.
fn samples(entries: &[Entry], step_s: f64, longest_s: f64) -> Vec<Sample> {
    let mut samples = Vec::with_capacity(entries.len());
    for (position, entry) in entries.iter().enumerate() {
        let Some(value) = entry.value else { continue };
        let until_next_s = entries.get(position + 1).map(|next| next.time_s - entry.time_s);
        let duration_s = until_next_s.filter(|seconds| *seconds <= longest_s + ROUNDING_S);
        samples.push(Sample {
            time_s: entry.time_s,
            duration_s: duration_s.unwrap_or(step_s),
            value,
        });
    }
    samples
}
