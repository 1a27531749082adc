//! What `design` may buy. Each article is kept as the rows that it would add or change, so those are
//! checked, and mean the same, as if the user had written them.
//!
//! - `spots`: places at even spacing, shared by tracks side by side.
//! - `site`: new substations.
//! - `remedy`: the keys of each other kind. `fitting` has those at one place, and `stretch` those
//!   along the tracks.

mod fitting;
mod remedy;
mod site;
mod spots;
mod stretch;

use super::assumptions::Assumptions;
use super::errors::{Logged, report};
use super::keys::Checked;
use super::names::Ids;
use super::resolver::Resolver;
use crate::study::format::DesignKeys;
use crate::study::input::Node;
use crate::study::{Offer, Offers};
use std::sync::Arc;

/// The most that a study may offer: sites, pieces of track, and other remedies together.
const MOST_OFFERS: usize = 5000;
/// The most types of substation, and the most upgrades or inverters of one substation.
const MOST_ARTICLES: usize = 50;

/// The offers so far.
#[derive(Default)]
struct Offering {
    offers: Vec<Offer>,
    assumptions: Assumptions,
    /// Of the rows of `site` and `remedy`.
    ids: Ids,
}

impl Offering {
    fn add(&mut self, offer: Offer, node: &Node) -> Checked<()> {
        if self.offers.len() == MOST_OFFERS {
            let cause = format!("the study is over the limit of {MOST_OFFERS} sites and remedies");
            return Err(node.origin.says(cause, "space them more widely"));
        }
        self.offers.push(offer);
        Ok(())
    }
}

impl Resolver<'_> {
    pub fn offers(&mut self) {
        let mut offering = Offering::default();
        let types_are_sound = self.check_substation_types().logged(&mut self.log).is_ok();
        if types_are_sound {
            for (row, node) in self.file.site.with(self.document, "site") {
                let added = self.site(row, node, &mut offering);
                report(added, &mut self.log);
            }
        }
        for (row, node) in self.file.remedy.with(self.document, "remedy") {
            let added = self.remedy(row, node, &mut offering);
            report(added, &mut self.log);
        }
        stretch::put_best_insulation_last(&mut offering.offers);

        let keys = self.design_keys();
        let assumptions = offering.assumptions.sentences();
        self.study.offers = Arc::new(Offers { all: offering.offers, keys, assumptions });
    }

    fn design_keys(&mut self) -> DesignKeys {
        let keys = self.file.design.clone().unwrap_or_default();
        let node = self.document.get("design").unwrap_or(self.document);

        if keys.outages.as_ref().is_some_and(Vec::is_empty) {
            let remedy = "name some kinds, or remove the key";
            self.log.error(node.at("outages").says("`outages` is empty", remedy));
        }
        if keys.outages.is_some() && self.file.outages.is_some() {
            let cause = "`outages` under `[design]` has no effect beside `[outages]`";
            self.log.warn(node.at("outages").says(cause, "remove it"));
        }
        keys
    }
}
