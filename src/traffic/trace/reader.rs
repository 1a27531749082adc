//! The rows of a trace file, checked and converted to the study's units.

use super::columns::{Columns, Key, open_sheet};
use super::layout::Layout;
use super::rota::{NameCells, Named, Rota};
use crate::error::{Diagnostic, Log, Result, suggest};
use crate::index::TrackIndex;
use crate::study::input::{Sheet, check_range};
use crate::study::{Draw, Place, Study};
use crate::traffic::slice::{Demand, STUDY_TAPER, point_load_names, taper_of_stock};
use std::collections::HashMap;

/// A power in kW or a current in A up to this is both allowed and usual, and is not looked up.
const PLAIN_DRAW: f64 = 3e4;
/// The same for a time.
const PLAIN_TIME_S: f64 = 1e9;
/// One slip of units shows in every row, so no more warnings than this are kept.
const MOST_WARNINGS: usize = 8;

/// A value of one row, or what is wrong with the row.
type Checked<T> = std::result::Result<T, Diagnostic>;

/// With no demand, a row starts a time without traffic.
#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub time_s: f64,
    pub demand: Option<Demand>,
}

pub struct RowReader<'a> {
    study: &'a Study,
    /// What turns the file's powers and currents into draws.
    sign: f64,
    sheet: Sheet,
    columns: Columns,
    /// `None` if no line can be read the quick way.
    pub(super) layout: Option<Layout>,
    rota: Rota,
    tracks: HashMap<&'a str, TrackIndex>,
    /// The position of each of the names.
    vehicles: HashMap<String, u32>,
    /// The study's point loads, and then the vehicles so far.
    pub names: Vec<String>,
    pub log: Log,
}

impl<'a> RowReader<'a> {
    pub fn open(study: &'a Study) -> Result<Self> {
        let Some(trace) = &study.trace else {
            return Err(study.origin.says("the study has no trace", "add `trace`").into());
        };
        let mut log = Log::default();
        let sheet = open_sheet(study, trace, &mut log)?;
        let columns = Columns::find(&sheet, &mut log)?;

        let tracks = study.tracks.iter_enumerated();
        let tracks = tracks.map(|(index, track)| (track.id.as_str(), index)).collect();
        let names = point_load_names(study);
        let vehicles = names.iter().cloned().zip(0..).collect();
        Ok(Self {
            study,
            sign: if trace.keys.opposite_sign { -1.0 } else { 1.0 },
            layout: Layout::of(&sheet, &columns),
            rota: Rota::default(),
            sheet,
            columns,
            tracks,
            vehicles,
            names,
            log,
        })
    }

    /// The next row. At a bad one it reads on, to fail with all of the file's errors.
    #[inline(always)]
    pub fn next(&mut self) -> Result<Option<Row>> {
        match self.usual_row() {
            Some(row) => Ok(Some(row)),
            None => self.any_row(),
        }
    }

    /// The quick way, for a plain line whose vehicle comes at its turn.
    /// All else, and so all that is refused or warned of, is left unread.
    #[inline(always)]
    fn usual_row(&mut self) -> Option<Row> {
        let layout = self.layout.as_ref().filter(|_| !self.log.has_errors())?;
        let cells = layout.cells_ahead(&self.sheet)?;
        let time_s = cells.time_s.filter(|time_s| time_s.abs() <= PLAIN_TIME_S)?;
        let draw = match (cells.kw, cells.amps) {
            (Some(kw), None) if kw.abs() <= PLAIN_DRAW => Draw::Kw(kw * self.sign),
            (None, Some(amps)) if amps.abs() <= PLAIN_DRAW => Draw::Amps(amps * self.sign),
            _ => return None,
        };
        let named @ Named { vehicle, track, taper } = self.rota.expected(cells.names)?;
        let place = Place { track, at_m: self.study.tracks[track].holds(cells.at_m?)? };

        self.sheet.skip_line(cells.bytes);
        self.rota.move_on(named);
        let demand = Demand { vehicle, taper, line: self.line(), place, draw };
        Some(Row { time_s, demand: Some(demand) })
    }

    #[inline(never)]
    fn any_row(&mut self) -> Result<Option<Row>> {
        while self.sheet.advance()? && !self.log.is_full() {
            match self.row() {
                Ok(row) if !self.log.has_errors() => return Ok(Some(row)),
                Ok(_) => {}
                Err(found) => self.log.error(found),
            }
        }
        self.log.check()?;
        Ok(None)
    }

    pub fn progress(&self) -> f64 {
        self.sheet.progress()
    }

    fn row(&mut self) -> Checked<Row> {
        self.sheet.check_width()?;
        let time_s = self.number(Key::Time, 1.0)?.ok_or_else(|| self.lacks("`time_s`"))?;
        if self.columns.of_demand().iter().all(|column| self.sheet.bytes(*column).is_empty()) {
            return Ok(Row { time_s, demand: None });
        }

        let draw = self.draw()?;
        let at_m = self.number(Key::At, 1.0)?.ok_or_else(|| self.lacks("`at_m`"))?;
        let place = self.place(at_m)?;
        let vehicle = self.vehicle()?;
        let taper = self.taper()?;

        let cells = NameCells {
            vehicle: self.sheet.bytes(self.columns[Key::Vehicle]),
            track: self.sheet.bytes(self.columns[Key::Track]),
            stock: self.sheet.bytes(self.columns[Key::Stock]),
        };
        self.rota.note(cells, Named { vehicle, track: place.track, taper });

        let demand = Demand { vehicle, taper, line: self.line(), place, draw };
        Ok(Row { time_s, demand: Some(demand) })
    }

    #[inline]
    fn line(&self) -> u32 {
        u32::try_from(self.sheet.line()).unwrap_or(0)
    }

    fn draw(&mut self) -> Checked<Draw> {
        let kw = self.number(Key::Kw, self.sign)?;
        let amps = self.number(Key::Amps, self.sign)?;

        match (kw, amps) {
            (Some(kw), None) => Ok(Draw::Kw(kw)),
            (None, Some(amps)) => Ok(Draw::Amps(amps)),
            (None, None) => Err(self.lacks("`kw` or `amps`")),
            (Some(_), Some(_)) => {
                Err(self.refusal("this row has both `kw` and `amps`", "leave one of the two empty"))
            }
        }
    }

    fn place(&self, at_m: f64) -> Checked<Place> {
        let name = self.sheet.name_in(self.columns[Key::Track])?;
        let Some(&index) = self.tracks.get(&*name) else {
            let remedy = suggest(&name, self.tracks.keys().copied());
            return Err(self.refusal(format!("unknown track `{name}`"), remedy));
        };

        let track = &self.study.tracks[index];
        match track.holds(at_m) {
            Some(at_m) => Ok(Place { track: index, at_m }),
            None => Err(self.sheet.origin().complains(track.misses(at_m))),
        }
    }

    /// The position of the row's vehicle among the names, to which a new one is added.
    fn vehicle(&mut self) -> Checked<u32> {
        let name = self.sheet.name_in(self.columns[Key::Vehicle])?;
        match self.vehicles.get(&*name) {
            Some(&known) if (known as usize) < self.study.point_loads.len() => {
                let cause = format!("duplicate id `{name}`: a load of the study has it");
                Err(self.refusal(cause, "rename one of the two"))
            }
            Some(&known) => Ok(known),
            None if name.is_empty() => Err(self.lacks("`vehicle`")),
            None => {
                let new = self.names.len() as u32;
                self.vehicles.insert(name.to_string(), new);
                self.names.push(name.into_owned());
                Ok(new)
            }
        }
    }

    fn taper(&self) -> Checked<u32> {
        if self.cell(Key::Stock).is_empty() {
            return Ok(STUDY_TAPER);
        }

        let name = self.sheet.name_in(self.columns[Key::Stock])?;
        let ids = || self.study.stock.iter().map(|stock| stock.id.as_str());
        match ids().position(|id| id == name) {
            Some(stock) => Ok(taper_of_stock(stock)),
            None => Err(self.refusal(format!("unknown stock `{name}`"), suggest(&name, ids()))),
        }
    }

    fn cell(&self, key: Key) -> &[u8] {
        self.sheet.bytes(self.columns[key])
    }

    /// The value of a cell times `sign`; `None` if it is empty. One that is out of range is logged.
    fn number(&mut self, key: Key, sign: f64) -> Checked<Option<f64>> {
        let Some(written) = self.sheet.number(self.columns[key], key.name())? else {
            return Ok(None);
        };
        let value = written * sign;

        let is_suspect = match key {
            Key::Time => value.abs() > PLAIN_TIME_S,
            // A chainage is checked against its track.
            Key::At => false,
            _ => value.abs() > PLAIN_DRAW,
        };
        if is_suspect {
            check_range(key.name(), value, &self.sheet.origin(), &mut self.log);
            self.log.warnings.truncate(MOST_WARNINGS);
        }
        Ok(Some(value))
    }

    fn lacks(&self, what: &str) -> Diagnostic {
        let remedy = "fill it in; a row with only a time starts a time without traffic";
        self.refusal(format!("this row has no {what}"), remedy)
    }

    fn refusal(&self, cause: impl Into<String>, remedy: impl Into<String>) -> Diagnostic {
        self.sheet.origin().says(cause, remedy)
    }
}
