//! Which keys of a study give way to which.

use super::generated::{generating_paths, is_bond_id};
use crate::study::input::{Node, displaces};
use crate::study::scenario::names;
use std::collections::BTreeSet;

const AMENDED_BOND: &str = "amended bond";
const AMENDED_FEEDER: &str = "amended feeder";
/// Those that take part. Of stock it is the keys of its taper.
const TABLES: [&str; 11] = [
    "track_type",
    "track",
    "stretch",
    "cross_bond",
    "tie",
    "substation",
    "amendment",
    "service",
    "station",
    "taper",
    "stock",
];

/// A key of any row of one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key<'a> {
    /// The name of its table; but amendments are of two kinds.
    pub kind: &'a str,
    pub name: &'a str,
}

impl<'a> Key<'a> {
    pub fn of(table: &'a str, row: &Node, name: &'a str) -> Self {
        let kind = match table {
            "amendment" if row.id().is_some_and(|id| is_bond_id(&id)) => AMENDED_BOND,
            "amendment" => AMENDED_FEEDER,
            _ => table,
        };
        Self { kind, name }
    }

    /// Those of a study or a scenario that count, going by the key, its row and its value.
    pub fn all_in(
        document: &'a Node,
        counts: impl Fn(Self, &Node, &Node) -> bool,
    ) -> BTreeSet<Self> {
        let mut keys = BTreeSet::new();
        for table in TABLES {
            for row in document.rows(table) {
                let holder = if table == "stock" { row.get("taper") } else { Some(row) };
                for (name, value) in holder.map_or(&[][..], Node::entries) {
                    let key = Self::of(table, row, name);
                    keys.extend(counts(key, row, value).then_some(key));
                }
            }
        }
        keys
    }

    /// Whether it has no effect where the other one applies.
    pub fn gives_way_to(self, other: Self) -> bool {
        let is_same = self.name == other.name && self.name != "id";
        match (self.kind, other.kind) {
            ("track_type", "track") => self.name != "id" && displaces(other.name, self.name),
            ("track_type" | "track", "stretch")
            | ("cross_bond" | "tie", AMENDED_BOND)
            | ("taper", "stock") => is_same,
            ("substation", AMENDED_FEEDER) => generating_paths("feeder", other.name)
                .contains(&format!("substation.{}", self.name)),
            ("service", "station") => is_same && self.name == "dwell_s",
            _ => false,
        }
    }
}

/// Whether two stretches have any piece of track in common.
pub fn overlap(one: &Node, other: &Node) -> bool {
    let tracks = names(one, "track").zip(names(other, "track"));
    let chainage_m = |row: &Node, key: &str| row.get(key)?.number(key).ok();
    let ends_before = |first: &Node, second: &Node| {
        let ends_m = chainage_m(first, "to_m").zip(chainage_m(second, "from_m"));
        ends_m.is_some_and(|(end_m, start_m)| end_m <= start_m)
    };
    tracks.is_some_and(|(own, others)| !own.is_disjoint(&others))
        && !ends_before(one, other)
        && !ends_before(other, one)
}
