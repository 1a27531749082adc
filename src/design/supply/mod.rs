//! The cheapest substations and remedies with which a study passes.
//!
//! Each folder uses only those before it.
//!
//! - `market`: what can be bought. A *scheme* is a set of purchases.
//! - `testing`: how a scheme fares in one case, with its whole traffic or on a sample.
//! - `search`: from scheme to scheme.
//! - `outcome`: the answer, which has been read back from its text and assessed in full.
//!
//! The search watches only the outages of substations. If the full assessment finds one of another
//! kind to fail, it watches that kind too and goes on.

mod market;
mod outcome;
mod search;
mod testing;

pub use outcome::{AtHeadway, Bought, Designed, Headways, Sizing};
pub use search::Reason;

use crate::assessment::{Progress, Scope};
use crate::design::sizing;
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use crate::study::Study;
use market::{Groundwork, Market, Scheme};
use outcome::{Alternative, Certified, Effort, Found, Own};
use search::{Explorer, Passed, Proof};
use testing::{Demands, Tester, losses_cost};

/// How long the search, the full assessment and each further headway take against each other.
const SEARCH_WEIGHT: f64 = 8.0;
const ASSESSMENT_WEIGHT: f64 = 1.0;
const HEADWAY_WEIGHT: f64 = 2.0;

/// What a design is held to, and what is sought beside it.
#[derive(Clone, Copy)]
pub struct Brief {
    /// The study's own scenarios and outages are added to this, unless `normal_only`.
    pub scope: Scope,
    pub normal_only: bool,
    pub wants_headways: bool,
}

/// Refuses a study whose rows or scenarios name a substation that a design may not have.
pub fn check_references(study: &Study) -> Result<()> {
    Groundwork::new(study)?.check_references()
}

/// The study with everything that it offers, which is refused if any of that is.
pub fn with_everything(study: &Study) -> Result<Study> {
    let groundwork = Groundwork::new(study)?;
    groundwork.check_offers(&Market::new(&groundwork.given)?)
}

pub fn design(study: &Study, brief: Brief, control: Control) -> Result<Designed> {
    let groundwork = Groundwork::new(study)?;
    let given = &groundwork.given;
    let market = Market::new(given)?;
    groundwork.check_references()?;
    let effort = given.offers.keys.effort.unwrap_or(1.0);
    let mut headways_s = Headways::wanted_s(given)?;
    headways_s.retain(|_| brief.wants_headways);

    let mut scope = brief.scope;
    if !brief.normal_only {
        scope.scenarios |= study.scenario.is_none() && !study.scenarios.is_empty();
        scope.outages |= groundwork.has_outages();
    }

    let weights = [SEARCH_WEIGHT, ASSESSMENT_WEIGHT, HEADWAY_WEIGHT * headways_s.len() as f64];
    let progress = Progress::new(control, &weights);
    let [in_search, in_assessment, in_headways] = [0, 1, 2].map(|part| progress.part(part));
    let mut explorer =
        Explorer::new(Tester::new(&market, &groundwork, scope, &in_search)?, effort)?;
    let Answer { scheme, reasons, alternatives, certified } = find(&mut explorer, &in_assessment)?;

    let losses_cost = losses_cost(&certified.normal, market.losses);
    let total = market.price(&scheme) + losses_cost;
    let found = certified
        .passes()
        .then(|| Found::new(&market, &scheme, total, explorer.proof.is_exhaustive));
    let own =
        Own { market: &market, groundwork: &groundwork, scope, effort, scheme: &scheme, found };
    let headways = Headways::new(own, &headways_s, &in_headways)?;

    let mut bought: Vec<Bought> = scheme.purchases().map(|own| Bought::new(&market, own)).collect();
    for (own, reason) in bought.iter_mut().zip(reasons) {
        own.reason = Some(reason);
    }

    let tester = &explorer.tester;
    let proposed = given.substations.iter().filter(|own| own.is_proposed);
    let mut designed = Designed {
        given: given.clone(),
        certified,
        bought,
        proposed: proposed.map(|own| own.id.clone()).collect(),
        loss_prices: market.losses,
        losses_cost,
        proof: explorer.proof,
        effort: Effort {
            offers: market.offers.len(),
            exact_runs: tester.work.exact_runs,
            sampled_runs: tester.work.sampled_runs,
        },
        alternatives: alternatives
            .iter()
            .map(|other| Alternative::new(&market, &scheme, other))
            .collect(),
        headways,
        sizing: None,
        assumptions: given.offers.assumptions.clone(),
    };
    if market.has_cable_prices && designed.passes() {
        size_feeders(&mut designed, &groundwork, brief.normal_only, &tester.demands, &|_| {
            control(1.0)
        })?;
    }
    if market.has_cables() || designed.sizing.is_some() {
        designed.proof = Proof::default();
    }
    Ok(designed)
}

struct Answer {
    scheme: Scheme,
    /// One for each purchase, if it passes.
    reasons: Vec<Reason>,
    alternatives: Vec<Passed>,
    certified: Certified,
}

/// The cheapest scheme that was found to pass in full, or else the one that came nearest.
fn find(explorer: &mut Explorer, control: Control) -> Result<Answer> {
    let Tester { market, groundwork, scope, .. } = explorer.tester;
    let demands = explorer.tester.demands.clone();
    let certify = |scheme: &Scheme| {
        Certified::new(groundwork, groundwork.text(market, scheme)?, scope, &demands, control)
    };

    let mut start = None;
    loop {
        explorer.search(start)?;
        // Alternatives and reasons may each turn up a cheaper design, so both are always sought.
        let found = explorer.seek_alternatives()?;
        let confirmed = explorer.confirm_alternatives(found)?;
        let Some((best, reasons)) = explorer.best_with_reasons()? else { break };
        let alternatives = explorer.alternatives_to(&best.scheme, confirmed);

        let certified = certify(&best.scheme)?;
        if certified.passes() {
            return Ok(Answer { scheme: best.scheme, reasons, alternatives, certified });
        }
        if !explorer.watch(certified.breached_kinds.iter().copied()) {
            return Ok(Answer {
                scheme: best.scheme,
                reasons: Vec::new(),
                alternatives: Vec::new(),
                certified,
            });
        }
        start = Some(best.scheme);
    }

    // What came nearest may have no solution, and then there is more to say of the stoutest.
    let mut scheme = explorer.closest();
    let mut certified = if_possible(certify(&scheme))?;
    if certified.is_none() {
        scheme = explorer.stoutest();
        certified = Some(certify(&scheme)?);
    }
    let certified = certified.expect("it was set just now");
    Ok(Answer { scheme, reasons: Vec::new(), alternatives: Vec::new(), certified })
}

/// As `size` does. Its cables are taken only if the design then passes again in full.
fn size_feeders(
    designed: &mut Designed,
    groundwork: &Groundwork,
    normal_only: bool,
    demands: &Demands,
    control: Control,
) -> Result<()> {
    let study = groundwork.in_its_case(designed.certified.text.study()?)?;
    if study.feeders.iter().all(|feeder| feeder.cable().is_none()) {
        return Ok(());
    }
    designed.sizing = Some(Sizing::Left);

    let sized = if_possible(sizing::size(&study, normal_only, control))?;
    let Some(sized) = sized.filter(|sized| sized.after.passes) else { return Ok(()) };
    let scope = designed.certified.assessment.scope;
    let certified = Certified::new(groundwork, sized.study_text(&study)?, scope, demands, control);
    if let Some(certified) = if_possible(certified)?.filter(Certified::passes) {
        designed.losses_cost = losses_cost(&certified.normal, designed.loss_prices);
        designed.certified = certified;
        designed.enter_sizing(&study, &sized);
        designed.sizing = Some(Sizing::Taken(Box::new(sized)));
    }
    Ok(())
}
