//! Current against voltage for a rectifier, an inverter, a diode or a store.
//!
//! ```text
//!       I │                    ╱‾‾──  up to `most_w`
//!         │      `gives`      ╱
//!       0 ┼────────┬─────────┴──────  U
//!         │       ╱       `takes`
//!         │      ╱
//! ```

use super::law::Tangent;
use super::unknown::{Potentials, Unknown, across_v};
use crate::lanes::{Lanes, Mask};

/// The slope of a blocked valve. It keeps a line defined when nothing else holds it.
pub const BLOCKED_S: f64 = 1e-6;

/// A valve conducts from this much short of its knee: rounding must not block a rectifier that
/// rests there.
const KNEE_ROUNDING_V: f64 = 1e-9;

/// A rectifier counts as held off by the line only this far above its knee, so not at no load.
const HELD_OFF_V: f64 = 1e-6;

/// One direction of a valve: beyond `knee_v` it conducts through `siemens`, up to `most_w`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Way {
    pub knee_v: f64,
    pub siemens: f64,
    pub most_w: f64,
}

impl Way {
    /// With no limit on its power.
    pub fn new(knee_v: f64, siemens: f64) -> Self {
        Self { knee_v, siemens, most_w: f64::INFINITY }
    }

    /// I = g·(U − U_knee), or ±P/U at the limit. `sense` is the sign of the current this way.
    #[inline]
    fn conducted(&self, sense: f64, u_v: f64) -> Tangent {
        let amps = self.siemens * (u_v - self.knee_v);
        if sense * amps * u_v > self.most_w {
            Tangent { amps: sense * self.most_w / u_v, slope_s: -sense * self.most_w / (u_v * u_v) }
        } else {
            Tangent { amps, slope_s: self.siemens }
        }
    }
}

/// A two-terminal device with a dead band.
/// With u the voltage of the first node over the second, current is positive from first to second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Valve {
    pub nodes: [Unknown; 2],
    /// Below its knee the device drives current into the first node.
    pub gives: Way,
    /// Above its knee it takes current.
    pub takes: Way,
}

impl Valve {
    #[inline]
    pub fn voltage(&self, v: &Potentials) -> f64 {
        across_v(self.nodes, v)
    }

    /// The current that the device really carries.
    #[inline]
    pub fn conducted(&self, u_v: f64) -> Tangent {
        if u_v < self.gives.knee_v + KNEE_ROUNDING_V && self.gives.siemens > 0.0 {
            self.gives.conducted(-1.0, u_v)
        } else if u_v > self.takes.knee_v - KNEE_ROUNDING_V {
            self.takes.conducted(1.0, u_v)
        } else {
            Tangent::OPEN
        }
    }

    /// What the solver sees: the above, and the tiny slope.
    #[inline]
    pub fn law(&self, u_v: f64) -> Tangent {
        let Tangent { amps, slope_s } = self.conducted(u_v);
        Tangent { amps: amps + self.blocked_a(u_v), slope_s: slope_s + BLOCKED_S }
    }

    /// The current in the tiny slope.
    #[inline]
    pub fn blocked_a(&self, u_v: f64) -> f64 {
        BLOCKED_S * (u_v - self.gives.knee_v)
    }

    /// Something else holds the voltage above that at which the valve would give current.
    #[inline]
    pub fn is_held_off(&self, u_v: f64) -> bool {
        u_v > self.gives.knee_v + HELD_OFF_V
    }
}

impl Way {
    #[inline(always)]
    fn conducted_in_lanes(&self, sense: f64, u_v: Lanes) -> Tangent<Lanes> {
        let amps = self.siemens * (u_v - self.knee_v);
        if self.most_w.is_infinite() {
            return Tangent { amps, slope_s: Lanes::splat(self.siemens) };
        }
        let is_limited = (sense * amps * u_v).gt(self.most_w);
        let limit_a = sense * self.most_w / u_v;
        Tangent {
            amps: is_limited.pick(limit_a, amps),
            slope_s: is_limited.pick(-limit_a / u_v, self.siemens),
        }
    }
}

/// The same for a voltage in each lane.
impl Valve {
    #[inline(always)]
    pub fn conducted_in_lanes(&self, u_v: Lanes) -> Tangent<Lanes> {
        let mut tangent = Tangent { amps: Lanes::ZERO, slope_s: Lanes::ZERO };
        if self.takes.siemens > 0.0 {
            let takes = u_v.gt(self.takes.knee_v - KNEE_ROUNDING_V);
            let Tangent { amps, slope_s } = self.takes.conducted_in_lanes(1.0, u_v);
            tangent = Tangent { amps: takes.pick(amps, 0.0), slope_s: takes.pick(slope_s, 0.0) };
        }
        if self.gives.siemens > 0.0 {
            let gives = u_v.lt(self.gives.knee_v + KNEE_ROUNDING_V);
            let Tangent { amps, slope_s } = self.gives.conducted_in_lanes(-1.0, u_v);
            tangent.amps = gives.pick(amps, tangent.amps);
            tangent.slope_s = gives.pick(slope_s, tangent.slope_s);
        }
        tangent
    }

    #[inline(always)]
    pub fn law_in_lanes(&self, u_v: Lanes) -> Tangent<Lanes> {
        let Tangent { amps, slope_s } = self.conducted_in_lanes(u_v);
        Tangent { amps: amps + BLOCKED_S * (u_v - self.gives.knee_v), slope_s: slope_s + BLOCKED_S }
    }

    #[inline(always)]
    pub fn is_held_off_in_lanes(&self, u_v: Lanes) -> Mask {
        u_v.gt(self.gives.knee_v + HELD_OFF_V)
    }
}

#[cfg(test)]
mod tests {
    use super::{BLOCKED_S, Tangent, Unknown, Valve, Way};

    /// A rectifier of 800 V, and an inverter from 850 V up to 900 kW, each behind 20 mΩ.
    fn substation() -> Valve {
        Valve {
            nodes: [0, 1].map(Unknown::from),
            gives: Way::new(800.0, 50.0),
            takes: Way { knee_v: 850.0, siemens: 50.0, most_w: 900e3 },
        }
    }

    /// Expected values: Ohm's law on the voltage beyond each knee.
    #[test]
    fn a_valve_conducts_only_beyond_its_knees() {
        let valve = substation();
        assert_eq!(valve.conducted(780.0), Tangent { amps: -1000.0, slope_s: 50.0 });
        assert_eq!(valve.conducted(825.0), Tangent::OPEN);
        assert_eq!(valve.conducted(860.0), Tangent { amps: 500.0, slope_s: 50.0 });
    }

    /// Expected values: I = ±P/U and dI/dU = ∓P/U².
    #[test]
    fn the_power_is_limited_each_way() {
        let mut valve = substation();
        valve.gives.most_w = 250e3;
        assert_eq!(valve.conducted(1000.0), Tangent { amps: 900.0, slope_s: -0.9 });
        assert_eq!(valve.conducted(500.0), Tangent { amps: -500.0, slope_s: 1.0 });
    }

    /// Expected value: the slope of the conducting rectifier, one bit above its knee.
    #[test]
    fn rounding_does_not_block_a_rectifier_at_no_load() {
        let u_v = 800.0_f64.next_up();
        assert_eq!(substation().conducted(u_v).slope_s, 50.0);
        assert!(!substation().is_held_off(u_v));
    }

    /// Expected values: docs/method.md, by which a blocked rectifier leaks 1 µS; here over 25 V.
    #[test]
    fn a_blocked_valve_keeps_a_tiny_slope() {
        let Tangent { amps, slope_s } = substation().law(825.0);
        assert!((amps - 25e-6).abs() < 1e-18);
        assert_eq!(slope_s, BLOCKED_S);
        assert!(substation().is_held_off(825.0));
    }
}
