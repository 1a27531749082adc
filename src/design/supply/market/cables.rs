//! With the prices of `[economy]`, a `[[candidate]]` can be laid, and a feeder can get more cables.
//! The search takes these in coarse steps, and sizing then chooses each cable.

use crate::design::sizing::{Prices, cables_on_offer};
use crate::notation::{counted, figure};
use crate::study::input::{NewRow, Node};
use crate::study::{Article, Cable, Change, Feeder, Leg, Offer, OfferKind, Study};

/// Each step for a candidate has at least this many times the section of the one before.
const SECTION_STEP: f64 = 2.0;
/// A candidate is offered in so many steps, down from the thickest.
const CANDIDATE_STEPS: usize = 4;
/// A feeder is offered with so many times its cables.
const MULTIPLES: [u32; 3] = [2, 3, 4];
/// The most cables in parallel that a study takes.
const MOST_CABLES: u32 = 100;

pub fn offers(study: &Study, prices: &Prices) -> Vec<Offer> {
    let candidates = study.candidates.iter().map(|own| (own, of_candidate(study, prices, own)));
    let feeders = study.feeders.iter().map(|own| (own, of_feeder(study, prices, own)));

    let mut offers = Vec::new();
    for (feeder, articles) in candidates.chain(feeders) {
        let mut places = feeder.ends.into_iter().flat_map(|end| study.places_of(end));
        let place = places.next().or_else(|| study.site_of(feeder.ends[0]));
        if let Some(place) = place.filter(|_| !articles.is_empty()) {
            offers.push(Offer { kind: OfferKind::Cable, legs: vec![Leg::at(place)], articles });
        }
    }
    offers
}

fn of_candidate(study: &Study, prices: &Prices, feeder: &Feeder) -> Vec<Article> {
    let Some(given) = feeder.cable() else { return Vec::new() };

    let mut articles = Vec::new();
    let mut most_mm2 = f64::INFINITY;
    for cable in cables_on_offer(study, prices, given).iter().rev() {
        if cable.total_mm2() <= most_mm2 && articles.len() < CANDIDATE_STEPS {
            most_mm2 = cable.total_mm2() / SECTION_STEP;
            articles.push(Article {
                id: feeder.id.clone(),
                what: format!("new feeder of {} mm²", figure(cable.total_mm2())),
                cost: prices.installed_as_is(cable),
                changes: vec![Change::Add { table: "feeder", row: row(study, feeder, cable) }],
            });
        }
    }
    articles.reverse();
    articles
}

fn row(study: &Study, feeder: &Feeder, cable: &Cable) -> Node {
    let [from, to] = feeder.ends.map(|end| study.terminal_text(end));
    let mut row = NewRow::at(&study.origin)
        .text("id", &feeder.id)
        .text("from", &from)
        .text("to", &to)
        .number("length_m", cable.length_m)
        .text("cable", cable.listed.as_ref().map_or("", |listed| &listed.id))
        .number("count", cable.count.into());

    let own_metal = [("ohm_mm2_per_m", cable.ohm_mm2_per_m)];
    for (key, value) in own_metal.into_iter().chain(feeder.breaker.settings()) {
        if let Some(value) = value {
            row = row.number(key, value);
        }
    }
    row.finish()
}

/// Only the further cables are paid for. A stated rating grows as the catalogue's does.
fn of_feeder(study: &Study, prices: &Prices, feeder: &Feeder) -> Vec<Article> {
    let Some(given) = feeder.cable() else { return Vec::new() };
    let stated_most = study.economy.as_ref().and_then(|economy| economy.keys.cable_count);
    let counts = MULTIPLES.map(|multiple| multiple * given.count);

    let article = |count: u32| {
        let cable = Cable { count, ..given.clone() };
        let mut keys = NewRow::at(&study.origin).number("count", count.into());
        if let Some(rating_a) = feeder.rating_a {
            let times_one = |cable: &Cable| f64::from(cable.count) * cable.grouped_share();
            keys = keys.number("rating_a", rating_a * times_one(&cable) / times_one(given));
        }
        let id = feeder.id.clone();
        Article {
            id: id.clone(),
            what: counted((count - given.count) as usize, "further cable"),
            cost: prices.installed_as_is(&cable) - prices.installed_as_is(given),
            changes: vec![Change::Amend { table: "feeder", id, removed: &[], keys: keys.finish() }],
        }
    };
    let allowed = counts.into_iter().filter(|count| *count <= stated_most.unwrap_or(MOST_CABLES));
    allowed.map(article).collect()
}
