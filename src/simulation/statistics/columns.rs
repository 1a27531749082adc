//! Lowest, mean and highest values of many quantities at once.

use super::extreme::{higher, lower};
use crate::lanes::{Lanes, one_turn_at_a_time};

/// Each vector has one entry for each quantity.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    pub min: Vec<f64>,
    pub max: Vec<f64>,
    /// ∫ value dt.
    pub sum: Vec<f64>,
    /// ∫ max(value, 0) dt.
    pub positive_sum: Vec<f64>,
}

impl Columns {
    pub fn new(count: usize) -> Self {
        Self {
            min: vec![f64::INFINITY; count],
            max: vec![f64::NEG_INFINITY; count],
            sum: vec![0.0; count],
            positive_sum: vec![0.0; count],
        }
    }

    /// Adds a block of slices to the quantities from `first` on.
    #[inline(always)]
    pub fn add(&mut self, first: usize, values: &[Lanes], weights_s: Lanes) {
        self.add_extremes(first, values);
        self.add_signed(first, values, weights_s);
        self.add_positive(first, values, weights_s);
    }

    /// The same for `min` and `max` alone.
    #[inline(always)]
    pub fn add_extremes(&mut self, first: usize, values: &[Lanes]) {
        let extremes = self.min[first..].iter_mut().zip(&mut self.max[first..]);
        for ((min, max), values) in extremes.zip(values) {
            one_turn_at_a_time();
            if (*min - *values).max(*values - *max).gt(0.0).any() {
                *min = lower(*min, values.lowest());
                *max = higher(*max, values.highest());
            }
        }
    }

    /// For `sum` alone.
    #[inline(always)]
    pub fn add_signed(&mut self, first: usize, values: &[Lanes], weights_s: Lanes) {
        for (sum, values) in self.sum[first..].iter_mut().zip(values) {
            one_turn_at_a_time();
            *sum += (*values * weights_s).sum();
        }
    }

    /// For `positive_sum` alone.
    #[inline(always)]
    pub fn add_positive(&mut self, first: usize, values: &[Lanes], weights_s: Lanes) {
        for (sum, values) in self.positive_sum[first..].iter_mut().zip(values) {
            one_turn_at_a_time();
            *sum += (values.max(0.0) * weights_s).sum();
        }
    }

    pub fn clear_sums(&mut self) {
        self.sum.fill(0.0);
        self.positive_sum.fill(0.0);
    }

    pub fn merge(&mut self, other: &Self) {
        join_each(&mut self.min, &other.min, lower);
        join_each(&mut self.max, &other.max, higher);
        join_each(&mut self.sum, &other.sum, |own, more| own + more);
        join_each(&mut self.positive_sum, &other.positive_sum, |own, more| own + more);
    }

    /// Adds the other's sums, times `times`. Lowest and highest values stay as they are.
    pub fn add_sums(&mut self, other: &Self, times: f64) {
        let add = |own: f64, more: f64| own + times * more;
        join_each(&mut self.sum, &other.sum, add);
        join_each(&mut self.positive_sum, &other.positive_sum, |own, more| add(own, more).max(0.0));
    }
}

fn join_each(own: &mut [f64], others: &[f64], join: impl Fn(f64, f64) -> f64) {
    for (own, other) in own.iter_mut().zip(others) {
        *own = join(*own, *other);
    }
}

/// The range of one quantity over some time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Band {
    pub min: f64,
    pub mean: f64,
    pub max: f64,
}

impl Band {
    /// Of one quantity among columns that were summed over `weight_s`.
    pub fn of(columns: &Columns, position: usize, weight_s: f64) -> Self {
        let min = columns.min[position];
        let max = columns.max[position];
        // Rounding could put the mean of a constant outside its range.
        let mean = (columns.sum[position] / weight_s).max(min).min(max);
        Self { min, mean, max }
    }

    /// The band at a share of the way to another.
    pub fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        Self {
            min: mix(self.min, other.min),
            mean: mix(self.mean, other.mean),
            max: mix(self.max, other.max),
        }
    }
}
