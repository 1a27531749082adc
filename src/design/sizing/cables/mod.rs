//! What each feeder could be made of, and what that costs. Nothing here runs the study.
//!
//! - `loading`: the currents of a feeder that its cost depends on.
//! - `prices`: Podoski's cost of a feeder, and its economic section.
//! - `economy`: those prices, read from the study's `[economy]`.
//! - `choice`: one way to build a feeder, with its cables, resistor and booster.
//! - `catalogue`: the cables that are on offer for a feeder.
//! - `slot`: the feeders that are to be sized.
//! - `common_drop`: the return feeders of a substation, which are chosen together.
//! - `design`: a choice for each slot, and the study that has it built.
//! - `study_text`: a design as the text of a study.

mod catalogue;
mod choice;
mod common_drop;
mod design;
mod economy;
mod loading;
mod prices;
mod slot;
mod study_text;

pub use catalogue::{cables_on_offer, given_cable, name_in_row};
pub use choice::Choice;
pub use common_drop::{Group, GroupMember, Heat, common_drop_options, groups};
pub use design::{Design, are_alike, as_given, built, thickest};
pub use economy::{LossPrices, loss_prices};
pub use loading::Loading;
pub use prices::Prices;
pub use slot::{BySlot, Slot, SlotIndex, slots};
pub use study_text::study_text;
