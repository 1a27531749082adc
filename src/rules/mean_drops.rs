//! Drops in the rails at mean load, with the rails insulated from earth.

use super::{Evidence, Finding, greatest};
use crate::simulation::{MeanRails, Model, Outcome};
use crate::study::format::Zone;
use std::collections::BTreeMap;

fn at_mean_load(evidence: Evidence, measure: impl FnOnce(&Model, &Outcome) -> Finding) -> Finding {
    let (model, outcome) = match evidence.insulated() {
        Ok(run) => run,
        Err(cause) => {
            return Finding::unknown(format!("with the rails insulated from earth: {cause}"));
        }
    };
    let mut finding = measure(model, outcome);
    // The mean is that of the service, so the idle hours of a longer window must not dilute it.
    let window_h = (outcome.end_s - outcome.start_s) / 3600.0;
    if let Some(service_h) =
        model.study.service_hours_per_day.filter(|h| !outcome.is_steady() && *h < window_h)
    {
        finding.value = finding.value.map(|value| value * window_h.min(24.0) / service_h);
        finding.note(format!("the window's mean is referred to {service_h} h of service"));
    }
    finding
}

fn none_in(zone: &str) -> Finding {
    Finding::of(0.0, None).noting(format!("no track lies in the {zone} zone"))
}

/// The greatest difference within one island; between islands there is no voltage to speak of.
fn widest_span(model: &Model, cells: impl Iterator<Item = MeanRails>) -> Option<Finding> {
    let mut islands: BTreeMap<usize, Vec<MeanRails>> = BTreeMap::new();
    for cell in cells {
        islands
            .entry(model.network.topology.island(model.network.sections[cell.section].rail[0]))
            .or_default()
            .push(cell);
    }
    let span = |cells: &Vec<MeanRails>| {
        let (high_v, high) = greatest(cells.iter().map(|cell| cell.highest(cell.ends_v)))?;
        let (depth_v, low) =
            greatest(cells.iter().map(|cell| cell.lowest()).map(|(volts, place)| (-volts, place)))?;
        Some((high_v + depth_v, (high, low)))
    };
    let (drop_v, (high, low)) = greatest(islands.values().filter_map(span))?;
    Some(Finding::of(drop_v, Some(high)).noting(format!("against {}", model.study.label(low))))
}

pub fn inner_drop(evidence: Evidence) -> Finding {
    at_mean_load(evidence, |model, outcome| {
        widest_span(
            model,
            MeanRails::all(model, outcome).filter(|cell| cell.bed.zone == Zone::Inner),
        )
        .unwrap_or_else(|| none_in("inner"))
    })
}

pub fn total_drop(evidence: Evidence) -> Finding {
    at_mean_load(evidence, |model, outcome| {
        widest_span(model, MeanRails::all(model, outcome)).unwrap_or_default()
    })
}

pub fn outer_gradient(evidence: Evidence) -> Finding {
    at_mean_load(evidence, |model, outcome| {
        let cells = MeanRails::all(model, outcome).filter(|cell| cell.bed.zone == Zone::Outer);
        let ends = cells.flat_map(|cell| {
            [0, 1].map(|end| (cell.gradients_v_per_km[end].abs(), cell.ends[end]))
        });
        greatest(ends).map_or_else(
            || none_in("outer"),
            |(steepest, place)| Finding::of(steepest, Some(place)),
        )
    })
}

pub fn gap_drop(evidence: Evidence) -> Option<Finding> {
    let study = &evidence.model.study;
    (study.feeders.iter().any(|f| f.gap_m.is_some() && f.in_service)
        || study.bonds.iter().any(|b| b.gap_m.is_some() && b.in_service))
    .then(|| {
        at_mean_load(evidence, |model, outcome| {
            let drops =
                model.metered.iter().zip(&outcome.metered_v).filter_map(|(branch, volts)| {
                    branch.gap.as_ref().map(|(id, gap_m)| (1000.0 * volts.mean().abs() / gap_m, id))
                });
            greatest(drops).map_or_else(
                || Finding::unknown("the bond across the gap has no stated resistance"),
                |(value, id)| Finding::on(value, id),
            )
        })
    })
}
