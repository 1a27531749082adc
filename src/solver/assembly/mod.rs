//! From the graph of a network to the elements of its circuit, a file for each step.
//!
//! - `equipment`: branches, valves and boosters.
//! - `numbering`: which nodes are one unknown.
//! - `spans`: line and rails, and later their polarity and even loads.
//! - `floating`: pins for islands that earth does not hold.
//! - `districts`: the rectifiers that can all block at once.

mod districts;
mod equipment;
mod floating;
mod numbering;
mod spans;

pub use spans::apply_polarity;

use crate::network::Network;
use crate::solver::elements::Elements;
use crate::study::Study;

/// The elements at no load. No span carries a load until [`apply_polarity`].
pub fn assemble(study: &Study, network: &Network) -> Elements {
    let no_load_v = study.substations.iter().map(|substation| substation.no_load_v);
    let mut elements = Elements {
        tapers: study.tapers.clone(),
        scale_v: no_load_v.fold(1.0, f64::max),
        ..Elements::default()
    };

    numbering::number_nodes(&mut elements, study, network);
    equipment::add_equipment(&mut elements, study, network);
    equipment::add_boosters(&mut elements, study);
    spans::add_spans(&mut elements, network);
    floating::pin_floating_islands(&mut elements, network);
    districts::add_one_way_districts(&mut elements, network);
    elements.drawn_a = elements.zeros();
    elements
}
