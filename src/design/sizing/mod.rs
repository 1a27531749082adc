//! Feeders by economy: which cables to buy, and where to connect them.
//!
//! The method, step by step. Each folder uses only those before it.
//!
//! **What can be bought**, in `cables/`:
//!
//! 1. Read the prices (`economy.rs`).
//! 2. Make a *slot* of each feeder that is given by length and section (`slot.rs`), with the cables
//!    on offer for it (`catalogue.rs`). The return feeders of a substation are chosen together, for
//!    one drop (`common_drop.rs`). A *design* is a choice for each slot.
//!
//! **What one run predicts**, in `linear_model/`:
//!
//! 3. From one run, predict currents, losses and voltages for any other design (`compensation.rs`).
//! 4. Find the cheapest design under that model (`descent.rs`).
//!
//! **The economic design**, in `normal_service/`:
//!
//! 5. Run that design in full, and go back to step 3 until the choice is stable (`cable_choice.rs`).
//! 6. With candidates, screen their sets (`screening.rs`), and do steps 2 to 5 for the most hopeful
//!    ones (`candidate_choice.rs`).
//!
//! **Scenarios, outages and short circuits**, in `reinforcement/`:
//!
//! 7. Require a design to be no worse in these than the given network (`requirements.rs`), and
//!    better if that can be had (`plans.rs`).
//! 8. Find a design that meets this (`anchor.rs`), and let each feeder go back towards its economic
//!    cable for as long as all holds (`relaxation.rs`).
//! 9. Read it back from its text, assess it in full, and go back to step 8 with any case that it
//!    loses (`rounds.rs`).
//! 10. Weigh it against the given design (`selection.rs`).
//!
//! **The answer**, in `outcome/`:
//!
//! 11. Give the verdict (`verdict.rs`), and say what governs each feeder (`sized_feeder.rs`).

mod cables;
mod linear_model;
mod normal_service;
mod outcome;
mod reinforcement;

pub use cables::{
    Choice, LossPrices, Prices, cables_on_offer, given_cable, loss_prices, name_in_row,
};
pub use normal_service::Search;
pub use outcome::{Governor, SizedFeeder, SizedNetwork, Totals};

use crate::assessment::Scope;
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;
use normal_service::{
    Connected, Runner, SolvedDesign, choose_cables, choose_candidates, first_run,
};
use reinforcement::{Assessor, cheapest_that_holds, whole_scope};

/// With `normal_only`, the design is held to no scenario, outage or short circuit.
pub fn size(study: &Study, normal_only: bool, control: Control) -> Result<SizedNetwork> {
    let prices = Prices::new(study)?;
    let traffic = Traffic::new(study)?.held(study)?;
    if study.candidates.is_empty() && study.feeders.iter().all(|feeder| feeder.cable().is_none()) {
        let remedy = "give feeders `length_m` and `section_mm2` in place of `ohm`, \
                      or add [[candidate]] tables";
        return Err(study.origin.says("the study has no feeder to size", remedy).into());
    }

    let runner = Runner::new(&prices, &traffic, control);
    let NormalService { given, economic, search } = size_for_normal_service(&runner, study)?;
    if !economic.case.results.is_loaded() {
        let cause = "the study has no load to size feeders for";
        return Err(study.origin.says(cause, "add loads, a trace or services").into());
    }

    let scope = if normal_only { Scope::default() } else { whole_scope(study) };
    let mut assessor = Assessor::new(&runner, study, scope);
    let reinforced = cheapest_that_holds(&mut assessor, economic, given.as_ref())?;

    Ok(SizedNetwork::new(&assessor, reinforced, given.as_ref(), search))
}

/// What steps 2 to 6 find.
struct NormalService {
    /// The study's own design, unless that cannot be solved.
    given: Option<SolvedDesign>,
    economic: SolvedDesign,
    /// `None` if the study has no candidates.
    search: Option<Search>,
}

fn size_for_normal_service(runner: &Runner, study: &Study) -> Result<NormalService> {
    if study.candidates.is_empty() {
        let first = first_run(runner, study)?;
        let given = first.given();
        let economic = choose_cables(runner, first.solved)?;
        return Ok(NormalService { given, economic, search: None });
    }

    // If the study cannot be run as it is, candidates may be what it lacks.
    let given = if_possible(first_run(runner, study))?.and_then(|first| first.given());
    let Connected { solved, search } = choose_candidates(runner, study)?;
    Ok(NormalService { given, economic: solved, search: Some(search) })
}

/// The yearly charge on the study's cables, if it gives the prices.
pub fn cable_charges(study: &Study) -> Option<f64> {
    let prices = Prices::new(study).ok()?;
    let cables = study.feeders.iter().filter_map(|feeder| feeder.cable());
    Some(cables.map(|cable| prices.capital_share * prices.installed_as_is(cable)).sum())
}
