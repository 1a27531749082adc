//! Where the tracks lie on a map: at the study's coordinates, or else in a schematic layout.

use super::plane::{LEAST_LENGTH, distance, part_way};
use super::schematic;
use crate::index::{ByJunction, BySubstation, ByTrack, JunctionIndex, TrackIndex};
use crate::report::draw::Xy;
use crate::study::{Place, Study, Substation, Terminal, Track};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;
use std::f64::consts::TAU;

/// A network of fewer corridors is a plain line, and gets no schematic map.
const FEWEST_CORRIDORS: usize = 3;
/// Nor does one of more junctions, as the work grows with their square.
const MOST_JUNCTIONS: usize = 2500;

/// Tracks of one corridor whose lengths differ by less than this share run side by side.
const SAME_LENGTH_SHARE: f64 = 0.02;
/// Points of the map that are closer than this are one point.
const SAME_POINT_M: f64 = 1e-6;

/// A bow or a loop is drawn in this many pieces.
const CURVE_PIECES: i32 = 24;
/// The first bow stands off from its chord by a quarter of this share of the chord's length.
const BOW_DEPTH: f64 = 1.2;

pub struct Layout<'a> {
    study: &'a Study,
    pub is_to_scale: bool,
    /// For each track, its course in metres east and north.
    pub courses: ByTrack<Vec<Xy>>,
    /// For each track, its lane among those that share its course, counted from the middle.
    pub lanes: ByTrack<f64>,
    /// Where the return of each substation connects; `None` for one that is out of service.
    pub substations: BySubstation<Option<Place>>,
}

impl<'a> Layout<'a> {
    /// `None` for a plain line with no coordinates, of which the profiles show all.
    pub fn new(study: &'a Study) -> Option<Self> {
        let corridors = Corridors::new(study);
        let given: Option<ByJunction<Xy>> = study.coordinates_m.iter().copied().collect();
        let is_to_scale = given.is_some();
        let points = match given {
            Some(points) => points,
            None if corridors.suit_a_schematic() => {
                schematic::junction_points(study, &corridors.representative)
            }
            None => return None,
        };

        let mut courses = ByTrack::new();
        let mut lanes = ByTrack::new();
        for (index, track) in study.tracks.iter_enumerated() {
            let [from, to] = track.junctions.map(|junction| points[junction]);
            let bends = if is_to_scale && !track.bends_m.is_empty() {
                track.bends_m.clone()
            } else if distance(from, to) < SAME_POINT_M {
                circle(from, track.length_m())
            } else {
                bow(from, to, corridors.sense(track), corridors.shorter_than(track))
            };
            courses.push([vec![from], bends, vec![to]].concat());
            lanes.push(corridors.lane(index));
        }
        let site = |substation: &Substation| {
            let [_, return_bus] = substation.buses;
            study.site_of(Terminal::Bus(return_bus)).filter(|_| substation.groups > 0)
        };
        let substations = study.substations.iter().map(site).collect();
        Some(Self { study, is_to_scale, courses, lanes, substations })
    }

    /// The part of a track's course between two chainages.
    pub fn between(&self, track: TrackIndex, ends_m: [f64; 2]) -> Vec<Xy> {
        let course = &self.courses[track];
        let track = &self.study.tracks[track];

        // The course need not be as long as the track, so chainage is spread evenly over it.
        let course_m: f64 = course.windows(2).map(|piece| distance(piece[0], piece[1])).sum();
        let [from_m, to_m] =
            ends_m.map(|at_m| course_m * (at_m - track.start_m) / track.length_m());

        let mut points = Vec::new();
        let mut before_m = 0.0;
        for piece in course.windows(2) {
            let piece_m = distance(piece[0], piece[1]);
            if before_m <= to_m + SAME_POINT_M && before_m + piece_m >= from_m - SAME_POINT_M {
                for along_m in [from_m, to_m] {
                    let share = (along_m - before_m) / piece_m.max(LEAST_LENGTH);
                    points.push(part_way(piece[0], piece[1], share.clamp(0.0, 1.0)));
                }
            }
            before_m += piece_m;
        }
        points.dedup();
        points
    }

    pub fn point(&self, place: Place) -> Xy {
        let points = self.between(place.track, [place.at_m; 2]);
        points.first().copied().unwrap_or(self.courses[place.track][0])
    }
}

/// The tracks, grouped by the two spots of the map that they join.
struct Corridors<'a> {
    study: &'a Study,
    /// For each junction, the one that stands for all at its spot.
    representative: ByJunction<JunctionIndex>,
    /// Under the representatives of their ends, the lower first.
    tracks: HashMap<[JunctionIndex; 2], Vec<TrackIndex>>,
}

impl<'a> Corridors<'a> {
    fn new(study: &'a Study) -> Self {
        let representative = representatives(study);
        let mut corridors = Self { study, representative, tracks: HashMap::new() };
        for (index, track) in study.tracks.iter_enumerated() {
            let key = corridors.key(track);
            corridors.tracks.entry(key).or_default().push(index);
        }
        corridors
    }

    fn suit_a_schematic(&self) -> bool {
        self.tracks.len() >= FEWEST_CORRIDORS && self.study.junctions.len() <= MOST_JUNCTIONS
    }

    fn ends(&self, track: &Track) -> [JunctionIndex; 2] {
        track.junctions.map(|junction| self.representative[junction])
    }

    fn key(&self, track: &Track) -> [JunctionIndex; 2] {
        let [from, to] = self.ends(track);
        [from.min(to), from.max(to)]
    }

    /// 1 if a track runs the way of its corridor, and -1 if against it.
    fn sense(&self, track: &Track) -> f64 {
        let [from, to] = self.ends(track);
        if from <= to { 1.0 } else { -1.0 }
    }

    /// A track's lane among those of its corridor that are as long, counted from the middle.
    fn lane(&self, index: TrackIndex) -> f64 {
        let track = &self.study.tracks[index];
        let corridor = self.tracks[&self.key(track)].iter();
        let alike = corridor.filter(|other| is_as_long(&self.study.tracks[**other], track));

        let count = alike.clone().count();
        let before = alike.filter(|other| **other < index).count();
        self.sense(track) * (before as f64 - (count - 1) as f64 / 2.0)
    }

    /// How many tracks of its corridor are clearly shorter.
    fn shorter_than(&self, track: &Track) -> usize {
        let corridor = self.tracks[&self.key(track)].iter().map(|other| &self.study.tracks[*other]);
        corridor
            .filter(|other| !is_as_long(other, track) && other.length_m() < track.length_m())
            .count()
    }
}

fn is_as_long(other: &Track, track: &Track) -> bool {
    (other.length_m() / track.length_m() - 1.0).abs() < SAME_LENGTH_SHARE
}

/// The ends of twin tracks share their spots on the map.
fn representatives(study: &Study) -> ByJunction<JunctionIndex> {
    let mut spots = UnionFind::new(study.junctions.len());
    for (track, neighbours) in study.tracks.iter().zip(study.neighbours()) {
        let neighbours = neighbours.iter().map(|other| &study.tracks[*other]);
        for twin in neighbours.filter(|other| is_twin(other, track)) {
            for end in [0, 1] {
                spots.union(track.junctions[end].get(), twin.junctions[end].get());
            }
        }
    }
    spots.into_labeling().into_iter().map(JunctionIndex::from).collect()
}

/// A neighbour with the same chainage and junctions of its own.
fn is_twin(neighbour: &Track, track: &Track) -> bool {
    let has_same_chainage = neighbour.start_m == track.start_m && neighbour.end_m == track.end_m;
    has_same_chainage && neighbour.junctions.iter().all(|end| !track.junctions.contains(end))
}

/// The shares of the way at which a curve bends.
fn bend_shares() -> impl Iterator<Item = f64> {
    (1..CURVE_PIECES).map(|piece| f64::from(piece) / f64::from(CURVE_PIECES))
}

/// The bends of a loop, which is a circle of its length.
fn circle((x, y): Xy, length_m: f64) -> Vec<Xy> {
    let radius_m = length_m / TAU;
    let bend = |share: f64| {
        let (sin, cos) = (share * TAU).sin_cos();
        (x + radius_m * sin, y + radius_m * (1.0 - cos))
    };
    bend_shares().map(bend).collect()
}

/// A longer way between two junctions bows out, as a parabola, beside the `shorter` ones.
fn bow((x0, y0): Xy, (x1, y1): Xy, sense: f64, shorter: usize) -> Vec<Xy> {
    if shorter == 0 {
        return Vec::new();
    }
    let dx = x1 - x0;
    let dy = y1 - y0;
    let depth = sense * BOW_DEPTH * (shorter as f64).sqrt();
    let bend = |share: f64| {
        let aside = depth * share * (1.0 - share);
        (x0 + share * dx - aside * dy, y0 + share * dy + aside * dx)
    };
    bend_shares().map(bend).collect()
}
