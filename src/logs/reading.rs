//! From the files of a study's measurements to their logs.

use super::log::{Entry, Log};
use super::quantity::Quantity;
use super::time_stamps::{Stamp, Stamps};
use crate::error::{Complaint, Diagnostic, Result, listed, suggest};
use crate::simulation::{Control, go_on};
use crate::study::input::{Dialect, Kind, KnownColumn, Role, Sheet};
use crate::study::{DAY_S, Measurement, Study};
use std::collections::BTreeSet;

/// The only column in which a plain number is a time.
const SECONDS: &str = "time_s";
/// The columns that may hold the time. The first that a file has is read.
const TIMES: [&str; 5] = ["time", "timestamp", "datetime", SECONDS, DATE];
const DATE: &str = "date";
const CHANNEL: &str = "channel";

/// Like an empty cell, these stand for no value.
const NO_VALUES: [&str; 6] = ["nan", "na", "n/a", "null", "-", "#n/a"];
const LIST_IT: &str = "if the logger writes that for no value, list it in `no_value`";
/// No logger of a DC railway reads this much, in volts or in amperes.
const MOST_READING: f64 = 1e6;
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
            stamps: Stamps::new(keys.date_order),
            has_dates: false,
            other_channels: BTreeSet::new(),
            sheet,
        })
    }

    fn read_rows(&mut self, control: Control) -> Result<()> {
        while self.sheet.advance()? {
            let line = self.sheet.line();
            if line.is_multiple_of(ROWS_BETWEEN_REPORTS) {
                go_on(control, 0.0)?;
            }
            self.sheet.check_width()?;
            if let Some(column) = self.channel
                && let name = self.sheet.name_in(column)?
                && Some(&*name) != self.measurement.keys.channel.as_deref()
            {
                self.other_channels.insert(name.into());
                continue;
            }

            let time_s = self.time_s()?;
            for column in &mut self.quantities {
                let value = value(&self.sheet, column.position, column.quantity, self.measurement)?;
                column.entries.push(Entry { time_s, value, line });
            }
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
        for QuantityColumn { quantity, mut entries, .. } in self.quantities {
            for entry in &mut entries {
                entry.time_s = entry.time_s - zero_s + shift_s;
            }
            match Log::new(measurement, quantity, entries)? {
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
    Ok(found)
}

fn missing(sheet: &Sheet, keys: &[&str]) -> Diagnostic {
    let headings = sheet.columns.iter().map(|column| &column.heading);
    sheet.header.says(
        format!("the log has no column for `{}`", keys.join("` or `")),
        format!("map one in the measurement's `columns` to one of {}", listed(headings, 12)),
    )
}

/// `None` where the logger had no value.
fn value(
    sheet: &Sheet,
    column: usize,
    quantity: Quantity,
    measurement: &Measurement,
) -> Result<Option<f64>> {
    let keys = &measurement.keys;
    let text = sheet.text(column);
    let mut no_values = NO_VALUES.into_iter().chain(keys.no_value.iter().map(String::as_str));
    if no_values.any(|no_value| stands_for(&text, no_value)) {
        return Ok(None);
    }

    let value = sheet.number(column, quantity.key()).map_err(|refusal| {
        sheet.origin().says(refusal.cause(), format!("{}; {LIST_IT}", refusal.remedy()))
    });
    let Some(value) = value? else { return Ok(None) };
    if value.abs() > MOST_READING {
        let cause = format!("{text} is past the limit of {MOST_READING} {}", quantity.unit());
        return Err(sheet.refusal(column, Complaint::new(cause, LIST_IT)).into());
    }
    let is_turned = keys.opposite_sign && !quantity.is_a_supply_voltage();
    Ok(Some(if is_turned { -value } else { value }))
}

/// `-9999,00` stands for `-9999` too.
fn stands_for(text: &str, no_value: &str) -> bool {
    let with_more = text.strip_prefix(no_value).and_then(|rest| rest.strip_prefix(['.', ',']));
    let has_only_more_zeros =
        with_more.is_some_and(|decimals| decimals.bytes().all(|digit| digit == b'0'));
    text.eq_ignore_ascii_case(no_value) || has_only_more_zeros
}

fn midnight_before_s(time_s: f64) -> f64 {
    (time_s / DAY_S).floor() * DAY_S
}
