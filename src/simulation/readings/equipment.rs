//! Reads the equipment: substations, feeders, bonds, joints, boosters and devices.

use super::slice_readings::SliceReadings;
use crate::index::{ByFeeder, BySubstation};
use crate::lanes::{Lanes, in_lane};
use crate::network::Edge;
use crate::simulation::model::Model;
use crate::solver::Block;
use crate::study::OperatingPoint;

/// Adds it to the readings of a block's slices. Gives the voltage across each metered branch.
#[inline(always)]
pub fn read(model: &Model, block: &Block, readings: &mut [SliceReadings]) -> Vec<Lanes> {
    let busbars_v = read_substations(model, block, readings);
    let feeders_a = read_feeders(model, block, &busbars_v, readings);
    read_losses(model, block, &feeders_a, readings);
    read_boosters(model, block, readings);
    read_devices(model, block, readings);

    let branches = model.metered.iter().map(|metered| metered.branch);
    let metered_v: Vec<Lanes> =
        branches.map(|branch| block.branch_v(&model.circuit, branch)).collect();
    for (lane, readings) in readings.iter_mut().enumerate() {
        readings.metered_v = in_lane(&metered_v, lane);
    }
    metered_v
}

/// Gives the voltage at the busbars of each.
#[inline(always)]
fn read_substations(
    model: &Model,
    block: &Block,
    readings: &mut [SliceReadings],
) -> BySubstation<Lanes> {
    let Model { study, network, circuit, .. } = model;
    let mut all_busbars_v = BySubstation::with_capacity(study.substations.len());
    let mut all_given_a = Vec::with_capacity(study.substations.len());
    let mut supplied_w = Lanes::ZERO;
    let mut returned_w = Lanes::ZERO;
    let mut loss_w = block.blocked_loss_w;

    for (substation, valve) in study.substations.iter().zip(&circuit.substation_valve) {
        let busbars_v = block.between_v(circuit, substation.buses.map(|bus| network.buses[bus]));
        let given_a = valve.map_or(Lanes::ZERO, |valve| -block.valves_a[valve]);
        all_busbars_v.push(busbars_v);
        all_given_a.push(given_a);

        // An inverter's EMF is whatever its busbars leave after the drop inside it.
        let inside_v = given_a * (substation.internal_ohm / f64::from(substation.groups.max(1)));
        supplied_w += substation.no_load_v * given_a.max(0.0);
        returned_w -= (busbars_v + inside_v) * given_a.min(0.0);
        loss_w += given_a * inside_v;
    }

    for (lane, readings) in readings.iter_mut().enumerate() {
        let point = |(volts, amps): (&Lanes, &Lanes)| OperatingPoint {
            volts: volts[lane],
            amps: amps[lane],
        };
        readings.substations = all_busbars_v.iter().zip(&all_given_a).map(point).collect();
        readings.power.supplied += supplied_w[lane];
        readings.power.returned += returned_w[lane];
        readings.power.substation_loss += loss_w[lane];
    }
    all_busbars_v
}

/// Gives the current of each.
#[inline(always)]
fn read_feeders(
    model: &Model,
    block: &Block,
    busbars_v: &BySubstation<Lanes>,
    readings: &mut [SliceReadings],
) -> ByFeeder<Lanes> {
    let Model { study, circuit, feeder_substation, .. } = model;
    let mut feeders_a = ByFeeder::with_capacity(study.feeders.len());
    let mut feeders_w = ByFeeder::with_capacity(study.feeders.len());
    for (feeder, source) in feeder_substation.iter_enumerated() {
        // A feeder off a substation works at its busbar voltage; for any other the nominal one stands in.
        let working_v = source.map_or(study.nominal_v.into(), |substation| busbars_v[substation]);
        let amps = block.feeder_a(circuit, feeder);
        feeders_a.push(amps);
        feeders_w.push(amps * working_v);
    }

    for (lane, readings) in readings.iter_mut().enumerate() {
        readings.feeders_a = feeders_a.iter().map(|amps| amps[lane]).collect();
        readings.feeders_w = feeders_w.iter().map(|watts| watts[lane]).collect();
    }
    feeders_a
}

/// The heat in each branch that is neither line nor rail.
#[inline(always)]
fn read_losses(
    model: &Model,
    block: &Block,
    feeders_a: &ByFeeder<Lanes>,
    readings: &mut [SliceReadings],
) {
    let Model { study, circuit, .. } = model;
    let mut feeder_w = Lanes::ZERO;
    let mut line_w = Lanes::ZERO;
    let mut return_w = Lanes::ZERO;
    for (edge, branch) in circuit.equipment.iter().zip(&circuit.branches) {
        let heat_w = branch.siemens * block.across_v(branch.nodes).squared();
        match *edge {
            Edge::Feeder(feeder) => {
                feeder_w += feeders_a[feeder].squared() * branch.siemens.recip()
            }
            Edge::Bond(bond) if study.bonds[bond].is_on_line() => line_w += heat_w,
            _ => return_w += heat_w,
        }
    }

    for (lane, readings) in readings.iter_mut().enumerate() {
        readings.power.feeder_loss += feeder_w[lane];
        readings.power.line_loss += line_w[lane];
        readings.power.return_loss += return_w[lane];
    }
}

fn read_boosters(model: &Model, block: &Block, readings: &mut [SliceReadings]) {
    let circuit = &model.circuit;
    for (source, emf_v) in circuit.sources.iter().zip(&block.emf_v) {
        let given_w = *emf_v * block.branch_a(circuit, source.branch);
        for (lane, readings) in readings.iter_mut().enumerate() {
            readings.power.boosters += given_w[lane];
        }
    }
}

fn read_devices(model: &Model, block: &Block, readings: &mut [SliceReadings]) {
    let circuit = &model.circuit;
    for (lane, readings) in readings.iter_mut().enumerate() {
        let point = |valve: usize| OperatingPoint {
            volts: block.across_v(circuit.valves[valve].nodes)[lane],
            amps: block.valves_a[valve][lane],
        };
        let valves = circuit.device_valve.iter();
        readings.devices = valves.map(|valve| valve.map(point).unwrap_or_default()).collect();

        let heat_w: f64 = readings.devices.iter().map(|device| device.volts * device.amps).sum();
        readings.power.return_loss += heat_w;
    }
}
