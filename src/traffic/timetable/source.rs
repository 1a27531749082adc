//! The trains of a timetable, slice by slice.

use super::plan::Plan;
use super::recording::Recording;
use super::running::{Running, TripLog};
use crate::notation::clock;
use crate::study::{OperatingPoint, Study};
use crate::traffic::slice::{Slice, point_load_names};
use std::collections::HashSet;

/// A trip that has not left yet.
struct Waiting {
    /// In this repeat.
    departure_s: f64,
    trip: usize,
}

pub struct TimetableSource<'a> {
    study: &'a Study,
    pub plan: &'a Plan,
    repeat: u32,
    /// If there is one, it is played and no train is run.
    recording: Option<&'a Recording>,
    /// The latest first.
    waiting: Vec<Waiting>,
    /// In the order of their demands in the present slice.
    running: Vec<Running<'a>>,
    /// The number of slices so far.
    slices: u64,
    /// The study's point loads, and then the trips of the plan.
    pub names: Vec<String>,
    /// Of the trips that have ended, if trains feel the voltage.
    pub logs: Vec<TripLog>,
}

impl<'a> TimetableSource<'a> {
    pub fn new(study: &'a Study, plan: &'a Plan, repeat: u32) -> Self {
        let recordings = plan.recordings.get().filter(|_| !study.timing.coupled);
        let recording = recordings.and_then(|recordings| recordings.get(repeat as usize));
        let waiting = if recording.is_some() { Vec::new() } else { waiting(study, plan, repeat) };

        Self {
            study,
            plan,
            repeat,
            recording,
            waiting,
            running: Vec::new(),
            slices: 0,
            names: vehicle_names(study, plan),
            logs: Vec::new(),
        }
    }

    pub fn progress(&self) -> f64 {
        self.slices as f64 / self.plan.slices as f64
    }

    /// When the slices so far end, and the next one starts.
    fn now_s(&self) -> f64 {
        let time_s = self.plan.start_s + self.slices as f64 * self.study.timing.step_s;
        // In whole microseconds, so that a step of 0.1 s gives round times.
        (time_s * 1e6).round() / 1e6
    }

    /// Adds the trains of the next slice to `slice`; false at the end.
    /// In coupled mode the slice is only asked for, and [`Self::answer`] moves the trains.
    pub fn next(&mut self, slice: &mut Slice) -> bool {
        let from_s = self.now_s();
        if self.slices == self.plan.slices {
            self.retire(from_s, |_| true);
            return false;
        }
        self.slices += 1;
        let to_s = self.now_s();

        slice.time_s = from_s;
        slice.duration_s = to_s - from_s;
        if let Some(recording) = self.recording {
            recording.play(self.study, self.slices as usize - 1, &mut slice.demands);
            return true;
        }

        self.dispatch(from_s, to_s);
        self.retire(from_s, |train| train.ends_s() <= from_s);
        let trains = self.running.iter_mut();
        if self.study.timing.coupled {
            slice.demands.extend(trains.map(|train| train.wish(from_s, to_s)));
        } else {
            slice.demands.extend(trains.map(|train| train.follow(from_s, to_s)));
        }
        true
    }

    /// Starts the trips that leave before the end of a slice, and are not over at its start.
    fn dispatch(&mut self, from_s: f64, to_s: f64) {
        while let Some(next) = self.waiting.pop_if(|next| next.departure_s < to_s) {
            let train = Running::enter(self.study, self.plan, next.trip, self.repeat, from_s);
            if train.ends_s() > from_s {
                self.running.push(train);
            }
        }
    }

    fn retire(&mut self, time_s: f64, is_done: impl Fn(&Running) -> bool) {
        for train in self.running.extract_if(.., |train| is_done(train)) {
            if self.study.timing.coupled {
                self.logs.push(train.into_log(time_s));
            }
        }
    }

    /// Tells series motors their voltage. True if their demand changed enough to solve again.
    pub fn revise(&mut self, slice: &mut Slice, served: &[OperatingPoint]) -> bool {
        let to_s = self.now_s();
        let first_train = self.study.point_loads.len();
        let demands = slice.demands[first_train..].iter_mut().zip(&served[first_train..]);

        let mut has_changed = false;
        for (train, (demand, served)) in self.running.iter_mut().zip(demands) {
            if train.feel(served.volts) {
                demand.draw = train.wish(slice.time_s, to_s).draw;
                has_changed = true;
            }
        }
        has_changed
    }

    /// Moves each train with the power that it got. `served` holds one for each demand.
    pub fn answer(&mut self, slice: &Slice, served: &[OperatingPoint]) {
        let to_s = self.now_s();
        let first_train = self.study.point_loads.len();
        let demands = slice.demands[first_train..].iter().zip(&served[first_train..]);

        for (train, (demand, served)) in self.running.iter_mut().zip(demands) {
            train.move_with(demand.draw, *served, to_s);
        }
    }
}

/// All trips of a repeat, the latest first.
fn waiting(study: &Study, plan: &Plan, repeat: u32) -> Vec<Waiting> {
    let mut waiting = Vec::new();
    for (index, trip) in plan.trips.iter().enumerate() {
        let departure_s = plan.timing(study, trip, repeat).departure_s;
        waiting.push(Waiting { departure_s, trip: index });
    }
    waiting.sort_by(|a, b| b.departure_s.total_cmp(&a.departure_s).then(b.trip.cmp(&a.trip)));
    waiting
}

/// A trip is named for its service and its departure. A name that is taken gets a number.
fn vehicle_names(study: &Study, plan: &Plan) -> Vec<String> {
    let mut names = point_load_names(study);
    for trip in &plan.trips {
        names.push(format!("{} {}", study.services[trip.service].id, clock(trip.departure_s)));
    }

    let mut taken = HashSet::new();
    for name in &mut names {
        let mut unique = name.clone();
        let mut number = 1;
        while !taken.insert(unique.clone()) {
            number += 1;
            unique = format!("{name}#{number}");
        }
        *name = unique;
    }
    names
}
