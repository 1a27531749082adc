//! Drives each journey of a timetable from stop to stop.

use crate::error::{self, Diagnostic, Log};
use crate::index::TrackIndex;
use crate::limits;
use crate::study::{Driving, Journey, Leg, Place, Service, Stop, Study, Train};
use crate::traffic::fidelity::FINE_STEP_S;
use crate::traffic::train_run::{Course, Hindrance, Hop, Terrain};
use rayon::prelude::*;
use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

/// A hop is sampled this often in each slice, and at least as often in each fine step.
const SAMPLES_A_STEP: f64 = 2.0;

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
    let groups = alike_journeys(study);
    let budget = Budget::new(study);
    let driven: Vec<_> =
        groups.par_iter().map(|group| drive_group(study, group, &budget)).collect();
    if budget.is_overdrawn() {
        let cause = format!("the train runs are over the limit of {} samples", limits::RUN_SAMPLES);
        let remedy = "choose a longer `step_s`, and check speeds and running times";
        return Err(study.timing.origin.says(cause, remedy).into());
    }

    let mut log = Log::default();
    let mut stages: Vec<Vec<Stage>> = vec![Vec::new(); study.services.len()];
    for (id, of_journey) in groups.iter().flatten().zip(driven.into_iter().flatten()) {
        if let Some(of_journey) = log.keep(of_journey) {
            stages[id.service].extend(of_journey);
        }
    }
    log.check()?;

    for of_service in &mut stages {
        of_service.sort_by_key(|stage| stage.journey);
    }
    Ok(stages.into_iter().map(Arc::from).collect())
}

#[derive(Clone, Copy)]
struct JourneyId {
    service: usize,
    /// Among those of its service.
    journey: usize,
}

/// What the journeys of a group have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct GroupKey {
    stock: usize,
    legs: Vec<LegKey>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LegKey {
    track: TrackIndex,
    ends: EndsKey,
}

/// The bits of two distances.
type EndsKey = [u64; 2];

#[derive(PartialEq, Eq, Hash)]
struct HopKey {
    ends: EndsKey,
    /// As its debug text, which can be hashed.
    driving: String,
}

/// Journeys with one stock and route share their hops, wherever they are driven alike.
fn alike_journeys(study: &Study) -> Vec<Vec<JourneyId>> {
    let leg_key =
        |leg: &Leg| LegKey { track: leg.track, ends: [leg.from_m, leg.to_m].map(f64::to_bits) };

    let mut groups: BTreeMap<GroupKey, Vec<JourneyId>> = BTreeMap::new();
    for (service, Service { stock, journeys, .. }) in study.services.iter().enumerate() {
        for (journey, Journey { route, .. }) in journeys.iter().enumerate() {
            let key = GroupKey { stock: *stock, legs: route.legs.iter().map(leg_key).collect() };
            groups.entry(key).or_default().push(JourneyId { service, journey });
        }
    }
    groups.into_values().collect()
}

fn sample_interval_s(study: &Study) -> f64 {
    study.timing.step_s.min(FINE_STEP_S) / SAMPLES_A_STEP
}

/// The running time that is left under the limit on samples, for all threads together.
struct Budget {
    left_s: AtomicI64,
}

impl Budget {
    fn new(study: &Study) -> Self {
        Self { left_s: AtomicI64::new((limits::RUN_SAMPLES * sample_interval_s(study)) as i64) }
    }

    fn spend(&self, hop: &Hop) {
        self.left_s.fetch_sub(hop.end.time_s as i64, Ordering::Relaxed);
    }

    fn is_overdrawn(&self) -> bool {
        self.left_s.load(Ordering::Relaxed) < 0
    }
}

/// The stages of each journey of a group.
fn drive_group(
    study: &Study,
    group: &[JourneyId],
    budget: &Budget,
) -> Vec<Result<Vec<Stage>, Diagnostic>> {
    let mut runs = SharedRuns { study, budget, courses: HashMap::new(), hops: HashMap::new() };
    let mut driven = Vec::new();
    for id in group {
        let service = &study.services[id.service];
        let route = &service.journeys[id.journey].route;
        let explain =
            |hindrance: Hindrance| hindrance.explain(study, service, route, study.train(service));
        driven.push(runs.drive(service, id.journey).map_err(explain));
    }
    driven
}

/// The courses and hops of one group so far.
struct SharedRuns<'a> {
    study: &'a Study,
    budget: &'a Budget,
    courses: HashMap<EndsKey, Arc<Course>>,
    hops: HashMap<HopKey, Arc<Hop>>,
}

impl SharedRuns<'_> {
    /// The stages of one journey, as far as the budget goes.
    fn drive(&mut self, service: &Service, journey: usize) -> Result<Vec<Stage>, Hindrance> {
        let Journey { route, stops, driving } = &service.journeys[journey];
        let train = self.study.train(service);
        let terrain = Terrain::new(self.study, route, train)?;

        let mut stages = Vec::new();
        for (stop, (pair, &driving)) in stops.windows(2).zip(driving).enumerate() {
            if self.budget.is_overdrawn() {
                break;
            }

            let from_m = pair[0].distance_m;
            let to_m = pair[1].distance_m;
            let ends = [from_m, to_m].map(f64::to_bits);
            let course =
                cached(&mut self.courses, ends, || Course::new(&terrain, train, from_m, to_m))?;
            let hop =
                cached(&mut self.hops, HopKey { ends, driving: format!("{driving:?}") }, || {
                    let hop = Hop::new(train, &course, driving, sample_interval_s(self.study))?;
                    self.budget.spend(&hop);
                    Ok(hop)
                })?;

            // A train that arrives early stands for the rest of its running time.
            let early_s = match driving {
                Driving::Take { seconds } => (seconds - hop.end.time_s).max(0.0),
                _ => 0.0,
            };
            let course = self.study.timing.coupled.then_some(course);
            stages.push(Stage { journey, stop, hop, course, dwell_s: pair[1].dwell_s + early_s });
        }
        Ok(stages)
    }
}

fn cached<K: Hash + Eq, T>(
    cache: &mut HashMap<K, Arc<T>>,
    key: K,
    make: impl FnOnce() -> Result<T, Hindrance>,
) -> Result<Arc<T>, Hindrance> {
    match cache.entry(key) {
        Entry::Occupied(known) => Ok(known.get().clone()),
        Entry::Vacant(new) => Ok(new.insert(Arc::new(make()?)).clone()),
    }
}
