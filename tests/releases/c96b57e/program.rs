//! A user's program, written against what release c96b57e added.

use railvolt::{Options, SolverPaths, Study};
use std::fmt::Debug;

fn is_a_plain_value<T: Clone + Copy + Debug + Default + Eq + Send + Sync>(_: T) {}

#[test]
fn a_run_without_advice_says_how_its_slices_were_solved() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/releases/50e4dc4/study.toml");
    let run = Study::load(path).unwrap().run(&Options::new().advice(false)).unwrap();
    let paths: SolverPaths = run.solver_paths();
    is_a_plain_value(paths);

    let counts: [u64; 4] =
        [paths.iterated, paths.newton_in_lanes, paths.condensed, paths.reference];
    assert!(counts.iter().sum::<u64>() > 0);
}
