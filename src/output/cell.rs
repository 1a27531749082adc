//! One value of a table of results.

/// The decimals of a number that asks for no others.
const USUAL_DECIMALS: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Text(String),
    /// With this many decimals.
    Fixed(f64, usize),
    /// With the decimals that it needs, as a time or a chainage.
    Exact(f64),
    Empty,
}

impl Cell {
    /// Its value, or NaN if it is no number.
    pub fn number(&self) -> f64 {
        if let Self::Fixed(value, _) | Self::Exact(value) = self { *value } else { f64::NAN }
    }

    /// A number that may have many decimals, or only small ones, with all of them.
    pub fn in_full(value: f64) -> Self {
        let written = value.to_string();
        Self::Fixed(value, written.split_once('.').map_or(0, |(_, decimals)| decimals.len()))
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self, Self::Text(_))
    }

    pub(super) fn is_blank(&self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Fixed(..) | Self::Exact(_) => false,
            Self::Empty => true,
        }
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Fixed(value, USUAL_DECIMALS)
    }
}

impl From<usize> for Cell {
    fn from(count: usize) -> Self {
        Self::Exact(count as f64)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<&String> for Cell {
    fn from(text: &String) -> Self {
        Self::Text(text.clone())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// A row from values of any of the kinds that make a [`Cell`].
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$($crate::output::Cell::from($value)),*] };
}
pub(crate) use row;
