//! Reads the places of the grid: into the envelope, and for the timed voltages and the zones.

use super::grid_voltages::Points;
use super::lane_extreme::Highest;
use super::slice_readings::SliceReadings;
use super::timed_voltage::{ByTimedVoltage, TimedVoltage};
use crate::lanes::{Lanes, one_turn_at_a_time};
use crate::metering::Grid;
use crate::simulation::model::Model;
use crate::simulation::statistics::{Envelope, Sample};
use crate::solver::Block;
use std::ops::Range;

/// Sections are read together until they have this many points, which stay in the nearest cache.
const TILE_POINTS: usize = 64;

/// Room for the points of any tile.
pub fn tile(grid: &Grid) -> Points {
    let longest = grid.by_section.iter().map(Range::len).max().unwrap_or(0);
    Points::zeros(TILE_POINTS + longest)
}

/// The values at some sections that follow each other.
struct Tile<'a> {
    /// The number of its first point.
    first: usize,
    line_v: &'a [Lanes],
    rail_v: &'a [Lanes],
}

/// Adds them to the readings of a block's slices, and to the envelope.
pub struct PlaceReader<'a> {
    pub model: &'a Model,
    pub block: &'a Block,
    pub weights_s: Lanes,
    pub floors_v: &'a ByTimedVoltage<f64>,
    pub wants_zones: bool,
    pub readings: &'a mut [SliceReadings],
    pub envelope: &'a mut Envelope,
}

impl PlaceReader<'_> {
    /// `room` is from [`tile`].
    #[inline(always)]
    pub fn read(mut self, room: &mut Points) {
        let grid = &self.model.grid;
        let mut highest = Highest::NONE;
        let mut first = 0;
        for (section, points) in grid.by_section.iter_enumerated() {
            room.fill(first, self.model, self.block, section);
            let count = points.end - first;
            if count >= TILE_POINTS || points.end == grid.len() {
                let tile =
                    Tile { first, line_v: &room.line_v[..count], rail_v: &room.rail_v[..count] };
                self.read_tile(&tile, &mut highest);
                first = points.end;
            }
        }

        for (lane, readings) in self.readings.iter_mut().enumerate() {
            let peak = readings.extreme(highest.value[lane], grid.places[highest.position(lane)]);
            readings.timed[TimedVoltage::LineVoltage as usize].peak = peak;
        }
    }

    #[inline(always)]
    fn read_tile(&mut self, tile: &Tile, highest: &mut Highest) {
        let first = tile.first;
        self.envelope.line_v.add(first, tile.line_v, self.weights_s);
        self.envelope.rail_v.add(first, tile.rail_v, self.weights_s);

        let line_v = greatest(tile.line_v);
        if line_v.gt(highest.value).any() {
            for (volts, point) in tile.line_v.iter().zip(first..) {
                highest.offer(*volts, point, Lanes::ZERO);
            }
        }
        self.keep_above_floor(TimedVoltage::LineVoltage, line_v, first, tile.line_v);
        self.keep_above_floor(TimedVoltage::Touch, greatest(tile.rail_v), first, tile.rail_v);

        if self.wants_zones {
            self.read_zones(tile);
        }
    }

    #[inline(always)]
    fn keep_above_floor(
        &mut self,
        timed: TimedVoltage,
        most_v: Lanes,
        first: usize,
        volts: &[Lanes],
    ) {
        let floor_v = self.floors_v[timed as usize];
        for (lane, readings) in self.readings.iter_mut().enumerate() {
            if most_v[lane] > floor_v {
                let points = volts.iter().zip(&self.model.grid.places[first..]).zip(first as u32..);
                let samples = points.map(|((volts, &place), channel)| Sample {
                    channel,
                    value: volts[lane].abs(),
                    place,
                });
                readings.timed[timed as usize].keep_above(floor_v, samples);
            }
        }
    }

    /// For each zone: the lowest line voltage and the greatest rail potential at its points.
    #[inline(always)]
    fn read_zones(&mut self, tile: &Tile) {
        let first = tile.first;
        let grid = &self.model.grid;
        let last = first + tile.line_v.len() - 1;
        for points in &grid.zones[grid.zone_of[first] as usize..=grid.zone_of[last] as usize] {
            let in_tile = points.start - first..points.end - first;
            let mut line_v = Lanes::splat(f64::INFINITY);
            for volts in &tile.line_v[in_tile.clone()] {
                one_turn_at_a_time();
                line_v = line_v.min(*volts);
            }
            let rail_v = greatest(&tile.rail_v[in_tile]);

            for (lane, readings) in self.readings.iter_mut().enumerate() {
                readings.zones_v.push([line_v[lane] as f32, rail_v[lane] as f32]);
            }
        }
    }
}

/// The greatest size in each lane.
#[inline(always)]
fn greatest(values: &[Lanes]) -> Lanes {
    let mut greatest = Lanes::ZERO;
    for values in values {
        one_turn_at_a_time();
        greatest = greatest.max(values.abs());
    }
    greatest
}
