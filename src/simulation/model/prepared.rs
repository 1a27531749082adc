//! The model: all that is worked out from a study before the first slice.

use super::neutral_sections::NeutralSections;
use crate::error::Result;
use crate::index::{ByFeeder, SectionIndex, SubstationIndex};
use crate::metering::{self, District, Grid, Metered, Outlet, Reach};
use crate::network::Network;
use crate::soil::{self, PipeField};
use crate::solver::Circuit;
use crate::study::Study;
use crate::traffic::{Slice, Traffic};

/// Each point of a pipe keeps a factor for each place of the grid, so this bounds the memory.
const MOST_PIPES_TIMES_PLACES: usize = 500_000;

/// A study made ready to solve. No run changes it.
#[derive(Clone, Debug)]
pub struct Model {
    pub study: Study,
    pub network: Network,
    pub circuit: Circuit,
    pub grid: Grid,
    pub reach: Reach,
    pub districts: Vec<District>,
    pub metered: Vec<Metered>,
    pub outlets: Vec<Outlet>,
    /// One for each pipe, and then those of layouts that the study leaves open.
    pub pipes: Vec<PipeField>,
    /// The sections that lie in workshops.
    pub workshops: Vec<SectionIndex>,
    /// For each feeder, the substation at whose busbar it ends.
    pub feeder_substation: ByFeeder<Option<SubstationIndex>>,
    neutral_sections: NeutralSections,
}

impl Model {
    /// Fails if a fixed load stands where it cannot be fed.
    pub fn new(study: Study, traffic: &Traffic) -> Result<Self> {
        if study.substations.is_empty() {
            let remedy = "let `railvolt design` choose some, or add a [[substation]] table";
            return Err(study.origin.says("the study has sites, but no substation", remedy).into());
        }
        let network = Network::new(&study)?;
        let circuit = Circuit::new(&study, &network)?;
        let grid = Grid::new(&study, &network, &circuit, &traffic.known_places());
        check_size_of_pipe_fields(&study, &grid)?;

        let outlets = metering::outlets(&study, &circuit);
        let is_workshop = |section: &SectionIndex| network.sections[*section].bed.workshop;
        let feeders = study.feeders.iter();
        let model = Self {
            reach: Reach::new(&study, &network, &grid),
            districts: metering::districts(&study, &network),
            metered: metering::metered(&study, &circuit),
            pipes: soil::fields(&study, &network, &grid, &outlets),
            workshops: network.sections.keys().filter(is_workshop).collect(),
            feeder_substation: feeders.map(|feeder| study.substation_of(feeder)).collect(),
            neutral_sections: NeutralSections::new(&study, &network),
            study,
            network,
            circuit,
            grid,
            outlets,
        };

        model.check_supply()?;
        Ok(model)
    }

    pub fn is_neutral(&self, section: SectionIndex) -> bool {
        self.neutral_sections.contains(section)
    }

    /// Moves the vehicles that coast through neutral sections onto fed line.
    pub fn coast(&self, slice: &mut Slice) {
        self.neutral_sections.move_to_edges(&self.study, &self.network, slice);
    }
}

fn check_size_of_pipe_fields(study: &Study, grid: &Grid) -> Result<()> {
    if study.pipes.len() * grid.len() <= MOST_PIPES_TIMES_PLACES {
        return Ok(());
    }
    let cause = format!("pipes times places are over the limit of {MOST_PIPES_TIMES_PLACES}");
    let remedy = "give a longer `profile_step_m`, or study the pipes in groups";
    Err(study.origin.says(cause, remedy).into())
}
