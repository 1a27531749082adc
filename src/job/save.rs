//! A study as a file again.

use crate::error::Result;
use crate::output::{Bundle, CsvStyle};
use crate::study::Study;
use crate::study::edit::Editor;
use std::path::Path;

impl Study {
    /// Writes `study.toml` into `folder`, with the study's comments, its scenarios, and its settings
    /// written in. Files that it holds only in memory go under `inputs/`.
    ///
    /// # Errors
    /// If they cannot be written, or would replace files that an earlier call did not leave just so.
    /// A study in a scenario is refused, since the file would open as the base case.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<()> {
        if let Some(id) = self.scenario_id() {
            let cause = format!("the scenario `{id}` cannot be saved on its own");
            return Err(self.origin.says(cause, "save the base case, which holds it").into());
        }
        let folder = folder.as_ref();
        let mut bundle = Bundle::new("save", CsvStyle::default());
        bundle.spare_edits();

        let text = Editor::new(self)?.finish().text_in(&mut bundle, Some(folder));
        bundle.text("study.toml", text);
        bundle.write(folder, &self.files.paths())
    }
}
