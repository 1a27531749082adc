//! Which column of a trace file holds what.

use crate::error::{Log, Result, suggest};
use crate::study::input::{Column, Dialect, Kind, KnownColumn, Role, Sheet, column_key};
use crate::study::{Study, Trace};
use std::ops::Index;

/// What a column can hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Key {
    Time,
    Vehicle,
    Track,
    At,
    Kw,
    Amps,
    Stock,
}

/// In the order of [`Key`].
const NAMES: [&str; 7] = ["time_s", "vehicle", "track", "at_m", "kw", "amps", "stock"];

impl Key {
    const ALL: [Self; 7] =
        [Self::Time, Self::Vehicle, Self::Track, Self::At, Self::Kw, Self::Amps, Self::Stock];

    #[inline]
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    fn known(self) -> KnownColumn {
        let is_numeric = matches!(self, Self::Time | Self::At | Self::Kw | Self::Amps);
        KnownColumn::new(self.name(), if is_numeric { Kind::Number } else { Kind::Text })
    }
}

/// The column of a key that the file lacks. It lies past any row's end, so its cells are empty.
const MISSING: usize = usize::MAX;

/// The column of each key.
pub struct Columns {
    by_key: [usize; 7],
}

impl Index<Key> for Columns {
    type Output = usize;

    #[inline]
    fn index(&self, key: Key) -> &usize {
        &self.by_key[key as usize]
    }
}

/// Opens the file of a trace at its first row.
pub fn open_sheet(study: &Study, trace: &Trace, log: &mut Log) -> Result<Sheet> {
    let mapping = &trace.keys;
    for key in mapping.columns.keys().filter(|key| !NAMES.contains(&key.as_str())) {
        let cause = format!("`columns` of the trace maps the unknown key `{key}`");
        log.error(study.origin.says(cause, suggest(key, NAMES)));
    }
    log.check()?;

    let dialect = Dialect {
        decimal: mapping.decimal,
        sheet: mapping.sheet.clone(),
        columns: mapping.columns.clone(),
        distance_unit: mapping.distance_unit.symbol(),
        power_unit: mapping.power_unit.symbol(),
        header_row: mapping.header_row.map(u64::from),
        last_row: mapping.last_row.map(u64::from),
        ignore: Vec::new(),
        may_have_remarks: true,
    };
    Ok(Sheet::open(&trace.file, &dialect, &Key::ALL.map(Key::known))?)
}

impl Columns {
    /// Fails if a column that is needed is missing, and warns of those that are not used.
    pub fn find(sheet: &Sheet, log: &mut Log) -> Result<Self> {
        let by_key = Key::ALL.map(|key| sheet.position(key.name()).unwrap_or(MISSING));
        let mut columns = Self { by_key };
        columns.choose_the_draw(sheet);

        let mut is_complete = true;
        for key in
            Key::ALL.into_iter().filter(|key| columns[*key] == MISSING && columns.needs(*key))
        {
            is_complete = false;
            log.error(sheet.header.says(
                format!("the column `{}` is missing", key.name()),
                "a trace has `time_s, vehicle, track, at_m`, and `kw` or `amps`; \
                 `columns` under [trace] maps other headings",
            ));
        }
        for (position, column) in sheet.columns.iter().enumerate() {
            if let Role::Suspect(complaint) = &column.role
                && !is_complete
            {
                log.error(sheet.header.complains(complaint.clone()));
            } else if !column.heading.is_empty() && !columns.by_key.contains(&position) {
                let heading = column_key(&column.heading);
                let cause = format!("the column `{heading}` is not used");
                log.warn(sheet.header.says(cause, suggest(&heading, NAMES)));
            }
        }
        log.check()?;
        Ok(columns)
    }

    /// An export may list a vehicle's current beside its `kw`, or its power beside its `amps`.
    fn choose_the_draw(&mut self, sheet: &Sheet) {
        let is_certain = |key: Key| {
            let reading = sheet.columns.get(self[key]).and_then(Column::reading);
            reading.is_some_and(|reading| reading.is_certain)
        };
        match (is_certain(Key::Kw), is_certain(Key::Amps)) {
            (true, false) => self.by_key[Key::Amps as usize] = MISSING,
            (false, true) => self.by_key[Key::Kw as usize] = MISSING,
            _ => {}
        }
    }

    fn needs(&self, key: Key) -> bool {
        match key {
            Key::Time | Key::Vehicle | Key::Track | Key::At => true,
            Key::Kw => self[Key::Amps] == MISSING,
            Key::Amps | Key::Stock => false,
        }
    }

    /// The key that is read from a column.
    pub fn key_at(&self, position: usize) -> Option<Key> {
        Key::ALL.into_iter().find(|key| self[*key] == position)
    }

    /// The columns of all keys but the time.
    #[inline]
    pub fn of_demand(&self) -> &[usize] {
        &self.by_key[Key::Vehicle as usize..]
    }
}
