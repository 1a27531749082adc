//! The highest mean over an hour of the positive part of many quantities.
//!
//! The mean of a quantity is the mean square of its root, so a moving RMS does the work.

use super::moving_rms::MovingRms;
use crate::study::HOUR_S;

/// Slices are gathered into blocks of this length, which bounds the memory.
const BLOCK_S: f64 = 10.0;
/// A block that is short by no more than this is full.
const ROUNDING_S: f64 = 1e-6;

/// Each quantity is a channel. Its mean can be read after [`BusiestHour::finish`].
#[derive(Clone, Debug, Default)]
pub struct BusiestHour {
    roots: MovingRms,
    /// For each channel, ∫ max(value, 0) dt over the open block.
    block_sums: Vec<f64>,
    block_s: f64,
    /// Up to the start of the open block.
    elapsed_s: f64,
}

impl BusiestHour {
    pub fn new(channels: usize) -> Self {
        Self {
            roots: MovingRms::new(&[HOUR_S]),
            block_sums: vec![0.0; channels],
            ..Self::default()
        }
    }

    pub fn add(&mut self, duration_s: f64, values: &[f64]) {
        for (sum, value) in self.block_sums.iter_mut().zip(values) {
            *sum += value.max(0.0) * duration_s;
        }
        self.block_s += duration_s;
        if self.block_s >= BLOCK_S - ROUNDING_S {
            self.close_block();
        }
    }

    fn close_block(&mut self) {
        if self.block_s > 0.0 {
            let roots = self.block_sums.iter().map(|sum| (sum / self.block_s).sqrt());
            self.roots.add(self.elapsed_s, self.block_s, roots);

            self.elapsed_s += self.block_s;
            self.block_s = 0.0;
            self.block_sums.fill(0.0);
        }
    }

    pub fn finish(&mut self) {
        self.close_block();
        self.roots.finish();
    }

    /// Keeps the higher of two finished repeats.
    pub fn merge(&mut self, other: &Self) {
        self.roots.merge(&other.roots);
    }

    /// Of a run of less than an hour, the mean over all of it.
    pub fn mean(&self, channel: usize) -> f64 {
        self.roots.highest_a(channel, HOUR_S).powi(2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The busiest hour of one quantity, which is given for each second.
    fn busiest(seconds: u32, value_at: impl Fn(u32) -> f64) -> BusiestHour {
        let mut hour = BusiestHour::new(1);
        for second in 0..seconds {
            hour.add(1.0, &[value_at(second)]);
        }
        hour.finish();
        hour
    }

    fn assert_mean(hour: &BusiestHour, expected: f64) {
        assert!((hour.mean(0) - expected).abs() < 1e-9, "{}, not {expected}", hour.mean(0));
    }

    /// Expected value: an hour that holds all 30 minutes at 5, and 30 more at 1, has the mean 3.
    /// Each hour by the clock holds only half of the peak, and has 2.
    #[test]
    fn the_hour_may_start_at_any_time() {
        let hour = busiest(7200, |second| if (2700..4500).contains(&second) { 5.0 } else { 1.0 });

        assert_mean(&hour, 3.0);
    }

    /// Expected value: 4 for half of the time, and nothing for the other half.
    #[test]
    fn negative_values_count_as_nothing_even_within_a_block() {
        let hour = busiest(7200, |second| if second % 2 == 0 { 4.0 } else { -9.0 });

        assert_mean(&hour, 2.0);
    }

    /// Expected value: (20 s · 1 + 5 s · 6) / 25 s.
    #[test]
    fn a_short_run_gives_its_own_mean_with_its_last_block() {
        let hour = busiest(25, |second| if second < 20 { 1.0 } else { 6.0 });

        assert_mean(&hour, 2.0);
    }

    /// Expected value: the higher of two constants.
    #[test]
    fn a_merge_keeps_the_busier_repeat() {
        let mut hour = busiest(4000, |_| 1.0);
        hour.merge(&busiest(4000, |_| 3.0));

        assert_mean(&hour, 3.0);
    }
}
