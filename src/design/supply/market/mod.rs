//! What can be bought, and the study that a set of purchases makes.
//!
//! - `scheme`: a set of purchases.
//! - `cables`: offers that follow from the prices of `[economy]`.
//! - `offers`: all offers, and how far each is from a place.
//! - `groundwork`: the study before anything is bought, and with a scheme built or written in.

mod cables;
mod groundwork;
mod offers;
mod scheme;

pub use groundwork::Groundwork;
pub use offers::Market;
pub use scheme::{OfferIndex, Purchase, Scheme};
