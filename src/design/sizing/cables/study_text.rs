//! A design as the text of a study.

use super::catalogue::name_in_row;
use super::choice::Choice;
use super::design::Design;
use super::slot::{BySlot, Slot};
use crate::error::Result;
use crate::study::edit::{Changes, Edited, Editor, number};
use crate::study::{Feeder, Study};
use toml_edit::InlineTable;

/// `given` with the design's feeders. `connected` also has the candidates that were taken, after the
/// given feeders.
pub fn study_text(
    given: &Study,
    connected: &Study,
    slots: &BySlot<Slot>,
    design: &Design,
) -> Result<Edited> {
    let mut editor = Editor::new(given)?;
    editor.take_in("feeder");

    for (slot, choice) in slots.iter().zip(design) {
        let feeder = &connected.feeders[slot.feeder];
        let is_candidate = slot.feeder >= given.feeders.next_key();
        if is_candidate {
            editor.append("feeder", candidate_row(connected, feeder, choice));
        }
        editor.change("feeder", &feeder.id, cable_keys(given, &editor, feeder, choice));
        if choice.has_booster() {
            editor.append("booster", booster_row(feeder, choice));
        }
    }

    editor.drop_table("candidate");
    Ok(editor.finish())
}

/// The row of a new feeder, as yet without its cable.
fn candidate_row(connected: &Study, feeder: &Feeder, choice: &Choice) -> InlineTable {
    let [from, to] = feeder.ends.map(|end| connected.terminal_text(end).into());
    let route = [
        ("id", feeder.id.as_str().into()),
        ("from", from),
        ("to", to),
        ("length_m", number(choice.cable.length_m)),
    ];

    let settings = feeder.breaker.settings();
    let stated = settings.into_iter().filter_map(|(key, value)| Some((key, number(value?))));
    route.into_iter().chain(stated).collect()
}

fn booster_row(feeder: &Feeder, choice: &Choice) -> InlineTable {
    let keys = [
        ("feeder", feeder.id.as_str().into()),
        ("volts_per_amp", number(choice.boost_ohm)),
        ("excited_by", feeder.id.as_str().into()),
    ];
    keys.into_iter().collect()
}

/// The keys of a feeder's row, in the style that the row has. A key with no value is removed.
fn cable_keys(study: &Study, editor: &Editor, feeder: &Feeder, choice: &Choice) -> Changes {
    let cable = &choice.cable;
    let given_row = editor.row("feeder", &feeder.id);
    let has = |key: &str| given_row.is_some_and(|row| row.get(key).is_some());

    let name = name_in_row(study, cable, has("cable"));
    let says_metal = name.is_none() && (has("material") || cable.material.id != "copper");
    let says_count = cable.count > 1 || has("count");
    vec![
        ("cable", name.map(Into::into)),
        ("section_mm2", name.is_none().then(|| number(cable.section_mm2))),
        ("material", says_metal.then(|| cable.material.id.as_str().into())),
        ("count", says_count.then(|| number(cable.count.into()))),
        ("ohm_mm2_per_m", cable.ohm_mm2_per_m.map(number)),
        ("resistor_ohm", (choice.resistor_ohm > 0.0).then(|| number(choice.resistor_ohm))),
        ("rating_a", cable.site_rating_a.map(number)),
    ]
}
