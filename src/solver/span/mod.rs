//! What holds anywhere within a solved span, in closed form. x runs from 0 to 1 along it.
//!
//! - `state`: potentials and currents.
//! - `lowest`: the lowest line voltage under an even load.
//! - `stray`: the crests of the rail potential, and the current that leaves the rails.

mod lowest;
mod state;
mod stray;

pub use lowest::Lowest;
pub use state::SpanState;
