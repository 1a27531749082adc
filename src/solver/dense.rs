//! Small dense systems, by Gaussian elimination.

/// Solves A·X = B in place, for `N` right-hand sides. A and B are stored row by row.
///
/// Rows are eliminated in the given order, never exchanged, since the sign of each pivot has a
/// meaning: one that is not positive marks an unstable operating point, and gives `false`.
#[inline(always)]
pub fn solve<const N: usize>(a: &mut [f64], b: &mut [[f64; N]]) -> bool {
    let n = b.len();

    // Forwards: row i loses aᵢₖ/aₖₖ times row k.
    for k in 0..n {
        let (above, below) = a.split_at_mut((k + 1) * n);
        let pivot_row = &above[k * n + k..];
        let pivot = pivot_row[0];
        if pivot.is_nan() || pivot <= 0.0 {
            return false;
        }
        for (row, i) in below.chunks_exact_mut(n).zip(k + 1..) {
            let factor = row[k] / pivot;
            for (entry, pivot_entry) in row[k..].iter_mut().zip(pivot_row) {
                *entry -= factor * pivot_entry;
            }
            b[i] = std::array::from_fn(|side| b[i][side] - factor * b[k][side]);
        }
    }

    // Backwards: xₖ = (bₖ − Σ aₖⱼ·xⱼ)/aₖₖ, over j > k.
    for k in (0..n).rev() {
        let known = |side: usize| (k + 1..n).map(|j| a[k * n + j] * b[j][side]).sum::<f64>();
        b[k] = std::array::from_fn(|side| (b[k][side] - known(side)) / a[k * n + k]);
    }
    true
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
