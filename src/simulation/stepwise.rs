//! Runs in which a slice depends on the one before, so that one thread takes them in turn.

use super::engine::{Control, Halting, Observer, fail, go_on};
use super::record::Recorder;
use super::{Model, Outcome};
use crate::solver::{Failure, Solution, Solver};
use crate::traffic::{Slice, Source};
use std::time::Instant;

/// Series motors and the network are brought to agree in at most this many rounds.
const MOST_ROUNDS: usize = 6;

pub fn is_needed(model: &Model) -> bool {
    model.study.timing.coupled
}

pub fn run(model: &Model, source: &mut Source, floors: &[f64], control: Control, observer: &mut dyn Observer) -> Halting<Outcome> {
    let (mut outcome, mut slice) = (Outcome::new(model), Slice::default());
    let (mut solver, mut recorder) = (Solver::new(&model.circuit), Recorder::new(model, floors));
    while source.next(&mut slice)? {
        if outcome.slices % 64 == 0 {
            go_on(control, source.progress())?;
        }
        let started = Instant::now();
        solve(model, &mut solver, source, &mut slice).map_err(|failure| fail(model, source, &slice, &failure))?;
        outcome.solver_time += started.elapsed();
        let record = recorder.record(&slice, &solver.solution);
        outcome.meet(source.names());
        outcome.add(&record);
        observer.see(&record, &outcome.vehicles)?;
    }
    outcome.envelope = recorder.envelope;
    outcome.trips = source.coupled().map(|trains| std::mem::take(&mut trains.logs)).unwrap_or_default();
    Ok(outcome)
}

fn solve(model: &Model, solver: &mut Solver, source: &mut Source, slice: &mut Slice) -> Result<(), Failure> {
    let mut served = served(solver.solve(&model.network, &slice.demands)?);
    if let Some(trains) = source.coupled() {
        for _ in 0..MOST_ROUNDS {
            if !trains.revise(slice, &served) {
                break;
            }
            served = self::served(solver.solve(&model.network, &slice.demands)?);
        }
        trains.answer(slice, &served);
    }
    Ok(())
}

/// Volts and amps, in the order of the demands.
fn served(solution: &Solution) -> Vec<(f64, f64)> {
    let mut served = vec![(0.0, 0.0); solution.vehicles.len()];
    solution.vehicles.iter().for_each(|v| served[v.demand] = (v.polarity * v.voltage_v, v.polarity * v.current_a));
    served
}
