//! An estimate of what the leakage does to a buried pipe.
//!
//! Current I that enters uniform soil at its surface raises the potential at distance d by
//! ρ·I/(2π·d). The pipe is a leaky conductor in that field, V″ = z·y·(V − φ), and does not act
//! back on the rails. Its shift V − φ is positive where current leaves it.

use super::districts::Outlet;
use super::grid::Grid;
use crate::network::{Network, Towards};
use crate::study::{Lie, Pipe, Place, Study};
use std::f64::consts::{PI, TAU};

#[derive(Clone, Debug)]
pub struct PipeField {
    /// Chainage along a parallel pipe; distance from the track along a crossing one.
    pub points_m: Vec<f64>,
    /// The length of pipe that each point stands for.
    pub lengths_m: Vec<f64>,
    /// Coating and soil together.
    pub ohm_m2: f64,
    /// For each point, the soil potential from each source: the grid's rail potentials, the ends
    /// of the couplings, and the currents of the outlets.
    soil: Vec<Vec<f64>>,
    /// Between neighbouring points, and from each to the soil.
    along_s: Vec<f64>,
    across_s: Vec<f64>,
}

/// Where a place lies on the straight line of the pipe's track. Tracks beside it keep their
/// chainage, and the others continue it beyond the nearer end.
fn straightener<'a>(study: &'a Study, pipe: &'a Pipe) -> impl Fn(Place) -> Option<f64> + 'a {
    let (own, beside) = (&study.tracks[pipe.track], study.neighbours().swap_remove(pipe.track));
    let ends = |track: usize| {
        [study.tracks[track].start_m, study.tracks[track].end_m]
            .map(|at_m| (at_m, study.ways_from(Place { track, at_m })))
    };
    let ways: Vec<_> = [pipe.track].into_iter().chain(beside.iter().copied()).map(ends).collect();
    move |place: Place| {
        let track = &study.tracks[place.track];
        if place.track == pipe.track || beside.contains(&place.track) {
            let is_reversed = track.junctions == [own.junctions[1], own.junctions[0]]
                && own.junctions[0] != own.junctions[1];
            return Some(if is_reversed {
                own.end_m - (place.at_m - track.start_m)
            } else {
                place.at_m
            });
        }
        let beyond = ways
            .iter()
            .flat_map(|ends| ends.iter().zip([-1.0, 1.0]))
            .filter_map(|((at_m, ways), sense)| Some((ways.to(place)?, *at_m, sense)));
        beyond
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(distance_m, at_m, sense)| at_m + sense * distance_m)
    }
}

impl PipeField {
    pub fn new(
        study: &Study,
        network: &Network,
        grid: &Grid,
        outlets: &[Outlet],
        pipe: &Pipe,
    ) -> Self {
        let (points_m, length_m) = points_m(pipe);
        let straight = straightener(study, pipe);
        // Each source: its two ends on the line, and its amps for each unit of its value.
        let mut sources: Vec<Option<(f64, f64, f64)>> = Vec::new();
        let mut spread = |track: usize, ends_m: [f64; 2], amps: f64| {
            let [a, b] = ends_m.map(|at_m| straight(Place { track, at_m }));
            sources.push(a.zip(b).filter(|_| amps != 0.0).map(|(a, b)| (a.min(b), a.max(b), amps)));
        };
        for (section, points) in network.sections.iter().zip(&grid.by_section) {
            for point in points.clone() {
                let halfway =
                    |other: usize| grid.places[point].at_m.midpoint(grid.places[other].at_m);
                let ends_m = [
                    halfway(point.max(points.start + 1) - 1),
                    halfway((point + 1).min(points.end - 1)),
                ];
                spread(
                    section.track,
                    ends_m,
                    section.earth_s * (ends_m[1] - ends_m[0]) / section.length_m(),
                );
            }
        }
        for coupling in &network.couplings {
            let piece = &network.pieces[coupling.piece];
            for end_m in piece.ends_m {
                let siemens = if coupling.towards == Towards::Earth { coupling.end_s } else { 0.0 };
                spread(
                    study.structures[piece.structure].tracks[0],
                    [end_m, piece.ends_m[0].midpoint(piece.ends_m[1])],
                    siemens,
                );
            }
        }
        for outlet in outlets {
            let place = outlet.place.unwrap_or_default();
            spread(
                place.track,
                [place.at_m; 2],
                if outlet.place.is_some() { outlet.into_earth } else { 0.0 },
            );
        }
        let soil_at = |point_m: &f64| {
            let (x_m, aside_m) = match pipe.lie {
                Lie::Parallel { offset_m, .. } => (*point_m, offset_m),
                Lie::Crossing { at_m, .. } => (at_m, *point_m),
            };
            let potential = |(a, b, amps)| {
                pipe.soil_ohm_m / TAU
                    * amps
                    * mean_nearness(a - x_m, b - x_m, aside_m.hypot(pipe.depth_m))
            };
            sources.iter().map(|source| source.map_or(0.0, potential)).collect()
        };
        // Dwight's resistance of a buried horizontal wire, for each metre.
        let soil_ohm_m = pipe.soil_ohm_m / TAU
            * (length_m * length_m / (pipe.diameter_m * pipe.depth_m)).ln().max(1.0);
        let ohm_m2 = pipe.coating_ohm_m2 + soil_ohm_m * PI * pipe.diameter_m;
        let last = points_m.len() - 1;
        let lengths_m: Vec<f64> = (0..=last)
            .map(|i| (points_m[(i + 1).min(last)] - points_m[i.saturating_sub(1)]) / 2.0)
            .collect();
        Self {
            soil: points_m.iter().map(soil_at).collect(),
            along_s: points_m
                .windows(2)
                .map(|pair| 1.0 / (pipe.ohm_per_m * (pair[1] - pair[0])))
                .collect(),
            across_s: lengths_m
                .iter()
                .map(|metres| PI * pipe.diameter_m * metres / ohm_m2)
                .collect(),
            points_m,
            lengths_m,
            ohm_m2,
        }
    }

    /// Appends the soil potential and the shift at each point.
    pub fn respond(&self, sources: &[f64], soil_v: &mut Vec<f64>, shift_v: &mut Vec<f64>) {
        let first = soil_v.len();
        soil_v.extend(self.soil.iter().map(|row| dot(row, sources)));
        let soil_v = &soil_v[first..];
        // A ladder, reduced from its first point to a Norton source at each; then solved backwards.
        let mut norton = vec![(self.across_s[0], self.across_s[0] * soil_v[0])];
        for (i, along_s) in self.along_s.iter().enumerate() {
            let ((siemens, amps), across_s) = (norton[i], self.across_s[i + 1]);
            let passed = along_s / (along_s + siemens);
            norton.push((across_s + passed * siemens, across_s * soil_v[i + 1] + passed * amps));
        }
        let (start, mut next_v) = (shift_v.len(), 0.0);
        for (i, (siemens, amps)) in norton.iter().enumerate().rev() {
            let along_s = self.along_s.get(i).unwrap_or(&0.0);
            next_v = (amps + along_s * next_v) / (siemens + along_s);
            shift_v.push(next_v - soil_v[i]);
        }
        shift_v[start..].reverse();
    }
}

/// Even along a parallel pipe; closest together under the track on a crossing one.
fn points_m(pipe: &Pipe) -> (Vec<f64>, f64) {
    match pipe.lie {
        Lie::Parallel { from_m, to_m, offset_m } => {
            let count =
                ((to_m - from_m) / (offset_m / 2.0).clamp(2.0, 20.0)).ceil().clamp(8.0, 400.0);
            (
                (0..=count as usize).map(|i| from_m + (to_m - from_m) * i as f64 / count).collect(),
                to_m - from_m,
            )
        }
        Lie::Crossing { length_m, .. } => {
            let reach = (length_m / 2.0 / pipe.depth_m).asinh();
            (
                (-40..=40).map(|i| pipe.depth_m * (reach * f64::from(i) / 40.0).sinh()).collect(),
                length_m,
            )
        }
    }
}

/// The mean of 1/distance to a line from a to b that passes at `aside_m`.
fn mean_nearness(a: f64, b: f64, aside_m: f64) -> f64 {
    if b - a < 1e-3 * aside_m {
        1.0 / a.midpoint(b).hypot(aside_m)
    } else {
        ((b / aside_m).asinh() - (a / aside_m).asinh()) / (b - a)
    }
}

/// In eight strands, so that it runs in vector registers.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let strands = a_blocks
        .iter()
        .zip(b_blocks)
        .fold([0.0; 8], |sum, (a, b)| std::array::from_fn(|i| sum[i] + a[i] * b[i]));
    strands.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}
