//! Joints and cross-bonds. These need no run.

use super::{Finding, greatest};
use crate::error::listed_plain;
use crate::study::format::Zone;
use crate::study::rule_set::Rule;
use crate::study::{Place, Study, Track};

fn counts(rule: &Rule, track: &Track) -> bool {
    !rule.spares_exempt || track.bed.pieces(track.end_m).any(|piece| piece.2.zone != Zone::Exempt)
}

fn tracks<'a>(study: &'a Study, rule: &'a Rule) -> impl Iterator<Item = (usize, &'a Track)> {
    study.tracks.iter().enumerate().filter(|track| counts(rule, track.1))
}

pub fn joint_increase(study: &Study, rule: &Rule) -> Finding {
    let mut single_ohm = vec![0.0; study.tracks.len()];
    study
        .joints
        .iter()
        .for_each(|joint| single_ohm[joint.place.track] += joint.total_ohm().unwrap_or(0.0));
    let increase = |(index, track): (usize, &Track)| {
        100.0 * (track.joints_ohm_per_km() + 1000.0 * single_ohm[index] / track.length_m())
            / track.rail_ohm_per_km
    };
    match greatest(tracks(study, rule).map(|track| (increase(track), track.1))) {
        Some((percent, track)) if percent > 0.0 => Finding::on(percent, &track.id),
        _ => Finding::of(0.0, None).noting("no joints are stated, so the rails count as welded"),
    }
}

/// The length of one rail with the resistance of one of its joints.
pub fn rail_equivalent_m(track: &Track, one_joint_ohm: f64) -> f64 {
    1000.0 * one_joint_ohm / (track.rail_ohm_per_km * f64::from(track.rail_count))
}

pub fn single_joint(study: &Study, rule: &Rule) -> Option<Finding> {
    let spread = tracks(study, rule).filter_map(|(_, track)| {
        Some((rail_equivalent_m(track, track.joints?.ohm), track.id.clone()))
    });
    let stated = study.joints.iter().filter_map(|j| {
        Some((j.place, j.ohm? * f64::from(study.tracks[j.place.track].rail_count), &j.id))
    });
    let placed = stated
        .chain(study.survey.iter().map(|j| (j.place, j.ohm, &j.id)))
        .filter(|joint| counts(rule, &study.tracks[joint.0.track]));
    let placed = placed
        .map(|(place, ohm, id)| (rail_equivalent_m(&study.tracks[place.track], ohm), id.clone()));
    greatest(spread.chain(placed)).map(|(metres, id)| Finding::on(metres, &id))
}

pub fn cross_bond_spacing(study: &Study, rule: &Rule) -> Option<Finding> {
    let neighbours = study.neighbours();
    let mut bonded_m = vec![Vec::new(); study.tracks.len()];
    study
        .bonds
        .iter()
        .filter(|bond| bond.in_service)
        .filter_map(|bond| bond.crosses())
        .flatten()
        .for_each(|place| bonded_m[place.track].push(place.at_m));
    let jointed: Vec<_> = tracks(study, rule)
        .filter_map(|(index, track)| Some((index, track, track.joints?.every_m)))
        .collect();
    let mut gaps = Vec::new();
    for &(index, track, every_m) in &jointed {
        gaps.extend(
            track
                .rail_bond_every_m
                .map(|bond_m| (bond_m / every_m, Place { track: index, at_m: track.start_m })),
        );
        let places_m = &mut bonded_m[index];
        places_m.extend([track.start_m, track.end_m]);
        places_m.sort_by(f64::total_cmp);
        let between = places_m.windows(2).map(|pair| {
            ((pair[1] - pair[0]) / every_m, Place { track: index, at_m: pair[0].midpoint(pair[1]) })
        });
        gaps.extend(between.filter(|_| !neighbours[index].is_empty()));
    }
    let unstated: Vec<_> = jointed
        .iter()
        .filter(|track| track.1.rail_bond_every_m.is_none() && track.1.rail_count > 1)
        .map(|track| &track.1.id)
        .collect();
    let doubt = (!unstated.is_empty())
        .then(|| format!("no `rail_bond_every_m` is stated for {}", listed_plain(unstated, 4)));
    let finding = greatest(gaps).map(|(joints, place)| Finding::of(joints, Some(place)));
    (finding.is_some() || doubt.is_some()).then(|| Finding { doubt, ..finding.unwrap_or_default() })
}

pub fn cross_bond_section(study: &Study, rule: &Rule) -> Option<Finding> {
    let bonds: Vec<_> = study
        .bonds
        .iter()
        .filter(|bond| {
            bond.crosses().is_some_and(|places| counts(rule, &study.tracks[places[0].track]))
        })
        .collect();
    let thinnest = greatest(bonds.iter().filter_map(|bond| Some((-bond.section_mm2?, &bond.id))))
        .map(|(least, id)| Finding::on(-least, id));
    let doubt = bonds
        .iter()
        .find(|bond| bond.section_mm2.is_none())
        .map(|bond| format!("no `section_mm2` is stated for {}", bond.id));
    (!bonds.is_empty()).then(|| Finding { doubt, ..thinnest.unwrap_or_default() })
}
