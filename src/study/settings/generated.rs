//! What a study has, and does not write out: the bonds of a `[[cross_bond]]` or a `[[tie]]`, the
//! feeders of a substation's short form, and built-in stock.

use super::in_scenarios;
use super::path::{Target, targets};
use super::setting::Setting;
use crate::error::{Complaint, Log};
use crate::study::input::Node;

/// How the ids of generated bonds begin.
const BOND_PREFIXES: [&str; 2] = ["cross-bond:", "tie:"];

/// The path of a key of a bond or a feeder.
struct LinkPath<'a> {
    table: &'a str,
    /// `None` for every row.
    id: Option<&'a str>,
    key: &'a str,
}

impl<'a> LinkPath<'a> {
    fn of(path: &'a str) -> Option<Self> {
        let (table, rest) = path.split_once('.')?;
        let (id, key) = rest.rsplit_once('.').unwrap_or(("*", rest));
        let id = (id != "*").then_some(id);
        ["bond", "feeder"].contains(&table).then_some(Self { table, id, key })
    }
}

/// The keys that a setting changes, once the document has the rows to hold them.
pub fn targets_of(
    setting: &Setting,
    document: &mut Node,
    log: &mut Log,
) -> Result<Vec<Target>, Complaint> {
    add_built_in_stock(setting, document);
    in_scenarios::add_rows(setting, document)?;
    match LinkPath::of(&setting.path) {
        Some(link @ LinkPath { id: None, .. }) => of_every_link(&link, setting, document, log),
        Some(LinkPath { table, id: Some(id), key }) if is_generated(document, table, id) => {
            if !has_row(document, "amendment", id) {
                let origin = setting.origin();
                document
                    .add_row("amendment", Node::table(&origin, [("id", Node::text(&origin, id))]));
            }
            targets(document, &format!("amendment.{id}.{key}"))
        }
        _ => targets(document, &setting.path),
    }
}

/// Those of the table's own rows, and those of the rows that generate more.
fn of_every_link(
    link: &LinkPath,
    setting: &Setting,
    document: &mut Node,
    log: &mut Log,
) -> Result<Vec<Target>, Complaint> {
    let LinkPath { table, key, .. } = *link;
    let mut found = targets(document, &setting.path).unwrap_or_default();
    for path in generating_paths(table, key) {
        let generates = |target: &Target| {
            table == "bond" || target.holder(document).is_some_and(|row| row.get("at").is_some())
        };
        found.extend(targets(document, &path).unwrap_or_default().into_iter().filter(generates));
    }

    let has_generated = match table {
        "bond" => !document.rows("cross_bond").is_empty() || !document.rows("tie").is_empty(),
        _ => document.rows("substation").iter().any(|row| row.get("at").is_some()),
    };
    if has_generated && generating_paths(table, key).is_empty() {
        let cause = format!("the generated {table}s have no `{key}` in common");
        let remedy = format!("name one by its id, or write them out as [[{table}]] rows");
        if found.is_empty() {
            return Err(Complaint::new(cause, remedy));
        }
        log.warn(setting.origin().says(format!("{cause}, and stay as they are"), remedy));
    } else {
        forget_amendments(document, link);
    }

    if found.is_empty() { targets(document, &setting.path) } else { Ok(found) }
}

/// Where the rows that generate bonds or feeders have a key of those.
pub fn generating_paths(table: &str, key: &str) -> Vec<String> {
    let of_substations =
        |keys: &[&str]| keys.iter().map(|key| format!("substation.{key}")).collect();
    match (table, key) {
        ("bond", "ohm" | "section_mm2") => vec![format!("cross_bond.{key}"), format!("tie.{key}")],
        ("feeder", "ohm") => of_substations(&["feeder_ohm", "return_ohm"]),
        ("feeder", "rating_a") => of_substations(&["feeder_rating_a", "return_rating_a"]),
        ("feeder", "trip_a" | "trip_step_a" | "trip_a_per_ms" | "breaking_ka") => {
            of_substations(&[key])
        }
        _ => Vec::new(),
    }
}

/// A key that is set for every bond, or every feeder, holds for the amended ones too.
fn forget_amendments(document: &mut Node, link: &LinkPath) {
    let Some(amendments) = document.get_mut("amendment") else { return };
    for row in amendments.items_mut() {
        let is_of_a_bond = row.id().is_some_and(|id| is_bond_id(&id));
        if is_of_a_bond == (link.table == "bond") {
            row.remove(link.key);
        }
    }
}

/// Whether the id has the form of a generated one. That it exists is checked with its amendment.
fn is_generated(document: &Node, table: &str, id: &str) -> bool {
    if has_row(document, table, id) {
        return false;
    }
    if table == "bond" {
        return is_bond_id(id);
    }
    let mut substations = document.rows("substation").iter().filter_map(Node::id);
    substations.any(|own| ["out", "back"].iter().any(|way| id.starts_with(&format!("{own}-{way}"))))
}

pub fn is_bond_id(id: &str) -> bool {
    BOND_PREFIXES.iter().any(|prefix| id.starts_with(prefix))
}

pub fn has_row(document: &Node, table: &str, id: &str) -> bool {
    document.rows(table).iter().any(|row| row.id().as_deref() == Some(id))
}

/// Built-in stock that a service names gets a row of the study, if the setting is about it.
fn add_built_in_stock(setting: &Setting, document: &mut Node) {
    let Some(rest) = setting.path.strip_prefix("stock.") else { return };
    let is_for_every_row = rest.starts_with("*.") || !rest.contains('.');
    let services = document.rows("service").iter();
    let named: Vec<String> = services.filter_map(|row| row.get("stock")?.name()).collect();

    let origin = setting.origin();
    for id in named {
        let is_meant = is_for_every_row || rest.starts_with(&format!("{id}."));
        if is_meant && !has_row(document, "stock", &id) {
            let keys = ["id", "type"].map(|key| (key, Node::text(&origin, &id)));
            document.add_row("stock", Node::table(&origin, keys));
        }
    }
}
