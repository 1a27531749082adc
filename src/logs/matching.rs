//! Each logged value beside the run's, at the same time of day.

use super::distribution::Distribution;
use super::log::{Log, ROUNDING_S, Sample};
use super::recording::Recording;
use crate::error::Diagnostic;
use crate::notation::clock;
use crate::study::DAY_S;
use crate::study::format::Sampling;

/// One value of a log, and what the logger would have recorded in the run.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    /// In the run's window.
    pub time_s: f64,
    pub duration_s: f64,
    pub logged: f64,
    pub modelled: f64,
    /// The run's mean over the same time, whatever the logger takes.
    pub modelled_mean: f64,
    /// By so much the log's own time is later.
    pub later_s: f64,
}

impl Pair {
    /// With no gap in the log, and no jump in the window.
    pub fn is_followed_by(&self, next: &Self) -> bool {
        let is_same_lap = (next.later_s - self.later_s).abs() < ROUNDING_S;
        is_same_lap && next.time_s - self.time_s - self.duration_s < ROUNDING_S
    }
}

/// The part of a log that lies in the window, on each of its days.
#[derive(Clone, Debug)]
pub struct Matched {
    /// In the order of the log. There is at least one.
    pub pairs: Vec<Pair>,
    /// False if none of the log lies in the window. All of it is then laid over that, lap after lap.
    pub is_in_step: bool,
}

impl Matched {
    /// One for each log. `recording` is of these logs.
    pub fn all(logs: &[Log], recording: &Recording) -> Vec<Self> {
        logs.iter().enumerate().map(|(position, log)| Self::new(log, position, recording)).collect()
    }

    fn new(log: &Log, position: usize, recording: &Recording) -> Self {
        let takes_means =
            matches!(log.measurement.keys.sampling, Some(Sampling::Mean | Sampling::Changes));
        let pair = |sample: &Sample, time_s: f64| {
            let modelled_mean = recording.mean(position, time_s, sample.duration_s);
            Pair {
                time_s,
                duration_s: sample.duration_s,
                logged: sample.value,
                modelled: if takes_means { modelled_mean } else { recording.at(position, time_s) },
                modelled_mean,
                later_s: sample.time_s - time_s,
            }
        };
        let samples = log.samples.iter();
        let Some([start_s, end_s]) = recording.window_s() else {
            let pairs = samples.map(|sample| pair(sample, sample.time_s)).collect();
            return Self { pairs, is_in_step: true };
        };

        // A window of several days comes round again on the day after its last.
        let window_s = end_s - start_s;
        let lap_s = ((window_s - ROUNDING_S) / DAY_S).ceil() * DAY_S;
        let in_window = samples.clone().filter_map(|sample| {
            let into_s = within_lap_s(sample.time_s - start_s, lap_s);
            (into_s < window_s - ROUNDING_S).then(|| pair(sample, start_s + into_s))
        });
        let pairs: Vec<Pair> = in_window.collect();
        if !pairs.is_empty() {
            return Self { pairs, is_in_step: true };
        }

        let laid_over = samples.map(|sample| {
            pair(sample, start_s + within_lap_s(sample.time_s - log.start_s(), window_s))
        });
        Self { pairs: laid_over.collect(), is_in_step: false }
    }

    pub fn compared_s(&self) -> f64 {
        self.pairs.iter().map(|pair| pair.duration_s).sum()
    }

    pub fn logged(&self) -> Distribution {
        Distribution::of(self.pairs.iter().map(|pair| (pair.logged, pair.duration_s)))
    }

    pub fn modelled(&self) -> Distribution {
        Distribution::of(self.pairs.iter().map(|pair| (pair.modelled, pair.duration_s)))
    }

    /// What to say if the log is of another time of day than the window.
    pub fn out_of_step(&self, log: &Log) -> Option<Diagnostic> {
        (!self.is_in_step).then(|| {
            let cause = format!(
                "the log `{}` begins at {}, and none of it lies in the window from {}",
                log.id(),
                clock(log.start_s()),
                clock(self.pairs[0].time_s),
            );
            let remedy = "let the window take in the time that was logged, or give `clock_shift_s`";
            log.measurement.origin.says(cause, remedy)
        })
    }
}

/// A time that rounding has put just before the start of a lap belongs to that lap.
fn within_lap_s(time_s: f64, lap_s: f64) -> f64 {
    time_s - ((time_s + ROUNDING_S) / lap_s).floor() * lap_s
}
