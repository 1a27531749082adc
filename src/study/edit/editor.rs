//! Adds, changes and removes the rows of a study's tables, in whichever form they are written.

use super::edited::Edited;
use super::values::{set, update_key, update_row, written_row};
use crate::error::{Result, printable};
use crate::study::input::Node;
use crate::study::settings::is_set;
use crate::study::{Change, Study, format};
use std::collections::BTreeSet;
use std::iter::Peekable;
use std::{mem, slice};
use toml_edit::{
    Array, ArrayOfTables, Decor, DocumentMut, InlineTable, Item, Table, TableLike, Value,
};

/// Keys with their new values; `None` removes a key.
pub type Changes = Vec<(&'static str, Option<Value>)>;

/// The text of a study, as it is being changed. The study itself stays as it was read.
pub struct Editor<'a> {
    study: &'a Study,
    document: DocumentMut,
    /// The tables all of whose rows stand in the text.
    taken_in: BTreeSet<&'a str>,
}

impl<'a> Editor<'a> {
    /// The text has the study's settings written in.
    pub fn new(study: &'a Study) -> Result<Self> {
        if let Some(setting) = study.settings().iter().find(|setting| setting.is_over_scenario) {
            let cause = "a setting on top of a scenario cannot be written into the study";
            let remedy = "write it into the scenario, or begin its path with `scenario.ID.`";
            return Err(setting.origin().says(cause, remedy).into());
        }
        let text = study.source.recipe.text.trim_start_matches('\u{feff}');
        let document = text.parse().map_err(|error| {
            study.origin.says(format!("cannot edit the study: {error}"), "save it as plain UTF-8")
        })?;

        let mut editor = Self { study, document, taken_in: BTreeSet::new() };
        for key in &study.source.changed_keys {
            let read = study.source.document.get(key);
            if format::has_rows(key) && read.is_some() {
                editor.take_in(key);
            } else {
                update_key(editor.document.as_table_mut(), "", key, read);
            }
        }
        Ok(editor)
    }

    /// The row as it was read, from the study or from a table file.
    pub fn row(&self, table: &str, id: &str) -> Option<&'a Node> {
        let has_id = |row: &&Node| row.get("id").and_then(Node::name).as_deref() == Some(id);
        self.rows_as_read(table).iter().find(has_id)
    }

    fn rows_as_read(&self, table: &str) -> &'a [Node] {
        self.study.source.document.rows(table)
    }

    /// The rows of a table as `[[table]]` entries or as an inline list, whichever it has.
    /// A table that is left out, or is a single row, is first made a list.
    fn rows_mut(&mut self, table: &str) -> &mut Item {
        let item = self.document.entry(table).or_insert(Item::ArrayOfTables(ArrayOfTables::new()));
        *item = match mem::take(item) {
            Item::Table(row) => Item::ArrayOfTables(ArrayOfTables::from_iter([row])),
            Item::Value(row) if !row.is_array() => {
                Item::Value(Array::from_iter([row.decorated("", "")]).into())
            }
            rows => rows,
        };
        item
    }

    fn row_mut(&mut self, table: &str, id: &str) -> Option<&mut dyn TableLike> {
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => Some(rows.iter_mut().find(|row| has_id(&**row, id))?),
            Item::Value(Value::Array(rows)) => {
                let mut rows = rows.iter_mut().filter_map(Value::as_inline_table_mut);
                Some(rows.find(|row| has_id(&**row, id))?)
            }
            _ => None,
        }
    }

    /// Writes the rows that come from files into the study itself, so that they can be changed.
    /// They keep their order.
    pub fn take_in(&mut self, table: &'a str) {
        if !self.taken_in.insert(table) {
            return;
        }
        let mut read =
            ReadRows { table, rest: self.rows_as_read(table).iter().peekable(), study: self.study };

        let is_set_whole = self.study.source.document.get(table).is_some_and(is_set);
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) if !is_set_whole => read.merge_with_entries(rows),
            Item::Value(Value::Array(rows))
                if !is_set_whole && !rows.iter().all(|row| names_file(table, row)) =>
            {
                read.merge_with_list(rows);
            }
            _ => self.drop_table(table),
        }
        for row in read.rest {
            self.append(table, written_row(table, row));
        }
    }

    /// Removes a table. The comments above its rows go with it.
    pub fn drop_table(&mut self, table: &str) {
        self.document.remove(table);
    }

    /// Removes the rows that `is_removed` picks as they were read. Their comments stay.
    pub fn remove_rows(&mut self, table: &'a str, is_removed: impl Fn(&Node) -> bool) {
        let mut fates = self.rows_as_read(table).iter().map(&is_removed);
        if !fates.clone().any(|is_removed| is_removed) {
            return;
        }
        self.take_in(table);

        let mut comments = String::new();
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => rows.retain(|row| {
                let goes = fates.next() == Some(true);
                if goes {
                    comments += &comments_of_entry(row);
                }
                !goes
            }),
            Item::Value(Value::Array(rows)) => rows.retain(|row| {
                let goes = fates.next() == Some(true);
                if goes {
                    comments += &comments_in(row.decor());
                }
                !goes
            }),
            _ => {}
        }
        if !comments.is_empty() {
            let end = self.document.trailing().as_str().unwrap_or_default();
            let heading = format!("# From rows of `{table}` that are no longer here:");
            self.document.set_trailing(format!("{end}\n{heading}\n{comments}"));
        }
    }

    /// Makes a purchase's change, and says in a comment why a row is added.
    pub fn make(&mut self, change: &Change, comment: &str) {
        match change {
            Change::Add { table, row } => {
                self.append(table, written_row(table, row));
                self.comment_on_last_row(table, comment);
            }
            Change::Amend { table, id, removed, keys } => {
                self.take_in(table);
                let Some(row) = self.row_mut(table, id) else { return };
                for key in removed.iter().filter(|key| keys.get(key).is_none()) {
                    row.remove(key);
                }
                for (key, value) in written_row(table, keys) {
                    set(row, &key, value);
                }
            }
        }
    }

    fn comment_on_last_row(&mut self, table: &str, comment: &str) {
        let comment = printable(comment);
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => {
                if let Some(row) = rows.iter_mut().last() {
                    row.decor_mut().set_prefix(format!("\n# {comment}\n"));
                }
            }
            Item::Value(Value::Array(rows)) => {
                if let Some(row) = rows.iter_mut().last() {
                    row.decor_mut().set_prefix(format!("\n  # {comment}\n  "));
                }
            }
            _ => {}
        }
    }

    /// Takes a key from one `[table]` to a new one, under another name.
    pub fn move_key(&mut self, [table, key]: [&str; 2], [new_table, new_key]: [&str; 2]) {
        let own = self.document.get_mut(table).and_then(Item::as_table_like_mut);
        let Some(value) = own.and_then(|own| own.remove(key)) else { return };
        let mut new = Table::new();
        new.insert(new_key, value);
        self.document.insert(new_table, Item::Table(new));
    }

    pub fn append(&mut self, table: &str, row: InlineTable) {
        match self.rows_mut(table) {
            Item::ArrayOfTables(rows) => rows.push(row.into_table()),
            Item::Value(Value::Array(rows)) => {
                rows.push_formatted(Value::from(row).decorated("\n  ", ""));
            }
            _ => {}
        }
    }

    /// Changes the row with this id, if there is one.
    pub fn change(&mut self, table: &str, id: &str, changes: Changes) {
        let Some(row) = self.row_mut(table, id) else { return };
        for (key, value) in changes {
            if let Some(value) = value {
                set(row, key, value);
            } else {
                row.remove(key);
            }
        }
    }

    pub fn finish(self) -> Edited {
        Edited::new(self.document, self.study)
    }
}

/// The rows of a table as they were read, of which the first have been written already.
struct ReadRows<'a> {
    table: &'a str,
    rest: Peekable<slice::Iter<'a, Node>>,
    study: &'a Study,
}

impl ReadRows<'_> {
    /// The rows of a file stand where the entry that named it stood, and the first gets its comment.
    fn merge_with_entries(&mut self, rows: &mut ArrayOfTables) {
        for mut row in mem::take(rows) {
            if !format::is_table_file(self.table, row.contains_key("file")) {
                self.update(&mut row);
                rows.push(row);
                continue;
            }
            while let Some(taken) = self.next_of_a_file() {
                let mut taken = taken.into_table();
                taken.set_position(row.position());
                *taken.decor_mut() = mem::take(row.decor_mut());
                rows.push(taken);
            }
        }
    }

    fn merge_with_list(&mut self, rows: &mut Array) {
        let written: Vec<Value> = rows.iter().cloned().collect();
        rows.clear();
        for mut row in written {
            if names_file(self.table, &row) {
                while let Some(taken) = self.next_of_a_file() {
                    rows.push_formatted(Value::from(taken).decorated("\n  ", ""));
                }
                continue;
            }
            if let Some(row) = row.as_inline_table_mut() {
                self.update(row);
            }
            rows.push_formatted(row);
        }
    }

    /// `row` is the next one, as the study itself writes it.
    fn update(&mut self, row: &mut dyn TableLike) {
        if let Some(read) = self.rest.next() {
            update_row(row, self.table, read);
        }
    }

    fn next_of_a_file(&mut self) -> Option<InlineTable> {
        let row = self.rest.next_if(|row| row.origin.file != self.study.origin.file)?;
        Some(written_row(self.table, row))
    }
}

/// Those above an entry, beside its heading, and on its keys.
fn comments_of_entry(row: &Table) -> String {
    let mut comments = comments_in(row.decor());
    for (name, item) in row {
        comments.extend(row.key(name).map(|key| comments_in(key.leaf_decor())));
        comments.extend(item.as_value().map(|value| comments_in(value.decor())));
    }
    comments
}

/// Each on a line of its own.
fn comments_in(decor: &Decor) -> String {
    let texts = [decor.prefix(), decor.suffix()].into_iter().filter_map(|text| text?.as_str());
    let lines = texts.flat_map(str::lines).map(str::trim);
    lines.filter(|line| line.starts_with('#')).map(|line| format!("{line}\n")).collect()
}

fn names_file(table: &str, row: &Value) -> bool {
    let has_file = row.as_inline_table().is_some_and(|row| row.contains_key("file"));
    row.is_str() || format::is_table_file(table, has_file)
}

/// An id may be written as text or as a bare number.
fn has_id(row: &dyn TableLike, id: &str) -> bool {
    let Some(own) = row.get("id").and_then(Item::as_value) else { return false };
    own.as_str() == Some(id) || own.as_integer().is_some_and(|number| number.to_string() == id)
}
