//! Warnings where a setting does less than it seems to, or more.

use super::path::Target;
use super::precedence::{Key, overlap};
use super::setting::{Setting, is_set};
use crate::error::{Complaint, listed};
use crate::study::format;
use crate::study::input::{Node, displaces};
use crate::study::scenario::{is_meant, names};
use std::collections::BTreeSet;

pub const REPLACED: &str = "another setting takes its place";
const MOST_SCENARIOS_NAMED: usize = 6;

/// A setting, once all have been made.
pub struct Applied<'a> {
    pub setting: &'a Setting,
    pub targets: &'a [Target],
    pub document: &'a Node,
}

impl Applied<'_> {
    /// `scenarios` are those still to come, with the rows of their files in place.
    pub fn warnings(&self, scenarios: &[Node]) -> Vec<Complaint> {
        if self.is_replaced() {
            return vec![Complaint::new(REPLACED, "leave one out, or put the wider one first")];
        }
        let mut warnings = self.where_it_gives_way();
        warnings.extend(self.under_a_later_stretch());
        warnings.extend(self.of_an_unused_type(scenarios));
        warnings.extend(self.against(scenarios));
        warnings
    }

    fn is_replaced(&self) -> bool {
        let origin = self.setting.origin();
        let stands = |target: &Target| {
            let value = target.holder(self.document).and_then(|holder| holder.get(&target.key));
            value.is_some_and(|value| value.origin == origin)
        };
        !self.setting.value.is_empty() && !self.targets.iter().any(stands)
    }

    fn keys(&self) -> BTreeSet<Key<'_>> {
        let keys = self.targets.iter().filter_map(|target| {
            Some(Key::of(target.table()?, target.row(self.document)?, target.key_of_the_row()))
        });
        keys.collect()
    }

    /// Less those that say the same, and the stretches of other tracks.
    fn rivals_in<'d>(&self, document: &'d Node) -> BTreeSet<Key<'d>> {
        let tracks: BTreeSet<String> = self.rows_of("track").filter_map(Node::id).collect();
        let own = self.setting.node();
        Key::all_in(document, |key, row, value| {
            let is_elsewhere = key.kind == "stretch"
                && !tracks.is_empty()
                && names(row, "track").is_some_and(|its| its.is_disjoint(&tracks));
            !is_elsewhere && own.as_ref().is_none_or(|own| own.value != value.value)
        })
    }

    fn where_it_gives_way(&self) -> Vec<Complaint> {
        let keys = self.keys();
        let written = self.rivals_in(self.document);
        let stronger =
            written.into_iter().filter(|it| keys.iter().any(|own| own.gives_way_to(*it)));
        stronger.map(|Key { kind, name }| no_effect(kind, name)).collect()
    }

    fn under_a_later_stretch(&self) -> Option<Complaint> {
        let key = self.setting.key();
        let is_covered = |row: &Node| {
            let later = self.document.rows("stretch").iter().rev();
            let mut later = later.take_while(|other| !std::ptr::eq(*other, row));
            let differs = |its: &Node| row.get(key).is_none_or(|own| own.value != its.value);
            later.any(|other| other.get(key).is_some_and(differs) && overlap(row, other))
        };
        let is_of_extent = ["track", "from_m", "to_m"].contains(&key);
        (!is_of_extent && self.rows_of("stretch").any(is_covered))
            .then(|| no_effect("later stretch", key))
    }

    fn of_an_unused_type(&self, scenarios: &[Node]) -> Option<Complaint> {
        let ids: Vec<String> = self.rows_of("track_type").filter_map(Node::id).collect();
        let tracks = scenarios.iter().chain([self.document]).flat_map(|own| own.rows("track"));
        let mut used = tracks.filter_map(|track| track.get("type")?.name());
        (!ids.is_empty() && !used.any(|id| ids.contains(&id))).then(|| {
            Complaint::new("no track is of this type, so the setting has no effect", "check the id")
        })
    }

    fn rows_of(&self, table: &'static str) -> impl Iterator<Item = &Node> {
        let targets = self.targets.iter().filter(move |target| target.table() == Some(table));
        targets.filter_map(|target| target.row(self.document))
    }

    fn against(&self, scenarios: &[Node]) -> Vec<Complaint> {
        let keys = self.keys();
        let mut overriding = Vec::new();
        let mut hidden = Vec::new();
        for scenario in scenarios {
            let written = self.rivals_in(scenario);
            let mut pairs = keys.iter().flat_map(|own| written.iter().map(move |it| (*own, *it)));
            if pairs.clone().any(|(own, its)| own.gives_way_to(its))
                || self.targets.iter().any(|target| self.is_changed_by(scenario, target))
            {
                overriding.extend(scenario.id());
            }
            if !self.setting.value.is_empty() && pairs.any(|(own, its)| its.gives_way_to(own)) {
                hidden.extend(scenario.id());
            }
        }

        let mut warnings = Vec::new();
        if !overriding.is_empty() {
            let ids = listed(overriding, MOST_SCENARIOS_NAMED);
            warnings.push(Complaint::new(
                format!("the setting gives way to what the scenarios {ids} state"),
                "choose the scenario first, or begin the path with `scenario.ID.`, to change it there",
            ));
        }
        if !hidden.is_empty() {
            let ids = listed(hidden, MOST_SCENARIOS_NAMED);
            warnings.push(Complaint::new(
                format!("the setting also hides what the scenarios {ids} state in a wider table"),
                "set the same key as they do, if they are to keep theirs",
            ));
        }
        warnings
    }

    /// Whether the scenario gives the very row another value, or says the same in another way.
    fn is_changed_by(&self, scenario: &Node, target: &Target) -> bool {
        let key = target.key_of_the_row();
        let states = |change: &Node| {
            change.entries().iter().any(|(own, value)| !is_set(value) && displaces(own, key))
        };
        let Some((table, row)) = target.table().zip(target.row(self.document)) else {
            return scenario.get(key).is_some_and(|value| !is_set(value));
        };
        let mut changes = scenario.rows(table).iter().filter(|change| states(change));
        changes.any(|change| !format::has_rows(table) || is_meant(table, row, change))
    }
}

fn no_effect(kind: &str, key: &str) -> Complaint {
    Complaint::new(
        format!("the setting has no effect wherever any {kind} has its own `{key}`"),
        "set or remove that key too, if the setting is to hold there",
    )
}
