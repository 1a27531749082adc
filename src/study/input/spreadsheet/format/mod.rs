//! Number formats: what a cell shows for its value.
//!
//! A format has sections, of which the value picks one. `code` splits Excel's notation into the
//! `token`s of each section, and `numeral` and `clock` say what those mean. `built_in` has the
//! formats that a file gives only by number.

mod built_in;
mod clock;
mod code;
mod numeral;
#[cfg(test)]
mod tests;
mod token;

pub use built_in::Formats;
pub use token::{Condition, TimePart, Token};

use super::cell::{Cell, date, unreadable};
use clock::Clock;
use numeral::Numeral;

/// Excel allows a code 255 characters, of up to four bytes.
pub const MOST_CODE_BYTES: usize = 1020;
/// Excel allows three for numbers and one for text, and other spreadsheets a few more.
pub const MOST_SECTIONS: usize = 8;

#[derive(Clone, Debug)]
pub struct Format {
    /// The first whose condition holds is used.
    sections: Vec<Section>,
    /// Without this section, a text is shown as it is.
    for_text: Option<Vec<Token>>,
}

#[derive(Clone, Debug)]
struct Section {
    condition: Option<Condition>,
    meaning: Meaning,
}

#[derive(Clone, Debug)]
enum Meaning {
    Numeral(Numeral),
    Clock(Clock),
    Date,
    /// As 12+34 for 1234 ft.
    Stations,
    /// It stands for zero in accounts.
    Dash,
    /// Something other than the value, or nothing.
    Obscure,
}

impl Format {
    pub fn general() -> Self {
        Self::of_sections(vec![vec![Token::General]])
    }

    /// From Excel's notation, such as `0.0 "km";[Red]-0.0 "km"`.
    pub fn of_code(code: &str) -> Self {
        match code {
            "" => Self::general(),
            _ if code.len() > MOST_CODE_BYTES => Self::of_sections(vec![vec![Token::Unknown]]),
            _ => Self::of_sections(code::sections(code)),
        }
    }

    pub fn of_sections(mut sections: Vec<Vec<Token>>) -> Self {
        let has_four = sections.len() == 4;
        let for_text = sections.pop_if(|last| {
            last.contains(&Token::Text) || (has_four && !last.iter().any(Token::is_numeric))
        });
        if sections.is_empty() {
            sections.push(vec![Token::General]);
        }

        let section = |(index, tokens): (usize, &Vec<Token>)| {
            let stated = tokens.iter().find_map(Token::condition);
            let condition = stated.or(Condition::implied(index, sections.len()));
            Section { condition, meaning: Meaning::of(tokens) }
        };
        Self { sections: sections.iter().enumerate().map(section).collect(), for_text }
    }

    /// Whether it shows every number as it is, with no unit.
    pub fn is_plain(&self) -> bool {
        self.sections.iter().all(|section| match &section.meaning {
            Meaning::Numeral(numeral) => numeral.is_plain(),
            _ => false,
        })
    }

    pub fn show_number(&self, value: f64) -> Cell {
        let Some(index) = self.section_for(value) else { return obscure() };
        match &self.sections[index].meaning {
            Meaning::Numeral(numeral) => {
                // A section for negative numbers alone has to write their sign itself.
                let adds_minus = [0.0, f64::MIN_POSITIVE, -value]
                    .iter()
                    .any(|other| self.section_for(*other) == Some(index));
                numeral.show(value, adds_minus).unwrap_or_else(obscure)
            }
            Meaning::Clock(clock) => clock.show(value),
            Meaning::Date => date(value),
            Meaning::Stations => unreadable(
                "shows stations of 100 ft",
                "format it as a plain number, and give its unit in the heading",
            ),
            Meaning::Dash if value == 0.0 => Cell::Number { value: 0.0, unit: String::new() },
            Meaning::Dash | Meaning::Obscure => obscure(),
        }
    }

    pub fn show_text(&self, text: &str) -> Cell {
        let Some(tokens) = &self.for_text else { return Cell::Text(text.into()) };
        if tokens.iter().filter(|token| **token == Token::Text).count() != 1 {
            return obscure();
        }

        let mut shown = String::new();
        for token in tokens {
            match token {
                Token::Text => shown.push_str(text),
                Token::Literal(sign) => shown.push(*sign),
                _ => {}
            }
        }
        Cell::Text(shown.trim().into())
    }

    fn section_for(&self, value: f64) -> Option<usize> {
        let holds = |section: &Section| section.condition.is_none_or(|test| test.holds(value));
        self.sections.iter().position(holds)
    }
}

impl Meaning {
    fn of(tokens: &[Token]) -> Self {
        let is_of_time = |token: &Token| matches!(token, Token::Time { .. } | Token::AmPm);
        if tokens.contains(&Token::Unknown) {
            Self::Obscure
        } else if tokens.contains(&Token::Date) || tokens.iter().any(is_of_time) {
            clock::meaning(tokens)
        } else {
            numeral::meaning(tokens)
        }
    }
}

fn obscure() -> Cell {
    unreadable(
        "has a format that shows something other than its value",
        "format it as General, and check the value that it then shows",
    )
}
