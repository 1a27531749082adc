//! The daily mean of the positive part of a logged potential.

use super::log::{Log, MOST_MISSING_SHARE, ROUNDING_S, Sample};
use super::matching::Matched;
use crate::simulation::RunResults;
use crate::study::DAY_S;
use crate::study::rule_set::exceeds;
use std::collections::BTreeMap;

/// The basis of [`Polarised::least_v`].
pub const LEAST: &str = "is the least that its daily mean can be";

pub struct DailyMean {
    pub volts: f64,
    /// What it would be if the log's peak had lasted through the gaps.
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
}

/// A log of rail potential, one way round.
pub struct Polarised<'a> {
    pub log: &'a Log,
    pub matched: &'a Matched,
    /// 1 as it was read, or −1.
    pub sign: f64,
}

impl Polarised<'_> {
    /// `None` if the log takes in neither a day nor the window.
    pub fn daily_mean(&self, results: &RunResults) -> Option<DailyMean> {
        let of_a_day = worst_covered(self.days().into_iter(), DAY_S).map(|day| {
            self.over(day, DAY_S, 1.0, "is the mean positive potential of its worst 24 h")
        });
        let mut mean = of_a_day.or_else(|| self.scaled_to_the_day(results))?;
        let least_v = self.least_v();
        if exceeds(least_v, mean.volts) {
            mean.volts = least_v;
            mean.basis = LEAST;
        }
        Some(mean)
    }

    /// Whatever came in the time that was not logged, no day has less than what was.
    pub fn least_v(&self) -> f64 {
        self.days().iter().map(|day| day.volt_seconds / DAY_S).fold(0.0, f64::max)
    }

    /// The 24 h from each value on, so that it does not matter when the file begins.
    fn days(&self) -> Vec<Anodic> {
        let samples = &self.log.samples;
        let mut before = vec![Anodic::default()];
        for (position, sample) in samples.iter().enumerate() {
            before.push(before[position].with(self.sign * sample.value, sample.duration_s));
        }

        let day_from = |(first, sample): (usize, &Sample)| {
            let end_s = sample.time_s + DAY_S;
            let last = samples.partition_point(|own| own.time_s < end_s - ROUNDING_S) - 1;
            let Sample { time_s, duration_s, value } = samples[last];
            let until_the_end =
                before[last].with(self.sign * value, duration_s.min(end_s - time_s));
            until_the_end.since(before[first])
        };
        samples.iter().enumerate().map(day_from).collect()
    }

    /// As the run's own mean is scaled. What was logged outside the window counts if it is worse.
    fn scaled_to_the_day(&self, results: &RunResults) -> Option<DailyMean> {
        if !self.matched.is_in_step || results.is_steady() || !results.is_loaded() {
            return None;
        }
        let mut laps: BTreeMap<i64, Anodic> = BTreeMap::new();
        for pair in &self.matched.pairs {
            let lap = laps.entry((pair.later_s / DAY_S).round() as i64).or_default();
            *lap = lap.with(self.sign * pair.logged, pair.duration_s);
        }

        let window_s = results.end_s - results.start_s;
        let lap = worst_covered(laps.into_values(), window_s)?;
        let share = results.weight_s / results.in_service.weight_s * results.day.share;
        let basis = "is the daily mean if the study's window stands for the hours of service";
        let mut mean = self.over(lap, window_s, share, basis);

        let add = |sum: Anodic, own: &Sample| sum.with(self.sign * own.value, own.duration_s);
        let whole = self.log.samples.iter().fold(Anodic::default(), add);
        if whole.values > lap.values && whole.mean_v() * results.day.share > mean.volts {
            mean.volts = whole.mean_v() * results.day.share;
            mean.basis = "is the daily mean if the whole log stands for the hours of service";
        }
        Some(mean)
    }

    /// `anodic` was logged within `span_s`, and a day has `share` of its mean.
    fn over(&self, anodic: Anodic, span_s: f64, share: f64, basis: &'static str) -> DailyMean {
        let peak_v = self.log.samples.iter().map(|own| self.sign * own.value).fold(0.0, f64::max);
        let filled = anodic.with(peak_v, (span_s - anodic.logged_s).max(0.0));
        DailyMean {
            volts: share * anodic.mean_v(),
            at_most_v: share * filled.mean_v(),
            values: anodic.values,
            basis,
        }
    }
}

/// Of the periods of `span_s` that are logged for the most part. Of equal ones it is the fullest.
fn worst_covered(periods: impl Iterator<Item = Anodic>, span_s: f64) -> Option<Anodic> {
    let covered = periods.filter(|own| own.logged_s >= (1.0 - MOST_MISSING_SHARE) * span_s);
    covered.max_by(|one, other| {
        let by_charge = one.volt_seconds.total_cmp(&other.volt_seconds);
        by_charge.then(one.logged_s.total_cmp(&other.logged_s))
    })
}
