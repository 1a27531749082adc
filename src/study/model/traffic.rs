//! Rolling stock and services, in SI units.

use super::Route;
use crate::error::Origin;
use crate::study::format::Spread;

/// One kilogram-force in newtons, as the classical formulas have it.
pub const GRAVITY: f64 = 9.81;
pub const KMH: f64 = 1.0 / 3.6;
pub const DAY_S: f64 = 86_400.0;

#[derive(Clone, Debug)]
pub struct Stock {
    pub id: String,
    /// `None` if the study gives only a taper, for a trace.
    pub train: Option<Train>,
}

#[derive(Clone, Debug)]
pub struct Train {
    /// With payload.
    pub mass_kg: f64,
    /// With rotating masses.
    pub inertia_kg: f64,
    pub driven_kg: f64,
    pub length_m: f64,
    /// A + B·v + C·v² newtons, with v in m/s.
    pub davis: [f64; 3],
    pub tunnel_factor: f64,
    /// (a − b·R)/(R − c) in N/kN; every curve formula has this form.
    pub curve: [f64; 3],
    pub adhesion: f64,
    pub max_speed_m_per_s: f64,
    pub acceleration_m_per_s2: f64,
    pub braking_m_per_s2: f64,
    pub max_brake_n: f64,
    pub effort: Effort,
    pub drive: Drive,
    pub auxiliaries_w: f64,
}

#[derive(Clone, Debug)]
pub enum Effort {
    Table(Characteristic),
    Limits { force_n: f64, power_w: f64 },
}

#[derive(Clone, Debug)]
pub enum Drive {
    /// Takes constant power. It regenerates above the speed given, if one is.
    Converter { efficiency: f64, regen_from_m_per_s: Option<f64> },
    /// Takes the current of its table at full effort.
    Series { current_a: Characteristic, rated_v: f64, motor_ohm: f64 },
}

/// Points against speed in m/s, joined by straight lines. Two at one speed make a step.
#[derive(Clone, Debug)]
pub struct Characteristic(pub Vec<(f64, f64)>);

impl Characteristic {
    /// Beyond the last point it falls as speed⁻ᵖ: a series motor's current with 1, its effort with 2.
    pub fn at(&self, speed: f64, falling_power: i32) -> f64 {
        let next = self.0.partition_point(|point| point.0 <= speed);
        match (next.checked_sub(1).map(|i| self.0[i]), self.0.get(next)) {
            (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (speed - a.0) / (b.0 - a.0),
            (Some(last), None) => last.1 * (last.0 / speed).powi(falling_power),
            (None, first) => first.map_or(0.0, |first| first.1),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Service {
    pub id: String,
    pub origin: Origin,
    pub stock: usize,
    /// The way out, and the way back if there is one.
    pub journeys: Vec<Journey>,
    pub departures: Departures,
}

#[derive(Clone, Debug)]
pub struct Journey {
    pub route: Route,
    /// The first and the last are the route's ends.
    pub stops: Vec<Stop>,
    /// One for each hop from a stop to the next.
    pub driving: Vec<Driving>,
}

#[derive(Clone, Debug)]
pub struct Stop {
    pub name: String,
    pub distance_m: f64,
    /// At the last stop, the layover.
    pub dwell_s: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driving {
    FlatOut,
    CoastAfter { metres: f64 },
    Allowance { share: f64 },
    Take { seconds: f64 },
}

#[derive(Clone, Debug)]
pub enum Departures {
    Endless {
        headway_s: f64,
        offset_s: f64,
    },
    /// In order. They repeat every day.
    Daily(Vec<f64>),
}

#[derive(Clone, Debug, Default)]
pub struct Timing {
    pub origin: Origin,
    pub start_s: Option<f64>,
    pub end_s: Option<f64>,
    pub step_s: f64,
    pub coupled: bool,
    pub spread: Option<Spread>,
}
