//! A rough picture of a timetable's load through the day: each trip draws its energy evenly.

use super::departures::{departures_between, headway_before_s};
use super::stages::{Stage, trip_s};
use super::window::Window;
use crate::study::{DAY_S, Departures, HOUR_S, Service, Train};

/// The day is searched for its busiest hour in steps of this.
const SEARCH_STEP_S: f64 = 300.0;
/// An hour is busier than an earlier one only by more than this share, so that rounding decides no tie.
const BUSIER_SHARE: f64 = 1e-9;

/// The time over which a trip's energy is drawn.
#[derive(Clone, Copy)]
pub enum Drawn {
    OverTheTrip,
    /// With this a regular service is an even load.
    OverWholeHeadways,
}

/// One trip.
#[derive(Clone, Copy)]
pub struct Pulse {
    start_s: f64,
    /// As long as the trip takes.
    length_s: f64,
    /// That rounded up to whole headways.
    smooth_s: f64,
    joules: f64,
}

impl Pulse {
    fn joules_within(&self, window: Window, drawn: Drawn) -> f64 {
        let length_s = match drawn {
            Drawn::OverTheTrip => self.length_s,
            Drawn::OverWholeHeadways => self.smooth_s,
        };
        let within_s = window.end_s.min(self.start_s + length_s) - window.start_s.max(self.start_s);
        self.joules * within_s.max(0.0) / length_s
    }
}

/// The trips of a service on the day that starts at `day_s`, and on the day either side.
pub fn pulses(service: &Service, train: &Train, stages: &[Stage], day_s: f64) -> Vec<Pulse> {
    let length_s = trip_s(stages);
    let traction_j = stages.iter().map(taken).sum::<f64>() * train.watts_per_drawn();
    let joules = traction_j + train.auxiliaries_w * length_s;

    let times_s: Vec<f64> =
        departures_between(&service.departures, day_s - DAY_S, day_s + 2.0 * DAY_S).collect();
    let mut pulses = Vec::new();
    for (index, &start_s) in times_s.iter().enumerate() {
        let headway_s = match service.departures {
            Departures::Endless { headway_s, .. } => Some(headway_s),
            Departures::Daily(_) => {
                headway_before_s(&times_s, index + 1).or(headway_before_s(&times_s, index))
            }
        };
        let smooth_s = match headway_s {
            Some(headway_s) if headway_s > 0.0 => (length_s / headway_s).ceil() * headway_s,
            _ => length_s,
        };
        pulses.push(Pulse { start_s, length_s, smooth_s, joules });
    }
    pulses
}

/// What the drive draws on a stage, with no credit for what it feeds back.
fn taken(stage: &Stage) -> f64 {
    stage.hop.samples.windows(2).map(|pair| (pair[1].drawn - pair[0].drawn).max(0.0)).sum()
}

/// The trips of some services, in order of departure.
pub struct Load {
    pulses: Vec<Pulse>,
    /// No pulse lasts longer, however it is drawn.
    longest_s: f64,
}

#[derive(Clone, Copy)]
pub struct BusiestHour {
    pub start_s: f64,
    pub mean_w: f64,
}

impl Load {
    pub fn new(mut pulses: Vec<Pulse>) -> Self {
        pulses.sort_by(|a, b| a.start_s.total_cmp(&b.start_s));
        let lengths_s = pulses.iter().map(|pulse| pulse.smooth_s.max(pulse.length_s));
        let longest_s = lengths_s.fold(0.0, f64::max);
        Self { pulses, longest_s }
    }

    fn mean_w(&self, window: Window, drawn: Drawn) -> f64 {
        let is_over = |pulse: &Pulse| pulse.start_s + self.longest_s < window.start_s;
        let later = &self.pulses[self.pulses.partition_point(is_over)..];

        let mut joules = 0.0;
        for pulse in later.iter().take_while(|pulse| pulse.start_s < window.end_s) {
            joules += pulse.joules_within(window, drawn);
        }
        joules / window.length_s()
    }

    /// Within a window, or all of the window if that is less than an hour.
    pub fn busiest_hour(&self, window: Window, drawn: Drawn) -> BusiestHour {
        let length_s = HOUR_S.min(window.length_s());
        let last_start_s = window.end_s - length_s;
        let steps = ((last_start_s - window.start_s) / SEARCH_STEP_S).ceil() as usize;

        let mut busiest = BusiestHour { start_s: window.start_s, mean_w: 0.0 };
        for step in 0..=steps {
            let start_s = (window.start_s + step as f64 * SEARCH_STEP_S).min(last_start_s);
            let mean_w = self.mean_w(Window { start_s, end_s: start_s + length_s }, drawn);
            if mean_w > busiest.mean_w * (1.0 + BUSIER_SHARE) {
                busiest = BusiestHour { start_s, mean_w };
            }
        }
        busiest
    }

    /// The mean over the part of a window in which any trip is under way or due.
    pub fn in_service_w(&self, window: Window) -> f64 {
        let mut served_s = 0.0;
        let mut counted_until_s = window.start_s;
        for pulse in &self.pulses {
            let end_s = window.end_s.min(pulse.start_s + pulse.smooth_s);
            served_s += (end_s - counted_until_s.max(pulse.start_s)).max(0.0);
            counted_until_s = counted_until_s.max(end_s);
        }

        let joules = self.mean_w(window, Drawn::OverTheTrip) * window.length_s();
        joules / served_s.max(f64::MIN_POSITIVE)
    }
}
