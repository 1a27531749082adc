//! Tracks as rows of sections, each with one edge of line and one of rail.

use super::graph::{Edge, Graph, Node};
use super::nodes::Nodes;
use crate::index::{BySection, SectionIndex, TrackIndex};
use crate::study::{Bed, Place, SAME_PLACE_M, Study};

/// Track between two places at which something is attached or changes.
#[derive(Clone, Debug)]
pub struct Section {
    pub track: TrackIndex,
    pub from_m: f64,
    pub to_m: f64,
    pub line: [Node; 2],
    pub rail: [Node; 2],
    pub line_ohm: f64,
    pub rail_ohm: f64,
    /// All of its leakage to earth.
    pub earth_s: f64,
    /// All of its even load.
    pub even_a: f64,
    pub bed: Bed,
}

#[derive(Clone, Copy, Debug)]
pub struct SectionEnd {
    pub section: SectionIndex,
    /// 0 at the lower chainage, 1 at the higher.
    pub end: usize,
}

impl Section {
    #[inline]
    pub fn length_m(&self) -> f64 {
        self.to_m - self.from_m
    }

    /// Whether a place is on it, and clear of both its ends.
    #[inline]
    pub fn has_well_within(&self, place: Place) -> bool {
        let is_before_the_end = place.at_m + SAME_PLACE_M < self.to_m;
        place.track == self.track && place.at_m > self.from_m && is_before_the_end
    }

    /// How far along it a chainage lies, from 0 to 1.
    #[inline]
    pub fn fraction(&self, at_m: f64) -> f64 {
        ((at_m - self.from_m) / self.length_m()).clamp(0.0, 1.0)
    }

    pub fn place(&self, fraction: f64) -> Place {
        Place { track: self.track, at_m: self.from_m + fraction * self.length_m() }
    }
}

/// Appends the sections of one track, as yet with no even load.
pub fn add_track(
    graph: &mut Graph,
    sections: &mut BySection<Section>,
    study: &Study,
    nodes: &Nodes,
    index: TrackIndex,
) {
    let track = &study.tracks[index];
    let cuts_m = &nodes.cuts.tracks_m[index];
    for (ends_m, ends) in cuts_m.windows(2).zip(nodes.on_tracks[index].windows(2)) {
        let line = [ends[0].line.higher, ends[1].line.lower];
        let rail = [ends[0].rail.higher, ends[1].rail.lower];
        graph.add_edge(line[0], line[1], Edge::Line(sections.next_key()));
        graph.add_edge(rail[0], rail[1], Edge::Rail(sections.next_key()));

        let length_km = (ends_m[1] - ends_m[0]) / 1000.0;
        let bed = track.bed.at(f64::midpoint(ends_m[0], ends_m[1]));
        sections.push(Section {
            track: index,
            from_m: ends_m[0],
            to_m: ends_m[1],
            line,
            rail,
            line_ohm: track.line_ohm_per_km * length_km,
            rail_ohm: track.return_ohm_per_km() * length_km,
            earth_s: bed.earth_s_per_km.unwrap_or(0.0) * length_km,
            even_a: 0.0,
            bed,
        });
    }
}
