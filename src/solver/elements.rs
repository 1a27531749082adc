//! The network as numbered unknowns, conductances and valves.

use super::leaky::Leaky;
use super::unknown::{ByUnknown, Potentials, Unknown, across_v};
use super::valve::Valve;
use crate::index::{ByDevice, ByFeeder, BySection, ByStore, BySubstation, SectionIndex};
use crate::network::{Edge, Node};
use crate::study::Taper;
use typed_index_collections::ti_vec;

/// A feeder or source with less resistance counts as this, since its current is wanted.
/// So does an electrode. Any other bond or joint with less joins its two nodes into one.
pub const LEAST_OHM: f64 = 1e-7;

/// All that a circuit is made of. Branches, sources and valves are known by their places here.
#[derive(Clone, Debug, Default)]
pub struct Elements {
    /// The number of unknowns. Earth is the node after them.
    pub size: usize,
    /// For each node of the graph.
    pub(super) unknowns: Vec<Unknown>,
    pub spans: BySection<Span>,
    /// Feeders, bonds, joints and structures; then the π of each span; then the pins.
    pub branches: Vec<Branch>,
    /// What each of the first branches is.
    pub equipment: Vec<Edge>,
    pub feeder_branch: ByFeeder<Option<usize>>,
    pub sources: Vec<Source>,
    /// With limiting devices open and stores idle. Each slice has a copy, which it may change.
    pub valves: Vec<Valve>,
    pub substation_valve: BySubstation<Option<usize>>,
    pub device_valve: ByDevice<Option<usize>>,
    pub store_valve: ByStore<Option<usize>>,
    /// The valves that feed each district in which none can take current back.
    pub districts: Vec<Vec<usize>>,
    pub floating: Vec<Floating>,
    /// What even loads draw from each node.
    pub drawn_a: ByUnknown<f64>,
    pub has_even_loads: bool,
    pub tapers: Vec<Taper>,
    /// The highest no-load voltage.
    pub scale_v: f64,
}

impl Elements {
    pub fn unknown(&self, node: Node) -> Unknown {
        self.unknowns[node.index()]
    }

    #[inline]
    pub fn earth(&self) -> Unknown {
        Unknown::from(self.size)
    }

    /// A zero for each node, earth included.
    pub fn zeros(&self) -> ByUnknown<f64> {
        ti_vec![0.0; self.size + 1]
    }

    pub fn has_excited_boosters(&self) -> bool {
        self.sources.iter().any(|source| source.excited.is_some())
    }

    /// True if, in any of the `districts`, all the valves pass the test.
    #[inline(always)]
    pub fn any_district(&self, test: impl Fn(usize) -> bool) -> bool {
        self.districts.iter().any(|valves| valves.iter().all(|valve| test(*valve)))
    }
}

/// A section as the solver sees it.
#[derive(Clone, Debug)]
pub struct Span {
    /// Line at both ends, then rail at both ends.
    pub nodes: [Unknown; 4],
    pub line_ohm: f64,
    pub rail_ohm: f64,
    pub earth_s: f64,
    pub leaky: Leaky,
    /// The even load, from line to rail.
    pub even_a: f64,
    /// +1 or −1 as the line is at no load against the rails; 0 if it cannot carry a load.
    pub polarity: f64,
    /// Among the circuit's `districts`, if it is in one.
    pub district: Option<usize>,
}

impl Span {
    #[inline]
    pub fn line_nodes(&self) -> [Unknown; 2] {
        [self.nodes[0], self.nodes[1]]
    }

    #[inline]
    pub fn rail_nodes(&self) -> [Unknown; 2] {
        [self.nodes[2], self.nodes[3]]
    }

    /// The line and the rail at end 0 or 1.
    #[inline]
    pub fn end_nodes(&self, end: usize) -> [Unknown; 2] {
        [self.line_nodes()[end], self.rail_nodes()[end]]
    }
}

/// A conductance. Current is positive from the first node to the second.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub nodes: [Unknown; 2],
    pub siemens: f64,
}

impl Branch {
    /// Its first node over its second.
    #[inline]
    pub(super) fn voltage(&self, v: &Potentials) -> f64 {
        across_v(self.nodes, v)
    }

    /// The same, in a plain list of potentials.
    pub fn across_v(&self, v: &[f64]) -> f64 {
        self.voltage(Potentials::from_ref(v))
    }
}

/// An EMF in a branch: `volts`, plus what its excitation adds.
#[derive(Clone, Copy, Debug)]
pub struct Source {
    pub branch: usize,
    pub volts: f64,
    pub excited: Option<Excitation>,
}

/// An EMF in proportion to the current of a branch.
#[derive(Clone, Copy, Debug)]
pub struct Excitation {
    pub volts_per_amp: f64,
    pub by_branch: usize,
}

/// An island that earth does not hold. One node is pinned, and the answer is shifted afterwards,
/// until the weighted mean potential of its rails and electrodes is zero.
#[derive(Clone, Debug, Default)]
pub struct Floating {
    pub nodes: Vec<Unknown>,
    pub rails: Vec<FloatingRail>,
    pub electrodes: Vec<Electrode>,
}

impl Floating {
    /// What a shift of one volt adds to the weighted sum of its potentials; `None` if nothing.
    pub fn sum_per_volt(&self, elements: &Elements) -> Option<f64> {
        let mut sum = 0.0;
        for rail in &self.rails {
            // A volt at both ends lifts the mean of leaky rail by a little less.
            sum += rail.weight * 2.0 * elements.spans[rail.span].leaky.end_share;
        }
        for electrode in &self.electrodes {
            sum += electrode.siemens;
        }
        (sum > 0.0).then_some(sum)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct FloatingRail {
    pub span: SectionIndex,
    /// Its leakage, or its length where the island has no path to earth at all.
    pub weight: f64,
}

/// Equipment between a node and earth. Its conductance is its weight.
#[derive(Clone, Copy, Debug)]
pub struct Electrode {
    pub node: Unknown,
    pub siemens: f64,
}
