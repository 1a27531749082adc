//! The times of a log: seconds, times of day, or dates with times.

use crate::error::Complaint;
use crate::study::DAY_S;
use crate::study::format::DateOrder;
use crate::study::input::{Cell, Notation};
use jiff::civil::Date;

/// A key that is a time of day, so that `7:30` is hours and minutes.
const TIME_OF_DAY: &str = "start_s";
/// A year of two digits is counted from this.
const CENTURY: i16 = 2000;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// What one cell says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stamp {
    /// Since some midnight, in seconds.
    Dated(f64),
    /// A time of day, in seconds.
    Clock(f64),
}

/// Reads the stamps of one file, row by row.
#[derive(Default)]
pub struct Stamps {
    order: Option<DateOrder>,
    /// The only date so far whose day and month may be either way round.
    doubtful_date: Option<String>,
    /// From UTC, in the first row that has one. All times are given in that zone.
    first_offset_s: Option<f64>,
    /// The last time of day, with the days that have passed.
    latest_s: Option<f64>,
    days_passed: f64,
}

impl Stamps {
    pub fn new(order: Option<DateOrder>) -> Self {
        Self { order, ..Self::default() }
    }

    /// `None` if the cell is neither a date nor a time, as a plain number is.
    pub fn read(&mut self, cell: Option<&Cell>, text: &str) -> Result<Option<Stamp>, Complaint> {
        match cell {
            Some(Cell::Date { seconds }) => Ok(Some(Stamp::Dated(*seconds))),
            Some(Cell::Time { seconds, .. }) => Ok(Some(Stamp::Clock(*seconds))),
            None | Some(Cell::Text(_)) => self.read_text(text),
            Some(_) => Ok(None),
        }
    }

    fn read_text(&mut self, text: &str) -> Result<Option<Stamp>, Complaint> {
        let (head, tail) = date_and_rest(text);
        match self.date_s(head.trim_end_matches(','))? {
            Some(date_s) => Ok(Some(Stamp::Dated(date_s + self.time_of_day_s(tail.trim())?))),
            None if text.contains(':') => Ok(Some(Stamp::Clock(self.time_of_day_s(text)?))),
            None => Ok(None),
        }
    }

    /// Its midnight; `None` if the text is not three numbers. The second may be a month's name.
    fn date_s(&mut self, text: &str) -> Result<Option<f64>, Complaint> {
        let parts: Vec<&str> = text.split(['-', '/', '.']).collect();
        let &[first, second, third] = parts.as_slice() else { return Ok(None) };
        let named_month = month_named(second);
        let numbers = [first.parse().ok(), second.parse().ok().or(named_month), third.parse().ok()];
        let [Some(first), Some(second), Some(third)] = numbers else { return Ok(None) };

        let [year, month, day] = match self.order {
            _ if first > 31 => [first, second, third],
            _ if named_month.is_some() => [third, second, first],
            Some(DateOrder::MonthFirst) => [third, first, second],
            Some(DateOrder::DayFirst) => [third, second, first],
            None if text.contains('.') => [third, second, first],
            None => return self.only_date_s(text).map(Some),
        };
        let year = if year < 100 { year + CENTURY } else { year };
        let date = i8::try_from(month).ok().zip(i8::try_from(day).ok());
        let date =
            date.and_then(|(month, day)| Date::new(year, month, day).ok()).ok_or_else(|| {
                Complaint::new(
                    format!("`{text}` is no date"),
                    "write YYYY-MM-DD, or check `date_order`",
                )
            })?;
        Ok(Some(date.duration_since(Date::constant(CENTURY, 1, 1)).as_secs_f64()))
    }

    /// Within one day it does not matter which is the month.
    fn only_date_s(&mut self, text: &str) -> Result<f64, Complaint> {
        if self.doubtful_date.get_or_insert_with(|| text.into()) == text {
            return Ok(0.0);
        }
        Err(Complaint::new(
            format!("nothing says whether `{text}` has its day or its month first"),
            "add `date_order` = \"day-first\" or \"month-first\" to the measurement",
        ))
    }

    /// With a change of the offset from UTC taken out, as when summer time ends.
    fn time_of_day_s(&mut self, text: &str) -> Result<f64, Complaint> {
        if text.is_empty() {
            return Ok(0.0);
        }
        let not_a_time = || {
            Complaint::new(
                format!("`{text}` is not a time of day"),
                "write 07:30:15, or with its date 2026-03-03 07:30:15",
            )
        };
        let text = text.trim_end_matches("UTC").trim_end_matches('Z').trim_end();
        let (time, zone) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        let time_s = Notation::TOML.read(TIME_OF_DAY, time).ok().filter(|_| time.contains(':'));
        let time_s = time_s.ok_or_else(not_a_time)?;
        if zone.is_empty() {
            return Ok(time_s);
        }

        let offset_s = offset_s(zone).ok_or_else(not_a_time)?;
        Ok(time_s - offset_s + *self.first_offset_s.get_or_insert(offset_s))
    }

    /// Of the next row that has no date. A clock that goes back by half a day has passed midnight.
    pub fn running_s(&mut self, time_of_day_s: f64) -> f64 {
        let on_the_same_day_s = time_of_day_s + self.days_passed * DAY_S;
        if self.latest_s.is_some_and(|latest_s| on_the_same_day_s < latest_s - DAY_S / 2.0) {
            self.days_passed += 1.0;
        }
        *self.latest_s.insert(time_of_day_s + self.days_passed * DAY_S)
    }
}

/// Parted at the first space, or at a `T` that follows a digit.
fn date_and_rest(text: &str) -> (&str, &str) {
    let follows_a_digit = |at: usize| text[..at].ends_with(|before: char| before.is_ascii_digit());
    let mut marks = text.match_indices([' ', 'T']);
    match marks.find(|&(at, mark)| mark == " " || follows_a_digit(at)) {
        Some((at, _)) => (&text[..at], &text[at + 1..]),
        None => (text, ""),
    }
}

/// From 1, by the first three letters of its English name.
fn month_named(text: &str) -> Option<i16> {
    (1..).zip(MONTHS).find_map(|(month, name)| text.eq_ignore_ascii_case(name).then_some(month))
}

/// From `+01:00`, `+0100` or `-05`.
fn offset_s(zone: &str) -> Option<f64> {
    let digits = zone.get(1..)?.replace(':', "");
    let (hours, minutes) = digits.split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { minutes.parse::<u8>().ok()? };
    let size_s = 3600.0 * f64::from(hours.parse::<u8>().ok()?) + 60.0 * f64::from(minutes);
    Some(if zone.starts_with('-') { -size_s } else { size_s })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn seconds(stamps: &mut Stamps, text: &str) -> Result<f64, Complaint> {
        let (Stamp::Dated(seconds) | Stamp::Clock(seconds)) = stamps.read(None, text)?.unwrap();
        Ok(seconds)
    }

    /// By hand: 3 January 2000 is two days after the first, and 19:30:15 is 70,215 s.
    #[test]
    fn every_spelling_of_a_moment_gives_the_same_time() {
        for text in [
            "2000-01-03 19:30:15",
            "2000-01-03T19:30:15.000Z",
            "2000/01/03 19:30:15+02:00",
            "03.01.2000 19:30:15,0",
            "3.1.00, 7:30:15 PM",
            "03-Jan-2000 19:30:15",
        ] {
            assert_eq!(seconds(&mut Stamps::new(None), text), Ok(2.0 * DAY_S + 70_215.0), "{text}");
        }
        let october = ["2026-10-05 07:00", "05-OCT-26 07:00"];
        let [in_digits, by_name] = october.map(|text| seconds(&mut Stamps::new(None), text));
        assert_eq!(by_name, in_digits);

        let mut american = Stamps::new(Some(DateOrder::MonthFirst));
        assert_eq!(seconds(&mut american, "1/3/2000 7:30 PM"), Ok(2.0 * DAY_S + 70_200.0));
    }

    /// By hand: when summer time ends, 02:00+01:00 comes a second after 02:59:59+02:00.
    #[test]
    fn time_runs_on_when_the_clocks_go_back() {
        let mut stamps = Stamps::new(None);
        let before_s = seconds(&mut stamps, "2026-10-25T02:59:59+02:00").unwrap();
        assert_eq!(seconds(&mut stamps, "2026-10-25T02:00:00+0100"), Ok(before_s + 1.0));
    }

    /// By hand.
    #[test]
    fn a_clock_runs_on_past_midnight() {
        let mut stamps = Stamps::new(None);
        let times_s = [86_399.0, 0.0, 50_000.0, 1.0].map(|time_s| stamps.running_s(time_s));
        assert_eq!(times_s, [86_399.0, 86_400.0, 136_400.0, 172_801.0]);
    }

    #[test]
    fn what_has_two_meanings_or_none_is_refused() {
        let mut stamps = Stamps::new(None);
        assert_eq!(seconds(&mut stamps, "03/04/2026 00:00:05"), Ok(5.0));
        for (text, words) in [
            ("04/04/2026 00:00:05", "day or its month"),
            ("2026-02-30 07:00", "no date"),
            ("2026-02-03 0700", "not a time"),
            ("07:61", "not a time"),
            ("07:00+1", "not a time"),
        ] {
            assert!(seconds(&mut stamps, text).unwrap_err().cause.contains(words), "{text}");
        }
    }
}
