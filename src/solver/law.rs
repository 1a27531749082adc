//! Current against voltage for a vehicle.
//!
//! A vehicle gets the share of its power that its taper allows:
//!
//! ```text
//!     share          traction                    braking
//!       1 ┤          ┌──────────          ──────────┐
//!         │         ╱                                ╲
//!       0 ┼────────┘                                  └────────   U
//!               zero full                        full zero
//! ```

use crate::lanes::Lanes;
use crate::study::{Draw, Taper};

/// Below this, P/U is taken at this voltage, which keeps the current finite.
const LEAST_V: f64 = 1e-3;

/// A law at one voltage: I, and dI/dU.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tangent<T = f64> {
    pub amps: T,
    pub slope_s: T,
}

impl Tangent {
    /// No current flows.
    pub const OPEN: Self = Self { amps: 0.0, slope_s: 0.0 };
}

/// A vehicle at line voltage `u_v`; current is positive when it takes power.
#[inline]
pub fn vehicle(draw: Draw, taper: &Taper, u_v: f64) -> Tangent {
    match draw {
        Draw::Amps(amps) => Tangent { amps, slope_s: 0.0 },
        Draw::Fault { siemens, arc_v } => fault(siemens.into(), arc_v.into(), u_v),
        Draw::Kw(kw) => tapered_power(kw * 1000.0, taper, u_v),
    }
}

/// I = g·(U − U_arc) beyond the voltage of the arc. With no arc it conducts either way.
#[inline]
fn fault(siemens: f64, arc_v: f64, u_v: f64) -> Tangent {
    if u_v > arc_v || arc_v == 0.0 {
        Tangent { amps: siemens * (u_v - arc_v), slope_s: siemens }
    } else {
        Tangent::OPEN
    }
}

#[inline]
fn tapered_power(watts: f64, taper: &Taper, u_v: f64) -> Tangent {
    let is_traction = watts >= 0.0;
    let zero_v = if is_traction { taper.traction_zero_v } else { taper.regen_zero_v };
    let full_v = if is_traction { taper.traction_full_v } else { taper.regen_full_v };

    let per_v = 1.0 / u_v.max(LEAST_V);
    let inside_v = (u_v - zero_v) * watts.signum();
    let width_v = (full_v - zero_v).abs();
    if inside_v >= width_v {
        // I = P/U
        let slope_s = if u_v > LEAST_V { -watts * per_v * per_v } else { 0.0 };
        Tangent { amps: watts * per_v, slope_s }
    } else if inside_v >= 0.0 {
        // I = P·(U − U₀)/((U₁ − U₀)·U)
        let scale_s = watts.abs() / width_v * per_v;
        Tangent { amps: scale_s * (u_v - zero_v), slope_s: scale_s * zero_v * per_v }
    } else {
        Tangent::OPEN
    }
}

/// A taper as the lanes use it.
#[derive(Clone, Copy, Debug)]
pub struct Ramps {
    traction: Ramp,
    braking: Ramp,
}

#[derive(Clone, Copy, Debug)]
struct Ramp {
    zero_v: f64,
    share_per_v: f64,
}

impl Ramps {
    pub fn new(taper: &Taper) -> Self {
        let ramp = |zero_v: f64, full_v: f64| Ramp { zero_v, share_per_v: 1.0 / (full_v - zero_v) };
        Self {
            traction: ramp(taper.traction_zero_v, taper.traction_full_v),
            braking: ramp(taper.regen_zero_v, taper.regen_full_v),
        }
    }
}

/// The law of a vehicle in each lane: I = P·share/U + a fixed current. By default it draws nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Laws {
    pub watts: Lanes,
    fixed_a: Lanes,
    /// Where the taper's share is zero.
    zero_v: Lanes,
    /// What a volt adds to that share.
    share_per_v: Lanes,
}

impl Laws {
    #[inline(always)]
    pub fn set(&mut self, lane: usize, draw: Draw, ramps: &Ramps) {
        match draw {
            Draw::Amps(amps) => self.fixed_a[lane] = amps,
            // No lane settles with this, so a fault is left to the reference.
            Draw::Fault { .. } => self.fixed_a[lane] = f64::NAN,
            Draw::Kw(kw) => {
                let ramp = if kw >= 0.0 { &ramps.traction } else { &ramps.braking };
                self.watts[lane] = kw * 1000.0;
                self.zero_v[lane] = ramp.zero_v;
                self.share_per_v[lane] = ramp.share_per_v;
            }
        }
    }

    /// As [`vehicle`], except for the slope at a voltage that no solution has.
    #[inline(always)]
    pub fn at(&self, u_v: Lanes) -> Tangent<Lanes> {
        let per_v = 1.0 / u_v.max(LEAST_V);
        let full_a = self.watts * per_v;
        let share = (u_v - self.zero_v) * self.share_per_v;

        let in_taper = share.ge(0.0).pick(self.share_per_v * self.zero_v, 0.0);
        Tangent {
            amps: full_a * share.max(0.0).min(1.0) + self.fixed_a,
            slope_s: full_a * per_v * share.ge(1.0).pick(-1.0, in_taper),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Tangent, vehicle};
    use crate::study::{Draw, Taper};

    const TAPER: Taper = Taper {
        traction_zero_v: 400.0,
        traction_full_v: 600.0,
        regen_full_v: 900.0,
        regen_zero_v: 1000.0,
    };

    /// Expected values: 300 kW times the share of the taper, which is straight between its ends.
    #[test]
    fn a_vehicle_gets_the_share_of_its_power_that_the_taper_allows() {
        let assert_power = |asked_kw: f64, u_v: f64, expected_kw: f64| {
            let kw = vehicle(Draw::Kw(asked_kw), &TAPER, u_v).amps * u_v / 1000.0;
            assert!((kw - expected_kw).abs() < 1e-9, "{asked_kw} kW at {u_v} V: {kw} kW");
        };
        assert_power(300.0, 1200.0, 300.0);
        assert_power(300.0, 600.0, 300.0);
        assert_power(300.0, 450.0, 75.0);
        assert_power(300.0, 400.0, 0.0);
        assert_power(300.0, 300.0, 0.0);

        assert_power(-300.0, 300.0, -300.0);
        assert_power(-300.0, 900.0, -300.0);
        assert_power(-300.0, 975.0, -75.0);
        assert_power(-300.0, 1000.0, 0.0);
        assert_power(-300.0, 1200.0, 0.0);
    }

    /// Expected values: central differences of the current, away from the kinks.
    #[test]
    fn the_slope_is_the_derivative_of_the_current() {
        let fault = Draw::Fault { siemens: 50.0, arc_v: 350.0 };
        for draw in [Draw::Kw(300.0), Draw::Kw(-300.0), Draw::Amps(80.0), fault] {
            for u_v in [300.0, 450.0, 750.0, 975.0, 1200.0] {
                let at = |u_v| vehicle(draw, &TAPER, u_v);
                let differenced_s = (at(u_v + 1e-3).amps - at(u_v - 1e-3).amps) / 2e-3;
                assert!((at(u_v).slope_s - differenced_s).abs() < 1e-6, "{draw:?} at {u_v} V");
            }
        }
    }

    /// Expected values: Ohm's law on what the arc leaves of the voltage.
    #[test]
    fn a_fault_conducts_beyond_its_arc() {
        let at = |arc_v, u_v| vehicle(Draw::Fault { siemens: 50.0, arc_v }, &TAPER, u_v);
        assert_eq!(at(350.0, 360.0), Tangent { amps: 500.0, slope_s: 50.0 });
        assert_eq!(at(350.0, 340.0), Tangent::OPEN);
        assert_eq!(at(0.0, -10.0), Tangent { amps: -500.0, slope_s: 50.0 });
    }

    /// Expected value: 1 kW over the least voltage, 1 mV.
    #[test]
    fn braking_into_a_dead_line_gives_a_finite_current() {
        assert_eq!(vehicle(Draw::Kw(-1.0), &TAPER, 0.0), Tangent { amps: -1e6, slope_s: 0.0 });
    }
}
