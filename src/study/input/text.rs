//! Opening input files: size limit, checksum and text encoding.

use crate::error::{Diagnostic, Log, Origin};
use crate::limits;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use sha2::{Digest, Sha256};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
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
    encoding: &'static Encoding,
}

impl InputFile {
    pub fn origin(&self) -> Origin {
        Origin::file(self.path.display().to_string())
    }

    /// The content as UTF-8.
    pub fn reader(&self) -> Result<Box<dyn Read + Send>, Diagnostic> {
        let file = File::open(&self.path).map_err(|e| self.unreadable(e))?;
        let mut builder = DecodeReaderBytesBuilder::new();
        builder.encoding((self.encoding != UTF_8).then_some(self.encoding));
        Ok(Box::new(builder.utf8_passthru(true).strip_bom(true).build(file)))
    }

    pub fn text(&self) -> Result<String, Diagnostic> {
        let mut text = String::new();
        self.reader()?.read_to_string(&mut text).map_err(|e| self.unreadable(e))?;
        Ok(composed(&text).into_owned())
    }

    pub fn unreadable(&self, error: impl std::fmt::Display) -> Diagnostic {
        self.origin().says(format!("cannot read: {error}"), "check the file and its permissions")
    }
}

/// The files of one study, which are named relative to its folder.
#[derive(Clone, Debug, Default)]
pub struct Files {
    pub folder: PathBuf,
    pub opened: Vec<InputFile>,
}

impl Files {
    pub fn in_folder(folder: &Path) -> Self {
        Self { folder: folder.into(), opened: Vec::new() }
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.opened.iter().map(|file| file.path.clone()).collect()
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
        let refuse = |cause: String, remedy: &str| {
            asked_at.says(format!("cannot read `{}`: {cause}", path.display()), remedy)
        };
        let failed = |e: io::Error| {
            refuse(e.to_string(), "check the path; a study names its files relative to itself")
        };
        let facts = std::fs::metadata(&path).map_err(failed)?;
        if !facts.is_file() {
            return Err(refuse("it is not a plain file".into(), "name a file, such as study.toml"));
        }
        if facts.len() > most_bytes {
            let cause = format!("it is over the limit of {} MB", most_bytes >> 20);
            return Err(refuse(cause, "check that it is the right file, or split the study"));
        }
        let scan = Scan::of(&path).map_err(failed)?;
        let mut file = InputFile {
            name: name.into(),
            path,
            sha256: scan.sha256,
            bytes: facts.len(),
            is_workbook: scan.is_zip,
            encoding: UTF_8,
        };
        if scan.longest_line > limits::LINE_BYTES
            && !scan.is_zip
            && most_bytes > limits::TABLE_BYTES
        {
            let remedy = "check that this is a CSV file, with one row on each line";
            return Err(file.origin().says("a line is over the limit of 1 MB", remedy));
        }
        file.encoding = match (scan.marked, encoding) {
            (Some(marked), _) => marked,
            (None, Some(label)) => Encoding::for_label_no_replacement(label.as_bytes())
                .filter(|named| *named != UTF_8 || scan.guess.is_none())
                .ok_or_else(|| {
                    let cause = format!("`{name}` cannot be read with the encoding `{label}`");
                    asked_at.says(cause, "name its code page, such as `windows-1250`")
                })?,
            (None, None) => scan.guess.inspect(|g| log.warn(guessed(&file, g))).unwrap_or(UTF_8),
        };
        if !self.opened.iter().any(|seen| seen.path == file.path) {
            self.opened.push(file.clone());
        }
        Ok(file)
    }
}

/// A letter and its accent may be saved as one character or as two. Names must match either way.
pub fn composed(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect() }
}

fn guessed(file: &InputFile, encoding: &'static Encoding) -> Diagnostic {
    file.origin().says(
        format!("not UTF-8, so its code page was guessed: {}", encoding.name()),
        "if names come out wrong, save it as UTF-8, or give `encoding` beside a table's `file`",
    )
}

/// What one pass over the bytes shows.
struct Scan {
    sha256: String,
    /// Given by a byte-order mark, or by the zero bytes of UTF-16.
    marked: Option<&'static Encoding>,
    /// The likeliest code page, if the bytes are not UTF-8.
    guess: Option<&'static Encoding>,
    longest_line: usize,
    is_zip: bool,
}

impl Scan {
    fn of(path: &Path) -> io::Result<Self> {
        const BLOCK: usize = 1 << 16;
        let mut file = File::open(path)?;
        let (mut block, mut decoded) = (vec![0; BLOCK], vec![0; BLOCK + 8]);
        let mut utf8 = UTF_8.new_decoder_without_bom_handling();
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let (mut hash, mut marked, mut valid, mut is_zip) = (Sha256::new(), None, true, false);
        let (mut seen, mut fed, mut line, mut longest_line) = (0, 0, 0, 0);
        loop {
            let count = file.read(&mut block)?;
            let bytes = &block[..count];
            if seen == 0 {
                marked = Encoding::for_bom(bytes).map(|found| found.0).or_else(|| utf16(bytes));
                is_zip = bytes.starts_with(b"PK\x03\x04");
            }
            seen += count;
            hash.update(bytes);
            if valid {
                let (end, ..) =
                    utf8.decode_to_utf8_without_replacement(bytes, &mut decoded, count == 0);
                valid = end == DecoderResult::InputEmpty;
            }
            if !valid && fed < 16 {
                detector.feed(bytes, false);
                fed += 1;
            }
            let since_break = bytes.iter().rev().position(|b| matches!(b, b'\n' | b'\r'));
            line = since_break.unwrap_or(line + count);
            longest_line = longest_line.max(line);
            if count == 0 || longest_line > limits::TABLE_BYTES as usize {
                break;
            }
        }
        let guess = (!valid && !is_zip).then(|| detector.guess(None, Utf8Detection::Deny));
        let sha256 = hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { sha256, marked, guess, longest_line, is_zip })
    }
}

/// UTF-16 with no mark: digits and keys put a zero in every second byte.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |first: usize| bytes.iter().skip(first).step_by(2).filter(|b| **b == 0).count();
    let often = bytes.len() / 8;
    match (zeros(0) > often, zeros(1) > often) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
