//! Closed forms for a length of leaky rail with θ = length·√(r·g) ≤ 1, on fractions 0 to 1 of it.
//!
//! With R the resistance of the length, G its leakage and Q an even load that enters along it,
//!
//! ```text
//! V″ = θ²·V − R·Q,     θ² = R·G.
//! ```
//!
//! Everything is written with sh(x) = sinh(θx)/θ, which tends to x, so insulated rail is no
//! special case.

use crate::lanes::Lanes;

/// The terms of a series that reach the last bit for any z ≤ 1.
const ALL_TERMS: usize = 9;
/// Those that do so below `SMALL_Z`, which saves time on short or well insulated rail.
const FEW_TERMS: usize = 4;
const SMALL_Z: f64 = 2e-3;

/// 1/n!
const INVERSE_FACTORIAL: [f64; 20] = {
    let mut table = [1.0; 20];
    let mut n = 1;
    while n < table.len() {
        table[n] = table[n - 1] / n as f64;
        n += 1;
    }
    table
};

/// Σ zᵏ/(2k + FIRST)! to the last bit, for z ≤ 1.
/// With z = θ², it is cosh θ for `FIRST` = 0 and sinh θ/θ for `FIRST` = 1.
#[inline]
fn series<const FIRST: usize>(z: f64) -> f64 {
    let horner = |terms: usize| {
        (0..terms).rev().fold(0.0, |sum, k| sum * z + INVERSE_FACTORIAL[2 * k + FIRST])
    };
    if z < SMALL_Z { horner(FEW_TERMS) } else { horner(ALL_TERMS) }
}

/// The same in lanes, none of which is above `most_z`.
#[inline(always)]
fn series_in_lanes<const FIRST: usize>(z: Lanes, most_z: f64) -> Lanes {
    let terms = if most_z < SMALL_Z { FEW_TERMS } else { ALL_TERMS };
    let mut sum = Lanes::ZERO;
    for k in (0..terms).rev() {
        sum = sum * z + INVERSE_FACTORIAL[2 * k + FIRST];
    }
    sum
}

/// The constants of one length of rail, which all follow from θ².
#[derive(Clone, Copy, Debug)]
pub struct Leaky {
    /// θ² = R·G, the section's resistance times its leakage.
    theta2: f64,
    /// sinh θ/θ.
    pub sh1: f64,
    /// θ/sinh θ.
    per_sh1: f64,
    /// 1/cosh(θ/2).
    sech_half: f64,
    /// tanh(θ/2)/θ: each end's share of the leakage, and of an even load.
    pub end_share: f64,
}

impl Leaky {
    pub fn new(theta2: f64) -> Self {
        let sech_half = 1.0 / series::<0>(theta2 / 4.0);
        let sh1 = series::<1>(theta2);
        let end_share = 0.5 * series::<1>(theta2 / 4.0) * sech_half;
        Self { theta2, sh1, per_sh1: 1.0 / sh1, sech_half, end_share }
    }

    /// A piece of the same rail, `fraction` as long.
    pub fn part(&self, fraction: f64) -> Self {
        Self::new(self.theta2 * fraction * fraction)
    }

    /// cosh θx.
    #[inline]
    fn ch(&self, x: f64) -> f64 {
        series::<0>(self.theta2 * x * x)
    }

    /// sinh(θx)/θ.
    #[inline]
    fn sh(&self, x: f64) -> f64 {
        x * series::<1>(self.theta2 * x * x)
    }

    /// The weights of the two ends at x: sinh θ(1−x)/sinh θ and sinh θx/sinh θ.
    #[inline]
    pub fn weights(&self, x: f64) -> [f64; 2] {
        [self.sh(1.0 - x) * self.per_sh1, self.sh(x) * self.per_sh1]
    }

    /// The rise at x for each ohm of rail and amp of even load, with both ends at zero:
    /// (1 − cosh θ(x − ½)/cosh(θ/2))/θ². It is also the mean rise from an amp that enters at x.
    #[inline]
    pub fn bulge(&self, x: f64) -> f64 {
        2.0 * self.sh(x / 2.0) * self.sh((1.0 - x) / 2.0) * self.sech_half
    }

    /// The mean of `bulge`; 1/12 on insulated rail.
    pub fn mean_bulge(&self) -> f64 {
        let z = self.theta2 / 4.0;
        (series::<2>(z) - series::<3>(z)) / 4.0 * self.sech_half
    }

    /// V(x) between the end potentials `ends_v`, with R·Q = `even_v`.
    pub fn potential(&self, ends_v: [f64; 2], even_v: f64, x: f64) -> f64 {
        let [a, b] = self.weights(x);
        a * ends_v[0] + b * ends_v[1] + even_v * self.bulge(x)
    }

    /// dV/dx of the same.
    pub fn slope(&self, ends_v: [f64; 2], even_v: f64, x: f64) -> f64 {
        let from_ends_v = (ends_v[1] * self.ch(x) - ends_v[0] * self.ch(1.0 - x)) * self.per_sh1;
        let from_load_v = even_v * self.sh(0.5 - x) * self.sech_half;
        from_ends_v + from_load_v
    }

    /// The mean of the same.
    pub fn mean(&self, ends_v: [f64; 2], even_v: f64) -> f64 {
        let from_ends_v = self.end_share * (ends_v[0] + ends_v[1]);
        let from_load_v = if even_v == 0.0 { 0.0 } else { even_v * self.mean_bulge() };
        from_ends_v + from_load_v
    }
}

/// The same forms for a fraction in each lane.
impl Leaky {
    #[inline(always)]
    fn sh_in_lanes(&self, x: Lanes) -> Lanes {
        x * series_in_lanes::<1>(self.theta2 * x * x, self.theta2)
    }

    #[inline(always)]
    pub fn weights_in_lanes(&self, x: Lanes) -> [Lanes; 2] {
        [self.sh_in_lanes(1.0 - x) * self.per_sh1, self.sh_in_lanes(x) * self.per_sh1]
    }

    #[inline(always)]
    pub fn bulge_in_lanes(&self, x: Lanes) -> Lanes {
        2.0 * self.sh_in_lanes(x * 0.5) * self.sh_in_lanes((1.0 - x) * 0.5) * self.sech_half
    }

    /// The most by which the potential lies off its chord, over the greatest at an end, if no
    /// current enters within: θ²/8.
    #[inline(always)]
    pub fn sag_share(&self) -> f64 {
        self.theta2 / 8.0
    }

    /// ∫ max(V, 0) dx over a `length` into which no current enters, from its end potentials.
    ///
    /// With t = θ·length, it is length·(a + b)·sinh t/(t·(1 + cosh t)) if both are positive.
    /// Otherwise V′² − t²·V² is the same at the positive end p and at the zero, which gives
    /// length·p²/(g + √(g² − t²·p²)), with g the size of the slope at p.
    #[inline(always)]
    pub fn positive_area_v(&self, [a, b]: [Lanes; 2], length: Lanes) -> Lanes {
        let z = self.theta2 * length * length;
        let cosh = series_in_lanes::<0>(z, self.theta2);
        let sh1 = series_in_lanes::<1>(z, self.theta2);
        let high_v = a.max(b).max(0.0);
        let low_v = a.min(b);

        // This is g·sinh t/t.
        let slope_v = high_v * cosh - low_v;
        let at_zero_v = (slope_v.squared() - z * (sh1 * high_v).squared()).max(0.0).sqrt();

        let is_positive = low_v.ge(0.0);
        let above = is_positive.pick(a + b, high_v.squared());
        let below = is_positive.pick(1.0 + cosh, slope_v + at_zero_v);
        length * sh1 * above / below
    }
}

#[cfg(test)]
mod tests {
    use super::{Leaky, SMALL_Z};

    const FRACTIONS: [f64; 5] = [0.0, 0.3, 0.5, 0.9, 1.0];
    const ENDS_V: [f64; 2] = [3.0, -2.0];
    const EVEN_V: f64 = 5.0;

    /// The series change length at θ² = `SMALL_Z`, and those of the half angle at twice that θ.
    fn thetas() -> [f64; 7] {
        let switch = SMALL_Z.sqrt();
        [0.01, 0.999 * switch, 1.001 * switch, 1.999 * switch, 2.001 * switch, 0.3, 1.0]
    }

    #[track_caller]
    fn assert_near(found: f64, expected: f64, tolerance: f64) {
        assert!((found - expected).abs() <= tolerance, "{found} against {expected}");
    }

    /// Expected values: the hyperbolic functions of the standard library.
    #[test]
    fn the_pi_and_the_weights_equal_the_hyperbolic_forms() {
        for theta in thetas() {
            let leaky = Leaky::new(theta * theta);
            assert_near(leaky.sh1, theta.sinh() / theta, 1e-15);
            assert_near(leaky.end_share, (theta / 2.0).tanh() / theta, 1e-15);
            for x in FRACTIONS {
                let [start, end] = leaky.weights(x);
                assert_near(start, (theta * (1.0 - x)).sinh() / theta.sinh(), 1e-15);
                assert_near(end, (theta * x).sinh() / theta.sinh(), 1e-15);
            }
        }
    }

    /// Expected values: the solution of V″ = θ²·V − R·Q in the standard library's sinh and cosh,
    /// with its derivative and its integral. These forms lose digits as 1/θ², hence the tolerance.
    #[test]
    fn potential_slope_and_mean_equal_the_hyperbolic_forms() {
        let [a, b] = ENDS_V;
        for theta in thetas() {
            let leaky = Leaky::new(theta * theta);
            let tolerance_v = 1e-14 / theta.powi(2);
            let cosh_half = (theta / 2.0).cosh();
            for x in FRACTIONS {
                let to_start = theta * x;
                let to_end = theta * (1.0 - x);
                let off_middle = theta * (x - 0.5);

                let volts = (a * to_end.sinh() + b * to_start.sinh()) / theta.sinh()
                    + EVEN_V * (1.0 - off_middle.cosh() / cosh_half) / theta.powi(2);
                assert_near(leaky.potential(ENDS_V, EVEN_V, x), volts, tolerance_v);

                let slope_v = theta * (b * to_start.cosh() - a * to_end.cosh()) / theta.sinh()
                    - EVEN_V * off_middle.sinh() / (theta * cosh_half);
                assert_near(leaky.slope(ENDS_V, EVEN_V, x), slope_v, tolerance_v);
            }

            let share = (theta / 2.0).tanh() / theta;
            let mean_v = share * (a + b) + EVEN_V * (1.0 - 2.0 * share) / theta.powi(2);
            assert_near(leaky.mean(ENDS_V, EVEN_V), mean_v, tolerance_v);
        }
    }

    /// Expected values: V″ = −R·Q, which is a straight line and a parabola.
    #[test]
    fn without_leakage_the_rail_is_a_plain_resistance() {
        let [a, b] = ENDS_V;
        for theta2 in [0.0, 1e-18] {
            let leaky = Leaky::new(theta2);
            assert_eq!(leaky.sh1, 1.0);
            assert_eq!(leaky.end_share, 0.5);
            for x in FRACTIONS {
                let volts = a + (b - a) * x + EVEN_V * x * (1.0 - x) / 2.0;
                assert_eq!(leaky.weights(x), [1.0 - x, x]);
                assert_near(leaky.potential(ENDS_V, EVEN_V, x), volts, 1e-14);
                assert_near(leaky.slope(ENDS_V, EVEN_V, x), b - a + EVEN_V * (0.5 - x), 1e-14);
            }
            assert_near(leaky.mean(ENDS_V, EVEN_V), (a + b) / 2.0 + EVEN_V / 12.0, 1e-14);
        }
    }
}
