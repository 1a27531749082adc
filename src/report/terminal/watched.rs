//! Logs beside the run, for a terminal.

use super::columns::{aligned, head_row};
use crate::assessment::Measured;
use crate::logs::Distribution;
use crate::notation::figure;
use crate::report::findings::watched::Watched;

/// Nothing if the run has no logs and only one repeat.
pub fn watched(watched: &Watched) -> String {
    let mut text = logs(watched.measured);
    if let Some(sentence) = watched.repeat_in_words() {
        text += &format!("  {sentence}\n\n");
    }
    text
}

/// A line for each log, and an empty one below.
pub fn logs(measured: &Measured) -> String {
    if measured.logs.is_empty() {
        return String::new();
    }
    let figures = |values: Distribution| {
        let meter = values.meter;
        [meter.mean(), meter.rms(), meter.min, meter.max].map(figure)
    };

    let mut rows = vec![head_row(&["logged / calculated", "", "mean", "RMS", "lowest", "highest"])];
    for (log, matched) in measured.logs.iter().zip(&measured.matched) {
        let both = figures(matched.logged()).into_iter().zip(figures(matched.modelled()));
        let mut row = vec![log.id().into(), log.quantity.key().into()];
        row.extend(both.map(|(logged, calculated)| format!("{logged} / {calculated}")));
        rows.push(row);
    }
    format!("{}\n\n", aligned(&rows).join("\n"))
}
