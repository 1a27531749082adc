//! A log over the run's own curve: against time, and as duration curves.

use super::style::{LOW_PLOT_PX, main_curve};
use crate::assessment::Measured;
use crate::logs::{Distribution, Log, Pair};
use crate::output::slug;
use crate::report::draw::{AMBER, Axis, Chart, Figure, NAVY, Pen, Xy};

const LOGGED: Pen = Pen::solid(AMBER, 1.3);
const MODELLED: Pen = Pen::solid(NAVY, 0.8);
/// A duration curve is drawn in this many pieces.
const CURVE_PIECES: u32 = 400;
/// Laps of a log are this far apart at least.
const LEAST_LAP_S: f64 = 1e-3;
/// It breaks a line.
const GAP: Xy = (f64::NAN, f64::NAN);

/// Of a log that goes through the window several times, the first is shown.
pub fn overlay(measured: &Measured, position: usize) -> Figure {
    let log = &measured.logs[position];
    let matched = &measured.matched[position];
    let first = matched.pairs[0];
    let in_lap = matched.pairs.partition_point(|pair| pair.later_s - first.later_s < LEAST_LAP_S);
    let shown = &matched.pairs[..in_lap];

    let title = format!("{} at {}, logged and calculated", log.quantity.words(), log.id());
    let mut chart = Chart::new(&title, Axis::clock(), axis(log));
    chart.plot_height = LOW_PLOT_PX;
    let name = match (matched.is_in_step, in_lap < matched.pairs.len()) {
        (false, _) => "Logged at another time of day",
        (true, true) => "Logged, on its first day",
        (true, false) => "Logged",
    };
    chart.line(name, stairs(shown), LOGGED);

    let last = shown[in_lap - 1];
    let time_s = first.time_s..last.time_s + last.duration_s;
    let series = measured.recording.series(position);
    let within = series.filter(|(start_s, _)| time_s.contains(start_s));
    let mut points = vec![(time_s.start, first.modelled)];
    for (start_s, value) in within.chain([(time_s.end, f64::NAN)]) {
        let (_, before) = points[points.len() - 1];
        points.extend([(start_s, before), (start_s, value)]);
    }
    chart.line("Calculated", points, MODELLED);
    chart.figure(&file_stem("log", log))
}

/// Each value for as long as it lasts.
fn stairs(pairs: &[Pair]) -> Vec<Xy> {
    let mut corners = Vec::new();
    for stretch in pairs.chunk_by(Pair::is_followed_by) {
        for pair in stretch {
            corners.push((pair.time_s, pair.logged));
            corners.push((pair.time_s + pair.duration_s, pair.logged));
        }
        corners.push(GAP);
    }
    corners
}

pub fn duration_curves(measured: &Measured, position: usize) -> Figure {
    let log = &measured.logs[position];
    let matched = &measured.matched[position];
    let curve = |values: Distribution| {
        let percents =
            (0..=CURVE_PIECES).map(|piece| 100.0 * f64::from(piece) / f64::from(CURVE_PIECES));
        percents.map(move |percent| (percent, values.reached_for(percent)))
    };

    let title = format!("{} at {}, by duration", log.quantity.words(), log.id());
    let mut chart =
        Chart::new(&title, Axis::tight("Share of the time at or above it (%)"), axis(log));
    chart.plot_height = LOW_PLOT_PX;
    chart.line("Logged", curve(matched.logged()), main_curve(AMBER));
    chart.line("Calculated", curve(matched.modelled()), Pen::dashed(NAVY, 1.6));
    chart.figure(&file_stem("duration", log))
}

fn axis(log: &Log) -> Axis {
    Axis::linear(&format!("{} ({})", log.quantity.words(), log.quantity.unit()))
}

fn file_stem(kind: &str, log: &Log) -> String {
    format!("{kind}-{}-{}", slug(log.id()), slug(log.quantity.key()))
}
