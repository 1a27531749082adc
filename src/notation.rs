//! How numbers and times are written for people.

/// At most `decimals` decimals, with no trailing zeros.
pub fn short(value: f64, decimals: usize) -> String {
    let text = fixed(value, decimals);
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// Exactly `decimals` decimals, and never "-0.000".
pub fn fixed(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    match text.strip_prefix('-') {
        Some(size) if size.bytes().all(|b| matches!(b, b'0' | b'.')) => size.into(),
        _ => text,
    }
}

/// About four significant digits.
pub fn figure(value: f64) -> String {
    let digits = if value == 0.0 { 1.0 } else { value.abs().log10().floor() + 1.0 };
    short(value, (4.0 - digits).clamp(0.0, 6.0) as usize)
}

/// Seconds as HH:MM:SS; hours go on past 24.
pub fn clock(time_s: f64) -> String {
    let tenths = (time_s.abs() * 10.0).round() as u64;
    let (s, sign) = (tenths / 10, if time_s < 0.0 { "-" } else { "" });
    let fraction = match tenths % 10 {
        0 => String::new(),
        tenth => format!(".{tenth}"),
    };
    format!("{sign}{:02}:{:02}:{:02}{fraction}", s / 3600, s / 60 % 60, s % 60)
}

/// A length of time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    match seconds {
        s if s >= 3600.0 => format!("{} h", short(s / 3600.0, 2)),
        s if s >= 60.0 && s % 60.0 == 0.0 || s >= 600.0 => format!("{} min", short(s / 60.0, 1)),
        s => format!("{} s", short(s, 2)),
    }
}

/// "1 feeder", "2 feeders".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_and_times_read_as_people_write_them() {
        assert_eq!(fixed(-0.0001, 3), "0.000");
        assert_eq!(short(1200.0, 3), "1200");
        assert_eq!(figure(0.123456), "0.1235");
        assert_eq!(clock(94_320.5), "26:12:00.5");
        assert_eq!(duration(300.0), "5 min");
    }
}
