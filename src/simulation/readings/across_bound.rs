//! A bound on the voltage between rails within reach, which spares most slices the search for it.

use crate::lanes::Lanes;
use crate::metering::Side;
use crate::simulation::model::Model;
use crate::solver::Block;

/// Places within rounding of a cut may count to either section. This is far more than lies between.
const SLACK_V: f64 = 1e-3;

/// No voltage between rails is above it, wherever it is taken. Infinite if nothing is known.
#[inline(always)]
pub fn most_across_v(model: &Model, block: &Block) -> Lanes {
    let Some(facings) = &model.reach.facings else { return Lanes::splat(f64::INFINITY) };
    let mut most_v = Lanes::ZERO;
    for [own, other] in facings {
        let apart_v = (on_chord_v(model, block, own) - on_chord_v(model, block, other)).abs();
        most_v = most_v.max(apart_v + bend_v(model, block, own) + bend_v(model, block, other));
    }
    most_v + SLACK_V
}

/// On the straight line between the potentials at the ends of its section.
#[inline(always)]
fn on_chord_v(model: &Model, block: &Block, side: &Side) -> Lanes {
    let [from, to] = model.circuit.spans[side.section].rail_nodes();
    block.v[from] + side.fraction * (block.v[to] - block.v[from])
}

#[inline(always)]
fn bend_v(model: &Model, block: &Block, side: &Side) -> Lanes {
    if side.bends { block.span(&model.circuit, side.section).rail_bend_v() } else { Lanes::ZERO }
}
