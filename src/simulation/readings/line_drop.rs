//! The drop in the contact line alone, below the highest feeding point of its district.

use super::grid_voltages::Points;
use super::slice_readings::SliceReadings;
use crate::index::SectionIndex;
use crate::network::SectionEnd;
use crate::simulation::model::Model;
use crate::simulation::statistics::Extreme;

/// At the places of the grid, and under the vehicles.
pub fn greatest(model: &Model, on_grid: &Points<f64>, readings: &SliceReadings) -> Option<Extreme> {
    let Model { grid, circuit, network, districts, .. } = model;
    // The line against earth, in the sense of its polarity.
    let potential_v = |section: SectionIndex, line_v: f64, rail_v: f64| {
        line_v + circuit.spans[section].polarity * rail_v
    };
    let at_point_v = |section: SectionIndex, point: usize| {
        potential_v(section, on_grid.line_v[point], on_grid.rail_v[point])
    };
    let at_end_v = |at: &SectionEnd| at_point_v(at.section, grid.end_point(at.section, at.end));

    let mut greatest = None;
    for district in districts {
        let feeding_points_v = district.feeding_points.iter().map(at_end_v);
        let Some(fed_v) = feeding_points_v.reduce(f64::max) else { continue };

        for &section in &district.sections {
            for point in grid.by_section[section].clone() {
                let drop_v = fed_v - at_point_v(section, point);
                greatest = Extreme::higher(greatest, readings.extreme(drop_v, grid.places[point]));
            }
        }
        for vehicle in &readings.vehicles {
            let section = network.section_at(vehicle.place);
            if district.sections.binary_search(&section).is_ok() {
                let drop_v = fed_v - potential_v(section, vehicle.voltage_v, vehicle.rail_v);
                greatest = Extreme::higher(greatest, readings.extreme(drop_v, vehicle.place));
            }
        }
    }
    greatest
}
