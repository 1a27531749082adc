//! Tables and figures of short circuits.

use super::draw::*;
use super::{Along, Chapter, Table, row, slug, terminal};
use crate::design::faults::{FaultStudy, Protected};
use crate::notation::{duration, figure};
use crate::study::{Conductor, Place, Study};

fn label(study: &Study, place: Place) -> String {
    study.label(Place { at_m: (place.at_m * 10.0).round() / 10.0, ..place })
}

fn table(faults: &FaultStudy) -> Table {
    let study = &faults.model.study;
    let rows = faults.feeders.iter().map(|f| {
        let (feeder, bounds) = (&study.feeders[f.feeder], [f.lowest, f.highest]);
        let mut row = row![
            &feeder.id,
            f.lowest.amps,
            f.highest.amps,
            label(study, f.lowest.place),
            label(study, f.highest.place)
        ];
        row.extend(row![f.peak_load_a, feeder.trip_a, faults.suggested_a(f)]);
        row.extend(bounds.map(|bound| bound.rise_a_per_s.map(|rise| rise / 1000.0).into()));
        row.extend(bounds.map(|bound| {
            study.faults.after_s.and_then(|seconds| bound.amps_after(seconds)).into()
        }));
        row
    });
    let columns = "feeder, min_fault_a, max_fault_a, min_at, max_at, peak_load_a, trip_a, suggested_trip_a, min_rise_a_per_ms, max_rise_a_per_ms, min_after_a, max_after_a";
    Table::new(columns, rows)
}

fn uncleared(faults: &FaultStudy) -> Table {
    let study = &faults.model.study;
    let rows = faults.uncleared.iter().map(|fault| {
        let through = fault
            .through
            .iter()
            .map(|(feeder, amps)| format!("{} {} A", study.feeders[*feeder].id, figure(*amps)));
        row![label(study, fault.place), fault.amps, through.collect::<Vec<_>>().join("; ")]
    });
    Table::new("at, fault_a, through", rows)
}

fn current_figure(faults: &FaultStudy, protected: &Protected) -> Figure {
    let study = &faults.model.study;
    let (feeder, along) =
        (&study.feeders[protected.feeder], Along::through(study, protected.lowest.place));
    let mut chart = along.chart(
        &format!("Current through {} for a fault", feeder.id),
        Axis::linear("Current (A)").with(0.0),
        Conductor::Line,
    );
    chart.plot_height = 190.0;
    let points = along.route.collect(|track| {
        protected
            .currents_a
            .iter()
            .filter(move |shot| shot.0.track == track)
            .map(|(place, amps)| (place.at_m, *amps))
    });
    chart.line(
        "Fault current",
        points.into_iter().map(|(m, amps)| (along.km(m), amps)),
        Pen::solid(NAVY, 2.0),
    );
    feeder
        .trip_a
        .into_iter()
        .for_each(|amps| chart.limit(&format!("Setting: {} A", figure(amps)), amps));
    protected.peak_load_a.into_iter().for_each(|amps| {
        chart.level(&format!("Peak load: {} A", figure(amps)), amps, Pen::dotted(INK, 1.4))
    });
    if let Some(m) = along.route.passes(protected.lowest.place).next() {
        chart.point(
            &format!("Lowest: {} A", figure(protected.lowest.amps)),
            (along.km(m), protected.lowest.amps),
            Symbol::Ring(INK),
        );
    }
    chart.figure(&format!("fault-{}", slug(&feeder.id)))
}

fn remarks(faults: &FaultStudy) -> Vec<String> {
    let (study, [above, below]) = (&faults.model.study, faults.margins());
    let kind = match (study.faults.ohm, study.faults.arc_v) {
        (None, None) => "is bolted".into(),
        (ohm, arc_v) => {
            format!("has {} Ω and an arc of {} V", ohm.unwrap_or(0.0), arc_v.unwrap_or(0.0))
        }
    };
    let touch = faults.worst_touch.as_ref().map(|shot| {
        format!("With all breakers closed, the greatest touch voltage is {} V at {}, for a fault at {}.", figure(shot.touch_v), label(study, shot.touch_at), label(study, shot.place))
    });
    let rise = faults.feeders.iter().any(|f| f.lowest.rise_a_per_s.is_some()).then(|| {
        let after = study.faults.after_s.map_or(String::new(), |s| format!(" The current after {} follows one time constant, which in a mesh is an estimate.", duration(s)));
        format!("Rates of rise are those of the first instant; an inductance that is not stated counts as none.{after}")
    });
    let always = [
        format!(
            "The fault from line to rail {kind}. There is no traffic, limiting devices are open, and batteries feed it."
        ),
        format!(
            "A setting must be at least {} times the peak load and at most {} times the lowest fault; no setting is suggested where the two cross.",
            figure(above),
            figure(below)
        ),
    ];
    always.into_iter().chain(touch).chain(rise).collect()
}

pub fn chapter(faults: &FaultStudy) -> Chapter {
    let (mut chapter, table) = (Chapter::new("Short circuits"), table(faults));
    chapter.list(remarks(faults));
    chapter.filed_table(
        "faults.csv",
        table.clone(),
        "feeder, min_fault_a, min_at, max_fault_a, peak_load_a, trip_a, suggested_trip_a",
    );
    if faults.feeders.iter().any(|f| f.lowest.rise_a_per_s.is_some()) {
        chapter.table(
            table
                .select("feeder, min_rise_a_per_ms, max_rise_a_per_ms, min_after_a, max_after_a")
                .retain(|_| table.rows.len() <= 60),
        );
    }
    if !faults.uncleared.is_empty() {
        chapter.heading("Faults that nothing clears");
        chapter.filed_table("uncleared.csv", uncleared(faults), "at, fault_a, through");
    }
    let headroom = |f: &&Protected| {
        f.lowest.amps / faults.model.study.feeders[f.feeder].trip_a.or(f.peak_load_a).unwrap_or(1.0)
    };
    let mut tightest: Vec<&Protected> = faults.feeders.iter().collect();
    tightest.sort_by(|a, b| headroom(a).total_cmp(&headroom(b)));
    chapter
        .first_figures(tightest.into_iter().map(|protected| current_figure(faults, protected)), 3);
    chapter
}

pub fn summary(faults: &FaultStudy) -> String {
    let (study, amps) = (&faults.model.study, |value: Option<f64>| {
        value.map_or("–".into(), |value| format!("{value:.0} A"))
    });
    let head = ["feeder", "lowest fault", "highest fault", "peak load", "setting", "suggested"]
        .map(String::from)
        .to_vec();
    let rows = faults.feeders.iter().take(30).map(|f| {
        let values = [
            Some(f.lowest.amps),
            Some(f.highest.amps),
            f.peak_load_a,
            study.feeders[f.feeder].trip_a,
            faults.suggested_a(f),
        ];
        [study.feeders[f.feeder].id.clone()].into_iter().chain(values.map(amps)).collect()
    });
    let table = terminal::aligned(&[head].into_iter().chain(rows).collect::<Vec<_>>()).join("\n");
    format!(
        "{table}\n\n{}\n{}",
        terminal::checks(&faults.checks, true),
        terminal::verdict(&faults.checks)
    )
}
