//! Moves one set of files between the folder of results and a hidden shelf.

use super::disk::{Change, Disk, NewFile, Unwritten, cannot_write};
use super::journal::folders_of;
use super::order::Wave;
use crate::error::{Error, Result};
use crate::output::content::ResultFile;
use crate::output::folder::is_taken;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const CLOSE_IT: &str =
    "close it if it is open in Excel or another program, see that it may be changed";

/// Each file of the set is either in its place or on the shelf, so the disk tells how far a move got.
pub struct Shelf<'a> {
    disk: &'a dyn Disk,
    folder: &'a Path,
    path: PathBuf,
    /// In the order in which they are put in.
    slots: Vec<Slot<'a>>,
}

struct Slot<'a> {
    name: &'a str,
    place: PathBuf,
    /// Named by a number, so that nobody takes it for a result.
    shelved: PathBuf,
}

impl<'a> Shelf<'a> {
    pub fn new(disk: &'a dyn Disk, folder: &'a Path, path: PathBuf, names: &'a [String]) -> Self {
        let slot = |(position, name): (usize, &'a String)| Slot {
            name,
            place: folder.join(name),
            shelved: path.join(position.to_string()),
        };
        let slots = names.iter().enumerate().map(slot).collect();
        Self { disk, folder, path, slots }
    }

    /// Makes the shelf, and writes these files of its set onto it, in the order given.
    pub fn stock(&self, files: &[ResultFile]) -> Result<()> {
        self.make_folder(&self.path)?;

        let slots: BTreeMap<_, _> = self.slots.iter().map(|slot| (slot.name, slot)).collect();
        let mut new_files = Vec::new();
        for ResultFile { name, content } in files {
            let Slot { place, shelved, .. } = slots[name.as_str()];
            new_files.push(NewFile { path: shelved, content, place });
        }
        let written = self.disk.write_all(&new_files);
        written.map_err(|Unwritten { file, error }| Error::output(file.place, error))?;
        self.sync_folder(&self.path)
    }

    pub fn is_full(&self) -> bool {
        self.slots.iter().all(|slot| is_taken(&slot.shelved))
    }

    /// Puts in the rest of a set that was left in part. If somebody has since filled an empty place
    /// or emptied a full one, the set cannot be made whole, and so gets no verdict.
    pub fn make_whole(&self) -> Result<()> {
        let is_as_left = |slot: &Slot| is_taken(&slot.place) != is_taken(&slot.shelved);
        if self.slots.iter().all(is_as_left) { self.put_in() } else { Ok(()) }
    }

    /// Moves onto the shelf each file that is not there yet.
    pub fn take_out(&self) -> Result<()> {
        for wave in self.waves().rev() {
            for Slot { place, shelved, .. } in wave.iter().rev() {
                if is_taken(place) && !is_taken(shelved) {
                    let moved = self.disk.make(Change::Rename { from: place, to: shelved });
                    moved.map_err(|error| cannot_write(place, error, CLOSE_IT))?;
                }
            }
            self.sync(wave)?;
        }
        Ok(())
    }

    /// Moves into its place each file that is on the shelf.
    pub fn put_in(&self) -> Result<()> {
        for wave in self.waves() {
            for slot in wave.iter().filter(|slot| is_taken(&slot.shelved)) {
                self.put_in_place(slot)?;
            }
            self.sync(wave)?;
        }
        Ok(())
    }

    fn put_in_place(&self, Slot { place, shelved, .. }: &Slot) -> Result<()> {
        if is_taken(place) {
            return Err(cannot_write(place, "another file has taken this name", "move it away"));
        }
        if let Some(parent) = place.parent() {
            self.make_folder(parent)?;
        }
        let moved = self.disk.make(Change::Rename { from: shelved, to: place });
        moved.map_err(|error| cannot_write(place, error, CLOSE_IT))
    }

    fn waves(&self) -> impl DoubleEndedIterator<Item = &[Slot<'a>]> {
        self.slots.chunk_by(|first, second| Wave::of(first.name) == Wave::of(second.name))
    }

    fn make_folder(&self, path: &Path) -> Result<()> {
        if path.is_dir() {
            return Ok(());
        }
        if is_taken(path) {
            return Err(cannot_write(path, "a file has the name of this folder", "move it away"));
        }
        self.disk.make(Change::MakeFolder(path)).map_err(|error| Error::output(path, error))
    }

    /// Makes the moves of a wave outlast a power cut.
    fn sync(&self, wave: &[Slot]) -> Result<()> {
        for name in folders_of(wave.iter().map(|slot| slot.name)) {
            let nested = self.folder.join(name);
            if nested.is_dir() {
                self.sync_folder(&nested)?;
            }
        }
        self.sync_folder(self.folder)?;
        self.sync_folder(&self.path)
    }

    fn sync_folder(&self, path: &Path) -> Result<()> {
        self.disk.make(Change::SyncFolder(path)).map_err(|error| Error::output(path, error))
    }
}
