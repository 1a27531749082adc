//! The Jacobian against the residual, and the test of balance against NaN.

use super::Newton;
use crate::network::Network;
use crate::solver::circuit::Circuit;
use crate::solver::newton::pattern::{branches_and_blocks, slot};
use crate::solver::solution::Solution;
use crate::solver::step_length::Slopes;
use crate::solver::unknown::{ByUnknown, Unknown};
use crate::study::{Draw, Place, Study};
use crate::traffic::Demand;

const STUDY: &str = r#"
format = 1
name = "jacobian"
nominal_v = 750
track = [{ id = "t", from = "a", to = "b", length_m = 4000, line_ohm_per_km = 0.08, rail_ohm_per_km = 0.02, earth_s_per_km = 2 }]
substation = [
  { id = "A", no_load_v = 820, internal_ohm = 0.02, at = "t@0", feeder_ohm = 0.01, return_ohm = 0.01 },
  { id = "B", no_load_v = 820, internal_ohm = 0.02, at = "t@3000", feeder_ohm = 0.01, return_ohm = 0.01 },
]
load = [{ id = "even", track = "t", amps_per_km = 20 }]
"#;

fn demand(at_m: f64, draw: Draw) -> Demand {
    Demand { vehicle: 0, taper: 0, line: 0, place: Place { track: 0.into(), at_m }, draw }
}

/// The imbalance at the nodes once the vehicle currents have settled for these potentials.
fn imbalance_a(newton: &mut Newton, solution: &mut Solution) -> ByUnknown<f64> {
    for _ in 0..2000 {
        newton.balances(solution);
        for (vehicle, mismatch) in solution.vehicles.iter_mut().zip(&newton.balance.mismatches) {
            vehicle.current_a += 0.2 * mismatch.amps;
        }
    }
    newton.balance.imbalance_a.clone()
}

fn assert_jacobian_equals_differences(demands: &[Demand]) {
    let study = Study::from_toml(STUDY, "").unwrap();
    let network = Network::new(&study).unwrap();
    let circuit = Circuit::new(&study, &network).unwrap();
    let mut newton = circuit.newton();
    let mut root = circuit.no_load.clone();
    root.place(&circuit, &network, demands).unwrap();
    newton.descend(&mut root).unwrap();

    let is_tapered = newton.balance.mismatches.iter().any(|mismatch| mismatch.slope_s > 0.0);
    assert!(is_tapered, "a vehicle is in its taper");
    assert!(newton.jacobian.factorise_with(&root, &newton.balance, Slopes::True));

    let matrix = branches_and_blocks(&circuit);
    let stored_s = newton.jacobian.values_s[..matrix.nnz()].to_vec();
    let nodes = || (0..circuit.size).map(Unknown::from);
    for column in nodes() {
        let [above_a, below_a] = [1e-3, -1e-3].map(|step_v| {
            let mut moved = root.clone();
            moved.v[column] += step_v;
            imbalance_a(&mut newton, &mut moved)
        });
        for row in nodes() {
            let slot = slot(&matrix, row.min(column), row.max(column));
            let exact_s = stored_s.get(slot).copied().unwrap_or(0.0);
            let differenced_s = (above_a[row] - below_a[row]) / 2e-3;
            assert!(
                (exact_s - differenced_s).abs() < 1e-6,
                "({row}, {column}): {exact_s} against {differenced_s}"
            );
        }
    }
}

/// Expected values: central differences of the residual. The loads take in full power, both tapers,
/// a fixed current, and a blocked rectifier.
#[test]
fn the_jacobian_equals_finite_differences() {
    assert_jacobian_equals_differences(&[
        demand(700.0, Draw::Kw(900.0)),
        demand(1500.0, Draw::Kw(-300.0)),
        demand(1500.0, Draw::Amps(50.0)),
        demand(3900.0, Draw::Kw(2500.0)),
    ]);
    assert_jacobian_equals_differences(&[
        demand(300.0, Draw::Kw(900.0)),
        demand(3800.0, Draw::Kw(-2000.0)),
    ]);
}

#[test]
fn nan_is_never_accepted() {
    let study = Study::from_toml(STUDY, "").unwrap();
    let circuit = Circuit::new(&study, &Network::new(&study).unwrap()).unwrap();
    let mut newton = circuit.newton();
    let mut root = circuit.no_load.clone();
    newton.descend(&mut root).unwrap();
    assert!(newton.balances(&mut root));

    root.v[Unknown::from(1)] = f64::NAN;
    assert!(!newton.balances(&mut root));
}
