//! What the vehicles get.

use super::check::greatest;
use super::{Evidence, Finding};
use crate::simulation::{Outcome, VehicleTotals};
use crate::study::rule_set::Limit;

/// The vehicle in traction for which `measure` is least, at its lowest voltage.
fn worst(outcome: &Outcome, measure: impl Fn(&VehicleTotals) -> f64) -> Option<Finding> {
    let motoring = outcome.vehicles.iter().filter(|vehicle| vehicle.asked_j > 0.0);
    let (least, vehicle) = greatest(motoring.map(|vehicle| (-measure(vehicle), vehicle)))?;
    let finding = Finding { value: Some(-least), ..Finding::at(vehicle.lowest_v?) };
    Some(finding.noting(format!("vehicle {}", vehicle.name)))
}

pub fn mean_useful_voltage(
    Evidence { model, outcome, .. }: Evidence,
    limit: Option<&Limit>,
) -> Finding {
    // One that got no current at all has no weighted mean; its lowest voltage stands in.
    let weighted_v = |v: &VehicleTotals| {
        if v.charge_as > 1e-3 {
            v.served_j / v.charge_as
        } else {
            v.lowest_v.map_or(0.0, |low| low.value)
        }
    };
    let zone_v = outcome.vehicle_v.mean();
    let finding = match worst(outcome, weighted_v) {
        Some(train) if train.value <= Some(zone_v) => train,
        Some(_) => Finding::of(zone_v, None).noting("mean over all vehicles"),
        None => Finding::unknown("no vehicle is in traction"),
    };
    let sags = outcome.line_low.zip(limit).is_some_and(|(low, limit)| low.value < limit.lasting);
    let unseen = (sags && !model.study.even_loads.is_empty())
        .then(|| "even loads are not in this mean, and the line falls below the limit".into());
    Finding { doubt: finding.doubt.clone().or(unseen), ..finding }
}

pub fn power_served(outcome: &Outcome) -> Finding {
    let all_served = || Finding::of(100.0, None).noting("even loads get all their current");
    let even_loads = || (outcome.energy_j.traction > 0.0).then(all_served);
    let share =
        worst(outcome, |vehicle| (1e7 * vehicle.served_j / vehicle.asked_j).round().min(1e7) / 1e5);
    share.or_else(even_loads).unwrap_or_else(|| Finding::unknown("no vehicle is in traction"))
}
