//! What storage gains, against the same study without it.

use crate::assessment::Case;
use crate::simulation::RunResults;
use crate::study::Study;

#[derive(Clone, Debug)]
pub struct Gain {
    /// Of all substations together.
    pub peak_shaved_kw: f64,
    /// For the same energy served. Charge that the stores end with less than they began with
    /// is not counted as saved.
    pub energy_saved_kwh: f64,
}

/// The study to compare with; `None` if it has no store in service.
pub fn without_stores(study: &Study) -> Option<Study> {
    if !study.stores.iter().any(|store| store.in_service) {
        return None;
    }
    let mut study = study.clone();
    for store in &mut study.stores {
        store.in_service = false;
    }
    Some(study)
}

/// `compared` is the case of [`without_stores`].
pub fn gain(case: &Case, compared: &Case) -> Gain {
    let with = &case.results;
    let without = &compared.results;

    // Without the stores, starved vehicles get less. That is priced at what a served joule costs.
    let more_served_j = without.energy_j.not_served - with.energy_j.not_served;
    let bought_per_served = (bought_j(without) / without.energy_j.traction).max(1.0);
    let would_buy_j = bought_j(without) + more_served_j * bought_per_served;

    Gain {
        peak_shaved_kw: (without.peak_w - with.peak_w) / 1000.0,
        energy_saved_kwh: with.kwh(would_buy_j - bought_j(with) - drawn_down_j(case)),
    }
}

/// What the substations supply, less what they take back.
fn bought_j(results: &RunResults) -> f64 {
    results.energy_j.supplied - results.energy_j.returned
}

/// What the stores began with, less what they ended with, summed over the repeats.
fn drawn_down_j(case: &Case) -> f64 {
    let repeats = f64::from(case.results.repeats);
    let stores = case.model.study.stores.iter().zip(&case.results.stores);
    stores
        .map(|(store, totals)| {
            (store.start_share * repeats - totals.last_charge) * store.capacity_j
        })
        .sum()
}
