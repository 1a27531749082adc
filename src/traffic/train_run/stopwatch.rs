//! The time of a hop in any style, for the many trials of a search. No work is summed.
//!
//! At nominal voltage and over whole cells, the equation of `motion` comes down to
//!
//! ```text
//! v₁² = min(ceiling, v₀² + 2·s·min(a_max, (effort(v̄) − opposing(v̄))/m′))
//! ```
//!
//! A trial that coasts is the flat-out run until its power goes off, and all end on one braking curve.

use super::course::{Cell, Course};
use super::motion::{AT_REST_M_PER_S, SQUARE_ROUNDING_M2_PER_S2, Style};
use crate::study::{DAY_S, Train};
use std::collections::HashMap;

/// A train at the border between two cells.
#[derive(Clone, Copy, Default)]
struct Passing {
    time_s: f64,
    speed_m_per_s: f64,
    square_m2_per_s2: f64,
}

/// Times one train over one course.
pub struct Stopwatch<'a> {
    pub train: &'a Train,
    pub course: &'a Course,
    /// What a newton adds to v² over a cell, 2·s/m′.
    square_per_n: f64,
    /// At the start of each cell, as far as the train gets.
    flat_out: Vec<Passing>,
    /// On the last braking curve, the time to the stop with none, one, two and more cells to go.
    to_stop_s: Vec<f64>,
    /// By the bits of a style. Searches for different times begin with the same trials.
    known_s: HashMap<[u64; 2], f64>,
}

impl<'a> Stopwatch<'a> {
    pub fn new(train: &'a Train, course: &'a Course) -> Self {
        let mut stopwatch = Self {
            train,
            course,
            square_per_n: 2.0 * course.cell_m / train.inertia_kg,
            flat_out: Vec::new(),
            to_stop_s: Vec::new(),
            known_s: HashMap::new(),
        };
        stopwatch.flat_out = stopwatch.run_flat_out();
        stopwatch.to_stop_s = stopwatch.brake_to_the_stop();
        stopwatch
    }

    /// Infinite if the train stops short, or takes over a day.
    pub fn running_s(&mut self, style: Style) -> f64 {
        let key = [style.coast_from_m, style.cruise_m_per_s].map(f64::to_bits);
        if let Some(&known_s) = self.known_s.get(&key) {
            return known_s;
        }

        let arrival_s = self.arrival_s(style).filter(|arrival_s| *arrival_s <= DAY_S);
        let running_s = arrival_s.unwrap_or(f64::INFINITY);
        self.known_s.insert(key, running_s);
        running_s
    }

    fn run_flat_out(&self) -> Vec<Passing> {
        let mut passing = Passing::default();
        let mut passings = Vec::with_capacity(self.course.cells.len());
        for cell in &self.course.cells {
            passings.push(passing);
            match self.cross(cell, passing, cell.ceiling_m2_per_s2, 1.0) {
                Some(next) => passing = next,
                None => break,
            }
        }
        passings
    }

    /// Backwards from the stop, for as long as a train on the ceiling needs its brakes to stay there.
    fn brake_to_the_stop(&self) -> Vec<f64> {
        let mut total_s = 0.0;
        let mut to_stop_s = vec![total_s];
        for pair in self.course.cells.windows(2).rev() {
            let cell = &pair[1];
            let square = pair[0].ceiling_m2_per_s2;
            let speed = square.sqrt();
            let coasted_square = square + self.square_per_n * self.surplus_n(cell, speed, 0.0);
            if coasted_square.min(square) <= cell.ceiling_m2_per_s2 {
                break;
            }

            total_s += 2.0 * self.course.cell_m / (speed + cell.ceiling_m2_per_s2.sqrt());
            to_stop_s.push(total_s);
        }
        to_stop_s
    }

    fn arrival_s(&self, style: Style) -> Option<f64> {
        let cells = &self.course.cells;
        let powered_cells = style.coast_from_m / self.course.cell_m;
        let cruise_square = style.cruise_m_per_s.powi(2);
        let as_flat_out = if cruise_square.is_finite() { 0 } else { powered_cells as usize };
        let first = as_flat_out.min(self.flat_out.len() - 1);

        let mut passing = self.flat_out[first];
        for (index, cell) in cells.iter().enumerate().skip(first) {
            let powered_share = (powered_cells - index as f64).clamp(0.0, 1.0);
            let most_square = cell.ceiling_m2_per_s2.min(cruise_square);
            passing = self.cross(cell, passing, most_square, powered_share)?;

            if let Some(to_stop_s) = self.to_stop_s.get(cells.len() - 1 - index)
                && passing.square_m2_per_s2 == cell.ceiling_m2_per_s2
            {
                return Some(passing.time_s + to_stop_s);
            }
        }
        Some(passing.time_s)
    }

    /// To the end of a cell, where v² may be up to `most_square`. `None` if the train stops short.
    #[inline(always)]
    fn cross(
        &self,
        cell: &Cell,
        from: Passing,
        most_square: f64,
        powered_share: f64,
    ) -> Option<Passing> {
        let cell_m = self.course.cell_m;
        let Passing { time_s, speed_m_per_s: speed, square_m2_per_s2: square } = from;
        if square == most_square && self.surplus_n(cell, speed, powered_share) >= 0.0 {
            return Some(Passing { time_s: time_s + cell_m / speed, ..from });
        }

        let wanted_square =
            most_square.min(square + 2.0 * cell_m * self.train.acceleration_m_per_s2);
        let end_square_at = |speed: f64| {
            let reached = square + self.square_per_n * self.surplus_n(cell, speed, powered_share);
            if reached < wanted_square { reached } else { wanted_square }
        };
        let root = |square: f64| if square > 0.0 { square.sqrt() } else { 0.0 };

        // The midpoint rule, as in `motion`.
        let middle_speed = 0.5 * (speed + root(end_square_at(speed)));
        let end_square = end_square_at(middle_speed);
        let end_speed = root(end_square);

        let gets_there =
            end_square > -SQUARE_ROUNDING_M2_PER_S2 && speed + end_speed > AT_REST_M_PER_S;
        gets_there.then(|| Passing {
            time_s: time_s + 2.0 * cell_m / (speed + end_speed),
            speed_m_per_s: end_speed,
            square_m2_per_s2: end_square,
        })
    }

    /// What the motors can give beyond all that opposes the train.
    #[inline(always)]
    fn surplus_n(&self, cell: &Cell, speed: f64, powered_share: f64) -> f64 {
        let alignment_n = cell.gradient_n + cell.curve_n;
        let opposing_n = self.train.resistance_n(speed, cell.surroundings) + alignment_n;
        if powered_share == 0.0 {
            return -opposing_n;
        }
        powered_share * self.train.effort_n(speed, cell.surroundings) - opposing_n
    }
}
