//! Newton's method on the vehicles and valves alone, for one slice that has few of them.
//!
//! Each is a port of the circuit at no load, in which a valve is its tangent there. With x what
//! the ports draw beyond that, the circuit is linear:
//!
//! ```text
//! U = U₀ − Z·x,     H = I(U) − x,     (1 + D·Z)·δx = H.
//! ```
//!
//! This is the reference's system with the nodes eliminated, so it takes the same steps from no
//! load, at a cost that hardly depends on the size of the network.
//!
//! - `responses`: the potentials that an amp into each node makes.
//! - `ports`: the ports of a slice, and Z between them.
//! - `descent`: the iteration.

mod descent;
mod ports;
mod responses;

pub use descent::Condensed;
