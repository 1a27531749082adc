//! The circuit with most of its nodes eliminated.
//!
//! It is cut into zones of a few spans each. A node that has a valve, or lies between zones, is a
//! hub. All others are inner nodes of one zone, and follow from its hubs and its loads:
//!
//! ```text
//!      hub ●───┬───┬───┬───● hub
//!              │   │   │             v = v₀ + T·v_hubs − Z·w·I
//!      hub ●───┴───┴───┴───● hub
//! ```
//!
//! v₀ is what fixed boosters and even loads make while the hubs are at zero. Nothing is left out,
//! so the hubs form a circuit of their own with the same answers, and a fraction of the nodes.
//!
//! - `partition`: which nodes and spans make a zone.
//! - `star_mesh`: the elimination of its inner nodes.
//! - `zone`: v₀, T and Z.
//! - `reduced`: all zones, and the circuit of the hubs.

mod partition;
mod reduced;
mod star_mesh;
mod zone;

pub use reduced::Reduced;
pub use zone::{Zone, ZoneSpan};
