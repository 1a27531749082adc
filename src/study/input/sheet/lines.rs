//! A text that is handed to the CSV reader line by line, so that plain lines can be taken past it.

use std::io::{self, BufRead, BufReader, Read};

/// How much is taken from the source at a time.
const BUFFER_BYTES: usize = 1 << 16;

type Source = Box<dyn Read + Send>;

/// No read goes beyond a line end. So between two rows, the CSV reader holds nothing of the text.
pub struct Lines {
    text: BufReader<Source>,
    /// What has been taken past the CSV reader, and is missing from its position.
    pub skipped_lines: u64,
    pub skipped_bytes: u64,
}

impl Lines {
    pub fn new(source: Source) -> Self {
        let text = BufReader::with_capacity(BUFFER_BYTES, source);
        Self { text, skipped_lines: 0, skipped_bytes: 0 }
    }

    /// As much of what follows as is at hand. It may end within a line.
    #[inline]
    pub fn ahead(&self) -> &[u8] {
        self.text.buffer()
    }

    /// Passes over the first line of [`Self::ahead`], which has this many bytes with its end.
    #[inline]
    pub fn skip_line(&mut self, bytes: usize) {
        self.text.consume(bytes);
        self.skipped_lines += 1;
        self.skipped_bytes += bytes as u64;
    }
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let ahead = self.text.fill_buf()?;
        let fitting = &ahead[..ahead.len().min(buffer.len())];
        let line_end = fitting.iter().position(|byte| *byte == b'\n');
        let count = line_end.map_or(fitting.len(), |end| end + 1);

        buffer[..count].copy_from_slice(&fitting[..count]);
        self.text.consume(count);
        Ok(count)
    }
}
