//! What it does to the moments that real trains are off their times.
//!
//! Trains that meet in other ways take other shares of each other's braking, so even the means move,
//! and no length of log averages that away. The study is therefore run with its timetable loosened.

use super::descent::Position;
use super::moments::{Kind, Moment};
use super::parameter::Parameter;
use super::problem::Problem;
use crate::assessment::in_order;
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use std::ops::ControlFlow;

/// A run for each: its departures move by up to so much.
const DEPARTURES_S: [f64; 9] = [30.0, 30.0, 30.0, 60.0, 60.0, 60.0, 120.0, 120.0, 120.0];
/// Its dwells move by up to this.
const DWELL_S: f64 = 8.0;
/// With this mismatch or more, logs count as out of step altogether.
const FULL_MISMATCH: f64 = 0.5;
/// With less than this, they keep the timetable.
const LEAST_MISMATCH: f64 = 0.01;

/// Independent causes of error, as in `uncertainty`; none if the study has no timetable, or the logs keep it.
pub fn causes(
    problem: &Problem,
    parameters: &[Parameter],
    position: &Position,
    control: Control,
) -> Result<Vec<Vec<f64>>> {
    let moments = &position.misfit.moments;
    let mismatch = mean_mismatch(moments);
    let study = problem.study_at(parameters, &position.x)?;
    if study.services.is_empty() || mismatch < LEAST_MISMATCH {
        return Ok(Vec::new());
    }

    let loosened = |run: usize, control: Control| {
        let departure_s = DEPARTURES_S[run];
        let spread = format!(
            "{{ departure_s = {departure_s}, dwell_s = {DWELL_S}, repeats = 1, seed = {run} }}"
        );
        let recorded =
            study.set("spread", spread).and_then(|own| problem.record_with(own, None, control));
        if_possible(recorded.and_then(|recording| problem.moments_of(&recording)))
    };
    let mut runs: Vec<Vec<Moment>> = Vec::new();
    in_order(DEPARTURES_S.len(), &|_| control(0.0), loosened, |of_one| {
        runs.extend(of_one);
        ControlFlow::Continue(())
    })?;

    // Their squares then add up to the mean square of the changes.
    let share = (mismatch / FULL_MISMATCH).min(1.0) / (runs.len() as f64).sqrt();
    let changes = |run: &Vec<Moment>| {
        run.iter().zip(moments).map(|(own, kept)| share * (own.modelled - kept.modelled)).collect()
    };
    Ok(runs.iter().map(changes).collect())
}

/// Logs that are too coarse to show it are taken to be out of step.
fn mean_mismatch(moments: &[Moment]) -> f64 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for moment in moments {
        if let Kind::Swing { mismatch } = moment.kind {
            sum += mismatch;
            count += 1.0;
        }
    }
    if count > 0.0 { sum / count } else { 1.0 }
}
