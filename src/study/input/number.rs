//! Numbers as people write them: decimal commas, grouped thousands, clock times and km+m.

use schemars::JsonSchema;
use serde::Deserialize;

/// The decimal mark of a table.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    fn marks(self) -> (char, char) {
        if self == Self::Point { ('.', ',') } else { (',', '.') }
    }
}

/// Cause and remedy.
pub type Misread = (String, String);

/// How to read a cell such as `1,234`, which differs by a factor of 1000 between the two marks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Numbers {
    /// The study names the mark, so the other one is never a decimal mark.
    stated: Option<Decimal>,
    /// `1.234` is a little over one.
    point: Option<bool>,
    /// `1,234` is a little over one.
    comma: Option<bool>,
}

impl Numbers {
    pub const PLAIN: Self = Self::stated(Decimal::Point);

    pub const fn stated(mark: Decimal) -> Self {
        let point = matches!(mark, Decimal::Point);
        Self { stated: Some(mark), point: Some(point), comma: Some(!point) }
    }

    /// From the cells that can be read in one way only, else from the delimiter.
    pub fn infer<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Self {
        let (mut point, mut comma) = (false, false);
        for cell in cells.filter(|cell| cell.contains(['.', ','])) {
            let last = cell.rsplit([':', '+']).next().unwrap_or(cell);
            match (with_mark(last, Decimal::Point), with_mark(last, Decimal::Comma)) {
                (Some(_), None) => point = true,
                (None, Some(_)) => comma = true,
                _ => {}
            }
        }
        match (point, comma, delimiter) {
            (true, true, _) => Self::default(),
            (true, false, _) => Self { stated: None, ..Self::stated(Decimal::Point) },
            (false, true, _) => Self { stated: None, ..Self::stated(Decimal::Comma) },
            (false, false, b';') => Self::default(),
            (false, false, _) => Self { point: Some(true), ..Self::default() },
        }
    }

    /// Whether Rust's own notation can be taken at face value.
    pub fn is_plain(&self) -> bool {
        self.point == Some(true)
    }

    /// Reads the value of `key`, whose unit says which notations apply.
    pub fn read(&self, key: &str, text: &str) -> Result<f64, Misread> {
        let text = text.trim();
        if key.ends_with("_s") && text.contains(':') {
            return clock_s(key, text);
        }
        let km_plus_m =
            || key.ends_with("_m").then(|| km_plus_m(&text.replace(',', "."))).flatten();
        let as_point =
            with_mark(text, Decimal::Point).filter(|_| self.stated != Some(Decimal::Comma));
        let as_comma =
            with_mark(text, Decimal::Comma).filter(|_| self.stated != Some(Decimal::Point));
        match (as_point, as_comma) {
            (Some(a), Some(b)) if a != b => {
                let has_point = text.contains('.');
                match if has_point { self.point } else { self.comma } {
                    Some(decimal) => Ok(if decimal == has_point { a } else { b }),
                    None => Err((
                        format!("`{key}` is `{text}`, which may mean {a} or {b}"),
                        "give `decimal = \"point\"` or `decimal = \"comma\"` beside the `file`"
                            .into(),
                    )),
                }
            }
            (a, b) => a.or(b).or_else(km_plus_m).ok_or_else(|| {
                let remedy = "write a finite number, without its unit";
                (format!("`{key}` is `{text}`, which is not a number"), remedy.into())
            }),
        }
    }
}

/// The number, if `text` is well formed with this decimal mark.
fn with_mark(text: &str, mark: Decimal) -> Option<f64> {
    let (decimal, other) = mark.marks();
    let text = text.trim().replace('\u{2212}', "-");
    let (whole, fraction) = text.split_once(decimal).unwrap_or((&text, ""));
    let is_gap =
        |c: char| c == other || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’');
    let groups: Vec<&str> = whole.split(is_gap).collect();
    if let [first, rest @ ..] = &groups[..]
        && !rest.is_empty()
    {
        let first = first.trim_start_matches(['-', '+']);
        let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
        let leads = (1..=3).contains(&first.len()) && digits(first) && !first.starts_with('0');
        if !leads || !rest.iter().all(|group| group.len() == 3 && digits(group)) {
            return None;
        }
    }
    let point = if text.contains(decimal) { "." } else { "" };
    format!("{}{point}{fraction}", groups.concat()).parse().ok().filter(|x: &f64| x.is_finite())
}

/// Chainage in metres, plain or as km+m: `1800` or `1+800`.
pub fn chainage_m(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().filter(|x: &f64| x.is_finite()).or_else(|| km_plus_m(text))
}

fn km_plus_m(text: &str) -> Option<f64> {
    let (km, m) = text.trim_start_matches("km").split_once('+')?;
    let (km, m) = (km.trim(), m.trim());
    let (sign, km) = km.strip_prefix('-').map_or((1.0, km), |km| (-1.0, km));
    // Three digits of metres: 12+50 is a 100 ft station in American practice.
    let whole = m.split('.').next()?;
    let plain = whole.len() == 3 && m.bytes().all(|b| b.is_ascii_digit() || b == b'.');
    let metres = format!("{}{m}", km.parse::<u32>().ok()?).parse::<f64>().ok()?;
    plain.then_some(sign * metres)
}

fn clock_s(key: &str, text: &str) -> Result<f64, Misread> {
    let lower = text.to_lowercase();
    let half_day = ["am", "pm"].iter().position(|suffix| lower.ends_with(suffix));
    let digits = lower[..lower.len() - half_day.map_or(0, |_| 2)].trim().replace(',', ".");
    let parts: Vec<&str> = digits.split(':').collect();
    let time_of_day = matches!(key, "start_s" | "end_s" | "from_s" | "to_s" | "departures_s");
    if parts.len() == 2 && !time_of_day && half_day.is_none() {
        let cause = format!("`{key}` is `{text}`, which may be hours:minutes or minutes:seconds");
        return Err((cause, "write it as HH:MM:SS, or in seconds".into()));
    }
    let seconds = || {
        let mut hours = parts[0].parse::<u32>().ok()?;
        if let Some(half) = half_day {
            hours = (1..=12).contains(&hours).then_some(hours % 12 + 12 * half as u32)?;
        }
        let minutes = parts[1].parse::<u32>().ok().filter(|m| *m < 60)?;
        let seconds = parts.get(2).map_or(Some(0.0), |s| s.parse::<f64>().ok())?;
        (parts.len() <= 3 && (0.0..60.0).contains(&seconds))
            .then(|| f64::from(hours) * 3600.0 + f64::from(minutes) * 60.0 + seconds)
    };
    let refusal = || {
        (format!("`{key}` is `{text}`, which is not a time"), "write HH:MM:SS, or seconds".into())
    };
    seconds().ok_or_else(refusal)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(column: &[&str], delimiter: u8) -> Option<f64> {
        Numbers::infer(column.iter().copied(), delimiter).read("at_m", column[0]).ok()
    }

    #[test]
    fn the_other_cells_decide_an_ambiguous_one() {
        assert_eq!(read(&["1.234", "0,5"], b';'), Some(1234.0));
        assert_eq!(read(&["1,234", "0,5"], b';'), Some(1.234));
        assert_eq!(read(&["1,234", "0.5"], b','), Some(1234.0));
        assert_eq!(read(&["1.234"], b','), Some(1.234));
        assert_eq!(read(&["1 234,5"], b';'), Some(1234.5));
    }

    #[test]
    fn what_stays_ambiguous_is_refused() {
        assert_eq!(read(&["1.234"], b';'), None);
        assert_eq!(read(&["1,234"], b','), None);
        assert_eq!(read(&["1,234", "0,5", "0.5"], b';'), None);
        assert_eq!(read(&["12+50"], b','), None);
        assert!(Numbers::PLAIN.read("time_s", "5:30").is_err());
    }

    #[test]
    fn clock_times_and_chainage_are_read() {
        assert_eq!(Numbers::PLAIN.read("time_s", "25:00:01.5"), Ok(90_001.5));
        assert_eq!(Numbers::PLAIN.read("start_s", "12:30 AM"), Ok(1800.0));
        assert_eq!(chainage_m("1+800.5"), Some(1800.5));
        assert_eq!(chainage_m("-0+200"), Some(-200.0));
    }
}
