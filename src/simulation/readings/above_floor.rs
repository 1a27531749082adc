//! The places of the grid at which a timed voltage is above its floor, in slices that follow each other.
//!
//! When all rectifiers block, that is every place. Few of their spells can be among the worst, and
//! the highest value of each section bounds them all, in level and in length. So the values are set
//! aside, and become samples only where that bound does not rule them out.

use super::slice_readings::SliceReadings;
use super::timed_voltage::TimedVoltage;
use crate::lanes::{LANES, Lanes};
use crate::metering::Grid;
use crate::simulation::statistics::{Sample, Spell};
use std::ops::Range;

/// One section in one block.
struct Tile {
    /// The number of its first point.
    first: usize,
    values: Range<usize>,
    /// The positions of the block's slices among all that are in hand.
    slices: Range<usize>,
    /// The greatest size among its values.
    most_v: [f64; LANES],
}

/// One section in one slice in which it is above the floor.
struct Visit<'a> {
    tile: &'a Tile,
    slice: usize,
    lane: usize,
}

pub struct AboveFloor {
    timed: TimedVoltage,
    pub floor_v: f64,
    /// The worst spells of some earlier slices of the run, shortest first.
    pub known: Vec<Spell>,
    tiles: Vec<Tile>,
    values_v: Vec<Lanes>,
}

impl AboveFloor {
    pub fn new(timed: TimedVoltage, floor_v: f64) -> Self {
        Self { timed, floor_v, known: Vec::new(), tiles: Vec::new(), values_v: Vec::new() }
    }

    /// The points of a section from `first` on, whose greatest size is `most_v`.
    #[inline(always)]
    pub fn offer(&mut self, slices: &Range<usize>, first: usize, volts: &[Lanes], most_v: Lanes) {
        if most_v.gt(self.floor_v).any() {
            let values = self.values_v.len()..self.values_v.len() + volts.len();
            self.values_v.extend_from_slice(volts);
            let most_v = std::array::from_fn(|lane| most_v[lane]);
            self.tiles.push(Tile { first, values, slices: slices.clone(), most_v });
        }
    }

    /// Gives the slices in hand their samples of the grid, before those that they have.
    pub fn hand_out(&mut self, grid: &Grid, readings: &mut [SliceReadings]) {
        if self.tiles.is_empty() {
            return;
        }
        let timed = self.timed as usize;
        let others: Vec<usize> =
            readings.iter().map(|one| one.timed[timed].samples.len()).collect();

        self.tiles.sort_by_key(|tile| tile.first);
        let mut visits = Vec::new();
        for of_section in self.tiles.chunk_by(|one, next| one.first == next.first) {
            visits.clear();
            for tile in of_section {
                let all = tile.slices.clone().enumerate().map(|(lane, slice)| Visit {
                    tile,
                    slice,
                    lane,
                });
                visits.extend(all.filter(|visit| tile.most_v[visit.lane] > self.floor_v));
            }
            for stay in visits.chunk_by(|one, next| one.slice + 1 == next.slice) {
                if !self.is_outdone(stay, readings) {
                    self.add_samples(stay, grid, readings);
                }
            }
        }

        for (readings, others) in readings.iter_mut().zip(others) {
            readings.timed[timed].samples.rotate_left(others);
        }
        self.tiles.clear();
        self.values_v.clear();
    }

    /// Whether every part of an unbroken stay above the floor has a known spell that is as long and
    /// as high. One that reaches an end of the slices in hand may go on beyond them.
    fn is_outdone(&self, stay: &[Visit], readings: &[SliceReadings]) -> bool {
        if stay[0].slice == 0 || stay[stay.len() - 1].slice + 1 == readings.len() {
            return false;
        }
        for (position, first) in stay.iter().enumerate() {
            let mut known = self.known.iter().peekable();
            let mut level_v = f64::INFINITY;
            for last in &stay[position..] {
                level_v = level_v.min(last.tile.most_v[last.lane]);
                let duration_s = readings[last.slice + 1].time_s - readings[first.slice].time_s;
                while known.next_if(|spell| spell.duration_s < duration_s).is_some() {}
                if known.peek().is_none_or(|spell| spell.level < level_v) {
                    return false;
                }
            }
        }
        true
    }

    fn add_samples(&self, stay: &[Visit], grid: &Grid, readings: &mut [SliceReadings]) {
        for &Visit { tile, slice, lane } in stay {
            let values_v = self.values_v[tile.values.clone()].iter();
            let points = values_v.zip(&grid.places[tile.first..]).zip(tile.first as u32..);
            let samples = points.map(|((volts, &place), channel)| Sample {
                channel,
                value: volts[lane].abs(),
                place,
            });
            readings[slice].timed[self.timed as usize].keep_above(self.floor_v, samples);
        }
    }
}
