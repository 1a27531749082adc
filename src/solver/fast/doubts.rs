//! Lanes whose root may be absurd, or not the only one. Each test finds at least what `verify` does.

use crate::lanes::{Lanes, Mask};
use crate::solver::block::Block;
use crate::solver::elements::Elements;
use crate::solver::verify::{FIXED_CURRENT_TIMES, LIFTING_SHARE, absurd_v, begins_below};

/// Constant power has its second root below half the source voltage. A taper that begins above
/// that, with a margin, leaves a starved vehicle only one.
const NOSE_SHARE: f64 = 0.55;

/// The lanes in which all rectifiers of some district are held off, at these voltages of the valves.
#[inline(always)]
pub fn rests_on_braking(elements: &Elements, valves_v: &[Lanes]) -> Mask {
    let mut in_any = Mask::NONE;
    for district in &elements.districts {
        let mut in_this = Mask::ALL;
        for &valve in district {
            in_this = in_this & elements.valves[valve].is_held_off_in_lanes(valves_v[valve]);
        }
        in_any = in_any | in_this;
    }
    in_any
}

/// The lanes in which braking could hold some district above its rectifiers, at a second root.
#[inline(always)]
pub fn could_rest_on_braking(elements: &Elements, block: &Block) -> Mask {
    let mut surplus_w = vec![Lanes::ZERO; elements.districts.len()];
    for seat in &block.seats {
        let Some(district) = elements.spans[seat.span].district else { continue };
        let taken_w = seat.voltage_v * seat.current_a;
        let counted_w = (FIXED_CURRENT_TIMES * taken_w).min(LIFTING_SHARE * taken_w);
        surplus_w[district] -= seat.laws.watts.lt(0.0).pick(seat.laws.watts, counted_w);
    }
    surplus_w.into_iter().fold(Lanes::ZERO, Lanes::max).gt(0.0)
}

/// The lanes in which a vehicle is so starved that there may be a second root.
#[inline(always)]
pub fn is_starved(elements: &Elements, block: &Block) -> Mask {
    let low_tapers =
        elements.tapers.iter().filter(|taper| begins_below(taper, elements, NOSE_SHARE));
    let Some(full_v) = low_tapers.map(|taper| taper.traction_full_v).reduce(f64::max) else {
        return Mask::NONE;
    };

    let mut is_starved = Mask::NONE;
    for seat in &block.seats {
        let line_v = elements.spans[seat.span].polarity * seat.voltage_v;
        is_starved = is_starved | seat.laws.watts.gt(0.0) & line_v.lt(full_v);
    }
    is_starved
}

/// The lanes in which a load has reversed its line, or driven it absurdly high.
#[inline(always)]
pub fn is_absurd(elements: &Elements, block: &Block) -> Mask {
    let mut lowest_v = Lanes::splat(f64::INFINITY);
    let mut highest_v = Lanes::ZERO;
    for seat in &block.seats {
        let line_v = elements.spans[seat.span].polarity * seat.voltage_v;
        lowest_v = lowest_v.min(line_v);
        highest_v = highest_v.max(line_v);
    }
    for valve in &elements.valves {
        highest_v = highest_v.max(block.across_v(valve.nodes));
    }
    if elements.has_even_loads {
        lowest_v = lowest_v.min(lowest_under_even_loads_v(elements, block));
    }
    lowest_v.le(0.0) | highest_v.gt(absurd_v(elements))
}

fn lowest_under_even_loads_v(elements: &Elements, block: &Block) -> Lanes {
    let mut lowest_v = Lanes::splat(f64::INFINITY);
    let mut vehicles = Vec::new();
    for (index, _) in elements.spans.iter_enumerated().filter(|(_, span)| span.even_a != 0.0) {
        let span = block.span(elements, index);
        for lane in 0..block.count {
            let volts = span.in_lane(lane, &mut vehicles).lowest_line_v().volts;
            lowest_v[lane] = lowest_v[lane].min(volts);
        }
    }
    lowest_v
}
