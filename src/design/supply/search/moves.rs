//! The schemes that are one change away: those that may help at a place, and those that cost less.

use crate::design::supply::market::{Market, OfferIndex, Purchase, Scheme};
use crate::study::{OfferKind, Place};

/// So many of the substations nearest to a trouble may move or change, and so many other purchases.
const NEAR_SUBSTATIONS: usize = 3;
const NEAR_REMEDIES: usize = 2;
/// A substation moves towards a trouble by the first free site, or by the third.
const STRIDES: [usize; 2] = [0, 2];
/// The nearest substation may also go to so many of the sites around it, in any direction.
const SIDESTEPS: usize = 2;
/// Of each kind of offer, those that are free and have these ranks in nearness are tried.
const FREE_RANKS: [usize; 3] = [0, 1, 4];
/// A substation may go to any cheaper site among so many of the nearest.
const CHEAPER_SITES: usize = 8;

/// What may not be bought.
#[derive(Clone, Copy, Default)]
pub enum Ban {
    #[default]
    Nothing,
    Offer(OfferIndex),
    Kind(OfferKind),
}

impl Ban {
    pub fn bars(self, market: &Market, offer: OfferIndex) -> bool {
        match self {
            Self::Nothing => false,
            Self::Offer(barred) => offer == barred,
            Self::Kind(barred) => market.offers[offer].kind == barred,
        }
    }
}

/// What a repair may do.
#[derive(Clone, Copy)]
pub struct Leeway {
    /// The price must stay below this.
    pub most_price: f64,
    pub ban: Ban,
    /// That of a substation which is added without trying others.
    pub substation_type: usize,
    /// It goes on past its deadline, without trying moves against each other.
    pub outlasts_time: bool,
}

impl Leeway {
    pub fn free(substation_type: usize) -> Self {
        Self { most_price: f64::INFINITY, ban: Ban::Nothing, substation_type, outlasts_time: false }
    }

    pub fn is_open_ended(&self) -> bool {
        self.most_price.is_infinite()
    }

    /// The offers of which the scheme could take more, the nearest to a place first.
    pub fn free_offers(&self, market: &Market, scheme: &Scheme, place: Place) -> Vec<OfferIndex> {
        let mut offers = market.near(place);
        offers.retain(|offer| !scheme.takes(*offer) && !self.ban.bars(market, *offer));
        offers
    }
}

/// `stays` is the offer whose purchase is out in the case that has the trouble.
pub fn towards(
    market: &Market,
    scheme: &Scheme,
    place: Place,
    stays: Option<OfferIndex>,
    leeway: Leeway,
) -> Vec<Scheme> {
    let mut bought = market.near(place);
    bought.retain(|offer| scheme.takes(*offer) && Some(*offer) != stays);
    let (sites, remedies): (Vec<OfferIndex>, Vec<OfferIndex>) =
        bought.iter().partition(|offer| market.is_a_site(**offer));
    let sites = &sites[..sites.len().min(NEAR_SUBSTATIONS)];

    let mut moves = additions(market, scheme, place, leeway);
    for (rank, site) in sites.iter().enumerate() {
        moves.extend(shifts(market, scheme, *site, place, rank == 0, leeway));
    }
    for offer in sites.iter().chain(remedies.iter().take(NEAR_REMEDIES)) {
        moves.extend(market.purchases_of(*offer).map(|other| scheme.with(other)));
    }
    // A purchase may itself be the trouble.
    moves.extend(
        bought.first().filter(|_| leeway.is_open_ended()).map(|offer| scheme.without(*offer)),
    );

    let mut allowed = Vec::new();
    for moved in moves {
        if moved != *scheme && market.price(&moved) < leeway.most_price && !allowed.contains(&moved)
        {
            allowed.push(moved);
        }
    }
    allowed
}

fn additions(market: &Market, scheme: &Scheme, place: Place, leeway: Leeway) -> Vec<Scheme> {
    let mut seen: Vec<OfferKind> = Vec::new();
    let mut moves = Vec::new();
    for offer in leeway.free_offers(market, scheme, place) {
        let kind = market.offers[offer].kind;
        let rank = seen.iter().filter(|own| **own == kind).count();
        if rank > FREE_RANKS[FREE_RANKS.len() - 1] {
            continue;
        }
        seen.push(kind);

        // A type can be changed afterwards, so all are tried only on the nearest site.
        if rank == 0 || !market.is_a_site(offer) && FREE_RANKS.contains(&rank) {
            moves.extend(market.purchases_of(offer).map(|purchase| scheme.with(purchase)));
        } else if FREE_RANKS.contains(&rank) {
            moves.push(scheme.with(market.stoutest_of(offer, leeway.substation_type)));
        }
    }
    moves
}

fn shifts(
    market: &Market,
    scheme: &Scheme,
    site: OfferIndex,
    place: Place,
    may_go_anywhere: bool,
    leeway: Leeway,
) -> Vec<Scheme> {
    let mut free = leeway.free_offers(market, scheme, market.offers[site].centre());
    free.retain(|offer| market.is_a_site(*offer));
    let is_nearer =
        |other: &&OfferIndex| market.distance_m(**other, place) < market.distance_m(site, place);
    let nearer: Vec<&OfferIndex> =
        free.iter().filter(is_nearer).take(STRIDES[STRIDES.len() - 1] + 1).collect();

    let strides = STRIDES.iter().filter_map(|stride| nearer.get(*stride).copied());
    let sidesteps = free.iter().take(if may_go_anywhere { SIDESTEPS } else { 0 });
    strides.chain(sidesteps).map(|other| moved(scheme, site, *other)).collect()
}

/// With its type.
fn moved(scheme: &Scheme, from: OfferIndex, to: OfferIndex) -> Scheme {
    let article = scheme.article(from).unwrap_or_default();
    scheme.without(from).with(Purchase { offer: to, article })
}

/// A change to one purchase that lowers the price.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Saving {
    pub given_up: Purchase,
    pub instead: Option<Purchase>,
}

impl Saving {
    pub fn sum(&self, market: &Market) -> f64 {
        market.article(self.given_up).cost
            - self.instead.map_or(0.0, |own| market.article(own).cost)
    }

    /// `None` if the scheme has changed so that it no longer applies.
    pub fn applied_to(&self, scheme: &Scheme) -> Option<Scheme> {
        let rest = scheme.without(self.given_up.offer);
        let applies = scheme.article(self.given_up.offer) == Some(self.given_up.article)
            && self.instead.is_none_or(|instead| !rest.takes(instead.offer));
        applies.then(|| self.instead.map_or(rest.clone(), |instead| rest.with(instead)))
    }
}

pub fn omissions(scheme: &Scheme) -> Vec<Saving> {
    scheme.purchases().map(|given_up| Saving { given_up, instead: None }).collect()
}

/// A cheaper article of the same offer, or the same substation on a cheaper site nearby.
pub fn substitutions(market: &Market, scheme: &Scheme) -> Vec<Saving> {
    let mut savings = Vec::new();
    for given_up in scheme.purchases() {
        let mut others: Vec<Purchase> = market.purchases_of(given_up.offer).collect();
        others.extend(neighbours(market, scheme, given_up, CHEAPER_SITES));
        others.retain(|other| market.article(*other).cost < market.article(given_up).cost);
        savings.extend(others.into_iter().map(|other| Saving { given_up, instead: Some(other) }));
    }
    savings
}

/// A substation on each of so many free sites around its own; none for any other purchase.
fn neighbours(market: &Market, scheme: &Scheme, purchase: Purchase, count: usize) -> Vec<Purchase> {
    if !market.is_a_site(purchase.offer) {
        return Vec::new();
    }
    let near = market.near(market.offers[purchase.offer].centre()).into_iter();
    let free = near.filter(|offer| market.is_a_site(*offer) && !scheme.takes(*offer));
    free.take(count).map(|offer| Purchase { offer, ..purchase }).collect()
}

/// A change that may lower the losses by more than it costs.
#[derive(Clone, Copy, Debug)]
pub struct Investment {
    pub given_up: Option<OfferIndex>,
    pub bought: Purchase,
}

impl Investment {
    pub fn applied_to(&self, scheme: &Scheme) -> Option<Scheme> {
        let Some(given_up) = self.given_up else { return Some(scheme.with(self.bought)) };
        let applies = scheme.takes(given_up) && !scheme.takes(self.bought.offer);
        applies.then(|| scheme.without(given_up).with(self.bought))
    }
}

/// Any other purchase, and each substation on a site next to its own.
pub fn investments(market: &Market, scheme: &Scheme) -> Vec<Investment> {
    let others = market.purchases().filter(|own| scheme.article(own.offer) != Some(own.article));
    let mut all: Vec<Investment> =
        others.map(|bought| Investment { given_up: None, bought }).collect();
    for purchase in scheme.purchases() {
        let beside = neighbours(market, scheme, purchase, SIDESTEPS).into_iter();
        all.extend(beside.map(|bought| Investment { given_up: Some(purchase.offer), bought }));
    }
    all
}
