//! Remedies at one place: upgrades, inverters, return points and stores.

use super::remedy::STORE_KEYS;
use super::{MOST_ARTICLES, Offering};
use crate::error::suggest;
use crate::notation::figure;
use crate::study::format::RemedyRow;
use crate::study::input::{NewRow, Node};
use crate::study::resolve::errors::follows_an_error;
use crate::study::resolve::keys::Checked;
use crate::study::resolve::resolver::Resolver;
use crate::study::{Article, Change, Leg, Offer, OfferKind, Place, Substation, Terminal};

/// An upgrade takes these away with the old rectifiers.
const RECTIFIER_KEYS: &[&str] = &[
    "no_load_v",
    "internal_ohm",
    "rated_kw",
    "regulation_percent",
    "groups",
    "rating_a",
    "duty_class",
    "internal_mh",
];
/// A substation keeps these, unless its new type has its own.
const INVERTER_KEYS: &[&str] = &["reversible", "inverter_v", "inverter_kw"];

impl Resolver<'_> {
    /// The substation keeps its feeders.
    pub(super) fn upgrade(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let name = row.r#type.as_deref().unwrap_or_default();
        let types = || self.file.substation_type.with(self.document, "substation_type");
        let Some((_, of_type)) = types().find(|(own, _)| own.id == name) else {
            let remedy = suggest(name, types().map(|(own, _)| own.id.as_str()));
            let unknown = node.at("type").says(format!("unknown substation type `{name}`"), remedy);
            return self.names.lost.excuse(name, Err(unknown));
        };

        let is_taken = |key: &str| RECTIFIER_KEYS.contains(&key) || INVERTER_KEYS.contains(&key);
        let keys = NewRow::at(&node.origin).taking_if(of_type, is_taken).finish();
        self.amend_substation(row, &format!("type {name}"), RECTIFIER_KEYS, keys, offering)
    }

    pub(super) fn inverter(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let keys = NewRow::at(&node.origin).taking(node, INVERTER_KEYS).finish();
        let what = format!("inverter above {} V", figure(row.inverter_v.unwrap_or_default()));
        self.amend_substation(row, &what, INVERTER_KEYS, keys, offering)
    }

    /// Remedies of one kind for one substation rule each other out, and so share an offer.
    fn amend_substation(
        &self,
        row: &RemedyRow,
        what: &str,
        removed: &'static [&'static str],
        keys: Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let node = keys.clone();
        let substation = self.standing_substation(row, &node)?;
        let id = &substation.id;
        let change = Change::Amend { table: "substation", id: id.clone(), removed, keys };
        let article = article(row, format!("{what} in {id}"), change);

        let kind = OfferKind::Remedy(row.kind);
        let is_rival = |offer: &&mut Offer| {
            let amends =
                |change: &Change| matches!(change, Change::Amend { id: own, .. } if own == id);
            offer.kind == kind && offer.articles[0].changes.iter().any(amends)
        };
        match offering.offers.iter_mut().find(is_rival) {
            Some(rival) if rival.articles.len() == MOST_ARTICLES => {
                let cause = format!("`{id}` is over the limit of {MOST_ARTICLES} such remedies");
                Err(node.origin.says(cause, "offer fewer"))
            }
            Some(rival) => {
                rival.articles.push(article);
                Ok(())
            }
            None => {
                let place = self.study.site_of(Terminal::Bus(substation.buses[0]));
                let place =
                    place.or_else(|| self.start_of_first_track()).ok_or_else(follows_an_error)?;
                offering
                    .add(Offer { kind, legs: vec![Leg::at(place)], articles: vec![article] }, &node)
            }
        }
    }

    /// Stands for the place of a substation that no cable of its own joins to a track.
    fn start_of_first_track(&self) -> Option<Place> {
        let (track, first) = self.study.tracks.first_key_value()?;
        Some(Place { track, at_m: first.start_m })
    }

    fn standing_substation(&self, row: &RemedyRow, node: &Node) -> Checked<&Substation> {
        let id = row.substation.as_deref().unwrap_or_default();
        let substation =
            &self.study.substations[self.named_substation(id, node.at("substation"))?];
        if substation.is_proposed {
            let cause = format!("`{id}` is only proposed, so a design does without it");
            let remedy = "remove its `proposed`, or this remedy";
            return Err(node.at("substation").says(cause, remedy));
        }
        Ok(substation)
    }

    pub(super) fn return_point(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let substation = &self.standing_substation(row, node)?.id;
        let at = row.at.as_deref().unwrap_or_default();
        let feeder = NewRow::at(&node.origin)
            .taking(node, &["id"])
            .text("from", &format!("rail:{at}"))
            .text("to", &format!("bus:{substation}-"))
            .taking(node, &["ohm", "rating_a"])
            .finish();
        let change = Change::Add { table: "feeder", row: feeder };
        self.offer_at_a_place(
            row,
            node,
            article(row, format!("return to {substation}"), change),
            offering,
        )
    }

    pub(super) fn offered_store(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        let store =
            NewRow::at(&node.origin).taking(node, &["id"]).taking(node, STORE_KEYS).finish();
        let what = format!("store of {} kWh", figure(row.capacity_kwh.unwrap_or_default()));
        let change = Change::Add { table: "storage", row: store };
        self.offer_at_a_place(row, node, article(row, what, change), offering)
    }

    fn offer_at_a_place(
        &self,
        row: &RemedyRow,
        node: &Node,
        article: Article,
        offering: &mut Offering,
    ) -> Checked<()> {
        let at = row.at.as_deref().unwrap_or_default();
        let place = self.sided_place(at, node.at("at"))?.place;
        if self.has_bought(&article) {
            return Ok(());
        }
        let kind = OfferKind::Remedy(row.kind);
        offering.add(Offer { kind, legs: vec![Leg::at(place)], articles: vec![article] }, node)
    }

    /// Whether the study has all its rows already, as one has that a design has written. Where only
    /// an id is the same, it stays on offer, and is refused as a duplicate once it is built.
    pub(super) fn has_bought(&self, article: &Article) -> bool {
        let stands = |change: &Change| {
            let Change::Add { table, row } = change else { return false };
            let is_alike = |own: &Node| {
                let same = |key: &str| own.get(key).map(Node::name) == row.get(key).map(Node::name);
                row.id().is_some() && ["id", "at", "from", "to"].into_iter().all(same)
            };
            self.document.rows(table).iter().any(is_alike)
        };
        article.changes.iter().all(stands)
    }
}

fn article(row: &RemedyRow, what: String, change: Change) -> Article {
    Article { id: row.id.clone(), what, cost: row.cost.unwrap_or_default(), changes: vec![change] }
}
