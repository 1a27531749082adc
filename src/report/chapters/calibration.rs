//! The chapter of a calibration.

use super::watched::add_logs;
use crate::design::calibration::Calibrated;
use crate::report::document::Chapter;
use crate::report::tables::calibration::{estimates, estimates_in_words};
use crate::study::Study;

pub fn chapter(study: &Study, calibrated: &Calibrated) -> Chapter {
    let mut chapter = Chapter::new("Calibration");
    chapter.text(
        "The keys were fitted to the mean and the swing of each log, which do not depend on the second \
         at which a train came. Each interval is meant to hold the true value 95 times in 100, if:",
    );
    chapter.list(calibrated.assumptions.iter().cloned());
    let found = &calibrated.estimates;
    chapter.shown_file("calibration.csv", estimates_in_words(found), estimates(found));

    chapter.text(
        "What is calculated below is for the fitted study, study.toml. Run that for a verdict.",
    );
    add_logs(&mut chapter, study, &calibrated.measured);
    chapter
}
