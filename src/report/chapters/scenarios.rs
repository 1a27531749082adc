//! The chapter on scenarios.

use crate::assessment::Trial;
use crate::report::document::Chapter;
use crate::report::figures::case_matrix;
use crate::report::tables;
use crate::report::wording::cases::conclusion;
use crate::rules::Check;

/// `normal` are the checks of normal service.
pub fn chapter(normal: &[Check], trials: &[Trial]) -> Chapter {
    let mut chapter = Chapter::new("Scenarios");
    let conclusion = conclusion(trials, "scenario");
    chapter.text(format!("{conclusion} Each has its own report in the folder scenarios."));
    add_table_and_matrix(&mut chapter, normal, trials);
    chapter
}

pub(super) fn add_table_and_matrix(chapter: &mut Chapter, normal: &[Check], trials: &[Trial]) {
    let columns = "scenario, about, verdict, min_voltage_v, max_rail_v, reason";
    chapter.filed_columns("scenarios.csv", tables::cases::scenarios(trials), columns);

    let title = "Scenarios against checks";
    chapter.figure(case_matrix::figure(title, "scenario-matrix", normal, trials));
}
