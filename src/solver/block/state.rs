//! The potentials and currents of a block of slices.

use super::seat::{Seat, drop_v, same_span};
use super::seating::Seating;
use super::span::SpanLanes;
use crate::index::{BySection, FeederIndex, SectionIndex};
use crate::lanes::{LANES, Lanes};
use crate::network::Node;
use crate::solver::elements::Elements;
use crate::solver::unknown::{ByUnknown, Unknown, across_v};
use std::ops::Range;
use typed_index_collections::ti_vec;

/// The way by which a slice was solved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Path {
    /// In lanes, with the vehicles outside the matrix.
    Iterated,
    NewtonInLanes,
    /// Alone, by Newton's method on its vehicles and valves.
    Condensed,
    /// Alone, by Newton's method on the whole circuit.
    #[default]
    Reference,
}

/// Up to [`LANES`] slices. The lanes after the last slice repeat it.
#[derive(Clone, Debug)]
pub struct Block {
    /// How many slices it has.
    pub count: usize,
    /// Potentials against earth, which is the last.
    pub v: ByUnknown<Lanes>,
    /// By span, and along each.
    pub seats: Vec<Seat>,
    /// Which of those each span has.
    pub(super) by_span: BySection<Range<u32>>,
    /// Of each of the circuit's sources.
    pub emf_v: Vec<Lanes>,
    /// What each valve really carries, from its first node to its second.
    pub valves_a: Vec<Lanes>,
    /// The heat in the tiny slopes of the valves.
    pub blocked_loss_w: Lanes,
    /// The largest imbalance of current that was accepted.
    pub residual_a: Lanes,
    pub paths: [Path; LANES],
    pub(super) seating: Seating,
}

impl Block {
    /// With no slices yet.
    pub fn new(elements: &Elements) -> Self {
        Self {
            count: 0,
            v: ti_vec![Lanes::ZERO; elements.size + 1],
            seats: Vec::new(),
            by_span: ti_vec![0..0; elements.spans.len()],
            emf_v: vec![Lanes::ZERO; elements.sources.len()],
            valves_a: vec![Lanes::ZERO; elements.valves.len()],
            blocked_loss_w: Lanes::ZERO,
            residual_a: Lanes::ZERO,
            paths: [Path::default(); LANES],
            seating: Seating::new(elements),
        }
    }

    /// U = wᵀv − G·I, less the drop of the even load.
    #[inline(always)]
    pub(in crate::solver) fn update_voltages(&mut self, elements: &Elements) {
        for group in self.seats.chunk_by_mut(same_span) {
            let span = &elements.spans[group[0].span];
            for i in 0..group.len() {
                let mut drop_v = drop_v(span, group, i);
                if span.even_a != 0.0 {
                    drop_v += group[i].even_drop_v;
                }
                group[i].voltage_v = group[i].gather(span, &self.v) - drop_v;
            }
        }
    }

    /// The positions of a span's seats.
    #[inline(always)]
    pub(in crate::solver) fn seats_on(&self, span: SectionIndex) -> Range<usize> {
        self.by_span[span].start as usize..self.by_span[span].end as usize
    }

    #[inline(always)]
    pub fn span<'a>(&'a self, elements: &'a Elements, index: SectionIndex) -> SpanLanes<'a> {
        let span = &elements.spans[index];
        let [line_a, line_b, rail_a, rail_b] = span.nodes;
        SpanLanes {
            span,
            line_ends_v: [&self.v[line_a], &self.v[line_b]],
            rail_ends_v: [&self.v[rail_a], &self.v[rail_b]],
            seats: &self.seats[self.seats_on(index)],
        }
    }

    /// The first node over the second.
    #[inline(always)]
    pub fn across_v(&self, nodes: [Unknown; 2]) -> Lanes {
        across_v(nodes, &self.v)
    }

    /// The same for nodes of the network.
    #[inline(always)]
    pub fn between_v(&self, elements: &Elements, [first, second]: [Node; 2]) -> Lanes {
        self.across_v([elements.unknown(first), elements.unknown(second)])
    }

    /// The voltage of a branch's first node over its second.
    #[inline(always)]
    pub fn branch_v(&self, elements: &Elements, branch: usize) -> Lanes {
        self.across_v(elements.branches[branch].nodes)
    }

    /// I = g·(U + E), with E the EMF of the boosters in the branch.
    #[inline(always)]
    pub fn branch_a(&self, elements: &Elements, branch: usize) -> Lanes {
        let mut driving_v = self.branch_v(elements, branch);
        for (source, emf_v) in elements.sources.iter().zip(&self.emf_v) {
            if source.branch == branch {
                driving_v += *emf_v;
            }
        }
        elements.branches[branch].siemens * driving_v
    }

    #[inline(always)]
    pub fn feeder_a(&self, elements: &Elements, feeder: FeederIndex) -> Lanes {
        match elements.feeder_branch[feeder] {
            Some(branch) => self.branch_a(elements, branch),
            None => Lanes::ZERO,
        }
    }
}
