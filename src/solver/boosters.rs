//! Excited boosters. Their EMF follows another feeder's current, which no symmetric matrix can
//! hold, so an outer Newton iteration on the few EMFs wraps the symmetric solve.

use super::newton::{Newton, RESIDUAL_A};
use super::{Circuit, Failure, Solution, dense};

/// The currents into the nodes that stand for one volt in a branch.
pub fn unit_volt(circuit: &Circuit, branch: usize) -> Vec<f64> {
    let (mut injected_a, branch) = (vec![0.0; circuit.size + 1], circuit.branches[branch]);
    injected_a[branch.nodes[0]] -= branch.siemens;
    injected_a[branch.nodes[1]] += branch.siemens;
    injected_a
}

pub fn settle(
    newton: &mut Newton,
    solution: &mut Solution,
    circuit: &Circuit,
) -> Result<(), Failure> {
    // (source, volts per amp, exciting branch)
    let excited: Vec<_> = circuit
        .sources
        .iter()
        .enumerate()
        .filter_map(|(i, s)| s.excited.map(|(k, by)| (i, k, by)))
        .collect();
    let own_branch = |source: usize| circuit.branches[circuit.sources[source].branch];
    for round in 0..60 {
        newton.descend(solution)?;
        if excited.is_empty() {
            return Ok(());
        }
        let mut missing_v: Vec<_> = excited
            .iter()
            .map(|&(i, k, by)| [k * solution.branch_a(circuit, by) - solution.emf_v[i]])
            .collect();
        let close = |(&(i, k, _), [volts]): (&(usize, f64, usize), &[f64; 1])| {
            volts.abs() <= 4.0 * RESIDUAL_A * (k.abs() + 1.0 / own_branch(i).siemens)
        };
        let settled = excited.iter().zip(&missing_v).all(close);
        let mut responses_v: Vec<_> =
            excited.iter().map(|&(i, ..)| unit_volt(circuit, circuit.sources[i].branch)).collect();
        if !newton.respond(solution, &mut responses_v) {
            break;
        }
        // 1 − K·∂I/∂e. A pivot that is not positive means that the loop gain is 1 or more.
        let mut matrix = Vec::new();
        for &(row, k, by) in &excited {
            let exciting = circuit.branches[by];
            for (&(column, ..), v) in excited.iter().zip(&responses_v) {
                let across_v = v[exciting.nodes[0]] - v[exciting.nodes[1]]
                    + f64::from(circuit.sources[column].branch == by);
                matrix.push(f64::from(row == column) - k * exciting.siemens * across_v);
            }
        }
        if !dense::solve(&mut matrix, &mut missing_v) {
            break;
        }
        if settled {
            return Ok(());
        }
        let damping = if round < 10 { 1.0 } else { 0.5 };
        excited
            .iter()
            .zip(missing_v)
            .for_each(|(&(i, ..), [volts])| solution.emf_v[i] += damping * volts);
    }
    Err(Failure::Boosters)
}
