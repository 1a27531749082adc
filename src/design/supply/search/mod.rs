//! The search for the cheapest scheme that passes.
//!
//! - `explorer`: what the search knows, and how much work it may do.
//! - `standing`: how far a scheme is from passing, case by case. After a change only the outages
//!   near it are run again.
//! - `moves`: the changes that may help at a place, and those that save money.
//! - `repair`: makes such changes until a scheme seems to pass.
//! - `cheapening`: gives up one purchase at a time, and repairs what that breaks for less.
//! - `investing`: buys what pays for itself by lower losses.
//! - `descent`: both in turn with full runs, which correct the samples.
//! - `enumeration`: every scheme in the order of its price, which proves a design the cheapest.
//! - `course`: all of these in their order.
//! - `reasons`, `alternatives`: why each thing is bought, and what else would pass.

mod alternatives;
mod cheapening;
mod course;
mod descent;
mod enumeration;
mod explorer;
mod investing;
mod moves;
mod reasons;
mod repair;
mod standing;

pub use enumeration::Proof;
pub use explorer::{Explorer, Passed};
pub use reasons::Reason;
