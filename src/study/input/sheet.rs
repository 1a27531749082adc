//! Rows of a CSV file or a workbook under its header, however the file was saved.

use super::text::composed;
use super::{Decimal, InputFile, Numbers, workbook};
use crate::error::{Diagnostic, Origin};
use csv::{ByteRecord, ReaderBuilder};
use std::borrow::Cow;
use std::io::{Cursor, Read};

/// What the study says about a file; the rest is detected.
#[derive(Clone, Debug, Default)]
pub struct Dialect {
    pub decimal: Option<Decimal>,
    /// Of a workbook.
    pub sheet: Option<String>,
}

/// An open table, positioned after its header.
pub struct Sheet {
    /// Headings as keys; an empty one is a column with no heading.
    pub columns: Vec<String>,
    pub numbers: Numbers,
    pub header: Origin,
    file: InputFile,
    reader: csv::Reader<Box<dyn Read + Send>>,
    row: ByteRecord,
    line: u64,
}

/// A heading as a key: `Line Ohm per km` is `line_ohm_per_km`, and `Time (s)` is `time_s`.
pub fn column_key(heading: &str) -> String {
    let lower = heading.to_lowercase();
    let words = lower.split(|c: char| c.is_whitespace() || "_-()[]\u{feff}".contains(c));
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
}

impl Sheet {
    /// `known` holds the table's keys, each with whether it is numeric.
    pub fn open(
        file: &InputFile,
        dialect: &Dialect,
        known: &[(String, bool)],
    ) -> Result<Self, Diagnostic> {
        if dialect.sheet.is_some() && !file.is_workbook {
            return Err(file
                .origin()
                .says("`sheet` is given, but this is no .xlsx workbook", "remove `sheet`"));
        }
        let text: Box<dyn Read + Send> = if file.is_workbook {
            Box::new(Cursor::new(workbook::as_csv(file, dialect)?))
        } else {
            file.reader()?
        };
        let mut source = LineFeeds { inner: text.chain(&b"\n"[..]), after_return: false };
        let mut sample = Vec::new();
        source.by_ref().take(1 << 18).read_to_end(&mut sample).map_err(|e| file.unreadable(e))?;
        let (delimiter, header_row, columns) = find_header(&sample, known).ok_or_else(|| {
            let keys = crate::error::listed(known.iter().map(|key| &key.0), 12);
            file.origin().says(
                "no header row was found",
                format!("start the table with a row of column names: {keys}"),
            )
        })?;
        let numbers = dialect.decimal.or(file.is_workbook.then_some(Decimal::Point)).map_or_else(
            || infer_numbers(&sample, delimiter, header_row, &columns, known),
            Numbers::stated,
        );
        let whole: Box<dyn Read + Send> = Box::new(Cursor::new(sample).chain(source));
        let mut sheet = Self {
            columns,
            numbers,
            header: file.origin(),
            file: file.clone(),
            reader: csv_reader(whole, delimiter),
            row: ByteRecord::new(),
            line: 0,
        };
        for _ in 0..=header_row {
            sheet.read()?;
        }
        sheet.header = sheet.origin();
        let named =
            |(i, key): &(usize, &String)| !key.is_empty() && sheet.columns[..*i].contains(key);
        match sheet.columns.iter().enumerate().find(named) {
            Some((_, twice)) => {
                Err(sheet.header.says(format!("the column `{twice}` stands twice"), "remove one"))
            }
            None => Ok(sheet),
        }
    }

    fn read(&mut self) -> Result<bool, Diagnostic> {
        let more =
            self.reader.read_byte_record(&mut self.row).map_err(|e| self.file.unreadable(e))?;
        self.line = self.reader.position().line().saturating_sub(1);
        Ok(more)
    }

    /// Moves to the next row that holds anything.
    pub fn advance(&mut self) -> Result<bool, Diagnostic> {
        while self.read()? {
            if !self.row.as_slice().trim_ascii().is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Refuses a value under no heading: most often a decimal comma that split its cell.
    pub fn check_width(&self) -> Result<(), Diagnostic> {
        let unnamed = |i: &usize| self.columns.get(*i).is_none_or(String::is_empty);
        match (0..self.row.len()).filter(unnamed).find(|i| !self.bytes(*i).is_empty()) {
            Some(i) => Err(self.origin().says(
                format!("`{}` stands in column {}, which has no heading", self.text(i), i + 1),
                "name the column or empty it; put a cell that holds the delimiter in quotes",
            )),
            None => Ok(()),
        }
    }

    /// About how much of the file has been read, from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.reader.position().byte() as f64 / self.file.bytes.max(1) as f64).min(1.0)
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn origin(&self) -> Origin {
        self.header.at_line(self.line)
    }

    pub fn bytes(&self, column: usize) -> &[u8] {
        self.row.get(column).unwrap_or_default().trim_ascii()
    }

    /// A cell as text, less the apostrophe that keeps a spreadsheet from taking it for a formula.
    pub fn text(&self, column: usize) -> Cow<'_, str> {
        let cell = match self.bytes(column) {
            [b'\'', rest @ ..] if matches!(rest, [b'=' | b'+' | b'-' | b'@', ..]) => rest,
            cell => cell,
        };
        std::str::from_utf8(cell)
            .map_or_else(|_| String::from_utf8_lossy(cell), |text| composed(text.trim()))
    }

    /// A cell as the value of `key`; `None` if it is empty.
    pub fn number(&self, column: usize, key: &str) -> Result<Option<f64>, Diagnostic> {
        let bytes = self.bytes(column);
        if bytes.is_empty() {
            return Ok(None);
        }
        if self.numbers.is_plain()
            && let Ok(value) = fast_float2::parse::<f64, _>(bytes)
            && value.is_finite()
        {
            return Ok(Some(value));
        }
        let read = self.numbers.read(key, &self.text(column));
        read.map(Some).map_err(|(cause, remedy)| self.origin().says(cause, remedy))
    }
}

fn csv_reader<R: Read>(source: R, delimiter: u8) -> csv::Reader<R> {
    let mut builder = ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter).buffer_capacity(1 << 16);
    builder.from_reader(source)
}

/// The delimiter and the row that show the most known keys, and that row's keys.
fn find_header(sample: &[u8], known: &[(String, bool)]) -> Option<(u8, usize, Vec<String>)> {
    let squeezed = |key: &str| key.replace('_', "");
    let known_as =
        |key: &str| known.iter().find(|k| squeezed(&k.0) == squeezed(key)).map(|k| k.0.clone());
    let mut best = None;
    let mut most = 0;
    for delimiter in [b',', b';', b'\t'] {
        let mut reader = csv_reader(sample, delimiter);
        for (index, row) in reader.byte_records().take(50).map_while(Result::ok).enumerate() {
            let heading = |cell| column_key(String::from_utf8_lossy(cell).trim().trim_matches('"'));
            let keys: Vec<_> = row.iter().take(1000).map(heading).collect();
            let count = keys.iter().filter(|key| known_as(key).is_some()).count();
            if count > most {
                most = count;
                let keys = keys.into_iter().map(|key| known_as(&key).unwrap_or(key));
                best = Some((delimiter, index, keys.collect()));
            }
        }
    }
    best
}

fn infer_numbers(
    sample: &[u8],
    delimiter: u8,
    header_row: usize,
    columns: &[String],
    known: &[(String, bool)],
) -> Numbers {
    let whole_lines = sample.iter().rposition(|b| *b == b'\n').map_or(sample, |end| &sample[..end]);
    let numeric: Vec<_> = columns.iter().map(|key| known.contains(&(key.clone(), true))).collect();
    let mut reader = csv_reader(whole_lines, delimiter);
    let rows: Vec<_> =
        reader.records().skip(header_row + 1).take(2000).filter_map(Result::ok).collect();
    let cells = rows.iter().flat_map(|row| row.iter().zip(&numeric).filter(|c| *c.1).map(|c| c.0));
    Numbers::infer(cells.flat_map(|cell| cell.split('|')), delimiter)
}

/// Turns CRLF and a lone CR into LF, so that line numbers are an editor's.
struct LineFeeds<R> {
    inner: R,
    after_return: bool,
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        loop {
            let count = self.inner.read(buffer)?;
            if count == 0 || !self.after_return && !buffer[..count].contains(&b'\r') {
                return Ok(count);
            }
            let mut kept = 0;
            for i in 0..count {
                let byte = buffer[i];
                if !(self.after_return && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
                self.after_return = byte == b'\r';
            }
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
