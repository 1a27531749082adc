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
        let own = first..first + values.len();
        let extremes = self.min[own.clone()].iter_mut().zip(&mut self.max[own.clone()]);
        let sums = self.sum[own.clone()].iter_mut().zip(&mut self.positive_sum[own]);
        for (((min, max), (sum, positive_sum)), values) in extremes.zip(sums).zip(values) {
            one_turn_at_a_time();
            if (*min - *values).max(*values - *max).gt(0.0).any() {
                *min = lower(*min, values.lowest());
                *max = higher(*max, values.highest());
            }

            let weighted = *values * weights_s;
            let total = weighted.sum();
            *sum += total;
            *positive_sum += if weighted.lt(0.0).any() { weighted.max(0.0).sum() } else { total };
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
