//! With the prices of `[economy]`, a `[[candidate]]` can be laid, and a feeder can be strengthened.
//! The search takes these in coarse steps, and sizing then chooses each cable.

use crate::design::sizing::{Prices, cables_on_offer, given_cable, name_in_row};
use crate::notation::figure;
use crate::study::input::{NewRow, Node};
use crate::study::{Article, Cable, Change, Feeder, Leg, Offer, OfferKind, Study};

/// Each step for a candidate has at least this many times the section of the one before.
const SECTION_STEP: f64 = 2.0;
/// A candidate is offered in so many steps, down from the thickest.
const CANDIDATE_STEPS: usize = 4;
/// Each step for a feeder has at most this share of the resistance of the one before.
const OHM_STEP: f64 = 0.75;
/// A feeder is offered in so many steps, up from its own cable.
const FEEDER_STEPS: usize = 7;
/// What a feeder's row says of its cable.
const CABLE_KEYS: &[&str] =
    &["cable", "section_mm2", "material", "count", "ohm_mm2_per_m", "rating_a"];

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
    let Some(given) = &given_cable(feeder) else { return Vec::new() };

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
        .number("length_m", cable.length_m);
    for (key, value) in feeder.breaker.settings() {
        if let Some(value) = value {
            row = row.number(key, value);
        }
    }
    with_cable(study, row, cable, None).finish()
}

/// As in a sizing, its cable is yet to be laid, so only the difference is paid for.
fn of_feeder(study: &Study, prices: &Prices, feeder: &Feeder) -> Vec<Article> {
    let Some(given) = &given_cable(feeder) else { return Vec::new() };

    let rows = study.source.document.rows("feeder");
    let given_row = rows.iter().find(|row| row.id().as_ref() == Some(&feeder.id));

    let mut articles = Vec::new();
    let mut most_ohm = OHM_STEP * given.ohm();
    for cable in cables_on_offer(study, prices, given) {
        let cost = prices.installed_as_is(&cable) - prices.installed_as_is(given);
        if cable.ohm() <= most_ohm && cost >= 0.0 && articles.len() < FEEDER_STEPS {
            most_ohm = OHM_STEP * cable.ohm();
            let id = feeder.id.clone();
            let keys = with_cable(study, NewRow::at(&study.origin), &cable, given_row).finish();
            articles.push(Article {
                id: id.clone(),
                what: format!(
                    "{} mm² in place of {}",
                    figure(cable.total_mm2()),
                    figure(given.total_mm2())
                ),
                cost,
                changes: vec![Change::Amend { table: "feeder", id, removed: CABLE_KEYS, keys }],
            });
        }
    }
    articles
}

/// In the style of the given row, whose keys a scenario may change.
fn with_cable(study: &Study, row: NewRow, cable: &Cable, given_row: Option<&Node>) -> NewRow {
    let has = |key: &str| given_row.is_some_and(|row| row.get(key).is_some());
    let mut row = match name_in_row(study, cable, has("cable")) {
        Some(name) => row.text("cable", name),
        None if has("material") || cable.material.id != "copper" => {
            row.number("section_mm2", cable.section_mm2).text("material", &cable.material.id)
        }
        None => row.number("section_mm2", cable.section_mm2),
    };

    row = row.number("count", cable.count.into());
    for (key, value) in [("ohm_mm2_per_m", cable.ohm_mm2_per_m), ("rating_a", cable.site_rating_a)]
    {
        if let Some(value) = value {
            row = row.number(key, value);
        }
    }
    row
}
