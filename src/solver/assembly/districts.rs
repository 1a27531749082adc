//! Districts of line that braking vehicles can lift off their substations.

use crate::network::{Edge, Network};
use crate::solver::elements::Elements;
use petgraph::visit::EdgeRef;
use std::collections::BTreeMap;

/// Finds those in which no substation can take back any amount of power, with their valves and spans.
pub fn add_one_way_districts(elements: &mut Elements, network: &Network) {
    let topology = &network.topology;
    let mut districts: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    for section in &network.sections {
        districts.entry(topology.group(section.line[0])).or_default();
    }

    for edge in network.graph.edge_references() {
        let Edge::Substation(substation) = *edge.weight() else { continue };
        let Some(valve) = elements.substation_valve[substation] else { continue };
        for pole in [edge.source(), edge.target()] {
            if let Some(valves) = districts.get_mut(&topology.group(pole)) {
                valves.push(valve);
            }
        }
    }

    let is_one_way = |valve: &usize| {
        let takes = elements.valves[*valve].takes;
        takes.siemens == 0.0 || takes.most_w.is_finite()
    };
    districts.retain(|_, valves| !valves.is_empty() && valves.iter().all(is_one_way));

    let groups: Vec<usize> = districts.keys().copied().collect();
    for (span, section) in elements.spans.iter_mut().zip(&network.sections) {
        span.district = groups.binary_search(&topology.group(section.line[0])).ok();
    }
    elements.districts = districts.into_values().collect();
}
