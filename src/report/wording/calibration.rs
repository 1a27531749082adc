//! A calibration in words.

use crate::design::calibration::Calibrated;
use crate::notation::{counted, short};

/// How many keys were determined, and whether the fitted study agrees with the logs.
pub fn conclusions(calibrated: &Calibrated) -> Vec<String> {
    let estimates = &calibrated.estimates;
    let determined = estimates.iter().filter(|own| own.fitted.is_some()).count();
    let rest =
        if determined < estimates.len() { " The others stay as the study gave them." } else { "" };
    let misfit = format!("χ² is {} for each degree of freedom", short(calibrated.misfit, 1));

    let agreement = if calibrated.agrees {
        format!("The fitted study agrees with the logs: {misfit}.")
    } else if calibrated.could_agree && determined < estimates.len() {
        format!(
            "The fitted study does NOT agree with the logs: {misfit}, where about 1 is expected. \
             It would with other values of the undetermined keys, so at least one of those is wrong as given."
        )
    } else {
        format!(
            "The fitted study does NOT agree with the logs: {misfit}, where about 1 is expected. \
             A key that was not fitted, the traffic or a logger is wrong, \
             so do not rely on the fitted values."
        )
    };
    vec![
        format!("The logs determine {determined} of {}.{rest}", counted(estimates.len(), "key")),
        agreement,
    ]
}
