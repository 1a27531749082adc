//! Where the search for a design that holds starts from, and how high it aims.

use super::cables::Verified;
use super::choices::{Slot, slots, thickest};
use super::connect::with_set;
use super::guard::Guard;
use super::reinforce::{Reinforced, priced, reinforce};
use super::standard::{Standard, falls_short};
use crate::error::{Result, if_possible};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// Losses this much dearer buy the thickest cables that can still be balanced.
const THICKEST: f64 = 1e6;

/// The later are tried only if they mend more, or the earlier do not hold.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    Economic,
    /// The return feeders of a substation are sized one by one, with no common drop.
    Unbalanced,
    /// With further candidates.
    Connected,
}

/// The cheapest design that is no worse than the given network, and if it can be, better in the study's own cases.
pub fn held_to_the_assessment(
    guard: &mut Guard,
    economic: Verified,
    given: Option<&Verified>,
) -> Result<Reinforced> {
    let study = guard.given;
    let as_given = if guard.scope.outages { guard.assess(study)? } else { None };
    let standard = as_given.as_ref().map(Standard::of).unwrap_or_default();

    let mut starts = vec![Start::Economic];
    starts.extend(economic.groups.iter().any(|group| group.len() > 1).then_some(Start::Unbalanced));
    let mut plans: Vec<_> = starts.iter().map(|start| (standard.clone(), *start)).collect();
    if guard.scope.outages && as_given.as_ref().is_none_or(|given| falls_short(study, given)) {
        let has_spare_candidates =
            economic.study.feeders.len() < study.feeders.len() + study.candidates.len();
        starts.extend(has_spare_candidates.then_some(Start::Connected));
        for start in starts {
            let raised = raised(guard, &standard, start, &economic)?;
            let is_higher = raised.height() > standard.height();
            plans.extend(is_higher.then_some((raised, start)));
        }
    }
    plans.sort_by_key(|(standard, _)| Reverse(standard.height()));

    let mut found = None;
    for (aim, start) in plans {
        guard.hold_to(aim);
        let from = match start {
            Start::Economic => Some(economic.clone()),
            Start::Unbalanced => if_possible(unbalanced(guard, &economic))?,
            Start::Connected => if_possible(connected(guard))?,
        };
        let Some(from) = from else { continue };
        let given = given.filter(|_| from.study.feeders.len() == study.feeders.len());
        let own = reinforce(guard, from, given)?;
        if own.holds(guard) {
            found = Some(own);
            break;
        }
        if start == Start::Economic {
            found = Some(own);
        }
    }
    let unjudged = |design| Reinforced { design, assessment: None, causes: BTreeMap::new() };
    let found = found.unwrap_or_else(|| unjudged(economic));

    // With candidates, the network as it is given is one more set of them. It is the last resort too.
    let is_a_design = found.holds(guard);
    let takes_candidates = found.design.study.feeders.len() > study.feeders.len();
    let is_better =
        |given: &&Verified| !is_a_design || takes_candidates && given.cost() < found.design.cost();
    let Some(given) = given.filter(|given| given.passes()).filter(is_better) else {
        return Ok(found);
    };
    let from_given = reinforce(guard, given.clone(), None)?;
    let unchanged = Reinforced { assessment: as_given, ..unjudged(given.clone()) };
    Ok([from_given, unchanged].into_iter().find(|own| own.holds(guard)).unwrap_or(found))
}

/// `standard`, and whatever more the stoutest design from this start meets.
fn raised(
    guard: &Guard,
    standard: &Standard,
    start: Start,
    economic: &Verified,
) -> Result<Standard> {
    let strongest = match start {
        Start::Economic => guard.assess_design(economic, &priced(guard, economic, THICKEST))?,
        Start::Unbalanced => guard.assess_design(economic, &thickest(&economic.slots))?,
        Start::Connected => {
            match if_possible(stoutest(guard, &vec![true; guard.given.candidates.len()]))? {
                Some(all) => guard.assess_design(&all, &all.point.design)?,
                None => None,
            }
        }
    };
    Ok(strongest
        .map_or_else(|| standard.clone(), |own| standard.clone().raised_to(&own, guard.given)))
}

fn unbalanced(guard: &Guard, like: &Verified) -> Result<Verified> {
    let slots: Vec<Slot> =
        like.slots.iter().map(|slot| Slot { returns_to: None, ..slot.clone() }).collect();
    let first = guard.workshop.verify(&like.study, &slots, thickest(&slots))?;
    guard.workshop.choose_cables(&like.study, first)
}

/// A set of candidates with the thickest cables.
fn stoutest(guard: &Guard, set: &[bool]) -> Result<Verified> {
    let study = with_set(guard.given, set);
    let slots = slots(&study, guard.workshop.prices)?;
    guard.workshop.verify(&study, &slots, thickest(&slots))
}

/// All candidates but those that the standard can do without, of which the longest go first.
fn connected(guard: &Guard) -> Result<Verified> {
    let candidates = &guard.given.candidates;
    let length_m = |index: &usize| candidates[*index].cable().map_or(0.0, |cable| cable.length_m);
    let mut order: Vec<usize> = (0..candidates.len()).collect();
    order.sort_by(|a, b| length_m(b).total_cmp(&length_m(a)));

    let mut set = vec![true; candidates.len()];
    for index in order {
        set[index] = false;
        let holds = match if_possible(stoutest(guard, &set))? {
            Some(design) => {
                let assessment = guard.assess_design(&design, &design.point.design)?;
                assessment.is_some()
                    && Reinforced { design, assessment, causes: BTreeMap::new() }.holds(guard)
            }
            None => false,
        };
        set[index] = !holds;
    }
    unbalanced(guard, &stoutest(guard, &set)?)
}
