//! Outages and scenarios, for a terminal.

use super::columns::{aligned, head_row};
use crate::assessment::{Assessment, Trial};
use crate::error::printable;
use crate::report::wording::cases::{conclusion, reason};
use crate::report::wording::values::with_unit;
use crate::study::Study;

/// Further trials are only counted.
const MOST_TRIALS: usize = 15;

/// A line for each of the first trials. `noun` is what one of them is called.
pub fn summary(trials: &[Trial], noun: &str) -> String {
    let mut rows = vec![head_row(&["verdict", noun, "lowest", "rail", "reason"])];
    rows.extend(trials.iter().take(MOST_TRIALS).map(trial_row));

    let mut lines = aligned(&rows);
    if trials.len() > MOST_TRIALS {
        lines.push(format!("  and {} more", trials.len() - MOST_TRIALS));
    }
    format!("{}\n\n{}", lines.join("\n"), conclusion(trials, noun))
}

fn trial_row(trial: &Trial) -> Vec<String> {
    vec![
        trial.verdict().overall_word().into(),
        trial.variant.id(),
        with_unit(trial.lowest_v, "V"),
        with_unit(trial.greatest_rail_v, "V"),
        reason(trial),
    ]
}

/// A line for each sentence that qualifies the verdict.
pub fn remark_lines(study: &Study, assessment: &Assessment) -> String {
    assessment.remarks(study).iter().map(|remark| format!("  {}\n", printable(remark))).collect()
}
