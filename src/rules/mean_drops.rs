//! Drops in the rails at mean load, with the rails insulated from earth.

use super::check::greatest;
use super::{Evidence, Finding};
use crate::simulation::{MeanRails, Model};
use crate::study::format::Zone;
use std::collections::BTreeMap;

/// Measures the mean rails that `counts` chooses.
fn at_mean_load(evidence: Evidence, zone: &str, counts: fn(Zone) -> bool, measure: fn(&Model, &[MeanRails]) -> Option<Finding>) -> Finding {
    let (model, outcome) = match evidence.insulated() {
        Ok(run) => run,
        Err(cause) => return Finding::unknown(format!("with the rails insulated from earth: {cause}")),
    };
    let cells: Vec<_> = MeanRails::all(model, outcome).filter(|cell| counts(cell.bed.zone)).collect();
    let Some(mut finding) = measure(model, &cells) else {
        return Finding::of(0.0, None).noting(format!("no track lies in the {zone} zone"));
    };
    // The mean is that of the service, so the idle hours of a longer window must not dilute it.
    let window_h = (outcome.end_s - outcome.start_s) / 3600.0;
    if let Some(service_h) = model.study.service_hours_per_day.filter(|h| !outcome.is_steady() && *h < window_h) {
        let factor = window_h.min(24.0) / service_h;
        finding.value = finding.value.map(|value| value * factor);
        finding.note(format!("the window's mean is referred to {service_h} h of service"));
    }
    finding
}

/// The greatest difference within one island; between islands there is no voltage to speak of.
fn widest_span(model: &Model, cells: &[MeanRails]) -> Option<Finding> {
    let mut islands: BTreeMap<usize, Vec<&MeanRails>> = BTreeMap::new();
    for cell in cells {
        islands.entry(model.network.topology.island(model.network.sections[cell.section].rail[0])).or_default().push(cell);
    }
    let span = |cells: &Vec<&MeanRails>| {
        let (high_v, high) = greatest(cells.iter().map(|cell| cell.highest(cell.ends_v)))?;
        let (depth_v, low) = greatest(cells.iter().map(|cell| cell.lowest()).map(|(volts, place)| (-volts, place)))?;
        Some((high_v + depth_v, (high, low)))
    };
    let (drop_v, (high, low)) = greatest(islands.values().filter_map(span))?;
    Some(Finding::of(drop_v, Some(high)).noting(format!("against {}", model.study.label(low))))
}

pub fn inner_drop(evidence: Evidence) -> Finding {
    at_mean_load(evidence, "inner", |zone| zone == Zone::Inner, widest_span)
}

pub fn outer_gradient(evidence: Evidence) -> Finding {
    at_mean_load(evidence, "outer", |zone| zone == Zone::Outer, |_, cells| {
        let ends = cells.iter().flat_map(|cell| [0, 1].map(|end| (cell.gradients_v_per_km[end].abs(), cell.ends[end])));
        greatest(ends).map(|(steepest, place)| Finding::of(steepest, Some(place)))
    })
}
