//! Changes to single bonds and feeders that other rows have generated.

use super::keys::{Checked, first_given};
use super::resolver::Resolver;
use crate::error::suggest;
use crate::study::format::AmendmentRow;
use crate::study::input::Node;
use crate::study::{Bond, Feeder, Make};

const ONLY_OF_BONDS: [&str; 1] = ["section_mm2"];
const ONLY_OF_FEEDERS: [&str; 7] =
    ["resistor_ohm", "rating_a", "trip_a", "trip_step_a", "trip_a_per_ms", "breaking_ka", "mh"];

impl Resolver<'_> {
    pub fn amendment(&mut self, row: &AmendmentRow, node: &Node) -> Checked<()> {
        let document = self.document;
        let own_rows = document.rows("bond").iter().chain(document.rows("feeder"));
        if own_rows.filter_map(Node::id).any(|id| id == row.id) {
            let cause = format!("`{}` has a row of its own", row.id);
            return Err(node.at("id").says(cause, "change that row"));
        }

        let study = &mut self.study;
        if let Some(bond) = study.bonds.iter_mut().find(|bond| bond.id == row.id) {
            refuse(node, &ONLY_OF_FEEDERS, "bond", "remove it")?;
            amend_bond(bond, row);
            return Ok(());
        }
        if let Some(feeder) = study.feeders.iter_mut().find(|feeder| feeder.id == row.id) {
            refuse(node, &ONLY_OF_BONDS, "feeder", "give `ohm`, or write a [[feeder]] for it")?;
            amend_feeder(feeder, row);
            return Ok(());
        }

        let bonds = study.bonds.iter().map(|bond| bond.id.as_str());
        let feeders = study.feeders.iter().map(|feeder| feeder.id.as_str());
        let cause = format!("no generated bond or feeder has the id `{}`", row.id);
        let unknown = node.at("id").says(cause, suggest(&row.id, bonds.chain(feeders)));
        self.names.lost.excuse(&row.id, Err(unknown))
    }
}

fn refuse(node: &Node, keys: &[&str], kind: &str, remedy: &str) -> Checked<()> {
    match first_given(node, keys) {
        Some(key) => Err(node.at(key).says(format!("a generated {kind} has no `{key}`"), remedy)),
        None => Ok(()),
    }
}

fn amend_bond(bond: &mut Bond, row: &AmendmentRow) {
    bond.ohm = row.ohm.unwrap_or(bond.ohm);
    bond.section_mm2 = row.section_mm2.or(bond.section_mm2);
}

fn amend_feeder(feeder: &mut Feeder, row: &AmendmentRow) {
    if let Some(ohm) = row.ohm {
        feeder.make = Make::Ohm(ohm);
    }
    feeder.resistor_ohm = row.resistor_ohm.unwrap_or(feeder.resistor_ohm);
    feeder.rating_a = row.rating_a.or(feeder.rating_a);
    feeder.mh = row.mh.or(feeder.mh);

    let breaker = &mut feeder.breaker;
    breaker.trip_a = row.trip_a.or(breaker.trip_a);
    breaker.step_a = row.trip_step_a.or(breaker.step_a);
    breaker.rise_a_per_ms = row.trip_a_per_ms.or(breaker.rise_a_per_ms);
    breaker.breaking_ka = row.breaking_ka.or(breaker.breaking_ka);
}
