//! What the two methods in lanes work out once for a circuit.

use crate::index::{BySection, SectionIndex};
use crate::lanes::{LANES, Lanes, spread};
use crate::solver::elements::Elements;
use crate::solver::replay::{Entries, Plan, Replay};
use crate::solver::unknown::ByUnknown;
use crate::solver::valve::BLOCKED_S;
use typed_index_collections::ti_vec;

/// Spans whose numbers differ by a multiple of this are probed together, in one lane of one solve.
/// Spans far apart hardly feel each other, and z need not be exact.
const PROBE_CLASSES: usize = 32 * LANES;

/// The weights w of a vehicle in the middle of a span, with leakage left out.
const MIDDLE_WEIGHTS: [f64; 4] = [0.5, 0.5, -0.5, -0.5];

/// For the rounds, whose matrix has no vehicles.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub(super) plan: Plan,
    /// J: what fixed boosters and even loads put into each node.
    injected_a: ByUnknown<f64>,
    /// Between line and rails in the middle of each span, with all rectifiers conducting.
    pub(super) seen_ohm: BySection<f64>,
}

impl Prepared {
    /// `None` if the circuit has excited boosters, or so dense a mesh that the replay is too large.
    pub fn new(elements: &Elements) -> Option<Self> {
        if elements.has_excited_boosters() {
            return None;
        }
        let plan = Plan::new(elements, std::iter::empty())?;
        Some(Self { injected_a: injected_a(elements), seen_ohm: probe(elements, &plan), plan })
    }

    /// Sets the current into each node to J, in every lane.
    #[inline(always)]
    pub(super) fn inject(&self, into_a: &mut ByUnknown<Lanes>) {
        spread(&self.injected_a.raw, &mut into_a.raw);
    }
}

/// For Newton's method, whose matrix couples the line and the rails of each span.
#[derive(Clone, Debug)]
pub struct Coupled {
    pub(super) plan: Plan,
    pub(super) spans: BySection<Entries<4>>,
}

impl Coupled {
    /// `None` if the replay would be too large.
    pub fn new(elements: &Elements) -> Option<Self> {
        let plan = Plan::new(elements, elements.spans.iter().map(|span| &span.nodes[..]))?;
        let spans = elements.spans.iter().map(|span| plan.entries_of(span.nodes)).collect();
        Some(Self { plan, spans })
    }
}

/// A zero for each node and lane.
pub(super) fn zeros(elements: &Elements) -> ByUnknown<Lanes> {
    ti_vec![Lanes::ZERO; elements.size + 1]
}

/// z = wᵀ(Y + S)⁻¹w: the voltage in the middle of each span when one amp is fed in there.
fn probe(elements: &Elements, plan: &Plan) -> BySection<f64> {
    let spans = &elements.spans;
    let conducting_s = elements.valves.iter().map(|valve| valve.gives.siemens + BLOCKED_S);
    let slopes_s: Vec<Lanes> = conducting_s.map(Lanes::splat).collect();
    let mut replay = Replay::new(plan);
    replay.start_with_valves(&slopes_s);
    replay.factorise();

    let mut seen_ohm: BySection<f64> = ti_vec![0.0; spans.len()];
    let mut x = zeros(elements);
    for first_class in (0..PROBE_CLASSES.min(spans.len())).step_by(LANES) {
        let classes = first_class..first_class + LANES;
        let is_probed = |span: &SectionIndex| {
            classes.contains(&(span.get() % PROBE_CLASSES)) && spans[*span].polarity != 0.0
        };
        let probed: Vec<SectionIndex> = spans.keys().filter(is_probed).collect();

        x.fill(Lanes::ZERO);
        for &span in &probed {
            let lane = span.get() % LANES;
            for (node, weight) in spans[span].nodes.into_iter().zip(MIDDLE_WEIGHTS) {
                x[node][lane] += weight;
            }
        }
        replay.solve(&mut x);
        for &span in &probed {
            let lane = span.get() % LANES;
            let nodes = spans[span].nodes.into_iter().zip(MIDDLE_WEIGHTS);
            let ohm: f64 = nodes.map(|(node, weight)| weight * x[node][lane]).sum();
            seen_ohm[span] = ohm.max(0.0);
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
