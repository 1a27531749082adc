//! One run from a stop to the next at nominal voltage, worked out once for every train that makes it.

use super::course::{Course, Hindrance, Terrain};
use super::motion::{Driver, Feed, Motion, Progress, Style};
use crate::study::{Driving, Train};

/// Coasting uses up an allowance of at most this share; a longer time needs a lower speed.
const MOST_COASTING: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub struct Sample {
    pub distance_m: f32,
    pub speed_m_per_s: f32,
    /// As [`Motion::drawn`].
    pub drawn: f64,
}

#[derive(Clone, Debug)]
pub struct Hop {
    pub style: Style,
    /// The state on arrival.
    pub end: Motion,
    /// The time that it was to take, if it cannot be made.
    pub missed_s: Option<f64>,
    /// The steepest gradient under the train, curves included, and its distance from the start.
    pub steepest: (f64, f64),
    pub interval_s: f64,
    /// At each interval, and on arrival.
    pub samples: Vec<Sample>,
}

impl Hop {
    pub fn new(
        train: &Train,
        course: &Course,
        driving: Driving,
        interval_s: f64,
    ) -> Result<Self, Hindrance> {
        let running_s = |style: Style| {
            let mut motion = Motion::default();
            match (Driver { train, course, style }).advance(
                &mut motion,
                crate::study::DAY_S,
                Feed::IDEAL,
            ) {
                Progress::Arrived => Ok(motion.time_s),
                _ => Err(course.start_m + motion.distance_m),
            }
        };
        let fastest_s = running_s(Style::FLAT_OUT).map_err(Hindrance::Stall)?;
        let (style, target_s) = match driving {
            Driving::FlatOut => (Style::FLAT_OUT, fastest_s),
            Driving::CoastAfter { metres } => {
                (Style { coast_from_m: metres, ..Style::FLAT_OUT }, fastest_s)
            }
            Driving::Allowance { share } => {
                (fit(train, course, fastest_s, fastest_s * (1.0 + share), &running_s), fastest_s)
            }
            Driving::Take { seconds } => {
                (fit(train, course, fastest_s, seconds, &running_s), seconds)
            }
        };
        running_s(style).map_err(Hindrance::StallCoasting)?;
        let (driver, mut end, mut samples) =
            (Driver { train, course, style }, Motion::default(), vec![Sample::default()]);
        let mut progress = Progress::Running;
        while progress == Progress::Running {
            progress = driver.advance(&mut end, samples.len() as f64 * interval_s, Feed::IDEAL);
            samples.push(Sample {
                distance_m: end.distance_m as f32,
                speed_m_per_s: end.speed_m_per_s as f32,
                drawn: end.drawn,
            });
        }
        if progress == Progress::Stalled {
            return Err(Hindrance::StallCoasting(course.start_m + end.distance_m));
        }
        let grades = course.cells.iter().zip(1..).map(|(cell, n)| {
            (
                1000.0 * (cell.gradient_n + cell.curve_n) / train.weight_n(),
                f64::from(n) * course.cell_m,
            )
        });
        let steepest =
            grades.fold(
                (f64::NEG_INFINITY, 0.0),
                |best, next| if next.0 > best.0 + 1e-9 { next } else { best },
            );
        Ok(Self {
            style,
            end,
            missed_s: (target_s < fastest_s - 1.0).then_some(target_s),
            steepest,
            interval_s,
            samples,
        })
    }

    /// The state at a time since the start: at rest before it, and after the arrival.
    pub fn at(&self, time_s: f64) -> Motion {
        let time_s = time_s.clamp(0.0, self.end.time_s);
        let index = ((time_s / self.interval_s) as usize).min(self.samples.len() - 2);
        let (from_s, a, b) =
            (index as f64 * self.interval_s, self.samples[index], self.samples[index + 1]);
        let to_s = if index + 2 == self.samples.len() {
            self.end.time_s
        } else {
            from_s + self.interval_s
        };
        let mix = |a: f64, b: f64| {
            a + (b - a) * ((time_s - from_s) / (to_s - from_s).max(1e-12)).min(1.0)
        };
        let [distance_m, speed_m_per_s] =
            [(a.distance_m, b.distance_m), (a.speed_m_per_s, b.speed_m_per_s)]
                .map(|(a, b)| mix(a.into(), b.into()));
        Motion {
            time_s,
            distance_m,
            speed_m_per_s,
            drawn: mix(a.drawn, b.drawn),
            ..Motion::default()
        }
    }
}

/// The shortest time for a hop on straight, level track; infinite if the train cannot make it.
pub fn flat_out_s(train: &Train, length_m: f64) -> f64 {
    let hop = Course::new(&Terrain::level(), train, 0.0, length_m)
        .and_then(|course| Hop::new(train, &course, Driving::FlatOut, 60.0));
    hop.map_or(f64::INFINITY, |hop| hop.end.time_s)
}

/// The style that comes closest to a running time without exceeding it.
fn fit(
    train: &Train,
    course: &Course,
    fastest_s: f64,
    target_s: f64,
    running_s: &dyn Fn(Style) -> Result<f64, f64>,
) -> Style {
    let slowest_in_time = |style: &dyn Fn(f64) -> Style| {
        let (mut late, mut best) = (0.0, (1.0, fastest_s));
        for _ in 0..20 {
            let middle = f64::midpoint(late, best.0);
            match running_s(style(middle)) {
                _ if best.1 > target_s - 0.05 => break,
                Ok(seconds) if seconds <= target_s => best = (middle, seconds),
                _ => late = middle,
            }
        }
        (style(best.0), best.1)
    };
    let coasting = (target_s <= fastest_s * (1.0 + MOST_COASTING)).then(|| {
        slowest_in_time(&|x| Style { coast_from_m: x * course.length_m(), ..Style::FLAT_OUT })
    });
    match coasting {
        Some((style, seconds)) if seconds > target_s - 0.5 => style,
        _ => {
            slowest_in_time(&|x| Style {
                cruise_m_per_s: x * train.max_speed_m_per_s,
                ..Style::FLAT_OUT
            })
            .0
        }
    }
}
