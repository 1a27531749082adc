//! The one path from what is written to the number that a key means. Cells of every format, the
//! chainages of places, and the strings of a study all take it.

use super::chainage::{km_plus_m, station_ft};
use super::clock::{clock_s, is_time_of_day};
use super::number::{Numbers, Unread, numeral_length};
use super::spreadsheet::{Cell, ClockFace};
use super::unit::{Conversion, KeyUnit, is_unit};
use crate::error::Complaint;

/// What a number means that has no unit of its own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bare {
    In(Conversion),
    /// Nothing, but a time of two parts has this face.
    Clock(ClockFace),
    /// Nothing says, so each cell must.
    Unstated,
}

impl Bare {
    pub const KEYS_OWN: Self = Self::In(Conversion::None);
}

/// How the numbers of one column are written.
#[derive(Clone, Copy, Debug)]
pub struct Notation {
    pub numbers: Numbers,
    pub bare: Bare,
}

/// A numeral, and the unit after it or the `km` before it.
struct Quantity<'a> {
    numeral: &'a str,
    unit: &'a str,
}

impl<'a> Quantity<'a> {
    fn split(text: &'a str) -> Self {
        let text = text.trim();
        if let Some((unit, numeral)) = text.split_at_checked(2)
            && unit.eq_ignore_ascii_case("km")
        {
            return Self { numeral: numeral.trim(), unit };
        }
        let (numeral, unit) = text.split_at(numeral_length(text));
        Self { numeral: numeral.trim(), unit: unit.trim() }
    }
}

/// The part of a number, time or chainage that can show the decimal mark.
pub fn numeral_of(text: &str) -> &str {
    let Quantity { numeral, unit } = Quantity::split(text);
    let is_in_parts = unit.starts_with([':', '+']);
    if is_in_parts { unit.rsplit([':', '+']).next().unwrap_or(unit) } else { numeral }
}

/// What stands beside the numeral.
pub fn unit_of(text: &str) -> &str {
    Quantity::split(text).unit
}

/// Whether the text is a number, a time or a chainage, by any decimal mark and in any unit.
pub fn is_numeric(text: &str) -> bool {
    let Quantity { numeral, unit } = Quantity::split(text);
    let is_numeral = Numbers::Unknown.read(numeral) != Err(Unread::Malformed);
    is_numeral && (unit.is_empty() || unit.starts_with([':', '+']) || is_unit(unit))
}

impl Notation {
    /// That of a string in a study.
    pub const TOML: Self = Self { numbers: Numbers::Customary, bare: Bare::KEYS_OWN };

    /// The value of `key`, in the unit that the key names.
    pub fn read(self, key: &str, text: &str) -> Result<f64, Complaint> {
        let text = text.trim();
        let key_unit = KeyUnit::of(key);
        if text.contains(':') && key_unit.is_seconds() {
            return clock_s(key, text, self.face());
        }
        if text.contains('+')
            && key_unit.is_metres()
            && let Some(metres) = self.chainage_m(text)
        {
            return Ok(metres);
        }

        let Quantity { numeral, unit } = Quantity::split(text);
        let number = self.numbers.read(numeral).map_err(|why| unread(key, text, &why))?;
        self.converted(key, text, number, unit)
    }

    /// The same for a cell of a workbook, which shows `text`.
    pub fn read_cell(self, key: &str, cell: &Cell, text: &str) -> Result<f64, Complaint> {
        if let Some(Complaint { cause, remedy }) = cell.objection() {
            return Err(Complaint::new(format!("`{key}` {cause}"), remedy));
        }
        match cell {
            Cell::Number { value, unit } => self.converted(key, text, *value, unit),
            Cell::Time { seconds, face } if KeyUnit::of(key).is_seconds() => {
                self.time_s(key, text, *seconds, *face)
            }
            _ => self.read(key, text),
        }
    }

    /// A spreadsheet takes a typed `5:30` for hours and minutes, whatever was meant. So what shows
    /// two parts counts as its text does, unless the format was chosen to show seconds.
    fn time_s(
        self,
        key: &str,
        text: &str,
        seconds: f64,
        face: ClockFace,
    ) -> Result<f64, Complaint> {
        match face {
            ClockFace::Full => Ok(seconds),
            ClockFace::HoursMinutes => self.read(key, text),
            ClockFace::MinutesSeconds
                if !is_time_of_day(key) && self.face() != ClockFace::HoursMinutes =>
            {
                Ok(seconds)
            }
            ClockFace::MinutesSeconds => Err(Complaint::new(
                format!("`{key}` shows `{text}` in minutes and seconds, where hours are expected"),
                "format the cell as h:mm:ss",
            )),
        }
    }

    fn face(self) -> ClockFace {
        if let Bare::Clock(face) = self.bare { face } else { ClockFace::Full }
    }

    /// `1+800` where metres or kilometres are counted, and `12+50` where feet are.
    fn chainage_m(self, text: &str) -> Option<f64> {
        match self.bare {
            Bare::In(unit) if unit.is_from_feet() => Some(unit.apply(station_ft(text)?)),
            Bare::In(unit) if !unit.is_from_metric() => None,
            _ => km_plus_m(text),
        }
    }

    /// A cell's own unit comes before that of its column.
    fn converted(self, key: &str, text: &str, number: f64, unit: &str) -> Result<f64, Complaint> {
        let conversion = match (unit, self.bare) {
            ("", Bare::In(conversion)) => conversion,
            ("", _) => {
                return Err(Complaint::new(
                    format!("`{key}` is `{text}`, and nothing says in which unit"),
                    format!("put the unit in the cell, or in the heading, as in `{}`", headed(key)),
                ));
            }
            _ => Conversion::to_key(key, unit).ok_or_else(|| {
                if is_unit(unit) {
                    misfit(key, unit)
                } else {
                    unread(key, text, &Unread::Malformed)
                }
            })?,
        };
        Ok(conversion.apply(number))
    }
}

/// An example of a heading with the key's unit.
fn headed(key: &str) -> String {
    let KeyUnit { stem, symbol } = KeyUnit::of(key);
    if symbol.is_empty() { key.into() } else { format!("{stem} ({symbol})").trim().into() }
}

pub fn misfit(key: &str, unit: &str) -> Complaint {
    let remedy = match KeyUnit::of(key).symbol {
        "" => "write a plain number".into(),
        symbol => format!("give it in {symbol}, or in another unit of that kind"),
    };
    Complaint::new(format!("the unit `{unit}` does not fit `{key}`"), remedy)
}

fn unread(key: &str, text: &str, why: &Unread) -> Complaint {
    let name_the_mark = "write it so that it has one meaning, or give `decimal = \"point\"` or \
        `decimal = \"comma\"` beside a table's `file`";
    let is = format!("`{key}` is `{text}`");
    match why {
        Unread::Ambiguous { by_point, by_comma } => {
            Complaint::new(format!("{is}, which may mean {by_point} or {by_comma}"), name_the_mark)
        }
        Unread::OtherMark => Complaint::new(
            format!("{is}, which is not a number with the decimal mark of this file"),
            "use one decimal mark throughout; `decimal` beside a table's `file` names it",
        ),
        Unread::Malformed => Complaint::new(
            format!("{is}, which is not a number"),
            "write a finite number, alone or with a unit that the manual lists",
        ),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::study::input::Decimal;

    fn column_in(unit: &str, key: &str) -> Notation {
        let conversion = Conversion::to_key(key, unit).unwrap();
        Notation { numbers: Numbers::Marked(Decimal::Comma), bare: Bare::In(conversion) }
    }

    /// From docs/files.md: `07:30:15` is for seconds and `12+400` for metres. The values by hand.
    #[test]
    fn the_unit_of_the_key_allows_a_notation() {
        let toml = Notation::TOML;
        assert_eq!(toml.read("time_s", "07:30:15"), Ok(27_015.0));
        assert_eq!(toml.read("at_m", "12+400"), Ok(12_400.0));
        assert_eq!(toml.read("at_m", "1e+3"), Ok(1000.0));
        for (key, text) in [("at_m", "07:30:15"), ("time_s", "12+400"), ("soil_ohm_m", "1+200")] {
            assert!(toml.read(key, text).is_err(), "{key}");
        }
    }

    /// By hand.
    #[test]
    fn a_cell_has_its_own_unit_or_that_of_its_column() {
        let km = column_in("km", "at_m");
        for text in ["2,5", "2,5 km", "2,5km", "km 2,5", "2.500 m", "2+500"] {
            assert_eq!(km.read("at_m", text), Ok(2500.0), "{text}");
        }
        for text in ["2,5 kW", "2 km 500", "2 km 100 m", "2,5 or so", "(2,5)", "2-5", "12+50"] {
            assert!(km.read("at_m", text).is_err(), "{text}");
        }
    }

    /// By hand: station 12+50 is 1250 ft, which is 381 m.
    #[test]
    fn feet_are_counted_in_stations() {
        assert_eq!(column_in("ft", "at_m").read("at_m", "12+50"), Ok(381.0));
        assert!(column_in("ft", "at_m").read("at_m", "1+250").is_err());
        assert!(column_in("mi", "at_m").read("at_m", "1+250").is_err());
    }

    /// By hand: a spreadsheet keeps a typed `1:00` as an hour.
    #[test]
    fn a_time_in_a_workbook_counts_as_it_shows() {
        let read = |key, seconds, face| {
            Notation::TOML.read_cell(key, &Cell::Time { seconds, face }, "1:00").ok()
        };
        assert_eq!(read("headway_s", 3600.0, ClockFace::HoursMinutes), None);
        assert_eq!(read("start_s", 3600.0, ClockFace::HoursMinutes), Some(3600.0));
        assert_eq!(read("headway_s", 60.0, ClockFace::MinutesSeconds), Some(60.0));
        assert_eq!(read("start_s", 60.0, ClockFace::MinutesSeconds), None);
        assert_eq!(read("length_m", 3600.0, ClockFace::HoursMinutes), None);
    }
}
