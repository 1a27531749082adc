//! Whether the rows of a trace are samples of vehicles that went on changing between them.
//!
//! Rows of vehicles that stand, and seldom change their demand, are taken as exact.

use crate::study::{Draw, Place};
use crate::traffic::Coarse;
use crate::traffic::slice::Demand;

/// A longer step hides no more, and a few pauses must not spoil the mean.
const LONGEST_STEP_S: f64 = 60.0;
/// Fewer changes than this are a load cycle that someone has written down.
const LEAST_CHANGES: u64 = 8;

#[derive(Clone, Debug, Default)]
pub struct Sampling {
    vehicles: Vec<History>,
}

impl Sampling {
    /// `was_there` if the vehicle was in the slice before.
    #[inline]
    pub fn add(&mut self, time_s: f64, demand: &Demand, was_there: bool) {
        let vehicle = demand.vehicle as usize;
        if vehicle >= self.vehicles.len() {
            self.vehicles.resize(vehicle + 1, History::default());
        }

        let history = &mut self.vehicles[vehicle];
        let sample = Sample { time_s, place: demand.place, draw: demand.draw };
        if let Some(last) = history.last.replace(sample)
            && was_there
        {
            history.add_step(last, sample);
        }
    }

    /// When the vehicle's last row was.
    pub fn last_s(&self, vehicle: u32) -> Option<f64> {
        let history = self.vehicles.get(vehicle as usize)?;
        Some(history.last?.time_s)
    }

    /// That of the vehicle which is logged least often.
    pub fn coarse(&self) -> Option<Coarse> {
        self.vehicles
            .iter()
            .filter_map(History::coarse)
            .max_by(|a, b| a.step_s.total_cmp(&b.step_s))
    }
}

/// One row of a vehicle.
#[derive(Clone, Copy, Debug)]
struct Sample {
    time_s: f64,
    place: Place,
    draw: Draw,
}

/// The steps of one vehicle, each from a row in one slice to a row in the next.
#[derive(Clone, Copy, Debug, Default)]
struct History {
    last: Option<Sample>,
    steps: u64,
    /// The steps in which it moved.
    moves: MeanStep,
    /// Those in which it stood, but changed its demand.
    changes: MeanStep,
}

impl History {
    fn add_step(&mut self, from: Sample, to: Sample) {
        self.steps += 1;
        if !from.place.is(to.place) {
            self.moves.add(to.time_s - from.time_s);
        } else if from.draw != to.draw {
            self.changes.add(to.time_s - from.time_s);
        }
    }

    fn coarse(&self) -> Option<Coarse> {
        let changes = self.changes.count;
        let is_logged = changes >= LEAST_CHANGES && 2 * changes > self.steps;
        self.moves.coarse().or(self.changes.coarse().filter(|_| is_logged))
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct MeanStep {
    count: u64,
    sum_s: f64,
}

impl MeanStep {
    fn add(&mut self, step_s: f64) {
        self.count += 1;
        self.sum_s += step_s.min(LONGEST_STEP_S);
    }

    /// The mean of no steps is NaN, which is not coarse.
    fn coarse(self) -> Option<Coarse> {
        Coarse::of(self.sum_s / self.count as f64)
    }
}
