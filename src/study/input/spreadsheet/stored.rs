//! What a file keeps for a cell, before its format is applied.

use super::cell::{Cell, DAY_S, date, unreadable};
use super::format::Format;
use super::refusal::broken;
use crate::error::Complaint;
use jiff::civil::{self, DateTime};
use jiff::{Span, SpanRelativeTo};

#[derive(Clone, Debug, PartialEq)]
pub enum Stored {
    Nothing,
    Text(String),
    Flag(bool),
    Number(f64),
    /// In days, as a spreadsheet counts them.
    Date(f64),
    Error,
    /// A formula with no result that can be trusted.
    Uncalculated,
}

impl Stored {
    /// From a duration such as `PT06H30M00S`.
    pub fn duration(iso: &str) -> Result<Self, Complaint> {
        let span: Span = iso.parse().map_err(broken)?;
        let duration = span.to_duration(SpanRelativeTo::days_are_24_hours()).map_err(broken)?;
        Ok(Self::Number(duration.as_secs_f64() / DAY_S))
    }

    /// From a date such as `2026-03-03T07:00:00`. One that cannot be read counts as an error.
    pub fn date(iso: &str) -> Self {
        let day_zero = civil::date(1899, 12, 30).at(0, 0, 0, 0);
        match iso.trim_end_matches('Z').parse::<DateTime>() {
            Ok(stamp) => Self::Date(stamp.duration_since(day_zero).as_secs_f64() / DAY_S),
            Err(_) => Self::Error,
        }
    }

    pub fn is_blank(&self) -> bool {
        match self {
            Self::Text(text) => text.trim().is_empty(),
            other => *other == Self::Nothing,
        }
    }

    pub fn shown(self, format: &Format) -> Cell {
        match self {
            Self::Nothing => Cell::Empty,
            Self::Text(_) if self.is_blank() => Cell::Empty,
            Self::Text(text) => format.show_text(&on_one_line(&text)),
            Self::Flag(flag) => Cell::Text(flag.to_string()),
            Self::Number(value) if value.is_finite() => format.show_number(value),
            Self::Date(days) => date(days),
            Self::Number(_) | Self::Error => {
                unreadable("holds the error of a formula", "mend the formula")
            }
            Self::Uncalculated => unreadable(
                "holds a formula that was not calculated",
                "open the workbook in a spreadsheet, set calculation to automatic, \
                 recalculate all of it (Ctrl+Alt+F9, or Ctrl+Shift+F9 in LibreOffice) and save it",
            ),
        }
    }
}

fn on_one_line(text: &str) -> String {
    text.replace("\r\n", " ").replace(['\n', '\r'], " ")
}

/// What a workbook says of the results that it keeps for its formulas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Calculation {
    /// A spreadsheet has calculated them.
    Done,
    /// It has no sign of a spreadsheet. Programs that cannot calculate write 0 or an empty text.
    Unknown,
    /// They are yet to be calculated, or are calculated only on request. Any may be out of date.
    Pending,
}

impl Calculation {
    /// What counts for a formula whose file keeps this result.
    pub fn result(self, saved: Stored) -> Stored {
        let is_like_placeholder = match &saved {
            Stored::Number(value) => *value == 0.0,
            Stored::Text(text) => text.is_empty(),
            _ => false,
        };
        let is_trusted = match self {
            Self::Done => true,
            Self::Unknown => !is_like_placeholder,
            Self::Pending => false,
        };
        if is_trusted && saved != Stored::Nothing { saved } else { Stored::Uncalculated }
    }
}
