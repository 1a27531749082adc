//! The keys that name a table file or a trace, and say how to read it.

use crate::study::input::Decimal;
use schemars::JsonSchema;
use serde::Deserialize;
use std::collections::BTreeMap;

/// A file that holds rows of a table.
#[derive(Debug, Deserialize, JsonSchema)]
pub struct TableFile {
    /// CSV file or workbook, relative to the study.
    pub file: String,
    /// Of a workbook that has several.
    pub sheet: Option<String>,
    /// Code page, such as `windows-1250`, if the file is not Unicode.
    pub encoding: Option<String>,
    /// Decimal mark, if the numbers do not show it.
    pub decimal: Option<Decimal>,
    /// The file's own heading for a key. A unit may be added to it, as in `"Radius [ft]"`.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// Unit of the chainages and lengths whose heading has none.
    #[serde(default)]
    pub distance_unit: DistanceUnit,
    /// For a key: what the study writes for each text of the file.
    #[serde(default)]
    pub values: BTreeMap<String, BTreeMap<String, String>>,
    /// Headings of columns that are not to be read, though they look like keys.
    #[serde(default)]
    pub ignore: Vec<String>,
    /// The row of the headings, if the sheet holds more than the table.
    pub header_row: Option<u32>,
    /// The last row of the table, likewise.
    pub last_row: Option<u32>,
}

impl TableFile {
    pub const KEYS: &[&str] = &[
        "file",
        "sheet",
        "encoding",
        "decimal",
        "columns",
        "distance_unit",
        "values",
        "ignore",
        "header_row",
        "last_row",
    ];
}

/// Whether a row stands for the rows of a file. The `file` of a measurement is its log.
pub fn is_table_file(table: &str, has_key_file: bool) -> bool {
    has_key_file && table != "measurement"
}

/// A trace and how to read it.
#[derive(Clone, Debug, Deserialize, JsonSchema)]
pub struct TraceFile {
    /// CSV file or workbook, relative to the study.
    pub file: String,
    /// Of a workbook that has several.
    pub sheet: Option<String>,
    /// Code page, such as `windows-1250`, if the file is not Unicode.
    pub encoding: Option<String>,
    /// Decimal mark, if the numbers do not show it.
    pub decimal: Option<Decimal>,
    /// The file's own heading for `time_s`, `vehicle`, `track`, `at_m`, `kw`, `amps` or `stock`.
    #[serde(default)]
    pub columns: BTreeMap<String, String>,
    /// The row of the headings, if the file holds more than the trace.
    pub header_row: Option<u32>,
    /// The last row of the trace, likewise.
    pub last_row: Option<u32>,
    /// Unit of the `at_m` column.
    #[serde(default)]
    pub distance_unit: DistanceUnit,
    /// Unit of the `kw` column.
    #[serde(default)]
    pub power_unit: PowerUnit,
    /// The file counts traction as negative and braking as positive.
    #[serde(default)]
    pub opposite_sign: bool,
    /// What it means that a vehicle has no row at a time between two of its own. Both are judged if left out.
    pub gaps: Option<Gaps>,
}

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Gaps {
    /// It stays as it was, as when vehicles are logged at different instants.
    Hold,
    /// It is not on the network.
    Gone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum DistanceUnit {
    #[default]
    M,
    Km,
    Ft,
    Mi,
}

impl DistanceUnit {
    /// `None` for the metre, which needs no saying.
    pub fn symbol(self) -> Option<&'static str> {
        match self {
            Self::M => None,
            Self::Km => Some("km"),
            Self::Ft => Some("ft"),
            Self::Mi => Some("mi"),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum PowerUnit {
    W,
    #[default]
    Kw,
    Mw,
}

impl PowerUnit {
    /// `None` for the kilowatt, which needs no saying.
    pub fn symbol(self) -> Option<&'static str> {
        match self {
            Self::W => Some("W"),
            Self::Kw => None,
            Self::Mw => Some("MW"),
        }
    }
}
