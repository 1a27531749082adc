//! The higher and the lower of values, with or without their place and time.

use crate::study::Place;

/// A worst case: how much, where and when.
#[derive(Clone, Copy, Debug)]
pub struct Extreme {
    pub value: f64,
    pub place: Place,
    pub time_s: f64,
}

impl Extreme {
    /// Of two equal ones, the first stays.
    pub fn higher(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let is_exceeded = |first: Self| second.is_some_and(|second| second.value > first.value);
        if first.is_none_or(is_exceeded) { second } else { first }
    }

    /// Of two equal ones, the first stays.
    pub fn lower(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        let is_undercut = |first: Self| second.is_some_and(|second| second.value < first.value);
        if first.is_none_or(is_undercut) { second } else { first }
    }

    /// The same without its sign.
    pub fn size(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }
}

/// Accepted slices hold no NaN, and this is one instruction where `f64::min` is three.
#[inline]
pub fn lower(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The counterpart of [`lower`].
#[inline]
pub fn higher(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
