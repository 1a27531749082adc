//! The network as a graph: sections of line and rail, feeders, bonds, joints and sources.
//!
//! - `graph`: the kinds of edge.
//! - `cuts`: where tracks and structures are cut.
//! - `nodes`: the nodes at those cuts, at junctions and at busbars.
//! - `sections`, `structures`, `equipment`: the edges between the nodes.
//! - `topology`: what is connected to what.
//! - this file: the [`Network`], which is built in that order.

mod cuts;
mod equipment;
mod graph;
mod nodes;
mod sections;
mod structures;
mod topology;

pub use graph::{Edge, Node};
pub use sections::{Section, SectionEnd};
pub use structures::{Coupling, Piece, Towards};
pub use topology::{Supply, Topology};

use crate::error::{Complaint, Result};
use crate::index::{ByBus, BySection, ByTrack, SectionIndex, TrackIndex};
use crate::study::{Place, SAME_PLACE_M, Side, Study};
use cuts::Cuts;
use graph::Graph;
use nodes::Nodes;
use std::ops::Range;
use structures::Ladders;

#[derive(Clone, Debug)]
pub struct Network {
    /// Equipment that is out of service has no edge.
    pub graph: Graph,
    pub earth: Node,
    pub buses: ByBus<Node>,
    /// Track by track, in order of chainage.
    pub sections: BySection<Section>,
    /// Which of the sections each track has. It has at least one.
    by_track: ByTrack<Range<usize>>,
    /// Structure by structure, in order of chainage.
    pub pieces: Vec<Piece>,
    pub couplings: Vec<Coupling>,
    pub topology: Topology,
    /// Where each section begins, packed for searching.
    starts_m: Vec<f64>,
}

impl Network {
    pub fn new(study: &Study) -> Result<Self> {
        let cuts = Cuts::new(study)?;
        let mut graph = Graph::default();
        let nodes = Nodes::add(&mut graph, study, &cuts);

        let mut sections = BySection::new();
        let mut by_track = ByTrack::new();
        for track in study.tracks.keys() {
            let first = sections.len();
            sections::add_track(&mut graph, &mut sections, study, &nodes, track);
            by_track.push(first..sections.len());
        }
        let Ladders { pieces, couplings } = Ladders::add(&mut graph, study, &nodes);
        equipment::add(&mut graph, study, &nodes);

        let Nodes { earth, buses, .. } = nodes;
        let topology = Topology::of(&graph, earth, &sections);
        let starts_m = sections.iter().map(|section| section.from_m).collect();
        let mut network =
            Self { graph, earth, buses, sections, by_track, pieces, couplings, topology, starts_m };
        network.spread_even_loads(study);
        Ok(network)
    }

    /// Tracks are cut at the ends of each load, so a section has all of it or none.
    fn spread_even_loads(&mut self, study: &Study) {
        for load in &study.even_loads {
            for index in self.sections_of(load.track) {
                let section = &mut self.sections[index];
                let middle_m = section.place(0.5).at_m;
                if (load.from_m..load.to_m).contains(&middle_m) {
                    section.even_a += load.amps_per_km * section.length_m() / 1000.0;
                }
            }
        }
    }

    /// The section that a vehicle is on: at a cut the higher one, at the track's end its own.
    #[inline]
    pub fn section_at(&self, place: Place) -> SectionIndex {
        let on_track = &self.by_track[place.track];
        let starts_m = &self.starts_m[on_track.clone()];
        let begun = starts_m.partition_point(|start_m| *start_m < place.at_m + SAME_PLACE_M);
        SectionIndex::from(on_track.start + begun.saturating_sub(1))
    }

    /// The same, but at a cut the one on this side.
    pub fn section_on_side(&self, place: Place, side: Side) -> SectionIndex {
        let below_m = if side == Side::Lower { 2.0 * SAME_PLACE_M } else { 0.0 };
        self.section_at(Place { at_m: place.at_m - below_m, ..place })
    }

    /// The next sections on the same track, towards the lower and the higher chainage.
    pub fn neighbours(&self, section: SectionIndex) -> [Option<SectionIndex>; 2] {
        let on_track = &self.by_track[self.sections[section].track];
        let lower = section.get().wrapping_sub(1);
        let higher = section.get() + 1;
        [lower, higher].map(|next| on_track.contains(&next).then(|| next.into()))
    }

    /// The sections of a track, in order of chainage.
    pub fn sections_of(
        &self,
        track: TrackIndex,
    ) -> impl DoubleEndedIterator<Item = SectionIndex> + Clone + use<> {
        self.by_track[track].clone().map(SectionIndex::from)
    }

    /// What is wrong with a section that cannot carry a load, and the remedy.
    pub fn why_unfed(&self, study: &Study, section: SectionIndex) -> Complaint {
        let (what, remedy) = match self.topology.supply[section] {
            Supply::DeadLine => (
                "line that nothing feeds",
                "connect it to a substation with a supply feeder, or check the insulators",
            ),
            Supply::NoReturn => (
                "rails with no way back to a substation",
                "add a return feeder or a bond, or check the insulated joints",
            ),
            Supply::Fed => (
                "line with no voltage against its rails",
                "check the signs of the busbars, and look for a short circuit",
            ),
        };
        let [from, to] = [0.0, 1.0].map(|end| study.label(self.sections[section].place(end)));
        Complaint::new(format!("{what} ({from} to {to})"), remedy)
    }
}
