//! Parts of the network that results are gathered for.

use crate::network::{Edge, Network};
use crate::solver::Circuit;
use crate::study::Study;
use petgraph::unionfind::UnionFind;
use petgraph::visit::EdgeRef;
use std::collections::BTreeMap;

/// Contact line that hangs together without passing through a feeder.
#[derive(Clone, Debug, Default)]
pub struct District {
    pub sections: Vec<usize>,
    /// Each as a section and its end.
    pub feeding_points: Vec<(usize, usize)>,
    pub feeders: Vec<usize>,
}

pub fn districts(study: &Study, network: &Network) -> Vec<District> {
    let mut joined = UnionFind::new(network.graph.node_count());
    let on_line = |bond: usize| study.bonds[bond].ends.iter().all(|end| end.conductor() == Some(crate::study::Conductor::Line));
    for edge in network.graph.edge_references() {
        if matches!(*edge.weight(), Edge::Line(_)) || matches!(*edge.weight(), Edge::Bond(bond) if on_line(bond)) {
            joined.union(edge.source().index(), edge.target().index());
        }
    }
    let (mut numbers, mut districts) = (BTreeMap::new(), Vec::new());
    for (index, section) in network.sections.iter().enumerate() {
        let number = *numbers.entry(joined.find_mut(section.line[0].index())).or_insert_with(|| {
            districts.push(District::default());
            districts.len() - 1
        });
        let district = &mut districts[number];
        district.sections.push(index);
        for (end, node) in section.line.iter().enumerate() {
            for edge in network.graph.edges(*node) {
                if let Edge::Feeder(feeder) = *edge.weight() && !district.feeders.contains(&feeder) {
                    district.feeders.push(feeder);
                    district.feeding_points.push((index, end));
                }
            }
        }
    }
    districts
}

/// A bond or cable that carries the return current across a gap in the rails.
#[derive(Clone, Debug)]
pub struct Gap {
    pub id: String,
    pub length_m: f64,
    pub branch: usize,
}

pub fn gaps(study: &Study, circuit: &Circuit) -> Vec<Gap> {
    let gap = |(branch, edge): (usize, &Edge)| {
        let (id, gap_m) = match *edge {
            Edge::Feeder(i) => (&study.feeders[i].id, study.feeders[i].gap_m),
            Edge::Bond(i) => (&study.bonds[i].id, study.bonds[i].gap_m),
            _ => return None,
        };
        Some(Gap { id: id.clone(), length_m: gap_m?, branch })
    };
    circuit.equipment.iter().enumerate().filter_map(gap).collect()
}
