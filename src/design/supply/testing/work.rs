//! Work is counted in slices and sections and not in time, so that a search takes the same course
//! on any machine and any number of threads. A unit takes about 70 ns of one processor.
//!
//! ```text
//! work of a case = (slices + MODEL_SLICES)·(sections + SLICE_SECTIONS)
//! ```

use crate::assessment::Case;
use crate::simulation::SolverPaths;

/// Making a model takes about as long as this many slices, and building a study as this many.
const MODEL_SLICES: f64 = 450.0;
const BUILD_SLICES: f64 = 250.0;
/// A slice takes as long as this many sections, beside its own.
const SLICE_SECTIONS: f64 = 40.0;

/// Against a slice that is iterated: one by Newton in lanes, one that is solved alone, and one
/// that only finishes a trip.
const IN_LANES: f64 = 2.0;
const ALONE: f64 = 5.0;
const OF_TRIPS: f64 = 0.6;

/// Of one run.
#[derive(Clone, Copy)]
pub struct Size {
    /// Weighed by how they were solved.
    slices: f64,
    sections: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Work {
    pub done: f64,
    /// Of the last case that had its whole traffic.
    pub of_a_case: f64,
    /// The cases that were run with their whole traffic, and those on a sample.
    pub exact_runs: usize,
    pub sampled_runs: usize,
    /// Of the network that was last run.
    sections: f64,
}

impl Size {
    pub fn of(Case { model, results, .. }: &Case) -> Self {
        let SolverPaths { iterated, newton_in_lanes, condensed, reference } = results.solver_paths;
        let alone = (condensed + reference) as f64;
        let weighed = iterated as f64 + IN_LANES * newton_in_lanes as f64 + ALONE * alone;
        let further_share = results.further_slices as f64 / results.slices as f64;
        Self {
            slices: weighed * (1.0 + OF_TRIPS * further_share),
            sections: model.network.sections.len() as f64,
        }
    }
}

impl Work {
    pub fn of_a_build(&self) -> f64 {
        BUILD_SLICES * (self.sections + SLICE_SECTIONS)
    }

    /// A run with no size has stopped early.
    pub fn add_run(&mut self, size: Option<Size>, is_exact: bool) {
        let Size { slices, sections } =
            size.unwrap_or(Size { slices: 0.0, sections: self.sections });
        let work = (slices + MODEL_SLICES) * (sections + SLICE_SECTIONS);
        self.done += work;
        self.sections = sections;

        if !is_exact {
            self.sampled_runs += 1;
            return;
        }
        self.exact_runs += 1;
        if size.is_some() {
            self.of_a_case = work;
        }
    }
}
