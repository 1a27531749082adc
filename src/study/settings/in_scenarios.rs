//! Settings whose path begins with `scenario.ID.`, and so are written into that scenario.

use super::generated::has_row;
use super::path::targets;
use super::setting::Setting;
use super::shadows::Applied;
use crate::error::{Complaint, Log};
use crate::study::input::Node;
use crate::study::scenario::names;

/// A scenario gets a row for each of the base case that the setting is to change in it.
pub fn add_rows(setting: &Setting, document: &mut Node) -> Result<(), Complaint> {
    if !setting.path.starts_with("scenario.") || setting.value.is_empty() {
        return Ok(());
    }
    let Some(mut scenarios) = document.get("scenario").cloned() else { return Ok(()) };
    for scenario in scenarios.items_mut() {
        if let Some(path) = scenario.id().and_then(|id| setting.path_within(&id)) {
            add_rows_to(scenario, path, setting, document)?;
        }
    }
    if let Some(own) = document.get_mut("scenario") {
        *own = scenarios;
    }
    Ok(())
}

fn add_rows_to(
    scenario: &mut Node,
    path: &str,
    setting: &Setting,
    base: &Node,
) -> Result<(), Complaint> {
    let of_its_own = targets(scenario, path);
    if of_its_own.as_ref().is_ok_and(|found| found[0].path == path) {
        return Ok(());
    }
    let out_of_reach = || {
        Complaint::new(
            "within a scenario, a path reaches only the keys of written rows that have an id",
            "choose the scenario first, as by `--scenario`, and leave `scenario.ID.` out",
        )
    };
    let is_of_links = path.starts_with("bond.") || path.starts_with("feeder.");
    let of_base = match targets(base, path) {
        Ok(found) if !is_of_links || found[0].path == path => found,
        _ if is_of_links => return Err(out_of_reach()),
        refused => return of_its_own.or(refused).map(drop),
    };

    let origin = setting.origin();
    let removed = names(scenario, "remove").unwrap_or_default();
    for target in of_base {
        let id =
            target.row(base).and_then(Node::id).filter(|_| target.key_of_the_row() == target.key);
        let (table, id) = target.table().zip(id).ok_or_else(out_of_reach)?;
        if !has_row(scenario, table, &id) && !removed.contains(&id) {
            scenario.add_row(table, Node::table(&origin, [("id", Node::text(&origin, &id))]));
        }
    }
    Ok(())
}

/// Warns where they give way in `document`, which is that of the scenario `id` with all its settings.
pub fn warn_in_scenario(settings: &[Setting], id: &str, document: &Node, log: &mut Log) {
    for setting in settings {
        let Some(path) = setting.path_within(id) else { continue };
        let mut targets = targets(document, path).unwrap_or_default();
        // The scenario's own keys, such as `out`, are not in the document.
        targets.retain(|target| target.row(document).is_some());
        if !targets.is_empty() {
            for warning in (Applied { setting, targets: &targets, document }).warnings(&[]) {
                log.warn(setting.origin().complains(warning));
            }
        }
    }
}
