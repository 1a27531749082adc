//! Sweeps and limits in words.

use super::cases::tally_of_verdicts;
use super::values::with_unit;
use crate::design::what_if::{Search, SweepPoint, Swept};
use crate::rules::Verdict;

/// Why a point does not pass; nothing if it does.
pub fn reason(point: &SweepPoint) -> String {
    let Some(check) = point.governing() else {
        return if point.verdict() == Verdict::Pass { "" } else { "no rules were checked" }.into();
    };
    let case = match check.case_class.as_str() {
        "scenario" => format!(" in the scenario {}", check.case),
        "outage" => format!(" with {} out", check.case),
        _ => String::new(),
    };
    let rule = &check.rule;
    match check.verdict {
        Verdict::Fail if check.limit == Some(0.0) => format!("{rule}{case}: {}", check.note),
        Verdict::Fail => {
            let value = with_unit(check.value, &check.unit);
            let limit = with_unit(check.limit, &check.unit);
            format!("{rule} is {value} against {limit}{case}")
        }
        _ => format!("{rule} is not assessed{case}: {}", check.note),
    }
}

/// How many points pass, and then what their verdicts cover.
pub fn of_sweep(swept: &Swept) -> Vec<String> {
    let mut sentences =
        vec![tally_of_verdicts(swept.points.iter().map(SweepPoint::verdict), "point")];
    sentences.extend(swept.idle_paths().map(without_effect));
    sentences.extend(remarks(&swept.points));
    sentences
}

/// The limit, how finely it was sought, and then what the verdicts cover.
pub fn of_search(search: &Search) -> Vec<String> {
    let Search { path, to, step, .. } = search;
    let from = search.tried[0].value;
    let conclusion = match (search.last_pass(), search.first_fail()) {
        (Some(passed), Some(failed)) => format!(
            "Going from {from}, the last {path} that passes is {}. At {}, {}.",
            passed.value,
            failed.value,
            reason(&failed.point)
        ),
        (None, Some(failed)) => {
            format!(
                "The study does not pass at the start, with {path} = {from}: {}.",
                reason(&failed.point)
            )
        }
        (_, None) => {
            format!("Every {path} that was tried passes, from {from} to {to}. No limit was found.")
        }
    };

    let mut sentences = vec![conclusion];
    if search.is_idle() {
        sentences.push(without_effect(path));
    } else if search.last_pass().is_some() {
        let halved =
            if search.first_fail().is_some() { ", and only the last was halved" } else { "" };
        sentences.push(format!(
            "The range was scanned in steps of {step}{halved}. A failure within a narrower band may lie unseen."
        ));
    }
    if let Some(jump_percent) = search.jump_percent() {
        sentences.push(format!(
            "Between those two values the rule jumps by {jump_percent:.0} % of its limit. It may do so \
             between scanned values too, so keep a margin, or scan in more steps."
        ));
    }
    sentences.extend(remarks(search.tried.iter().map(|own| &own.point)));
    sentences
}

fn without_effect(path: &str) -> String {
    format!(
        "NO CHECK CHANGES with {path}. Either it gives way to another key, or no rule that was \
         assessed depends on it."
    )
}

/// Each once, though every point has it.
fn remarks<'a>(points: impl IntoIterator<Item = &'a SweepPoint>) -> Vec<String> {
    let mut all = Vec::new();
    for remark in points.into_iter().flat_map(|point| &point.outcome.remarks) {
        if !all.contains(remark) {
            all.push(remark.clone());
        }
    }
    all
}
