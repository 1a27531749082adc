//! The chapter on outages.

use crate::assessment::{Assessment, Case};
use crate::report::document::Chapter;
use crate::report::figures::{case_matrix, outage_envelope};
use crate::report::tables;
use crate::report::wording::cases::conclusion;

/// Both voltages along the worst route are shown. Further envelopes are only files.
const ENVELOPES_SHOWN: usize = 2;

pub fn chapter(normal: &Case, assessment: &Assessment) -> Chapter {
    let mut chapter = without_envelopes(normal, assessment);
    chapter.first_figures(outage_envelope::figures(normal, &assessment.envelope), ENVELOPES_SHOWN);
    chapter
}

/// For a report that has them elsewhere.
pub(super) fn without_envelopes(normal: &Case, assessment: &Assessment) -> Chapter {
    let study = &normal.model.study;
    let trials = &assessment.outages;
    let mut chapter = Chapter::new("Outages");
    chapter.text(
        "Each element is taken out in turn, with the switching that the study prescribes, and the \
         whole traffic is run again. A substation that is out keeps its busbars, and a booster is \
         bypassed. The worst cases come first.",
    );
    chapter.text(conclusion(trials, "outage"));
    chapter.list(assessment.outage_concessions(study));

    let columns = "outage, kind, verdict, min_voltage_v, max_rail_v, switching, reason";
    chapter.filed_columns("outages.csv", tables::cases::outages(trials), columns);
    chapter.file("outage-checks.csv", tables::cases::outage_checks(study, trials));

    let title = "Outages against checks";
    chapter.figure(case_matrix::figure(title, "outage-matrix", &assessment.normal.checks, trials));
    chapter
}
