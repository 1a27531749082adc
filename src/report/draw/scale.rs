//! Classes of colour for maps. Darker is worse, so they read in grey print too.

use super::{Colour, Legend, Symbol};
use crate::notation::short;
use plotters::style::RGBColor;

/// Samples of the viridis map, from light to dark.
const RAMP: [Colour; 7] = [
    RGBColor(240, 228, 66),
    RGBColor(160, 218, 57),
    RGBColor(74, 193, 109),
    RGBColor(31, 161, 135),
    RGBColor(39, 127, 142),
    RGBColor(54, 92, 141),
    RGBColor(68, 1, 84),
];

pub struct Scale {
    low: f64,
    step: f64,
    classes: usize,
    low_is_worse: bool,
}

impl Scale {
    pub fn new(values: impl Iterator<Item = f64>, low_is_worse: bool) -> Self {
        let (least, most) = values
            .filter(|value| value.is_finite())
            .fold((f64::MAX, f64::MIN), |(a, b), value| (a.min(value), b.max(value)));
        let (least, most) = if least <= most { (least, most) } else { (0.0, 0.0) };
        let count = |step: f64| ((most / step).ceil() - (least / step).floor()).max(1.0);
        let power = 10_f64.powf(((most - least).max(0.01) / 7.0).log10().floor());
        let step = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0]
            .map(|digit| power * digit)
            .into_iter()
            .find(|step| count(*step) <= 7.0)
            .unwrap_or(20.0 * power);
        Self {
            low: (least / step).floor() * step,
            step,
            classes: count(step) as usize,
            low_is_worse,
        }
    }

    /// From 0, the best.
    pub fn class(&self, value: f64) -> usize {
        let index = (((value - self.low) / self.step) as usize).min(self.classes - 1);
        if self.low_is_worse { self.classes - 1 - index } else { index }
    }

    pub fn colour(&self, class: usize) -> Colour {
        RAMP[(class * 6 + (self.classes - 1) / 2) / (self.classes - 1).max(1)]
    }

    pub fn explain(&self, legend: &mut Legend) {
        for from in (0..self.classes).map(|index| self.low + index as f64 * self.step) {
            let name = format!("{}–{} V", short(from, 3), short(from + self.step, 3));
            legend.add(Symbol::Patch(self.colour(self.class(from + self.step / 2.0))), &name);
        }
    }
}
