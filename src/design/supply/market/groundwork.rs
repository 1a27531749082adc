//! The study before anything is bought, and the same with a scheme: in memory, or as its text.

use super::offers::Market;
use super::scheme::Scheme;
use crate::error::{Log, Result};
use crate::study::edit::{Edited, Editor};
use crate::study::input::{Node, Value};
use crate::study::{Change, OfferKind, Study};

/// They say what can be bought, and so are not needed to run what has been.
const OFFERING_TABLES: [&str; 5] = ["site", "substation_type", "remedy", "candidate", "design"];

#[derive(Clone)]
pub struct Groundwork {
    /// The base case as it is written, with its offers.
    pub given: Study,
    /// That in which the design is to pass, if it is not the base case.
    scenario: Option<String>,
    /// Without proposed substations and offers, and with the outages that a design must survive.
    document: Node,
}

impl Groundwork {
    pub fn new(study: &Study) -> Result<Self> {
        // A study that cannot be written again is refused before the search.
        Editor::new(study)?;
        let given = study.with_document(study.source.document.clone())?;

        let mut document = study.source.document.clone();
        let standing = document.rows("substation").iter().filter(|row| !is_proposed(row));
        let value = Value::List(standing.cloned().collect());
        document.set("substation", Node { origin: document.at("substation").clone(), value });

        let kinds = document.get("design").and_then(|keys| keys.get("outages")).cloned();
        if let Some(kinds) = kinds.filter(|_| given.outage_keys.is_none()) {
            document.set("outages", Node::table(&kinds.origin.clone(), [("kinds", kinds)]));
        }
        for table in OFFERING_TABLES {
            document.remove(table);
        }
        Ok(Self { given, scenario: study.scenario_id().map(String::from), document })
    }

    pub fn has_outages(&self) -> bool {
        self.document.get("outages").is_some()
    }

    /// The same with every headway so many times as long.
    pub fn with_headways_times(&self, factor: f64) -> Self {
        let mut changed = self.clone();
        scale_headways(&mut changed.document, factor);
        changed
    }

    /// The case that is to pass, with the scheme's purchases.
    pub fn build(&self, market: &Market, scheme: &Scheme) -> Result<Study> {
        let mut document = self.document.clone();
        for change in scheme.purchases().flat_map(|purchase| &market.article(purchase).changes) {
            make(change, &mut document);
        }
        self.in_its_case(self.given.with_document(document)?)
    }

    /// Builds every article once, so that what is wrong with any is said before the search.
    /// Gives the study with everything.
    pub fn check_offers(&self, market: &Market) -> Result<Study> {
        let most_articles = market.offers.iter().map(|offer| offer.articles.len()).max();
        let mut log = Log::default();
        let mut stoutest = None;
        for article in 0..most_articles.unwrap_or(0) {
            let of_offer = |offer| market.purchases_of(offer).take(article + 1).last();
            match self.build(market, &market.offers.keys().filter_map(of_offer).collect()) {
                Ok(study) => stoutest = Some(study),
                Err(error) => log.errors_of(&error),
            }
        }
        log.check()?;

        let stoutest = stoutest.expect("a market has an article");
        for id in stoutest.scenario_ids().filter(|_| self.scenario.is_none()) {
            let Err(error) = stoutest.scenario(id) else { continue };
            for found in error.diagnostics() {
                let cause =
                    format!("in the scenario `{id}`, with all that is on offer: {}", found.cause());
                log.error(found.origin().says(cause, found.remedy()));
            }
        }
        log.check()?;
        Ok(stoutest)
    }

    /// Refuses a study that is whole only with a proposed substation, or with some purchase.
    pub fn check_references(&self) -> Result<()> {
        let given = &self.given;
        let proposed = given.source.document.rows("substation").iter().find(|row| is_proposed(row));
        if !given.substations.is_empty() {
            resolve_scenarios(given)?;
        }

        // A scenario may change all substations, so there must be one, by a name that nothing uses.
        let mut document = self.document.clone();
        if document.rows("substation").is_empty() {
            let Some(mut row) = proposed.or_else(|| first_new_substation(given)).cloned() else {
                return Ok(());
            };
            row.set("id", Node::text(&row.origin, "(a new substation)"));
            document.add_row("substation", row);
        }

        let bare = given.with_document(document).and_then(|bare| resolve_scenarios(&bare));
        match bare {
            Err(error) if proposed.is_some() => {
                let mut log = Log::default();
                for found in error.diagnostics() {
                    log.error(found.origin().says(
                        format!("a design does without the proposed substations, and then: {}", found.cause()),
                        "name no proposed substation here, or remove its `proposed` so that it stays",
                    ));
                }
                log.check()
            }
            other => other,
        }
    }

    pub fn in_its_case(&self, base: Study) -> Result<Study> {
        base.in_scenario(self.scenario.as_deref())
    }

    /// The user's own text with the purchases. It keeps its offers, so it can be designed again.
    pub fn text(&self, market: &Market, scheme: &Scheme) -> Result<Edited> {
        let mut editor = Editor::new(&self.given)?;
        editor.remove_rows("substation", is_proposed);
        if market.has_cable_prices {
            editor.remove_rows("candidate", |_| true);
        }
        if self.given.outage_keys.is_none() {
            editor.move_key(["design", "outages"], ["outages", "kinds"]);
        }

        // A table is taken in from its files before any row is added to it.
        for is_added in [false, true] {
            for purchase in scheme.purchases() {
                let article = market.article(purchase);
                let comment = match market.offers[purchase.offer].kind {
                    OfferKind::Substation => format!("New, of the type {}", article.what),
                    _ => format!("New, from the remedy {}", article.id),
                };
                let is_due = |change: &&Change| matches!(change, Change::Add { .. }) == is_added;
                for change in article.changes.iter().filter(is_due) {
                    editor.make(change, &comment);
                }
            }
        }
        Ok(editor.finish())
    }
}

fn resolve_scenarios(study: &Study) -> Result<()> {
    for id in study.scenario_ids() {
        study.scenario(id)?;
    }
    Ok(())
}

fn first_new_substation(study: &Study) -> Option<&Node> {
    let site = study.offers.all.iter().find(|offer| offer.kind == OfferKind::Substation)?;
    match site.articles[0].changes.first()? {
        Change::Add { row, .. } => Some(row),
        Change::Amend { .. } => None,
    }
}

fn is_proposed(substation: &Node) -> bool {
    substation.get("proposed").and_then(Node::flag) == Some(true)
}

fn make(change: &Change, document: &mut Node) {
    match change {
        Change::Add { table, row } => document.add_row(table, row.clone()),
        Change::Amend { table, id, removed, keys } => {
            let rows = document.get_mut(table).map(Node::items_mut).unwrap_or_default();
            for row in rows.iter_mut().filter(|row| row.id().as_ref() == Some(id)) {
                for key in *removed {
                    row.remove(key);
                }
                for (key, value) in keys.entries() {
                    row.set(key, value.clone());
                }
            }
        }
    }
}

/// In services, their periods, and the scenarios.
fn scale_headways(node: &mut Node, factor: f64) {
    match &mut node.value {
        Value::List(items) => {
            for item in items {
                scale_headways(item, factor);
            }
        }
        Value::Table(entries) => {
            for (key, value) in entries {
                match value.number(key) {
                    Ok(headway_s) if key == "headway_s" => {
                        value.value = Value::Number(factor * headway_s)
                    }
                    _ => scale_headways(value, factor),
                }
            }
        }
        _ => {}
    }
}
