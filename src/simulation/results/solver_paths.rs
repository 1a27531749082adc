//! How many slices were solved in each way.

use crate::solver::Path;

/// How many slices were solved in each way. All are accepted on the same residual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolverPaths {
    /// Eight at once, with the vehicles outside the matrix: the fastest way.
    pub iterated: u64,
    /// Eight at once by Newton's method, mostly because all rectifiers block in one of them.
    pub newton_in_lanes: u64,
    /// One after another, by Newton's method on vehicles and valves alone.
    pub condensed: u64,
    /// One after another, by Newton's method on the whole network: the slowest way.
    pub reference: u64,
}

impl SolverPaths {
    pub(super) fn add(&mut self, path: Path) {
        let count = match path {
            Path::Iterated => &mut self.iterated,
            Path::NewtonInLanes => &mut self.newton_in_lanes,
            Path::Condensed => &mut self.condensed,
            Path::Reference => &mut self.reference,
        };
        *count += 1;
    }

    pub(super) fn merge(&mut self, other: Self) {
        self.iterated += other.iterated;
        self.newton_in_lanes += other.newton_in_lanes;
        self.condensed += other.condensed;
        self.reference += other.reference;
    }
}
