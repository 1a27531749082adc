//! Leaves out the points of a long line that would not show.

use super::pen::Xy;

/// At most the first, lowest, highest and last point of each pixel column, so no peak is lost.
pub fn thinned(points: &[Xy]) -> Vec<Xy> {
    let mut kept = Vec::new();
    for column in points.chunk_by(|(x0, _), (x1, _)| x0.floor() == x1.floor()) {
        let lowest = last_greatest(column, |y| y);
        let highest = last_greatest(column, |y| -y);
        let chosen = [0, lowest.min(highest), lowest.max(highest), column.len() - 1];

        for same_positions in chosen.chunk_by(|one, other| one == other) {
            let point = column[same_positions[0]];
            if prolongs_level_run(&kept, point) {
                kept.pop();
            }
            kept.push(point);
        }
    }
    kept
}

/// The position of the point for whose y `measure` is greatest; of equals, the last.
fn last_greatest(column: &[Xy], measure: impl Fn(f64) -> f64) -> usize {
    let measures = column.iter().map(|&(_, y)| measure(y)).enumerate();
    let greatest = measures.max_by(|(_, one), (_, other)| one.total_cmp(other));
    greatest.map_or(0, |(position, _)| position)
}

/// Whether the line ends level, and the next point carries it on the same way.
fn prolongs_level_run(line: &[Xy], (x2, y2): Xy) -> bool {
    let [.., (x0, y0), (x1, y1)] = *line else { return false };
    y0 == y1 && y1 == y2 && (x1 - x0) * (x2 - x1) >= 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_a_spike() {
        let mut points: Vec<Xy> =
            (0..100_000).map(|step| (f64::from(step) / 200.0, f64::from(step % 7))).collect();
        let (_, spike) = &mut points[54_321];
        *spike = -9.0;

        let kept = thinned(&points);
        assert!(kept.len() <= 2000);
        assert!(kept.iter().any(|&(_, y)| y == -9.0));
    }
}
