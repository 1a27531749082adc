//! A design in words: what it costs, why, and how far the search went.

use super::checks;
use crate::design::supply::{Bought, Designed, Reason, Sizing};
use crate::error::listed_plain;
use crate::notation::{counted, figure, fixed, short};
use crate::rules::{Check, Subject, Verdict};
use crate::study::{Leg, Study};

/// A sentence or a cell names no more things than this.
const MOST_NAMED: usize = 8;

/// In groups of three digits, and with decimals only if it is small.
pub fn money(sum: f64) -> String {
    const WHOLE_FROM: f64 = 1000.0;
    if sum.abs() < WHOLE_FROM {
        return figure(sum);
    }
    let mut text = fixed(sum, 0);
    let digits = text.trim_start_matches('-').len();
    for after in (3..digits).step_by(3).rev() {
        text.insert(text.len() - after, ',');
    }
    text
}

/// What is bought and what it costs, or else what blocks every design.
pub fn conclusion(designed: &Designed) -> String {
    if let Some(breach) = &designed.certified.breach {
        let finding = if designed.proof.is_exhaustive {
            "NO DESIGN passes with what the study offers"
        } else {
            "NO DESIGN was found"
        };
        return format!(
            "{finding}. What came nearest is shown, and it is blocked: {}.",
            shortfall(breach)
        );
    }

    let counts = [
        (designed.substations().count(), "new substation"),
        (
            designed.remedies().count(),
            if designed.substations().count() > 0 { "other purchase" } else { "purchase" },
        ),
    ];
    let things: Vec<String> = counts
        .iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, noun)| counted(*count, noun))
        .collect();
    let mut words = match things.is_empty() {
        true => "Nothing need be bought.".into(),
        false => {
            format!("The design has {}, for {}.", things.join(" and "), money(designed.price()))
        }
    };
    if designed.loss_prices.is_some() {
        words += &format!(" With its losses over the life it costs {}.", money(designed.total()));
    }
    if Verdict::overall(&designed.certified.checks) == Verdict::Pass {
        words += " It passes every check.";
    } else {
        words += " It fails no check, but some cannot be assessed until the study gives more.";
    }
    if let Some(id) = designed.certified.normal.model.study.scenario_id() {
        words += &format!(
            " That holds ONLY IN SCENARIO {id}: the base case and the other scenarios were not assessed."
        );
    }
    words
}

/// Whether the search was exhaustive, and else its lower bound.
pub fn extent(designed: &Designed) -> String {
    let choices = counted(designed.proof.schemes, "choice");
    match designed.lower_bound() {
        _ if designed.proof.is_exhaustive && !designed.passes() => {
            format!("The search was exhaustive: it ran all {choices}.")
        }
        _ if designed.proof.is_exhaustive => {
            "The search was exhaustive: nothing that the study offers passes for less.".into()
        }
        bound => {
            let doubt = if designed.passes() {
                "a cheaper design may exist"
            } else {
                "a design may yet exist"
            };
            let bound = bound.map(|least| {
                format!(" None costs less than {}: every cheaper choice fails.", money(least))
            });
            format!("The search was not exhaustive, so {doubt}.{}", bound.unwrap_or_default())
        }
    }
}

/// What the costs rest on, and what was run, in sentences.
pub fn remarks(designed: &Designed) -> Vec<String> {
    let mut remarks = Vec::new();
    if !designed.proposed.is_empty() {
        let count = counted(designed.proposed.len(), "proposed substation");
        remarks.push(format!(
            "It does without the study's {count}: {}.",
            listed_plain(&designed.proposed, MOST_NAMED)
        ));
    }
    remarks.push(match designed.loss_prices {
        Some(prices) => format!(
            "Losses are those of normal service, with the braking energy that the line does not take. \
             A yearly cost counts {} times.",
            figure(prices.years)
        ),
        None => "The study has no [economy], so losses cost nothing.".into(),
    });
    match &designed.sizing {
        Some(Sizing::Taken(_)) => remarks.push(
            "The feeders were then sized, and the checks and costs are those with the sized cables. Each cable \
             is taken as yet to be laid, so a change costs the difference. The reasons, alternatives and \
             headways are from before the sizing."
                .into(),
        ),
        Some(Sizing::Left) => remarks.push("Sizing found no other cables with which it passes, so they stay as they are.".into()),
        None => {}
    }

    let effort = designed.effort;
    let sampled = match effort.sampled_runs {
        0 => String::new(),
        runs => format!(", and {runs} on a sample of it"),
    };
    remarks.push(format!(
        "Of {}, the search ran {} with the whole traffic{sampled}. The answer was then read back from its text, and assessed afresh.",
        counted(effort.offers, "offer"),
        counted(effort.exact_runs, "case"),
    ));
    remarks
}

/// Why a check does not pass, with its case.
pub fn shortfall(check: &Check) -> String {
    let case = match check.case_class {
        "outage" => format!("with {}", checks::case(check)),
        _ => format!("in {}", checks::case(check)),
    };
    if check.subject == Subject::Network {
        return format!("{} {case}", check.note);
    }
    if check.verdict != Verdict::Fail {
        return format!("{} is not assessed {case}, since {}", check.rule, check.note);
    }
    let place =
        if check.location.is_empty() { String::new() } else { format!(" at {}", check.location) };
    format!(
        "{} is {} against {}{place} {case}",
        check.rule,
        checks::value(check),
        checks::limit(check)
    )
}

/// What happens without a purchase.
pub fn reason(bought: &Bought) -> String {
    match &bought.reason {
        Some(Reason::Needed(check)) => shortfall(check),
        Some(Reason::Pays { losses_cost }) => {
            format!("all passes, but losses cost {} more", money(*losses_cost))
        }
        Some(Reason::Sized) => "see the sizing of the feeders".into(),
        None => String::new(),
    }
}

/// Its places, or its stretches.
pub fn location(study: &Study, bought: &Bought) -> String {
    let leg = |leg: &Leg| match study.tracks.get(leg.track) {
        Some(track) if leg.length_m() > 0.0 => {
            format!("{}@{} to {}", track.id, short(leg.from_m, 0), short(leg.to_m, 0))
        }
        Some(_) => study.label(leg.ends()[0]),
        None => String::new(),
    };
    listed_plain(bought.legs.iter().map(leg), MOST_NAMED)
}

/// Each by its id, and with what it is.
pub fn purchases(all: &[Bought]) -> String {
    listed_plain(all.iter().map(|own| format!("{} ({})", own.id, own.what)), usize::MAX)
}

#[cfg(test)]
mod tests {
    use super::money;

    /// By hand.
    #[test]
    fn money_is_grouped_in_thousands() {
        assert_eq!(
            [0.65, 999.0, 1000.0, -123_456.4, 5_850_000.0].map(money),
            ["0.65", "999", "1,000", "-123,456", "5,850,000"]
        );
    }
}
