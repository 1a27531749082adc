//! Small dense systems, by Gaussian elimination.

use std::ops::{Div, Mul, Sub};

/// Solves A·X = B in place, for `N` right-hand sides. A and B are stored row by row.
///
/// Rows are eliminated in the given order, never exchanged, since the sign of each pivot has a
/// meaning: one that is not positive marks an unstable operating point, and gives `false`.
#[inline(always)]
pub fn solve<const N: usize>(a: &mut [f64], b: &mut [[f64; N]]) -> bool {
    eliminate(a, b);
    pivots(a, b.len()).all(|pivot| *pivot > 0.0)
}

/// The same whatever the pivots are. They stay on the diagonal of A.
#[inline(always)]
pub fn eliminate<T, const N: usize>(a: &mut [T], b: &mut [[T; N]])
where
    T: Copy + Sub<Output = T> + Mul<Output = T> + Div<Output = T>,
{
    let n = b.len();

    // Forwards: row i loses aᵢₖ/aₖₖ times row k.
    for k in 0..n {
        let (above, below) = a.split_at_mut((k + 1) * n);
        let pivot_row = &above[k * n + k..];
        for (row, i) in below.chunks_exact_mut(n).zip(k + 1..) {
            let factor = row[k] / pivot_row[0];
            for (entry, pivot_entry) in row[k..].iter_mut().zip(pivot_row) {
                *entry = *entry - factor * *pivot_entry;
            }
            subtract_row(b, i, factor, k);
        }
    }

    // Backwards: xₖ = (bₖ − Σ aₖⱼ·xⱼ)/aₖₖ, over j > k.
    for k in (0..n).rev() {
        for j in (k + 1..n).rev() {
            subtract_row(b, k, a[k * n + j], j);
        }
        for side in &mut b[k] {
            *side = *side / a[k * n + k];
        }
    }
}

/// Of a matrix with `n` rows that has been eliminated.
#[inline(always)]
pub fn pivots<T>(a: &[T], n: usize) -> impl Iterator<Item = &T> {
    a.iter().step_by(n + 1)
}

#[inline(always)]
fn subtract_row<T, const N: usize>(b: &mut [[T; N]], from: usize, factor: T, other: usize)
where
    T: Copy + Sub<Output = T> + Mul<Output = T>,
{
    let others = b[other];
    for (side, other) in b[from].iter_mut().zip(others) {
        *side = *side - factor * other;
    }
}

#[cfg(test)]
mod tests {
    use super::solve;

    /// Expected values: X was chosen, and B = A·X multiplied out. No step rounds.
    #[test]
    fn an_unsymmetric_system_is_solved_for_each_right_hand_side() {
        let mut a = [[2.0, 1.0, 1.0], [4.0, 6.0, 0.0], [-2.0, 7.0, 3.0]].concat();
        let mut b = [[7.0, -1.5], [16.0, -4.0], [21.0, 3.5]];
        assert!(solve(&mut a, &mut b));
        assert_eq!(b, [[1.0, -1.0], [2.0, 0.0], [3.0, 0.5]]);
    }

    /// Expected values: the second pivot of [[1, 2], [2, d]] is d − 4.
    #[test]
    fn only_positive_pivots_are_accepted() {
        let is_solved = |d: f64| solve(&mut [1.0, 2.0, 2.0, d], &mut [[1.0], [1.0]]);
        assert!(is_solved(4.5));
        assert!(!is_solved(4.0));
        assert!(!is_solved(3.0));
        assert!(!is_solved(f64::NAN));
    }

    /// Expected value: the matrix is regular, but its first pivot is zero.
    #[test]
    fn rows_are_not_exchanged() {
        assert!(!solve(&mut [0.0, 1.0, 1.0, 0.0], &mut [[1.0], [1.0]]));
    }
}
