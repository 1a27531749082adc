//! The rails within reach of each other, as pairs of places on sections between which all is straight.
//!
//! Along a section the rail potential is the straight line between its ends, and a bend. Between two
//! pairs the difference of the straight lines is straight too. So at any place, the voltage between
//! rails is no more than that difference at some pair, plus the bends of its two sections.

use super::rails_within_reach::RailPairs;
use super::spot::Spot;
use crate::index::SectionIndex;
use crate::network::Network;
use crate::study::geometry::Abreast;
use crate::study::{Leg, Place};

/// One of the two places of a pair.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Side {
    pub section: SectionIndex,
    pub fraction: f64,
    /// It stands for places within its section, and so the bend counts.
    pub bends: bool,
}

pub type Facing = [Side; 2];

/// For the corners of the pairs, and for whatever may lie beside a vehicle.
pub fn facings(network: &Network, pairs: &RailPairs) -> Vec<Facing> {
    let side_of = |spot: Spot| {
        let fraction = network.sections[spot.section].fraction(spot.place.at_m);
        Side { section: spot.section, fraction, bends: fraction > 0.0 && fraction < 1.0 }
    };
    let mut facings: Vec<Facing> = pairs.corners.iter().map(|spots| spots.map(side_of)).collect();
    for pair in pairs.abreast.iter().flatten() {
        add_overlaps(network, pair, &mut facings);
    }

    // Most are found from both sides, and as a corner too.
    for facing in &mut facings {
        facing.sort_by_key(|side| side.section);
    }
    facings.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    facings.dedup_by(|later, kept| {
        let is_same = |k: usize| Side { bends: later[k].bends, ..kept[k] } == later[k];
        let is_double = is_same(0) && is_same(1);
        for (kept, later) in kept.iter_mut().zip(later) {
            kept.bends |= is_double && later.bends;
        }
        is_double
    });
    facings
}

/// Both ends of each stretch along which one section lies beside another.
fn add_overlaps(network: &Network, pair: &Abreast, facings: &mut Vec<Facing>) {
    let mut shares = vec![0.0, 1.0];
    for leg in pair.legs {
        shares.extend(shares_of_cuts(network, leg));
    }
    shares.sort_by(f64::total_cmp);
    shares.dedup();

    for ends in shares.windows(2) {
        let middle = pair.places_at(f64::midpoint(ends[0], ends[1]));
        let sections = middle.map(|place| network.section_at(place));
        for share in ends {
            let places = pair.places_at(*share);
            facings.push([0, 1].map(|k| {
                let fraction = network.sections[sections[k]].fraction(places[k].at_m);
                Side { section: sections[k], fraction, bends: true }
            }));
        }
    }
}

/// How far along a leg each of the sections on it starts.
fn shares_of_cuts(network: &Network, leg: Leg) -> impl Iterator<Item = f64> {
    let start = |section: SectionIndex| -> Place { network.sections[section].place(0.0) };
    let along_m = network.sections_of(leg.track).filter_map(move |index| leg.reaches(start(index)));
    along_m.map(move |along_m| along_m / leg.length_m().max(f64::MIN_POSITIVE))
}
