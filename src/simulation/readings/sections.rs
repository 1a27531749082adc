//! Reads the sections: their vehicles, and the extremes, losses and leakage of line and rails.

use super::lane_extreme::Highest;
use super::slice_readings::{Asked, SliceReadings, VehicleReading};
use crate::index::SectionIndex;
use crate::lanes::Lanes;
use crate::metering::InCell;
use crate::simulation::model::Model;
use crate::simulation::statistics::Extreme;
use crate::solver::{Block, Lowest, Seat, SpanLanes};
use crate::study::{Draw, Place};
use crate::traffic::Slice;

/// The lowest and highest potential of some rails.
#[derive(Clone, Copy, Default)]
pub struct RailRange {
    pub low: Option<Extreme>,
    pub high: Option<Extreme>,
}

/// The same in each lane.
#[derive(Clone, Copy)]
pub struct RailRanges {
    /// Of the potential with its sign turned.
    low: Highest,
    high: Highest,
}

impl RailRanges {
    const NONE: Self = Self { low: Highest::NONE, high: Highest::NONE };

    #[inline(always)]
    fn offer(&mut self, volts: Lanes, section: SectionIndex, fraction: Lanes) {
        self.low.offer(-volts, section.get(), fraction);
        self.high.offer(volts, section.get(), fraction);
    }

    pub fn in_lane(&self, model: &Model, lane: usize, readings: &SliceReadings) -> RailRange {
        let extreme = |highest: &Highest, sign: f64| {
            let section = &model.network.sections[SectionIndex::from(highest.position(lane))];
            readings.extreme(sign * highest.value[lane], section.place(highest.fraction[lane]))
        };
        RailRange { low: extreme(&self.low, -1.0), high: extreme(&self.high, 1.0) }
    }
}

/// The sums over all sections.
#[derive(Default)]
struct Sums {
    line_loss_w: Lanes,
    return_loss_w: Lanes,
    stray_a: Lanes,
    earth_net_a: Lanes,
}

/// Adds all sections to the readings of a block's slices.
pub struct SectionReader<'a> {
    model: &'a Model,
    slices: &'a [Slice],
    readings: &'a mut [SliceReadings],
    all_rails: RailRanges,
    /// One for each set of unearthed rails.
    floating: Vec<RailRanges>,
}

impl<'a> SectionReader<'a> {
    pub fn new(model: &'a Model, slices: &'a [Slice], readings: &'a mut [SliceReadings]) -> Self {
        let floating = vec![RailRanges::NONE; model.grid.unearthed_sets];
        Self { model, slices, readings, all_rails: RailRanges::NONE, floating }
    }

    /// Gives the range of each set of unearthed rails.
    #[inline(always)]
    pub fn read(mut self, block: &Block) -> Vec<RailRanges> {
        let circuit = &self.model.circuit;
        let mut sums = Sums::default();
        for index in circuit.spans.keys() {
            let state = block.span(circuit, index);

            // The rail potential peaks at an end, at a crest, or under a vehicle.
            self.note_ends(index, state.rail_ends_v);
            for seat in state.seats {
                self.read_seat(&state, seat);
            }

            let losses = state.losses_w();
            sums.line_loss_w += losses.line_w;
            sums.return_loss_w += losses.rail_w;
            sums.earth_net_a += state.span.earth_s * state.mean_rail_v();
            if state.span.even_a == 0.0 {
                sums.stray_a += state.stray_a();
            } else {
                self.read_even_load(index, &state);
            }
        }

        for (lane, readings) in self.readings.iter_mut().enumerate() {
            let RailRange { low, high } = self.all_rails.in_lane(self.model, lane, readings);
            readings.rail_low = low;
            readings.rail_high = high;
            readings.power.line_loss += sums.line_loss_w[lane];
            readings.power.return_loss += sums.return_loss_w[lane];
            readings.stray_a += sums.stray_a[lane];
            readings.earth_net_a += sums.earth_net_a[lane];
        }
        self.floating
    }

    /// The vehicles alone.
    #[inline(always)]
    pub fn read_vehicles(mut self, block: &Block) {
        for seat in &block.seats {
            self.read_seat(&block.span(&self.model.circuit, seat.span), seat);
        }
    }

    #[inline(always)]
    fn read_seat(&mut self, state: &SpanLanes, seat: &Seat) {
        let rail_v = state.rail_under_v(seat);
        self.note_rails(seat.span, seat.fraction, rail_v);
        let InCell { cell, share } = self.model.grid.locate_in_lanes(seat.span, seat.fraction);

        for (lane, (readings, slice)) in self.readings.iter_mut().zip(self.slices).enumerate() {
            let Some(number) = seat.demand(lane) else { continue };
            let demand = &slice.demands[number];
            let voltage_v = state.span.polarity * seat.voltage_v[lane];
            let current_a = state.span.polarity * seat.current_a[lane];
            let taken_w = voltage_v * current_a;
            let asked_w = if let Draw::Kw(kw) = demand.draw { kw * 1000.0 } else { taken_w };

            readings.vehicles[number] = VehicleReading {
                vehicle: demand.vehicle,
                cell: cell[lane] as u32,
                in_cell: share[lane],
                place: demand.place,
                voltage_v,
                current_a,
                rail_v: rail_v[lane],
                asked_w,
                draw: Some(Asked { draw: demand.draw, taper: demand.taper }),
                return_a: seat.current_a[lane],
            };
            note_line(readings, demand.place, voltage_v);

            let power = &mut readings.power;
            if asked_w >= 0.0 {
                power.traction += taken_w;
                power.not_served += asked_w - taken_w;
            } else {
                power.braking -= taken_w;
                power.not_taken += taken_w - asked_w;
            }
        }
    }

    /// Crests and sags have to be searched for, which is done slice by slice.
    fn read_even_load(&mut self, index: SectionIndex, state: &SpanLanes) {
        let taken_w = state.even_load_w();
        let mut vehicles = Vec::new();
        for lane in 0..self.readings.len() {
            let alone = state.in_lane(lane, &mut vehicles);
            alone.rail_crests(|fraction, volts| {
                // NaN is never an extreme, so the other lanes stay as they are.
                let in_lane_v =
                    Lanes::from_fn(|other| if other == lane { volts } else { f64::NAN });
                self.note_rails(index, fraction.into(), in_lane_v);
            });

            let readings = &mut self.readings[lane];
            let Lowest { fraction, volts } = alone.lowest_line_v();
            note_line(readings, self.model.network.sections[index].place(fraction), volts);
            readings.stray_a += alone.stray_a();
            readings.power.traction += taken_w[lane].max(0.0);
            readings.power.braking -= taken_w[lane].min(0.0);
        }
    }

    #[inline(always)]
    fn note_ends(&mut self, section: SectionIndex, [&from_v, &to_v]: [&Lanes; 2]) {
        // The range of a set of rails lies within that of all.
        let set = self.model.grid.unearthed[section];
        let RailRanges { low, high } = set.map_or(&self.all_rails, |set| &self.floating[set]);
        let excess_v = (from_v.max(to_v) - high.value).max(-from_v.min(to_v) - low.value);
        if excess_v.gt(0.0).any() {
            self.note_rails(section, Lanes::ZERO, from_v);
            self.note_rails(section, Lanes::splat(1.0), to_v);
        }
    }

    #[inline(always)]
    fn note_rails(&mut self, section: SectionIndex, fraction: Lanes, volts: Lanes) {
        self.all_rails.offer(volts, section, fraction);
        if let Some(set) = self.model.grid.unearthed[section] {
            self.floating[set].offer(volts, section, fraction);
        }
    }
}

#[inline(always)]
fn note_line(readings: &mut SliceReadings, place: Place, volts: f64) {
    if readings.line_low.is_none_or(|low| volts < low.value) {
        readings.line_low = readings.extreme(volts, place);
    }
}
