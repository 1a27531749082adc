//! A vehicle in each lane, on one span. The equations are those of `vehicle`.

use crate::index::SectionIndex;
use crate::lanes::{LANES, Lanes};
use crate::solver::elements::Span;
use crate::solver::law::Laws;
use crate::solver::unknown::Unknown;
use typed_index_collections::TiSlice;

/// The demand of a lane in which the seat is empty.
pub(super) const NOBODY: u32 = u32::MAX;

/// In each lane, the seats of a span are in order along it. Those that are empty come last: they
/// stand at its end, and draw nothing.
#[derive(Clone, Debug, Default)]
pub struct Seat {
    pub span: SectionIndex,
    /// In each lane, its position among the slice's demands.
    pub(super) demands: [u32; LANES],
    /// ξ.
    pub fraction: Lanes,
    /// sinh θ(1−ξ)/sinh θ and sinh θξ/sinh θ.
    pub rail_weights: [Lanes; 2],
    /// What the span's even load takes from its voltage.
    pub even_drop_v: Lanes,
    pub laws: Laws,
    /// From line to rail, whatever the polarity.
    pub current_a: Lanes,
    /// Line over rail, whatever the polarity.
    pub voltage_v: Lanes,
}

#[inline(always)]
pub fn same_span(one: &Seat, other: &Seat) -> bool {
    one.span == other.span
}

impl Seat {
    /// `None` if it is empty in this lane.
    #[inline(always)]
    pub fn demand(&self, lane: usize) -> Option<usize> {
        (self.demands[lane] != NOBODY).then_some(self.demands[lane] as usize)
    }

    /// w, in the order of the span's nodes.
    #[inline(always)]
    pub fn weights(&self) -> [Lanes; 4] {
        [1.0 - self.fraction, self.fraction, -self.rail_weights[0], -self.rail_weights[1]]
    }

    /// The current that it would draw at its voltage, less the one that it has.
    #[inline(always)]
    pub fn mismatch_a(&self, span: &Span) -> Lanes {
        span.polarity * self.laws.at(span.polarity * self.voltage_v).amps - self.current_a
    }

    /// wᵀv.
    #[inline(always)]
    pub fn gather(&self, span: &Span, v: &TiSlice<Unknown, Lanes>) -> Lanes {
        let [line_a, line_b, rail_a, rail_b] = span.nodes;
        let line_v = (1.0 - self.fraction) * v[line_a] + self.fraction * v[line_b];
        let rail_v = self.rail_weights[0] * v[rail_a] + self.rail_weights[1] * v[rail_b];
        line_v - rail_v
    }

    /// Takes w·amps from the currents into the span's nodes.
    #[inline(always)]
    pub fn draw(&self, span: &Span, amps: Lanes, into_a: &mut TiSlice<Unknown, Lanes>) {
        let [line_a, line_b, rail_a, rail_b] = span.nodes;
        into_a[line_a] -= (1.0 - self.fraction) * amps;
        into_a[line_b] -= self.fraction * amps;
        into_a[rail_a] += self.rail_weights[0] * amps;
        into_a[rail_b] += self.rail_weights[1] * amps;
    }

    /// Gᵢⱼ, with a seat that comes no earlier on the span.
    #[inline(always)]
    pub fn mutual_ohm(&self, later: &Self, span: &Span) -> Lanes {
        let in_line_ohm = span.line_ohm * self.fraction * (1.0 - later.fraction);
        let in_rail = self.rail_weights[1] * later.rail_weights[0];
        in_line_ohm + span.rail_ohm * span.leaky.sh1 * in_rail
    }
}

/// Row i of G·I for the seats of one span.
#[inline(always)]
pub fn drop_v(span: &Span, seats: &[Seat], i: usize) -> Lanes {
    let mut drop_v = Lanes::ZERO;
    for (j, other) in seats.iter().enumerate() {
        drop_v += seats[i.min(j)].mutual_ohm(&seats[i.max(j)], span) * other.current_a;
    }
    drop_v
}
