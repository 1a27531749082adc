//! Runs in which a slice depends on the one before, so that one thread takes them in turn.

use super::backlog::Backlog;
use super::control::{Control, Observer, go_on};
use super::time_order::{Halting, halt_on};
use crate::error::Diagnostic;
use crate::limits;
use crate::simulation::devices::{Limiters, Stores};
use crate::simulation::model::Model;
use crate::simulation::readings::{ByTimedVoltage, SliceReader, weight_s};
use crate::simulation::results::RunResults;
use crate::solver::{Failure, Solution, Solver};
use crate::study::OperatingPoint;
use crate::traffic::{Slice, Source};
use std::time::Instant;

/// Series motors and the network are brought to agree in at most this many rounds.
const MOST_ROUNDS: usize = 6;
/// The caller hears of the progress once in this many slices.
const SLICES_BETWEEN_REPORTS: u64 = 64;
/// A device that is due within this time of the end of a slice waits for the next.
const ROUNDING_S: f64 = 1e-6;

/// Whether the trains feel the voltage, or any device has a memory.
pub fn is_needed(model: &Model) -> bool {
    model.study.timing.coupled || !Limiters::new(model).is_empty() || !Stores::new(model).is_empty()
}

/// Adds all the source's slices to the results.
pub fn run(
    model: &Model,
    source: &mut Source,
    results: &mut RunResults,
    floors_v: ByTimedVoltage<f64>,
    control: Control,
    observer: &mut dyn Observer,
) -> Halting<()> {
    let mut stepper = Stepper {
        model,
        solver: Solver::for_many_slices(&model.circuit),
        backlog: Backlog::new(model, SliceReader::new(model, floors_v, results.detail)),
        slices: 0,
        limiters: Limiters::new(model),
        stores: Stores::new(model),
    };

    let mut slice = Slice::default();
    while source.next(&mut slice)? {
        model.coast(&mut slice);
        if stepper.slices == 0 {
            stepper.limiters.start(&mut stepper.solver.solution, slice.time_s);
        }
        results.meet_vehicles(source.names());
        stepper.step(source, &mut slice, results, control, observer)?;
    }

    stepper.backlog.clear(results, observer)?;
    results.envelope = stepper.backlog.reader.take_envelope();
    if let Some(trains) = source.coupled() {
        results.trips = std::mem::take(&mut trains.logs);
    }
    stepper.limiters.report(results);
    Ok(())
}

/// What is carried from one slice to the next.
struct Stepper<'a> {
    model: &'a Model,
    solver: Solver<'a>,
    backlog: Backlog<'a>,
    /// How many have been solved, with each part of a slice as one.
    slices: u64,
    limiters: Limiters,
    stores: Stores<'a>,
}

impl Stepper<'_> {
    /// Adds one slice of the traffic to the results. A device that acts within it splits it into parts.
    fn step(
        &mut self,
        source: &mut Source,
        slice: &mut Slice,
        results: &mut RunResults,
        control: Control,
        observer: &mut dyn Observer,
    ) -> Halting<()> {
        let model = self.model;
        let end_s = slice.time_s + slice.duration_s;
        self.stores.prepare(&mut self.solver.solution, slice.duration_s);

        let mut started = Instant::now();
        self.solve(source, slice).map_err(|failure| halt_on(model, source, slice, &failure))?;

        while slice.time_s < end_s {
            if self.slices.is_multiple_of(SLICES_BETWEEN_REPORTS) {
                go_on(control, source.progress())?;
            }
            if self.slices > limits::SLICES {
                return Err(too_many_slices(model).into());
            }

            self.switch_limiters(slice)
                .map_err(|failure| halt_on(model, source, slice, &failure))?;
            let until_s = self.end_of_part_s(slice, end_s);
            slice.duration_s = until_s - slice.time_s;
            results.solver_time += started.elapsed();

            let solution = &self.solver.solution;
            self.backlog.push(
                slice,
                solution,
                self.stores.account(solution, weight_s(slice.duration_s)),
            );
            self.slices += 1;
            if self.backlog.is_full() {
                self.backlog.clear(results, observer)?;
            }

            slice.time_s = until_s;
            started = Instant::now();
        }
        Ok(())
    }

    /// Trains that feel the voltage may revise their demands, and are then told what they got.
    fn solve(&mut self, source: &mut Source, slice: &mut Slice) -> Result<(), Failure> {
        let network = &self.model.network;
        let mut served = operating_points(self.solver.solve(network, &slice.demands)?);
        let Some(trains) = source.coupled() else { return Ok(()) };

        for _ in 0..MOST_ROUNDS {
            if !trains.revise(slice, &served) {
                break;
            }
            served = operating_points(self.solver.solve(network, &slice.demands)?);
        }
        trains.answer(slice, &served);
        Ok(())
    }

    /// Switches the devices that are due one by one, and solves again after each.
    fn switch_limiters(&mut self, slice: &Slice) -> Result<(), Failure> {
        while self.limiters.switch_one(&mut self.solver.solution, slice) {
            self.solver.solve_placed()?;
        }
        Ok(())
    }

    /// When the next device is due, if that is before `end_s`. Steady operation is never split.
    fn end_of_part_s(&self, slice: &Slice, end_s: f64) -> f64 {
        let event_s = self.limiters.next_event_s(&self.solver.solution, slice.time_s);
        let is_steady = slice.duration_s.is_infinite();
        if !is_steady && event_s < end_s - ROUNDING_S { event_s } else { end_s }
    }
}

/// What each vehicle gets, in the order of the demands.
fn operating_points(solution: &Solution) -> Vec<OperatingPoint> {
    let mut served = vec![OperatingPoint::default(); solution.vehicles.len()];
    for vehicle in &solution.vehicles {
        served[vehicle.demand] = OperatingPoint {
            volts: vehicle.polarity * vehicle.voltage_v,
            amps: vehicle.polarity * vehicle.current_a,
        };
    }
    served
}

fn too_many_slices(model: &Model) -> Diagnostic {
    let cause = format!(
        "limiting devices switch so often that the run is over the limit of {} slices",
        limits::SLICES
    );
    model.study.origin.says(cause, "give them a longer `hold_s`")
}
