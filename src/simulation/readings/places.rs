//! Reads the places of the grid: into the envelope, and for the timed voltages and the zones.

use super::above_floor::AboveFloor;
use super::calm_sections::{Calm, CalmSections, line_ends_v};
use super::grid_voltages::Points;
use super::lane_extreme::Highest;
use super::slice_readings::SliceReadings;
use super::timed_voltage::TimedVoltage;
use crate::index::SectionIndex;
use crate::lanes::{Lanes, one_turn_at_a_time};
use crate::metering::Grid;
use crate::simulation::model::Model;
use crate::simulation::statistics::Envelope;
use crate::solver::{Block, SpanLanes};
use std::ops::Range;

/// A figure takes a calm zone from its bounds, if they are this tight.
const UNSEEN_V: f64 = 0.02;

/// Room for the points of any section.
pub fn room(grid: &Grid) -> Points {
    Points::zeros(grid.by_section.iter().map(Range::len).max().unwrap_or(0))
}

/// The values at the points of one section.
struct Values<'a> {
    /// The number of its first point.
    first: usize,
    line_v: &'a [Lanes],
    rail_v: &'a [Lanes],
}

/// What the points of a section have to be read for.
struct Wanted {
    sums: bool,
    extremes: bool,
    zones: bool,
    /// The peak of the line voltage, and what is above a floor.
    timed: bool,
}

/// Adds the places to the readings of a block's slices, and to the envelope.
pub struct PlaceReader<'a> {
    pub model: &'a Model,
    pub block: &'a Block,
    pub weights_s: Lanes,
    /// The positions of its slices among all that are in hand.
    pub slices: Range<usize>,
    pub high_line: &'a mut AboveFloor,
    pub high_rails: &'a mut AboveFloor,
    pub wants_zones: bool,
    pub readings: &'a mut [SliceReadings],
    pub envelope: &'a mut Envelope,
    pub calm_sections: &'a mut CalmSections,
}

impl PlaceReader<'_> {
    /// `room` is from [`room`].
    #[inline(always)]
    pub fn read(mut self, room: &mut Points) {
        let Model { grid, circuit, .. } = self.model;
        let telling_v = self.highest_end_v().min(self.high_line.floor_v);
        let mut highest = Highest::NONE;

        for (section, points) in grid.by_section.iter_enumerated() {
            let state = self.block.span(circuit, section);
            let wanted = match Calm::of(&state) {
                Some(calm) => self.read_calm(section, &state, &calm, telling_v),
                None => Wanted { sums: true, extremes: true, zones: self.wants_zones, timed: true },
            };
            if !(wanted.sums || wanted.extremes || wanted.zones || wanted.timed) {
                continue;
            }

            let values = self.work_out(section, room);
            if wanted.timed {
                self.read_timed(&values, &mut highest);
            }
            if wanted.zones {
                self.read_zones(&values);
            }
            if wanted.sums {
                self.add_sums(&values);
            }
            if wanted.extremes {
                self.envelope.line_v.add_extremes(values.first, values.line_v);
                self.envelope.rail_v.add_extremes(values.first, values.rail_v);
                if state.is_unloaded() {
                    self.calm_sections.learn(section, points.clone(), self.envelope);
                }
            }
        }

        for (lane, readings) in self.readings.iter_mut().enumerate() {
            let peak = readings.extreme(highest.value[lane], grid.places[highest.position(lane)]);
            readings.timed[TimedVoltage::LineVoltage as usize].peak = peak;
        }
    }

    /// The highest line voltage at an end of a section. The peak of the grid is no lower.
    #[inline(always)]
    fn highest_end_v(&self) -> Lanes {
        let circuit = &self.model.circuit;
        let mut highest_v = Lanes::splat(f64::NEG_INFINITY);
        for section in circuit.spans.keys() {
            let [from_v, to_v] = line_ends_v(&self.block.span(circuit, section));
            highest_v = highest_v.max(from_v.max(to_v));
        }
        highest_v
    }

    /// Reads what its ends tell. A line voltage below `telling_v` is neither the peak of its slice
    /// nor above the floor.
    #[inline(always)]
    fn read_calm(
        &mut self,
        section: SectionIndex,
        state: &SpanLanes,
        calm: &Calm,
        telling_v: Lanes,
    ) -> Wanted {
        let grid = &self.model.grid;
        self.calm_sections.add(grid, section, state, self.weights_s, self.envelope);

        let Range { start, end } = grid.by_section[section];
        let is_zone_known = self.wants_zones
            && grid.zone_of[start] == grid.zone_of[end - 1]
            && !calm.slack_v.gt(UNSEEN_V).any();
        if is_zone_known {
            self.push_zone(calm.line.low_v, calm.rail.greatest_size_v());
        }

        let line_excess_v = calm.line.greatest_size_v() - telling_v;
        let rail_excess_v = calm.rail.greatest_size_v() - self.high_rails.floor_v;
        Wanted {
            // How a sum is rounded must not depend on the records, which depend on the threads.
            sums: false,
            extremes: self.calm_sections.may_set_record(section, calm).any(),
            zones: self.wants_zones && !is_zone_known,
            timed: line_excess_v.max(rail_excess_v).ge(0.0).any(),
        }
    }

    #[inline(always)]
    fn work_out<'r>(&self, section: SectionIndex, room: &'r mut Points) -> Values<'r> {
        let Range { start, end } = self.model.grid.by_section[section];
        room.fill(start, self.model, self.block, section);
        Values {
            first: start,
            line_v: &room.line_v[..end - start],
            rail_v: &room.rail_v[..end - start],
        }
    }

    #[inline(always)]
    fn add_sums(&mut self, values: &Values) {
        self.envelope.line_v.add_signed(values.first, values.line_v, self.weights_s);
        self.envelope.rail_v.add_signed(values.first, values.rail_v, self.weights_s);
        self.envelope.rail_v.add_positive(values.first, values.rail_v, self.weights_s);
    }

    #[inline(always)]
    fn read_timed(&mut self, values: &Values, highest: &mut Highest) {
        let Values { first, line_v, rail_v } = *values;
        let most_line_v = greatest(line_v);
        if most_line_v.gt(highest.value).any() {
            for (volts, point) in line_v.iter().zip(first..) {
                highest.offer(*volts, point, Lanes::ZERO);
            }
        }
        self.high_line.offer(&self.slices, first, line_v, most_line_v);
        self.high_rails.offer(&self.slices, first, rail_v, greatest(rail_v));
    }

    #[inline(always)]
    fn read_zones(&mut self, values: &Values) {
        let first = values.first;
        let grid = &self.model.grid;
        let last = first + values.line_v.len() - 1;
        for points in &grid.zones[grid.zone_of[first] as usize..=grid.zone_of[last] as usize] {
            let own = points.start - first..points.end - first;
            let mut line_v = Lanes::splat(f64::INFINITY);
            for volts in &values.line_v[own.clone()] {
                one_turn_at_a_time();
                line_v = line_v.min(*volts);
            }
            self.push_zone(line_v, greatest(&values.rail_v[own]));
        }
    }

    /// The lowest line voltage and the greatest rail potential of the next zone.
    #[inline(always)]
    fn push_zone(&mut self, line_v: Lanes, rail_v: Lanes) {
        for (lane, readings) in self.readings.iter_mut().enumerate() {
            readings.zones_v.push([line_v[lane] as f32, rail_v[lane] as f32]);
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
