//! Takes all the readings of a solved block, and folds those with a fixed place into an envelope.

use super::above_floor::AboveFloor;
use super::calm_sections::CalmSections;
use super::channels::SliceVoltages;
use super::earth_paths::{Couplings, EarthPathReader};
use super::grid_voltages::{Points, WholeGrid};
use super::places::{self, PlaceReader};
use super::records::Records;
use super::sections::{RailRange, RailRanges, SectionReader};
use super::slice_readings::SliceReadings;
use super::timed_voltage::{ByTimedVoltage, TimedReading, TimedVoltage};
use super::{
    across_bound, across_rails, equipment, line_drop, line_voltage, open_layouts, probes,
    structure_voltage, touch_voltage,
};
use crate::lanes::{Lanes, widest};
use crate::simulation::model::Model;
use crate::simulation::statistics::{Envelope, Spell};
use crate::solver::Block;
use crate::study::rule_set::Measure;
use crate::traffic::Slice;

/// How much a run keeps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Detail {
    /// Only what each vehicle asks for and gets.
    Trips,
    /// What the rules and the tables need.
    #[default]
    Verdicts,
    /// Also what only the figures of a report need.
    Figures,
}

/// The worst of some earlier slices of a run. It spares later ones some work, and changes no result.
pub struct Known {
    pub records: Records,
    /// With nothing summed.
    pub envelope: Envelope,
    /// Shortest first.
    pub spells: ByTimedVoltage<Vec<Spell>>,
}

/// Reads blocks one after another, on one thread.
pub struct SliceReader<'a> {
    model: &'a Model,
    /// The levels below which durations do not matter.
    floors_v: ByTimedVoltage<f64>,
    detail: Detail,
    wants_line_drop: bool,
    wants_line_current: bool,
    /// A timed voltage that is shown not to beat these may have too low a peak, or none.
    pub records: Records,
    /// Readings that have served. Their memory is used again.
    pub spare: Vec<SliceReadings>,
    /// The slices that have been read, and not yet taken.
    in_hand: Vec<SliceReadings>,
    high_line: AboveFloor,
    high_rails: AboveFloor,
    /// Together they hold the slices so far.
    envelope: Envelope,
    calm_sections: CalmSections,
    room: Points,
}

/// What is read of a whole block, and then needed for each of its slices.
struct OfBlock<'a> {
    on_grid: WholeGrid<'a>,
    /// One for each set of unearthed rails.
    floating: Vec<RailRanges>,
    couplings: Couplings,
    most_across_v: Lanes,
}

impl<'a> SliceReader<'a> {
    pub fn new(model: &'a Model, floors_v: ByTimedVoltage<f64>, detail: Detail) -> Self {
        let above_floor = |timed: TimedVoltage| AboveFloor::new(timed, floors_v[timed as usize]);
        let envelope = Envelope::new(model);
        let study = &model.study;
        let wants_line_current = study.tracks.iter().any(|track| track.line_rating_a.is_some())
            && study.rules().any(|rule| rule.measure == Measure::LineLoading);
        Self {
            model,
            floors_v,
            detail,
            wants_line_drop: study.limit_on(Measure::PeakLineDrop).is_some(),
            wants_line_current,
            records: Records::NONE,
            spare: Vec::new(),
            in_hand: Vec::new(),
            high_line: above_floor(TimedVoltage::LineVoltage),
            high_rails: above_floor(TimedVoltage::Touch),
            calm_sections: CalmSections::new(model, &envelope),
            envelope,
            room: places::room(&model.grid),
        }
    }

    /// Starts afresh, somewhere after the slices that are known.
    pub fn resume(&mut self, known: &Known) {
        self.records = known.records;
        self.envelope = known.envelope.clone();
        self.calm_sections = CalmSections::new(self.model, &self.envelope);
        self.high_line.known.clone_from(&known.spells[TimedVoltage::LineVoltage as usize]);
        self.high_rails.known.clone_from(&known.spells[TimedVoltage::Touch as usize]);
    }

    /// Of all slices since it started. It reads no more until it resumes.
    pub fn take_envelope(&mut self) -> Envelope {
        self.calm_sections.add_to(&mut self.envelope, self.model);
        std::mem::take(&mut self.envelope)
    }

    /// Those that have been read since the last call.
    pub fn take_readings(&mut self) -> Vec<SliceReadings> {
        self.high_line.hand_out(&self.model.grid, &mut self.in_hand);
        self.high_rails.hand_out(&self.model.grid, &mut self.in_hand);
        std::mem::take(&mut self.in_hand)
    }

    /// `slices` are those of the block, and follow any that are in hand.
    pub fn read(&mut self, slices: &[Slice], block: &Block) {
        let zones = self.zones();
        let blank = |(lane, slice): (usize, &Slice)| SliceReadings {
            residual_a: block.residual_a[lane],
            path: block.paths[lane],
            ..self.spare.pop().unwrap_or_default().blank_for(slice, zones)
        };
        let mut all: Vec<SliceReadings> = slices.iter().enumerate().map(blank).collect();
        if self.detail == Detail::Trips {
            widest!(SectionReader::new(self.model, slices, &mut all).read_vehicles(block));
            return self.in_hand.append(&mut all);
        }

        let of_block = self.read_in_lanes(slices, block, &mut all);
        for (lane, readings) in all.iter_mut().enumerate() {
            if self.wants_line_drop {
                let on_grid = of_block.on_grid.in_lane(lane);
                readings.line_drop = line_drop::greatest(self.model, on_grid, readings);
            }
            if self.wants_line_current {
                readings.line_a = line_currents_a(self.model, block, lane);
            }
            readings.probes = probes::read(self.model, block, lane);
            self.read_timed_voltages(&of_block, lane, readings);
            if self.detail == Detail::Figures {
                self.read_for_figures(&of_block.on_grid, lane, readings);
            }
            self.records.add(readings);
        }
        self.in_hand.append(&mut all);
    }

    fn zones(&self) -> usize {
        if self.detail == Detail::Figures { self.model.grid.zones.len() } else { 0 }
    }

    fn read_in_lanes<'b>(
        &mut self,
        slices: &[Slice],
        block: &'b Block,
        readings: &mut [SliceReadings],
    ) -> OfBlock<'b>
    where
        'a: 'b,
    {
        let wants_zones = self.zones() > 0;
        let positions = self.in_hand.len()..self.in_hand.len() + slices.len();
        let Self { model, envelope, calm_sections, high_line, high_rails, room, .. } = self;
        let model = *model;
        // The lanes after the last slice repeat it, and must not count in sums.
        let weights_s =
            Lanes::from_fn(|lane| readings.get(lane).map_or(0.0, SliceReadings::weight_s));
        let on_grid = WholeGrid::new(model, block);

        let sections = SectionReader::new(model, slices, readings);
        let floating = widest!(sections.read(block));

        let places = PlaceReader {
            model,
            block,
            weights_s,
            slices: positions,
            high_line,
            high_rails,
            wants_zones,
            readings,
            envelope,
            calm_sections,
        };
        widest!(places.read(room));

        widest!(envelope.metered_v.add(0, &equipment::read(model, block, readings), weights_s));

        let earth_paths = EarthPathReader { model, block, weights_s, readings, envelope };
        let couplings = widest!(earth_paths.read(&on_grid));

        let most_across_v = widest!(across_bound::most_across_v(model, block));
        OfBlock { on_grid, floating, couplings, most_across_v }
    }

    fn read_timed_voltages(&self, of_block: &OfBlock, lane: usize, readings: &mut SliceReadings) {
        let model = self.model;
        let mut of_grid = std::mem::take(&mut readings.timed);
        let in_lane = |ranges: &RailRanges| ranges.in_lane(model, lane, readings);
        let floating: Vec<RailRange> = of_block.floating.iter().map(in_lane).collect();
        let voltages = &SliceVoltages {
            model,
            readings,
            lane,
            on_grid: &of_block.on_grid,
            couplings_v: &of_block.couplings.ends_v,
            floating: &floating,
        };

        readings.timed = TimedVoltage::ALL.map(|timed| {
            let floor_v = self.floors_v[timed as usize];
            let could_matter =
                |most_v: Lanes| self.records.could_matter(timed, most_v[lane], floor_v);
            let so_far = std::mem::take(&mut of_grid[timed as usize]);
            match timed {
                TimedVoltage::Touch => touch_voltage::read(voltages, so_far, floor_v),
                TimedVoltage::LineVoltage => line_voltage::read(voltages, so_far, floor_v),
                TimedVoltage::Workshop => touch_voltage::read_in_workshops(voltages, floor_v),
                TimedVoltage::Structure => {
                    let with_couplings = could_matter(of_block.couplings.to_rails_v);
                    structure_voltage::read(voltages, with_couplings, floor_v)
                }
                TimedVoltage::Across if could_matter(of_block.most_across_v) => {
                    across_rails::read(voltages, floor_v)
                }
                TimedVoltage::Across => TimedReading::default(),
                TimedVoltage::Perhaps => open_layouts::read(voltages, floor_v),
            }
        });
    }

    fn read_for_figures(&self, on_grid: &WholeGrid, lane: usize, readings: &mut SliceReadings) {
        for vehicle in &readings.vehicles {
            let zone = self.model.grid.zone_of[vehicle.cell as usize];
            let [line_v, rail_v] = &mut readings.zones_v[zone as usize];
            *line_v = line_v.min(vehicle.voltage_v as f32);
            *rail_v = rail_v.max(vehicle.rail_v.abs() as f32);
        }

        // Only a slice that is the worst so far can be the worst of the run.
        if self.records.is_broken_by(readings) {
            readings.snapshot = Some(on_grid.in_lane(lane).snapshot());
        }
    }
}

/// In the line at each place of the grid.
fn line_currents_a(model: &Model, block: &Block, lane: usize) -> Vec<f64> {
    let Model { grid, circuit, .. } = model;
    let mut line_a = Vec::with_capacity(grid.len());
    let mut vehicles = Vec::new();
    for (section, points) in grid.by_section.iter_enumerated() {
        let state = block.span(circuit, section).in_lane(lane, &mut vehicles);
        line_a
            .extend(grid.fractions[points.clone()].iter().map(|fraction| state.line_a(*fraction)));
    }
    line_a
}
