//! What a sheet of a workbook holds, whatever the format of its file.

use crate::error::Complaint;

/// A cell counts time in days.
pub const DAY_S: f64 = 86_400.0;

/// One sheet, as its reader sees it.
#[derive(Debug)]
pub struct Worksheet {
    pub name: String,
    /// In order. Those that hold nothing are left out.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The number that the spreadsheet shows beside it, from 1.
    pub line: u64,
    /// From column A on. Each cell of a merged range has the range's value.
    pub cells: Vec<Cell>,
    /// By hand or by a filter.
    pub is_hidden: bool,
}

/// What a cell means to someone who looks at it.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cell {
    #[default]
    Empty,
    /// Also `true` and `false`.
    Text(String),
    /// The number that is shown, to its full precision, and the text that its format puts beside it.
    /// 0.05 under `0.0%` is 5 with the unit `%`, and 2.5 under `0.0 "km"` is 2.5 with the unit `km`.
    Number { value: f64, unit: String },
    /// A time of day, or a duration.
    Time { seconds: f64, face: ClockFace },
    /// A date with its time, from some midnight that is the same throughout the workbook.
    Date { seconds: f64 },
    /// The error of a formula, or a formula that was never calculated. It is refused only if
    /// it is needed. The cause goes on from the cell's name, as in "holds a date".
    Unreadable(Complaint),
}

/// Which parts of a time a format shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ClockFace {
    /// `h:mm:ss`, or anything with AM and PM.
    Full,
    /// `h:mm` or `[h]:mm`.
    HoursMinutes,
    /// `mm:ss`, `[mm]:ss` or `[ss]`.
    MinutesSeconds,
}

impl Cell {
    /// Why it is no value of a table, if it is none. Only a log has a use for dates.
    #[inline]
    pub fn objection(&self) -> Option<Complaint> {
        match self {
            Self::Unreadable(complaint) => Some(complaint.clone()),
            Self::Date { .. } => Some(Complaint::new(
                "holds a date",
                "type the value again, in a cell formatted as a number or a time",
            )),
            _ => None,
        }
    }
}

/// A spreadsheet shows no finer time than a millisecond, and a fraction of a day is seldom exact.
pub fn seconds_of(days: f64) -> f64 {
    (days * DAY_S * 1e3).round() / 1e3
}

pub fn date(days: f64) -> Cell {
    Cell::Date { seconds: seconds_of(days) }
}

pub fn unreadable(cause: &str, remedy: &str) -> Cell {
    Cell::Unreadable(Complaint::new(cause, remedy))
}

/// What to put between a text and its next run in another font. Within a number that is a footnote
/// or a correction, as in 100¹, and the digits must not join.
pub fn joint_of_runs(text: &str, run: &str) -> &'static str {
    let is_digit = |sign: char| sign.is_ascii_digit();
    let is_within_digits =
        text.trim_end().ends_with(is_digit) && run.trim_start().starts_with(is_digit);
    let is_a_name = text.starts_with(char::is_alphabetic) && !text.contains('@');
    if is_within_digits && !is_a_name { "¦" } else { "" }
}
