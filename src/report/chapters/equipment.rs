//! The chapter on substations and feeders: their loads, their ratings, and storage.

use crate::assessment::Case;
use crate::design::Advice;
use crate::index::SubstationIndex;
use crate::report::document::Chapter;
use crate::report::figures::{load_duration, state_of_charge, substation_load};
use crate::report::tables;
use crate::simulation::RunResults;
use crate::study::Study;
use rayon::prelude::*;

/// Further figures of each kind are only files.
const LOAD_FIGURES_SHOWN: usize = 2;
const RATING_FIGURES_SHOWN: usize = 1;

pub fn chapter(case: &Case, advice: &Advice) -> Chapter {
    let study = &case.model.study;
    let results = &case.results;
    let mut chapter = Chapter::new("Substations and feeders");
    chapter.file("energy.csv", tables::equipment::energy(results));

    add_substations(&mut chapter, study, results);
    add_feeders(&mut chapter, study, results);
    if study.rules().any(|rule| rule.measure.is_a_rating()) {
        add_ratings(&mut chapter, study, results);
    }
    if !study.stores.is_empty() {
        add_storage(&mut chapter, study, results, advice);
    }
    chapter
}

fn add_substations(chapter: &mut Chapter, study: &Study, results: &RunResults) {
    let columns =
        "substation, mean_a, rms_a, peak_a, peak_time_s, peak_kw, min_v, energy_kwh, loss_kwh";
    let substations = tables::equipment::substations(study, results);
    chapter.filed_columns("substations.csv", substations, columns);
    if results.is_steady() {
        return;
    }

    let rms_a = |index: &SubstationIndex| results.substations[*index].current_a.rms();
    let mut heaviest_first: Vec<SubstationIndex> = study.substations.keys().collect();
    heaviest_first.sort_by(|a, b| rms_a(b).total_cmp(&rms_a(a)));
    let draw = |index: SubstationIndex| substation_load::figure(study, results, index);
    let figures: Vec<_> = heaviest_first.into_par_iter().map(draw).collect();
    chapter.first_figures(figures, LOAD_FIGURES_SHOWN);
}

fn add_feeders(chapter: &mut Chapter, study: &Study, results: &RunResults) {
    let feeders = tables::equipment::feeders(study, results);
    let shown = feeders.select("feeder, ohm, mean_a, rms_a, peak_a, peak_drop_v, loss_kwh");
    chapter.shown_file("feeders.csv", shown, feeders);
}

fn add_ratings(chapter: &mut Chapter, study: &Study, results: &RunResults) {
    chapter.heading("Ratings");
    chapter.text(
        "For a duration longer than the window, the RMS current of the whole window stands in.",
    );
    chapter.file("loading.csv", tables::ratings::loading(study, results));
    chapter.first_figures(load_duration::of_substations(study, results), RATING_FIGURES_SHOWN);
    chapter.first_figures(load_duration::of_feeders(study, results), RATING_FIGURES_SHOWN);
}

fn add_storage(chapter: &mut Chapter, study: &Study, results: &RunResults, advice: &Advice) {
    chapter.heading("Storage");
    chapter.text(if advice.is_sought {
        "Peak shaved and energy saved are for all stores together, against the same study \
         without them. A store is idle in steady operation."
    } else {
        "Advice was turned off, so peak shaved and energy saved were not sought. \
         A store is idle in steady operation."
    });
    let columns = "storage, given_kwh, taken_kwh, peak_kw, start_percent, min_percent, \
                   end_percent, peak_shaved_kw, energy_saved_kwh";
    let table = tables::equipment::storage(study, results, advice.storage.as_ref());
    chapter.filed_columns("storage.csv", table, columns);
    if let Some(figure) = state_of_charge::figure(study, results) {
        chapter.figure(figure);
    }
}
