//! How far logged and modelled moments may differ, though the study is right.
//!
//! Each independent cause is a vector: what one standard deviation of it does to every moment. Their
//! covariance is Σ v·vᵀ. A figure that is stated as "at most" counts as two standard deviations.

use super::matrix::Matrix;
use super::moments::{Kind, Moment, PARTS};
use crate::logs::Log;

/// Of a logger, as a share of its reading, unless the study states it.
pub const USUAL_ACCURACY_PERCENT: f64 = 1.0;
/// A logger's zero may be off by this share of what its accuracy allows at its peak.
const ZERO_SHARE: f64 = 0.1;
/// No mean is known better than this, in volts or in amperes.
const LEAST_ERROR: f64 = 1e-3;
/// Where trains meet at other times than the timetable's, the swing differs by about this share.
const SWING_SHARE: f64 = 0.2;

/// What is known apart from the moments.
pub struct Causes<'a> {
    pub logs: &'a [Log],
    pub traffic_percent: f64,
    /// About what the line has with no load.
    pub no_load_v: f64,
    /// From `timekeeping`, once the keys are about right.
    pub of_timekeeping: Vec<Vec<f64>>,
}

pub struct Uncertainty {
    /// Causes that hold for a whole log.
    lasting: Vec<Vec<f64>>,
    /// One for each part of the logs: its difference from the others.
    scatter: Vec<Vec<f64>>,
    size: usize,
}

impl Causes<'_> {
    pub fn of(&self, moments: &[Moment]) -> Uncertainty {
        let for_each =
            |effect: &dyn Fn(&Moment) -> f64| moments.iter().map(effect).collect::<Vec<_>>();
        let mut lasting =
            vec![for_each(&|moment| self.of_traffic(moment)), for_each(&of_timetable)];
        lasting.extend_from_slice(&self.of_timekeeping);
        for log in 0..self.logs.len() {
            lasting.push(for_each(&|moment| {
                if moment.log == log { self.of_gain(moment) } else { 0.0 }
            }));
        }
        for (position, moment) in moments.iter().enumerate() {
            let mut alone = vec![0.0; moments.len()];
            alone[position] = self.of_its_own(moment);
            lasting.push(alone);
        }

        // The variance of a mean of n parts is Σ(d − d̄)²/(n·(n − 1)).
        let share = ((PARTS * (PARTS - 1)) as f64).sqrt().recip();
        let of_part = |part: usize| {
            for_each(&|moment| share * (moment.differences[part] - moment.difference()))
        };
        Uncertainty { lasting, scatter: (0..PARTS).map(of_part).collect(), size: moments.len() }
    }

    /// Currents, drops and rail potentials all grow with the load.
    fn of_traffic(&self, moment: &Moment) -> f64 {
        let is_a_supply_voltage = self.logs[moment.log].quantity.is_a_supply_voltage();
        let at_rest = if is_a_supply_voltage { self.no_load_v } else { 0.0 };
        let growing = match moment.kind {
            Kind::Mean { .. } => moment.modelled - at_rest,
            Kind::Swing { .. } => 2.0 * moment.modelled,
        };
        deviation(self.traffic_percent) * growing
    }

    fn of_gain(&self, moment: &Moment) -> f64 {
        let power = if let Kind::Mean { .. } = moment.kind { 1.0 } else { 2.0 };
        self.gain_error(moment) * power * moment.modelled
    }

    /// What no other moment shares.
    fn of_its_own(&self, moment: &Moment) -> f64 {
        let zero_error = (ZERO_SHARE * self.gain_error(moment) * moment.peak).max(LEAST_ERROR);
        match moment.kind {
            Kind::Mean { aliasing } => zero_error.hypot(aliasing),
            // The swing is the square of a size, which is known as well as the zero is.
            Kind::Swing { .. } => {
                let of_size = zero_error * (2.0 * moment.modelled.abs().sqrt() + zero_error);
                of_size.hypot(of_timetable(moment))
            }
        }
    }

    fn gain_error(&self, moment: &Moment) -> f64 {
        let stated = self.logs[moment.log].measurement.keys.accuracy_percent;
        deviation(stated.unwrap_or(USUAL_ACCURACY_PERCENT))
    }
}

fn of_timetable(moment: &Moment) -> f64 {
    match moment.kind {
        Kind::Mean { .. } => 0.0,
        Kind::Swing { mismatch } => SWING_SHARE * mismatch * moment.modelled,
    }
}

/// The standard deviation, as a share, of what is off by at most so many per cent.
fn deviation(most_percent: f64) -> f64 {
    most_percent / 200.0
}

impl Uncertainty {
    /// The inverse of the covariance. So few parts cannot show how the scatter of one moment goes
    /// with that of another, so here it counts as unrelated.
    pub fn weights(&self) -> Option<Matrix> {
        let sum = |causes: &[Vec<f64>], row: usize, column: usize| -> f64 {
            causes.iter().map(|cause| cause[row] * cause[column]).sum()
        };
        let covariance = Matrix::from_fn(self.size, |row, column| {
            let scatter = if row == column { sum(&self.scatter, row, row) } else { 0.0 };
            sum(&self.lasting, row, column) + scatter
        });
        covariance.inverse()
    }

    pub fn causes(&self) -> impl Iterator<Item = &[f64]> {
        self.lasting.iter().chain(&self.scatter).map(Vec::as_slice)
    }
}
