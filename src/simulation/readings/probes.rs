//! Line voltage and rail potential at the study's probes.

use crate::simulation::model::Model;
use crate::solver::Block;

#[derive(Clone, Copy, Debug)]
pub struct ProbeReading {
    /// `None` where the line is not fed.
    pub line_v: Option<f64>,
    pub rail_v: f64,
}

/// In closed form at their exact places, so a probe adds nothing to the grid and changes no result.
pub fn read(model: &Model, block: &Block, lane: usize) -> Vec<ProbeReading> {
    let Model { study, network, circuit, .. } = model;
    let mut vehicles = Vec::new();
    let readings = study.probes.iter().map(|probe| {
        let section = network.section_on_side(probe.place, probe.side);
        let fraction = network.sections[section].fraction(probe.place.at_m);
        let state = block.span(circuit, section).in_lane(lane, &mut vehicles);
        ProbeReading {
            line_v: model.is_fed(section).then(|| state.line_v(fraction)),
            rail_v: state.rail_v(fraction),
        }
    });
    readings.collect()
}
