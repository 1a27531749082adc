//! How a scheme fares in one case: in full, or on a sample of the traffic.
//!
//! - `demands`: which checks a design may leave without a pass.
//! - `trips`: what the worst trip gets, as far as a sample tells.
//! - `stress`: each check as a share of what is allowed.
//! - `outcome`: what is kept of a case.
//! - `services`: the traffic of normal service and of each scenario, whole and sampled.
//! - `built`: a scheme as a study, with its cases.
//! - `work`: how much has been run.
//! - `batch`: runs cases of many schemes side by side.
//! - `tester`: does so for the search, and remembers how they came out.
//! - `wariness`: how far below its limit the search aims with each rule.
//! - `corrections`: by how much the samples were off where the truth is known.

mod batch;
mod built;
mod corrections;
mod demands;
mod outcome;
mod services;
mod stress;
mod tester;
mod trips;
mod wariness;
mod work;

pub use batch::{Depth, Test};
pub use built::Planned;
pub use corrections::{Compared, Corrections};
pub use demands::Demands;
pub use outcome::{Outcome, losses_cost};
pub use stress::Stress;
pub use tester::Tester;
