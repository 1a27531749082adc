//! The fast path: several slices at once, one in each lane of a vector, each from no load.
//!
//! # The equations
//!
//! Only the hubs of the `zones` are unknowns. Vehicles stay out of their matrix, which keeps line and
//! rails apart and the factor small. They are currents on the right-hand side, and each valve is its
//! tangent at its last voltage u. A round is
//!
//! ```text
//! (Y + S)·v = J − W·I − (i(u) − S·u)       the potentials for the present currents
//!         U = U₀ + Wᵀv − G·I               the vehicles' voltages
//!         I ← I + ω·(I(U) − I)/(1 + D·z)   their next currents
//! ```
//!
//! Y holds the branches, S the valves' slopes, i their currents, and J the fixed boosters and even
//! loads. D is dI/dU, z is about the resistance that a vehicle sees, and ω is Aitken's factor. The
//! matrix changes only when a valve does, so most rounds cost one solve and no factorisation.
//!
//! # Why it converges
//!
//! To the vehicles the network is a source behind Z. So near a root a round multiplies the error by
//!
//! ```text
//! 1 − ω·(1 + D·z)⁻¹·(1 + D·Z).
//! ```
//!
//! With z = Z this would be Newton's method. What z leaves out is the pull of the vehicles on each
//! other, which at constant power is of the order of the drop over the line voltage, and ω takes up
//! the slowest part of that. At an unstable root, 1 + D·Z has a negative eigenvalue. Since ω and
//! the divisors are kept positive, that error grows: the iteration settles only on a stable root.
//!
//! # When a block goes to Newton's method
//!
//! The rounds end when no vehicle and no valve is off its law by more than `RESIDUAL_A`. A lane is
//! accepted if every node of the whole circuit is then in balance to the same, which is Newton's own
//! test. Otherwise:
//!
//! - all rectifiers of a district block, so that nothing in the matrix holds its line;
//! - a lane settles too slowly, or a node is out of balance;
//! - or the root is absurd, or may not be the only one.
//!
//! The whole block then goes through Newton's method in lanes, which has the vehicles in the matrix
//! and takes the same steps as the reference. What that cannot settle goes to the reference itself.
//!
//! # The files
//!
//! - `prepared`: all that is worked out once for a circuit.
//! - `ports`: the seats of a block as the hubs see them. `party`: those of one zone.
//! - `balance`: Kirchhoff's law at the nodes, which both methods must meet.
//! - `doubts`: lanes whose root may be absurd, or not the only one.
//! - `rounds`: the iteration above.
//! - `jacobian`, `step`, `descent`: Newton's method in lanes.
//! - `path`: a block's way through all of these.

mod balance;
mod descent;
mod doubts;
mod jacobian;
mod party;
mod path;
mod ports;
mod prepared;
mod rounds;
mod step;

pub use path::FastPath;
pub use prepared::{Coupled, Prepared};
