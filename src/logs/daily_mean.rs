//! The daily mean of the positive part of a logged potential.

use super::log::{Log, MOST_MISSING_SHARE, ROUNDING_S, Sample};
use super::matching::Matched;
use crate::simulation::RunResults;
use crate::study::DAY_S;
use crate::study::rule_set::exceeds;
use std::collections::BTreeMap;

/// The basis of [`Polarised::least_v`].
pub const LEAST: &str = "is the least that its daily mean can be";

/// A gap of up to this holds at most the higher of its two neighbours.
const DROPOUT_S: f64 = 5.0;
/// A gap of at least this holds at most the log's highest mean over so long. A shorter one may hold its peak.
const LONG_GAP_S: f64 = 600.0;

pub struct DailyMean {
    pub volts: f64,
    /// What it would be if the gaps were as bad as the worst that was logged.
    pub at_most_v: f64,
    /// How many values it rests on.
    pub values: usize,
    /// What `volts` is, for a note.
    pub basis: &'static str,
}

/// The positive part of the potential over some of a log.
#[derive(Clone, Copy, Default)]
struct Anodic {
    volt_seconds: f64,
    logged_s: f64,
    values: usize,
}

impl Anodic {
    fn with(self, volts: f64, duration_s: f64) -> Self {
        Self {
            volt_seconds: self.volt_seconds + volts.max(0.0) * duration_s,
            logged_s: self.logged_s + duration_s,
            values: self.values + 1,
        }
    }

    /// Both are sums from the start of the log.
    fn since(self, earlier: Self) -> Self {
        Self {
            volt_seconds: self.volt_seconds - earlier.volt_seconds,
            logged_s: self.logged_s - earlier.logged_s,
            values: self.values - earlier.values,
        }
    }

    fn mean_v(self) -> f64 {
        self.volt_seconds / self.logged_s
    }

    fn covers(self, span_s: f64) -> bool {
        self.logged_s >= (1.0 - MOST_MISSING_SHARE) * span_s
    }
}

/// A log of rail potential, one way round.
pub struct Polarised<'a> {
    matched: &'a Matched,
    sign: f64,
    samples: Vec<Sample>,
    peak_v: f64,
    /// The highest mean over [`LONG_GAP_S`], or the peak if the log has no such time.
    sustained_v: f64,
}

impl<'a> Polarised<'a> {
    /// `sign` is 1 as it was read, or −1.
    pub fn new(log: &Log, matched: &'a Matched, sign: f64) -> Self {
        let turned = |sample: &Sample| Sample { value: sign * sample.value, ..*sample };
        let samples: Vec<Sample> = log.samples.iter().map(turned).collect();
        let peak_v = samples.iter().map(|sample| sample.value).fold(0.0, f64::max);
        let covered =
            periods(&samples, LONG_GAP_S).into_iter().filter(|own| own.covers(LONG_GAP_S));
        let sustained_v = covered.map(Anodic::mean_v).reduce(f64::max).unwrap_or(peak_v);
        Self { matched, sign, samples, peak_v, sustained_v }
    }

    /// `None` if the log takes in neither a day nor the window.
    pub fn daily_mean(&self, results: &RunResults) -> Option<DailyMean> {
        let bridged = self.bridged();
        let mut mean = self.of_a_day(&bridged).or_else(|| self.of_the_window(&bridged, results))?;
        mean.at_most_v = mean.at_most_v.max(least_v(&bridged));
        let least_v = self.least_v();
        if exceeds(least_v, mean.volts) {
            mean.volts = least_v;
            mean.basis = LEAST;
        }
        Some(mean)
    }

    /// Whatever came in the time that was not logged, no day has less than what was.
    pub fn least_v(&self) -> f64 {
        least_v(&self.samples)
    }

    /// Any 24 h count, so that it does not matter when the file begins.
    fn of_a_day(&self, bridged: &[Sample]) -> Option<DailyMean> {
        let days = periods(&self.samples, DAY_S).into_iter().filter(|day| day.covers(DAY_S));
        // Of equal ones it is the fullest.
        let day = days.max_by(|one, other| {
            let by_charge = one.volt_seconds.total_cmp(&other.volt_seconds);
            by_charge.then(one.logged_s.total_cmp(&other.logged_s))
        })?;
        Some(DailyMean {
            volts: day.mean_v(),
            at_most_v: self.filled_mean_v(bridged, self.samples[0].time_s, DAY_S),
            values: day.values,
            basis: "is the mean positive potential of its worst 24 h",
        })
    }

    /// Scaled as the run's own mean is. What was logged outside the window counts if it is worse.
    fn of_the_window(&self, bridged: &[Sample], results: &RunResults) -> Option<DailyMean> {
        if !self.matched.is_in_step || results.is_steady() || !results.is_loaded() {
            return None;
        }
        let mut laps: BTreeMap<i64, Anodic> = BTreeMap::new();
        for pair in &self.matched.pairs {
            let lap = laps.entry((pair.later_s / DAY_S).round() as i64).or_default();
            *lap = lap.with(self.sign * pair.logged, pair.duration_s);
        }
        let window_s = results.end_s - results.start_s;
        laps.retain(|_, lap| lap.covers(window_s));

        let worst = laps.values().max_by(|one, other| one.mean_v().total_cmp(&other.mean_v()))?;
        let starts_s = laps.keys().map(|days| results.start_s + *days as f64 * DAY_S);
        let filled_v = starts_s.map(|start_s| self.filled_mean_v(bridged, start_s, window_s));
        let share = results.weight_s / results.in_service.weight_s * results.day.share;
        let mut mean = DailyMean {
            volts: share * worst.mean_v(),
            at_most_v: share * filled_v.fold(0.0, f64::max),
            values: worst.values,
            basis: "is the daily mean if the study's window stands for the hours of service",
        };

        let add = |sum: Anodic, own: &Sample| sum.with(own.value, own.duration_s);
        let whole = self.samples.iter().fold(Anodic::default(), add);
        if whole.values > worst.values && whole.mean_v() * results.day.share > mean.volts {
            mean.volts = whole.mean_v() * results.day.share;
            mean.basis = "is the daily mean if the whole log stands for the hours of service";
        }
        Some(mean)
    }

    /// With a value in each gap.
    fn bridged(&self) -> Vec<Sample> {
        let mut bridged = vec![self.samples[0]];
        for pair in self.samples.windows(2) {
            let [before, after] = [pair[0], pair[1]];
            if !before.is_followed_by(&after) {
                let duration_s = after.time_s - before.end_s();
                let is_a_dropout = duration_s < DROPOUT_S + ROUNDING_S;
                let value = if is_a_dropout {
                    before.value.max(after.value)
                } else {
                    self.worst_v(duration_s)
                };
                bridged.push(Sample { time_s: before.end_s(), duration_s, value });
            }
            bridged.push(after);
        }
        bridged
    }

    /// Over a time that may reach past the ends of the log.
    fn filled_mean_v(&self, bridged: &[Sample], start_s: f64, span_s: f64) -> f64 {
        let within = bridged.iter().fold(Anodic::default(), |sum, sample| {
            let shared_s = sample.end_s().min(start_s + span_s) - sample.time_s.max(start_s);
            sum.with(sample.value, shared_s.max(0.0))
        });
        let beyond_s = (span_s - within.logged_s).max(0.0);
        within.with(self.worst_v(beyond_s), beyond_s).mean_v()
    }

    fn worst_v(&self, gap_s: f64) -> f64 {
        if gap_s < LONG_GAP_S { self.peak_v } else { self.sustained_v }
    }
}

fn least_v(samples: &[Sample]) -> f64 {
    periods(samples, DAY_S).iter().map(|day| day.volt_seconds / DAY_S).fold(0.0, f64::max)
}

/// What was logged within `span_s` from each value on.
fn periods(samples: &[Sample], span_s: f64) -> Vec<Anodic> {
    let mut before = vec![Anodic::default()];
    for (position, sample) in samples.iter().enumerate() {
        before.push(before[position].with(sample.value, sample.duration_s));
    }

    let period_from = |(first, sample): (usize, &Sample)| {
        let end_s = sample.time_s + span_s;
        let last = samples.partition_point(|own| own.time_s < end_s - ROUNDING_S) - 1;
        let Sample { time_s, duration_s, value } = samples[last];
        before[last].with(value, duration_s.min(end_s - time_s)).since(before[first])
    };
    samples.iter().enumerate().map(period_from).collect()
}
