//! One run from a stop to the next at nominal voltage, worked out once for every train that makes it.

use super::course::Course;
use super::hindrance::{Cause, Hindrance};
use super::motion::{Driver, Feed, Motion, Progress, Style};
use super::pacing::{Pacing, running_s};
use super::stopwatch::Stopwatch;
use super::terrain::Terrain;
use crate::study::{Driving, Train};

/// A running time is missed if even flat out takes over this much longer.
const LATE_S: f64 = 1.0;
/// A cell is steeper than an earlier one only by more than this, so that rounding decides no tie.
const STEEPER_PERMILLE: f64 = 1e-9;
/// The last interval between samples may be empty. It counts as this long, since it divides.
const SHORTEST_INTERVAL_S: f64 = 1e-12;
/// Where only the time of a hop is wanted, samples may lie this far apart.
const SPARSE_INTERVAL_S: f64 = 60.0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub distance_m: f32,
    pub speed_m_per_s: f32,
    /// As [`Motion::drawn`].
    pub drawn: f64,
}

impl Sample {
    fn of(motion: &Motion) -> Self {
        Self {
            distance_m: motion.distance_m as f32,
            speed_m_per_s: motion.speed_m_per_s as f32,
            drawn: motion.drawn,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Hop {
    pub style: Style,
    /// The state on arrival.
    pub end: Motion,
    /// It cannot be made in the time that it was to take.
    pub is_late: bool,
    pub steepest: Steepest,
    pub interval_s: f64,
    /// At the start, after each interval, and on arrival.
    pub samples: Vec<Sample>,
}

impl Hop {
    pub fn new(
        stopwatch: &mut Stopwatch,
        driving: Driving,
        interval_s: f64,
    ) -> Result<Self, Hindrance> {
        let Stopwatch { train, course, .. } = *stopwatch;
        let fastest_s = time_to_the_stop_s(stopwatch, Style::FLAT_OUT, Cause::Stall)?;

        let mut taking = |target_s: f64| {
            let pacing = Pacing {
                length_m: course.length_m(),
                max_speed_m_per_s: train.max_speed_m_per_s,
                fastest_s,
                target_s,
                running_s: |style| stopwatch.running_s(style),
            };
            pacing.style()
        };
        let style = match driving {
            Driving::FlatOut => Style::FLAT_OUT,
            Driving::CoastAfter { metres } => Style::coasting_from(metres),
            Driving::Allowance { share } => taking(fastest_s * (1.0 + share)),
            Driving::Take { seconds } => taking(seconds),
        };
        time_to_the_stop_s(stopwatch, style, Cause::StallCoasting)?;

        let mut hop = Self {
            style,
            end: Motion::default(),
            is_late: matches!(driving, Driving::Take { seconds } if seconds < fastest_s - LATE_S),
            steepest: steepest(train, course),
            interval_s,
            samples: vec![Sample::default()],
        };
        hop.drive(&Driver { train, course, style })?;
        Ok(hop)
    }

    /// From the start to the stop, with a sample after each interval.
    fn drive(&mut self, driver: &Driver) -> Result<(), Hindrance> {
        loop {
            let until_s = self.samples.len() as f64 * self.interval_s;
            let progress = driver.advance(&mut self.end, until_s, Feed::IDEAL);
            self.samples.push(Sample::of(&self.end));

            match progress {
                Progress::Running => {}
                Progress::Arrived => return Ok(()),
                Progress::Stalled => {
                    let distance_m = driver.course.start_m + self.end.distance_m;
                    return Err(Cause::StallCoasting.at(distance_m));
                }
            }
        }
    }

    /// The state at a time since the start: at rest before it, and after the arrival.
    #[inline]
    pub fn at(&self, time_s: f64) -> Motion {
        let time_s = time_s.clamp(0.0, self.end.time_s);
        let last_interval = self.samples.len() - 2;
        let interval = ((time_s / self.interval_s) as usize).min(last_interval);
        let from = self.samples[interval];
        let to = self.samples[interval + 1];

        let from_s = interval as f64 * self.interval_s;
        let to_s =
            if interval == last_interval { self.end.time_s } else { from_s + self.interval_s };
        let share = ((time_s - from_s) / (to_s - from_s).max(SHORTEST_INTERVAL_S)).min(1.0);
        let between = |from: f64, to: f64| from + (to - from) * share;

        Motion {
            time_s,
            distance_m: between(from.distance_m.into(), to.distance_m.into()),
            speed_m_per_s: between(from.speed_m_per_s.into(), to.speed_m_per_s.into()),
            drawn: between(from.drawn, to.drawn),
            ..Motion::default()
        }
    }
}

/// A train that does not get there is driven, to find where it ends up for this `cause`.
fn time_to_the_stop_s(
    stopwatch: &mut Stopwatch,
    style: Style,
    cause: Cause,
) -> Result<f64, Hindrance> {
    let seconds = stopwatch.running_s(style);
    if seconds.is_finite() {
        return Ok(seconds);
    }
    running_s(stopwatch.train, stopwatch.course, style)
        .map_err(|stopped| cause.at(stopped.distance_m))
}

/// The steepest gradient under the train, curves included.
#[derive(Clone, Copy, Debug)]
pub struct Steepest {
    pub permille: f64,
    /// From the start of the hop.
    pub distance_m: f64,
}

fn steepest(train: &Train, course: &Course) -> Steepest {
    let mut steepest_permille = f64::NEG_INFINITY;
    let mut distance_m = 0.0;
    for (index, cell) in course.cells.iter().enumerate() {
        let permille = 1000.0 * (cell.gradient_n + cell.curve_n) / train.weight_n();
        if permille > steepest_permille + STEEPER_PERMILLE {
            steepest_permille = permille;
            distance_m = (index + 1) as f64 * course.cell_m;
        }
    }
    Steepest { permille: steepest_permille, distance_m }
}

/// The shortest time for a hop on straight, level track; infinite if the train cannot make it.
pub fn flat_out_s(train: &Train, length_m: f64) -> f64 {
    let Ok(course) = Course::new(&Terrain::level(), train, 0.0, length_m) else {
        return f64::INFINITY;
    };
    let hop = Hop::new(&mut Stopwatch::new(train, &course), Driving::FlatOut, SPARSE_INTERVAL_S);
    hop.map_or(f64::INFINITY, |hop| hop.end.time_s)
}
