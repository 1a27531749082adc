//! From the results of a run to verdicts. The limits are data; this module only measures.
//!
//! A `[[rule]]` in `study/data/*.toml` names a measure and gives its limit. The table in `measures`
//! leads from that measure to the function that takes a [`Finding`] from the [`Evidence`]. Then
//! `needs` casts doubt on the finding if the study lacks something, and the finding is held to its
//! limit, which gives a [`Check`] with its [`Verdict`]. [`assess()`] does this for every rule.
//!
//! - The terms: `verdict`, `check`, `finding`, `evidence`, and `worst` to pick the governing case.
//! - The way to a check: `assess`, `measures`, `needs`, and `peaks` for what a run may hide.
//! - What several rules share: `spells` for limits that depend on time, and `means`.
//! - The supply: `line_voltage`, `line_drop`, `vehicle_supply`, `ratings` with `duty`.
//! - The return: `touch_voltage`, `rail_drop`, `joints`, `cross_bonds`.
//! - The soil: `stray_current` with `electrodes`, `conductance`, `structure_shift`, `pipes`.

mod assess;
mod check;
mod conductance;
mod cross_bonds;
mod duty;
mod electrodes;
mod evidence;
mod finding;
mod joints;
mod line_drop;
mod line_voltage;
mod means;
mod measures;
pub(crate) mod needs;
mod peaks;
mod pipes;
mod rail_drop;
mod ratings;
mod spells;
mod stray_current;
mod structure_shift;
mod touch_voltage;
mod vehicle_supply;
mod verdict;
mod worst;

pub use check::Check;
pub use verdict::Verdict;

pub(crate) use assess::assess;
pub(crate) use check::Subject;
pub(crate) use duty::{Duty, substation_rms_a};
pub(crate) use electrodes::electrodes_near_ma_per_m;
pub(crate) use evidence::{Evidence, Solved};
pub(crate) use finding::{Criterion, Finding, Sense};
pub(crate) use joints::rail_equivalent_m;

pub(crate) use peaks::hidden_peaks;
pub(crate) use spells::against_duration;
pub(crate) use touch_voltage::{between_what, structure_adrift, unstated_neighbours};
pub(crate) use worst::{greatest, greatest_by, least_by};
