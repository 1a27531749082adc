//! What needs no study.

use crate::errors::detached;
use crate::job::{Done, Job};
use crate::options::Options;
use pyo3::prelude::*;
use railvolt::{Comparison, GtfsImport};
use std::ffi::OsString;
use std::path::PathBuf;

/// From a dict with the arguments of `railvolt.import_gtfs`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Selection {
    route_types: Vec<i16>,
    routes: Vec<String>,
    agencies: Vec<String>,
    substations: Option<PathBuf>,
    nominal_v: Option<f64>,
    stock: Option<String>,
    whole_day: bool,
}

#[pyfunction]
pub fn import_gtfs(
    py: Python<'_>,
    feed: PathBuf,
    date: &str,
    selection: Selection,
) -> PyResult<Job> {
    let mut import = GtfsImport::new(feed, date).whole_day(selection.whole_day);
    import = selection.route_types.into_iter().fold(import, GtfsImport::route_type);
    import = selection.routes.into_iter().fold(import, GtfsImport::route);
    import = selection.agencies.into_iter().fold(import, GtfsImport::agency);
    import = selection.substations.into_iter().fold(import, GtfsImport::substations);
    import = selection.nominal_v.into_iter().fold(import, GtfsImport::nominal_v);
    import = selection.stock.into_iter().fold(import, GtfsImport::stock);

    let imported = detached(py, || import.read())?;
    Ok(Done::Imported(imported.into()).into())
}

#[pyfunction]
pub fn compare(py: Python<'_>, first: PathBuf, second: PathBuf, options: Options) -> PyResult<Job> {
    let comparison = options.run(py, |options| Comparison::new(first, second, options))?;
    Ok(Done::Comparison(comparison.into()).into())
}

/// As JSON.
#[pyfunction]
pub fn schema() -> String {
    railvolt::study_schema()
}

#[pyfunction]
pub fn catalogue() -> String {
    railvolt::built_in_catalogue()
}

#[pyfunction]
pub fn rule_sets() -> Vec<(&'static str, &'static str)> {
    railvolt::built_in_rule_sets().collect()
}

/// Gives the exit status.
#[pyfunction]
pub fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| railvolt::command(arguments))
}
