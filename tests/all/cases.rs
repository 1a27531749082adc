//! The folders under `tests/cases`. Expected values: ngspice 39.

use crate::support::*;

fn agrees_with_ngspice(case: &str) {
    let path = format!("tests/cases/{case}");
    let folder = Folder::copy_of(&path).run();
    for file in ["vehicles.csv", "substations.csv", "feeders.csv", "slices.csv"] {
        let expected = Csv::read(&project(&path).join("expected").join(file));
        agree(&expected, &folder.csv(&format!("series/{file}")), 0.01, 0.05);
    }
}

macro_rules! cases {
    ($($case:ident),*) => {
        $(#[test]
        fn $case() {
            agrees_with_ngspice(&stringify!($case).replace('_', "-"));
        })*
    };
}

cases!(
    boosters,
    double_track,
    meshed_town,
    overload,
    regeneration,
    reversible,
    same_place,
    three_wire,
    two_substations
);
