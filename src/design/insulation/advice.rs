//! Notes on a failed check the leakage at which it would pass, once a full run has confirmed that.

use super::leakage::{capped, leakier_than, three_digits_below};
use super::search::{Found, is_cheap, search, share_of_limit};
use crate::assessment::{Case, Progress};
use crate::error::{Result, if_possible, listed_plain};
use crate::notation::figure;
use crate::rules::{Check, Verdict, greatest};
use crate::simulation::Control;
use crate::study::rule_set::exceeds;
use crate::traffic::Traffic;

/// A figure from a digest of the traffic may be too high, so it may take more than one run to
/// confirm one. These are the weights of those runs on the progress bar.
const CONFIRMING_RUNS: [f64; 3] = [0.8, 0.15, 0.05];
/// A figure that proves too high is scaled to give this share of the limit.
const RETRY_SHARE: f64 = 0.99;
/// A check that comes this close to the tightest of its group needs the same figure.
const AS_TIGHT_SHARE: f64 = 0.99;
/// The advice names this many tracks and structures.
const MOST_NAMED: usize = 40;

/// Words for the note of the check at this position in its case.
struct Remark {
    check: usize,
    words: String,
}

/// Notes on each stray-current check that fails the highest leakage conductance at which it would
/// pass. Where runs are long, the checks share one figure, and so one confirming run.
pub fn note_passing_leakage(case: &mut Case, traffic: &Traffic, control: Control) -> Result<()> {
    let failed = failed_on_leakage(case);
    let group_size = if is_cheap(case) { 1 } else { failed.len().max(1) };
    let groups = failed.chunks(group_size);
    let progress = Progress::in_equal_parts(control, groups.len());

    for (number, group) in groups.enumerate() {
        for Remark { check, words } in remarks(case, group, traffic, &progress.part(number))? {
            case.checks[check].remark(&words);
        }
    }
    Ok(())
}

/// Notes on the same checks that no advice was sought.
pub fn note_no_advice(case: &mut Case) {
    for check in failed_on_leakage(case) {
        case.checks[check].remark("the leakage at which it would pass was not sought");
    }
}

/// The positions of the failed checks that better insulation might mend.
fn failed_on_leakage(case: &Case) -> Vec<usize> {
    let is_wanted = |check: &Check| {
        check.verdict == Verdict::Fail
            && check.measure.is_some_and(|measure| measure.follows_leakage())
    };
    (0..case.checks.len()).filter(|index| is_wanted(&case.checks[*index])).collect()
}

/// For a group of checks that are to pass with one cap. One that passes with none leaves the group.
fn remarks(
    case: &Case,
    group: &[usize],
    traffic: &Traffic,
    control: Control,
) -> Result<Vec<Remark>> {
    let mut group = group.to_vec();
    let mut remarks = Vec::new();
    while !group.is_empty() {
        let checks: Vec<&Check> = group.iter().map(|index| &case.checks[*index]).collect();
        match if_possible(search(case, &checks, traffic, control))? {
            None => break,
            Some(Found::Hopeless(position)) => remarks.push(Remark {
                check: group.remove(position),
                words: "better insulation of the rails alone would not make it pass".into(),
            }),
            Some(Found::Cap(s_per_km)) => {
                let advice = confirmed_advice(case, &checks, s_per_km, traffic, control)?;
                let advised = group.drain(..).zip(advice);
                remarks.extend(advised.map(|(check, words)| Remark { check, words }));
            }
        }
    }
    Ok(remarks)
}

/// Runs the study with all its rules and no leakage above `s_per_km`, and says for each of the
/// `failed` checks what that shows.
fn confirmed_advice(
    case: &Case,
    failed: &[&Check],
    mut s_per_km: f64,
    traffic: &Traffic,
    control: Control,
) -> Result<Vec<String>> {
    let progress = Progress::new(control, &CONFIRMING_RUNS);
    let mut confirmed: Vec<Option<String>> = vec![None; failed.len()];

    for number in 0..CONFIRMING_RUNS.len() {
        let study = capped(&case.model.study, s_per_km);
        let run = Case::run(study, traffic, &progress.part(number), &mut ());
        let Some(insulated) = if_possible(run)? else { break };

        let counterpart =
            |check: &Check| insulated.checks.iter().find(|own| own.is_of_same_rule(check));
        let shares = failed.iter().filter_map(|check| counterpart(check));
        let Some((share, tightest)) = greatest(shares.map(|own| (share_of_limit(own), own))) else {
            break;
        };

        for (check, words) in failed.iter().zip(&mut confirmed) {
            if words.is_none()
                && let Some(own) = counterpart(check)
                && is_within_its_limit(own)
            {
                let mut advice = advice(case, &insulated, s_per_km);
                if share_of_limit(own) < AS_TIGHT_SHARE * share {
                    advice += &format!("; that figure was sought for {}", tightest.rule);
                }
                *words = Some(advice);
            }
        }
        if is_within_its_limit(tightest) {
            break;
        }
        s_per_km = three_digits_below(RETRY_SHARE * s_per_km / share);
    }

    let unconfirmed = || "no leakage was found with which it would pass".into();
    Ok(confirmed.into_iter().map(|words| words.unwrap_or_else(unconfirmed)).collect())
}

fn is_within_its_limit(check: &Check) -> bool {
    check.value.zip(check.limit).is_none_or(|(value, limit)| !exceeds(value, limit))
}

/// Says what would have to change, and names a rule that would fail for it.
fn advice(case: &Case, insulated: &Case, s_per_km: f64) -> String {
    let fails = |check: &Check| check.verdict == Verdict::Fail;
    let failed_before =
        |check: &Check| case.checks.iter().any(|old| old.is_of_same_rule(check) && fails(old));
    let newly_failed = insulated.checks.iter().find(|check| fails(check) && !failed_before(check));

    let places = listed_plain(leakier_than(&case.model.study, s_per_km), MOST_NAMED);
    let drawback = match newly_failed {
        Some(check) => format!(", but {} would then fail", check.rule),
        None => String::new(),
    };
    format!(
        "on {places}, it would pass with leakage of at most {} S/km{drawback}",
        figure(s_per_km)
    )
}
