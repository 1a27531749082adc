//! The window that was studied, and warnings on the input.

use crate::error::Diagnostic;
use crate::notation::{clock, counted, duration};
use crate::simulation::RunResults;
use crate::study::Study;
use crate::study::settings::names_a_setting;
use std::path::Path;

/// "1 h from 07:00:00, 3600 slices"
pub fn window(results: &RunResults) -> String {
    if results.is_steady() {
        return "steady operation".into();
    }
    let start = clock(results.start_s);
    let length = duration(results.end_s - results.start_s);
    let slices = counted(results.slices as usize, "slice");
    let repeats = if results.repeats > 1 {
        format!(" in {} repeats", results.repeats)
    } else {
        String::new()
    };
    format!("{length} from {start}, {slices}{repeats}")
}

/// It has no more of its path than the file's name, so that a report is the same from any folder.
pub fn warning_text(warning: &Diagnostic) -> String {
    let cause = warning.cause();
    let Some(file) = warning.file() else { return cause.into() };
    let name = match Path::new(file).file_name() {
        Some(name) if !names_a_setting(file) => name.to_string_lossy(),
        _ => file.into(),
    };
    match warning.line() {
        Some(line) => format!("{name}, line {line}: {cause}"),
        None => format!("{name}: {cause}"),
    }
}

/// What has been set from outside the study's file; `None` if nothing has.
pub fn settings(study: &Study) -> Option<String> {
    let settings: Vec<String> = study.settings().iter().map(ToString::to_string).collect();
    (!settings.is_empty()).then(|| settings.join("; "))
}
