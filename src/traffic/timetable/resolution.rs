//! How much of the true peaks a coarse time step hides.

use super::stages::Stage;
use crate::traffic::fidelity::{Coarse, FINE_STEP_S};
use crate::traffic::train_run::Hop;
use std::sync::Arc;

/// A start is tried at each of these shares of the way through a step.
const PHASES: [f64; 4] = [0.0, 0.25, 0.5, 0.75];

/// The runs of the trains are known, so what their heavier starts lose is measured as well.
/// Those are the starts with over half the highest peak of their service.
pub fn coarseness(step_s: f64, stages: &[Arc<[Stage]>]) -> Option<Coarse> {
    let mut coarse = Coarse::of(step_s)?;
    for of_service in stages {
        let true_peaks: Vec<f64> =
            of_service.iter().map(|stage| peak(&stage.hop, FINE_STEP_S, 0.0)).collect();
        let highest = true_peaks.iter().copied().fold(0.0, f64::max);

        for (stage, true_peak) in of_service.iter().zip(true_peaks) {
            if true_peak > highest / 2.0 {
                for phase in PHASES {
                    let seen_peak = peak(&stage.hop, step_s, phase);
                    coarse.factor = coarse.factor.max(true_peak / seen_peak);
                }
            }
        }
    }
    Some(coarse)
}

/// The highest mean demand in steps, the first of which began a share `phase` before the start.
fn peak(hop: &Hop, step_s: f64, phase: f64) -> f64 {
    let drawn_before = |step: usize| hop.at((step as f64 - phase) * step_s).drawn;
    let mean = |step: usize| (drawn_before(step + 1) - drawn_before(step)) / step_s;

    let last_step = (hop.end.time_s / step_s).ceil() as usize;
    (0..=last_step).map(mean).fold(0.0, f64::max)
}
