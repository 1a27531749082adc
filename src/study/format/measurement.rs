//! Places to watch, and what loggers have recorded.

use crate::study::input::Decimal;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// A place whose line voltage and rail potential are written for every slice.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct ProbeRow {
    pub id: String,
    /// Exactly at an insulator or a joint, it ends in `-` or `+` for the side.
    pub at: String,
}

/// The log of one place, one substation or one feeder, in normal service.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct MeasurementRow {
    pub id: String,
    /// The place whose `line_v` or `rail_v` was logged.
    pub at: Option<String>,
    /// Or the substation whose `current_a` or `voltage_v` was.
    pub substation: Option<String>,
    /// Or the feeder whose `current_a` was.
    pub feeder: Option<String>,
    /// The log: a CSV file or a workbook, relative to the study.
    pub file: String,
    /// Of a workbook that has several.
    pub sheet: Option<String>,
    /// Code page, such as `windows-1250`, if the file is not Unicode.
    pub encoding: Option<String>,
    /// Decimal mark, if the numbers do not show it.
    pub decimal: Option<Decimal>,
    /// The file's own heading for `time`, `time_s`, `date`, `channel` or a quantity.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// The row of the headings, if the file holds more than the log.
    pub header_row: Option<u32>,
    /// The last row of the log, likewise.
    pub last_row: Option<u32>,
    /// Only the rows that have this in the column `channel` are read.
    pub channel: Option<String>,
    /// What the logger writes where it has no value, such as `-9999`.
    #[serde(default)]
    pub no_value: Vec<String>,
    /// Of dates such as 03/04/2026.
    pub date_order: Option<DateOrder>,
    /// Added to the logger's times.
    pub clock_shift_s: Option<f64>,
    /// Rows further apart than this have a gap between them; 1.5 times the usual step if left out.
    pub longest_step_s: Option<f64>,
    /// What a value stands for.
    pub sampling: Option<Sampling>,
    /// The file counts current, or rail potential, the other way round.
    pub opposite_sign: Option<bool>,
    /// The greatest rail potential that the logger can record.
    pub range_v: Option<f64>,
    /// Of the logger, as a share of its reading; 1 if left out.
    pub accuracy_percent: Option<f64>,
    /// Whether its rail potential is held to the limits; true if left out.
    pub judged: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Sampling {
    /// The value at its time.
    Instant,
    /// The mean from its time to the next.
    Mean,
    /// The logger writes a row whenever the value changes, and the value holds until the next.
    Changes,
}
