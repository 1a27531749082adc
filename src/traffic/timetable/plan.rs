//! Services as chains of hops, and their trips within the time window.

use super::coverage::coverage;
use super::departures::departures_between;
use super::recording::Recording;
use super::resolution::coarseness;
use super::spread::{Trip, TripTimes};
use super::stages::{Stage, all_stages, trip_s};
use super::window::Window;
use crate::error::{Diagnostic, Result};
use crate::limits;
use crate::notation::counted;
use crate::study::Study;
use crate::traffic::fidelity::{Coarse, Fidelity};
use std::sync::{Arc, OnceLock};

#[derive(Debug)]
pub struct Plan {
    /// For each service.
    pub stages: Vec<Arc<[Stage]>>,
    /// All that may be under way within the window, in order of departure.
    pub trips: Vec<Trip>,
    pub start_s: f64,
    pub slices: u64,
    pub fidelity: Fidelity,
    pub warnings: Vec<Diagnostic>,
    summary: Arc<Summary>,
    /// For each repeat, once the plan is held.
    pub(super) recordings: OnceLock<Vec<Recording>>,
    /// Once a run has needed it. It is held if this plan is.
    with_whole_trips: OnceLock<Result<Arc<Plan>>>,
}

/// What follows from the stages, whatever the window.
#[derive(Debug)]
struct Summary {
    /// How long a trip of each service takes.
    trips_s: Vec<f64>,
    coarse: Option<Coarse>,
    late_services: Option<Diagnostic>,
}

impl Plan {
    /// In the study's own window.
    pub fn new(study: &Study) -> Result<Self> {
        let stages = all_stages(study)?;
        let summary = Arc::new(Summary {
            trips_s: stages.iter().map(|stages| trip_s(stages)).collect(),
            coarse: coarseness(study.timing.step_s, &stages),
            late_services: late_services(study, &stages),
        });
        let window = Window::of(study, &stages);
        let mut plan = Self::of(study, stages, summary, window)?;

        // The last slice may go on beyond the window.
        let end_s = plan.start_s + plan.slices as f64 * study.timing.step_s;
        plan.fidelity.coverage = coverage(study, &plan.stages, Window { end_s, ..window });
        Ok(plan)
    }

    /// The same services in any window, whose coverage is not judged.
    pub fn within(&self, study: &Study, window: Window) -> Result<Self> {
        Self::of(study, self.stages.clone(), self.summary.clone(), window)
    }

    /// The same services, from before the first trip of this window leaves until the last is over.
    pub fn with_whole_trips(&self, study: &Study) -> Result<Arc<Self>> {
        let widen = || {
            let end_s = self.start_s + self.slices as f64 * study.timing.step_s;
            let own = Window { start_s: self.start_s, end_s };
            let wider =
                self.within(study, own.widened(&study.timing, self.longest_trip_s(study)))?;
            if self.recordings.get().is_some() {
                wider.hold(study);
            }
            Ok(Arc::new(wider))
        };
        self.with_whole_trips.get_or_init(widen).clone()
    }

    fn of(
        study: &Study,
        stages: Vec<Arc<[Stage]>>,
        summary: Arc<Summary>,
        window: Window,
    ) -> Result<Self> {
        let slices = window.slices(&study.timing)?;
        let trips = trips_within(study, &stages, &summary.trips_s, window)?;
        let fidelity = Fidelity { coarse: summary.coarse, ..Fidelity::default() };

        let mut warnings = Vec::from_iter(summary.late_services.clone());
        if trips.is_empty() {
            let cause = "no train runs within the window";
            warnings.push(study.timing.origin.says(cause, "check `start_s` and `end_s`"));
        }
        Ok(Self {
            stages,
            trips,
            start_s: window.start_s,
            slices,
            fidelity,
            warnings,
            summary,
            recordings: OnceLock::new(),
            with_whole_trips: OnceLock::new(),
        })
    }

    /// Keeps the slices in memory for later passes, if they can be kept.
    pub fn hold(&self, study: &Study) {
        self.recordings.get_or_init(|| Recording::of_all_repeats(study, self));
    }

    /// With all that the spread may add.
    fn longest_trip_s(&self, study: &Study) -> f64 {
        let services = 0..self.stages.len();
        services.map(|service| self.longest_trip_of_s(study, service)).fold(0.0, f64::max)
    }

    /// The same for one service.
    pub(super) fn longest_trip_of_s(&self, study: &Study, service: usize) -> f64 {
        let more_s = study.timing.spread.as_ref().map_or(0.0, |spread| spread.dwell_s);
        self.summary.trips_s[service] + more_s * self.stages[service].len() as f64
    }

    pub fn timing(&self, study: &Study, trip: &Trip, repeat: u32) -> TripTimes {
        let stages = &self.stages[trip.service];
        match &study.timing.spread {
            Some(spread) => TripTimes::spread(trip, stages, spread, repeat),
            None => TripTimes::as_timetabled(trip, stages),
        }
    }
}

fn trips_within(
    study: &Study,
    stages: &[Arc<[Stage]>],
    trips_s: &[f64],
    window: Window,
) -> Result<Vec<Trip>> {
    let mut trips = Vec::new();
    for (index, (service, stages)) in study.services.iter().zip(stages).enumerate() {
        let most_shift_s = match &study.timing.spread {
            Some(spread) => spread.departure_s + spread.dwell_s * stages.len() as f64,
            None => 0.0,
        };
        let from_s = window.start_s - trips_s[index] - most_shift_s;
        let to_s = window.end_s + most_shift_s;

        for departure_s in departures_between(&service.departures, from_s, to_s) {
            if trips.len() == limits::TRIPS {
                let cause = format!("the window is over the limit of {} trips", limits::TRIPS);
                return Err(service.origin.says(cause, "shorten it, or check the headways").into());
            }
            trips.push(Trip { service: index, departure_s });
        }
    }

    trips.sort_by(|a, b| a.departure_s.total_cmp(&b.departure_s));
    Ok(trips)
}

/// One warning for all services that cannot keep to their running times.
fn late_services(study: &Study, stages: &[Arc<[Stage]>]) -> Option<Diagnostic> {
    let mut late = Vec::new();
    for (service, stages) in study.services.iter().zip(stages) {
        if stages.iter().any(|stage| stage.hop.is_late) {
            late.push(service);
        }
    }

    let first = late.first()?;
    let cause = format!(
        "{}, starting with `{}`, cannot keep to `running_s` even flat out, and will run late",
        counted(late.len(), "service"),
        first.id
    );
    Some(first.origin.says(cause, "compare with the times in runs.csv"))
}
