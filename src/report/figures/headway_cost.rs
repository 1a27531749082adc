//! What a design costs against the headway.

use super::style::{MEDIUM_PLOT_PX, marked_curve};
use crate::design::supply::AtHeadway;
use crate::report::draw::{Axis, Chart, Figure, INK, NAVY, RUST, Symbol};

/// The share of the x axis that stays free at either end.
const MARGIN_SHARE: f64 = 0.06;
/// From this on, costs are shown in millions.
const MILLION: f64 = 1e6;

pub fn figure(all: &[AtHeadway]) -> Figure {
    let cost = |own: &AtHeadway| own.found.as_ref().map(|found| found.total);
    let is_large = all.iter().filter_map(cost).any(|cost| cost >= MILLION);
    let unit = if is_large { MILLION } else { 1.0 };
    let y_axis = Axis::linear(if is_large { "Cost (millions)" } else { "Cost" }).with(0.0);

    let mut chart =
        Chart::new("Cost against headway", Axis::tight("Shortest headway (min)"), y_axis);
    chart.plot_height = MEDIUM_PLOT_PX;
    let point =
        |own: &AtHeadway| (own.headway_s / 60.0, cost(own).map_or(f64::NAN, |cost| cost / unit));
    chart.line("", all.iter().map(point), marked_curve(NAVY));

    for own in all {
        match own.found {
            Some(_) => chart.point("Cheapest design found", point(own), Symbol::Dot(NAVY)),
            None => chart.point("None found", (own.headway_s / 60.0, 0.0), Symbol::Cross(RUST)),
        }
        if own.is_own {
            chart.point("The study's own headway", point(own), Symbol::Ring(INK));
        }
    }
    chart.widen(MARGIN_SHARE);
    chart.figure("design-headways")
}
