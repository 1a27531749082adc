//! Distances along the tracks.

use super::{Place, Study};
use petgraph::graph::{NodeIndex, UnGraph};

/// The shortest ways from one place.
pub struct Ways<'a> {
    study: &'a Study,
    from: Place,
    junctions_m: Vec<f64>,
}

impl Study {
    pub(crate) fn ways_from(&self, from: Place) -> Ways<'_> {
        let (start, own) = (self.junctions.len(), &self.tracks[from.track]);
        let onto = [
            (start, own.junctions[0], from.at_m - own.start_m),
            (start, own.junctions[1], own.end_m - from.at_m),
        ];
        let edges = self
            .tracks
            .iter()
            .map(|track| (track.junctions[0], track.junctions[1], track.length_m()))
            .chain(onto);
        let found = petgraph::algo::dijkstra(
            &UnGraph::<(), f64, usize>::from_edges(edges),
            NodeIndex::new(start),
            None,
            |edge| *edge.weight(),
        );
        let junctions_m = (0..start)
            .map(|junction| found.get(&NodeIndex::new(junction)).copied().unwrap_or(f64::INFINITY));
        Ways { study: self, from, junctions_m: junctions_m.collect() }
    }
}

impl Ways<'_> {
    /// `None` if no track leads there.
    pub fn to(&self, place: Place) -> Option<f64> {
        let track = &self.study.tracks[place.track];
        let direct_m = if place.track == self.from.track {
            (place.at_m - self.from.at_m).abs()
        } else {
            f64::INFINITY
        };
        let [low_m, high_m] = track.junctions.map(|junction| self.junctions_m[junction]);
        Some(
            direct_m.min(low_m + place.at_m - track.start_m).min(high_m + track.end_m - place.at_m),
        )
        .filter(|m| m.is_finite())
    }
}
