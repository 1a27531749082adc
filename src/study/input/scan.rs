//! One pass over the bytes of a file, for its checksum, its encoding and its longest line.

use crate::limits;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};
use sha2::{Digest, Sha256};
use std::io::{self, Read};

/// How much is read at a time.
const BLOCK_BYTES: usize = 1 << 16;
/// Room to decode a block together with a character that began in the block before.
const DECODED_BYTES: usize = BLOCK_BYTES + 8;
/// A code page is guessed from this many blocks, starting at the first that is not UTF-8.
const GUESSING_BLOCKS: usize = 16;
/// Text is taken for UTF-16 if more than one byte in this many is a zero on the same side.
const BYTES_PER_UTF16_ZERO: usize = 8;
/// How a zip archive begins, and so an xlsx or ods workbook.
const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// How an OLE compound file begins, and so an xls workbook, or an xlsx with a password.
pub const OLE_SIGNATURE: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";

/// What one pass over the bytes shows.
#[derive(Debug)]
pub struct Scan {
    pub sha256: String,
    /// Given by a byte-order mark, or by the zero bytes of UTF-16.
    pub marked: Option<&'static Encoding>,
    /// The likeliest code page, if the bytes are not UTF-8.
    pub guess: Option<&'static Encoding>,
    /// Measured at the end of each block.
    pub longest_line_bytes: usize,
    /// A zip archive or an OLE compound file, and so no text.
    pub is_workbook: bool,
}

impl Scan {
    pub fn of(mut file: impl Read) -> io::Result<Self> {
        let mut block = vec![0; BLOCK_BYTES];

        let mut count = file.read(&mut block)?;
        let marked = marked_encoding(&block[..count]);
        let is_zip = block[..count].starts_with(ZIP_SIGNATURE);
        let is_workbook = is_zip || block[..count].starts_with(OLE_SIGNATURE);

        let mut hash = Sha256::new();
        let mut guesser = CodePageGuesser::new();
        let mut open_line_bytes = 0;
        let mut longest_line_bytes = 0;
        loop {
            let bytes = &block[..count];
            hash.update(bytes);
            guesser.feed(bytes);

            let since_break = bytes.iter().rev().position(|byte| matches!(byte, b'\n' | b'\r'));
            open_line_bytes = since_break.unwrap_or(open_line_bytes + count);
            longest_line_bytes = longest_line_bytes.max(open_line_bytes);

            if count == 0 || longest_line_bytes > limits::TABLE_BYTES as usize {
                break;
            }
            count = file.read(&mut block)?;
        }

        let guess = if is_workbook { None } else { guesser.guess() };
        let sha256 = hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { sha256, marked, guess, longest_line_bytes, is_workbook })
    }
}

/// Checks that bytes are UTF-8, and guesses their code page once they turn out not to be.
struct CodePageGuesser {
    utf8: Decoder,
    decoded: Vec<u8>,
    is_utf8: bool,
    detector: EncodingDetector,
    blocks_detected: usize,
}

impl CodePageGuesser {
    fn new() -> Self {
        Self {
            utf8: UTF_8.new_decoder_without_bom_handling(),
            decoded: vec![0; DECODED_BYTES],
            is_utf8: true,
            detector: EncodingDetector::new(Iso2022JpDetection::Deny),
            blocks_detected: 0,
        }
    }

    /// An empty block is the end of the file.
    fn feed(&mut self, block: &[u8]) {
        if self.is_utf8 {
            let is_last = block.is_empty();
            let (outcome, ..) =
                self.utf8.decode_to_utf8_without_replacement(block, &mut self.decoded, is_last);
            self.is_utf8 = outcome == DecoderResult::InputEmpty;
        }
        if !self.is_utf8 && self.blocks_detected < GUESSING_BLOCKS {
            self.detector.feed(block, false);
            self.blocks_detected += 1;
        }
    }

    /// `None` for UTF-8.
    fn guess(&self) -> Option<&'static Encoding> {
        (!self.is_utf8).then(|| self.detector.guess(None, Utf8Detection::Deny))
    }
}

/// The encoding that the start of a file gives away.
fn marked_encoding(start: &[u8]) -> Option<&'static Encoding> {
    match Encoding::for_bom(start) {
        Some((encoding, _)) => Some(encoding),
        None => unmarked_utf16(start),
    }
}

/// UTF-16 with no mark: digits and keys put a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let is_often_zero = |first: usize| {
        let every_second = bytes.iter().skip(first).step_by(2);
        every_second.filter(|byte| **byte == 0).count() > bytes.len() / BYTES_PER_UTF16_ZERO
    };
    match (is_often_zero(0), is_often_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}
