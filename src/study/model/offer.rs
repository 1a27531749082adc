//! What can be bought for a network, and what each purchase changes in its study.

use super::route::Leg;
use super::track::Place;
use crate::study::format::{DesignKeys, RemedyKind};
use crate::study::input::Node;

/// All that a study offers to `design`.
#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// Their changes are made in this order.
    pub all: Vec<Offer>,
    pub keys: DesignKeys,
    /// A sentence for each default that they take. No other job depends on these.
    pub assumptions: Vec<String>,
}

/// One decision: to buy one of its articles, or none.
#[derive(Clone, Debug)]
pub struct Offer {
    pub kind: OfferKind,
    /// Where it lies. A place is a leg with no length.
    pub legs: Vec<Leg>,
    /// There is at least one. Those of a site are the study's types, in their order.
    pub articles: Vec<Article>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OfferKind {
    Substation,
    Remedy(RemedyKind),
    /// A `[[candidate]]`, or another cable for a feeder, at the prices of `[economy]`.
    Cable,
}

/// One thing with its price.
#[derive(Clone, Debug)]
pub struct Article {
    /// Of the site or the remedy.
    pub id: String,
    /// The id of a substation's type; of anything else, what it is in words.
    pub what: String,
    pub cost: f64,
    pub changes: Vec<Change>,
}

/// To the rows of a study, as they are written.
#[derive(Clone, Debug)]
pub enum Change {
    Add {
        table: &'static str,
        row: Node,
    },
    /// The row with this id loses the keys `removed`, and then gets those of `keys`.
    Amend {
        table: &'static str,
        id: String,
        removed: &'static [&'static str],
        keys: Node,
    },
}

impl Offer {
    /// The middle of its first leg.
    pub fn centre(&self) -> Place {
        self.legs[0].place_at(self.legs[0].length_m() / 2.0)
    }
}

impl OfferKind {
    pub fn is_insulation(self) -> bool {
        self == Self::Remedy(RemedyKind::Insulation)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Substation => "substation",
            Self::Cable => "cable",
            Self::Remedy(RemedyKind::Upgrade) => "upgrade",
            Self::Remedy(RemedyKind::Inverter) => "inverter",
            Self::Remedy(RemedyKind::ReturnPoint) => "return-point",
            Self::Remedy(RemedyKind::ParallelFeeder) => "parallel-feeder",
            Self::Remedy(RemedyKind::Tie) => "tie",
            Self::Remedy(RemedyKind::CrossBond) => "cross-bond",
            Self::Remedy(RemedyKind::Insulation) => "insulation",
            Self::Remedy(RemedyKind::Battery) => "battery",
            Self::Remedy(RemedyKind::Converter) => "converter",
        }
    }
}
