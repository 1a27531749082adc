//! Writing settings into a document.

use super::generated;
use super::path::Target;
use super::setting::Setting;
use super::shadows::Applied;
use crate::error::{Complaint, Log};
use crate::study::input::{Files, Node, overlay};
use crate::study::resolve::spell_out_trace;
use crate::study::scenario::remove_replaced_traffic;
use crate::study::table_files::expand_files;

/// `document` has the rows of its table files in place. A later setting overrides an earlier one.
pub fn apply<'a>(
    settings: impl Iterator<Item = &'a Setting>,
    document: &mut Node,
    files: &mut Files,
    log: &mut Log,
) {
    let mut applied = Vec::new();
    for setting in settings {
        match apply_one(setting, document, files, log) {
            Ok(targets) => applied.push((setting, targets)),
            Err(complaint) => log.error(setting.origin().complains(complaint)),
        }
    }

    let is_of_the_base = applied.iter().any(|(setting, _)| !setting.is_over_scenario);
    let scenarios = if is_of_the_base { scenarios_in_full(document, files) } else { Vec::new() };
    for (setting, targets) in &applied {
        for warning in (Applied { setting, targets, document }).warnings(&scenarios) {
            log.warn(setting.origin().complains(warning));
        }
    }
}

/// With the rows of their files. What is wrong with those is said when the scenario is run.
fn scenarios_in_full(document: &Node, files: &Files) -> Vec<Node> {
    let mut files = files.clone();
    let mut scenarios = document.rows("scenario").to_vec();
    for scenario in &mut scenarios {
        expand_files(scenario, &mut files, &mut Log::default());
    }
    scenarios
}

/// Gives the keys that it has changed.
fn apply_one(
    setting: &Setting,
    document: &mut Node,
    files: &mut Files,
    log: &mut Log,
) -> Result<Vec<Target>, Complaint> {
    if setting.path.starts_with("trace.") {
        spell_out_trace(document);
    }
    let origin = setting.origin();
    let targets = generated::targets_of(setting, document, log)?;
    let value = setting.node();

    let mut has_changed = false;
    for target in &targets {
        let Some(holder) = target.holder_mut(document, &origin) else { continue };
        let Some(value) = &value else {
            has_changed |= holder.remove(&target.key).is_some();
            continue;
        };

        let mut change = Node::table(&origin, [(target.key.as_str(), value.clone())]);
        let is_at_the_top = target.path == target.key;
        if is_at_the_top {
            expand_files(&mut change, files, log);
            remove_replaced_traffic(holder, &change);
        }
        overlay(holder, &change);
        has_changed = true;
    }

    if !has_changed {
        let cause = format!("there is no `{}` to remove", setting.key());
        return Err(Complaint::new(cause, "give a value, or name the row that states the key"));
    }
    Ok(targets)
}
