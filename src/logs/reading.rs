//! From the files of a study's measurements to their logs.

use super::log::{Entry, Log};
use super::quantity::Quantity;
use super::suspicions;
use super::time_stamps::{Stamp, Stamps};
use super::values::{Value, check_unit, unit_columns, value};
use crate::error::{Complaint, Diagnostic, Result, listed, suggest};
use crate::simulation::{Control, go_on};
use crate::study::input::{Dialect, Kind, KnownColumn, Role, Sheet, column_key};
use crate::study::{DAY_S, Measurement, Study};
use std::collections::BTreeSet;

/// The only column in which a plain number is a time.
const SECONDS: &str = "time_s";
/// The columns that may hold the time. The first that a file has is read.
const TIMES: [&str; 5] = ["time", "timestamp", "datetime", SECONDS, DATE];
const DATE: &str = "date";
const CHANNEL: &str = "channel";
/// Words in the heading of a column that has the peaks between the values, or says which are bad.
const REMARKS: [&str; 8] =
    ["max", "maximum", "min", "minimum", "peak", "status", "quality", "flag"];

/// More seconds than this are a date, as those of Unix are.
const LEAST_DATE_S: f64 = 1e8;
const ROWS_BETWEEN_REPORTS: u64 = 10_000;

/// Those of one study, in the order of its measurements.
#[derive(Clone, Debug, Default)]
pub struct Logs {
    pub all: Vec<Log>,
    pub warnings: Vec<Diagnostic>,
}

impl Logs {
    /// It can be stopped, but shows no progress.
    pub fn read(study: &Study, control: Control) -> Result<Self> {
        let mut logs = Self::default();
        for measurement in &study.measurements {
            let mut reader = Reader::open(measurement, &mut logs.warnings)?;
            reader.read_rows(control)?;
            logs.all.extend(reader.into_logs(&mut logs.warnings)?);
        }
        Ok(logs)
    }
}

/// One quantity, as its rows come.
struct QuantityColumn {
    quantity: Quantity,
    position: usize,
    entries: Vec<Entry>,
    rows_over_range: usize,
}

struct Reader<'a> {
    measurement: &'a Measurement,
    sheet: Sheet,
    time: usize,
    /// If the date has a column of its own.
    date: Option<usize>,
    /// If only the rows of one channel are to be read.
    channel: Option<usize>,
    quantities: Vec<QuantityColumn>,
    /// The columns that are not read, and hold units. They are known from the first row on.
    units: Option<Vec<usize>>,
    stamps: Stamps,
    has_dates: bool,
    other_channels: BTreeSet<String>,
}

impl<'a> Reader<'a> {
    fn open(measurement: &'a Measurement, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let keys = &measurement.keys;
        let sheet = open_sheet(measurement)?;
        warnings.extend_from_slice(&sheet.warnings);

        let mapped_time =
            TIMES.iter().find(|key| keys.columns.contains_key(**key) && **key != DATE);
        let time = mapped_time.into_iter().chain(&TIMES).find_map(|key| sheet.position(key));
        let time = time.ok_or_else(|| missing(&sheet, &["time", SECONDS]))?;
        let channel = keys.channel.as_ref().map(|_| sheet.position(CHANNEL));
        let channel =
            channel.map(|found| found.ok_or_else(|| missing(&sheet, &[CHANNEL]))).transpose()?;

        Ok(Self {
            measurement,
            time,
            date: sheet.position(DATE).filter(|date| *date != time),
            channel,
            quantities: quantity_columns(measurement, &sheet, warnings)?,
            units: None,
            stamps: Stamps::new(keys.date_order),
            has_dates: false,
            other_channels: BTreeSet::new(),
            sheet,
        })
    }

    fn read_rows(&mut self, control: Control) -> Result<()> {
        while self.sheet.advance()? {
            if self.sheet.line().is_multiple_of(ROWS_BETWEEN_REPORTS) {
                go_on(control, 0.0)?;
            }
            self.sheet.check_width()?;
            if self.is_of_the_channel()? {
                self.read_row()?;
            }
        }
        Ok(())
    }

    /// A row that may be meant for it, but does not quite say so, would be lost as a gap.
    fn is_of_the_channel(&mut self) -> Result<bool> {
        let Some((column, wanted)) = self.channel.zip(self.measurement.keys.channel.as_ref())
        else {
            return Ok(true);
        };
        let name = self.sheet.name_in(column)?;
        if name == *wanted {
            return Ok(true);
        }
        if name.is_empty() || name.eq_ignore_ascii_case(wanted) {
            let cause = format!("`{name}` may or may not be the channel `{wanted}`");
            let remedy = "name the channel in every row, and always in the same way";
            return Err(self.sheet.refusal(column, Complaint::new(cause, remedy)).into());
        }
        self.other_channels.insert(name.into());
        Ok(false)
    }

    fn read_row(&mut self) -> Result<()> {
        let time_s = self.time_s()?;
        let sheet = &self.sheet;
        let units = self.units.get_or_insert_with(|| unit_columns(sheet));
        for column in &mut self.quantities {
            check_unit(sheet, units, column.position, column.quantity)?;
            let value = match value(sheet, column.position, column.quantity, self.measurement)? {
                Value::Number(value) => Some(value),
                Value::Missing => None,
                Value::OverRange => {
                    column.rows_over_range += 1;
                    None
                }
            };
            column.entries.push(Entry { time_s, value, line: sheet.line() });
        }
        Ok(())
    }

    fn time_s(&mut self) -> Result<f64> {
        let midnight_s = match self.date.map(|date| self.stamp(date)).transpose()? {
            Some(Some(Stamp::Dated(date_s))) => Some(midnight_before_s(date_s)),
            _ => None,
        };
        let stamp = self.stamp(self.time)?;
        self.has_dates |= matches!(stamp, Some(Stamp::Dated(_)));

        match (stamp, midnight_s) {
            (Some(Stamp::Dated(time_s)), _) => Ok(time_s),
            (Some(Stamp::Clock(time_s)), Some(midnight_s)) => {
                self.has_dates = true;
                Ok(midnight_s + time_s)
            }
            (Some(Stamp::Clock(time_s)), None) if !self.has_dates => {
                Ok(self.stamps.running_s(time_s))
            }
            (None, _) if !self.has_dates && self.sheet.position(SECONDS) == Some(self.time) => {
                self.sheet.number(self.time, SECONDS)?.ok_or_else(|| self.no_time().into())
            }
            _ => Err(self.no_time().into()),
        }
    }

    fn stamp(&mut self, column: usize) -> std::result::Result<Option<Stamp>, Diagnostic> {
        let stamp = self.stamps.read(self.sheet.cell(column), &self.sheet.text(column));
        stamp.map_err(|complaint| self.sheet.refusal(column, complaint))
    }

    fn no_time(&self) -> Diagnostic {
        let what = if self.has_dates { "a date and a time, as other rows have" } else { "a time" };
        let complaint = Complaint::new(
            format!("`{}` is not {what}", self.sheet.text(self.time)),
            "write 2026-03-03 07:30:15 or 07:30:15, or head a column of seconds `time_s`",
        );
        self.sheet.refusal(self.time, complaint)
    }

    fn into_logs(self, warnings: &mut Vec<Diagnostic>) -> Result<Vec<Log>> {
        let measurement = self.measurement;
        let times_s = self.quantities.iter().flat_map(|column| &column.entries);
        let first_s = times_s.map(|entry| entry.time_s).reduce(f64::min);
        if let (None, Some(channel)) = (first_s, &measurement.keys.channel) {
            let remedy = suggest(channel, self.other_channels.iter().map(String::as_str));
            return Err(measurement
                .origin
                .says(format!("the log has no channel `{channel}`"), remedy)
                .into());
        }

        let first_s = first_s.unwrap_or(0.0);
        let shift_s = measurement.keys.clock_shift_s.unwrap_or(0.0);
        let is_dated = self.has_dates || first_s > LEAST_DATE_S;
        let zero_s = if is_dated { midnight_before_s(first_s + shift_s) } else { 0.0 };

        let mut logs = Vec::new();
        for QuantityColumn { quantity, mut entries, rows_over_range, .. } in self.quantities {
            for entry in &mut entries {
                entry.time_s = entry.time_s - zero_s + shift_s;
            }
            match Log::new(measurement, quantity, entries, rows_over_range)? {
                Some(log) => logs.push(log),
                None => warnings.push(self.sheet.header.says(
                    format!("the column for `{}` has no values", quantity.key()),
                    "name only the other quantity in `columns`",
                )),
            }
        }
        if logs.is_empty() {
            return Err(self
                .sheet
                .header
                .says("the log has no values", "check `no_value` and `columns`")
                .into());
        }
        warnings.extend(logs.iter().flat_map(suspicions::warnings));
        Ok(logs)
    }
}

fn open_sheet(measurement: &Measurement) -> Result<Sheet> {
    let keys = &measurement.keys;
    let dialect = Dialect {
        decimal: keys.decimal,
        sheet: keys.sheet.clone(),
        columns: keys.columns.clone(),
        header_row: keys.header_row.map(u64::from),
        last_row: keys.last_row.map(u64::from),
        ..Dialect::default()
    };

    let kind = |key: &str| if key == SECONDS { Kind::Number } else { Kind::Text };
    let others = TIMES.into_iter().chain([CHANNEL]).map(|key| KnownColumn::new(key, kind(key)));
    let quantities =
        wanted(measurement).into_iter().map(|own| KnownColumn::new(own.key(), Kind::Number));
    let known: Vec<KnownColumn> = others.chain(quantities).collect();
    Ok(Sheet::open(&measurement.file, &dialect, &known)?)
}

/// Those that `columns` names, or else all that there may be.
fn wanted(measurement: &Measurement) -> Vec<Quantity> {
    let all = Quantity::all_of(measurement.logged);
    let is_mapped = |quantity: &Quantity| measurement.keys.columns.contains_key(quantity.key());
    if all.iter().any(is_mapped) {
        all.iter().copied().filter(is_mapped).collect()
    } else {
        all.to_vec()
    }
}

/// There is at least one. Rail potential that the file may hold, and that is not read, gets a warning.
fn quantity_columns(
    measurement: &Measurement,
    sheet: &Sheet,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<QuantityColumn>> {
    let wanted = wanted(measurement);
    let found = wanted.iter().filter_map(|&quantity| {
        Some(QuantityColumn {
            quantity,
            position: sheet.position(quantity.key())?,
            entries: Vec::new(),
            rows_over_range: 0,
        })
    });
    let found: Vec<QuantityColumn> = found.collect();
    if found.is_empty() {
        let keys: Vec<&str> = wanted.iter().map(|quantity| quantity.key()).collect();
        return Err(missing(sheet, &keys).into());
    }

    for column in sheet.columns.iter().filter(|_| found.len() < wanted.len()) {
        if let Role::Suspect(_) | Role::Ignored(Some(_)) = column.role {
            let cause = format!("the column `{}` is not read", column.heading);
            warnings
                .push(sheet.header.says(cause, "name each quantity that is meant in `columns`"));
        }
    }
    if found.iter().any(|column| column.quantity == Quantity::RailPotential) {
        warnings.extend(unread_remarks(sheet));
    }
    Ok(found)
}

/// A warning for each column that is not read, and may show worse than the one that is.
fn unread_remarks(sheet: &Sheet) -> impl Iterator<Item = Diagnostic> {
    let unread = sheet.columns.iter().filter(|column| column.reading().is_none());
    let remarks = unread.filter(|column| {
        column_key(&column.heading).split('_').any(|word| REMARKS.contains(&word))
    });
    remarks.map(|column| {
        sheet.header.says(
            format!("the column `{}` is not read, and so is not judged", column.heading),
            "give peaks a measurement of their own, and empty the values that are flagged as bad",
        )
    })
}

fn missing(sheet: &Sheet, keys: &[&str]) -> Diagnostic {
    let headings = sheet.columns.iter().map(|column| &column.heading);
    sheet.header.says(
        format!("the log has no column for `{}`", keys.join("` or `")),
        format!("map one in the measurement's `columns` to one of {}", listed(headings, 12)),
    )
}

fn midnight_before_s(time_s: f64) -> f64 {
    (time_s / DAY_S).floor() * DAY_S
}
