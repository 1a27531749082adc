//! The cases of a study, and the one verdict on them.
//!
//! A study is judged in normal service, in its scenarios and with each of its outages, and each of
//! those may be short-circuited too. Every job chooses a [`Scope`] and takes its verdict from here.
//!
//! - Several runs at once: `progress`, `alongside` for two, and `in_order` for many.
//! - Which cases there are: `scope`, `variant`.
//! - One run: `case`, with its `loads`, and `worst` to merge the checks of several.
//! - One case in full: `repeats`, with `open_inputs`, `settling` and `dead_line`; then [`faults`].
//! - What a run shows slice by slice: `shown_repeat`, and `measured` beside its logs.
//! - How it came out: `trial`.
//! - Many changed studies on shared traffic, each to its trial: `variants`.
//! - All cases together: `all_cases`, and from those `verdict`, `caveats` and `needed_ratings`.

mod all_cases;
mod alongside;
mod case;
mod caveats;
mod dead_line;
pub mod faults;
mod in_order;
mod loads;
mod measured;
mod needed_ratings;
mod open_inputs;
mod progress;
mod repeats;
mod scope;
mod settling;
mod shown_repeat;
mod trial;
mod variant;
mod variants;
mod verdict;
mod worst;

pub use all_cases::{Assessed, Assessment};
pub use alongside::alongside;
pub use case::Case;
pub use in_order::in_order;
pub use measured::Measured;
pub use progress::Progress;
pub use scope::Scope;
pub use shown_repeat::Repeat;
pub use trial::{Trial, no_solution};
pub use variant::Variant;
pub use variants::{Attempt, Base, Changed, assess_each};
pub use verdict::FAILED_CASES;
pub use worst::worst_of;
