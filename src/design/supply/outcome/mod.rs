//! The answer, as the job and the report read it.
//!
//! - `certified`: a scheme read back from its text, and assessed in full.
//! - `headways`: what a design costs with other headways.
//! - `designed`: the design, with its purchases, reasons and alternatives.

mod certified;
mod designed;
mod headways;

pub use certified::Certified;
pub use designed::{Alternative, Bought, Designed, Effort, Sizing};
pub use headways::{AtHeadway, Found, Headways, Own};
