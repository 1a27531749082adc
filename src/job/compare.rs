//! Two runs side by side.

use super::options::Options;
use crate::error::Result;
use crate::output::{Bundle, CsvStyle, Results};
use crate::report::comparison::{self, SavedRun};
use crate::report::{self, FrontPage, chapters, terminal};
use std::fmt;
use std::path::{Path, PathBuf};

/// What changed between two runs. `Display` gives the summary that the command prints.
#[derive(Debug)]
pub struct Comparison {
    first: SavedRun,
    second: SavedRun,
    csv: CsvStyle,
}

impl Comparison {
    /// Reads the folders that two runs wrote their results to.
    ///
    /// # Errors
    /// If either holds no results.
    pub fn new(
        first: impl AsRef<Path>,
        second: impl AsRef<Path>,
        options: &Options,
    ) -> Result<Self> {
        let first = SavedRun::read(first.as_ref())?;
        let second = SavedRun::read(second.as_ref())?;
        Ok(Self { first, second, csv: options.csv })
    }

    /// Writes the tables, the overlaid profiles and `report.html` into `folder`.
    ///
    /// # Errors
    /// As for [`Run::write`](crate::Run::write). The reports that are compared count as inputs.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<()> {
        self.bundle().write(folder.as_ref(), &self.inputs())
    }

    /// The same files in memory, with the tables and figures by name.
    ///
    /// # Errors
    /// If a table cannot be made.
    pub fn results(&self) -> Result<Results> {
        self.bundle().into_results(&self.inputs())
    }

    fn inputs(&self) -> [PathBuf; 2] {
        [&self.first, &self.second].map(|side| side.files.folder.join("report.html"))
    }

    fn bundle<'a>(&self) -> Bundle<'a> {
        let Self { first, second, csv } = self;
        let front = FrontPage {
            kind: "Comparison of two runs",
            name: &first.summary.name,
            facts: vec![("First", first.title()), ("Second", second.title())],
            verdict: None,
            remarks: comparison::conclusions(first, second),
            assumed: &[],
            checks: Vec::new(),
            is_steady: true,
        };
        let chapter = chapters::comparison::chapter(first, second);

        let mut bundle = Bundle::new("compare", *csv);
        bundle.text("report.html", report::html(&front, &[&chapter]));
        chapter.add_files_to(&mut bundle);
        bundle
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&terminal::comparison::summary(&self.first, &self.second))
    }
}
