//! Numbers as people write them: with a decimal point or comma, and with grouped thousands.

use schemars::JsonSchema;
use serde::Deserialize;

/// What may part thousands under either decimal mark: spaces of four kinds, and apostrophes.
const GROUP_MARKS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
/// The minus sign of print.
const TYPESET_MINUS: char = '\u{2212}';

/// An `f64` holds each of these exactly, and any number of as many digits as there are here.
const POWERS_OF_TEN: [f64; 15] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/// The decimal mark of a table.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    Point,
    Comma,
}

impl Decimal {
    fn mark(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }

    /// The number, if `text` is well formed with this decimal mark.
    fn parse(self, text: &str) -> Option<f64> {
        let text = text.trim().replace(TYPESET_MINUS, "-");
        let (whole, fraction) = text.split_once(self.mark()).unwrap_or((&text, ""));

        let parts_groups = |mark: char| mark == self.other().mark() || GROUP_MARKS.contains(&mark);
        let groups: Vec<&str> = whole.split(parts_groups).collect();
        // `1 275,562` has a decimal comma, since no one groups thousands in two ways.
        let is_mixed = whole.contains(self.other().mark()) && whole.contains(GROUP_MARKS);
        if is_mixed || groups.len() > 1 && !are_thousands(&groups) {
            return None;
        }

        let point = if text.contains(self.mark()) { "." } else { "" };
        let number: f64 = format!("{}{point}{fraction}", groups.concat()).parse().ok()?;
        number.is_finite().then_some(number)
    }
}

/// One to three digits with no leading zero, and then groups of three.
fn are_thousands(groups: &[&str]) -> bool {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let first = groups[0].trim_start_matches(['-', '+']);
    let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    leads && groups[1..].iter().all(|group| group.len() == 3 && is_digits(group))
}

/// How to read a number such as `1,234`, which differs by a factor of 1000 between the two marks.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Numbers {
    /// The study names the mark, or the table's own cells show it.
    Marked(Decimal),
    /// As in TOML and between commas: the mark is a point, but `1,234` is too likely a slip.
    Customary,
    /// Only what has one reading is read.
    #[default]
    Unknown,
}

/// Why a text gives no number.
#[derive(Debug, PartialEq)]
pub enum Unread {
    Malformed,
    /// It is a number by the other mark only.
    OtherMark,
    Ambiguous {
        by_point: f64,
        by_comma: f64,
    },
}

impl Numbers {
    /// From those of `numerals` that can be read in one way only; `otherwise` if there are none.
    pub fn infer<'a>(numerals: impl Iterator<Item = &'a str>, otherwise: Self) -> Self {
        let mut shows_point = false;
        let mut shows_comma = false;
        for numeral in numerals.filter(|numeral| numeral.contains(['.', ','])) {
            match (Decimal::Point.parse(numeral), Decimal::Comma.parse(numeral)) {
                (Some(_), None) => shows_point = true,
                (None, Some(_)) => shows_comma = true,
                _ => {}
            }
        }

        match (shows_point, shows_comma) {
            (true, false) => Self::Marked(Decimal::Point),
            (false, true) => Self::Marked(Decimal::Comma),
            (false, false) => otherwise,
            (true, true) => Self::Unknown,
        }
    }

    /// Whether Rust's own notation can be taken at face value.
    #[inline]
    pub fn is_plain(self) -> bool {
        matches!(self, Self::Marked(Decimal::Point) | Self::Customary)
    }

    /// A numeral with no unit.
    pub fn read(self, numeral: &str) -> Result<f64, Unread> {
        let mark = match self {
            Self::Marked(mark) => mark,
            Self::Customary if !numeral.contains(',') || numeral.contains('.') => Decimal::Point,
            Self::Customary | Self::Unknown => return self.read_by_either_mark(numeral),
        };
        mark.parse(numeral).ok_or_else(|| match mark.other().parse(numeral) {
            Some(_) => Unread::OtherMark,
            None => Unread::Malformed,
        })
    }

    fn read_by_either_mark(self, numeral: &str) -> Result<f64, Unread> {
        match (Decimal::Point.parse(numeral), Decimal::Comma.parse(numeral)) {
            (Some(by_point), Some(by_comma)) if by_point != by_comma => {
                Err(Unread::Ambiguous { by_point, by_comma })
            }
            // Points have been taken at face value, which this would put in doubt.
            (None, Some(_)) if self == Self::Customary => Err(Unread::OtherMark),
            (Some(number), _) | (_, Some(number)) => Ok(number),
            (None, None) => Err(Unread::Malformed),
        }
    }
}

/// The number with which a text starts, and its length in bytes: digits with perhaps a minus sign
/// and a point, and few enough to be read by one exact division. `None` for anything else.
#[inline(always)]
pub fn leading_decimal(text: &[u8]) -> Option<(f64, usize)> {
    let is_negative = text.first() == Some(&b'-');
    let start = usize::from(is_negative);

    let mut digits = 0;
    let point = add_digits(text, start, &mut digits);
    let has_point = text.get(point) == Some(&b'.');
    let end = if has_point { add_digits(text, point + 1, &mut digits) } else { point };
    if point == start || end - start > POWERS_OF_TEN.len() {
        return None;
    }

    let size =
        if has_point { digits as f64 / POWERS_OF_TEN[end - point - 1] } else { digits as f64 };
    Some((if is_negative { -size } else { size }, end))
}

/// Appends the digits from `start` on to a number, which may wrap, and gives where they end.
#[inline(always)]
fn add_digits(text: &[u8], start: usize, number: &mut i64) -> usize {
    let mut end = start;
    while let Some(digit @ b'0'..=b'9') = text.get(end) {
        *number = number.wrapping_mul(10).wrapping_add(i64::from(digit - b'0'));
        end += 1;
    }
    end
}

/// How many bytes at the start of `text` belong to a numeral, with its sign and exponent.
pub fn numeral_length(text: &str) -> usize {
    let mut length = 0;
    let mut may_sign = true;
    for (position, letter) in text.char_indices() {
        let rest = &text[position + letter.len_utf8()..];
        let is_exponent = matches!(letter, 'e' | 'E')
            && position > 0
            && rest.trim_start_matches(['+', '-']).starts_with(|next: char| next.is_ascii_digit());
        let is_sign = may_sign && matches!(letter, '+' | '-' | TYPESET_MINUS);
        let is_mark = matches!(letter, '.' | ',') || GROUP_MARKS.contains(&letter);
        if !(letter.is_ascii_digit() || is_exponent || is_sign || is_mark) {
            break;
        }
        may_sign = is_exponent;
        length = position + letter.len_utf8();
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMMA: Numbers = Numbers::Marked(Decimal::Comma);
    const POINT: Numbers = Numbers::Marked(Decimal::Point);

    /// The first of a column, in a table that does not state its decimal mark.
    fn first_of(column: &[&str], otherwise: Numbers) -> Option<f64> {
        Numbers::infer(column.iter().copied(), otherwise).read(column[0]).ok()
    }

    /// From docs/files.md: `1.250` may be ambiguous, and `decimal` decides. The values by hand.
    #[test]
    fn a_stated_mark_decides() {
        assert_eq!(POINT.read("1.250"), Ok(1.25));
        assert_eq!(POINT.read("1,250"), Ok(1250.0));
        assert_eq!(COMMA.read("1.250"), Ok(1250.0));
        assert_eq!(COMMA.read("1,250"), Ok(1.25));
        assert_eq!(POINT.read("0,5"), Err(Unread::OtherMark));
        assert_eq!(COMMA.read("0.5"), Err(Unread::OtherMark));
    }

    /// By hand: one amount as it is written in Britain, Germany, France and Switzerland.
    #[test]
    fn grouped_thousands_are_read() {
        for text in ["1,234,567.5", "1.234.567,5", "1\u{202f}234\u{202f}567,5", "1'234'567.5"] {
            assert_eq!(Numbers::Unknown.read(text), Ok(1_234_567.5), "{text}");
        }
    }

    /// By hand: thousands come in threes, after a first group that is no zero.
    #[test]
    fn other_groups_and_words_are_refused() {
        let groups = ["1,23.5", "12 34", "1234,567.5", "0,123.5", "1,234,56", "1.2.3"];
        for text in groups.into_iter().chain(["n/a", "inf", "NaN", "1e999", ""]) {
            assert_eq!(Numbers::Unknown.read(text), Err(Unread::Malformed), "{text}");
        }
    }

    /// The expected values are those of the standard library, to the bit.
    #[test]
    fn short_decimals_are_read_exactly() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut read = 0;
        for _ in 0..100_000 {
            let length = random.usize(0..25);
            let letters = b"00112233445566778899..-e";
            let text: String =
                (0..length).map(|_| char::from(letters[random.usize(0..letters.len())])).collect();
            if let Some((number, length)) = leading_decimal(text.as_bytes()) {
                assert_eq!(
                    text[..length].parse().map(f64::to_bits),
                    Ok(number.to_bits()),
                    "{text}"
                );
                read += 1;
            }
        }
        assert!(read > 10_000, "{read}");
    }

    /// By hand.
    #[test]
    fn signs_and_exponents_are_read() {
        assert_eq!(COMMA.read("\u{2212}1 200,5"), Ok(-1200.5));
        assert_eq!(COMMA.read("2,5E-3"), Ok(0.0025));
        assert_eq!(POINT.read(" +40 "), Ok(40.0));
    }

    /// By hand: `0,5` shows a decimal comma, and `0.5` a point.
    #[test]
    fn the_other_cells_decide_an_ambiguous_one() {
        assert_eq!(first_of(&["1.234", "0,5"], Numbers::Customary), Some(1234.0));
        assert_eq!(first_of(&["1,234", "0,5"], Numbers::Unknown), Some(1.234));
        assert_eq!(first_of(&["1,234", "0.5"], Numbers::Unknown), Some(1234.0));
        assert_eq!(first_of(&["1.234"], Numbers::Customary), Some(1.234));
        assert_eq!(first_of(&["1 275,562"], Numbers::Unknown), Some(1275.562));
    }

    /// From docs/files.md: what is ambiguous is refused. Here nothing shows the mark, or both show.
    #[test]
    fn what_stays_ambiguous_is_refused() {
        assert_eq!(first_of(&["1.234"], Numbers::Unknown), None);
        assert_eq!(first_of(&["1,234"], Numbers::Customary), None);
        assert_eq!(first_of(&["1,234", "0,5", "0.5"], Numbers::Customary), None);
    }
}
