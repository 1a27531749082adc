//! The chapter of a sweep, and that of a limit.

use crate::design::what_if::{Search, Swept};
use crate::report::document::Chapter;
use crate::report::figures::what_if;
use crate::report::tables::what_if::{Points, limit};

/// Further ones are only files.
const FIGURES_SHOWN: usize = 40;

pub fn of_sweep(swept: &Swept) -> Chapter {
    let points = Points::of_sweep(swept);
    let mut chapter = Chapter::new("Sweep");
    chapter.text(
        "The study was run in full with each combination. sweep.csv has every check of each.",
    );
    chapter.file("sweep.csv", points.checks());
    chapter.shown_file("points.csv", points.verdicts_in_words(), points.verdicts());
    chapter.first_figures(what_if::of_sweep(swept), FIGURES_SHOWN);
    chapter
}

pub fn of_search(search: &Search) -> Chapter {
    let points = Points::of_search(search);
    let mut chapter = Chapter::new("Values tried");
    chapter.text("The study was run in full with each value. scan.csv has every check of each.");
    chapter.file("limit.csv", limit(search));
    chapter.file("scan.csv", points.checks());
    chapter.first_figures(what_if::of_search(search), FIGURES_SHOWN);
    chapter.shown_file("points.csv", points.verdicts_in_words(), points.verdicts());
    chapter
}
