//! The charge of the stores against time.

use super::style::LOW_PLOT_PX;
use crate::report::draw::{Axis, Chart, Figure, Pen};
use crate::simulation::RunResults;
use crate::study::Study;

/// Further stores get no curve.
const MOST_STORES: usize = 12;
const CURVE_WIDTH_PX: f64 = 1.4;

/// `None` with no store, and in steady operation, where a store is idle.
pub fn figure(study: &Study, results: &RunResults) -> Option<Figure> {
    if study.stores.is_empty() || results.is_steady() {
        return None;
    }
    let y_axis = Axis::linear("Of usable capacity (%)").with(0.0).with(100.0);
    let mut chart = Chart::new("State of charge", Axis::clock(), y_axis);
    chart.plot_height = LOW_PLOT_PX;

    for (channel, store) in study.stores.iter().enumerate().take(MOST_STORES) {
        let bins = results.charging.bins.iter();
        let percent = bins.map(|bin| {
            // A store that is out keeps its charge, and a run with none in service records none.
            let share = if store.in_service { bin.band(channel).mean } else { store.start_share };
            (bin.end_s, 100.0 * share)
        });
        chart.line(&store.id, percent, Pen::nth(channel, CURVE_WIDTH_PX));
    }
    Some(chart.figure("storage"))
}
