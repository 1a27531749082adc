//! The energy balance, and what substations, feeders and stores carry.

use crate::design::storage::Gain;
use crate::output::{Cell, Table, row};
use crate::report::findings::energy::EnergyFlow;
use crate::simulation::RunResults;
use crate::study::Study;

pub fn energy(results: &RunResults) -> Table {
    let flows = EnergyFlow::all(&results.energy_j);
    let rows = flows.iter().map(|flow| row![flow.key, Cell::Fixed(results.kwh(flow.joules), 6)]);
    Table::new("flow, energy_kwh", rows)
}

/// The same in words, and without the flows of equipment that is absent or idle.
pub fn energy_in_words(results: &RunResults) -> Table {
    let flows = EnergyFlow::all(&results.energy_j);
    let shown = flows.iter().filter(|flow| flow.joules != 0.0 || !flow.needs_special_equipment());
    Table::new("flow, energy_kwh", shown.map(|flow| row![flow.name, results.kwh(flow.joules)]))
}

pub fn substations(study: &Study, results: &RunResults) -> Table {
    let rows = study.substations.iter().zip(&results.substations).map(|(substation, totals)| {
        let amps = totals.current_a;
        let groups = f64::from(substation.groups.max(1));
        let loss_j = amps.square_sum * substation.internal_ohm / groups;
        row![
            &substation.id,
            amps.mean(),
            amps.rms(),
            amps.peak(),
            Cell::Exact(amps.peak_time_s),
            totals.peak_w / 1000.0,
            totals.voltage_v.min,
            totals.voltage_v.max,
            results.kwh(totals.given_j),
            results.kwh(totals.taken_j),
            results.kwh(loss_j),
        ]
    });
    let columns = "substation, mean_a, rms_a, peak_a, peak_time_s, peak_kw, min_v, max_v, \
                   energy_kwh, returned_kwh, loss_kwh";
    Table::new(columns, rows)
}

pub fn feeders(study: &Study, results: &RunResults) -> Table {
    let readings = results.feeders_a.iter().zip(&results.feeders_j);
    let rows = study.feeders.iter().zip(readings).map(|(feeder, (amps, carried_j))| {
        let ohm = feeder.ohm();
        row![
            &feeder.id,
            Cell::Fixed(ohm, 6),
            amps.mean(),
            amps.rms(),
            amps.peak(),
            Cell::Exact(amps.peak_time_s),
            amps.peak() * ohm,
            results.kwh(*carried_j),
            results.kwh(amps.square_sum * ohm),
        ]
    });
    let columns =
        "feeder, ohm, mean_a, rms_a, peak_a, peak_time_s, peak_drop_v, energy_kwh, loss_kwh";
    Table::new(columns, rows)
}

/// The gains are those of all stores together.
pub fn storage(study: &Study, results: &RunResults, gain: Option<&Gain>) -> Table {
    let rows = study.stores.iter().zip(&results.stores).map(|(store, totals)| {
        let lowest_share = totals.charge.min.min(store.start_share);
        let highest_share = totals.charge.max.max(store.start_share);
        let mean_end_share = totals.last_charge / f64::from(results.repeats);
        let end_share = if store.in_service { mean_end_share } else { store.start_share };
        row![
            &store.id,
            results.kwh(totals.given_j),
            results.kwh(totals.taken_j),
            totals.power_w.peak() / 1000.0,
            100.0 * store.start_share,
            100.0 * lowest_share,
            100.0 * highest_share,
            100.0 * end_share,
            gain.map(|gain| gain.peak_shaved_kw),
            gain.map(|gain| gain.energy_saved_kwh),
        ]
    });
    let columns = "storage, given_kwh, taken_kwh, peak_kw, start_percent, min_percent, \
                   max_percent, end_percent, peak_shaved_kw, energy_saved_kwh";
    Table::new(columns, rows)
}
