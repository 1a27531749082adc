//! For how long a quantity has each value, whenever that is.

use crate::simulation::Meter;

/// A level, and the time for which the quantity is at least that.
#[derive(Clone, Copy)]
struct Step {
    level: f64,
    at_least_s: f64,
}

pub struct Distribution {
    pub meter: Meter,
    /// Highest first. There is at least one.
    steps: Vec<Step>,
}

impl Distribution {
    /// From values, each with its duration.
    pub(super) fn of(values: impl Iterator<Item = (f64, f64)>) -> Self {
        let mut values: Vec<(f64, f64)> = values.collect();
        values.sort_by(|(one, _), (other, _)| other.total_cmp(one));

        let mut meter = Meter::default();
        let mut steps = Vec::with_capacity(values.len());
        let mut at_least_s = 0.0;
        for (level, duration_s) in values {
            meter.add(level, 0.0, duration_s);
            at_least_s += duration_s;
            steps.push(Step { level, at_least_s });
        }
        Self { meter, steps }
    }

    /// The highest level that is reached for this share of the time: a point of the duration curve.
    pub fn reached_for(&self, percent: f64) -> f64 {
        let last = self.steps.len() - 1;
        let wanted_s = self.steps[last].at_least_s * percent / 100.0;
        self.steps[self.steps.partition_point(|step| step.at_least_s < wanted_s).min(last)].level
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By hand: 30 for a tenth of the time, 10 for six tenths, and −20 for the rest.
    #[test]
    fn values_count_by_their_durations() {
        let spread = Distribution::of([(10.0, 6.0), (-20.0, 3.0), (30.0, 1.0)].into_iter());
        let curve = [0.0, 10.0, 11.0, 70.0, 71.0, 100.0].map(|percent| spread.reached_for(percent));

        assert_eq!(curve, [30.0, 30.0, 10.0, 10.0, -20.0, -20.0]);
        assert_eq!(spread.meter.mean(), 3.0);
        assert_eq!(spread.meter.mean_square(), 270.0);
    }
}
