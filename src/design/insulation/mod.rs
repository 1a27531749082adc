//! What better insulation of the rails would do for a failed check on stray current.
//!
//! - `leakage`: the leakage conductances of a study, and a cap on them.
//! - `search`: the highest cap with which the failed checks pass.
//! - `advice`: confirms that cap by a run with all rules, and notes it on the checks.

mod advice;
mod leakage;
mod search;

pub use advice::{note_no_advice, note_passing_leakage};
