//! Opening input files: size limit, checksum and text encoding.

use super::scan::Scan;
use super::shelf::{Content, Shelved};
use crate::error::{Diagnostic, Log, Origin};
use crate::limits;
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// A file that the study was read from.
#[derive(Clone, Debug)]
pub struct InputFile {
    /// As the study names it; this is what a report shows.
    pub name: String,
    pub path: PathBuf,
    pub sha256: String,
    pub bytes: u64,
    pub is_workbook: bool,
    /// How it was read, in sentences for the report.
    pub remarks: Vec<String>,
    encoding: &'static Encoding,
    /// `None` if it is only on the disk.
    content: Option<Content>,
}

impl InputFile {
    pub fn origin(&self) -> Origin {
        Origin::file(self.path.display().to_string())
    }

    /// The content as UTF-8.
    pub fn reader(&self) -> Result<Box<dyn Read + Send>, Diagnostic> {
        let file: Box<dyn Read + Send> = match &self.content {
            Some(content) => Box::new(Cursor::new(content.clone())),
            None => Box::new(File::open(&self.path).map_err(|error| self.unreadable(error))?),
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding((self.encoding != UTF_8).then_some(self.encoding))
            .utf8_passthru(true)
            .strip_bom(true)
            .build(file);
        Ok(Box::new(decoder))
    }

    /// The content as it was saved.
    pub fn raw(&self) -> Result<Cow<'_, [u8]>, Diagnostic> {
        match &self.content {
            Some(content) => Ok(content.as_ref().into()),
            None => fs::read(&self.path).map(Cow::from).map_err(|error| self.unreadable(error)),
        }
    }

    pub fn text(&self) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.reader()?.read_to_string(&mut text).map_err(|error| self.unreadable(error))?;
        Ok(composed(&text).into_owned())
    }

    pub fn unreadable(&self, error: impl Display) -> Diagnostic {
        self.origin().says(format!("cannot read: {error}"), "check the file and its permissions")
    }

    /// The file's own mark comes first, then the study's `label`, then a guess.
    fn choose_encoding(
        &self,
        scan: &Scan,
        label: Option<&str>,
        asked_at: &Origin,
        log: &mut Log,
    ) -> Result<&'static Encoding, Diagnostic> {
        if let Some(marked) = scan.marked {
            return Ok(marked);
        }

        if let Some(label) = label {
            let named = Encoding::for_label_no_replacement(label.as_bytes());
            let fitting = named.filter(|named| *named != UTF_8 || scan.guess.is_none());
            return fitting.ok_or_else(|| {
                let cause = format!("`{}` cannot be read with the encoding `{label}`", self.name);
                asked_at.says(cause, "name its code page, such as `windows-1250`")
            });
        }

        let Some(guess) = scan.guess else { return Ok(UTF_8) };
        log.warn(self.origin().says(
            format!("not UTF-8, so its code page was guessed: {}", guess.name()),
            "if names come out wrong, save it as UTF-8, or give `encoding` beside a table's `file`",
        ));
        Ok(guess)
    }
}

/// The files of one study, which are named relative to its folder.
#[derive(Clone, Debug, Default)]
pub struct Files {
    pub folder: PathBuf,
    /// Each path once, in the order of opening.
    pub opened: Vec<InputFile>,
    /// By the name that the study gives it. It may hold files that have not been opened.
    shelf: BTreeMap<String, Arc<Shelved>>,
}

impl Files {
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: folder.into(), ..Self::default() }
    }

    /// The same files, with none opened yet.
    pub fn afresh(&self) -> Self {
        Self { opened: Vec::new(), ..self.clone() }
    }

    /// From now on, the name stands for these bytes.
    pub fn supply(&mut self, name: &str, bytes: Vec<u8>) -> Result<(), Diagnostic> {
        let shelved = Shelved::from_memory(bytes)
            .map_err(|error| inaccessible(Path::new(name), &error, &Origin::default()))?;
        self.shelf.insert(name.into(), Arc::new(shelved));
        Ok(())
    }

    /// The content of a file that the disk does not have, or no longer as it was read.
    pub fn only_in_memory(&self, name: &str) -> Option<&[u8]> {
        let content = self.shelf.get(name)?.content.as_ref()?.as_ref();
        let is_on_disk = fs::read(self.folder.join(name)).is_ok_and(|saved| saved == content);
        (!is_on_disk).then_some(content)
    }

    /// The content of each file that has been read or supplied, by its name.
    pub fn contents(&self) -> Result<BTreeMap<String, Vec<u8>>, Diagnostic> {
        let mut contents = BTreeMap::new();
        for (name, shelved) in &self.shelf {
            let bytes = match &shelved.content {
                Some(content) => content.as_ref().to_vec(),
                None => read_unchanged(&self.folder.join(name), &shelved.scan)?,
            };
            contents.insert(name.clone(), bytes);
        }
        Ok(contents)
    }

    /// Takes on what another set of the same study's files has read.
    pub fn learn_from(&mut self, other: &Self) {
        self.shelf.extend(other.shelf.clone());
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.opened.iter().map(|file| file.path.clone()).collect()
    }

    /// Adds to what the report says of how a file was read.
    pub fn remark(&mut self, file: &InputFile, sentences: Vec<String>) {
        let remark = sentences.join(" ");
        if let Some(opened) = self.opened.iter_mut().find(|opened| opened.path == file.path)
            && !remark.is_empty()
            && !opened.remarks.contains(&remark)
        {
            opened.remarks.push(remark);
        }
    }

    /// Checks the file and finds its encoding. `asked_at` is the line that names it.
    pub fn open(
        &mut self,
        name: &str,
        encoding: Option<&str>,
        most_bytes: u64,
        asked_at: &Origin,
        log: &mut Log,
    ) -> Result<InputFile, Diagnostic> {
        let path = self.folder.join(name);
        let shelved = self.shelved(name, most_bytes, asked_at)?;
        let scan = &shelved.scan;
        let mut file = InputFile {
            name: name.into(),
            path,
            sha256: scan.sha256.clone(),
            bytes: shelved.bytes,
            is_workbook: scan.is_workbook,
            remarks: Vec::new(),
            encoding: UTF_8,
            content: shelved.content.clone(),
        };

        // A file that may be larger than a table is read line by line.
        let is_streamed = most_bytes > limits::TABLE_BYTES && !scan.is_workbook;
        if is_streamed && scan.longest_line_bytes > limits::LINE_BYTES {
            let remedy = "check that this is a CSV file, with one row on each line";
            return Err(file.origin().says("a line is over the limit of 1 MB", remedy));
        }
        file.encoding = file.choose_encoding(scan, encoding, asked_at, log)?;

        if !self.opened.iter().any(|seen| seen.path == file.path) {
            self.opened.push(file.clone());
        }
        Ok(file)
    }

    /// A file is looked over once.
    fn shelved(
        &mut self,
        name: &str,
        most_bytes: u64,
        asked_at: &Origin,
    ) -> Result<Arc<Shelved>, Diagnostic> {
        let path = self.folder.join(name);
        if let Some(known) = self.shelf.get(name) {
            check_size(&path, known.bytes, most_bytes, asked_at)?;
            return Ok(known.clone());
        }

        let bytes = size_of_plain_file(&path, asked_at)?;
        check_size(&path, bytes, most_bytes, asked_at)?;
        let read = Shelved::from_disk(&path, bytes);
        let shelved = Arc::new(read.map_err(|error| inaccessible(&path, &error, asked_at))?);
        self.shelf.insert(name.into(), shelved.clone());
        Ok(shelved)
    }
}

fn size_of_plain_file(path: &Path, asked_at: &Origin) -> Result<u64, Diagnostic> {
    let metadata = fs::metadata(path).map_err(|error| inaccessible(path, &error, asked_at))?;
    if !metadata.is_file() {
        let cause = cannot_read(path, "it is not a plain file");
        return Err(asked_at.says(cause, "name a file, such as study.toml"));
    }
    Ok(metadata.len())
}

fn check_size(path: &Path, bytes: u64, most: u64, asked_at: &Origin) -> Result<(), Diagnostic> {
    if bytes > most {
        let cause = cannot_read(path, format!("it is over the limit of {} MB", most >> 20));
        return Err(asked_at.says(cause, "check that it is the right file, or split the study"));
    }
    Ok(())
}

fn read_unchanged(path: &Path, earlier: &Scan) -> Result<Vec<u8>, Diagnostic> {
    let origin = Origin::file(path.display().to_string());
    let unreadable = |error| inaccessible(path, &error, &origin);
    let bytes = fs::read(path).map_err(unreadable)?;
    if Scan::of(bytes.as_slice()).map_err(unreadable)?.sha256 != earlier.sha256 {
        return Err(origin.says("the file has changed since it was read", "load the study again"));
    }
    Ok(bytes)
}

fn inaccessible(path: &Path, error: &io::Error, asked_at: &Origin) -> Diagnostic {
    let remedy = "check the path; a study names its files relative to itself";
    asked_at.says(cannot_read(path, error), remedy)
}

fn cannot_read(path: &Path, reason: impl Display) -> String {
    format!("cannot read `{}`: {reason}", path.display())
}

/// A letter and its accent may be saved as one character or as two. Names must match either way.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect() }
}
