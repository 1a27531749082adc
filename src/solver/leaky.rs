//! Closed forms for a length of leaky rail with θ = length·√(r·g) ≤ 1, on fractions 0 to 1 of it.
//!
//! Everything is written with sh(x) = sinh(θx)/θ, which tends to x, so insulated rail is no
//! special case.

/// 1/n!
const INVERSE_FACTORIAL: [f64; 20] = {
    let (mut table, mut n) = ([1.0; 20], 1);
    while n < 20 {
        table[n] = table[n - 1] / n as f64;
        n += 1;
    }
    table
};

/// Σ zᵏ/(2k + FIRST)! to the last bit, for z ≤ 1.
#[inline]
fn series<const FIRST: usize>(z: f64) -> f64 {
    let horner = |terms: usize| {
        (0..terms).rev().fold(0.0, |sum, k| sum * z + INVERSE_FACTORIAL[2 * k + FIRST])
    };
    if z < 2e-3 { horner(4) } else { horner(9) }
}

#[derive(Clone, Copy, Debug)]
pub struct Leaky {
    /// θ² = R·G, the section's resistance times its leakage.
    pub theta2: f64,
    /// sinh θ/θ.
    pub sh1: f64,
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
        Self {
            theta2,
            sh1,
            per_sh1: 1.0 / sh1,
            sech_half,
            end_share: 0.5 * series::<1>(theta2 / 4.0) * sech_half,
        }
    }

    /// A piece of the same rail, `fraction` as long.
    pub fn part(&self, fraction: f64) -> Self {
        Self::new(self.theta2 * fraction * fraction)
    }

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
        let ch = |x: f64| series::<0>(self.theta2 * x * x);
        (ends_v[1] * ch(x) - ends_v[0] * ch(1.0 - x)) * self.per_sh1
            + even_v * self.sh(0.5 - x) * self.sech_half
    }

    /// The mean of the same.
    pub fn mean(&self, ends_v: [f64; 2], even_v: f64) -> f64 {
        let even_part = if even_v == 0.0 { 0.0 } else { even_v * self.mean_bulge() };
        self.end_share * (ends_v[0] + ends_v[1]) + even_part
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Expected values: the hyperbolic functions of the standard library.
    #[test]
    fn series_equal_the_hyperbolic_forms() {
        for theta in [0.01_f64, 0.044, 0.3, 1.0] {
            let (leaky, x) = (Leaky::new(theta * theta), 0.3);
            let tanh = (theta / 2.0).tanh();
            let bulge = (1.0 - (theta * (x - 0.5)).cosh() / (theta / 2.0).cosh()) / theta.powi(2);
            assert!((leaky.weights(x)[1] - (theta * x).sinh() / theta.sinh()).abs() < 1e-15);
            assert!((leaky.end_share - tanh / theta).abs() < 1e-15);
            assert!((leaky.bulge(x) - bulge).abs() < 1e-11);
            assert!(
                (leaky.mean_bulge() - (1.0 - 2.0 * tanh / theta) / theta.powi(2)).abs() < 1e-11
            );
        }
    }
}
