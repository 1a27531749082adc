//! A set of purchases.

use crate::index::typed_index;

typed_index!(OfferIndex, ByOffer);

/// One article of one offer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Purchase {
    pub offer: OfferIndex,
    pub article: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Scheme {
    /// In the order of their offers, with at most one of each.
    purchases: Vec<Purchase>,
}

impl Scheme {
    pub fn purchases(&self) -> impl Iterator<Item = Purchase> + Clone {
        self.purchases.iter().copied()
    }

    /// What it takes of an offer.
    pub fn article(&self, offer: OfferIndex) -> Option<usize> {
        Some(self.purchases[self.position(offer).ok()?].article)
    }

    pub fn takes(&self, offer: OfferIndex) -> bool {
        self.position(offer).is_ok()
    }

    /// In place of any other article of that offer.
    pub fn with(&self, purchase: Purchase) -> Self {
        let mut purchases = self.purchases.clone();
        match self.position(purchase.offer) {
            Ok(position) => purchases[position] = purchase,
            Err(position) => purchases.insert(position, purchase),
        }
        Self { purchases }
    }

    pub fn without(&self, offer: OfferIndex) -> Self {
        Self { purchases: self.purchases().filter(|own| own.offer != offer).collect() }
    }

    /// Its purchases that the other does not make.
    pub fn beyond(&self, other: &Self) -> impl Iterator<Item = Purchase> {
        self.purchases().filter(|own| other.article(own.offer) != Some(own.article))
    }

    /// The offers of which the two take something else.
    pub fn differences(&self, other: &Self) -> Vec<OfferIndex> {
        let mut offers: Vec<OfferIndex> =
            self.beyond(other).chain(other.beyond(self)).map(|purchase| purchase.offer).collect();
        offers.sort();
        offers.dedup();
        offers
    }

    fn position(&self, offer: OfferIndex) -> Result<usize, usize> {
        self.purchases.binary_search_by_key(&offer, |purchase| purchase.offer)
    }
}

impl FromIterator<Purchase> for Scheme {
    /// Of two articles of one offer, the first stays.
    fn from_iter<All: IntoIterator<Item = Purchase>>(all: All) -> Self {
        let mut purchases = Vec::from_iter(all);
        purchases.sort_by_key(|purchase| purchase.offer);
        purchases.dedup_by_key(|purchase| purchase.offer);
        Self { purchases }
    }
}
