//! All that is on offer, what a scheme costs, and how far each offer is from a place.

use super::cables;
use super::scheme::{ByOffer, OfferIndex, Purchase, Scheme};
use crate::design::sizing::{LossPrices, Prices, loss_prices};
use crate::error::Result;
use crate::study::geometry::Ways;
use crate::study::{Article, Offer, OfferKind, Place, Study, Terminal};
use rayon::prelude::*;

pub struct Market {
    pub offers: ByOffer<Offer>,
    /// `None` if losses have no price.
    pub losses: Option<LossPrices>,
    /// Whether `[economy]` has all that cables need.
    pub has_cable_prices: bool,
    /// From the centre of each offer.
    ways: ByOffer<Ways>,
}

impl Market {
    /// `study` is a base case.
    pub fn new(study: &Study) -> Result<Self> {
        let losses = loss_prices(study)?;
        let mut offers: ByOffer<Offer> = study.offers.all.clone().into();

        // Some prices of cables without the others are a slip.
        let keys = study.economy.as_ref().map(|economy| &economy.keys);
        let has_cable_prices = keys.is_some_and(|keys| {
            keys.conductor_per_mm2_m.or(keys.laying_per_m).or(keys.switchgear).is_some()
        });
        if has_cable_prices {
            offers.extend(cables::offers(study, &Prices::new(study)?));
        }
        if offers.is_empty() {
            let remedy = "add [[site]] and [[substation_type]] tables, or a [[remedy]]";
            return Err(study.origin.says("the study offers nothing to buy", remedy).into());
        }

        let from =
            |offer: &Offer| study.ways_on_the_ground(offer.centre(), &study.geometry.abreast);
        let ways: Vec<Ways> = offers.raw.par_iter().map(from).collect();
        Ok(Self { offers, losses, has_cable_prices, ways: ways.into() })
    }

    pub fn article(&self, purchase: Purchase) -> &Article {
        &self.offers[purchase.offer].articles[purchase.article]
    }

    pub fn is_a_site(&self, offer: OfferIndex) -> bool {
        self.offers[offer].kind == OfferKind::Substation
    }

    /// Cables are offered in steps, so to run every scheme proves nothing of those in between.
    pub fn has_cables(&self) -> bool {
        self.offers.iter().any(|offer| offer.kind == OfferKind::Cable)
    }

    /// Each article of an offer.
    pub fn purchases_of(&self, offer: OfferIndex) -> impl Iterator<Item = Purchase> + use<> {
        (0..self.offers[offer].articles.len()).map(move |article| Purchase { offer, article })
    }

    pub fn purchases(&self) -> impl Iterator<Item = Purchase> {
        self.offers.keys().flat_map(|offer| self.purchases_of(offer))
    }

    /// The sum of its prices.
    pub fn price(&self, scheme: &Scheme) -> f64 {
        scheme.purchases().fold(0.0, |sum, purchase| sum + self.article(purchase).cost)
    }

    /// The types of substation; with no sites, one that stands for none.
    pub fn type_count(&self) -> usize {
        let site = self.offers.iter().find(|offer| offer.kind == OfferKind::Substation);
        site.map_or(1, |site| site.articles.len())
    }

    /// This type if it is a site, and else its dearest article.
    pub fn stoutest_of(&self, offer: OfferIndex, substation_type: usize) -> Purchase {
        if self.is_a_site(offer) {
            return Purchase { offer, article: substation_type };
        }
        let dearest = self
            .purchases_of(offer)
            .max_by(|a, b| self.article(*a).cost.total_cmp(&self.article(*b).cost));
        dearest.expect("an offer has an article")
    }

    /// A substation of one type on every site, and every remedy.
    pub fn everything(&self, substation_type: usize) -> Scheme {
        self.offers.keys().map(|offer| self.stoutest_of(offer, substation_type)).collect()
    }

    /// Along the tracks; infinite if none leads there.
    pub fn distance_m(&self, offer: OfferIndex, place: Place) -> f64 {
        let legs = &self.offers[offer].legs;
        if legs.iter().any(|leg| leg.reaches(place).is_some()) {
            return 0.0;
        }
        let from_centre_m = self.ways[offer].to(place).unwrap_or(f64::INFINITY);
        (from_centre_m - legs[0].length_m() / 2.0).max(0.0)
    }

    /// From the nearest of some offers.
    pub fn nearest_m(&self, offers: &[OfferIndex], place: Place) -> f64 {
        offers.iter().map(|offer| self.distance_m(*offer, place)).fold(f64::INFINITY, f64::min)
    }

    /// A substation of one type on the site nearest to each that the study proposes.
    pub fn proposal(&self, study: &Study, substation_type: usize) -> Scheme {
        let proposed = study.substations.iter().filter(|own| own.is_proposed);
        let places = proposed.filter_map(|own| study.site_of(Terminal::Bus(own.buses[0])));
        let sites = places
            .filter_map(|place| self.near(place).into_iter().find(|offer| self.is_a_site(*offer)));
        sites.map(|offer| Purchase { offer, article: substation_type }).collect()
    }

    /// Those that a track leads to, the nearest first.
    pub fn near(&self, place: Place) -> Vec<OfferIndex> {
        let distances_m: ByOffer<f64> =
            self.offers.keys().map(|offer| self.distance_m(offer, place)).collect();
        let mut offers: Vec<OfferIndex> =
            self.offers.keys().filter(|offer| distances_m[*offer].is_finite()).collect();
        offers.sort_by(|a, b| distances_m[*a].total_cmp(&distances_m[*b]));
        offers
    }
}
