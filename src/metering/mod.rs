//! Where readings are taken. All of it is worked out once, before the first slice.
//!
//! - `grid`: the fixed places along the tracks.
//! - `branches`: the joints and bridged gaps whose own voltage counts.
//! - `outlets`: the metal paths out of the traction circuit.
//! - `districts`: the feeding districts.
//! - `intertripping`: the breakers that open together.
//! - `spot`: a place on the rails, in terms of the grid.
//! - `rails_within_reach`, `structures_within_reach`: what a person can touch at once.
//! - `facing`: what bounds the voltage between rails within reach.
//! - `reach`: all those pairs together.

mod branches;
mod districts;
mod facing;
mod grid;
mod intertripping;
mod outlets;
mod rails_within_reach;
mod reach;
mod spot;
mod structures_within_reach;

pub use branches::{Metered, metered};
pub use districts::{District, districts};
pub use facing::Side;
pub use grid::{Grid, InCell};
pub use outlets::{Carrier, Outlet, outlets};
pub use rails_within_reach::RailPairs;
pub use reach::{Reach, is_near_a_workshop};
pub use spot::Spot;
