//! Axes with round ticks.

use crate::notation::{clock, short};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Linear,
    Log,
    Clock,
}

#[derive(Clone, Debug)]
pub struct Axis {
    pub label: String,
    kind: Kind,
    /// The range is that of the data, and is not rounded outwards.
    tight: bool,
    pub low: f64,
    pub high: f64,
}

impl Axis {
    fn new(label: &str, kind: Kind, tight: bool) -> Self {
        Self { label: label.into(), kind, tight, low: f64::INFINITY, high: f64::NEG_INFINITY }
    }

    pub fn linear(label: &str) -> Self {
        Self::new(label, Kind::Linear, false)
    }

    pub fn tight(label: &str) -> Self {
        Self::new(label, Kind::Linear, true)
    }

    pub fn log(label: &str) -> Self {
        Self::new(label, Kind::Log, true)
    }

    pub fn clock() -> Self {
        Self::new("Time (h:min)", Kind::Clock, true)
    }

    pub fn with(mut self, value: f64) -> Self {
        self.include(value);
        self
    }

    pub fn shows(&self, value: f64) -> bool {
        value.abs() < 1e15 && (self.kind != Kind::Log || value > 0.0)
    }

    pub fn include(&mut self, value: f64) {
        if self.shows(value) {
            (self.low, self.high) = (self.low.min(value), self.high.max(value));
        }
    }

    /// Fixes the range, which is then never empty, and gives about `count` ticks with their labels.
    pub fn settle(&mut self, count: f64) -> Vec<(f64, String)> {
        if self.low > self.high {
            (self.low, self.high) = (1.0, 1.0);
        }
        if self.high - self.low < 1e-6 * self.high.abs().max(1.0) {
            let room = (0.05 * self.high.abs()).max(if self.kind == Kind::Log { 0.0 } else { 1.0 });
            (self.low, self.high) = (self.low - room, self.high + room);
        }
        if self.kind == Kind::Log {
            return self.log_ticks();
        }
        let rough = (self.high - self.low) / count;
        let steps_s = [
            1.0, 2.0, 5.0, 10.0, 15.0, 30.0, 60.0, 120.0, 300.0, 600.0, 900.0, 1800.0, 3600.0,
            7200.0, 10_800.0, 21_600.0,
        ];
        let on_clock = steps_s.into_iter().find(|step| self.kind == Kind::Clock && *step >= rough);
        let step = on_clock.unwrap_or_else(|| {
            if self.kind == Kind::Clock {
                3600.0 * round_step(rough / 3600.0)
            } else {
                round_step(rough)
            }
        });
        if !self.tight {
            // A line on the frame cannot be seen, unless it is the zero line.
            let room = |end: f64| if end == 0.0 { 0.0 } else { 0.01 * (self.high - self.low) };
            (self.low, self.high) = (
                ((self.low - room(self.low)) / step).floor() * step,
                ((self.high + room(self.high)) / step).ceil() * step,
            );
        }
        if self.kind == Kind::Clock && step < 60.0 {
            self.label = "Time (h:min:s)".into();
        }
        let label = |value: f64| match self.kind {
            Kind::Clock if step >= 60.0 => {
                clock(value).rsplit_once(':').map_or(String::new(), |parts| parts.0.into())
            }
            Kind::Clock => clock(value),
            _ => short(value, 9).replace('-', "−"),
        };
        let ticks =
            (self.low / step - 1e-6).ceil() as i64..=(self.high / step + 1e-6).floor() as i64;
        ticks.map(|i| i as f64 * step).map(|value| (value, label(value))).collect()
    }

    fn log_ticks(&self) -> Vec<(f64, String)> {
        let (first, last) = (self.low.log10().floor() as i32, self.high.log10().ceil() as i32);
        let within: &[f64] = if last - first > 3 { &[1.0] } else { &[1.0, 2.0, 5.0] };
        let values = (first..=last)
            .flat_map(|power| within.iter().map(move |digit| digit * 10f64.powi(power)));
        values
            .filter(|v| (self.low * 0.999..=self.high * 1.001).contains(v))
            .map(|v| (v, short(v, 9)))
            .collect()
    }

    /// From 0 at the low end to 1 at the high one.
    pub fn share(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.kind == Kind::Log { value.ln() } else { value };
        ((scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low)))
            .clamp(0.0, 1.0)
    }
}

/// The next 1, 2 or 5 times a power of ten.
pub fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    power * [1.0, 2.0, 5.0].into_iter().find(|digit| digit * power >= rough).unwrap_or(10.0)
}
