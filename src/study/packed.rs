//! A study with all the files that it reads, as bytes that another machine can take up.

use super::Study;
use super::input::Files;
use super::written::Recipe;
use crate::error::Result;
use crate::packing::{pack, unpack};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;

/// Packed studies are kept, so a change to [`Packed`] needs a new label, and a reader for this one.
const LABEL: &str = "railvolt study 1";

#[derive(Serialize, Deserialize)]
struct Packed {
    recipe: Recipe,
    scenario: Option<String>,
    /// Only for messages, and for files that a later setting names.
    folder: String,
    files: BTreeMap<String, Vec<u8>>,
}

impl Study {
    /// The study as bytes, with its settings and all the files that it or its scenarios read.
    ///
    /// # Errors
    /// If a large file has changed or gone since the study was loaded.
    pub fn pack(&self) -> Result<Vec<u8>> {
        let mut files = self.files.clone();
        // A scenario that is refused here is refused there too.
        for scenario in self.scenario_ids().filter_map(|id| self.scenario(id).ok()) {
            files.learn_from(&scenario.files);
        }

        let packed = Packed {
            recipe: self.source.recipe.clone(),
            scenario: self.scenario_id().map(String::from),
            folder: files.folder.to_string_lossy().into(),
            files: files.contents()?,
        };
        pack(LABEL, &packed)
    }

    /// The study that [`Study::pack`] was called on, in this release or an earlier one. It needs none
    /// of its files on the disk.
    ///
    /// # Errors
    /// If the bytes are not those of a study.
    pub fn unpack(bytes: &[u8]) -> Result<Self> {
        let packed: Packed = unpack(LABEL, bytes)?;
        let mut files = Files::in_folder(Path::new(&packed.folder));
        for (name, content) in packed.files {
            files.supply(&name, content)?;
        }
        packed.recipe.read(files)?.in_scenario(packed.scenario.as_deref())
    }
}
