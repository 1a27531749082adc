//! The time of a timetable that is played.

use super::stages::{Stage, trip_s};
use crate::error::Result;
use crate::limits;
use crate::notation::clock;
use crate::study::{Departures, HOUR_S, Service, Study, Timing};
use std::sync::Arc;

/// A window that rounding leaves this share of a step too long gets no further slice.
const STEP_ROUNDING: f64 = 1e-6;

#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub start_s: f64,
    pub end_s: f64,
}

impl Window {
    /// As the study says. Otherwise from the first listed departure to the last arrival, or with
    /// no such list one hour or the longest headway.
    pub(super) fn of(study: &Study, stages: &[Arc<[Stage]>]) -> Self {
        let services = study.services.iter().zip(stages);
        let listed = services.filter_map(|(service, stages)| Self::of_listed(service, stages));
        let listed = listed.reduce(Self::with);

        let start_s = study.timing.start_s.or(listed.map(|listed| listed.start_s)).unwrap_or(0.0);
        let end_s = study.timing.end_s.or(listed.map(|listed| listed.end_s));
        Self { start_s, end_s: end_s.unwrap_or_else(|| start_s + endless_length_s(study)) }
    }

    fn of_listed(service: &Service, stages: &[Stage]) -> Option<Self> {
        let Departures::Daily(times_s) = &service.departures else { return None };
        Some(Self { start_s: *times_s.first()?, end_s: times_s.last()? + trip_s(stages) })
    }

    /// The shortest window that holds both.
    fn with(self, other: Self) -> Self {
        Self { start_s: self.start_s.min(other.start_s), end_s: self.end_s.max(other.end_s) }
    }

    /// With a margin on either side: in whole steps, and one more.
    pub fn widened(self, timing: &Timing, margin_s: f64) -> Self {
        let margin_s = (margin_s / timing.step_s + 1.0).ceil() * timing.step_s;
        Self { start_s: self.start_s - margin_s, end_s: self.end_s + margin_s }
    }

    pub(super) fn length_s(self) -> f64 {
        self.end_s - self.start_s
    }

    /// At least two, and with all repeats no more than the limit.
    pub(super) fn slices(self, timing: &Timing) -> Result<u64> {
        let slices = (self.length_s() / timing.step_s - STEP_ROUNDING).ceil();
        let repeats = timing.spread.as_ref().map_or(1.0, |spread| f64::from(spread.repeats));
        if slices < 2.0 || slices * repeats > limits::SLICES as f64 {
            let cause = format!(
                "the window from {} to {} has {} slices",
                clock(self.start_s),
                clock(self.end_s),
                slices.max(0.0) * repeats
            );
            let remedy = format!(
                "choose a window, step and repeats that give from 2 to the limit of {}",
                limits::SLICES
            );
            return Err(timing.origin.says(cause, remedy).into());
        }
        Ok(slices as u64)
    }
}

/// One hour, or the longest headway of an endless service if that is more.
fn endless_length_s(study: &Study) -> f64 {
    let mut length_s = HOUR_S;
    for service in &study.services {
        if let Departures::Endless { headway_s, .. } = service.departures {
            length_s = length_s.max(headway_s);
        }
    }
    length_s
}
