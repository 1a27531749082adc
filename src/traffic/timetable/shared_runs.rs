//! The different runs from stop to stop that a timetable has. Each is driven once, whatever its route.

use crate::error;
use crate::limits;
use crate::study::{Driving, Journey, Study, Train};
use crate::traffic::fidelity::FINE_STEP_S;
use crate::traffic::train_run::{Course, Hindrance, Hop, Shape, Stopwatch, Terrain};
use rayon::prelude::*;
use std::collections::HashMap;
use std::mem::{self, Discriminant};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};

/// A hop is sampled this often in each slice, and at least as often in each fine step.
const SAMPLES_A_STEP: f64 = 2.0;

/// One way of driving one stretch.
#[derive(Clone, Copy)]
pub struct RunId {
    stretch: usize,
    /// Among those of its stretch.
    driving: usize,
}

/// From a stop to the next, on the first route that has this shape for this stock.
struct Stretch<'a> {
    train: &'a Train,
    terrain: Arc<Terrain>,
    from_m: f64,
    to_m: f64,
    drivings: Vec<Driving>,
}

#[derive(PartialEq, Eq, Hash)]
struct StretchKey {
    stock: usize,
    shape: Shape,
}

#[derive(PartialEq, Eq, Hash)]
struct RunKey {
    stretch: usize,
    kind: Discriminant<Driving>,
    /// The bits of the number that goes with the kind.
    amount: u64,
}

impl RunKey {
    fn new(stretch: usize, driving: Driving) -> Self {
        let amount = match driving {
            Driving::FlatOut => 0.0,
            Driving::CoastAfter { metres } => metres,
            Driving::Allowance { share } => share,
            Driving::Take { seconds } => seconds,
        };
        Self { stretch, kind: mem::discriminant(&driving), amount: amount.to_bits() }
    }
}

/// The runs that are wanted so far.
#[derive(Default)]
pub struct WantedRuns<'a> {
    stretches: Vec<Stretch<'a>>,
    stretch_of: HashMap<StretchKey, usize>,
    run_of: HashMap<RunKey, RunId>,
}

impl<'a> WantedRuns<'a> {
    /// Gives the run of each hop of the journey.
    pub fn add(
        &mut self,
        study: &Study,
        stock: usize,
        train: &'a Train,
        journey: &Journey,
    ) -> Result<Vec<RunId>, Hindrance> {
        let terrain = Arc::new(Terrain::new(study, &journey.route, train)?);
        let mut runs = Vec::new();
        for (pair, &driving) in journey.stops.windows(2).zip(&journey.driving) {
            let from_m = pair[0].distance_m;
            let to_m = pair[1].distance_m;
            let key = StretchKey { stock, shape: terrain.shape(train, from_m, to_m) };
            let stretch = *self.stretch_of.entry(key).or_insert_with(|| {
                let terrain = terrain.clone();
                self.stretches.push(Stretch { train, terrain, from_m, to_m, drivings: Vec::new() });
                self.stretches.len() - 1
            });

            let drivings = &mut self.stretches[stretch].drivings;
            runs.push(*self.run_of.entry(RunKey::new(stretch, driving)).or_insert_with(|| {
                drivings.push(driving);
                RunId { stretch, driving: drivings.len() - 1 }
            }));
        }
        Ok(runs)
    }

    pub fn drive(self, study: &Study) -> error::Result<DrivenRuns> {
        let budget = Budget::new(study);
        let stretches = self.stretches.par_iter();
        let by_stretch = stretches.map(|stretch| stretch.drive(study, &budget)).collect();
        if budget.is_overdrawn() {
            let limit = limits::RUN_SAMPLES;
            let cause = format!("the train runs are over the limit of {limit} samples");
            let remedy = "choose a longer `step_s`, and check speeds and running times";
            return Err(study.timing.origin.says(cause, remedy).into());
        }
        Ok(DrivenRuns { by_stretch })
    }
}

#[derive(Clone)]
pub struct Run {
    pub hop: Arc<Hop>,
    /// Kept only if trains are to be driven again, with the power that they get.
    pub course: Option<Arc<Course>>,
}

/// A run, or its hindrance at a distance from the stop that it leaves.
type Outcome = Result<Run, Hindrance>;

pub struct DrivenRuns {
    by_stretch: Vec<Vec<Outcome>>,
}

impl DrivenRuns {
    /// For a route on which the run starts at the distance `from_m`.
    pub fn get(&self, id: RunId, from_m: f64) -> Result<Run, Hindrance> {
        let outcome = self.by_stretch[id.stretch][id.driving].clone();
        outcome.map_err(|hindrance| hindrance.moved_by(from_m))
    }
}

impl Stretch<'_> {
    /// In each of its ways, as far as the budget goes.
    fn drive(&self, study: &Study, budget: &Budget) -> Vec<Outcome> {
        if budget.is_overdrawn() {
            return Vec::new();
        }
        let from_the_stop = |hindrance: Hindrance| hindrance.moved_by(-self.from_m);
        let course = match Course::new(&self.terrain, self.train, self.from_m, self.to_m) {
            Ok(course) => Arc::new(course),
            Err(hindrance) => return vec![Err(from_the_stop(hindrance)); self.drivings.len()],
        };

        let mut stopwatch = Stopwatch::new(self.train, &course);
        let mut outcomes = Vec::new();
        for &driving in self.drivings.iter().take_while(|_| !budget.is_overdrawn()) {
            outcomes.push(match Hop::new(&mut stopwatch, driving, sample_interval_s(study)) {
                Ok(hop) => {
                    budget.spend(&hop);
                    let course = study.timing.coupled.then(|| course.clone());
                    Ok(Run { hop: Arc::new(hop), course })
                }
                Err(hindrance) => Err(from_the_stop(hindrance)),
            });
        }
        outcomes
    }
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
