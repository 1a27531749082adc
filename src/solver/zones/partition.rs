//! Zones grow from single spans and branches. Each step joins those that meet at one node, and
//! takes the node that leaves the fewest hubs.

use crate::index::SectionIndex;
use crate::solver::elements::Elements;
use crate::solver::unknown::{ByUnknown, Unknown};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use typed_index_collections::ti_vec;

/// A vehicle has a weight for each hub of its zone. A double track needs eight, and a substation two.
const MOST_HUBS: usize = 10;
/// The work on a zone grows with the square of its vehicles.
const MOST_SPANS: usize = 30;
/// And its memory with the square of these.
const MOST_INNER: usize = 96;

/// What belongs to a zone. Earth belongs to none.
#[derive(Clone, Debug, Default)]
pub struct Members {
    /// In the order in which they were enclosed, which makes little fill.
    pub inner: Vec<Unknown>,
    pub hubs: Vec<Unknown>,
    pub spans: Vec<SectionIndex>,
}

/// Every span is in one of them. A branch that ends at an inner node stays within its zone.
pub fn partition(elements: &Elements) -> Vec<Members> {
    let mut growth = Growth::new(elements);
    let nodes = (0..elements.size).map(Unknown::from);
    let mut queue: BinaryHeap<_> = nodes.filter_map(|node| growth.join_at(node)).collect();

    while let Some(Reverse(join)) = queue.pop() {
        // One that is out of date has been queued again.
        if growth.join_at(join.node) == Some(Reverse(join)) {
            for hub in growth.enclose(join.node) {
                queue.extend(growth.join_at(hub));
            }
        }
    }

    let is_zone = |zone: &Members| !zone.inner.is_empty() || !zone.spans.is_empty();
    let mut zones: Vec<Members> = growth.zones.into_iter().filter(is_zone).collect();
    for zone in &mut zones {
        zone.spans.sort_unstable();
    }
    zones
}

/// The size of the zone that joining at a node would make. The smallest comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Join {
    hubs: usize,
    spans: usize,
    inner: usize,
    node: Unknown,
}

struct Growth {
    /// One that has joined another is empty.
    zones: Vec<Members>,
    /// Those of which each node is a hub.
    zones_at: ByUnknown<Vec<usize>>,
    has_valve: ByUnknown<bool>,
    /// The hubs of the zones that were last surveyed.
    met: Vec<Unknown>,
    /// For each of those hubs, how many of the zones it is in. Zero for any other node.
    meetings: ByUnknown<usize>,
}

impl Growth {
    fn new(elements: &Elements) -> Self {
        let nodes = elements.size + 1;
        let mut growth = Self {
            zones: Vec::new(),
            zones_at: ti_vec![Vec::new(); nodes],
            has_valve: ti_vec![false; nodes],
            met: Vec::new(),
            meetings: ti_vec![0; nodes],
        };
        for node in elements.valves.iter().flat_map(|valve| valve.nodes) {
            growth.has_valve[node] = true;
        }

        for (index, span) in elements.spans.iter_enumerated() {
            growth.add_zone(&span.nodes, elements.earth(), vec![index]);
        }
        // Any other branch belongs to a span, or leads to earth.
        for branch in &elements.branches[..elements.equipment.len()] {
            growth.add_zone(&branch.nodes, elements.earth(), Vec::new());
        }
        growth
    }

    fn add_zone(&mut self, nodes: &[Unknown], earth: Unknown, spans: Vec<SectionIndex>) {
        let mut hubs: Vec<Unknown> = nodes.iter().copied().filter(|node| *node != earth).collect();
        hubs.sort_unstable();
        hubs.dedup();
        for hub in &hubs {
            self.zones_at[*hub].push(self.zones.len());
        }
        self.zones.push(Members { inner: Vec::new(), hubs, spans });
    }

    /// `None` if the node is no hub, or must stay one.
    fn join_at(&mut self, node: Unknown) -> Option<Reverse<Join>> {
        if self.has_valve[node] || !(1..=MOST_INNER).contains(&self.zones_at[node].len()) {
            return None;
        }
        self.survey(node);

        let enclosed = self.met.iter().filter(|hub| self.is_enclosed(**hub)).count();
        let mut join = Join { hubs: self.met.len() - enclosed, spans: 0, inner: enclosed, node };
        for zone in &self.zones_at[node] {
            join.spans += self.zones[*zone].spans.len();
            join.inner += self.zones[*zone].inner.len();
        }
        let fits = join.hubs <= MOST_HUBS && join.spans <= MOST_SPANS && join.inner <= MOST_INNER;
        fits.then_some(Reverse(join))
    }

    fn survey(&mut self, node: Unknown) {
        for hub in self.met.drain(..) {
            self.meetings[hub] = 0;
        }
        for zone in &self.zones_at[node] {
            for &hub in &self.zones[*zone].hubs {
                if self.meetings[hub] == 0 {
                    self.met.push(hub);
                }
                self.meetings[hub] += 1;
            }
        }
    }

    /// Whether it would be an inner node of the zones that were last surveyed, if they joined.
    fn is_enclosed(&self, hub: Unknown) -> bool {
        !self.has_valve[hub] && self.meetings[hub] == self.zones_at[hub].len()
    }

    /// Joins the zones at the node that was last surveyed, and gives the hubs of the whole.
    fn enclose(&mut self, node: Unknown) -> Vec<Unknown> {
        let parts = self.zones_at[node].clone();
        let mut whole = Members::default();
        for part in &parts {
            let part = std::mem::take(&mut self.zones[*part]);
            whole.inner.extend(part.inner);
            whole.spans.extend(part.spans);
        }

        for &hub in &self.met {
            if self.is_enclosed(hub) {
                self.zones_at[hub].clear();
                whole.inner.push(hub);
            } else {
                self.zones_at[hub].retain(|zone| !parts.contains(zone));
                self.zones_at[hub].push(parts[0]);
                whole.hubs.push(hub);
            }
        }
        self.zones[parts[0]] = whole;
        self.zones[parts[0]].hubs.clone()
    }
}
