//! Mean, RMS and extremes of one quantity in time.

use super::extreme::{higher, lower};

/// Until it has a value, `min` and `max` are infinite and the means are NaN.
#[derive(Clone, Copy, Debug)]
pub struct Meter {
    weight_s: f64,
    /// ∫ value dt.
    sum: f64,
    /// ∫ value² dt.
    pub square_sum: f64,
    pub min: f64,
    pub max: f64,
    /// When the size was greatest.
    pub peak_time_s: f64,
}

impl Default for Meter {
    fn default() -> Self {
        Self {
            weight_s: 0.0,
            sum: 0.0,
            square_sum: 0.0,
            min: f64::INFINITY,
            max: f64::NEG_INFINITY,
            peak_time_s: 0.0,
        }
    }
}

impl Meter {
    /// Adds a value that lasts for `weight_s` from `time_s`.
    #[inline]
    pub fn add(&mut self, value: f64, time_s: f64, weight_s: f64) {
        let slice = Self {
            weight_s,
            sum: value * weight_s,
            square_sum: value * value * weight_s,
            min: value,
            max: value,
            peak_time_s: time_s,
        };
        self.merge(&slice);
    }

    /// Of two equal peaks, its own keeps its time.
    #[inline]
    pub fn merge(&mut self, other: &Self) {
        if other.peak() > self.peak() {
            self.peak_time_s = other.peak_time_s;
        }
        self.weight_s += other.weight_s;
        self.sum += other.sum;
        self.square_sum += other.square_sum;
        self.min = lower(self.min, other.min);
        self.max = higher(self.max, other.max);
    }

    pub fn mean(&self) -> f64 {
        self.sum / self.weight_s
    }

    pub fn mean_square(&self) -> f64 {
        self.square_sum / self.weight_s
    }

    pub fn rms(&self) -> f64 {
        self.mean_square().sqrt()
    }

    /// The greatest size, in either direction.
    pub fn peak(&self) -> f64 {
        higher(self.max, -self.min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 3 A for the first second, and then −5 A for three.
    fn two_slices() -> Meter {
        let mut meter = Meter::default();
        meter.add(3.0, 0.0, 1.0);
        meter.add(-5.0, 1.0, 3.0);
        meter
    }

    /// Expected values: the mean is (3 − 15)/4, and the mean square (9 + 75)/4.
    #[test]
    fn means_are_weighted_by_time() {
        let meter = two_slices();

        assert_eq!(meter.mean(), -3.0);
        assert_eq!(meter.rms(), f64::sqrt(21.0));
    }

    /// Expected values: read off the slices.
    #[test]
    fn the_peak_is_the_first_of_the_greatest_size() {
        let mut meter = two_slices();
        meter.add(5.0, 4.0, 1.0);

        assert_eq!([meter.min, meter.max], [-5.0, 5.0]);
        assert_eq!(meter.peak(), 5.0);
        assert_eq!(meter.peak_time_s, 1.0);
    }

    /// Expected values: with 7 A for 4 s more, the mean is (−12 + 28)/8 and the mean square
    /// (84 + 196)/8.
    #[test]
    fn a_merge_holds_the_time_of_both() {
        let mut other = Meter::default();
        other.add(7.0, 20.0, 4.0);
        let mut meter = two_slices();
        meter.merge(&other);
        meter.merge(&Meter::default());

        assert_eq!(meter.mean(), 2.0);
        assert_eq!(meter.mean_square(), 35.0);
        assert_eq!(meter.peak_time_s, 20.0);
    }
}
