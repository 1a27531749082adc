//! Expected values: the reference solver, on each slice alone and from no load. It has neither
//! lanes nor zones, and is itself held against ngspice and closed forms.

use super::invent::{Invented, tramways};
use crate::lanes::LANES;
use crate::simulation::Model;
use crate::solver::{Block, Path, RESIDUAL_A, Solution, Solver, Stream};
use crate::study::{Draw, Place, Study};
use crate::traffic::{Demand, Slice, Traffic};

/// What two residuals of 10 µA can make in the weakest tie to earth. Two roots lie volts apart.
const TOLERANCE_V: f64 = 1e-3;
const TOLERANCE_A: f64 = 1e-3;

fn assert_same_root(block: &Block, lane: usize, plain: &Solution, case: &str) {
    for (volts, plain_v) in block.v.iter().zip(&plain.v) {
        assert!(
            (volts[lane] - plain_v).abs() < TOLERANCE_V,
            "{case}: {} V, {plain_v}",
            volts[lane]
        );
    }
    let seated = block.seats.iter().filter(|seat| seat.demand(lane).is_some());
    assert_eq!(seated.clone().count(), plain.vehicles.len(), "{case}");
    for (seat, vehicle) in seated.zip(&plain.vehicles) {
        assert_eq!(seat.demand(lane), Some(vehicle.demand), "{case}");
        assert!((seat.current_a[lane] - vehicle.current_a).abs() < TOLERANCE_A, "{case}");
        assert!((seat.voltage_v[lane] - vehicle.voltage_v).abs() < TOLERANCE_V, "{case}");
    }
    assert!(block.residual_a[lane] <= RESIDUAL_A, "{case}");
}

fn share_of(paths: &[Path], path: Path) -> f64 {
    paths.iter().filter(|own| **own == path).count() as f64 / paths.len() as f64
}

#[test]
fn the_lanes_reach_the_root_of_the_reference() {
    let mut paths = Vec::new();
    for Invented { seed, model, slices, solutions } in tramways(150) {
        let mut stream = Stream::new(&model.circuit, slices.len());
        for (slices, plain) in slices.chunks(LANES).zip(solutions.chunks(LANES)) {
            let block = stream.solve(&model.network, slices).unwrap();
            for (lane, (slice, plain)) in slices.iter().zip(plain).enumerate() {
                assert_same_root(block, lane, plain, &format!("seed {seed}, {} s", slice.time_s));
                paths.push(block.paths[lane]);
            }
        }
    }

    // A wrong zone would only send its slices on to the reference.
    assert!(share_of(&paths, Path::Iterated) > 0.3);
    assert!(share_of(&paths, Path::NewtonInLanes) > 0.15);
    assert!(share_of(&paths, Path::Reference) < 0.1);
}

#[test]
fn the_condensed_circuit_reaches_the_root_of_the_reference() {
    let mut paths = Vec::new();
    for Invented { seed, model, slices, solutions } in tramways(100) {
        let mut solver = Solver::for_many_slices(&model.circuit);
        let mut block = Block::new(&model.circuit);
        for (slice, plain) in slices.chunks(1).zip(&solutions) {
            let solution = solver.solve(&model.network, &slice[0].demands).unwrap();
            block.hold(&model.circuit, &model.network, slice, std::slice::from_ref(solution));
            assert_same_root(&block, 0, plain, &format!("seed {seed}, {} s", slice[0].time_s));
            paths.push(block.paths[0]);
        }
    }
    assert!(share_of(&paths, Path::Condensed) > 0.7);
}

/// So a result does not depend on which thread's solver a chunk gets.
#[test]
fn no_bit_of_a_block_depends_on_the_blocks_before() {
    for Invented { seed, model, slices, .. } in tramways(40) {
        let bits = |stream: &mut Stream, slices| -> Vec<[u64; LANES]> {
            let block = stream.solve(&model.network, slices).unwrap();
            block.v.iter().map(|volts| std::array::from_fn(|lane| volts[lane].to_bits())).collect()
        };

        let mut used = Stream::new(&model.circuit, slices.len());
        for group in slices.chunks(LANES) {
            let mut fresh = Stream::new(&model.circuit, slices.len());
            used.forget();
            assert_eq!(bits(&mut used, group), bits(&mut fresh, group), "seed {seed}");
        }
    }
}

/// One rectifier of 800 V, whose line can rest on braking from 900 V on.
const ONE_TRACK: &str = r#"
format = 1
name = "two roots"
nominal_v = 750
taper = { regen_full_v = 900, regen_zero_v = 1000 }
track = [{ id = "t", from = "a", to = "b", length_m = 3000, line_ohm_per_km = 0.1, rail_ohm_per_km = 0.02, earth_s_per_km = 0.1 }]
substation = [{ id = "S", no_load_v = 800, internal_ohm = 0.03, at = "t@0", feeder_ohm = 0.002, return_ohm = 0.002 }]
load = [{ id = "none", at = "t@0", kw = 0 }]
"#;

/// A train draws P at 950 m, through R = 0.114 Ω from one that brakes at the substation. That one
/// must give U·I, with I = (U − √(U² − 4RP))/2R: for 710 kW, 834 kW at 800 V and 800 kW at 900 V.
/// Between those powers the rectifier can conduct or block, and both are stable.
#[test]
fn of_two_roots_every_way_takes_that_of_the_reference_from_no_load() {
    let study = Study::from_toml(ONE_TRACK, "").unwrap();
    let Model { circuit, network, .. } = &Model::new(study, &Traffic::Steady).unwrap();
    let demand = |at_m: f64, kw: f64| {
        let place = Place { track: 0.into(), at_m };
        Demand { vehicle: 0, taper: 0, line: 0, place, draw: Draw::Kw(kw) }
    };

    let mut blocked = 0;
    for braking_kw in 795..834 {
        let demands = vec![demand(0.0, -f64::from(braking_kw)), demand(950.0, 710.0)];
        let slices = [Slice { time_s: 0.0, duration_s: 1.0, demands }];
        let plain = Solver::new(circuit).solve(network, &slices[0].demands).unwrap().clone();
        blocked += usize::from(plain.valve(0).volts > 900.0);

        let mut stream = Stream::new(circuit, 100);
        let case = format!("{braking_kw} kW");
        assert_same_root(stream.solve(network, &slices).unwrap(), 0, &plain, &case);

        for mut solver in [Solver::new(circuit), Solver::for_many_slices(circuit)] {
            solver.solve(network, &[demand(950.0, 10.0)]).unwrap();
            let volts = solver.solve(network, &slices[0].demands).unwrap().valve(0).volts;
            assert!((volts - plain.valve(0).volts).abs() < TOLERANCE_V, "{case}");
        }
    }
    assert!(blocked > 0);
}
