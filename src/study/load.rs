//! Loading a study from a file or from text.

use super::Study;
use super::format::FORMAT;
use super::input::{Files, InputFile, Node, Value};
use super::resolve::resolve;
use super::settings;
use super::table_files::expand_files;
use super::written::{Recipe, Source};
use crate::error::{Log, Origin, Result};
use crate::limits;
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

impl Study {
    /// Reads a study file and the tables and rule sets that it names.
    ///
    /// # Errors
    /// [`ErrorKind::Input`](crate::ErrorKind::Input), with everything that was found wrong.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let folder = path.parent().unwrap_or(Path::new(""));
        let name = path.file_name().unwrap_or_default().to_string_lossy();

        let mut files = Files::in_folder(folder);
        let text = open(&name, &mut files, &mut Log::default())?.text()?;
        Recipe { text, file_name: Some(name.into()), settings: Vec::new() }.read(files)
    }

    /// Reads a study from text. The files that it names are looked for in `folder`.
    ///
    /// # Errors
    /// As for [`Study::load`].
    pub fn from_toml(text: &str, folder: impl AsRef<Path>) -> Result<Self> {
        Self::from_toml_and_files(text, folder, [])
    }

    /// The same, with some of the files given by name and content. Those are not looked for.
    ///
    /// # Errors
    /// As for [`Study::load`].
    pub fn from_toml_and_files(
        text: &str,
        folder: impl AsRef<Path>,
        given: impl IntoIterator<Item = (String, Vec<u8>)>,
    ) -> Result<Self> {
        let mut files = Files::in_folder(folder.as_ref());
        for (name, content) in given {
            files.supply(&name, content)?;
        }
        Recipe::of_text(text.into()).read(files)
    }

    /// The same study with one more file at hand, which a later [`Study::set`] may name.
    ///
    /// # Errors
    /// If the content cannot be read.
    pub fn with_file(&self, name: &str, content: Vec<u8>) -> Result<Self> {
        let mut study = self.clone();
        study.files.supply(name, content)?;
        Ok(study)
    }
}

impl Recipe {
    pub fn of_text(text: String) -> Self {
        Self { text, ..Self::default() }
    }

    /// The base case.
    pub fn read(self, mut files: Files) -> Result<Study> {
        let mut log = Log::default();
        let origin = match &self.file_name {
            Some(name) => open(name, &mut files, &mut log)?.origin(),
            None => Origin::file("study"),
        };
        let mut document = Node::parse(&self.text, &origin)?;
        check_format(&document)?;
        expand_files(&mut document, &mut files, &mut log);
        let changed_keys = self.apply_settings(&mut document, &mut files, &mut log)?;

        let source = Source { recipe: self, document: document.clone(), changed_keys };
        resolve(Arc::new(source), document, None, files, log)
    }

    /// Gives the top-level keys under which anything has changed.
    fn apply_settings(
        &self,
        document: &mut Node,
        files: &mut Files,
        log: &mut Log,
    ) -> Result<Vec<String>> {
        if self.settings.is_empty() {
            return Ok(Vec::new());
        }
        let before = document.clone();
        let of_base = self.settings.iter().filter(|setting| !setting.is_over_scenario);
        settings::apply(of_base, document, files, log);
        check_format(document)?;

        let entries = before.entries().iter().chain(document.entries());
        let keys: BTreeSet<&String> = entries.map(|(key, _)| key).collect();
        Ok(keys.into_iter().filter(|key| before.get(key) != document.get(key)).cloned().collect())
    }
}

/// The study's own file.
fn open(name: &str, files: &mut Files, log: &mut Log) -> Result<InputFile> {
    Ok(files.open(name, None, limits::STUDY_BYTES, &Origin::default(), log)?)
}

/// The format decides how the rest is read, so it is checked first.
fn check_format(document: &Node) -> Result<()> {
    let at = document.at("format");
    let refusal = match document.get("format").map(|node| &node.value) {
        Some(Value::Number(format)) if *format == f64::from(FORMAT) => return Ok(()),
        Some(Value::Number(format)) if *format > f64::from(FORMAT) => at.says(
            format!("the study has format {format}, and this release reads up to {FORMAT}"),
            "install a newer railvolt",
        ),
        _ => at.says(
            "the study does not give a known `format`",
            format!("start the file with `format = {FORMAT}`"),
        ),
    };
    Err(refusal.into())
}
