//! The keys that a path such as `track.*.earth_s_per_km` stands for.

use crate::error::{Complaint, Origin, suggest};
use crate::study::format;
use crate::study::input::{Node, Value};

const EVERY_ROW: &str = "*";

#[derive(Clone, Debug)]
enum Step {
    Key(String),
    /// Counted from zero.
    Row(usize),
}

/// One key of one row or table.
#[derive(Clone, Debug, Default)]
pub struct Target {
    /// From the top of the document to the row or table.
    steps: Vec<Step>,
    /// The path that leads to this key alone.
    pub path: String,
    pub key: String,
}

impl Target {
    /// The row or table that has the key, unless the study leaves that table out.
    pub fn holder<'a>(&self, document: &'a Node) -> Option<&'a Node> {
        self.steps.iter().try_fold(document, |node, step| match step {
            Step::Key(key) => node.get(key),
            Step::Row(row) => node.items().get(*row),
        })
    }

    /// The same, but a table that is left out is added, as written at `origin`.
    pub fn holder_mut<'a>(&self, document: &'a mut Node, origin: &Origin) -> Option<&'a mut Node> {
        self.steps.iter().try_fold(document, |node, step| match step {
            Step::Key(key) => {
                if node.get(key).is_none() {
                    node.set(key, Node::table(origin, []));
                }
                node.get_mut(key)
            }
            Step::Row(row) => node.items_mut().get_mut(*row),
        })
    }

    /// `None` for a key at the top.
    pub fn table(&self) -> Option<&str> {
        if let Some(Step::Key(table)) = self.steps.first() { Some(table) } else { None }
    }

    /// The row of that table in which the key lies, however deep; or the table, if it has no rows.
    pub fn row<'a>(&self, document: &'a Node) -> Option<&'a Node> {
        let table = document.get(self.table()?)?;
        if let Some(Step::Row(row)) = self.steps.get(1) {
            table.items().get(*row)
        } else {
            Some(table)
        }
    }

    /// The key of that row under which it lies.
    pub fn key_of_the_row(&self) -> &str {
        let mut within = self.steps.iter().skip(1);
        let key = within.find_map(|step| if let Step::Key(key) = step { Some(key) } else { None });
        key.unwrap_or(&self.key)
    }

    fn then(&self, step: Step, label: &str) -> Self {
        let mut next = self.clone();
        next.steps.push(step);
        next.path += &format!("{label}.");
        next
    }
}

/// There is at least one.
pub fn targets(document: &Node, path: &str) -> Result<Vec<Target>, Complaint> {
    let mut found = Vec::new();
    in_table(Some(document), path, &Target::default(), &mut found)?;
    if found.is_empty() {
        let remedy = "add such a row to the study, or set the whole table";
        return Err(Complaint::new("the study has no such rows", remedy));
    }
    Ok(found)
}

/// Follows the `rest` of a path from a row or a table, which `so_far` leads to.
fn in_table(
    table: Option<&Node>,
    rest: &str,
    so_far: &Target,
    found: &mut Vec<Target>,
) -> Result<(), Complaint> {
    if table.is_some_and(|table| !matches!(table.value, Value::Table(_))) {
        let cause = format!("`{}` has no keys", so_far.path.trim_end_matches('.'));
        return Err(Complaint::new(cause, "end the path there, and give the whole value"));
    }
    if rest.is_empty() || rest == EVERY_ROW || rest.starts_with('.') {
        let remedy = "write KEY, TABLE.KEY or TABLE.ID.KEY, as in `track.*.earth_s_per_km`";
        return Err(Complaint::new("this is not the path of a key", remedy));
    }

    let Some((key, rest)) = rest.split_once('.') else {
        let path = format!("{}{rest}", so_far.path);
        found.push(Target { steps: so_far.steps.clone(), path, key: rest.into() });
        return Ok(());
    };
    let inner = table.and_then(|table| table.get(key));
    let so_far = so_far.then(Step::Key(key.into()), key);
    if !format::has_rows(key) && !inner.is_some_and(|inner| matches!(inner.value, Value::List(_))) {
        return in_table(inner, rest, &so_far, found);
    }

    let rows = inner.map_or(&[][..], Node::items);
    let Choice { label, rest } = Choice::among(rows, key, rest)?;
    for (position, row) in rows.iter().enumerate() {
        let own = label_of(row, position);
        if label.as_ref().is_none_or(|label| *label == own) {
            in_table(Some(row), rest, &so_far.then(Step::Row(position), &own), found)?;
        }
    }
    Ok(())
}

/// What a path calls a row: its id, or its name, or else its number in the table.
fn label_of(row: &Node, position: usize) -> String {
    let name = row.id().or_else(|| row.get("name")?.name());
    name.unwrap_or_else(|| (position + 1).to_string())
}

/// Which rows a path means.
struct Choice<'a> {
    /// `None` for all.
    label: Option<String>,
    /// What follows in the path.
    rest: &'a str,
}

impl<'a> Choice<'a> {
    /// An id may have dots of its own, so the longest that fits is taken.
    fn among(rows: &[Node], table: &str, path: &'a str) -> Result<Self, Complaint> {
        let after = |label: &str| path.strip_prefix(label)?.strip_prefix('.');
        if let Some(rest) = after(EVERY_ROW) {
            return Ok(Self { label: None, rest });
        }
        let Some((typed, _)) = path.rsplit_once('.') else {
            return Ok(Self { label: None, rest: path });
        };

        let labels: Vec<String> =
            rows.iter().enumerate().map(|(position, row)| label_of(row, position)).collect();
        let fitting = labels
            .iter()
            .filter_map(|label| after(label).map(|rest| Self { label: Some(label.clone()), rest }));
        fitting.min_by_key(|choice| choice.rest.len()).ok_or_else(|| {
            let remedy = suggest(typed, labels.iter().map(String::as_str));
            Complaint::new(format!("the table `{table}` has no row `{typed}`"), remedy)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn paths(path: &str) -> Result<Vec<String>, String> {
        let text = r#"
            name = "x"
            track = [{ id = "a" }, { id = "a.1" }]
            stretch = [{ track = "a" }, { track = "a.1" }]
            station = { name = "St. Mary" }
            service = [{ id = 7, periods = [{ headway_s = 1 }, { headway_s = 2 }] }]
        "#;
        let document = Node::parse(text, &Origin::default()).unwrap();
        let found = targets(&document, path).map_err(|complaint| complaint.cause)?;
        Ok(found.into_iter().map(|target| target.path).collect())
    }

    /// Expected values: the table of paths in docs/what-ifs.md.
    #[test]
    fn a_row_is_named_by_its_id_its_name_or_its_number() {
        for path in [
            "nominal_v",
            "traffic.step_s",
            "track.a.length_m",
            "track.a.1.length_m",
            "stretch.2.radius_m",
            "station.St. Mary.dwell_s",
            "service.7.periods.2.headway_s",
        ] {
            assert_eq!(paths(path), Ok(vec![path.into()]));
        }
    }

    /// Expected values: likewise.
    #[test]
    fn a_star_or_no_id_stands_for_every_row() {
        let both = Ok(vec!["track.a.zone".into(), "track.a.1.zone".into()]);
        assert_eq!(paths("track.*.zone"), both);
        assert_eq!(paths("track.zone"), both);
        assert_eq!(paths("service.*.periods.*.headway_s").unwrap().len(), 2);
    }

    #[test]
    fn a_path_that_leads_nowhere_is_refused() {
        for (path, words) in [
            ("track.b.zone", "no row `b`"),
            ("stretch.3.zone", "no row `3`"),
            ("pipe.*.depth_m", "no such rows"),
            ("name.first", "has no keys"),
            ("track.a.", "not the path"),
            ("track.*", "not the path"),
            ("", "not the path"),
        ] {
            assert!(paths(path).unwrap_err().contains(words), "{path}");
        }
    }
}
