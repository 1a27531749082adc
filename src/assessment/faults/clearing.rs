//! The course of a fault: breakers open and limiting devices close, each in its time, until the
//! line is dead or nothing more happens.

use super::Uncleared;
use super::shot::Shot;
use crate::error::{ErrorKind, Result};
use crate::simulation::{Control, Model, Probe, go_on};
use crate::study::DeviceKind;
use crate::traffic::Traffic;
use std::collections::BTreeMap;

/// Taken if the study gives no clearing time. The touch limit is then judged for any time.
pub const USUAL_CLEARING_S: f64 = 0.1;
/// Less than this keeps no arc alight.
const LEAST_FAULT_A: f64 = 0.1;

/// A fault from its start to its end.
pub struct Course {
    pub stages: Vec<Stage>,
    pub remains: Option<Uncleared>,
}

/// A time in which no switch moves.
pub struct Stage {
    pub shot: Shot,
    /// Infinite if nothing ends it.
    pub seconds: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Action {
    Open { feeder: usize },
    Close { device: usize },
}

pub struct Switchgear<'a> {
    model: &'a Model,
    district_of: Vec<usize>,
    /// For each feeder, those that it trips.
    tripped_by: Vec<Vec<usize>>,
    /// The network with each set of breakers open; `None` if nothing at all is fed then.
    opened: BTreeMap<Vec<usize>, Option<Model>>,
}

impl<'a> Switchgear<'a> {
    pub fn new(model: &'a Model) -> Self {
        let mut district_of = vec![0; model.network.sections.len()];
        for (index, district) in model.districts.iter().enumerate() {
            for section in &district.sections {
                district_of[*section] = index;
            }
        }
        let feeders = 0..model.study.feeders.len();
        let tripped_by = feeders.map(|feeder| model.study.intertripping(feeder, &model.districts));
        Self { model, district_of, tripped_by: tripped_by.collect(), opened: BTreeMap::new() }
    }

    pub fn follow_all(&mut self, shots: &[&Shot], control: Control) -> Result<Vec<Course>> {
        /// A large network has many sets of open breakers, and faults near each other share theirs.
        const MOST_KEPT: usize = 64;
        let mut courses = Vec::new();
        for shot in shots {
            go_on(control, 1.0)?;
            if self.opened.len() > MOST_KEPT {
                self.opened.clear();
            }
            courses.push(self.follow(shot)?);
        }
        Ok(courses)
    }

    /// Where a breaker of the district has no setting, the fault is taken to last one clearing time.
    pub fn follow(&mut self, first: &Shot) -> Result<Course> {
        let Model { study, network, districts, .. } = self.model;
        let clearing_s = study.faults.clearing_s.unwrap_or(USUAL_CLEARING_S);
        let district = &districts[self.district_of[first.section]];
        let is_unset = |feeder: &usize| {
            !study.feeders[*feeder].breaker.is_set() && self.tripped_by[*feeder].is_empty()
        };
        if district.feeders.iter().any(is_unset)
            && district.live_feeders(study, network).iter().any(is_unset)
        {
            let stages = vec![Stage { shot: first.clone(), seconds: clearing_s }];
            return Ok(Course { stages, remains: None });
        }

        let mut course = Course { stages: Vec::new(), remains: None };
        let mut state = State::default();
        let mut shot = first.clone();
        loop {
            self.schedule(
                &mut state,
                &shot,
                course.stages.last().map(|stage| &stage.shot),
                clearing_s,
            );
            let Some(next_s) = state.pending.iter().map(|(due_s, _)| *due_s).reduce(f64::min)
            else {
                let through =
                    district.feeders.iter().map(|feeder| (*feeder, shot.through_a(*feeder)));
                let through = through.filter(|(_, amps)| *amps > LEAST_FAULT_A).collect();
                course.remains =
                    Some(Uncleared { place: shot.fault.place, amps: shot.fault_a, through });
                course.stages.push(Stage { shot, seconds: f64::INFINITY });
                return Ok(course);
            };
            course.stages.push(Stage { shot, seconds: next_s - state.time_s });
            state.advance_to(next_s);

            let Some(next) = self.with_open(&state.open)?.filter(|next| next.is_fed(first.section))
            else {
                return Ok(course);
            };
            shot = Shot::new(next, &mut Probe::new(next), first.fault, &state.closed)?;
            // A fault to earth may draw nothing, and still hold the rails at the line's voltage.
            if first.fault.path.is_none() && shot.fault_a <= LEAST_FAULT_A {
                return Ok(course);
            }
        }
    }

    fn schedule(&self, state: &mut State, shot: &Shot, before: Option<&Shot>, clearing_s: f64) {
        let study = &self.model.study;
        let signal_s = study.faults.intertrip_s.unwrap_or(0.0);
        for (feeder, breaker) in study.feeders.iter().map(|feeder| &feeder.breaker).enumerate() {
            let amps = shot.through_a(feeder);
            let step_a = amps - before.map_or(0.0, |before| before.through_a(feeder));
            let rise = shot.rises.get(feeder).map_or(0.0, |rise| f64::from(*rise));
            let seen =
                [(breaker.trip_a, amps), (breaker.step_a, step_a), (breaker.rise_a_per_ms, rise)];
            if seen.iter().any(|(setting, value)| setting.is_some_and(|setting| *value > setting)) {
                state.plan(Action::Open { feeder }, clearing_s);
                for feeder in self.tripped_by[feeder].iter().copied() {
                    state.plan(Action::Open { feeder }, clearing_s + signal_s);
                }
            }
        }

        for (device, volts) in shot.devices_v.iter().enumerate() {
            let DeviceKind::Limiter(limiter) = study.devices[device].kind else { continue };
            if study.devices[device].in_service && limiter.excess_v(f64::from(*volts)) > 0.0 {
                state.plan(Action::Close { device }, limiter.delay_s);
            } else {
                state.pending.retain(|(_, action)| *action != Action::Close { device });
            }
        }
    }

    fn with_open(&mut self, open: &[usize]) -> Result<Option<&Model>> {
        if open.is_empty() {
            return Ok(Some(self.model));
        }
        if !self.opened.contains_key(open) {
            let mut study = self.model.study.clone();
            for feeder in open {
                study.feeders[*feeder].in_service = false;
            }
            let model = match Model::new(study, &Traffic::Steady) {
                Err(error) if error.kind() == ErrorKind::Input => None,
                model => Some(model?),
            };
            self.opened.insert(open.into(), model);
        }
        Ok(self.opened[open].as_ref())
    }
}

/// What has moved, and what is about to.
#[derive(Default)]
struct State {
    time_s: f64,
    /// In order.
    open: Vec<usize>,
    closed: Vec<usize>,
    pending: Vec<(f64, Action)>,
}

impl State {
    fn plan(&mut self, action: Action, after_s: f64) {
        let is_done = match action {
            Action::Open { feeder } => self.open.contains(&feeder),
            Action::Close { device } => self.closed.contains(&device),
        };
        if !is_done {
            self.pending.push((self.time_s + after_s, action));
        }
    }

    fn advance_to(&mut self, time_s: f64) {
        self.time_s = time_s;
        let is_due = |(due_s, _): &&(f64, Action)| *due_s <= time_s + 1e-9;
        let due: Vec<Action> =
            self.pending.iter().filter(is_due).map(|(_, action)| *action).collect();
        self.pending.retain(|(_, action)| !due.contains(action));
        for action in due {
            match action {
                Action::Open { feeder } => self.open.push(feeder),
                Action::Close { device } => self.closed.push(device),
            }
        }
        self.open.sort_unstable();
        self.open.dedup();
    }
}
