//! Logs beside the run.

use super::checks::checks_by;
use crate::assessment::Measured;
use crate::logs::Distribution;
use crate::output::{Cell, Table, row};
use crate::report::wording::values::yes_or_no;
use crate::study::Study;

/// What each log covers.
pub fn extents(measured: &Measured) -> Table {
    let rows = measured.logs.iter().zip(&measured.matched).map(|(log, matched)| {
        row![
            log.id(),
            log.quantity.key(),
            Cell::Exact(log.start_s()),
            Cell::Exact(log.span_s()),
            Cell::Exact(log.step_s),
            Cell::Exact(log.missing_s()),
            Cell::Exact(matched.compared_s()),
            yes_or_no(matched.is_in_step),
        ]
    });
    let columns =
        "measurement, quantity, start_time_s, span_s, step_s, gaps_s, compared_s, same_time_of_day";
    Table::new(columns, rows)
}

/// Each statistic of each log, and of the run over the same time.
pub fn comparison(measured: &Measured) -> Table {
    let statistics = |Distribution { meter, .. }: Distribution| {
        [("mean", meter.mean()), ("rms", meter.rms()), ("min", meter.min), ("max", meter.max)]
    };

    let mut rows = Vec::new();
    for (log, matched) in measured.logs.iter().zip(&measured.matched) {
        let both = statistics(matched.logged()).into_iter().zip(statistics(matched.modelled()));
        for ((name, logged), (_, calculated)) in both {
            let quantity = log.quantity;
            rows.push(row![
                log.id(),
                quantity.key(),
                name,
                logged,
                calculated,
                calculated - logged,
                quantity.unit()
            ]);
        }
    }
    Table::new("measurement, quantity, statistic, logged, calculated, difference, unit", rows)
}

/// The level that is reached for each per cent of the time.
pub fn duration_curves(measured: &Measured) -> Table {
    let mut rows = Vec::new();
    for (log, matched) in measured.logs.iter().zip(&measured.matched) {
        let curves = [matched.logged(), matched.modelled()];
        for percent in 0..=100_usize {
            let [logged, calculated] =
                curves.each_ref().map(|curve| curve.reached_for(percent as f64));
            rows.push(row![
                log.id(),
                log.quantity.key(),
                percent,
                logged,
                calculated,
                log.quantity.unit()
            ]);
        }
    }
    Table::new("measurement, quantity, time_percent, logged, calculated, unit", rows)
}

/// Every check of every log.
pub fn log_checks(study: &Study, measured: &Measured) -> Table {
    let of_logs = measured.logs.iter().zip(&measured.checks);
    checks_by("measurement", study, of_logs.map(|(log, own)| (log.id().into(), own.as_slice())))
}
