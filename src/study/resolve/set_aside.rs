//! Rows that could not be decoded are set aside, so that the errors of the others are found too.

use super::errors::report;
use super::resolver::Resolver;
use crate::error::{Diagnostic, Origin};
use crate::study::format::{has_rows, top_level_keys};
use crate::study::input::{Node, Value};

/// Other rows are read by these, so nothing more can be said until they are mended.
const NEVER_SET_ASIDE: [&str; 6] = ["rules", "taper", "material", "wire", "rail", "cable"];

/// A row that is no longer in the document.
pub struct SetAside {
    table: String,
    row: Node,
}

/// Takes each row out that one of `errors` points into, and likewise each key of the study that is
/// no table. An unknown key stays, since it may be a table that other rows name.
pub fn set_aside(document: &mut Node, errors: &[Diagnostic]) -> Vec<SetAside> {
    let Value::Table(entries) = &mut document.value else { return Vec::new() };
    let is_flawed = |node: &Node| is_blamed(node, errors);
    let may_go =
        |key: &str| top_level_keys().any(|known| known == key) && !NEVER_SET_ASIDE.contains(&key);

    entries.retain(|(key, node)| !may_go(key) || has_rows(key) || !is_flawed(node));

    let mut aside = Vec::new();
    for (table, node) in entries.iter_mut().filter(|(key, _)| may_go(key) && has_rows(key)) {
        let (flawed, sound): (Vec<_>, _) = node.items().iter().cloned().partition(is_flawed);
        node.value = Value::List(sound);
        aside.extend(flawed.into_iter().map(|row| SetAside { table: table.clone(), row }));
    }
    aside
}

/// Whether an error stands on the line of this node, or of a value within it.
fn is_blamed(node: &Node, errors: &[Diagnostic]) -> bool {
    let is_within = match &node.value {
        Value::Table(entries) => entries.iter().any(|(_, value)| is_blamed(value, errors)),
        Value::List(items) => items.iter().any(|item| is_blamed(item, errors)),
        _ => false,
    };
    is_within || errors.iter().any(|error| stands_at(error, &node.origin))
}

fn stands_at(error: &Diagnostic, origin: &Origin) -> bool {
    error.line() == Some(origin.line) && error.file() == origin.file.as_deref()
}

impl Resolver<'_> {
    /// They count as lost. What they take from the catalogue can be checked all the same.
    pub fn rows_set_aside(&mut self, aside: &[SetAside]) {
        for SetAside { table, row } in aside {
            self.names.lost.add_row(table, row);
            if let Some(id) = row.id().filter(|_| table == "structure") {
                report(self.names.structures.claim(&id, row.at("id")), &mut self.log);
            }
            self.check_catalogue_names(row);
        }
    }

    fn check_catalogue_names(&mut self, row: &Node) {
        let catalogue = &self.study.catalogue;
        for (key, node) in row.entries() {
            let Some(name) = node.name() else { continue };
            let unknown = match key.as_str() {
                "wire" => catalogue.wire(&name, &node.origin).err(),
                "rail" => catalogue.rail(&name, &node.origin).err(),
                "messenger" => catalogue.messenger(&name, &node.origin).err(),
                "cable" => catalogue.cable(&name, &node.origin).err(),
                "material" => catalogue.material(&name, &node.origin).err(),
                _ => None,
            };
            if let Some(found) = unknown {
                self.log.error(found);
            }
        }
    }
}
