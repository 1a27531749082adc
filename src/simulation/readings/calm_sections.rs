//! A section with no load is known from its ends. Its places need not be read, unless a bound shows
//! that one of them may matter.

use crate::index::{BySection, SectionIndex};
use crate::lanes::{Lanes, Mask, one_turn_at_a_time};
use crate::metering::Grid;
use crate::simulation::model::Model;
use crate::simulation::statistics::{Columns, Envelope, higher, lower};
use crate::solver::SpanLanes;
use std::ops::Range;

/// Far more than rounding can put between two forms of the same voltage.
const ROUNDING_V: f64 = 1e-9;

/// No place of a section lies outside these.
pub struct Bounds {
    pub low_v: Lanes,
    pub high_v: Lanes,
}

/// A section that is calm in all slices of a block.
pub struct Calm {
    pub line: Bounds,
    pub rail: Bounds,
    /// By so much the bounds are wider than the values at the ends.
    pub slack_v: Lanes,
}

impl Calm {
    #[inline(always)]
    pub fn of(state: &SpanLanes) -> Option<Self> {
        let [&from_v, &to_v] = state.rail_ends_v;
        if !state.is_unloaded() {
            return None;
        }

        // The potential of the line is straight, so only that of the rails bends.
        let slack_v = state.span.leaky.sag_share() * from_v.abs().max(to_v.abs()) + ROUNDING_V;
        Some(Self {
            line: Bounds::around(line_ends_v(state), slack_v),
            rail: Bounds::around([from_v, to_v], slack_v),
            slack_v,
        })
    }
}

/// Line over rails at both ends, in the sense of the polarity.
#[inline(always)]
pub fn line_ends_v(state: &SpanLanes) -> [Lanes; 2] {
    let SpanLanes { span, line_ends_v, rail_ends_v, .. } = state;
    [
        span.polarity * (*line_ends_v[0] - *rail_ends_v[0]),
        span.polarity * (*line_ends_v[1] - *rail_ends_v[1]),
    ]
}

impl Bounds {
    #[inline(always)]
    fn around([from_v, to_v]: [Lanes; 2], slack_v: Lanes) -> Self {
        Self { low_v: from_v.min(to_v) - slack_v, high_v: from_v.max(to_v) + slack_v }
    }

    #[inline(always)]
    pub fn greatest_size_v(&self) -> Lanes {
        self.high_v.max(-self.low_v)
    }
}

/// The range that all places of a section have been through. A value within it sets no record.
#[derive(Clone, Copy)]
struct Reached {
    low_v: f64,
    high_v: f64,
}

impl Reached {
    fn of(columns: &Columns, points: Range<usize>) -> Self {
        let mut known = Self { low_v: f64::NEG_INFINITY, high_v: f64::INFINITY };
        for (min, max) in columns.min[points.clone()].iter().zip(&columns.max[points]) {
            known.low_v = higher(known.low_v, *min);
            known.high_v = lower(known.high_v, *max);
        }
        known
    }

    /// Positive where the bounds reach beyond it.
    #[inline(always)]
    fn excess_v(&self, bounds: &Bounds) -> Lanes {
        (self.low_v - bounds.low_v).max(bounds.high_v - self.high_v)
    }
}

/// What is kept of a section in place of its points. The sums are ∫ dt at its two ends.
#[derive(Clone, Copy)]
struct Kept {
    line: Reached,
    rail: Reached,
    /// Of the line's potential against earth.
    line_vs: [f64; 2],
    rail_vs: [f64; 2],
    positive_rail_vs: [f64; 2],
}

/// What the calm sections have not yet added to an envelope.
pub struct CalmSections {
    sections: BySection<Kept>,
}

impl CalmSections {
    pub fn new(model: &Model, envelope: &Envelope) -> Self {
        let kept = |points: &Range<usize>| Kept {
            line: Reached::of(&envelope.line_v, points.clone()),
            rail: Reached::of(&envelope.rail_v, points.clone()),
            line_vs: [0.0; 2],
            rail_vs: [0.0; 2],
            positive_rail_vs: [0.0; 2],
        };
        Self { sections: model.grid.by_section.iter().map(kept).collect() }
    }

    /// Where the rails change sign, their positive part goes into the envelope at once.
    #[inline(always)]
    pub fn add(
        &mut self,
        grid: &Grid,
        section: SectionIndex,
        state: &SpanLanes,
        weights_s: Lanes,
        envelope: &mut Envelope,
    ) {
        let kept = &mut self.sections[section];
        let from_vs = *state.rail_ends_v[0] * weights_s;
        let to_vs = *state.rail_ends_v[1] * weights_s;
        kept.rail_vs[0] += from_vs.sum();
        kept.rail_vs[1] += to_vs.sum();
        kept.line_vs[0] += (*state.line_ends_v[0] * weights_s).sum();
        kept.line_vs[1] += (*state.line_ends_v[1] * weights_s).sum();

        if (from_vs * to_vs).lt(0.0).any() {
            let points = grid.by_section[section].clone();
            let sums = &mut envelope.rail_v.positive_sum[points.clone()];
            for (sum, &[a, b]) in sums.iter_mut().zip(&grid.weights[points]) {
                one_turn_at_a_time();
                *sum += (a * from_vs + b * to_vs).max(0.0).sum();
            }
        } else {
            kept.positive_rail_vs[0] += from_vs.max(0.0).sum();
            kept.positive_rail_vs[1] += to_vs.max(0.0).sum();
        }
    }

    /// The lanes in which a place may go beyond its lowest or highest value so far.
    #[inline(always)]
    pub fn may_set_record(&self, section: SectionIndex, calm: &Calm) -> Mask {
        let Kept { line, rail, .. } = &self.sections[section];
        line.excess_v(&calm.line).max(rail.excess_v(&calm.rail)).gt(0.0)
    }

    /// After the envelope has taken in the extremes of a section's points.
    pub fn learn(&mut self, section: SectionIndex, points: Range<usize>, envelope: &Envelope) {
        self.sections[section].line = Reached::of(&envelope.line_v, points.clone());
        self.sections[section].rail = Reached::of(&envelope.rail_v, points);
    }

    /// Each value at a place is linear in those at the ends, and so is its sum.
    pub fn add_to(&self, envelope: &mut Envelope, model: &Model) {
        let Model { grid, circuit, .. } = model;
        for (section, kept) in self.sections.iter_enumerated() {
            let [from_vs, to_vs] = kept.line_vs;
            for point in grid.by_section[section].clone() {
                let [a, b] = grid.weights[point];
                let rail_vs = a * kept.rail_vs[0] + b * kept.rail_vs[1];
                let line_vs = from_vs + (to_vs - from_vs) * grid.fractions[point];
                envelope.line_v.sum[point] += circuit.spans[section].polarity * (line_vs - rail_vs);
                envelope.rail_v.sum[point] += rail_vs;
                envelope.rail_v.positive_sum[point] +=
                    a * kept.positive_rail_vs[0] + b * kept.positive_rail_vs[1];
            }
        }
    }
}
