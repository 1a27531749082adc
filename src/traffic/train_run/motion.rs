//! The equation of motion, m′·a = F − R(v) − gradient − curve, under the course's ceiling.

use super::course::{Cell, Course};
use crate::study::Train;

/// A train that rounding leaves this share of a cell short of its end is in the next one.
const CELL_ROUNDING: f64 = 1e-7;
/// A train reaches the end of its cell though rounding leaves its v² there this far below zero.
pub const SQUARE_ROUNDING_M2_PER_S2: f64 = 1e-9;
/// A train whose speeds at both ends of a step add up to no more than this is at rest.
pub const AT_REST_M_PER_S: f64 = 1e-4;
/// A retardation of no more than this is none, and is not divided by.
const NO_RETARDATION_M_PER_S2: f64 = 1e-9;
/// A step may overrun its time by this to reach the end of its cell, which leaves no sliver.
const OVERRUN_S: f64 = 1e-3;

/// How a hop is driven.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// From the start of the hop.
    pub coast_from_m: f64,
    pub cruise_m_per_s: f64,
}

impl Style {
    pub const FLAT_OUT: Self = Self { coast_from_m: f64::INFINITY, cruise_m_per_s: f64::INFINITY };

    pub fn coasting_from(coast_from_m: f64) -> Self {
        Self { coast_from_m, ..Self::FLAT_OUT }
    }

    pub fn cruising_at(cruise_m_per_s: f64) -> Self {
        Self { cruise_m_per_s, ..Self::FLAT_OUT }
    }
}

/// What the network gives the train.
#[derive(Clone, Copy, Debug)]
pub struct Feed {
    /// Of the force that it wants.
    pub share: f64,
    /// For series motors; `None` is their rated voltage.
    pub line_v: Option<f64>,
}

impl Feed {
    pub const IDEAL: Self = Self { share: 1.0, line_v: None };
}

/// Work in joules since the start of the hop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub traction: f64,
    pub braking: f64,
    /// Running and curve resistance.
    pub resistance: f64,
    pub climb: f64,
}

/// The state of a train. All but its speed counts from the start of the hop.
#[derive(Clone, Copy, Debug, Default)]
pub struct Motion {
    pub time_s: f64,
    pub distance_m: f64,
    pub speed_m_per_s: f64,
    /// The drive's ∫ watts dt, or ∫ amps dt for series motors.
    pub drawn: f64,
    /// The part of that which was fed back.
    pub regenerated: f64,
    pub work: Work,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Progress {
    Running,
    Arrived,
    /// It came to rest short of the stop.
    Stalled,
}

pub struct Driver<'a> {
    pub train: &'a Train,
    pub course: &'a Course,
    pub style: Style,
}

impl Driver<'_> {
    /// Moves on until the time `until_s` of the hop, or until the train comes to rest.
    pub fn advance(&self, motion: &mut Motion, until_s: f64, feed: Feed) -> Progress {
        let cell_m = self.course.cell_m;
        loop {
            let index = (motion.distance_m / cell_m + CELL_ROUNDING) as usize;
            let Some(cell) = self.course.cells.get(index) else { return Progress::Arrived };
            if motion.time_s >= until_s {
                return Progress::Running;
            }

            let speed = motion.speed_m_per_s;
            let left_m = (index + 1) as f64 * cell_m - motion.distance_m;
            let left_s = until_s - motion.time_s;
            let forces = self.forces(cell, motion, left_m, feed);

            // The midpoint rule: forces are taken at the mean speed of a trial step.
            let trial = Step::new(speed, forces.acceleration_at(speed), left_m, left_s);
            let middle_speed = f64::midpoint(speed, trial.end_speed);
            let acceleration = forces.acceleration_at(middle_speed);
            let step = Step::new(speed, acceleration, left_m, left_s);

            let wheel_n = self.train.inertia_kg * acceleration + forces.opposing_n(middle_speed);
            forces.apply(&step, wheel_n, motion);
            if step.end_speed == 0.0 && step.distance_m < left_m {
                return Progress::Stalled;
            }
        }
    }

    /// Over the `left_m` that remain of the train's cell.
    #[inline]
    fn forces<'a>(
        &'a self,
        cell: &'a Cell,
        motion: &Motion,
        left_m: f64,
        feed: Feed,
    ) -> Forces<'a> {
        let powered_m = self.style.coast_from_m - motion.distance_m;

        // v₁² = v₀² + 2·a·s
        let speed = motion.speed_m_per_s;
        let end_square = cell.ceiling_m2_per_s2.min(self.style.cruise_m_per_s.powi(2));
        let to_ceiling_m_per_s2 = (end_square - speed * speed) / (2.0 * left_m);

        Forces {
            train: self.train,
            cell,
            feed,
            powered_share: (powered_m / left_m).clamp(0.0, 1.0),
            wanted_m_per_s2: to_ceiling_m_per_s2.min(self.train.acceleration_m_per_s2),
        }
    }
}

/// What acts on a train during one step.
struct Forces<'a> {
    train: &'a Train,
    cell: &'a Cell,
    feed: Feed,
    /// Of the way to the cell's end. On the rest it coasts.
    powered_share: f64,
    /// The acceleration that the driver asks for.
    wanted_m_per_s2: f64,
}

impl Forces<'_> {
    #[inline]
    fn opposing_n(&self, speed: f64) -> f64 {
        let cell = self.cell;
        self.train.resistance_n(speed, cell.surroundings) + cell.gradient_n + cell.curve_n
    }

    /// The brakes give what is wanted, and the motors as much of it as they can.
    #[inline]
    fn acceleration_at(&self, speed: f64) -> f64 {
        let train = self.train;
        let opposing_n = self.opposing_n(speed);
        let wanted_n = train.inertia_kg * self.wanted_m_per_s2 + opposing_n;

        let wheel_n = if wanted_n > 0.0 {
            let table_speed = train.table_speed(speed, self.feed.line_v);
            let effort_n = self.powered_share * train.effort_n(table_speed, self.cell.surroundings);
            self.feed.share * wanted_n.min(effort_n)
        } else {
            wanted_n
        };
        (wheel_n - opposing_n) / train.inertia_kg
    }

    /// Moves the train by a step with this force at its wheels, and adds up what that takes.
    #[inline]
    fn apply(&self, step: &Step, wheel_n: f64, motion: &mut Motion) {
        let Self { train, cell, feed, .. } = self;
        let mean_speed = f64::midpoint(motion.speed_m_per_s, step.end_speed);
        let table_speed = train.table_speed(mean_speed, feed.line_v);
        let drawn = step.time_s * train.drawn(wheel_n, mean_speed, table_speed);
        let resistance_n = train.resistance_n(mean_speed, cell.surroundings) + cell.curve_n;

        motion.time_s += step.time_s;
        motion.distance_m += step.distance_m;
        motion.speed_m_per_s = step.end_speed;
        motion.drawn += drawn;
        motion.regenerated -= drawn.min(0.0);

        motion.work.traction += wheel_n.max(0.0) * step.distance_m;
        motion.work.braking -= wheel_n.min(0.0) * step.distance_m;
        motion.work.resistance += resistance_n * step.distance_m;
        motion.work.climb += cell.gradient_n * step.distance_m;
    }
}

/// Constant acceleration to the end of a cell, to the end of the time, or to rest.
struct Step {
    time_s: f64,
    distance_m: f64,
    end_speed: f64,
}

impl Step {
    #[inline]
    fn new(speed: f64, acceleration: f64, left_m: f64, left_s: f64) -> Self {
        let whole = Self::to_cell_end_or_rest(speed, acceleration, left_m);
        if whole.time_s <= left_s + OVERRUN_S {
            return whole;
        }

        let end_speed = speed + acceleration * left_s;
        Self { time_s: left_s, distance_m: f64::midpoint(speed, end_speed) * left_s, end_speed }
    }

    #[inline]
    fn to_cell_end_or_rest(speed: f64, acceleration: f64, left_m: f64) -> Self {
        let end_square = speed * speed + 2.0 * acceleration * left_m;
        let end_speed = end_square.max(0.0).sqrt();
        if end_square > -SQUARE_ROUNDING_M2_PER_S2 && speed + end_speed > AT_REST_M_PER_S {
            let time_s = 2.0 * left_m / (speed + end_speed);
            return Self { time_s, distance_m: left_m, end_speed };
        }

        let is_slowing = acceleration < -NO_RETARDATION_M_PER_S2;
        let time_s = if is_slowing { speed / -acceleration } else { 0.0 };
        Self { time_s, distance_m: speed * time_s / 2.0, end_speed: 0.0 }
    }
}
