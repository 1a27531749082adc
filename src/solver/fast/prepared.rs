//! What the two methods in lanes work out once for a circuit.

use super::party::{draw, gather};
use crate::index::BySection;
use crate::lanes::{LANES, Lanes};
use crate::solver::elements::Elements;
use crate::solver::replay::{Plan, Replay};
use crate::solver::unknown::ByUnknown;
use crate::solver::valve::BLOCKED_S;
use crate::solver::zones::{Reduced, Zone, ZoneSpan};
use typed_index_collections::ti_vec;

/// Spans are probed in so many solves. Those in one lane of one solve lie far apart, so they
/// hardly feel each other, and z need not be exact.
const PROBE_SOLVES: usize = 32;

/// The weights w of a vehicle in the middle of a span, with leakage left out.
const MIDDLE_WEIGHTS: [f64; 4] = [0.5, 0.5, -0.5, -0.5];

#[derive(Clone, Debug)]
pub struct Prepared {
    pub(super) reduced: Reduced,
    /// For the rounds, whose matrix has no vehicles.
    pub(super) plan: Plan,
    /// J: what fixed boosters and even loads put into each node of the whole circuit.
    pub(super) injected_a: ByUnknown<f64>,
    /// What the hubs add to the resistance in the middle of each span, with all rectifiers conducting.
    pub(super) seen_ohm: BySection<f64>,
}

impl Prepared {
    /// `None` if the circuit has excited boosters, or so dense a mesh that the replay is too large.
    pub fn new(elements: &Elements) -> Option<Self> {
        if elements.has_excited_boosters() {
            return None;
        }
        let injected_a = injected_a(elements);
        let reduced = Reduced::new(elements, &injected_a);
        let plan = Plan::new(&reduced.hubs, std::iter::empty())?;
        Some(Self { seen_ohm: probe(elements, &reduced, &plan), reduced, plan, injected_a })
    }
}

/// For Newton's method, whose matrix couples all hubs of a zone that has a span.
#[derive(Clone, Debug)]
pub struct Coupled {
    pub(super) plan: Plan,
    /// For each zone, the entries between its hubs.
    pub(super) entries: Vec<Vec<u32>>,
}

impl Coupled {
    /// `None` if the replay would be too large. So too with even loads: a zone has their drop from
    /// the outset and the reference has not, so the two might go to different roots.
    pub fn new(elements: &Elements, prepared: &Prepared) -> Option<Self> {
        if elements.has_even_loads {
            return None;
        }
        let Reduced { zones, hubs, .. } = &prepared.reduced;
        let blocks =
            || zones.iter().map(|zone| if zone.spans.is_empty() { &[] } else { &zone.hubs[..] });
        let plan = Plan::new(hubs, blocks())?;
        let entries = blocks().map(|hubs| plan.entries_among(hubs)).collect();
        Some(Self { plan, entries })
    }
}

/// A zero for each node and lane.
pub(super) fn zeros(elements: &Elements) -> ByUnknown<Lanes> {
    ti_vec![Lanes::ZERO; elements.size + 1]
}

/// Wᵀ(Y + S)⁻¹W: the voltage in the middle of each span when one amp is fed in there.
fn probe(elements: &Elements, reduced: &Reduced, plan: &Plan) -> BySection<f64> {
    let conducting_s = elements.valves.iter().map(|valve| valve.gives.siemens + BLOCKED_S);
    let slopes_s: Vec<Lanes> = conducting_s.map(Lanes::splat).collect();
    let mut replay = Replay::new(plan);
    replay.start_with_valves(&slopes_s);
    replay.factorise();

    let mut spans: Vec<(&Zone, &ZoneSpan)> = Vec::new();
    for zone in &reduced.zones {
        let live = zone.spans.iter().filter(|span| elements.spans[span.index].polarity != 0.0);
        spans.extend(live.map(|span| (zone, span)));
    }

    let mut seen_ohm: BySection<f64> = ti_vec![0.0; elements.spans.len()];
    let mut x = zeros(&reduced.hubs);
    let mut weights = Vec::new();
    let middle = MIDDLE_WEIGHTS.map(Lanes::splat);
    for solve in 0..PROBE_SOLVES.min(spans.len().div_ceil(LANES)) {
        let probed = spans.chunks(LANES).skip(solve).step_by(PROBE_SOLVES);
        let probed = probed.flat_map(|spans| spans.iter().enumerate());

        x.fill(Lanes::ZERO);
        for (lane, (zone, span)) in probed.clone() {
            weights.resize(zone.hubs.len(), Lanes::ZERO);
            zone.weigh(span, &middle, &mut weights);
            draw(&zone.hubs, &weights, Lanes::from_fn(|own| -f64::from(own == lane)), &mut x);
        }
        replay.solve(&mut x);
        for (lane, (zone, span)) in probed {
            weights.resize(zone.hubs.len(), Lanes::ZERO);
            zone.weigh(span, &middle, &mut weights);
            seen_ohm[span.index] = gather(&zone.hubs, &weights, &x)[lane].max(0.0);
        }
    }
    seen_ohm
}

fn injected_a(elements: &Elements) -> ByUnknown<f64> {
    let mut injected_a: ByUnknown<f64> = elements.drawn_a.iter().map(|amps| -amps).collect();
    for source in &elements.sources {
        let branch = elements.branches[source.branch];
        let [from, to] = branch.nodes;
        injected_a[from] -= branch.siemens * source.volts;
        injected_a[to] += branch.siemens * source.volts;
    }
    injected_a
}
