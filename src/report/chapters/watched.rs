//! The chapter on probes and logs.

use crate::assessment::{Case, Measured};
use crate::report::document::Chapter;
use crate::report::figures::{logged, probe};
use crate::report::findings::watched::Watched;
use crate::report::tables::logs;
use crate::study::Study;

/// Further ones are only files.
const PROBE_FIGURES_SHOWN: usize = 8;
const LOG_FIGURES_SHOWN: usize = 24;

/// It is empty if the study has neither.
pub fn chapter(case: &Case, watched: &Watched) -> Chapter {
    let study = &case.model.study;
    let mut chapter = Chapter::new("Probes and logs");
    if study.probes.is_empty() && watched.measured.logs.is_empty() {
        return chapter;
    }

    if let Some(sentence) = watched.repeat_in_words() {
        chapter.text(sentence);
    }
    if !case.results.is_steady() {
        chapter.first_figures(probe::figures(study, &watched.series.probes_v), PROBE_FIGURES_SHOWN);
    }
    add_logs(&mut chapter, study, watched.measured);
    chapter
}

pub fn add_logs(chapter: &mut Chapter, study: &Study, measured: &Measured) {
    if measured.logs.is_empty() {
        return;
    }
    chapter.heading("What was logged");
    chapter.text(
        "Each log is compared over the times of day that it shares with the window, without its \
         gaps. The run is read as the logger reads: at its instants, or as its means if the study \
         says so. Real trains do not keep the timetable to the second, so go by the statistics and \
         the duration curves, and not by single peaks in time.",
    );
    chapter.filed_table("logs.csv", logs::extents(measured));

    let checks = logs::log_checks(study, measured);
    if !checks.rows.is_empty() {
        chapter.heading("Logged rail potential against the limits");
        chapter.text(
            "These checks hold for the places and the time that were logged, and for no other.",
        );
        let columns = "measurement, rule, value, limit, unit, verdict, note";
        chapter.filed_columns("log-checks.csv", checks, columns);
    }
    let unjudged = study.measurements.iter().filter(|own| own.keys.judged == Some(false));
    chapter.list(
        unjudged.map(|own| format!("The study says that {} is not to be judged.", own.keys.id)),
    );

    chapter.heading("Logged and calculated");
    chapter.filed_table("measurements.csv", logs::comparison(measured));
    chapter.file("duration-curves.csv", logs::duration_curves(measured));
    let figures = (0..measured.logs.len()).flat_map(|position| {
        [logged::overlay(measured, position), logged::duration_curves(measured, position)]
    });
    chapter.first_figures(figures, LOG_FIGURES_SHOWN);
}
