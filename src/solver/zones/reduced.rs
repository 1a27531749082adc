//! All zones of a circuit, and what is left of it between them.

use super::partition::{Members, partition};
use super::star_mesh::Mesh;
use super::zone::{Zone, ZoneSpan};
use crate::solver::elements::{Branch, Elements};
use crate::solver::unknown::{ByUnknown, Unknown};
use crate::solver::valve::Valve;
use typed_index_collections::ti_vec;

#[derive(Clone, Debug)]
pub struct Reduced {
    pub zones: Vec<Zone>,
    /// The circuit of the hubs. It has only branches and valves.
    pub hubs: Elements,
    /// The node of the whole circuit that each hub is. Earth is the last.
    pub nodes: ByUnknown<Unknown>,
    /// J at each hub, with what the inner nodes pass on.
    pub injected_a: ByUnknown<f64>,
}

/// How the nodes of the whole circuit are numbered otherwise.
struct Numbers {
    /// Means nothing for an inner node.
    among_hubs: ByUnknown<Unknown>,
    /// Within the zone in hand. Means nothing for a node outside it.
    in_zone: ByUnknown<usize>,
}

impl Reduced {
    /// `injected_a` is J at each node of the circuit.
    pub fn new(elements: &Elements, injected_a: &ByUnknown<f64>) -> Self {
        let all_members = partition(elements);
        let mut zone_of: ByUnknown<Option<usize>> = ti_vec![None; elements.size + 1];
        for (zone, members) in all_members.iter().enumerate() {
            for node in &members.inner {
                zone_of[*node] = Some(zone);
            }
        }

        let nodes: ByUnknown<Unknown> =
            zone_of.keys().filter(|node| zone_of[*node].is_none()).collect();
        let mut numbers = Numbers::new(elements, &nodes);
        let mut reduced = Self {
            zones: Vec::new(),
            hubs: Elements { size: nodes.len() - 1, ..Elements::default() },
            injected_a: nodes.iter().map(|node| injected_a[*node]).collect(),
            nodes,
        };
        for valve in &elements.valves {
            reduced.hubs.valves.push(Valve { nodes: numbers.hubs(valve.nodes), ..*valve });
        }

        let mut branches = vec![Vec::new(); all_members.len()];
        for &Branch { nodes, siemens } in &elements.branches {
            match zone_of[nodes[0]].or(zone_of[nodes[1]]) {
                Some(zone) => branches[zone].push(Branch { nodes, siemens }),
                None => reduced.hubs.branches.push(Branch { nodes: numbers.hubs(nodes), siemens }),
            }
        }

        for (members, branches) in all_members.into_iter().zip(branches) {
            let mesh = numbers.enter(&members, &branches, injected_a);
            reduced.add_zone(elements, members, mesh, &numbers);
        }
        reduced.join_parallel_branches();
        reduced
    }

    fn add_zone(
        &mut self,
        elements: &Elements,
        members: Members,
        mut mesh: Mesh,
        numbers: &Numbers,
    ) {
        let inner = members.inner.len();
        let stars = mesh.eliminate(inner);

        let hubs: Vec<Unknown> = members.hubs.iter().map(|hub| numbers.among_hubs[*hub]).collect();
        let earth = self.hubs.earth();
        for (&hub, node) in hubs.iter().zip(inner..) {
            self.injected_a[hub] += mesh.injected_a[node];
            for (other, siemens) in mesh.links(node) {
                let other = hubs.get(other - inner).copied().unwrap_or(earth);
                self.hubs.branches.push(Branch { nodes: [hub, other], siemens });
            }
        }

        let spans = members.spans.iter().map(|&index| ZoneSpan {
            index,
            nodes: elements.spans[index].nodes.map(|node| numbers.in_zone[node]),
        });
        self.zones.push(Zone::new(members.inner, hubs, spans.collect(), stars));
    }

    fn join_parallel_branches(&mut self) {
        let branches = &mut self.hubs.branches;
        for branch in branches.iter_mut() {
            branch.nodes.sort_unstable();
        }
        branches.sort_by_key(|branch| branch.nodes);
        branches.dedup_by(|later, kept| {
            let is_parallel = later.nodes == kept.nodes;
            if is_parallel {
                kept.siemens += later.siemens;
            }
            is_parallel
        });
    }
}

impl Numbers {
    fn new(elements: &Elements, hubs: &ByUnknown<Unknown>) -> Self {
        let mut among_hubs: ByUnknown<Unknown> = ti_vec![Unknown::default(); elements.size + 1];
        for (hub, node) in hubs.iter_enumerated() {
            among_hubs[*node] = hub;
        }
        Self { among_hubs, in_zone: ti_vec![0; elements.size + 1] }
    }

    fn hubs(&self, nodes: [Unknown; 2]) -> [Unknown; 2] {
        nodes.map(|node| self.among_hubs[node])
    }

    /// Takes a zone in hand, and gives its mesh.
    fn enter(
        &mut self,
        members: &Members,
        branches: &[Branch],
        injected_a: &ByUnknown<f64>,
    ) -> Mesh {
        let earth = Unknown::from(self.in_zone.len() - 1);
        for (number, node) in members.inner.iter().chain(&members.hubs).chain([&earth]).enumerate()
        {
            self.in_zone[*node] = number;
        }

        let mut mesh = Mesh::new(self.in_zone[earth] + 1);
        for branch in branches {
            mesh.add(branch.nodes.map(|node| self.in_zone[node]), branch.siemens);
        }
        for (amps, node) in mesh.injected_a.iter_mut().zip(&members.inner) {
            *amps = injected_a[*node];
        }
        mesh
    }
}
