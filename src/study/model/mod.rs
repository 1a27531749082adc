//! The parts of a checked study: names resolved to indices, and catalogue entries to ohms.
//!
//! - Where things are: `stepped`, `track`, `route`, and the `terminal`s that equipment joins.
//! - The circuit: `substation`, `cable`, `feeder`, `booster`, `bond`, `breaks` and `store`.
//! - What stray current reaches, and what steers it: `structure`, `pipe` and `device`.
//! - What draws current: `load`, `stock` and `service`.
//! - What is watched and logged: `measurement`.
//! - What could be bought: `offer`.

mod bond;
mod booster;
mod breaks;
mod cable;
mod device;
mod feeder;
mod load;
mod measurement;
mod offer;
mod pipe;
mod route;
mod service;
mod stepped;
mod stock;
mod store;
mod structure;
mod substation;
mod terminal;
mod track;

pub use bond::*;
pub use booster::*;
pub use breaks::*;
pub use cable::*;
pub use device::*;
pub use feeder::*;
pub use load::*;
pub use measurement::*;
pub use offer::*;
pub use pipe::*;
pub use route::*;
pub use service::*;
pub use stepped::*;
pub use stock::*;
pub use store::*;
pub use structure::*;
pub use substation::*;
pub use terminal::*;
pub use track::*;
