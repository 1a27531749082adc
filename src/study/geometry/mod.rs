//! Where the tracks lie against each other. It follows from the network and from what the study
//! says outright, and not from how the tracks are cut into rows or which way their chainage runs.
//!
//! - `abreast`: two stretches of track that lie side by side.
//! - `spots`: junctions that lie at one spot, because their tracks abut.
//! - `lines`: unbranched lines and distances along them; `tracing` finds them.
//! - `inference`: what is known so far. `evident` adds what the network leaves no doubt about,
//!   and `possible` what it leaves open.
//! - `neighbours`: two tracks beside a third lie beside each other.
//! - `ways`: shortest distances over the tracks; `axis` draws them out into a straight line.

mod abreast;
mod axis;
mod evident;
mod inference;
mod lines;
mod neighbours;
mod possible;
mod spots;
mod tracing;
mod ways;

pub use abreast::Abreast;
pub use axis::Axis;
pub use inference::Unplaced;
pub use lines::Lines;
pub use spots::{METALLIC_OHM, junction_at};
pub use ways::Ways;

use super::{Place, Study};
use inference::Inference;
use neighbours::add_neighbours_of_neighbours;
use tracing::trace_lines;

/// Which tracks lie side by side, which might, and which may lie anywhere.
#[derive(Clone, Debug, Default)]
pub struct Geometry {
    pub lines: Lines,
    /// What is stated, and what the network leaves no doubt about.
    pub abreast: Vec<Abreast>,
    /// What is stated to be out of reach, whatever else lays it side by side.
    pub apart: Vec<Abreast>,
    /// Whether any of `abreast` was inferred.
    pub is_inferred: bool,
    /// Ways in which further tracks might lie side by side, such as two that leave one fork.
    pub perhaps: Vec<Vec<Abreast>>,
    pub unplaced: Vec<Unplaced>,
}

impl Geometry {
    /// `stated` is what the study says. If that is complete, nothing is inferred.
    pub fn new(study: &Study, stated: Vec<Abreast>, is_complete: bool) -> Self {
        let lines = trace_lines(study);
        let apart = stated.iter().copied().filter(|pair| !pair.within_reach).collect();
        let stated_count = stated.len();

        let mut inference = Inference::new(study, &lines, stated);
        if !is_complete {
            inference.add_what_is_evident();
            inference.add_what_is_possible();
        }
        let Inference { mut abreast, perhaps, unplaced, .. } = inference;
        let is_inferred = abreast.len() > stated_count;

        add_neighbours_of_neighbours(&mut abreast);
        Self { lines, abreast, apart, is_inferred, perhaps, unplaced }
    }

    /// Whether the study says that nobody can touch both places at once.
    pub fn is_out_of_reach(&self, places: [Place; 2]) -> bool {
        self.apart.iter().any(|apart| apart.holds(places))
    }
}
