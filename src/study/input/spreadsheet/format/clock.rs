//! Sections that show a time or a date.

use super::Meaning;
use super::token::{TimePart, Token};
use crate::study::input::spreadsheet::cell::{
    Cell, ClockFace, DAY_S, date, seconds_of, unreadable,
};

const HOUR_S: f64 = 3600.0;
const MINUTE_S: f64 = 60.0;
/// On a clock, a count of days from a year on is a date whose day is not shown.
const FIRST_DATE_DAYS: f64 = 366.0;

#[derive(Clone, Copy, Debug)]
pub struct Clock {
    face: ClockFace,
    /// After this it starts again from zero. It is infinite for elapsed time.
    turn_s: f64,
}

pub fn meaning(tokens: &[Token]) -> Meaning {
    let shows = |wanted: TimePart| {
        tokens.iter().any(|token| matches!(token, Token::Time { part, .. } if *part == wanted))
    };
    let is_elapsed =
        tokens.iter().any(|token| matches!(token, Token::Time { is_elapsed: true, .. }));
    let has_hours = shows(TimePart::Hours);
    let has_seconds = shows(TimePart::Seconds);

    // Digits belong only to a fraction of a second. In `0.0 km`, the `m` is a month.
    let mut before_point = tokens.iter().take_while(|token| **token != Token::Point);
    if before_point.any(Token::is_numeric) || tokens.contains(&Token::Percent) {
        return Meaning::Obscure;
    }
    // With neither hours nor seconds beside it, `mm` is a month.
    if tokens.contains(&Token::Date) || !(has_hours || has_seconds || is_elapsed) {
        return Meaning::Date;
    }

    let face = match (has_hours, has_seconds) {
        _ if tokens.contains(&Token::AmPm) => ClockFace::Full,
        (true, true) => ClockFace::Full,
        (true, false) => ClockFace::HoursMinutes,
        (false, _) => ClockFace::MinutesSeconds,
    };
    let turn_s = match (has_hours, shows(TimePart::Minutes)) {
        _ if is_elapsed => f64::INFINITY,
        (true, _) => DAY_S,
        (false, true) => HOUR_S,
        (false, false) => MINUTE_S,
    };
    Meaning::Clock(Clock { face, turn_s })
}

impl Clock {
    pub fn show(self, days: f64) -> Cell {
        let seconds = seconds_of(days);
        if seconds < 0.0 {
            // By the program and its date system, it shows as ####, as -0:05 or as 23:55.
            unreadable("holds a negative time", "give it as a plain number of seconds")
        } else if seconds < self.turn_s {
            Cell::Time { seconds, face: self.face }
        } else if days >= FIRST_DATE_DAYS {
            date(days)
        } else {
            unreadable(
                "holds a longer time than its format shows",
                "format it as [h]:mm:ss, and check the time that it then shows",
            )
        }
    }
}
