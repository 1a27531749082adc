//! The study file and its tables.
//!
//! - `list`: several values in one cell.
//! - `network`: the tables of junctions, tracks, bonds, stations, substations and sites.
//! - `times`: running and dwell times that a train can keep.
//! - `services`: the tables of routes and services.
//! - `study_file`: the TOML file, which names the tables and marks what is assumed.

mod list;
mod network;
mod services;
mod study_file;
mod times;

pub use network::{cross_bonds, junctions, sites, stations, substations, ties, tracks};
pub use services::Services;
pub use study_file::study_file;
