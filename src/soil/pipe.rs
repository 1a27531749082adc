//! An estimate of what the leakage does to a buried pipe.
//!
//! The pipe is a leaky conductor in the soil's field φ, V″ = z·y·(V − φ), and does not act back on
//! the rails. Its shift V − φ is positive where current leaves it. It is solved as a ladder:
//!
//! ```text
//! V₀ ── along ── V₁ ── along ── V₂ ─ …
//! │              │              │
//! across         across         across
//! │              │              │
//! φ₀             φ₁             φ₂
//! ```

use super::potential::{SoilPoint, SoilSource};
use crate::index::TrackIndex;
use crate::lanes::Lanes;
use crate::study::{Lie, Pipe, Study};
use std::f64::consts::{PI, TAU};

/// The points of a parallel pipe lie half its offset from the track apart, within these bounds.
const SHORTEST_STEP_M: f64 = 2.0;
const LONGEST_STEP_M: f64 = 20.0;
/// The bounds on the number of those steps. Each point is worked out in every slice.
const FEWEST_STEPS: f64 = 8.0;
const MOST_STEPS: f64 = 400.0;
/// A crossing pipe has this many points on either side of the track.
const CROSSING_STEPS: i32 = 40;
/// The sums of this many points are taken together, so that none waits for its own additions.
const STRANDS: usize = 4;

/// How the points of one pipe respond to the sources in the soil.
#[derive(Clone, Debug)]
pub struct PipeField {
    /// Its position among the study's pipes.
    pub pipe: usize,
    /// If this is the field of a layout that the study leaves open: two tracks that it lays side by side.
    pub supposing: Option<[TrackIndex; 2]>,
    /// Chainage along a parallel pipe; distance from the track along a crossing one.
    pub points_m: Vec<f64>,
    /// Coating and soil together.
    pub ohm_m2: f64,
    diameter_m: f64,
    /// The length of pipe that each point stands for.
    lengths_m: Vec<f64>,
    /// The sources that reach it, by their positions among all.
    pub drivers: Vec<usize>,
    /// For each group of points, the soil potential from one unit of the value of each driver.
    unit_soil_v: Vec<Vec<[f64; STRANDS]>>,
    /// Between neighbouring points.
    along_s: Vec<f64>,
    /// From each point to the soil.
    across_s: Vec<f64>,
}

/// The ladder up to one point, as a current source with a conductance beside it.
#[derive(Clone, Copy)]
struct Norton {
    siemens: f64,
    amps: Lanes,
}

/// Of all these fields together.
pub fn point_count(fields: &[PipeField]) -> usize {
    fields.iter().map(|field| field.points_m.len()).sum()
}

impl PipeField {
    pub(super) fn new(study: &Study, index: usize, sources: &[Option<SoilSource>]) -> Self {
        let pipe = &study.pipes[index];
        let points_m = points_m(pipe);
        let lengths_m = lengths_m(&points_m);
        let ohm_m2 = pipe.coating_ohm_m2 + earthing_ohm_m(pipe) * PI * pipe.diameter_m;

        let along_s = |pair_m: &[f64]| 1.0 / (pipe.ohm_per_m * (pair_m[1] - pair_m[0]));
        let across_s = |length_m: &f64| PI * pipe.diameter_m * length_m / ohm_m2;
        Self {
            pipe: index,
            supposing: None,
            drivers: (0..sources.len()).filter(|index| sources[*index].is_some()).collect(),
            unit_soil_v: points_m
                .chunks(STRANDS)
                .map(|group_m| unit_soil_v(pipe, group_m, sources))
                .collect(),
            along_s: points_m.windows(2).map(along_s).collect(),
            across_s: lengths_m.iter().map(across_s).collect(),
            diameter_m: pipe.diameter_m,
            points_m,
            lengths_m,
            ohm_m2,
        }
    }

    /// Appends the soil potential and the shift at each point, for the values of its drivers.
    #[inline(always)]
    pub fn respond(&self, drivers: &[Lanes], soil_v: &mut Vec<Lanes>, shift_v: &mut Vec<Lanes>) {
        let first = soil_v.len();
        for of_group in &self.unit_soil_v {
            let mut sums_v = [Lanes::ZERO; STRANDS];
            for (driver, units_v) in drivers.iter().zip(of_group) {
                for (sum_v, unit_v) in sums_v.iter_mut().zip(units_v) {
                    *sum_v += *driver * *unit_v;
                }
            }
            soil_v.extend_from_slice(&sums_v);
        }
        soil_v.truncate(first + self.points_m.len());
        let soil_v = &soil_v[first..];

        // The last point has nothing beyond it, so the ladder is solved backwards from there.
        let start = shift_v.len();
        let mut pipe_v = Lanes::ZERO;
        for (point, before) in self.reduced(soil_v).iter().enumerate().rev() {
            let onward_s = *self.along_s.get(point).unwrap_or(&0.0);
            pipe_v = (before.amps + onward_s * pipe_v) / (before.siemens + onward_s);
            shift_v.push(pipe_v - soil_v[point]);
        }
        shift_v[start..].reverse();
    }

    /// The ladder, reduced from its first point to each.
    #[inline(always)]
    fn reduced(&self, soil_v: &[Lanes]) -> Vec<Norton> {
        let mut reduced = Vec::with_capacity(soil_v.len());
        reduced.push(Norton { siemens: self.across_s[0], amps: self.across_s[0] * soil_v[0] });

        for (point, along_s) in self.along_s.iter().enumerate() {
            let before = reduced[point];
            let passed = along_s / (along_s + before.siemens);
            let across_s = self.across_s[point + 1];
            reduced.push(Norton {
                siemens: across_s + passed * before.siemens,
                amps: across_s * soil_v[point + 1] + passed * before.amps,
            });
        }
        reduced
    }

    /// Of the current that a shift drives out through the coating.
    pub fn density_a_per_m2(&self, shift_v: f64) -> f64 {
        shift_v / self.ohm_m2
    }

    /// The current that a shift drives out of the length of pipe that a point stands for.
    pub fn leaving_a(&self, point: usize, shift_v: f64) -> f64 {
        self.density_a_per_m2(shift_v) * PI * self.diameter_m * self.lengths_m[point]
    }
}

/// Even along a parallel pipe; closest together under the track on a crossing one.
fn points_m(pipe: &Pipe) -> Vec<f64> {
    match pipe.lie {
        Lie::Parallel { from_m, to_m, offset_m } => {
            let step_m = (offset_m / 2.0).clamp(SHORTEST_STEP_M, LONGEST_STEP_M);
            let steps = ((to_m - from_m) / step_m).ceil().clamp(FEWEST_STEPS, MOST_STEPS);
            let point_m = |step: usize| from_m + (to_m - from_m) * step as f64 / steps;
            (0..=steps as usize).map(point_m).collect()
        }
        Lie::Crossing { length_m, .. } => {
            // x = depth·sinh u, in even steps of u.
            let last_u = (length_m / 2.0 / pipe.depth_m).asinh();
            let u = |step: i32| last_u * f64::from(step) / f64::from(CROSSING_STEPS);
            (-CROSSING_STEPS..=CROSSING_STEPS).map(|step| pipe.depth_m * u(step).sinh()).collect()
        }
    }
}

/// Each point stands for the pipe up to halfway to either neighbour.
fn lengths_m(points_m: &[f64]) -> Vec<f64> {
    let last = points_m.len() - 1;
    let length_m = |point: usize| {
        let before_m = points_m[point.saturating_sub(1)];
        let after_m = points_m[(point + 1).min(last)];
        (after_m - before_m) / 2.0
    };
    (0..=last).map(length_m).collect()
}

/// Dwight's resistance of a buried horizontal wire, for each metre: ρ/2π · ln(L²/(d·h)).
fn earthing_ohm_m(pipe: &Pipe) -> f64 {
    let length_m = match pipe.lie {
        Lie::Parallel { from_m, to_m, .. } => to_m - from_m,
        Lie::Crossing { length_m, .. } => length_m,
    };
    let slenderness = length_m * length_m / (pipe.diameter_m * pipe.depth_m);
    pipe.soil_ohm_m / TAU * slenderness.ln().max(1.0)
}

/// The soil potential at a group of the pipe's points, from each source that reaches it.
fn unit_soil_v(
    pipe: &Pipe,
    group_m: &[f64],
    sources: &[Option<SoilSource>],
) -> Vec<[f64; STRANDS]> {
    let depth_m = pipe.depth_m;
    let point = |point_m: f64| match pipe.lie {
        Lie::Parallel { offset_m, .. } => {
            SoilPoint { along_m: point_m, aside_m: offset_m, depth_m }
        }
        Lie::Crossing { at_m, .. } => SoilPoint { along_m: at_m, aside_m: point_m, depth_m },
    };

    let mut units_v = Vec::new();
    for source in sources.iter().flatten() {
        let potential_v = |point_m: &f64| source.potential_v(pipe.soil_ohm_m, point(*point_m));
        units_v.push(std::array::from_fn(|k| group_m.get(k).map_or(0.0, potential_v)));
    }
    units_v
}
