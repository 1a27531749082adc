//! The state of several slices at once, one in each lane.
//!
//! In slices that follow each other, most vehicles stay on their spans. So a span has a seat for
//! each of its vehicles, and all lanes of a seat are worked on together. Any other slices are
//! handled alike, and only leave more seats empty.
//!
//! - `seat`: a vehicle in each lane, on one span.
//! - `span`: potentials, power and leakage between the ends of a span.
//! - `state`: the [`Block`], and what is read from it.
//! - `seating`: from demands to seats.
//! - `filling`: what completes a block that the lanes have solved, and a lane from a `Solution`.

mod filling;
mod seat;
mod seating;
mod span;
mod state;

pub use seat::Seat;
pub use span::SpanLanes;
pub use state::{Block, Path};
