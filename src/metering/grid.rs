//! The fixed places at which profiles are kept and rules are evaluated.

use crate::index::{BySection, SectionIndex};
use crate::lanes::Lanes;
use crate::network::{Network, Section};
use crate::solver::Circuit;
use crate::study::{Place, SAME_PLACE_M, Study};
use std::collections::BTreeMap;
use std::ops::Range;
use typed_index_collections::ti_vec;

/// A large grid is parted into about this many zones, which bounds the memory for pictures.
const WANTED_ZONES: usize = 800;
/// A zone is no smaller than the two ends of a cell.
const LEAST_POINTS_IN_A_ZONE: usize = 2;

/// Each section has points at both ends, so a cut has one on either side.
/// The cell of a point reaches to the next point of its section.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// The points of each section, in order of chainage.
    pub by_section: BySection<Range<usize>>,
    pub places: Vec<Place>,
    /// How far each point lies along its section, from 0 to 1.
    pub fractions: Vec<f64>,
    /// For each point, the weights of its section's two rail ends in its rail potential.
    pub weights: Vec<[f64; 2]>,
    /// For each section whose rails have no path to earth, the set of rails that it floats with.
    pub unearthed: BySection<Option<usize>>,
    pub unearthed_sets: usize,
    /// Runs of places within a section, about a thousand in all, for pictures against time.
    pub zones: Vec<Range<usize>>,
    /// For each point.
    pub zone_of: Vec<u32>,
}

/// A place between two neighbouring points of the grid.
#[derive(Clone, Copy, Debug)]
pub struct InCell<Cell = usize, Share = f64> {
    /// The lower of the two points.
    pub cell: Cell,
    /// Of the way to the higher one.
    pub share: Share,
}

impl Grid {
    /// It has a point at each station, at each fixed load, and at each of the `known` places.
    pub fn new(study: &Study, network: &Network, circuit: &Circuit, known: &[Place]) -> Self {
        let mut wanted_m: BySection<Vec<f64>> = ti_vec![Vec::new(); network.sections.len()];
        let stations = study.stations.iter().flat_map(|station| station.places.iter().copied());
        let loads = study.point_loads.iter().map(|load| load.place);
        for place in stations.chain(loads).chain(known.iter().copied()) {
            wanted_m[network.section_at(place)].push(place.at_m);
        }

        let mut grid = Self::default();
        for (index, wanted_m) in wanted_m.into_iter_enumerated() {
            let section = &network.sections[index];
            let first = grid.len();
            for at_m in chainages_m(section, study.profile_step_m, wanted_m) {
                let fraction = section.fraction(at_m);
                grid.places.push(Place { track: section.track, at_m });
                grid.fractions.push(fraction);
                grid.weights.push(circuit.spans[index].leaky.weights(fraction));
            }
            grid.by_section.push(first..grid.len());
        }

        grid.find_unearthed(network);
        grid.part_into_zones();
        grid
    }

    /// The unearthed rails of an island float together: one contact with earth moves them all.
    fn find_unearthed(&mut self, network: &Network) {
        let mut set_of_island = BTreeMap::new();
        for section in &network.sections {
            let rail = section.rail[0];
            if network.topology.is_earthed(rail) {
                self.unearthed.push(None);
            } else {
                let new_set = set_of_island.len();
                let set = set_of_island.entry(network.topology.island(rail)).or_insert(new_set);
                self.unearthed.push(Some(*set));
            }
        }
        self.unearthed_sets = set_of_island.len();
    }

    fn part_into_zones(&mut self) {
        let points_in_a_zone = (self.len() / WANTED_ZONES).max(LEAST_POINTS_IN_A_ZONE);
        for points in &self.by_section {
            let count = (points.len() / points_in_a_zone).max(1);
            let start_of = |zone: usize| points.start + points.len() * zone / count;
            self.zones.extend((0..count).map(|zone| start_of(zone)..start_of(zone + 1)));
        }

        for (points, zone) in self.zones.iter().zip(0..) {
            self.zone_of.extend(std::iter::repeat_n(zone, points.len()));
        }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The point at the lower (0) or the higher (1) end of a section.
    pub fn end_point(&self, section: SectionIndex, end: usize) -> usize {
        let points = &self.by_section[section];
        [points.start, points.end - 1][end]
    }

    /// Where this fraction of a section lies in the grid.
    pub fn locate(&self, section: SectionIndex, fraction: f64) -> InCell {
        let Range { start, end } = self.by_section[section];
        let inner = &self.fractions[start + 1..end - 1];
        let cell = start + inner.partition_point(|point| *point <= fraction);

        let from = self.fractions[cell];
        let to = self.fractions[cell + 1];
        InCell { cell, share: (fraction - from) / (to - from) }
    }

    /// The same for a fraction in each lane.
    #[inline(always)]
    pub fn locate_in_lanes(&self, section: SectionIndex, fraction: Lanes) -> InCell<Lanes, Lanes> {
        let points = self.by_section[section].clone();
        let mut cell = Lanes::splat(points.start as f64);
        let mut from = Lanes::splat(self.fractions[points.start]);
        let mut to = Lanes::splat(self.fractions[points.start + 1]);
        for ends in self.fractions[points].windows(2).skip(1) {
            let is_reached = fraction.ge(ends[0]);
            cell += is_reached.pick(1.0, 0.0);
            from = is_reached.pick(ends[0], from);
            to = is_reached.pick(ends[1], to);
        }
        InCell { cell, share: (fraction - from) / (to - from) }
    }
}

/// The points of a section, in order: its ends, the multiples of the step, and those wanted.
fn chainages_m(section: &Section, step_m: f64, wanted_m: Vec<f64>) -> Vec<f64> {
    let first_step = (section.from_m / step_m).ceil() as i64;
    let last_step = (section.to_m / step_m).floor() as i64;
    let inside_m = section.from_m + SAME_PLACE_M..section.to_m - SAME_PLACE_M;

    let mut chainages_m = wanted_m;
    chainages_m.extend((first_step..=last_step).map(|step| step as f64 * step_m));
    chainages_m.retain(|at_m| inside_m.contains(at_m));
    chainages_m.extend([section.from_m, section.to_m]);

    chainages_m.sort_by(f64::total_cmp);
    chainages_m.dedup_by(|next_m, kept_m| *next_m - *kept_m < SAME_PLACE_M / 2.0);
    chainages_m
}
