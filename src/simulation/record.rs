//! What is read off one solved slice.

use super::envelope::{Envelope, higher};
use super::spells::{Sample, Watch};
use super::Model;
use crate::network::Edge;
use crate::solver::{Solution, SpanState};
use crate::study::rule_set::Measure;
use crate::study::{Draw, Place};
use crate::traffic::{Demand, Slice};

/// A worst case: how much, where and when.
#[derive(Clone, Copy, Debug)]
pub struct Extreme {
    pub value: f64,
    pub place: Place,
    pub time_s: f64,
}

impl Extreme {
    /// Of two equal ones, the first stays.
    pub fn higher(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        if a.is_none_or(|a| b.is_some_and(|b| b.value > a.value)) { b } else { a }
    }

    pub fn lower(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        if a.is_none_or(|a| b.is_some_and(|b| b.value < a.value)) { b } else { a }
    }

    fn size(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }
}

/// One vehicle, in the sense of its district's polarity.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub vehicle: u32,
    pub cell: u32,
    pub in_cell: f64,
    pub place: Place,
    pub voltage_v: f64,
    pub current_a: f64,
    pub rail_v: f64,
    pub asked_w: f64,
    /// The demand as it was made.
    pub draw: Option<(Draw, u32)>,
    /// What it puts into the rails.
    pub return_a: f64,
}

/// The flows of one slice in watts; summed over time, in joules.
#[derive(Clone, Copy, Debug, Default)]
pub struct Power {
    /// At the no-load voltage, so with the loss inside the substation.
    pub supplied: f64,
    pub returned: f64,
    pub boosters: f64,
    pub traction: f64,
    pub braking: f64,
    pub line_loss: f64,
    /// In rails, joints, bonds and earth.
    pub return_loss: f64,
    pub feeder_loss: f64,
    pub substation_loss: f64,
    pub not_served: f64,
    pub not_taken: f64,
}

impl Power {
    pub fn add(&mut self, other: &Self, weight: f64) {
        macro_rules! add {
            ($($flow:ident),*) => { $(self.$flow += other.$flow * weight;)* };
        }
        add!(supplied, returned, boosters, traction, braking, line_loss, return_loss, feeder_loss, substation_loss, not_served, not_taken);
    }

    pub fn losses(&self) -> f64 {
        self.line_loss + self.return_loss + self.feeder_loss + self.substation_loss
    }

    pub fn inflow(&self) -> f64 {
        self.supplied + self.boosters + self.braking
    }

    /// What goes in, less what comes out. Each term is worked out on its own.
    pub fn imbalance(&self) -> f64 {
        self.inflow() - self.returned - self.traction - self.losses()
    }
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    pub time_s: f64,
    pub duration_s: f64,
    /// In the order of the slice's demands.
    pub vehicles: Vec<Reading>,
    /// Busbar voltage, and the current given.
    pub substations: Vec<(f64, f64)>,
    pub feeders_a: Vec<f64>,
    pub feeders_w: Vec<f64>,
    pub rail_low: Option<Extreme>,
    pub rail_high: Option<Extreme>,
    /// Where there is a load.
    pub line_low: Option<Extreme>,
    /// In the contact line, below the district's highest feeding point; only if a rule asks.
    pub line_drop: Option<Extreme>,
    pub gaps_v: Vec<f64>,
pub stray_a: f64,
    pub power: Power,
    /// For each [`Watch`]: the highest value, and the channels above its floor.
    pub watched: [(Option<Extreme>, Vec<Sample>); Watch::ALL.len()],
    pub residual_a: f64,
    pub iterations: u32,
}

impl Record {
    /// What the slice counts for in sums. Steady operation counts as one hour.
    pub fn weight_s(&self) -> f64 {
        if self.duration_s.is_finite() { self.duration_s } else { 3600.0 }
    }

    /// The demands that were solved.
    pub fn slice(&self) -> Slice {
        let demand = |r: &Reading| r.draw.map(|(draw, taper)| Demand { vehicle: r.vehicle, taper, line: 0, place: r.place, draw });
        Slice { time_s: self.time_s, duration_s: self.duration_s, demands: self.vehicles.iter().filter_map(demand).collect() }
    }

    fn extreme(&self, value: f64, place: Place) -> Option<Extreme> {
        Some(Extreme { value, place, time_s: self.time_s })
    }

    fn note_rail(&mut self, volts: f64, place: Place) {
        self.rail_low = Extreme::lower(self.rail_low, self.extreme(volts, place));
        self.rail_high = Extreme::higher(self.rail_high, self.extreme(volts, place));
    }
}

/// Reads solutions into records, and folds the grid into an envelope.
pub struct Recorder<'a> {
    model: &'a Model,
    /// For each [`Watch`], the level below which durations do not matter.
    floors: &'a [f64],
    wants_line_drop: bool,
line_v: Vec<f64>,
    rail_v: Vec<f64>,
    /// The extremes of each set of unearthed rails, held as a record holds those of all rails.
    unearthed: Vec<Record>,
    pub envelope: Envelope,
}

impl<'a> Recorder<'a> {
    pub fn new(model: &'a Model, floors: &'a [f64]) -> Self {
        let places = model.grid.len();
        let wants_line_drop = model.study.limit_on(Measure::PeakLineDrop).is_some();
        Self { model, floors, wants_line_drop, line_v: vec![0.0; places], rail_v: vec![0.0; places], unearthed: Vec::new(), envelope: Envelope::new(places) }
    }

    pub fn record(&mut self, slice: &Slice, solution: &Solution) -> Record {
        let mut record = Record {
            time_s: slice.time_s,
            duration_s: slice.duration_s,
            vehicles: vec![Reading::default(); slice.demands.len()],
            residual_a: solution.residual_a,
            iterations: solution.iterations,
            ..Record::default()
        };
        self.unearthed = vec![Record { time_s: slice.time_s, ..Record::default() }; self.model.grid.unearthed_sets];
        for (section, state) in solution.spans(&self.model.circuit).enumerate() {
            self.sample(section, &state);
            self.read_span(section, &state, slice, &mut record);
        }
        self.read_equipment(solution, &mut record);
        if self.wants_line_drop {
            self.read_line_drop(&mut record);
        }
        self.envelope.line_v.add(&self.line_v, record.weight_s());
        self.envelope.rail_v.add(&self.rail_v, record.weight_s());
        self.watch(&mut record);
        record
    }

    fn sample(&mut self, section: usize, state: &SpanState) {
        let (grid, polarity) = (&self.model.grid, state.span.polarity);
        let points = grid.by_section[section].clone();
        let places = grid.fractions[points.clone()].iter().zip(&grid.weights[points.clone()]);
        let values = self.line_v[points.clone()].iter_mut().zip(&mut self.rail_v[points]);
        let ([a, b], [c, d]) = (state.line_ends_v, state.rail_ends_v);
        if state.vehicles.is_empty() && state.span.even_a == 0.0 {
            for ((line_v, rail_v), (x, w)) in values.zip(places) {
                *rail_v = w[0] * c + w[1] * d;
                *line_v = polarity * (a + (b - a) * x - *rail_v);
            }
        } else {
            for ((line_v, rail_v), (x, w)) in values.zip(places) {
                *rail_v = state.rail_between_v(*x, *w);
                *line_v = polarity * (state.line_potential_v(*x) - *rail_v);
            }
        }
    }

    fn read_span(&mut self, index: usize, state: &SpanState, slice: &Slice, record: &mut Record) {
        let (section, grid) = (&self.model.network.sections[index], &self.model.grid);
        let mut floating = grid.unearthed[index].map(|set| &mut self.unearthed[set]);
        let mut note_rail = |record: &mut Record, x: f64, volts: f64| {
            record.note_rail(volts, section.place(x));
            floating.iter_mut().for_each(|set| set.note_rail(volts, section.place(x)));
        };
        note_rail(record, 0.0, state.rail_ends_v[0]);
        note_rail(record, 1.0, state.rail_ends_v[1]);
        state.rail_crests(|x, volts| note_rail(record, x, volts));
        for vehicle in state.vehicles {
            let demand = &slice.demands[vehicle.demand];
            let (voltage_v, current_a) = (vehicle.polarity * vehicle.voltage_v, vehicle.polarity * vehicle.current_a);
            let (taken_w, rail_v) = (voltage_v * current_a, state.rail_under_v(vehicle));
            let asked_w = if let Draw::Kw(kw) = vehicle.draw { kw * 1000.0 } else { taken_w };
            let (cell, in_cell) = grid.cell(index, vehicle.fraction());
            record.vehicles[vehicle.demand] = Reading {
                vehicle: demand.vehicle,
                cell: cell as u32,
                in_cell,
                place: demand.place,
                voltage_v,
                current_a,
                rail_v,
                asked_w,
                draw: Some((demand.draw, demand.taper)),
return_a: vehicle.current_a,
            };
            note_rail(record, vehicle.fraction(), rail_v);
            record.line_low = Extreme::lower(record.line_low, record.extreme(voltage_v, demand.place));
            if asked_w >= 0.0 {
                record.power.traction += taken_w;
                record.power.not_served += asked_w - taken_w;
            } else {
                record.power.braking -= taken_w;
                record.power.not_taken += taken_w - asked_w;
            }
        }
        if state.span.even_a != 0.0 {
            let (x, volts) = state.lowest_line_v();
            record.line_low = Extreme::lower(record.line_low, record.extreme(volts, section.place(x)));
            let taken_w = state.even_load_w();
            record.power.traction += taken_w.max(0.0);
            record.power.braking -= taken_w.min(0.0);
        }
        let [line_w, rail_w] = state.losses_w();
        record.power.line_loss += line_w;
        record.power.return_loss += rail_w;
        record.stray_a += state.stray_a();
    }

    fn read_line_drop(&self, record: &mut Record) {
        let Model { grid, circuit, network, districts, .. } = self.model;
        let potential_v = |section: usize, point: usize| self.line_v[point] + circuit.spans[section].polarity * self.rail_v[point];
        for district in districts {
            let ends = district.feeding_points.iter().map(|&(s, end)| potential_v(s, [grid.by_section[s].start, grid.by_section[s].end - 1][end]));
            let Some(fed_v) = ends.reduce(f64::max) else { continue };
            let points = district.sections.iter().flat_map(|s| grid.by_section[*s].clone().map(|p| (potential_v(*s, p), grid.places[p])));
            let under = record.vehicles.iter().filter_map(|r| {
                let section = district.sections[district.sections.binary_search(&network.section_at(r.place)).ok()?];
                Some((r.voltage_v + circuit.spans[section].polarity * r.rail_v, r.place))
            });
            let drops = points.chain(under).map(|(volts, place)| record.extreme(fed_v - volts, place));
            record.line_drop = drops.fold(record.line_drop, Extreme::higher);
        }
    }

fn read_equipment(&self, solution: &Solution, record: &mut Record) {
        let (Model { study, circuit, .. }, power) = (self.model, &mut record.power);
        for (substation, valve) in study.substations.iter().zip(&circuit.substation_valve) {
            let [plus, minus] = substation.buses.map(|bus| solution.v[circuit.unknown(self.model.network.buses[bus])]);
            let given_a = valve.map_or(0.0, |valve| -solution.valve(valve).1);
            record.substations.push((plus - minus, given_a));
            power.supplied += substation.no_load_v * given_a.max(0.0);
            power.returned -= substation.no_load_v * given_a.min(0.0);
            power.substation_loss += given_a * given_a * substation.internal_ohm / f64::from(substation.groups.max(1));
        }
        record.feeders_a = (0..study.feeders.len()).map(|feeder| solution.feeder_a(circuit, feeder)).collect();
        // A feeder off a substation works at its busbar voltage; for any other the nominal one stands in.
        let working_v = |source: &Option<usize>| source.map_or(study.nominal_v, |i| record.substations[i].0);
        record.feeders_w = record.feeders_a.iter().zip(&self.model.feeder_substation).map(|(amps, source)| amps * working_v(source)).collect();
for (index, (edge, branch)) in circuit.equipment.iter().zip(&circuit.branches).enumerate() {
            let heat_w = || branch.siemens * solution.branch_v(circuit, index).powi(2);
            match *edge {
                Edge::Feeder(feeder) => power.feeder_loss += record.feeders_a[feeder].powi(2) / branch.siemens,
                Edge::Bond(bond) if study.bonds[bond].is_on_line() => power.line_loss += heat_w(),
                _ => power.return_loss += heat_w(),
            }
        }
        record.gaps_v = self.model.gaps.iter().map(|gap| solution.branch_v(circuit, gap.branch)).collect();
for (source, emf_v) in circuit.sources.iter().zip(&solution.emf_v) {
            power.boosters += emf_v * solution.branch_a(circuit, source.branch);
        }
    }

    /// Channels are the grid's places, then the sets of unearthed rails, then the vehicles.
    fn watch(&self, record: &mut Record) {
        let grid = &self.model.grid;
        let first_vehicle = (grid.len() + grid.unearthed_sets) as u32;
        let spans = self.unearthed.iter().zip(grid.len() as u32..).filter_map(|(set, channel)| {
            let (low, high) = (set.rail_low?, set.rail_high?);
            Some(Sample { channel, value: high.value - low.value, place: high.place })
        });
        let under = |value: fn(&Reading) -> f64| {
            record.vehicles.iter().map(move |r| Sample { channel: first_vehicle + r.vehicle, value: value(r), place: r.place })
        };
        let peak = |samples: &mut dyn Iterator<Item = Sample>, start: Option<Extreme>| {
            samples.fold(start, |best, sample| Extreme::higher(best, record.extreme(sample.value, sample.place)))
        };
        let above = |watch: Watch, peak: Option<Extreme>, values: &[f64], others: &mut dyn Iterator<Item = Sample>| {
            let floor = self.floors[watch as usize];
            let mut samples = Vec::new();
            if peak.is_some_and(|peak| peak.value > floor) {
                let high = values.iter().zip(0..).filter(|(value, _)| value.abs() > floor);
                samples.extend(high.map(|(value, channel)| Sample { channel, value: value.abs(), place: grid.places[channel as usize] }));
                samples.extend(others.filter(|sample| sample.value > floor));
            }
            (peak, samples)
        };
        let rails = Extreme::higher(record.rail_high.map(Extreme::size), record.rail_low.map(Extreme::size));
        let touch = peak(&mut spans.clone(), rails);
        let highest_v = highest(&self.line_v);
        let place = grid.places[self.line_v.iter().position(|volts| *volts == highest_v).unwrap_or(0)];
        let line = peak(&mut under(|r| r.voltage_v), record.extreme(highest_v, place));
        record.watched = [
            above(Watch::Touch, touch, &self.rail_v, &mut spans.chain(under(|r| r.rail_v.abs()))),
            above(Watch::LineVoltage, line, &self.line_v, &mut under(|r| r.voltage_v)),
        ];
    }
}

/// The greatest value, in eight strands so that it runs in vector registers.
fn highest(values: &[f64]) -> f64 {
    let (blocks, rest) = values.as_chunks::<8>();
    let strands = blocks.iter().fold([f64::NEG_INFINITY; 8], |best, block| std::array::from_fn(|i| higher(best[i], block[i])));
    strands.iter().chain(rest).copied().fold(f64::NEG_INFINITY, higher)
}
