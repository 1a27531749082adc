//! Outages and scenarios, each with its verdict.

use super::checks::checks_by;
use crate::assessment::Trial;
use crate::output::{Cell, Table, row};
use crate::report::wording::cases::reason;
use crate::study::Study;

pub fn outages(trials: &[Trial]) -> Table {
    let columns = "outage, verdict, min_voltage_v, max_rail_v, rank, kind, switching, reason";
    Table::new(columns, trial_rows(trials))
}

pub fn scenarios(trials: &[Trial]) -> Table {
    let columns = "scenario, verdict, min_voltage_v, max_rail_v, rank, kind, about, reason";
    Table::new(columns, trial_rows(trials))
}

fn trial_rows(trials: &[Trial]) -> impl Iterator<Item = Vec<Cell>> {
    trials.iter().zip(1_usize..).map(|(trial, rank)| {
        row![
            trial.variant.id(),
            trial.verdict().overall_word(),
            trial.lowest_v,
            trial.greatest_rail_v,
            rank,
            trial.variant.kind(),
            trial.variant.about(),
            reason(trial),
        ]
    })
}

/// Every check of every outage.
pub fn outage_checks(study: &Study, trials: &[Trial]) -> Table {
    checks_by("outage", study, trials.iter().map(|trial| (trial.variant.id(), &trial.checks[..])))
}
