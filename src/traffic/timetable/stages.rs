//! Drives each journey of a timetable from stop to stop.

use super::shared_runs::{DrivenRuns, Run, RunId, WantedRuns};
use crate::error::{self, Log};
use crate::study::{Driving, Place, Service, Stop, Study, Train};
use crate::traffic::train_run::{Course, Hindrance, Hop};
use std::sync::Arc;

/// One hop of one service.
#[derive(Clone, Debug)]
pub struct Stage {
    pub journey: usize,
    /// The stop that it leaves.
    pub stop: usize,
    pub hop: Arc<Hop>,
    /// Kept only if trains are to be driven again, with the power that they get.
    pub course: Option<Arc<Course>>,
    /// On arrival.
    pub dwell_s: f64,
}

impl Stage {
    pub fn ends<'a>(&self, service: &'a Service) -> [&'a Stop; 2] {
        let stops = &service.journeys[self.journey].stops;
        [&stops[self.stop], &stops[self.stop + 1]]
    }

    /// At a distance from the stop that it leaves.
    pub fn place(&self, service: &Service, distance_m: f64) -> Place {
        let [from, _] = self.ends(service);
        service.journeys[self.journey].route.place_at(from.distance_m + distance_m)
    }
}

/// How long a trip over these stages takes, with its dwells.
pub fn trip_s(stages: &[Stage]) -> f64 {
    stages.iter().map(|stage| stage.hop.end.time_s + stage.dwell_s).sum()
}

impl Study {
    /// The train of a service. Reading the study has made sure that it has one.
    pub(crate) fn train(&self, service: &Service) -> &Train {
        self.stock[service.stock].train.as_ref().expect("a service's stock is a train")
    }
}

/// For each service, its stages in order.
pub fn all_stages(study: &Study) -> error::Result<Vec<Arc<[Stage]>>> {
    let mut wanted = WantedRuns::default();
    let mut runs_by_service = Vec::new();
    for service in &study.services {
        let add = |journey| wanted.add(study, service.stock, study.train(service), journey);
        runs_by_service.push(service.journeys.iter().map(add).collect::<Vec<_>>());
    }
    let driven = wanted.drive(study)?;

    let mut log = Log::default();
    let mut all = Vec::new();
    for (service, runs_by_journey) in study.services.iter().zip(runs_by_service) {
        let mut stages = Vec::new();
        for (journey, runs) in runs_by_journey.into_iter().enumerate() {
            let route = &service.journeys[journey].route;
            match runs.and_then(|runs| stages_of(service, journey, &runs, &driven)) {
                Ok(of_journey) => stages.extend(of_journey),
                Err(hindrance) => {
                    log.error(hindrance.explain(study, service, route, study.train(service)));
                }
            }
        }
        all.push(stages.into());
    }
    log.check()?;
    Ok(all)
}

/// Those of one journey, whose hops are these runs.
fn stages_of(
    service: &Service,
    journey: usize,
    runs: &[RunId],
    driven: &DrivenRuns,
) -> Result<Vec<Stage>, Hindrance> {
    let stops = &service.journeys[journey].stops;
    let mut stages = Vec::new();
    for (stop, run) in runs.iter().enumerate() {
        let Run { hop, course } = driven.get(*run, stops[stop].distance_m)?;

        // A train that arrives early stands for the rest of its running time.
        let early_s = match service.journeys[journey].driving[stop] {
            Driving::Take { seconds } => (seconds - hop.end.time_s).max(0.0),
            _ => 0.0,
        };
        let dwell_s = stops[stop + 1].dwell_s + early_s;
        stages.push(Stage { journey, stop, hop, course, dwell_s });
    }
    Ok(stages)
}
