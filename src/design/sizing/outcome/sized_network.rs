//! The result of a sizing, as the report and the job read it.

use super::sized_feeder::{SizedFeeder, sized_feeders};
use super::verdict::Judged;
use crate::assessment::Case;
use crate::design::sizing::cables::{BySlot, Choice, Design, Prices, Slot, study_text};
use crate::design::sizing::linear_model::ModelledDesign;
use crate::design::sizing::normal_service::{Runner, Search, SolvedDesign};
use crate::design::sizing::reinforcement::{Assessor, Reinforced};
use crate::error::Result;
use crate::study::Study;
use crate::study::edit::Edited;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct SizedNetwork {
    pub prices: Prices,
    /// One for each slot, in their order.
    pub feeders: Vec<SizedFeeder>,
    /// The full run of the design.
    pub case: Case,
    pub judged: Judged,
    pub is_for_normal_service: bool,
    /// The study with the candidates that were taken, and the cables that were given.
    connected: Arc<Study>,
    slots: BySlot<Slot>,
    /// `None` if the study as given cannot be solved.
    pub before: Option<Totals>,
    pub after: Totals,
    pub sensitivities: Vec<Sensitivity>,
    /// `None` if the study has no candidates.
    pub search: Option<Search>,
    /// The full runs of normal service.
    pub runs: usize,
    pub is_stable: bool,
}

impl SizedNetwork {
    /// `given` is the study's own design, if that can be solved.
    pub fn new(
        assessor: &Assessor,
        reinforced: Reinforced,
        given: Option<&SolvedDesign>,
        search: Option<Search>,
    ) -> Self {
        let runner = assessor.runner;
        let prices = runner.prices;
        let forecast = runner.forecast(&reinforced.solved, prices);
        let passes = reinforced.holds(assessor);

        Self {
            prices: prices.clone(),
            feeders: sized_feeders(assessor.study, &reinforced, &forecast),
            judged: Judged::new(assessor, &reinforced),
            is_for_normal_service: !assessor.has_further_cases(),
            before: given.map(|given| Totals::of(given, prices)),
            after: Totals { passes, ..Totals::of(&reinforced.solved, prices) },
            sensitivities: sensitivities(runner, &reinforced.solved),
            search,
            runs: runner.runs(),
            is_stable: reinforced.solved.is_stable,
            connected: reinforced.solved.study,
            slots: reinforced.solved.slots,
            case: reinforced.solved.case,
        }
    }

    /// `given` with the design's feeders.
    pub fn study_text(&self, given: &Study) -> Result<Edited> {
        let design: Design = self.feeders.iter().map(|feeder| feeder.choice.clone()).collect();
        study_text(given, &self.connected, &self.slots, &design)
    }
}

/// What a design costs a year, and the metal in it.
#[derive(Clone, Copy, Debug)]
pub struct Totals {
    pub feeders_cost: f64,
    pub other_losses_cost: f64,
    /// The price of the cables and boosters, paid once.
    pub installed: f64,
    /// `None` if some metal has no density.
    pub tonnes: Option<f64>,
    pub passes: bool,
}

impl Totals {
    fn of(solved: &SolvedDesign, prices: &Prices) -> Self {
        let ModelledDesign { design, model } = &solved.modelled;
        let installed = design
            .iter_enumerated()
            .map(|(slot, choice)| choice.installed(prices, model.loading(slot)))
            .sum();
        Self {
            feeders_cost: solved.feeders_cost,
            other_losses_cost: solved.other_losses_cost,
            installed,
            tonnes: design.iter().map(|choice| choice.cable.tonnes()).sum(),
            passes: solved.passes(),
        }
    }
}

/// How the choice moves with prices, under the linear model.
#[derive(Clone, Debug)]
pub struct Sensitivity {
    pub name: &'static str,
    /// One for each of [`SizedNetwork::feeders`].
    pub choices: Vec<Choice>,
}

struct PriceChange {
    name: &'static str,
    energy_factor: f64,
    metal_factor: f64,
}

const PRICE_CHANGES: [PriceChange; 4] = [
    PriceChange { name: "energy −50 %", energy_factor: 0.5, metal_factor: 1.0 },
    PriceChange { name: "energy +50 %", energy_factor: 1.5, metal_factor: 1.0 },
    PriceChange { name: "metal −50 %", energy_factor: 1.0, metal_factor: 0.5 },
    PriceChange { name: "metal +50 %", energy_factor: 1.0, metal_factor: 1.5 },
];

fn sensitivities(runner: &Runner, solved: &SolvedDesign) -> Vec<Sensitivity> {
    let sensitivity = |change: &PriceChange| {
        let prices = runner.prices.scaled(change.energy_factor, change.metal_factor);
        Sensitivity { name: change.name, choices: runner.cheapest_at(solved, &prices).into() }
    };
    PRICE_CHANGES.iter().map(sensitivity).collect()
}
