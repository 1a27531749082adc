//! Which keys each kind of remedy takes.

use super::Offering;
use crate::error::listed;
use crate::study::OfferKind;
use crate::study::format::{RemedyKind, RemedyRow};
use crate::study::input::Node;
use crate::study::resolve::keys::{Checked, required};
use crate::study::resolve::resolver::Resolver;

/// Those that pass into the row of a parallel feeder.
pub const CABLE_KEYS: &[&str] =
    &["cable", "section_mm2", "count", "material", "temperature_c", "rating_a"];
/// Those that pass into the row of a store.
pub const STORE_KEYS: &[&str] = &[
    "kind",
    "at",
    "capacity_kwh",
    "efficiency_percent",
    "power_kw",
    "ohm",
    "empty_v",
    "full_v",
    "discharge_below_v",
    "charge_above_v",
];
const STRETCH_KEYS: &[&str] = &["from_m", "to_m", "piece_m", "cost"];

/// More than any kind has.
const MOST_KEYS_NAMED: usize = 20;

fn needed_keys(kind: RemedyKind) -> &'static [&'static str] {
    match kind {
        RemedyKind::Upgrade => &["substation", "type", "cost"],
        RemedyKind::Inverter => &["substation", "inverter_v", "cost"],
        RemedyKind::ReturnPoint => &["substation", "at", "ohm", "cost"],
        RemedyKind::ParallelFeeder => &["tracks", "every_m", "cost_per_m"],
        RemedyKind::Tie | RemedyKind::CrossBond => &["tracks", "every_m", "ohm", "cost"],
        RemedyKind::Insulation => &["tracks", "earth_s_per_km", "cost_per_m"],
        RemedyKind::Battery | RemedyKind::Converter => {
            &["at", "capacity_kwh", "efficiency_percent", "cost"]
        }
    }
}

fn optional_keys(kind: RemedyKind) -> Vec<&'static str> {
    match kind {
        RemedyKind::Upgrade => Vec::new(),
        RemedyKind::Inverter => vec!["inverter_kw"],
        RemedyKind::ReturnPoint => vec!["rating_a"],
        RemedyKind::ParallelFeeder => [STRETCH_KEYS, CABLE_KEYS].concat(),
        RemedyKind::Tie | RemedyKind::CrossBond => [STRETCH_KEYS, &["section_mm2"]].concat(),
        RemedyKind::Insulation => STRETCH_KEYS.into(),
        RemedyKind::Battery | RemedyKind::Converter => STORE_KEYS.into(),
    }
}

fn check_keys(kind: RemedyKind, node: &Node) -> Checked<()> {
    let name = format!("remedy of the kind `{}`", OfferKind::Remedy(kind).word());
    for key in needed_keys(kind) {
        required(node.get(key).filter(|value| !value.items().is_empty()), key, &name, node)?;
    }

    let mut known = vec!["id", "kind"];
    for key in [needed_keys(kind), &optional_keys(kind)].concat() {
        if !known.contains(&key) {
            known.push(key);
        }
    }
    match node.entries().iter().find(|(key, _)| !known.contains(&key.as_str())) {
        Some((key, value)) => Err(value.origin.says(
            format!("`{key}` has no effect on a {name}"),
            format!("remove it; that kind takes {}", listed(known, MOST_KEYS_NAMED)),
        )),
        None => Ok(()),
    }
}

impl Resolver<'_> {
    pub(super) fn remedy(
        &mut self,
        row: &RemedyRow,
        node: &Node,
        offering: &mut Offering,
    ) -> Checked<()> {
        offering.ids.claim(&row.id, node.at("id"))?;
        check_keys(row.kind, node)?;

        match row.kind {
            RemedyKind::Upgrade => self.upgrade(row, node, offering),
            RemedyKind::Inverter => self.inverter(row, node, offering),
            RemedyKind::ReturnPoint => self.return_point(row, node, offering),
            RemedyKind::Battery | RemedyKind::Converter => self.offered_store(row, node, offering),
            RemedyKind::ParallelFeeder
            | RemedyKind::Tie
            | RemedyKind::CrossBond
            | RemedyKind::Insulation => self.along_tracks(row, node, offering),
        }
    }
}
