//! A run's energy and assumptions, for a terminal.

use crate::error::printable;
use crate::notation::{figure, fixed};
use crate::simulation::RunResults;
use crate::study::Study;

/// The greatest delay if there is one, the energy, and how well the solver did.
pub fn energy(results: &RunResults) -> String {
    let mut text = String::new();
    if let Some(delay_s) = results.greatest_delay_s() {
        text += &format!("  Greatest delay: {} s\n", fixed(delay_s, 1));
    }

    let energy_j = &results.energy_j;
    let span = if results.is_steady() { " an hour" } else { "" };
    let supplied = kwh_text(results, energy_j.supplied);
    let lost = kwh_text(results, energy_j.losses());
    let not_served = kwh_text(results, energy_j.not_served);
    let not_taken = kwh_text(results, energy_j.not_taken);
    text += &format!(
        "  Energy{span}: {supplied} kWh supplied, {lost} lost; \
         traction not served {not_served}, braking not taken {not_taken}\n"
    );

    text += &format!(
        "  Solver: residual at most {:.1e} A; energy balances within {:.1e} kWh\n",
        results.residual_a,
        results.kwh(energy_j.imbalance()).abs(),
    );
    text
}

/// To the watt-hour.
fn kwh_text(results: &RunResults, joules: f64) -> String {
    figure((results.kwh(joules) * 1e3).round() / 1e3)
}

/// What has been set, what the study says is assumed, and then the defaults that were used.
pub fn assumptions(study: &Study) -> String {
    let mut text = String::new();
    for setting in study.settings() {
        text += &format!("  Set: {}\n", printable(&setting.to_string()));
    }
    for assumption in study.report.assumed.iter().chain(&study.assumptions) {
        text += &format!("  Assumed: {}\n", printable(assumption));
    }
    text
}
