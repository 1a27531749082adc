//! Current that leaves the rails, and what it does to structures and pipes.

use super::{Finding, exceeds, greatest};
use crate::error::listed_plain;
use crate::notation::{duration, figure};
use crate::simulation::Stray;
use crate::study::format::{Formation, StructureKind};
use crate::study::rule_set::{Limit, Rule};
use crate::study::{Lie, Pipe, Place, Study};

/// Why leakage cannot be judged everywhere, if it cannot.
pub fn unstated_leakage(study: &Study) -> Option<String> {
    let tracks = study.tracks.iter().filter(|track| {
        track.bed.pieces(track.end_m).any(|piece| piece.2.earth_s_per_km.is_none())
    });
    let ids: Vec<_> = tracks.map(|track| &track.id).collect();
    (!ids.is_empty()).then(|| format!("no leakage is stated for {}", listed_plain(ids, 4)))
}

pub fn per_length(stray: Stray, limit: Option<&Limit>) -> Finding {
    let (share, scaling) = stray.daily_share();
    let leaving = stray.leakage().into_iter().filter_map(|cell| {
        let end = usize::from(cell.leaving[1] > cell.leaving[0]);
        Some((
            share * (cell.leaving[end] + cell.s_per_km? * cell.rails.overshoot_v.max(0.0)),
            cell.rails.ends[end],
        ))
    });
    let mut finding =
        greatest(leaving).map(|(value, place)| Finding::of(value, Some(place))).unwrap_or_default();
    finding.notes.extend(scaling.filter(|_| finding.value.is_some()));
    // An electrode lowers the rails' potential, and so this figure, by sending current into the soil.
    let study = &stray.model.study;
    let drained_a = share * (stray.outcome.leaving_a.mean() - stray.outcome.stray_a.mean());
    let spread =
        1000.0 * drained_a / study.tracks.iter().map(|track| track.length_m()).sum::<f64>();
    let matters = finding.value.zip(limit).is_some_and(|(value, limit)| {
        spread > 0.01 * limit.lasting && exceeds(value + spread, limit.lasting)
    });
    let drained = matters.then(|| {
        format!(
            "{} A also leaves by bonds or devices, which would add {} mA/m to all track",
            figure(drained_a),
            figure(spread)
        )
    });
    Finding { doubt: unstated_leakage(study).or(drained), ..finding }
}

pub fn conductance(
    stray: Stray,
    formation: Formation,
    rule: &Rule,
    limit: Option<&Limit>,
) -> Option<Finding> {
    stray.model.network.sections.iter().find(|section| section.bed.formation == Some(formation))?;
    let (share, scaling) = stray.daily_share();
    let cells: Vec<_> = stray
        .leakage()
        .into_iter()
        .filter(|cell| cell.rails.bed.formation == Some(formation))
        .collect();
    let cases = cells.iter().filter_map(|cell| {
        let (volts, place) = cell.rails.highest(cell.rails.anodic_v);
        let allowed = limit?.lasting
            * rule
                .mean_potential_v
                .map_or(1.0, |reference_v| (reference_v / (share * volts)).min(1.0));
        Some((
            cell.s_per_km? / allowed + 1e-12 * volts,
            (cell.s_per_km?, allowed, share * volts, place),
        ))
    });
    let mut finding =
        greatest(cases).map_or_else(Finding::default, |(_, (s_per_km, allowed, volts, place))| {
            let finding = Finding {
                limit: limit.map(|limit| (allowed, limit.basis)),
                ..Finding::of(s_per_km, Some(place))
            };
            finding.noting(format!("at a mean positive potential of {} V", figure(volts)))
        });
    finding.notes.extend(scaling);
    finding.doubt = cells
        .iter()
        .any(|cell| cell.rails.bed.earth_s_per_km.is_none())
        .then(|| unstated_leakage(&stray.model.study))
        .flatten();
    Some(finding)
}

pub fn structure_shift(stray: Stray) -> Option<Finding> {
    let (study, network) = (&stray.model.study, &stray.model.network);
    let judged = || {
        study
            .structures
            .iter()
            .enumerate()
            .filter(|structure| structure.1.kind != StructureKind::Mat)
    };
    let points = judged().flat_map(|(index, structure)| {
        stray
            .structure(index)
            .into_iter()
            .map(move |point| (point.shift_v, (structure, point.at_m)))
    });
    let (shift_v, (structure, at_m)) = greatest(points)?;
    let location = Some(format!("{}@{}", structure.id, at_m.round()));
    let mut finding = Finding {
        location,
        ..Finding::of(1000.0 * shift_v, Some(Place { track: structure.tracks[0], at_m }))
    };
    let window_s = stray.outcome.end_s - stray.outcome.start_s;
    finding.notes.extend(
        (window_s < 3599.0)
            .then(|| format!("a window of {} stands for the busiest hour", duration(window_s))),
    );
    let floats = |index: usize| {
        network
            .pieces
            .iter()
            .any(|piece| piece.structure == index && !network.topology.is_earthed(piece.nodes[0]))
    };
    let floating = judged()
        .find(|structure| floats(structure.0))
        .map(|(_, structure)| format!("{} has no path to earth", structure.id));
    Some(Finding { doubt: floating.or_else(|| unstated_leakage(study)), ..finding })
}

/// The worst point of any pipe. `value` picks from the anodic shift and the density there.
fn on_pipes(
    stray: Stray,
    limit: Option<&Limit>,
    value: fn(f64, f64) -> f64,
    own_limit: impl Fn(&Pipe) -> Option<f64>,
) -> Option<Finding> {
    let study = &stray.model.study;
    let cases = study.pipes.iter().enumerate().filter_map(|(index, pipe)| {
        let (found, at_m) = greatest(
            stray
                .pipe(index)
                .iter()
                .map(|point| (value(point.anodic_v, point.density_ma_per_dm2), point.at_m)),
        )?;
        let allowed = own_limit(pipe).or(limit.map(|limit| limit.lasting));
        Some((found / allowed.unwrap_or(1.0), (pipe, at_m, found, allowed)))
    });
    let (_, (pipe, at_m, found, allowed)) = greatest(cases)?;
    let place = Place {
        track: pipe.track,
        at_m: if let Lie::Crossing { at_m, .. } = pipe.lie { at_m } else { at_m },
    };
    let touching = study.pipes.iter().find(|pipe| pipe.touches_rails == Some(true));
    let finding = Finding {
        location: Some(format!("{}@{}", pipe.id, at_m.round() + 0.0)),
        limit: allowed.zip(limit.map(|limit| limit.basis)),
        doubt: touching
            .map(|pipe| format!("{} touches the rails, which the estimate does not cover", pipe.id))
            .or_else(|| unstated_leakage(study)),
        ..Finding::of(found, Some(place))
    };
    Some(finding.noting(format!(
        "an estimate for uniform soil of {} Ω·m, from the window's mean, unscaled",
        pipe.soil_ohm_m
    )))
}

pub fn pipe_shift(stray: Stray, rule: &Rule, limit: Option<&Limit>) -> Option<Finding> {
    on_pipes(
        stray,
        limit,
        |anodic_v, _| 1000.0 * anodic_v,
        |pipe| rule.limit_in_soil(pipe.soil_ohm_m),
    )
}

pub fn pipe_density(stray: Stray, limit: Option<&Limit>) -> Option<Finding> {
    on_pipes(stray, limit, |_, density| density, |_| None)
}

pub fn pipe_contact(study: &Study) -> Option<Finding> {
    study.pipes.first()?;
    let touching: Vec<_> =
        study.pipes.iter().filter(|pipe| pipe.touches_rails == Some(true)).collect();
    let doubt = study
        .pipes
        .iter()
        .find(|pipe| pipe.touches_rails.is_none())
        .map(|pipe| format!("`touches_rails` is not stated for {}", pipe.id));
    Some(Finding {
        doubt,
        ..Finding::on(touching.len() as f64, touching.first().map_or("", |pipe| &pipe.id))
    })
}
