//! Current against voltage for everything that is not a resistor. Each law gives (I, dI/dU).

use crate::study::{Draw, Taper};

/// The slope of a blocked valve. It keeps a line defined when nothing else holds it.
pub const BLOCKED_S: f64 = 1e-6;

/// A vehicle at line voltage `u_v`; current is positive when it takes power.
#[inline]
pub fn vehicle(draw: Draw, taper: &Taper, u_v: f64) -> (f64, f64) {
    let watts = match draw {
        Draw::Amps(amps) => return (amps, 0.0),
        Draw::Fault { siemens, arc_v } if u_v > arc_v.into() || arc_v == 0.0 => {
            return (f64::from(siemens) * (u_v - f64::from(arc_v)), siemens.into());
        }
        Draw::Fault { .. } => return (0.0, 0.0),
        Draw::Kw(kw) => kw * 1000.0,
    };
    let (zero_v, full_v) = if watts >= 0.0 {
        (taper.traction_zero_v, taper.traction_full_v)
    } else {
        (taper.regen_zero_v, taper.regen_full_v)
    };
    let per_v = 1.0 / u_v.max(1e-3);
    let inside_v = (u_v - zero_v) * watts.signum();
    let width_v = (full_v - zero_v).abs();
    if inside_v >= width_v {
        (watts * per_v, if u_v > 1e-3 { -watts * per_v * per_v } else { 0.0 })
    } else if inside_v >= 0.0 {
        // I = P·(U − U₀)/((U₁ − U₀)·U)
        let scale = watts.abs() / width_v * per_v;
        (scale * (u_v - zero_v), scale * zero_v * per_v)
    } else {
        (0.0, 0.0)
    }
}

/// One direction of a valve: beyond `knee_v` it conducts through `siemens`, up to `most_w`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Way {
    pub knee_v: f64,
    pub siemens: f64,
    pub most_w: f64,
}

impl Way {
    pub fn new(knee_v: f64, siemens: f64) -> Self {
        Self { knee_v, siemens, most_w: f64::INFINITY }
    }
}

/// A two-terminal device with a dead band: a rectifier, an inverter, a diode or a store.
/// With u the voltage of the first node over the second, current is positive from first to second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Valve {
    pub nodes: [usize; 2],
    /// Below its knee the device drives current into the first node.
    pub gives: Way,
    /// Above its knee it takes current.
    pub takes: Way,
}

impl Valve {
    /// Rounding must not block a rectifier that rests at its knee.
    const KNEE_V: f64 = 1e-9;

    pub fn voltage(&self, v: &[f64]) -> f64 {
        v[self.nodes[0]] - v[self.nodes[1]]
    }

    /// The current that the device really carries, and its slope.
    #[inline]
    pub fn conducted(&self, u_v: f64) -> (f64, f64) {
        let (way, sense) = if u_v < self.gives.knee_v + Self::KNEE_V && self.gives.siemens > 0.0 {
            (&self.gives, -1.0)
        } else if u_v > self.takes.knee_v - Self::KNEE_V {
            (&self.takes, 1.0)
        } else {
            return (0.0, 0.0);
        };
        let amps = way.siemens * (u_v - way.knee_v);
        if sense * amps * u_v > way.most_w {
            (sense * way.most_w / u_v, -sense * way.most_w / (u_v * u_v))
        } else {
            (amps, way.siemens)
        }
    }

    /// What the solver sees: the above, and the tiny slope.
    #[inline]
    pub fn law(&self, u_v: f64) -> (f64, f64) {
        let (amps, slope) = self.conducted(u_v);
        (amps + BLOCKED_S * (u_v - self.gives.knee_v), slope + BLOCKED_S)
    }
}
