//! Gradients, curves and speed limits along a route, in the direction of travel.

use super::forces::Surroundings;
use super::hindrance::{Cause, Hindrance};
use crate::study::{Alignment, KMH, Route, Step, Study, Train};

/// What the alignment sets against a train, in N/kN; or the integral of that, in ‰·m.
#[derive(Clone, Copy, Default)]
pub struct Permille {
    pub gradient: f64,
    pub curve: f64,
}

/// A part of the route with one alignment. It lasts until the next.
#[derive(Clone, Copy, Default)]
struct Piece {
    from_m: f64,
    alignment: Alignment,
    permille: Permille,
    /// From the start of the route to that of this piece.
    integral: Permille,
}

impl Piece {
    fn feel(&self) -> Feel {
        Feel {
            // Adding zero turns the −0 of level track, run backwards, into 0.
            gradient_permille: (self.permille.gradient + 0.0).to_bits(),
            curve_permille: self.permille.curve.to_bits(),
            speed_limit_kmh: self.alignment.speed_limit_kmh.map(f64::to_bits),
            is_tunnel: self.alignment.tunnel,
        }
    }

    /// From the start of the route to a distance within this piece.
    fn integral_to(&self, distance_m: f64) -> Permille {
        let into_m = distance_m - self.from_m;
        Permille {
            gradient: self.integral.gradient + self.permille.gradient * into_m,
            curve: self.integral.curve + self.permille.curve * into_m,
        }
    }
}

/// A stretch of terrain, wherever it lies: each change of alignment, from the stretch's start.
/// Its numbers are bits, which can be hashed.
#[derive(PartialEq, Eq, Hash)]
pub struct Shape {
    length_m: u64,
    changes: Vec<(u64, Feel)>,
}

/// All that a train feels of a piece.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Feel {
    gradient_permille: u64,
    curve_permille: u64,
    speed_limit_kmh: Option<u64>,
    is_tunnel: bool,
}

/// A route as one train feels it. Behind the route's start, its first piece goes on.
pub struct Terrain {
    /// In order of distance.
    pieces: Vec<Piece>,
}

impl Terrain {
    pub fn new(study: &Study, route: &Route, train: &Train) -> Result<Self, Hindrance> {
        let mut pieces = alignment_along(study, route);

        let mut before: Option<Piece> = None;
        for piece in &mut pieces {
            let curve = match piece.alignment.radius_m {
                Some(radius_m) => {
                    train.curve_permille(radius_m).ok_or(Cause::SharpCurve.at(piece.from_m))?
                }
                None => 0.0,
            };
            piece.permille = Permille { gradient: piece.alignment.gradient_permille, curve };
            if let Some(before) = before {
                piece.integral = before.integral_to(piece.from_m);
            }
            before = Some(*piece);
        }
        Ok(Self { pieces })
    }

    /// Straight and level, with no speed limit.
    pub(super) fn level() -> Self {
        Self { pieces: vec![Piece::default()] }
    }

    /// All that a train meets between two stops, with what lies under its tail at the first.
    pub fn shape(&self, train: &Train, from_m: f64, to_m: f64) -> Shape {
        let tail_m = from_m - train.length_m;
        let mut changes: Vec<(u64, Feel)> = Vec::new();
        for piece in &self.pieces[self.index_at(tail_m)..=self.index_at(to_m)] {
            let feel = piece.feel();
            match changes.last() {
                None => changes.push(((-train.length_m).to_bits(), feel)),
                Some((_, before)) if *before == feel => {}
                Some(_) => changes.push(((piece.from_m - from_m).to_bits(), feel)),
            }
        }
        Shape { length_m: (to_m - from_m).to_bits(), changes }
    }

    /// The mean between two distances.
    pub(super) fn mean_permille(&self, from_m: f64, to_m: f64) -> Permille {
        let from = self.piece_at(from_m).integral_to(from_m);
        let to = self.piece_at(to_m).integral_to(to_m);
        Permille {
            gradient: (to.gradient - from.gradient) / (to_m - from_m),
            curve: (to.curve - from.curve) / (to_m - from_m),
        }
    }

    /// The lowest speed limit between two distances; infinite if there is none.
    pub(super) fn limit_m_per_s(&self, from_m: f64, to_m: f64) -> f64 {
        let pieces = &self.pieces[self.index_at(from_m)..=self.index_at(to_m)];
        let limits_kmh = pieces.iter().filter_map(|piece| piece.alignment.speed_limit_kmh);
        limits_kmh.fold(f64::INFINITY, f64::min) * KMH
    }

    pub(super) fn surroundings(&self, distance_m: f64) -> Surroundings {
        let is_tunnel = self.piece_at(distance_m).alignment.tunnel;
        if is_tunnel { Surroundings::Tunnel } else { Surroundings::Open }
    }

    fn piece_at(&self, distance_m: f64) -> &Piece {
        &self.pieces[self.index_at(distance_m)]
    }

    fn index_at(&self, distance_m: f64) -> usize {
        self.pieces.partition_point(|piece| piece.from_m <= distance_m).saturating_sub(1)
    }
}

/// The pieces of a route, with only their distances and their alignments.
fn alignment_along(study: &Study, route: &Route) -> Vec<Piece> {
    let mut pieces: Vec<Piece> = Vec::new();
    for (before_m, leg) in route.measured_legs() {
        let track = &study.tracks[leg.track];
        let sense = (leg.to_m - leg.from_m).signum();
        let into_leg_m = |at_m: f64| ((at_m - leg.from_m) * sense).clamp(0.0, leg.length_m());

        let first_of_leg = pieces.len();
        for Step { from_m, to_m, value: alignment } in track.alignment.pieces(track.end_m) {
            let one_end_m = into_leg_m(from_m);
            let other_end_m = into_leg_m(to_m);
            if one_end_m != other_end_m {
                let gradient_permille = sense * alignment.gradient_permille;
                pieces.push(Piece {
                    from_m: before_m + one_end_m.min(other_end_m),
                    alignment: Alignment { gradient_permille, ..alignment },
                    ..Piece::default()
                });
            }
        }
        pieces[first_of_leg..].sort_by(|a, b| a.from_m.total_cmp(&b.from_m));
    }
    pieces
}
