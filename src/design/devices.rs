//! What devices to earth add to the stray current.

use crate::assessment::Case;
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use crate::traffic::Traffic;

/// Whether it takes a run to know what the devices add.
pub fn any_conducts(case: &Case) -> bool {
    case.results.devices.iter().any(|device| device.conducting_s != 0.0)
}

/// The mean current that would leave the traction circuit with every diode and limiting device open.
/// `None` if the study has no solution then.
pub fn leaving_without_devices_a(
    case: &Case,
    traffic: &Traffic,
    control: Control,
) -> Result<Option<f64>> {
    if !any_conducts(case) {
        return Ok(Some(case.results.leaving_a.mean()));
    }

    let mut study = case.model.study.clone();
    for device in &mut study.devices {
        device.in_service = false;
    }
    let without = if_possible(Case::compared(study, traffic, control))?;
    Ok(without.map(|case| case.results.leaving_a.mean()))
}
