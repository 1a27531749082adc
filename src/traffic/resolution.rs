//! How much of the true peaks a coarse time step may hide.

use super::Demand;
use super::hop::Hop;
use super::plan::Plan;
use crate::study::{Draw, Place, Study};

/// Vehicles change their demand over seconds, so this step shows the peaks.
const FINE_STEP_S: f64 = 1.0;
/// A start takes about ten seconds, so each second more may hide a tenth of a peak.
const HIDDEN_A_SECOND: f64 = 0.1;
/// A train draws about a quarter of its peak on average, and no step hides more than that.
const MOST_FACTOR: f64 = 4.0;

/// A step that is coarse, and the factor by which the true peaks may be above those that it shows.
#[derive(Clone, Copy, Debug)]
pub struct Coarse {
    pub step_s: f64,
    pub factor: f64,
}

impl Coarse {
    fn of(step_s: f64) -> Option<Self> {
        let factor = (1.0 + HIDDEN_A_SECOND * (step_s - FINE_STEP_S)).min(MOST_FACTOR);
        (step_s > 1.001 * FINE_STEP_S).then_some(Self { step_s, factor })
    }

    /// The runs of the trains are known, so what their heavier starts lose is measured as well.
    pub fn of_timetable(study: &Study, plan: &Plan) -> Option<Self> {
        let mut coarse = Self::of(study.timing.step_s)?;
        for stages in &plan.stages {
            let peaks: Vec<f64> = stages.iter().map(|s| peak(&s.hop, FINE_STEP_S, 0.0)).collect();
            let highest = peaks.iter().copied().fold(0.0, f64::max);
            for (stage, fine) in stages.iter().zip(peaks).filter(|(_, fine)| *fine > highest / 2.0)
            {
                for phase in [0.0, 0.25, 0.5, 0.75] {
                    coarse.factor =
                        coarse.factor.max(fine / peak(&stage.hop, coarse.step_s, phase));
                }
            }
        }
        Some(coarse)
    }
}

/// The highest mean demand in steps, the first of which began a share `phase` before the start.
fn peak(hop: &Hop, step_s: f64, phase: f64) -> f64 {
    let drawn = |step: usize| hop.at((step as f64 - phase) * step_s).drawn;
    let steps = 0..=(hop.end.time_s / step_s).ceil() as usize;
    steps.map(|step| (drawn(step + 1) - drawn(step)) / step_s).fold(0.0, f64::max)
}

/// Tells whether the rows of a trace are samples of vehicles that went on changing between them.
/// Rows of vehicles that stand, and seldom change their demand, are taken as exact.
#[derive(Clone, Debug, Default)]
pub struct Sampling {
    vehicles: Vec<Log>,
}

/// The rows of one vehicle.
#[derive(Clone, Copy, Debug, Default)]
struct Log {
    last: Option<Logged>,
    rows: u64,
    moves: Steps,
    changes: Steps,
}

#[derive(Clone, Copy, Debug)]
struct Logged {
    time_s: f64,
    place: Place,
    draw: Draw,
}

#[derive(Clone, Copy, Debug, Default)]
struct Steps {
    count: u64,
    sum_s: f64,
}

impl Steps {
    fn add(&mut self, step_s: f64) {
        self.count += 1;
        // A longer one hides no more, and a few pauses must not spoil the mean.
        self.sum_s += step_s.min(60.0);
    }

    fn coarse(self) -> Option<Coarse> {
        Coarse::of(self.sum_s / self.count as f64)
    }
}

impl Sampling {
    /// `was_there` if the vehicle was in the slice before.
    pub fn add(&mut self, time_s: f64, demand: &Demand, was_there: bool) {
        let vehicle = demand.vehicle as usize;
        self.vehicles.resize(self.vehicles.len().max(vehicle + 1), Log::default());
        let log = &mut self.vehicles[vehicle];
        let now = Logged { time_s, place: demand.place, draw: demand.draw };
        let Some(last) = log.last.replace(now).filter(|_| was_there) else { return };

        log.rows += 1;
        if !last.place.is(now.place) {
            log.moves.add(time_s - last.time_s);
        } else if last.draw != now.draw {
            log.changes.add(time_s - last.time_s);
        }
    }

    /// When the vehicle's last row was.
    pub fn last_s(&self, vehicle: u32) -> Option<f64> {
        Some(self.vehicles.get(vehicle as usize)?.last?.time_s)
    }

    /// That of the vehicle which is logged least often.
    pub fn coarse(&self) -> Option<Coarse> {
        /// Fewer changes than this are a load cycle that someone has written down.
        const LEAST_CHANGES: u64 = 8;
        let of_vehicle = |log: &Log| {
            let is_logged = log.changes.count >= LEAST_CHANGES && 2 * log.changes.count > log.rows;
            log.moves.coarse().or(log.changes.coarse().filter(|_| is_logged))
        };
        self.vehicles.iter().filter_map(of_vehicle).max_by(|a, b| a.step_s.total_cmp(&b.step_s))
    }
}
