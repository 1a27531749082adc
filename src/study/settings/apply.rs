//! Writing settings into a document.

use super::setting::Setting;
use super::{generated, shadows};
use crate::error::{Complaint, Log};
use crate::study::input::{Files, Node, overlay};
use crate::study::resolve::spell_out_trace;
use crate::study::scenario::remove_replaced_traffic;
use crate::study::table_files::expand_files;

/// `document` has the rows of its table files in place. A later setting overrides an earlier one.
pub fn apply<'a>(
    settings: impl Iterator<Item = &'a Setting> + Clone,
    document: &mut Node,
    files: &mut Files,
    log: &mut Log,
) {
    for setting in settings.clone() {
        if let Err(complaint) = apply_one(setting, document, files, log) {
            log.error(setting.origin().complains(complaint));
        }
    }
    for setting in settings {
        for warning in shadows::of(setting, document) {
            log.warn(setting.origin().complains(warning));
        }
    }
}

fn apply_one(
    setting: &Setting,
    document: &mut Node,
    files: &mut Files,
    log: &mut Log,
) -> Result<(), Complaint> {
    if setting.path.starts_with("trace.") {
        spell_out_trace(document);
    }
    let origin = setting.origin();
    let targets = generated::targets_of(setting, document, log)?;
    let value = setting.node();

    let mut has_changed = false;
    for target in targets {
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
    Ok(())
}
