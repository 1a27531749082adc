//! Small dense systems.

/// Solves A·X = B in place by elimination in the given order; A is row by row.
/// Returns false at a pivot that is not positive, which marks an unstable operating point.
pub fn solve<const N: usize>(a: &mut [f64], b: &mut [[f64; N]]) -> bool {
    let n = b.len();
    for k in 0..n {
        let (above, below) = a.split_at_mut((k + 1) * n);
        let pivot_row = &above[k * n + k..];
        if pivot_row[0].is_nan() || pivot_row[0] <= 0.0 {
            return false;
        }
        for (i, row) in below.chunks_exact_mut(n).enumerate() {
            let factor = row[k] / pivot_row[0];
            row[k..].iter_mut().zip(pivot_row).for_each(|(x, p)| *x -= factor * p);
            b[k + 1 + i] = std::array::from_fn(|c| b[k + 1 + i][c] - factor * b[k][c]);
        }
    }
    for k in (0..n).rev() {
        let known = |c: usize| (k + 1..n).map(|j| a[k * n + j] * b[j][c]).sum::<f64>();
        b[k] = std::array::from_fn(|c| (b[k][c] - known(c)) / a[k * n + k]);
    }
    true
}
