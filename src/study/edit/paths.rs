//! Rewrites the paths in a study, for a copy of it in another folder.

use crate::output::{Bundle, slug};
use crate::study::input::Files;
use crate::study::{format, rule_set};
use std::collections::BTreeMap;
use std::path::{self, Component, Path, PathBuf};
use toml_edit::visit_mut::{self, VisitMut};
use toml_edit::{DocumentMut, Item, KeyMut, Value};

/// Besides the name of a table, these keys may name files.
const FILE_KEYS: [&str; 3] = ["file", "trace", "rules"];

/// Makes each path that leads to one of `files` lead there from `new_folder`, or from anywhere.
/// A file that is only in memory is added to the bundle.
pub fn redirect_files(
    document: &mut DocumentMut,
    files: &Files,
    bundle: &mut Bundle,
    new_folder: Option<&Path>,
) {
    let new_folder = new_folder.map(resolved);
    Move { files, bundle, new_folder, copies: BTreeMap::new() }.visit_document_mut(document);
}

struct Move<'a, 'b> {
    files: &'a Files,
    bundle: &'a mut Bundle<'b>,
    /// Absolute, and without links.
    new_folder: Option<PathBuf>,
    /// The new name of each file that has been added to the bundle.
    copies: BTreeMap<String, String>,
}

impl Move<'_, '_> {
    fn redirect(&mut self, key: &str, value: &mut Value) {
        if let Value::Array(items) = value {
            for item in items.iter_mut() {
                self.redirect(key, item);
            }
            return;
        }

        let Some(path) = value.as_str().and_then(|name| self.new_path(key, name)) else { return };
        let decor = value.decor().clone();
        *value = path.into();
        *value.decor_mut() = decor;
    }

    /// `None` if the text names no file.
    fn new_path(&mut self, key: &str, name: &str) -> Option<String> {
        if key == "rules" && rule_set::built_in_text(name).is_some() {
            return None;
        }
        if let Some(content) = self.files.only_in_memory(name) {
            return Some(self.copy(name, content));
        }

        let file = self.files.folder.join(name);
        let file = file.is_file().then(|| resolved(&file))?;
        let path = match &self.new_folder {
            Some(new_folder) => relative(&file, new_folder),
            None => file,
        };
        Some(path.to_string_lossy().into())
    }

    /// Gives the name of the copy. It is numbered, since two files may have one name in two folders.
    fn copy(&mut self, name: &str, content: &[u8]) -> String {
        let number = self.copies.len() + 1;
        let copy = self.copies.entry(name.into()).or_insert_with(|| {
            let (stem, ending) = name.rsplit_once('.').unwrap_or((name, "csv"));
            format!("inputs/{number}-{}.{}", slug(stem), slug(ending))
        });
        self.bundle.text(copy, content);
        copy.clone()
    }
}

impl VisitMut for Move<'_, '_> {
    fn visit_table_like_kv_mut(&mut self, key: KeyMut<'_>, item: &mut Item) {
        if let Item::Value(value) = item
            && may_name_files(key.get())
        {
            self.redirect(key.get(), value);
        }
        visit_mut::visit_table_like_kv_mut(self, key, item);
    }
}

fn may_name_files(key: &str) -> bool {
    FILE_KEYS.contains(&key) || format::columns(key).is_some()
}

/// The absolute path without `..`, and without links as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let absolute = path::absolute(path).unwrap_or_else(|_| path.into());
    let without_links = absolute.ancestors().find_map(|ancestor| {
        let existing = ancestor.canonicalize().ok()?;
        let rest = absolute.strip_prefix(ancestor).ok()?;
        Some(existing.join(rest))
    });

    let mut whole = PathBuf::new();
    for part in without_links.unwrap_or(absolute).components() {
        if part == Component::ParentDir {
            whole.pop();
        } else {
            whole.push(part);
        }
    }
    whole
}

/// The way from `folder` to `file`. With no root in common, as on two drives, it stays absolute.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let side_by_side = file.components().zip(folder.components());
    let shared = side_by_side.take_while(|(of_file, of_folder)| of_file == of_folder).count();
    if shared == 0 {
        return file.into();
    }

    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let down = file.components().skip(shared);
    up.chain(down).collect()
}
