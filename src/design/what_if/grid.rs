//! The round values that a search tries.

/// A limit is found to this many digits of itself.
const DIGITS: i32 = 4;
/// Near zero, it is found to this many digits of the whole range instead.
const DIGITS_OF_THE_RANGE: i32 = 7;

/// Rounds the values between two ends.
#[derive(Clone, Copy)]
pub struct Grid {
    from: f64,
    to: f64,
    pub is_a_count: bool,
}

impl Grid {
    /// The two differ.
    pub fn new(from: f64, to: f64, is_a_count: bool) -> Self {
        Self { from, to, is_a_count }
    }

    /// Both ends, and the values that part the range into even steps. None stands twice.
    pub fn scan(self, steps: usize) -> Vec<f64> {
        let Self { from, to, .. } = self;
        let inner =
            (1..steps).map(|step| self.round(from + (to - from) * step as f64 / steps as f64));
        let mut values = vec![from];
        values.extend(inner.filter(|value| is_between(*value, from, to)));
        values.push(to);
        values.dedup();
        values
    }

    pub fn widest_step(self, values: &[f64]) -> f64 {
        let widest = values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).fold(0.0, f64::max);
        self.round(widest)
    }

    /// About half way; `None` if the two are neighbours.
    pub fn between(self, one: f64, other: f64) -> Option<f64> {
        Some(self.round(one.midpoint(other))).filter(|value| is_between(*value, one, other))
    }

    /// A range that is narrow for its size, as of a no-load voltage, takes more digits.
    fn round(self, value: f64) -> f64 {
        if self.is_a_count {
            return value.round();
        }
        let leading = |size: f64| size.abs().log10().floor().max(-300.0) as i32 + 1;
        let of_range = leading(self.to - self.from);
        let last_digit =
            (leading(value).min(of_range) - DIGITS).max(of_range - DIGITS_OF_THE_RANGE);

        // By way of its decimals, so that it is written with no more.
        let units = (value / 10_f64.powi(last_digit)).round();
        format!("{units}e{last_digit}").parse::<f64>().map_or(value, |rounded| rounded + 0.0)
    }
}

fn is_between(value: f64, one: f64, other: f64) -> bool {
    one.min(other) < value && value < one.max(other)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By hand.
    #[test]
    fn a_scan_has_round_values_and_both_ends() {
        assert_eq!(Grid::new(0.1, 0.4, false).scan(3), [0.1, 0.2, 0.3, 0.4]);
        assert_eq!(Grid::new(600.0, 100.0, false).scan(3), [600.0, 433.3, 266.7, 100.0]);
        assert_eq!(Grid::new(1.0, 3.0, true).scan(40), [1.0, 2.0, 3.0]);
    }

    /// By hand: four digits of the value, or of a narrower range, and at most seven of a wider one.
    #[test]
    fn halving_ends_at_neighbours() {
        let narrowed = |grid: Grid, limit: f64| {
            let [mut below, mut above] = [grid.from, grid.to];
            while let Some(value) = grid.between(below, above) {
                *(if value <= limit { &mut below } else { &mut above }) = value;
            }
            [below, above]
        };
        assert_eq!(narrowed(Grid::new(0.0, 10.0, false), 0.021_37), [0.021_37, 0.021_38]);
        assert_eq!(narrowed(Grid::new(790.0, 810.0, false), 800.123), [800.12, 800.13]);
        assert_eq!(narrowed(Grid::new(0.0, 10.0, false), 0.0), [0.0, 0.000_01]);
        assert_eq!(narrowed(Grid::new(1.0, 9.0, true), 4.5), [4.0, 5.0]);
    }
}
