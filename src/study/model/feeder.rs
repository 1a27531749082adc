//! Feeders and switches, with their breakers.

use super::cable::Cable;
use super::terminal::Terminal;

/// An insulated supply or return cable, or a switch.
#[derive(Clone, Debug)]
pub struct Feeder {
    pub id: String,
    /// Its current is positive from the first to the second.
    pub ends: [Terminal; 2],
    pub make: Make,
    /// A resistor in series.
    pub resistor_ohm: f64,
    /// The study's own figure for its continuous current; otherwise the cable's counts.
    pub rating_a: Option<f64>,
    /// The length of the gap in the rails that it bridges.
    pub gap_m: Option<f64>,
    pub breaker: Breaker,
    /// Its inductance.
    pub mh: Option<f64>,
    /// A switch or tie breaker, which is in service when closed.
    pub is_switch: bool,
    pub in_service: bool,
}

/// How the study gives a feeder's resistance.
#[derive(Clone, Debug)]
pub enum Make {
    Ohm(f64),
    Cable(Box<Cable>),
}

impl Feeder {
    /// A plain feeder in service, with no resistor, rating or breaker.
    pub fn new(id: String, ends: [Terminal; 2], make: Make) -> Self {
        Self {
            id,
            ends,
            make,
            resistor_ohm: 0.0,
            rating_a: None,
            gap_m: None,
            breaker: Breaker::default(),
            mh: None,
            is_switch: false,
            in_service: true,
        }
    }

    pub fn cable(&self) -> Option<&Cable> {
        match &self.make {
            Make::Ohm(_) => None,
            Make::Cable(cable) => Some(cable),
        }
    }

    pub fn continuous_a(&self) -> Option<f64> {
        self.rating_a.or_else(|| self.cable()?.continuous_a())
    }

    /// Without the resistor.
    pub fn cable_ohm(&self) -> f64 {
        match &self.make {
            Make::Ohm(ohm) => *ohm,
            Make::Cable(cable) => cable.ohm(),
        }
    }

    /// With the resistor.
    pub fn ohm(&self) -> f64 {
        self.cable_ohm() + self.resistor_ohm
    }
}

/// The settings of a feeder's breaker. Any one of its relays opens it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Breaker {
    /// The overcurrent relay.
    pub trip_a: Option<f64>,
    /// The ΔI relay.
    pub step_a: Option<f64>,
    /// The di/dt relay.
    pub rise_a_per_ms: Option<f64>,
    /// The most that it can break.
    pub breaking_ka: Option<f64>,
}

impl Breaker {
    /// Under the keys of a feeder's row.
    pub fn settings(&self) -> [(&'static str, Option<f64>); 4] {
        [
            ("trip_a", self.trip_a),
            ("trip_step_a", self.step_a),
            ("trip_a_per_ms", self.rise_a_per_ms),
            ("breaking_ka", self.breaking_ka),
        ]
    }

    /// Whether it has any relay.
    pub fn is_set(&self) -> bool {
        self.trip_a.is_some() || self.step_a.is_some() || self.rise_a_per_ms.is_some()
    }
}
