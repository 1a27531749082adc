//! Invented tramways of double track, with vehicles that motor, brake and stand.

use crate::index::TrackIndex;
use crate::simulation::Model;
use crate::solver::{Solution, Solver};
use crate::study::{Draw, Place, Study};
use crate::traffic::{Demand, Slice, Traffic};
use fastrand::Rng;
use std::fmt::Write;

/// Some blocks, of which the last is not full.
const SLICES: usize = 45;

pub struct Invented {
    pub seed: u64,
    pub model: Model,
    pub slices: Vec<Slice>,
    /// By the reference, each from no load.
    pub solutions: Vec<Solution>,
}

/// One for each seed whose slices all have a solution, as most do.
pub fn tramways(seeds: u64) -> Vec<Invented> {
    let all: Vec<Invented> = (0..seeds).filter_map(tramway).collect();
    assert!(all.len() as u64 > seeds * 3 / 4, "only {} of {seeds} have solutions", all.len());
    all
}

fn tramway(seed: u64) -> Option<Invented> {
    let random = &mut Rng::with_seed(seed);
    let lengths_m: Vec<u32> = (0..random.usize(1..7)).map(|_| random.u32(600..4000)).collect();
    let study = Study::from_toml(&study_text(random, &lengths_m), "").unwrap();
    let traffic = Traffic::new(&study).unwrap();
    let model = Model::new(study, &traffic).unwrap();

    let slices = slices(random, &lengths_m);
    let solve = |slice: &Slice| {
        Solver::new(&model.circuit).solve(&model.network, &slice.demands).ok().cloned()
    };
    let solutions = slices.iter().map(solve).collect::<Option<_>>()?;
    Some(Invented { seed, model, slices, solutions })
}

fn between(random: &mut Rng, low: f64, high: f64) -> f64 {
    low + (high - low) * random.f64()
}

/// Street k has the tracks `u{k}` and `d{k}`. It starts at an earlier junction, and may close a loop.
fn study_text(random: &mut Rng, lengths_m: &[u32]) -> String {
    let mut text = String::from("format = 1\nname = \"invented\"\nnominal_v = 750\n");
    let most_s_per_km = random.choice([0.0, 0.3, 0.3, 20.0]).unwrap();
    let mut junctions = 1;
    for (street, &length_m) in lengths_m.iter().enumerate() {
        let from = random.usize(0..junctions);
        let to = if junctions > 2 && random.bool() { (from + 1) % junctions } else { junctions };
        junctions = junctions.max(to + 1);
        for side in ["u", "d"] {
            let line = between(random, 0.04, 0.12);
            let rail = between(random, 0.01, 0.05);
            let earth = most_s_per_km * between(random, 0.3, 1.0);
            writeln!(
                text,
                "[[track]]\nid = '{side}{street}'\nfrom = 'J{from}'\nto = 'J{to}'\n\
                 length_m = {length_m}\nline_ohm_per_km = {line}\nrail_ohm_per_km = {rail}\n\
                 earth_s_per_km = {earth}"
            )
            .unwrap();
        }
        for table in ["cross_bond", "tie"] {
            let every_m = random.u32(120..500);
            writeln!(
                text,
                "[[{table}]]\ntracks = ['u{street}', 'd{street}']\nevery_m = {every_m}\nohm = 0.001"
            )
            .unwrap();
        }
    }
    text + &equipment_text(random, lengths_m, most_s_per_km > 0.0)
}

fn equipment_text(random: &mut Rng, lengths_m: &[u32], is_leaky: bool) -> String {
    let place = |random: &mut Rng| {
        let street = random.usize(0..lengths_m.len());
        format!("u{street}@{}", random.u32(0..lengths_m[street]))
    };

    let mut text = format!("[[load]]\nid = 'depot'\nat = '{}'\nkw = 10\n", place(random));
    for number in 0..random.usize(1..=lengths_m.len() + 1) {
        let volts = between(random, 790.0, 830.0);
        let is_reversible = random.u8(0..10) == 0;
        writeln!(
            text,
            "[[substation]]\nid = 'S{number}'\nno_load_v = {volts}\ninternal_ohm = 0.02\n\
             reversible = {is_reversible}\nat = '{}'\nfeeder_ohm = 0.004\nreturn_ohm = 0.004",
            place(random)
        )
        .unwrap();
    }

    let rail = format!("rail:{}", place(random));
    text + &match random.u8(0..8) {
        0 => format!(
            "[[feeder]]\nid = 'back'\nfrom = '{rail}'\nto = 'bus:S0-'\nohm = 0.05\n\
             [[booster]]\nfeeder = 'back'\nvolts = 8\n"
        ),
        1 => format!("[[bond]]\nid = 'fault'\nfrom = '{rail}'\nto = 'earth'\nohm = 2\n"),
        2 => "[[load]]\nid = 'even'\ntrack = 'u0'\namps_per_km = 60\n".into(),
        3 if is_leaky => "[[structure]]\nid = 'tunnel'\nkind = 'tunnel'\ntracks = ['u0', 'd0']\n\
                          ohm_per_km = 0.05\nrail_s_per_km = 0.1\nearth_s_per_km = 5\n"
            .into(),
        _ => String::new(),
    }
}

/// Vehicles change their demand now and then, and come and go. Slices differ in length.
fn slices(random: &mut Rng, lengths_m: &[u32]) -> Vec<Slice> {
    let most_braking_kw = random.choice([0.0, 300.0, 700.0]).unwrap();
    let draw = |random: &mut Rng| match random.u8(0..10) {
        0 => Draw::Amps(between(random, 0.0, 300.0)),
        1 => Draw::Kw(0.0),
        _ => Draw::Kw(between(random, -most_braking_kw, 600.0)),
    };
    let place = |random: &mut Rng| {
        let track = random.usize(0..2 * lengths_m.len());
        Place { track: TrackIndex::from(track), at_m: random.u32(0..lengths_m[track / 2]).into() }
    };

    let mut fleet: Vec<Demand> = Vec::new();
    for vehicle in 0..random.u32(1..4 + 3 * lengths_m.len() as u32) {
        // Some run coupled to the one before.
        let coupled = fleet.last().filter(|_| random.u8(0..5) == 0).map(|last| last.place);
        let place = coupled.unwrap_or_else(|| place(random));
        fleet.push(Demand { vehicle, taper: 0, line: 0, place, draw: draw(random) });
    }

    let mut slices = Vec::new();
    let mut time_s = 0.0;
    for _ in 0..SLICES {
        let duration_s = between(random, 0.5, 3.0);
        for Demand { place, draw: asked, .. } in &mut fleet {
            let length_m = f64::from(lengths_m[place.track.get() / 2]);
            place.at_m = (place.at_m + 12.0 * duration_s) % length_m;
            if random.u8(0..6) == 0 {
                *asked = draw(random);
            }
        }
        let demands = fleet.iter().copied().filter(|_| random.u8(0..20) > 0).collect();
        slices.push(Slice { time_s, duration_s, demands });
        time_s += duration_s;
    }
    slices
}
