//! Coasting, or cruising at a lower speed, so that a hop takes a given time.

use super::course::Course;
use super::motion::{Driver, Feed, Motion, Progress, Style};
use crate::study::{DAY_S, Train};

/// Coasting uses up an allowance of at most this share; a longer time needs a lower speed.
const MOST_COASTING: f64 = 0.25;
/// Coasting will do if it comes within this of the time.
const COASTING_TOLERANCE_S: f64 = 0.5;
/// The search for a style ends within this of the time…
const TOLERANCE_S: f64 = 0.05;
/// …or after this many halvings.
const MOST_HALVINGS: usize = 20;

/// Where a train ends up short of its stop.
pub struct StoppedShort {
    /// Along the route.
    pub distance_m: f64,
}

/// The time of a hop at nominal voltage, by driving it. A train that takes over a day has stopped short too.
pub fn running_s(train: &Train, course: &Course, style: Style) -> Result<f64, StoppedShort> {
    let mut motion = Motion::default();
    let driver = Driver { train, course, style };
    match driver.advance(&mut motion, DAY_S, Feed::IDEAL) {
        Progress::Arrived => Ok(motion.time_s),
        Progress::Running | Progress::Stalled => {
            Err(StoppedShort { distance_m: course.start_m + motion.distance_m })
        }
    }
}

/// A hop that is to take `target_s`.
pub struct Pacing<F> {
    pub length_m: f64,
    pub max_speed_m_per_s: f64,
    /// Flat out.
    pub fastest_s: f64,
    pub target_s: f64,
    /// The time of a style; infinite if the train stops short.
    pub running_s: F,
}

struct Paced {
    style: Style,
    running_s: f64,
}

impl<F: FnMut(Style) -> f64> Pacing<F> {
    /// The style that comes closest to the time without exceeding it.
    pub fn style(mut self) -> Style {
        let Self { length_m, max_speed_m_per_s, .. } = self;
        if self.target_s <= self.fastest_s * (1.0 + MOST_COASTING) {
            let coasting = self.slowest_in_time(|share| Style::coasting_from(share * length_m));
            if coasting.running_s > self.target_s - COASTING_TOLERANCE_S {
                return coasting.style;
            }
        }
        self.slowest_in_time(|share| Style::cruising_at(share * max_speed_m_per_s)).style
    }

    /// By bisection over styles that get faster with a share from 0 to 1, which is flat out.
    fn slowest_in_time(&mut self, style_of: impl Fn(f64) -> Style) -> Paced {
        let mut late_share = 0.0;
        let mut timely_share = 1.0;
        let mut timely_s = self.fastest_s;
        for _ in 0..MOST_HALVINGS {
            if timely_s > self.target_s - TOLERANCE_S {
                break;
            }

            let share = f64::midpoint(late_share, timely_share);
            let seconds = (self.running_s)(style_of(share));
            if seconds <= self.target_s {
                timely_share = share;
                timely_s = seconds;
            } else {
                late_share = share;
            }
        }
        Paced { style: style_of(timely_share), running_s: timely_s }
    }
}
