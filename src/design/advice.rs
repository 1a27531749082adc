//! A case with its advice: what further runs tell of it. None of them changes a verdict.

use super::storage::{self, Gain};
use super::{devices, insulation};
use crate::assessment::{Case, Progress, alongside};
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;

/// Whether a check fails or a device conducts is not known ahead, so the runs that would follow
/// keep this share of the progress bar.
const LATER_RUNS_SHARE: f64 = 0.25;

/// What the comparisons have found. The advice on leakage is in the notes of the checks.
#[derive(Debug)]
pub struct Advice {
    pub is_sought: bool,
    /// The mean stray current with every device open; `None` if the study has no devices.
    pub without_devices_a: Option<f64>,
    /// `None` if there is no storage, or the study has no solution without it.
    pub storage: Option<Gain>,
}

impl Advice {
    pub fn not_sought(case: &mut Case) -> Self {
        insulation::note_no_advice(case);
        Self { is_sought: false, without_devices_a: None, storage: None }
    }

    /// Has `run` make the case of `study`, and seeks its advice. The run without stores needs
    /// nothing of that case, so it goes alongside.
    pub fn with_case(
        study: &Study,
        traffic: &Traffic,
        control: Control,
        run: impl FnOnce(Control) -> Result<Case> + Send,
    ) -> Result<(Case, Self)> {
        let run_and_follow = |control: Control| {
            let progress = Progress::new(control, &[1.0 - LATER_RUNS_SHARE, LATER_RUNS_SHARE]);
            let mut case = run(&progress.part(0))?;
            let without_devices_a = follow_up(&mut case, traffic, &progress.part(1))?;
            Ok((case, without_devices_a))
        };
        let compare = storage::without_stores(study).map(|study| {
            move |control: Control| if_possible(Case::compared(study, traffic, control))
        });
        let ((case, without_devices_a), compared) = alongside(control, run_and_follow, compare)?;

        let storage = compared.flatten().map(|compared| storage::gain(&case, &compared));
        Ok((case, Self { is_sought: true, without_devices_a, storage }))
    }
}

/// The runs that depend on how the case came out. Gives the stray current without devices.
fn follow_up(case: &mut Case, traffic: &Traffic, control: Control) -> Result<Option<f64>> {
    let traffic = case.traffic_as_run(traffic);
    let devices_weight = if devices::any_conducts(case) { 1.0 } else { 0.0 };
    let progress = Progress::new(control, &[1.0, devices_weight]);

    insulation::note_passing_leakage(case, traffic, &progress.part(0))?;
    if case.model.study.devices.is_empty() {
        return Ok(None);
    }
    devices::leaving_without_devices_a(case, traffic, &progress.part(1))
}
