//! How numbers and times are written for people.

/// The significant digits of a figure.
const FIGURE_DIGITS: f64 = 4.0;
/// A figure has no more decimals than this, however small it is.
const MOST_FIGURE_DECIMALS: f64 = 6.0;
/// From this length on a duration is written in minutes, even if they are not whole.
const ALWAYS_MINUTES_S: f64 = 600.0;
/// Those up to the most decimals that are written without the standard library's slow exact method.
const POWERS_OF_TEN: [f64; 7] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];
/// Below this, every whole number and every half is an `f64`.
const EXACT_HALVES_BELOW: f64 = 1e15;

/// At most `decimals` decimals, with no trailing zeros.
pub fn short(value: f64, decimals: usize) -> String {
    let mut text = String::new();
    push_short(&mut text, value, decimals);
    text
}

/// Adds [`short`] to a text.
pub fn push_short(text: &mut String, value: f64, decimals: usize) {
    push_fixed(text, value, decimals);
    if decimals > 0 && value.is_finite() {
        text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
    }
}

/// Exactly `decimals` decimals, and never "-0.000".
pub fn fixed(value: f64, decimals: usize) -> String {
    let mut text = String::new();
    push_fixed(&mut text, value, decimals);
    text
}

/// Adds [`fixed`] to a text.
pub fn push_fixed(text: &mut String, value: f64, decimals: usize) {
    let Some(mut units) = in_last_decimals(value.abs(), decimals) else {
        return text.push_str(&fixed_exactly(value, decimals));
    };
    if value < 0.0 && units > 0 {
        text.push('-');
    }

    // The last digit comes first.
    let mut digits = [b'0'; 20];
    let mut count = 0;
    while units > 0 {
        digits[count] += (units % 10) as u8;
        units /= 10;
        count += 1;
    }
    for place in (0..count.max(decimals + 1)).rev() {
        if place + 1 == decimals {
            text.push('.');
        }
        text.push(char::from(digits[place]));
    }
}

/// A size rounded to whole units of its last decimal, if one multiplication settles that.
/// The product's own rounding may take it onto a half, but never across one.
fn in_last_decimals(size: f64, decimals: usize) -> Option<u64> {
    let scaled = size * POWERS_OF_TEN.get(decimals)?;
    let whole = scaled as u64;
    let fraction = scaled - whole as f64;
    (scaled < EXACT_HALVES_BELOW && fraction != 0.5).then(|| whole + u64::from(fraction > 0.5))
}

fn fixed_exactly(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(size) if size.bytes().all(|byte| matches!(byte, b'0' | b'.')) => size.into(),
        _ => text,
    }
}

/// About four significant digits.
pub fn figure(value: f64) -> String {
    let whole_digits = if value == 0.0 { 1.0 } else { value.abs().log10().floor() + 1.0 };
    let decimals = (FIGURE_DIGITS - whole_digits).clamp(0.0, MOST_FIGURE_DECIMALS);
    short(value, decimals as usize)
}

/// Seconds as HH:MM:SS, with tenths if there are any; hours go on past 24.
pub fn clock(time_s: f64) -> String {
    let sign = if time_s < 0.0 { "-" } else { "" };
    let tenths = (time_s.abs() * 10.0).round() as u64;
    let whole_s = tenths / 10;

    let hours = whole_s / 3600;
    let minutes = whole_s / 60 % 60;
    let seconds = whole_s % 60;
    let fraction = match tenths % 10 {
        0 => String::new(),
        tenth => format!(".{tenth}"),
    };
    format!("{sign}{hours:02}:{minutes:02}:{seconds:02}{fraction}")
}

/// A length of time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    let is_whole_minutes = seconds >= 60.0 && seconds % 60.0 == 0.0;
    if seconds >= 3600.0 {
        format!("{} h", short(seconds / 3600.0, 2))
    } else if is_whole_minutes || seconds >= ALWAYS_MINUTES_S {
        format!("{} min", short(seconds / 60.0, 1))
    } else {
        format!("{} s", short(seconds, 2))
    }
}

/// "1 feeder", "2 feeders".
pub fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rounded by hand.
    #[test]
    fn fixed_keeps_its_decimals_and_gives_zero_no_sign() {
        assert_eq!(fixed(2.5, 3), "2.500");
        assert_eq!(fixed(-0.0006, 3), "-0.001");
        assert_eq!(fixed(-0.0001, 3), "0.000");
        assert_eq!(fixed(-0.2, 0), "0");
    }

    /// Against the standard library, which rounds exactly: on halves, beside them, and at random.
    #[test]
    fn the_quick_way_to_fixed_gives_the_same_digits() {
        let mut random = fastrand::Rng::with_seed(1);
        for decimals in 0..9 {
            let mut values = vec![0.0, f64::NAN, f64::INFINITY, f64::MAX, f64::MIN_POSITIVE];
            for _ in 0..2000 {
                let whole = (random.f64() * 10_f64.powi(random.i32(0..18))).floor();
                let half = (whole + 0.5) / 10_f64.powi(decimals as i32);
                values.extend([half, half.next_up(), half.next_down(), half * random.f64()]);
            }
            for value in values.into_iter().flat_map(|size| [size, -size]) {
                assert_eq!(fixed(value, decimals), fixed_exactly(value, decimals), "{value:e}");
            }
        }
    }

    /// Rounded by hand.
    #[test]
    fn short_drops_only_the_zeros_after_the_point() {
        assert_eq!(short(2.5, 3), "2.5");
        assert_eq!(short(0.9996, 3), "1");
        assert_eq!(short(1200.0, 3), "1200");
        assert_eq!(short(1200.0, 0), "1200");
    }

    /// Rounded by hand to four digits, but never within the whole part or past six decimals.
    #[test]
    fn a_figure_has_four_digits() {
        assert_eq!(figure(0.123456), "0.1235");
        assert_eq!(figure(-682.46), "-682.5");
        assert_eq!(figure(123_456.7), "123457");
        assert_eq!(figure(0.000_012_34), "0.000012");
        assert_eq!(figure(0.0), "0");
    }

    /// By hand: 27,015 s is 7 h + 30 min + 15 s, and 94,320 s is 26 h + 12 min.
    #[test]
    fn a_clock_carries_and_runs_past_midnight() {
        assert_eq!(clock(27_015.0), "07:30:15");
        assert_eq!(clock(94_320.5), "26:12:00.5");
        assert_eq!(clock(3599.96), "01:00:00");
        assert_eq!(clock(-90.0), "-00:01:30");
    }

    /// By hand: 630 s is 10.5 min, and 5400 s is 1.5 h.
    #[test]
    fn a_duration_takes_the_unit_that_suits_it() {
        assert_eq!(duration(0.0), "0 s");
        assert_eq!(duration(90.0), "90 s");
        assert_eq!(duration(300.0), "5 min");
        assert_eq!(duration(630.0), "10.5 min");
        assert_eq!(duration(5400.0), "1.5 h");
    }

    /// By English grammar.
    #[test]
    fn only_one_is_singular() {
        assert_eq!(counted(0, "feeder"), "0 feeders");
        assert_eq!(counted(1, "feeder"), "1 feeder");
        assert_eq!(counted(2, "feeder"), "2 feeders");
    }
}
