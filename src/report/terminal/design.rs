//! A design, for a terminal.

use super::cases::remark_lines;
use super::checks::{checks, verdict};
use super::columns::{aligned, head_row};
use crate::design::supply::{AtHeadway, Designed, Headways};
use crate::error::printable;
use crate::notation::duration;
use crate::report::wording::design::{conclusion, extent, money, reason, remarks};

/// Further purchases are only counted.
const MOST_PURCHASES: usize = 40;

/// The purchases, the checks of the design, and what was found beside it.
pub fn summary(designed: &Designed) -> String {
    let certified = &designed.certified;
    let mut text = purchase_lines(designed);
    text += &checks(&certified.checks, certified.normal.results.is_steady());
    text += "\n";

    let study = &certified.normal.model.study;
    let assumed = study
        .report
        .assumed
        .iter()
        .chain(&designed.assumptions)
        .map(|own| format!("Assumed: {own}"));
    for remark in assumed.chain(remarks(designed)).chain(headway_line(designed)) {
        text += &format!("  {}\n", printable(&remark));
    }
    text += &remark_lines(study, &certified.assessment);
    format!(
        "{text}\n{}\n{}\n{}",
        printable(&conclusion(designed)),
        extent(designed),
        verdict(&certified.checks)
    )
}

fn purchase_lines(designed: &Designed) -> String {
    if designed.bought.is_empty() {
        return String::new();
    }
    let first = if designed.passes() { "buy" } else { "tried" };
    let last = if designed.passes() { "without it" } else { "" };
    let mut rows = vec![head_row(&[first, "what", "cost", last])];
    for own in designed.bought.iter().take(MOST_PURCHASES) {
        rows.push(vec![own.id.clone(), own.what.clone(), money(own.cost), reason(own)]);
    }

    let mut lines = aligned(&rows);
    if designed.bought.len() > MOST_PURCHASES {
        lines.push(format!("  and {} more", designed.bought.len() - MOST_PURCHASES));
    }
    lines.join("\n") + "\n\n"
}

fn headway_line(designed: &Designed) -> Option<String> {
    let Headways::Tried(all) = &designed.headways else { return None };
    let at = |own: &AtHeadway| {
        let cost = own.found.as_ref().map_or("nothing found".into(), |found| money(found.total));
        format!("{}: {cost}", duration(own.headway_s))
    };
    Some(format!("Cost against headway. {}.", all.iter().map(at).collect::<Vec<_>>().join("; ")))
}
