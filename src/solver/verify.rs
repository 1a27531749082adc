//! Roots of the equations that no real network has, and roots that may not be the only one.

use super::elements::Elements;
use super::failure::Failure;
use super::solution::Solution;
use super::vehicle::Vehicle;
use crate::index::SectionIndex;
use crate::study::{Draw, Taper};

/// No line would stand this many times its highest voltage.
const ABSURD_TIMES: f64 = 10.0;

/// Losses fall as the voltage rises. So braking that falls just short at the rectifiers' voltage may
/// hold the line up at a higher one. It must at least offer what the loads take now; a tenth of that
/// allows for what boosters and the rails of other districts may add.
pub const LIFTING_SHARE: f64 = 0.9;
/// A fixed braking current offers more as the voltage rises: up to this many times its present power.
pub const FIXED_CURRENT_TIMES: f64 = 2.0;

/// Refuses a root at which fixed currents have reversed a line, or driven it absurdly high.
pub fn verify(solution: &Solution, elements: &Elements) -> Result<(), Failure> {
    let is_reversed = |vehicle: &Vehicle| vehicle.line_v() <= 0.0 && vehicle.current_a != 0.0;
    let collapsed = collapsed_span(solution, elements);
    if collapsed.is_some() || solution.vehicles.iter().any(is_reversed) {
        return Err(Failure::ThroughZero(demands_where(solution, is_reversed), collapsed));
    }

    match no_taker(solution, elements) {
        Some(failure) => Err(failure),
        None => Ok(()),
    }
}

/// A fixed current forces its way through whatever there is, at a voltage that no line would stand.
pub fn no_taker(solution: &Solution, elements: &Elements) -> Option<Failure> {
    let absurd_v = absurd_v(elements);

    let forcing = demands_where(solution, |vehicle| {
        vehicle.line_v() > absurd_v && matches!(vehicle.draw, Draw::Amps(amps) if amps < 0.0)
    });
    let is_absurd = |valve| solution.valve(valve).volts > absurd_v;
    let is_forced = !forcing.is_empty() || elements.any_district(is_absurd);
    is_forced.then_some(Failure::NoTaker(forcing))
}

/// True if a district rests on braking vehicles alone or could do so, or a vehicle is starved whose
/// taper begins below `share` of the highest voltage.
pub fn may_have_second_root(solution: &Solution, elements: &Elements, share: f64) -> bool {
    let is_held_off = |valve: usize| {
        let valve = &solution.valves[valve];
        valve.is_held_off(valve.voltage(&solution.v))
    };
    let is_starved = |vehicle: &Vehicle| {
        let taper = &elements.tapers[vehicle.taper];
        matches!(vehicle.draw, Draw::Kw(kw) if kw > 0.0)
            && vehicle.line_v() < taper.traction_full_v
            && begins_below(taper, elements, share)
    };
    elements.any_district(is_held_off)
        || solution.vehicles.iter().any(is_starved)
        || could_rest_on_braking(solution, elements)
}

fn could_rest_on_braking(solution: &Solution, elements: &Elements) -> bool {
    let of_stores = |valves: &Vec<usize>| from_stores_w(solution, elements, valves);
    let mut surplus_w: Vec<f64> = elements.districts.iter().map(of_stores).collect();
    for vehicle in &solution.vehicles {
        let Some(district) = elements.spans[vehicle.span].district else { continue };
        let taken_w = vehicle.voltage_v * vehicle.current_a;
        surplus_w[district] -= match vehicle.draw {
            Draw::Kw(kw) if kw < 0.0 => kw * 1000.0,
            _ if taken_w < 0.0 => FIXED_CURRENT_TIMES * taken_w,
            _ => LIFTING_SHARE * taken_w,
        };
    }
    surplus_w.iter().any(|watts| *watts > 0.0)
}

/// A store that gives a limited power above the voltage of these rectifiers acts as a braking vehicle.
fn from_stores_w(solution: &Solution, elements: &Elements, rectifiers: &[usize]) -> f64 {
    let gives = |valve: &usize| solution.valves[*valve].gives;
    let knee_v = rectifiers.iter().map(|valve| gives(valve).knee_v).fold(0.0, f64::max);
    let stores = elements.store_valve.iter().flatten().map(gives);
    stores.filter(|way| way.knee_v > knee_v && way.most_w.is_finite()).map(|way| way.most_w).sum()
}

/// A voltage that no line would stand.
pub fn absurd_v(elements: &Elements) -> f64 {
    let braking_limits_v = elements.tapers.iter().map(|taper| taper.regen_zero_v);
    braking_limits_v.fold(elements.scale_v, f64::max) * ABSURD_TIMES
}

/// Whether the taper of traction begins below `share` of the highest voltage.
pub fn begins_below(taper: &Taper, elements: &Elements, share: f64) -> bool {
    taper.traction_full_v < share * taper.regen_zero_v.max(elements.scale_v)
}

/// The first span whose even load pulls its line down to zero.
fn collapsed_span(solution: &Solution, elements: &Elements) -> Option<SectionIndex> {
    for (index, span) in elements.spans.iter_enumerated() {
        if span.even_a != 0.0 && solution.span(elements, index).lowest_line_v().volts <= 0.0 {
            return Some(index);
        }
    }
    None
}

fn demands_where(solution: &Solution, test: impl Fn(&Vehicle) -> bool) -> Vec<usize> {
    let chosen = solution.vehicles.iter().filter(|vehicle| test(vehicle));
    chosen.map(|vehicle| vehicle.demand).collect()
}
