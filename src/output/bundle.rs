//! The files of one job, which are written all together or not at all.

use super::content::{Content, ResultFile};
use super::csv_style::CsvStyle;
use super::folder::{Inputs, Listing};
use super::names::{caseless, first_free};
use super::replace::{Disk, RealDisk, Staging, with_lock};
use super::spool::Spool;
use super::table::Table;
use crate::error::{Origin, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const OTHER_FOLDER: &str = "choose another folder with --out";

pub struct Bundle<'a> {
    pub(super) job: String,
    pub(super) style: CsvStyle,
    /// Under their caseless names, so no two are one file on Windows.
    pub(super) files: BTreeMap<String, ResultFile<'a>>,
    pub(super) spares_edits: bool,
}

impl<'a> Bundle<'a> {
    pub fn new(job: &str, style: CsvStyle) -> Self {
        Self { job: job.into(), style, files: BTreeMap::new(), spares_edits: false }
    }

    fn add(&mut self, name: impl Into<String>, content: Content<'a>) {
        let name = name.into();
        self.files.insert(caseless(&name), ResultFile { name, content });
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.files.values().map(|file| file.name.as_str())
    }

    fn has_file(&self, name: &str) -> bool {
        self.files.contains_key(&caseless(name))
    }

    fn has_folder(&self, name: &str) -> bool {
        let prefix = caseless(name) + "/";
        self.files.keys().any(|name| name.starts_with(&prefix))
    }

    pub fn text(&mut self, name: &str, text: impl Into<Vec<u8>>) {
        self.add(name, Content::Bytes(text.into()));
    }

    pub fn table(&mut self, name: &str, table: impl Into<Arc<Table>>) {
        self.add(name, Content::Table(table.into(), self.style));
    }

    pub fn spool(&mut self, name: &str, spool: &'a Spool) {
        self.add(name, Content::Spool(spool));
    }

    /// A figure whose name is taken gets a number.
    pub fn svg(&mut self, stem: &str, svg: &str) {
        let stem = first_free(stem, |stem| self.has_file(&format!("{stem}.svg")));
        self.text(&format!("{stem}.svg"), svg);
    }

    /// Takes another job's files into a folder of its own. `inner` is told the folder's name.
    pub fn nest(&mut self, folder: &str, inner: impl FnOnce(&str) -> Result<Self>) -> Result<()> {
        let folder = first_free(folder, |folder| self.has_folder(folder));
        for file in inner(&folder)?.files.into_values() {
            self.add(format!("{folder}/{}", file.name), file.content);
        }
        Ok(())
    }

    /// Turns the tables into text on all threads, which writing would do on one.
    /// A table that has a fault stays, so that writing reports it.
    pub fn spell_out_tables(&mut self) {
        self.files.par_iter_mut().for_each(|(_, file)| {
            if let Content::Table(table, style) = &file.content
                && let Ok(text) = table.csv(*style)
            {
                file.content = Content::Bytes(text);
            }
        });
    }

    /// Has writing refuse to replace a file that is not as this job last left it.
    pub fn spare_edits(&mut self) {
        self.spares_edits = true;
    }

    /// Takes the place of this job's earlier files in `folder`. Refuses to replace any of `inputs`.
    pub fn write(self, folder: &Path, inputs: &[PathBuf]) -> Result<()> {
        self.write_on(&RealDisk, folder, inputs)
    }

    pub(super) fn write_on(self, disk: &dyn Disk, folder: &Path, inputs: &[PathBuf]) -> Result<()> {
        let inputs = Inputs::new(inputs);
        self.check_inputs_are_spared(folder, &inputs)?;

        with_lock(folder, || {
            let staging = Staging::new(disk, folder);
            staging.recover()?;

            let earlier = Listing::read(folder, &self.job)?;
            self.check_edits_are_spared(folder, &earlier)?;

            let mut removable = earlier.files();
            removable.retain(|name| !inputs.contains(&folder.join(name)));
            let listing = Listing::file(&self.job, self.names());
            // The listing is written last, so that no file is younger unless it has been edited.
            let files: Vec<_> = self.files.into_values().chain([listing]).collect();
            staging.replace(&files, removable)
        })
    }

    fn check_inputs_are_spared(&self, folder: &Path, inputs: &Inputs) -> Result<()> {
        let mut targets = self.names().map(|name| folder.join(name));
        let Some(input) = targets.find(|target| inputs.contains(target)) else { return Ok(()) };

        let origin = Origin::file(input.display().to_string());
        Err(origin.says("a result would overwrite this input file", OTHER_FOLDER).into())
    }

    fn check_edits_are_spared(&self, folder: &Path, earlier: &Listing) -> Result<()> {
        // The user goes on with a design's study, and a design that finds nothing would remove it.
        let study = (self.job == "design").then_some("study.toml");
        let mut spared = self.names().filter(|_| self.spares_edits).chain(study);
        let Some(name) = spared.find(|name| earlier.is_edited(name)) else { return Ok(()) };

        let origin = Origin::file(folder.join(name).display().to_string());
        let cause =
            format!("the {} would overwrite this file, which may hold your corrections", self.job);
        Err(origin.says(cause, OTHER_FOLDER).into())
    }
}
