//! Classes of colour for maps. Darker is worse, so they read in grey print too.

use super::colour::Colour;
use super::legend::Legend;
use super::symbol::Symbol;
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
/// Each class needs a colour of its own.
const MOST_CLASSES: f64 = RAMP.len() as f64;
/// Values that lie closer together are classed as if they spanned this, so that a step is not zero.
const LEAST_SPAN_V: f64 = 0.01;
/// A step is the first of these, times a power of ten, that needs few enough classes.
const ROUND_STEPS: [f64; 6] = [1.0, 2.0, 2.5, 4.0, 5.0, 10.0];
/// The step if none of those will do.
const COARSEST_STEP: f64 = 20.0;
/// Of the bounds of a class in the legend.
const DECIMALS: usize = 3;

/// Classes of voltage with round bounds. There is at least one.
pub struct Scale {
    low_v: f64,
    step_v: f64,
    classes: usize,
    low_is_worse: bool,
}

impl Scale {
    /// Classes that cover the finite values.
    pub fn new(values_v: impl Iterator<Item = f64>, low_is_worse: bool) -> Self {
        let mut least_v = f64::MAX;
        let mut most_v = f64::MIN;
        for value_v in values_v.filter(|value_v| value_v.is_finite()) {
            least_v = least_v.min(value_v);
            most_v = most_v.max(value_v);
        }
        if least_v > most_v {
            least_v = 0.0;
            most_v = 0.0;
        }

        let classes =
            |step_v: f64| ((most_v / step_v).ceil() - (least_v / step_v).floor()).max(1.0);
        let rough_step_v = (most_v - least_v).max(LEAST_SPAN_V) / MOST_CLASSES;
        let power = 10_f64.powf(rough_step_v.log10().floor());
        let mut steps_v = ROUND_STEPS.into_iter().map(|step| power * step);
        let fitting_v = steps_v.find(|step_v| classes(*step_v) <= MOST_CLASSES);
        let step_v = fitting_v.unwrap_or(COARSEST_STEP * power);

        let low_v = (least_v / step_v).floor() * step_v;
        Self { low_v, step_v, classes: classes(step_v) as usize, low_is_worse }
    }

    /// From 0, the best.
    pub fn class(&self, value_v: f64) -> usize {
        let last = self.classes - 1;
        let from_low = (((value_v - self.low_v) / self.step_v) as usize).min(last);
        if self.low_is_worse { last - from_low } else { from_low }
    }

    /// The classes are spread over the whole ramp, each to the nearest sample.
    pub fn colour(&self, class: usize) -> Colour {
        let last = self.classes - 1;
        let darkest = RAMP.len() - 1;
        RAMP[(class * darkest + last / 2) / last.max(1)]
    }

    pub fn explain(&self, legend: &mut Legend) {
        for from_low in 0..self.classes {
            let from_v = self.low_v + from_low as f64 * self.step_v;
            let to_v = from_v + self.step_v;
            let class = self.class(from_v + self.step_v / 2.0);
            let name = format!("{}–{} V", short(from_v, DECIMALS), short(to_v, DECIMALS));
            legend.add(Symbol::Patch(self.colour(class)), &name);
        }
    }
}
