//! Axes with round ticks.

use crate::notation::{clock, short};

/// A value of this size or more, or one that is not finite, is not shown.
const LARGEST_SHOWN: f64 = 1e15;
/// A range is taken for a single value if it is narrower than this share of its high end, or of 1.
const NARROWEST_SHARE: f64 = 1e-6;
/// A single value gets this share of itself as room on either side.
const SINGLE_VALUE_ROOM_SHARE: f64 = 0.05;
/// A line on the frame cannot be seen, so this share of the range is kept free at each end.
const FRAME_ROOM_SHARE: f64 = 0.01;
/// A tick that rounding puts outside the range by this share of a step is kept.
const TICK_SLACK_STEPS: f64 = 1e-6;
/// The same on a logarithmic axis, as factors on its ends.
const LOG_SLACK_BELOW: f64 = 0.999;
const LOG_SLACK_ABOVE: f64 = 1.001;
/// A logarithmic axis that touches more decades than this has one tick in each.
const MOST_DIVIDED_DECADES: i32 = 3;
/// The most that a label has.
const DECIMALS: usize = 9;

/// Times a power of ten, these make round numbers.
const ROUND_DIGITS: [f64; 3] = [1.0, 2.0, 5.0];
/// The steps that are round on a clock, up to six hours.
const CLOCK_STEPS_S: [f64; 16] = [
    1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0, 7200.0,
    10_800.0, 21_600.0,
];
const MINUTE_S: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Linear, with its range rounded outwards to whole ticks. The others have that of the data.
    Rounded,
    Tight,
    Log,
    Clock,
}

pub(super) struct Tick {
    pub value: f64,
    pub label: String,
}

/// Its range grows with the values that it is given. Until the first, `low` is above `high`.
#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    kind: Kind,
    /// If there are any, they are its ticks, at 0, 1, 2 and so on.
    names: Vec<String>,
    pub low: f64,
    pub high: f64,
}

impl Axis {
    fn new(label: &str, kind: Kind) -> Self {
        Self {
            label: label.into(),
            kind,
            names: Vec::new(),
            low: f64::INFINITY,
            high: f64::NEG_INFINITY,
        }
    }

    /// It ends at round values.
    pub fn linear(label: &str) -> Self {
        Self::new(label, Kind::Rounded)
    }

    /// Linear, and it ends where the data do.
    pub fn tight(label: &str) -> Self {
        Self::new(label, Kind::Tight)
    }

    pub fn log(label: &str) -> Self {
        Self::new(label, Kind::Log)
    }

    /// For seconds, shown as the time of day.
    pub fn clock() -> Self {
        Self::new("Time (h:min)", Kind::Clock)
    }

    /// For things that have no size. The first stands at 0, the next at 1, and so on.
    pub fn named(label: &str, names: Vec<String>) -> Self {
        let last = names.len() as f64 - 1.0;
        Self { names, ..Self::tight(label) }.with(-0.5).with(last + 0.5)
    }

    pub fn with(mut self, value: f64) -> Self {
        self.include(value);
        self
    }

    pub fn shows(&self, value: f64) -> bool {
        value.abs() < LARGEST_SHOWN && (self.kind != Kind::Log || value > 0.0)
    }

    pub fn include(&mut self, value: f64) {
        if self.shows(value) {
            self.low = self.low.min(value);
            self.high = self.high.max(value);
        }
    }

    /// Moves both ends outwards by a share of its length as drawn.
    pub(super) fn widen_by_share(&mut self, share: f64) {
        if self.kind == Kind::Log {
            let factor = (self.high / self.low).powf(share);
            self.low /= factor;
            self.high *= factor;
        } else {
            self.widen_by(share * (self.high - self.low));
        }
    }

    fn widen_by(&mut self, room: f64) {
        self.low -= room;
        self.high += room;
    }

    /// Fixes the range, which is then never empty, and gives about `count` ticks.
    pub(super) fn settle(&mut self, count: f64) -> Vec<Tick> {
        if !self.names.is_empty() {
            let ticks = self.names.iter().zip(0_u32..);
            return ticks
                .map(|(name, at)| Tick { value: at.into(), label: name.clone() })
                .collect();
        }
        self.open_up();
        let rough_step = (self.high - self.low) / count;
        match self.kind {
            Kind::Rounded => {
                let step = round_step(rough_step);
                self.round_outwards(step);
                self.even_ticks(step, number_label)
            }
            Kind::Tight => self.even_ticks(round_step(rough_step), number_label),
            Kind::Log => self.log_ticks(),
            Kind::Clock => {
                let step_s = clock_step_s(rough_step);
                if step_s < MINUTE_S {
                    self.label = "Time (h:min:s)".into();
                    self.even_ticks(step_s, clock)
                } else {
                    self.even_ticks(step_s, hours_and_minutes)
                }
            }
        }
    }

    /// Gives a range to an axis that has no value, or only one.
    fn open_up(&mut self) {
        if self.low > self.high {
            self.low = 1.0;
            self.high = 1.0;
        }
        if self.high - self.low < NARROWEST_SHARE * self.high.abs().max(1.0) {
            // A logarithmic axis must stay above zero.
            let least_room = if self.kind == Kind::Log { 0.0 } else { 1.0 };
            self.widen_by((SINGLE_VALUE_ROOM_SHARE * self.high.abs()).max(least_room));
        }
    }

    fn round_outwards(&mut self, step: f64) {
        let span = self.high - self.low;
        // The zero line may lie on the frame.
        let room = |end: f64| if end == 0.0 { 0.0 } else { FRAME_ROOM_SHARE * span };
        self.low = ((self.low - room(self.low)) / step).floor() * step;
        self.high = ((self.high + room(self.high)) / step).ceil() * step;
    }

    /// A tick at each multiple of `step`.
    fn even_ticks(&self, step: f64, label: fn(f64) -> String) -> Vec<Tick> {
        let first = (self.low / step - TICK_SLACK_STEPS).ceil() as i64;
        let last = (self.high / step + TICK_SLACK_STEPS).floor() as i64;
        let values = (first..=last).map(|multiple| multiple as f64 * step);
        values.map(|value| Tick { value, label: label(value) }).collect()
    }

    fn log_ticks(&self) -> Vec<Tick> {
        let first = self.low.log10().floor() as i32;
        let last = self.high.log10().ceil() as i32;
        let digits: &[f64] =
            if last - first > MOST_DIVIDED_DECADES { &[1.0] } else { &ROUND_DIGITS };
        let range = self.low * LOG_SLACK_BELOW..=self.high * LOG_SLACK_ABOVE;

        let mut ticks = Vec::new();
        for power in first..=last {
            for digit in digits {
                let value = digit * 10f64.powi(power);
                if range.contains(&value) {
                    ticks.push(Tick { value, label: short(value, DECIMALS) });
                }
            }
        }
        ticks
    }

    /// From 0 at the low end to 1 at the high one.
    pub fn share(&self, value: f64) -> f64 {
        match self.kind {
            Kind::Log => share_on_a_log_scale(value, self.low, self.high),
            _ => share_between(value, self.low, self.high),
        }
    }
}

fn share_between(value: f64, low: f64, high: f64) -> f64 {
    ((value - low) / (high - low)).clamp(0.0, 1.0)
}

/// Kept out of line, or the compiler takes the logarithms on every axis.
#[inline(never)]
fn share_on_a_log_scale(value: f64, low: f64, high: f64) -> f64 {
    share_between(value.ln(), low.ln(), high.ln())
}

/// The next 1, 2 or 5 times a power of ten.
pub fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    let digit = ROUND_DIGITS.into_iter().find(|digit| digit * power >= rough);
    power * digit.unwrap_or(10.0)
}

/// The next step that is round on a clock, or else a round number of hours.
fn clock_step_s(rough_s: f64) -> f64 {
    let listed_s = CLOCK_STEPS_S.into_iter().find(|step_s| *step_s >= rough_s);
    listed_s.unwrap_or_else(|| 3600.0 * round_step(rough_s / 3600.0))
}

/// With the minus sign of print.
fn number_label(value: f64) -> String {
    short(value, DECIMALS).replace('-', "−")
}

fn hours_and_minutes(time_s: f64) -> String {
    let time = clock(time_s);
    let (hours_and_minutes, _seconds) = time.rsplit_once(':').unwrap_or_default();
    hours_and_minutes.into()
}
