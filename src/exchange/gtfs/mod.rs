//! From a GTFS feed to a study that runs as it is, and that an engineer can then correct.

mod assumed;
mod corridors;
mod feed;
mod geometry;
mod schedule;
mod sketch;
mod stops;
mod supply;
mod tables;
mod times;
mod unpack;
mod weave;

pub use sketch::{Sketch, sketch};

use std::collections::BTreeMap;
use std::path::PathBuf;

/// What to take from a feed, and what to assume in place of the defaults.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub feed: PathBuf,
    pub date: String,
    pub route_types: Vec<i16>,
    pub routes: Vec<String>,
    pub agencies: Vec<String>,
    pub substations: Option<PathBuf>,
    pub nominal_v: Option<f64>,
    pub stock: Option<String>,
    pub whole_day: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Mode {
    Tram,
    Metro,
    Rail,
}

impl Mode {
    /// Anything else that a filter chooses runs like a tram.
    fn of(route_type: i16) -> Self {
        match route_type {
            1 | 400..=404 | 500 | 600 => Self::Metro,
            2 | 100..=199 | 300 => Self::Rail,
            _ => Self::Tram,
        }
    }

    fn is_taken_by_default(route_type: i16) -> bool {
        matches!(route_type, 0 | 900..=906) || Self::of(route_type) == Self::Metro
    }

    fn word(self) -> &'static str {
        ["tram", "metro", "rail"][self as usize]
    }
}

/// Counts of whatever was dropped or adjusted, by what it was.
#[derive(Clone, Debug, Default)]
pub struct Tally(pub BTreeMap<&'static str, usize>);

impl Tally {
    fn add(&mut self, what: &'static str, count: usize) {
        if count > 0 {
            *self.0.entry(what).or_default() += count;
        }
    }
}
