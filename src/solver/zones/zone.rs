//! What a zone's inner nodes do: v = v₀ + T·v_hubs − Z·w·I.
//!
//! Within a zone, the inner nodes are numbered first, then its hubs, and then earth.

use super::star_mesh::Stars;
use crate::index::SectionIndex;
use crate::lanes::{Lanes, one_turn_at_a_time};
use crate::solver::unknown::{ByUnknown, Unknown};

/// Where the two ends of each conductor begin among the nodes of a span.
const LINE: usize = 0;
const RAILS: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct ZoneSpan {
    pub index: SectionIndex,
    /// As they are numbered within the zone.
    pub nodes: [usize; 4],
}

#[derive(Clone, Debug)]
pub struct Zone {
    /// As the whole circuit numbers them.
    inner: Vec<Unknown>,
    /// As the circuit of the hubs numbers them.
    pub hubs: Vec<Unknown>,
    pub spans: Vec<ZoneSpan>,
    stars: Stars,
    /// v₀ at each node.
    rest_v: Vec<f64>,
    /// T, with a row for each node.
    transfers: Vec<f64>,
    /// Z, with a row and a column for each inner node, and zeros in one more for all others.
    between_ohm: Vec<f64>,
    /// Most zones do not, and then half of Z is zero.
    joins_line_and_rails: bool,
}

impl Zone {
    pub(super) fn new(
        inner: Vec<Unknown>,
        hubs: Vec<Unknown>,
        spans: Vec<ZoneSpan>,
        stars: Stars,
    ) -> Self {
        let mut zone = Self {
            joins_line_and_rails: true,
            rest_v: rest_v(&stars, hubs.len()),
            transfers: transfers(&stars, hubs.len()),
            between_ohm: between_ohm(&stars),
            inner,
            hubs,
            spans,
            stars,
        };
        zone.joins_line_and_rails = zone.has_entry_between_line_and_rails();
        zone
    }

    /// With earth.
    #[inline(always)]
    pub fn nodes(&self) -> usize {
        self.rest_v.len()
    }

    /// wᵀv₀, for the weights of a load on one of its spans.
    #[inline(always)]
    pub fn rest_v(&self, span: &ZoneSpan, weights: &[Lanes; 4]) -> Lanes {
        let [a, b, c, d] = span.nodes;
        weighted(weights, [self.rest_v[a], self.rest_v[b], self.rest_v[c], self.rest_v[d]])
    }

    /// Tᵀw: the weight that the same load has at each hub.
    #[inline(always)]
    pub fn weigh(&self, span: &ZoneSpan, weights: &[Lanes; 4], at_hubs: &mut [Lanes]) {
        let hubs = self.hubs.len();
        let row = |end: usize| &self.transfers[span.nodes[end] * hubs..][..hubs];
        let [a, b, c, d] = [row(0), row(1), row(2), row(3)];
        for (hub, weight) in at_hubs[..hubs].iter_mut().enumerate() {
            one_turn_at_a_time();
            *weight = weighted(weights, [a[hub], b[hub], c[hub], d[hub]]);
        }
    }

    /// wᵀ·Z·w′, for two loads.
    #[inline(always)]
    pub fn mutual_ohm(&self, spans: [&ZoneSpan; 2], weights: [&[Lanes; 4]; 2]) -> Lanes {
        let mut ohm = self.part_ohm(spans, weights, [LINE, LINE]);
        ohm += self.part_ohm(spans, weights, [RAILS, RAILS]);
        if self.joins_line_and_rails {
            ohm += self.part_ohm(spans, weights, [LINE, RAILS]);
            ohm += self.part_ohm(spans, weights, [RAILS, LINE]);
        }
        ohm
    }

    /// The part of it between one conductor of each span.
    #[inline(always)]
    fn part_ohm(
        &self,
        [own, other]: [&ZoneSpan; 2],
        [own_weights, other_weights]: [&[Lanes; 4]; 2],
        [row, column]: [usize; 2],
    ) -> Lanes {
        let mut ohm = Lanes::ZERO;
        for end in [row, row + 1] {
            let to_start_ohm = self.entry_ohm(own.nodes[end], other.nodes[column]);
            let to_end_ohm = self.entry_ohm(own.nodes[end], other.nodes[column + 1]);
            let seen =
                other_weights[column] * to_start_ohm + other_weights[column + 1] * to_end_ohm;
            ohm += own_weights[end] * seen;
        }
        ohm
    }

    #[inline(always)]
    fn entry_ohm(&self, row: usize, column: usize) -> f64 {
        let last = self.inner.len();
        self.between_ohm[row.min(last) * (last + 1) + column.min(last)]
    }

    fn has_entry_between_line_and_rails(&self) -> bool {
        let mut line_nodes = self.spans.iter().flat_map(|span| &span.nodes[..RAILS]);
        line_nodes.any(|line| {
            let mut rail_nodes = self.spans.iter().flat_map(|span| &span.nodes[RAILS..]);
            rail_nodes.any(|rail| self.entry_ohm(*line, *rail) != 0.0)
        })
    }

    /// Passes the current into each inner node on to the later ones.
    #[inline(always)]
    pub fn pass_on(&self, into_a: &mut [Lanes]) {
        for (node, star) in self.stars.stars.iter().enumerate() {
            let amps = into_a[node];
            for ray in self.stars.rays_of(star) {
                one_turn_at_a_time();
                into_a[ray.to] += ray.share * amps;
            }
        }
    }

    /// Works out the inner potentials. `x` holds the currents that were passed on, and is used up.
    #[inline(always)]
    pub fn expand(&self, x: &mut [Lanes], hubs_v: &ByUnknown<Lanes>, v: &mut ByUnknown<Lanes>) {
        for (volts, hub) in x[self.inner.len()..].iter_mut().zip(&self.hubs) {
            *volts = hubs_v[*hub];
        }
        for (node, (star, unknown)) in self.stars.stars.iter().zip(&self.inner).enumerate().rev() {
            let mut volts = x[node] * star.ohm + star.fixed_v;
            for ray in self.stars.rays_of(star) {
                one_turn_at_a_time();
                volts += ray.share * x[ray.to];
            }
            x[node] = volts;
            v[*unknown] = volts;
        }
    }
}

#[inline(always)]
fn weighted(weights: &[Lanes; 4], [a, b, c, d]: [f64; 4]) -> Lanes {
    (weights[0] * a + weights[1] * b) + (weights[2] * c + weights[3] * d)
}

/// v₀ₖ = J/Σg + Σ share·v₀.
fn rest_v(stars: &Stars, hubs: usize) -> Vec<f64> {
    let mut rest_v = vec![0.0; stars.stars.len() + hubs + 1];
    for (node, star) in stars.stars.iter().enumerate().rev() {
        let rays = stars.rays_of(star).iter();
        rest_v[node] = star.fixed_v + rays.map(|ray| ray.share * rest_v[ray.to]).sum::<f64>();
    }
    rest_v
}

/// Tₖ = Σ share·T, and a hub follows only itself.
fn transfers(stars: &Stars, hubs: usize) -> Vec<f64> {
    let inner = stars.stars.len();
    let mut transfers = vec![0.0; (inner + hubs + 1) * hubs];
    for hub in 0..hubs {
        transfers[(inner + hub) * hubs + hub] = 1.0;
    }
    for (node, star) in stars.stars.iter().enumerate().rev() {
        for ray in stars.rays_of(star) {
            for hub in 0..hubs {
                transfers[node * hubs + hub] += ray.share * transfers[ray.to * hubs + hub];
            }
        }
    }
    transfers
}

/// Zₖⱼ = Σ share·Zᵢⱼ over the rays to i, for j ≥ k, with 1/Σg more on the diagonal.
fn between_ohm(stars: &Stars) -> Vec<f64> {
    let last = stars.stars.len();
    let entry = |row: usize, column: usize| row.min(last) * (last + 1) + column;
    let mut ohm = vec![0.0; (last + 1).pow(2)];
    for (node, star) in stars.stars.iter().enumerate().rev() {
        for column in (node..last).rev() {
            let rays = stars.rays_of(star).iter();
            let sum: f64 = rays.map(|ray| ray.share * ohm[entry(ray.to, column)]).sum();
            ohm[entry(node, column)] = sum;
            ohm[entry(column, node)] = sum;
        }
        ohm[entry(node, node)] += star.ohm;
    }
    ohm
}
