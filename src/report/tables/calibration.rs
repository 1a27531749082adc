//! The keys that a calibration has fitted.

use crate::design::calibration::{Estimate, Fitted};
use crate::output::{Cell, Table, row};

const COLUMNS: &str = "path, status, given, fitted, low, high, note";

pub fn estimates(estimates: &[Estimate]) -> Table {
    table(estimates, Cell::in_full)
}

/// The same for a reader, with the numbers as text so that no digit is lost.
pub fn estimates_in_words(estimates: &[Estimate]) -> Table {
    table(estimates, |value| format!("{}", value as f32).into())
}

fn table(estimates: &[Estimate], cell: impl Fn(f64) -> Cell) -> Table {
    let rows = estimates.iter().map(|estimate| {
        let of_fit = |part: fn(Fitted) -> f64| estimate.fitted.map(part).map(&cell);
        row![
            &estimate.path,
            if estimate.fitted.is_some() { "determined" } else { "undetermined" },
            estimate.given.map(&cell),
            of_fit(|fitted| fitted.value),
            of_fit(|fitted| fitted.low),
            of_fit(|fitted| fitted.high),
            &estimate.note,
        ]
    });
    Table::new(COLUMNS, rows)
}
