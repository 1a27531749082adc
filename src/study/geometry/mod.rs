//! Where the tracks lie against each other. It follows from the network and from what the study
//! says outright, and not from how the tracks are cut into rows or which way their chainage runs.

mod inference;
mod lines;
mod ways;

pub use lines::{Lines, METALLIC_OHM, junction_at};
pub use ways::Axis;

use super::{Leg, Place, Study};
use std::collections::BTreeSet;

/// Two stretches of track that lie side by side, start against start and end against end.
/// With no length, they are two places that face each other.
#[derive(Clone, Copy, Debug)]
pub struct Abreast {
    pub legs: [Leg; 2],
    /// A person can touch the rails of both at once.
    pub within_reach: bool,
}

impl Abreast {
    /// The places of both at a share of the way along.
    pub fn places_at(&self, share: f64) -> [Place; 2] {
        self.legs.map(|leg| leg.place_at(share * leg.length_m()))
    }

    /// What lies opposite a place on the leg `side`, if the place is on that leg.
    pub fn opposite(&self, side: usize, place: Place) -> Option<Place> {
        let along_m = self.legs[side].reaches(place)?;
        let share = along_m / self.legs[side].length_m().max(f64::MIN_POSITIVE);
        Some(self.places_at(share)[1 - side])
    }

    /// The same for a place on either leg.
    pub fn across_from(&self, place: Place) -> Option<Place> {
        self.opposite(0, place).or_else(|| self.opposite(1, place))
    }

    /// The lower index first.
    pub fn tracks(&self) -> [usize; 2] {
        let [a, b] = self.legs.map(|leg| leg.track);
        [a.min(b), a.max(b)]
    }
}

/// Groups of tracks of which the study does not say where they lie. Any place of one group may be
/// next to any place of another. A group on its own is a ring, which may run beside itself.
#[derive(Clone, Debug)]
pub struct Unplaced {
    pub groups: Vec<Vec<usize>>,
}

#[derive(Clone, Debug, Default)]
pub struct Geometry {
    pub lines: Lines,
    /// What is stated, and what the network leaves no doubt about.
    pub abreast: Vec<Abreast>,
    /// Whether any of that was inferred.
    pub is_inferred: bool,
    /// Ways in which further tracks might lie side by side, such as two that leave one fork.
    pub perhaps: Vec<Vec<Abreast>>,
    pub unplaced: Vec<Unplaced>,
}

impl Study {
    /// For each track, those that lie beside it for some length.
    pub(crate) fn neighbours(&self) -> Vec<BTreeSet<usize>> {
        let mut neighbours = vec![BTreeSet::new(); self.tracks.len()];
        for abreast in &self.geometry.abreast {
            let [a, b] = abreast.tracks();
            if a != b && abreast.legs[0].length_m() > 0.0 {
                neighbours[a].insert(b);
                neighbours[b].insert(a);
            }
        }
        neighbours
    }
}
