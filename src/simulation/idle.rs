//! The hours of a window in which the line rests, and the means over the time that is left.

use super::envelope::Envelope;
use super::{Outcome, Record};
use crate::study::{Departures, Study};
use crate::traffic::Slice;

/// A pause of this length or more is no gap between two trains, unless the timetable says so.
pub const IDLE_S: f64 = 3600.0;
/// At an end of the window the rest of a pause is out of sight, so this much of it is enough.
const IDLE_AT_AN_END_S: f64 = 1800.0;
/// Stabled vehicles draw no more than this share of the traffic's peak.
const QUIET_SHARE: f64 = 0.05;
/// A base load with more than this share of all the energy is part of the service.
const MOST_IDLE_SHARE: f64 = 0.25;
/// Shorter plateaus are not kept, which bounds the memory.
const LEAST_PLATEAU_S: f64 = 30.0;

/// A time in which the demand of all moving vehicles stays within a factor of two.
#[derive(Clone, Debug)]
struct Plateau {
    /// Its first slice, lasting for all of it.
    slice: Option<Slice>,
    start_s: f64,
    end_s: f64,
    low_w: f64,
    high_w: f64,
    joules: f64,
    /// The highest demand since the last plateau that was kept.
    before_w: f64,
}

/// Watches the traffic for pauses.
#[derive(Clone, Debug, Default)]
pub struct Pauses {
    kept: Vec<Plateau>,
    current: Option<Plateau>,
    peak_w: f64,
    joules: f64,
}

/// Quiet plateaus that follow each other.
struct Pause {
    start_s: f64,
    end_s: f64,
    slices: Vec<Slice>,
    joules: f64,
}

impl Pause {
    fn length_s(&self) -> f64 {
        self.end_s - self.start_s
    }
}

impl Pauses {
    /// The first `fixed` vehicles are loads that are always there.
    pub fn add(&mut self, record: &Record, fixed: usize) {
        let moving = record.vehicles.iter().skip(fixed);
        let watts: f64 = moving.map(|reading| reading.asked_w.abs()).sum();
        let end_s = record.time_s + record.weight_s();
        self.peak_w = self.peak_w.max(watts);
        self.joules += watts * record.weight_s();

        let goes_on =
            |plateau: &Plateau| plateau.high_w.max(watts) <= 2.0 * plateau.low_w.min(watts);
        if !self.current.as_ref().is_some_and(goes_on) {
            let before_w = self.close();
            self.current = Some(Plateau {
                slice: None,
                start_s: record.time_s,
                end_s,
                low_w: watts,
                high_w: watts,
                joules: 0.0,
                before_w,
            });
        }
        if let Some(plateau) = &mut self.current {
            plateau.end_s = end_s;
            plateau.low_w = plateau.low_w.min(watts);
            plateau.high_w = plateau.high_w.max(watts);
            plateau.joules += watts * record.weight_s();
            if plateau.slice.is_none() && end_s - plateau.start_s >= LEAST_PLATEAU_S {
                plateau.slice = Some(record.slice());
            }
        }
    }

    /// Gives the highest demand since the last plateau that was kept.
    fn close(&mut self) -> f64 {
        match self.current.take() {
            Some(plateau) if plateau.slice.is_some() => {
                self.kept.push(plateau);
                0.0
            }
            Some(plateau) => plateau.before_w.max(plateau.high_w),
            None => 0.0,
        }
    }

    fn pauses(mut self) -> Vec<Pause> {
        self.close();
        let quiet_w = QUIET_SHARE * self.peak_w;
        let mut pauses: Vec<Pause> = Vec::new();
        let mut was_quiet = false;
        for plateau in self.kept {
            let is_quiet = plateau.high_w <= quiet_w;
            if is_quiet && !(was_quiet && plateau.before_w <= quiet_w) {
                let start_s = plateau.start_s;
                pauses.push(Pause { start_s, end_s: start_s, slices: Vec::new(), joules: 0.0 });
            }
            if is_quiet && let Some((pause, slice)) = pauses.last_mut().zip(plateau.slice) {
                let duration_s = plateau.end_s - pause.end_s;
                pause.slices.push(Slice { time_s: pause.end_s, duration_s, ..slice });
                pause.end_s = plateau.end_s;
                pause.joules += plateau.joules;
            }
            was_quiet = is_quiet;
        }
        pauses
    }

    /// Slices that stand for the idle time of the window from `start_s` to `end_s`.
    /// The usual gap after a train belongs to the service, so the last train keeps its own.
    pub fn idle_slices(self, study: &Study, start_s: f64, end_s: f64) -> Vec<Slice> {
        let all_j = self.joules;
        let headway_s = longest_headway_s(study);
        if all_j == 0.0 {
            return Vec::new();
        }

        let mut idle = Vec::new();
        let mut idle_j = 0.0;
        let mut usual_gap_s = 0.0;
        for mut pause in self.pauses() {
            let at_an_end = pause.start_s <= start_s || pause.end_s >= end_s - LEAST_PLATEAU_S;
            let is_idle = match headway_s {
                Some(headway_s) => pause.length_s() > headway_s,
                None if at_an_end => pause.length_s() > IDLE_AT_AN_END_S.max(usual_gap_s),
                None => pause.length_s() >= IDLE_S,
            };
            if is_idle {
                let kept = 1.0 - (usual_gap_s / pause.length_s()).min(1.0);
                for slice in &mut pause.slices {
                    slice.duration_s *= kept;
                }
                idle.extend(pause.slices.into_iter().filter(|slice| slice.duration_s > 0.0));
                idle_j += pause.joules;
            } else if !at_an_end {
                usual_gap_s = pause.length_s();
            }
        }
        let mut time_s = 0.0;
        for slice in &mut idle {
            slice.time_s = time_s;
            time_s += slice.duration_s;
        }
        if idle_j > MOST_IDLE_SHARE * all_j { Vec::new() } else { idle }
    }
}

/// The longest time between two trains of one service, the night apart.
fn longest_headway_s(study: &Study) -> Option<f64> {
    let headway_s = |departures: &Departures| match departures {
        Departures::Endless { headway_s, .. } => Some(*headway_s),
        Departures::Daily(times_s) => {
            let gaps_s = times_s.windows(2).map(|pair| pair[1] - pair[0]);
            gaps_s.filter(|gap_s| *gap_s <= IDLE_S).reduce(f64::max)
        }
    };
    study.services.iter().filter_map(|service| headway_s(&service.departures)).reduce(f64::max)
}

/// The sums over some of a run's time from which means are taken.
#[derive(Clone, Debug, Default)]
pub struct Means {
    pub weight_s: f64,
    /// Only its sums count.
    pub envelope: Envelope,
    /// For each cell, as [`super::outcome::Cell::entered_as`].
    pub entered_as: Vec<[f64; 2]>,
}

impl Means {
    pub fn of(outcome: &Outcome) -> Self {
        Self {
            weight_s: outcome.weight_s,
            envelope: outcome.envelope.clone(),
            entered_as: outcome.cells.iter().map(|cell| cell.entered_as).collect(),
        }
    }

    /// With a `sign` of −1, takes the other's time out.
    pub fn add(&mut self, other: &Self, sign: f64) {
        self.weight_s += sign * other.weight_s;
        self.envelope.add_sums(&other.envelope, sign);
        let others = other.entered_as.as_flattened();
        for (own, other) in self.entered_as.as_flattened_mut().iter_mut().zip(others) {
            *own += sign * other;
        }
    }
}
