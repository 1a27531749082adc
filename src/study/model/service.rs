//! Services, and the time window in which they run.

use super::route::Route;
use crate::error::Origin;
use crate::study::format::Spread;

pub const HOUR_S: f64 = 3600.0;
pub const DAY_S: f64 = 86_400.0;

/// Trains of one stock on one route.
#[derive(Clone, Debug)]
pub struct Service {
    pub id: String,
    pub origin: Origin,
    /// Its index among the study's stock. That stock has a `train`.
    pub stock: usize,
    /// The way out, and the way back if there is one.
    pub journeys: Vec<Journey>,
    pub departures: Departures,
}

/// A service's run in one direction.
#[derive(Clone, Debug)]
pub struct Journey {
    pub route: Route,
    /// In order. The first and the last are the route's ends.
    pub stops: Vec<Stop>,
    /// One for each hop from a stop to the next.
    pub driving: Vec<Driving>,
}

#[derive(Clone, Debug)]
pub struct Stop {
    /// That of its station, or else the label of its place.
    pub name: String,
    /// From the start of the route.
    pub distance_m: f64,
    /// Zero at the first stop, and the layover at the last.
    pub dwell_s: f64,
}

/// How one hop is driven.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driving {
    FlatOut,
    /// Power goes off this far after the start.
    CoastAfter {
        metres: f64,
    },
    /// The hop takes this much longer than flat out, by coasting.
    Allowance {
        share: f64,
    },
    /// The hop is to take this long.
    Take {
        seconds: f64,
    },
}

#[derive(Clone, Debug)]
pub enum Departures {
    /// The service has always been running, and one train leaves at `offset_s`.
    Endless { headway_s: f64, offset_s: f64 },
    /// In seconds and in order. They repeat every day.
    Daily(Vec<f64>),
}

/// The time window of the services. It is all zero in a study that has none.
#[derive(Clone, Debug, Default)]
pub struct Timing {
    pub origin: Origin,
    /// `None` for the first departure.
    pub start_s: Option<f64>,
    /// `None` for the last arrival. Past midnight it goes on beyond [`DAY_S`].
    pub end_s: Option<f64>,
    /// The length of a slice.
    pub step_s: f64,
    /// Trains get only the power that the network gives them, and run late.
    pub coupled: bool,
    /// `None` if every train keeps to its time.
    pub spread: Option<Spread>,
}
