//! When the trains of a service leave.

use crate::study::{DAY_S, Departures, HOUR_S};
use std::ops::RangeInclusive;

/// A longer gap between departures is a pause in the service, and no headway.
pub const LONGEST_HEADWAY_S: f64 = HOUR_S;

/// In order, after `from_s` and before `to_s`.
pub fn departures_between(
    departures: &Departures,
    from_s: f64,
    to_s: f64,
) -> Box<dyn Iterator<Item = f64> + '_> {
    match departures {
        &Departures::Endless { headway_s, offset_s } => {
            let first = ((from_s - offset_s) / headway_s).floor() as i64 + 1;
            let times_s = (first..).map(move |trip| offset_s + trip as f64 * headway_s);
            Box::new(times_s.take_while(move |time_s| *time_s < to_s))
        }
        Departures::Daily(listed_s) => {
            let on_day = |day: i64| listed_s.iter().map(move |time_s| time_s + day as f64 * DAY_S);
            let times_s = days(listed_s, from_s, to_s).flat_map(on_day);
            Box::new(times_s.filter(move |time_s| from_s < *time_s && *time_s < to_s))
        }
    }
}

/// The days on which a list of departures may have one between two times.
fn days(listed_s: &[f64], from_s: f64, to_s: f64) -> RangeInclusive<i64> {
    match (listed_s.first(), listed_s.last()) {
        (Some(first_s), Some(last_s)) if last_s - first_s < DAY_S => {
            let first_day = ((from_s - first_s) / DAY_S).floor() as i64 - 1;
            let last_day = ((to_s - first_s) / DAY_S) as i64;
            first_day..=last_day
        }
        // A list that spans more than a day is a calendar, not a daily pattern.
        _ => 0..=0,
    }
}

/// The gap before the departure at `index`; `None` at either end of the list, or after a pause.
pub fn headway_before_s(times_s: &[f64], index: usize) -> Option<f64> {
    let before_s = times_s.get(index.checked_sub(1)?)?;
    let gap_s = times_s.get(index)? - before_s;
    (gap_s <= LONGEST_HEADWAY_S).then_some(gap_s)
}
