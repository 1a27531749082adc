//! The design, with its purchases, the reason for each, and its alternatives.

use super::certified::Certified;
use super::headways::Headways;
use crate::design::sizing::{Choice, LossPrices, SizedNetwork};
use crate::design::supply::market::{Market, Purchase, Scheme};
use crate::design::supply::search::{Passed, Proof, Reason};
use crate::study::{Leg, OfferKind, Study};

#[derive(Debug)]
pub struct Designed {
    /// The base case with its offers. The places of the purchases are on its tracks.
    pub given: Study,
    /// If it does not pass, no design was found, and this came nearest.
    pub certified: Certified,
    /// In the order of the offers.
    pub bought: Vec<Bought>,
    /// Those of the study that it does without.
    pub proposed: Vec<String>,
    /// `None` if losses have no price.
    pub loss_prices: Option<LossPrices>,
    pub losses_cost: f64,
    pub proof: Proof,
    pub effort: Effort,
    pub alternatives: Vec<Alternative>,
    pub headways: Headways,
    /// `None` if the study has no cable to size, or no prices for that.
    pub sizing: Option<Sizing>,
    pub assumptions: Vec<String>,
}

/// What became of the cables.
#[derive(Debug)]
pub enum Sizing {
    Taken(Box<SizedNetwork>),
    /// The design passes with its cables as they are, and no others were found with which it does.
    Left,
}

#[derive(Clone, Debug)]
pub struct Bought {
    pub kind: OfferKind,
    pub id: String,
    /// The type of a substation; of anything else, what it is in words.
    pub what: String,
    pub cost: f64,
    pub legs: Vec<Leg>,
    /// Only a design that passes has them.
    pub reason: Option<Reason>,
}

/// Another design that has passed every case.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub price: f64,
    /// With the losses.
    pub total: f64,
    pub without: Vec<Bought>,
    pub with: Vec<Bought>,
}

/// How much the search has run.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub offers: usize,
    pub exact_runs: usize,
    pub sampled_runs: usize,
}

impl Designed {
    pub fn passes(&self) -> bool {
        self.certified.passes()
    }

    pub fn price(&self) -> f64 {
        self.bought.iter().fold(0.0, |sum, own| sum + own.cost)
    }

    pub fn total(&self) -> f64 {
        self.price() + self.losses_cost
    }

    /// No design costs less. `None` if nothing is known but that prices are not negative.
    pub fn lower_bound(&self) -> Option<f64> {
        let least = if self.proof.is_exhaustive { self.total() } else { self.proof.least_price };
        (least > 0.0 && (self.passes() || !self.proof.is_exhaustive)).then_some(least)
    }

    /// Adds to the purchases what a sizing changes, so that they are those of the study that is written.
    pub(in crate::design::supply) fn enter_sizing(&mut self, before: &Study, sized: &SizedNetwork) {
        for own in &sized.feeders {
            let Some(given) = own.given.as_ref().filter(|given| !given.is_like(&own.choice)) else {
                continue;
            };
            let id = &before.feeders[own.feeder].id;
            let installed = |choice: &Choice| choice.installed(&sized.prices, own.loading);
            let cost = installed(&own.choice) - installed(given);
            let what = format!("sized to {}", own.choice.describe());

            let is_own = |bought: &&mut Bought| bought.kind == OfferKind::Cable && bought.id == *id;
            if let Some(bought) = self.bought.iter_mut().find(is_own) {
                bought.cost += cost;
                bought.what = what;
                continue;
            }
            let ends = before.feeders[own.feeder].ends.into_iter();
            let places = ends.flat_map(|end| before.places_of(end));
            let places = places.filter_map(|place| self.given.same_place_as(before, place));
            self.bought.push(Bought {
                kind: OfferKind::Cable,
                id: id.clone(),
                what,
                cost,
                legs: places.take(1).map(Leg::at).collect(),
                reason: Some(Reason::Sized),
            });
        }
    }

    /// The purchases on the tracks of a scenario, which may not be those of the base case.
    pub fn bought_on(&self, study: &Study) -> Vec<Bought> {
        let moved = |leg: &Leg| {
            let [from, to] = leg.ends().map(|end| study.same_place_as(&self.given, end));
            Some(Leg { track: from.and(to)?.track, ..*leg })
        };
        let on_tracks = |own: &Bought| Bought {
            legs: own.legs.iter().filter_map(moved).collect(),
            ..own.clone()
        };
        self.bought.iter().map(on_tracks).collect()
    }

    pub fn substations(&self) -> impl Iterator<Item = &Bought> {
        self.bought.iter().filter(|own| own.kind == OfferKind::Substation)
    }

    pub fn remedies(&self) -> impl Iterator<Item = &Bought> {
        self.bought.iter().filter(|own| own.kind != OfferKind::Substation)
    }
}

impl Bought {
    pub(in crate::design::supply) fn new(market: &Market, purchase: Purchase) -> Self {
        let offer = &market.offers[purchase.offer];
        let article = market.article(purchase);
        Self {
            kind: offer.kind,
            id: article.id.clone(),
            what: article.what.clone(),
            cost: article.cost,
            legs: offer.legs.clone(),
            reason: None,
        }
    }
}

impl Alternative {
    pub(in crate::design::supply) fn new(market: &Market, design: &Scheme, other: &Passed) -> Self {
        let bought = |purchase| Bought::new(market, purchase);
        Self {
            price: market.price(&other.scheme),
            total: other.total,
            without: design.beyond(&other.scheme).map(bought).collect(),
            with: other.scheme.beyond(design).map(bought).collect(),
        }
    }
}
