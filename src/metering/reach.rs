//! All the pairs of things that a person can touch at once.

use super::facing::{Facing, facings};
use super::grid::Grid;
use super::rails_within_reach::{RailPairs, across_breaks};
use super::spot::{ARMS_REACH_M, SpotFinder};
use super::structures_within_reach::{
    NearStructure, StructureGap, near_structures, structure_gaps,
};
use crate::index::BySection;
use crate::network::{Network, Section};
use crate::study::{Place, SAME_PLACE_M, Study};

#[derive(Clone, Debug, Default)]
pub struct Reach {
    pub rails: RailPairs,
    /// What bounds the voltage between those rails; `None` if some of them float against each other.
    pub facings: Option<Vec<Facing>>,
    /// Where the study leaves open whether the tracks lie side by side.
    pub perhaps: RailPairs,
    /// For each section, whether it is in a workshop or within reach of one.
    pub at_a_workshop: BySection<bool>,
    pub near_structures: Vec<NearStructure>,
    pub structure_gaps: Vec<StructureGap>,
}

impl Reach {
    pub fn new(study: &Study, network: &Network, grid: &Grid) -> Self {
        let finder = SpotFinder { study, network, grid };
        let mut rails = RailPairs::side_by_side(&finder, &study.geometry.abreast);
        let breaks = across_breaks(&finder);
        let near_structures = near_structures(&finder, &rails, &breaks);
        rails.corners.extend(breaks);

        let facings = facings(network, &rails);
        let floats_apart =
            |[own, other]: &Facing| grid.unearthed[own.section] != grid.unearthed[other.section];

        let sections = network.sections.iter();
        Self {
            facings: (!facings.iter().any(floats_apart)).then_some(facings),
            rails,
            perhaps: RailPairs::side_by_side(&finder, &study.geometry.perhaps.concat()),
            at_a_workshop: sections.map(|section| is_at_a_workshop(study, section)).collect(),
            near_structures,
            structure_gaps: structure_gaps(&finder),
        }
    }
}

/// Whether it is in a workshop, or its middle is within reach of one along the line.
fn is_at_a_workshop(study: &Study, section: &Section) -> bool {
    section.bed.workshop || is_near_a_workshop(study, section.place(0.5))
}

/// Whether the place is in a workshop, or within reach of one along the line.
pub fn is_near_a_workshop(study: &Study, place: Place) -> bool {
    let lines = &study.geometry.lines;
    let middle = lines.milepost(place);
    // A place at a change of bed is on its higher side, so the reach takes in a little more.
    let reach_m = ARMS_REACH_M + SAME_PLACE_M;
    [-reach_m, 0.0, reach_m].into_iter().any(|offset_m| {
        let place = lines.routes[middle.line].place_at(middle.along_m + offset_m);
        study.tracks[place.track].bed.at(place.at_m).workshop
    })
}
