//! The changes to a disk of which a replacement consists.

use crate::error::{Error, ErrorKind, Origin};
use crate::output::content::Content;
use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::panic::resume_unwind;
use std::path::Path;
use std::thread;

/// The most files that are open at once, well within any system's limit.
const MOST_OPEN_FILES: usize = 64;
/// One thread waits for the disk to take this many of them, while other threads wait for theirs.
const SYNCS_PER_THREAD: usize = 8;

pub enum Change<'a> {
    /// Once it is done, the content outlasts a power cut.
    Write {
        path: &'a Path,
        content: &'a Content<'a>,
    },
    Rename {
        from: &'a Path,
        to: &'a Path,
    },
    /// With the folders above it.
    MakeFolder(&'a Path),
    /// Makes the names in a folder outlast a power cut, which may else undo them in any order.
    SyncFolder(&'a Path),
    RemoveFile(&'a Path),
    RemoveEmptyFolder(&'a Path),
    RemoveTree(&'a Path),
}

/// One of many files that are written together.
pub struct NewFile<'a> {
    pub path: &'a Path,
    pub content: &'a Content<'a>,
    /// Where it is bound for, as an error names it.
    pub place: &'a Path,
}

pub struct Unwritten<'a> {
    pub file: &'a NewFile<'a>,
    pub error: io::Error,
}

/// Any change may fail, or be the last.
pub trait Disk {
    fn make(&self, change: Change) -> io::Result<()>;

    /// A [`Change::Write`] for each file, in their order.
    fn write_all<'a>(&self, files: &'a [NewFile<'a>]) -> Result<(), Unwritten<'a>> {
        for file in files {
            let NewFile { path, content, .. } = *file;
            self.make(Change::Write { path, content })
                .map_err(|error| Unwritten { file, error })?;
        }
        Ok(())
    }
}

pub struct RealDisk;

impl Disk for RealDisk {
    fn make(&self, change: Change) -> io::Result<()> {
        match change {
            Change::Write { path, content } => write(path, content),
            Change::Rename { from, to } => fs::rename(from, to),
            Change::MakeFolder(path) => fs::create_dir_all(path),
            Change::SyncFolder(path) => sync_folder(path),
            Change::RemoveFile(path) => fs::remove_file(path),
            Change::RemoveEmptyFolder(path) => fs::remove_dir(path),
            Change::RemoveTree(path) => fs::remove_dir_all(path),
        }
    }

    /// A disk takes many syncs at once in little more than the time of one.
    fn write_all<'a>(&self, files: &'a [NewFile<'a>]) -> Result<(), Unwritten<'a>> {
        for group in files.chunks(MOST_OPEN_FILES) {
            let mut open = Vec::new();
            for file in group {
                let handle = create(file.path, file.content);
                open.push((file, handle.map_err(|error| Unwritten { file, error })?));
            }
            sync_together(&open)?;
        }
        Ok(())
    }
}

fn create(path: &Path, content: &Content) -> io::Result<File> {
    let mut file = File::create(path)?;
    content.write_to(&mut file)?;
    Ok(file)
}

fn write(path: &Path, content: &Content) -> io::Result<()> {
    where_possible(create(path, content)?.sync_all())
}

/// These threads only wait, so they are not counted among those of the job.
fn sync_together<'a>(open: &[(&'a NewFile<'a>, File)]) -> Result<(), Unwritten<'a>> {
    let sync_each = |part: &[(&'a NewFile<'a>, File)]| {
        for (file, handle) in part {
            where_possible(handle.sync_all()).map_err(|error| Unwritten { file, error })?;
        }
        Ok(())
    };

    thread::scope(|scope| {
        let mut waiting = Vec::new();
        for part in open.chunks(SYNCS_PER_THREAD) {
            match thread::Builder::new().spawn_scoped(scope, move || sync_each(part)) {
                Ok(thread) => waiting.push(thread),
                Err(_) => sync_each(part)?,
            }
        }
        for thread in waiting {
            thread.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        }
        Ok(())
    })
}

fn sync_folder(path: &Path) -> io::Result<()> {
    // Windows does not open a folder as a file, and NTFS logs changes of names in their order.
    if cfg!(windows) {
        return Ok(());
    }
    // The dot makes the empty path the current folder.
    where_possible(File::open(path.join(".")).and_then(|folder| folder.sync_all()))
}

/// Some network drives cannot sync, and results can be written there all the same.
fn where_possible(synced: io::Result<()>) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
    match synced {
        Err(error) if matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        synced => synced,
    }
}

/// A failure to write that has a remedy of its own.
pub fn cannot_write(path: &Path, cause: impl Display, remedy: &str) -> Error {
    let origin = Origin::file(path.display().to_string());
    let remedy = format!("{remedy}, or choose another folder with --out");
    Error::new(ErrorKind::Output, origin.says(format!("cannot write: {cause}"), remedy))
}
