//! The changed text of a study, to be run or written.

use super::paths::redirect_files;
use crate::error::Result;
use crate::output::Bundle;
use crate::study::Study;
use crate::study::input::Files;
use crate::study::written::Recipe;
use std::path::Path;
use toml_edit::DocumentMut;

/// It names its files as the study that it was made from does.
#[derive(Clone, Debug)]
pub struct Edited {
    document: DocumentMut,
    files: Files,
}

impl Edited {
    pub(super) fn new(document: DocumentMut, from: &Study) -> Self {
        Self { document, files: from.files.afresh() }
    }

    /// The base case that a user would load from its file.
    pub fn study(&self) -> Result<Study> {
        Recipe::of_text(self.document.to_string()).read(self.files.clone())
    }

    /// The text, for a bundle that is written into `folder`. If that is not known yet, the paths in it
    /// are absolute. A file that no disk has is added to the bundle.
    pub fn text_in(&self, bundle: &mut Bundle, folder: Option<&Path>) -> String {
        let mut document = self.document.clone();
        redirect_files(&mut document, &self.files, bundle, folder);
        document.to_string()
    }
}
