//! Sections as spans and their branches. Leaky rail is exactly a π:
//!
//! ```text
//!     line   ●────────── 1/R_line ──────────●
//!
//!     rail   ●──────── θ/(R·sinh θ) ────────●
//!            │                              │
//!      G·tanh(θ/2)/θ                  G·tanh(θ/2)/θ
//!            │                              │
//!     earth ═╧══════════════════════════════╧═
//! ```

use crate::network::{Network, Section, Supply};
use crate::solver::elements::{Branch, Elements, LEAST_OHM, Span};
use crate::solver::leaky::Leaky;
use crate::solver::unknown::Potentials;

/// Less line or rail than this is lost in rounding against a blocked valve.
const LEAST_SPAN_OHM: f64 = LEAST_OHM / 10.0;

/// With no more than this against its rails at no load, a line has no polarity and takes no load.
const DEAD_V: f64 = 1e-3;

/// The legs of all πs that meet at a node make one branch.
pub fn add_spans(elements: &mut Elements, network: &Network) {
    let mut to_earth_s = elements.zeros();
    for section in &network.sections {
        let span = unloaded_span(elements, section);
        let line_s = 1.0 / span.line_ohm;
        let rail_s = 1.0 / (span.rail_ohm * span.leaky.sh1);
        elements.branches.push(Branch { nodes: span.line_nodes(), siemens: line_s });
        elements.branches.push(Branch { nodes: span.rail_nodes(), siemens: rail_s });
        for node in span.rail_nodes() {
            to_earth_s[node] += span.earth_s * span.leaky.end_share;
        }
        elements.spans.push(span);
    }

    let earth = elements.earth();
    for (node, siemens) in to_earth_s.into_iter_enumerated() {
        if siemens > 0.0 {
            elements.branches.push(Branch { nodes: [node, earth], siemens });
        }
    }
}

fn unloaded_span(elements: &Elements, section: &Section) -> Span {
    let nodes = [section.line[0], section.line[1], section.rail[0], section.rail[1]];
    let rail_ohm = section.rail_ohm.max(LEAST_SPAN_OHM);
    Span {
        nodes: nodes.map(|node| elements.unknown(node)),
        line_ohm: section.line_ohm.max(LEAST_SPAN_OHM),
        rail_ohm,
        earth_s: section.earth_s,
        leaky: Leaky::new(rail_ohm * section.earth_s),
        even_a: 0.0,
        polarity: 0.0,
        district: None,
    }
}

/// Gives each span the polarity that it has at no load, and its even load in that sense.
pub fn apply_polarity(elements: &mut Elements, network: &Network, no_load_v: &Potentials) {
    for (index, span) in elements.spans.iter_mut_enumerated() {
        let line_v = span.line_nodes().map(|node| no_load_v[node]);
        let rail_v = span.rail_nodes().map(|node| no_load_v[node]);
        let middle_v = (line_v[0] + line_v[1] - rail_v[0] - rail_v[1]) / 2.0;
        if network.topology.supply[index] == Supply::Fed && middle_v.abs() > DEAD_V {
            span.polarity = middle_v.signum();
        }

        span.even_a = span.polarity * network.sections[index].even_a;
        elements.has_even_loads |= span.even_a != 0.0;
        let shares = [0.5, 0.5, -span.leaky.end_share, -span.leaky.end_share];
        for (node, share) in span.nodes.into_iter().zip(shares) {
            elements.drawn_a[node] += share * span.even_a;
        }
    }
}
