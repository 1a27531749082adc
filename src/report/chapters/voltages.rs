//! The chapter on line voltage and rail potential.

use super::routes::shown_routes;
use crate::assessment::Case;
use crate::report::document::Chapter;
use crate::report::figures::map::{self, Layout};
use crate::report::figures::{
    RouteAxis, Voltage, heat_map, mean_drop, touch_voltage, voltage_profile, worst_moment,
};
use crate::report::tables;
use crate::simulation::{Extreme, Profile, TimedVoltage};

/// The profiles along further routes are only files.
const ROUTES_SHOWN: usize = 2;

pub fn chapter(case: &Case, profile: &Profile) -> Chapter {
    let study = &case.model.study;
    let results = &case.results;
    let mut chapter = Chapter::new("Line voltage and rail potential");
    chapter.file("profile.csv", tables::profile(study, profile));

    add_maps(&mut chapter, case, profile);
    add_profiles(&mut chapter, case, profile);
    if let Some(lowest) = results.line_low {
        add_history(&mut chapter, case, Voltage::Line, lowest);
    }
    if let Some(peak) = results.spells(TimedVoltage::Touch).peak {
        add_history(&mut chapter, case, Voltage::Rail, peak);
    }
    if let Some(figure) = touch_voltage::figure(study, results) {
        chapter.figure(figure);
    }
    chapter
}

fn add_maps(chapter: &mut Chapter, case: &Case, profile: &Profile) {
    let study = &case.model.study;
    let results = &case.results;
    let Some(layout) = Layout::new(study) else { return };

    let greatest_rail = Extreme::higher(results.rail_high, results.rail_low.map(Extreme::size));
    let draw = |voltage: Voltage, worst| map::figure(study, &layout, profile, voltage, worst);
    let (of_line, of_rails) = rayon::join(
        || draw(Voltage::Line, results.line_low),
        || draw(Voltage::Rail, greatest_rail),
    );
    chapter.figure(of_line);
    chapter.figure(of_rails);
}

fn add_profiles(chapter: &mut Chapter, case: &Case, profile: &Profile) {
    let routes = shown_routes(case);

    let profiles = routes.iter().flat_map(|axis| {
        Voltage::BOTH.map(|voltage| voltage_profile::figure(axis, voltage, profile, &case.results))
    });
    chapter.first_figures(profiles, ROUTES_SHOWN * Voltage::BOTH.len());

    let mean_drops = routes.iter().filter_map(|axis| mean_drop::figure(axis, case.evidence()));
    chapter.first_figures(mean_drops, ROUTES_SHOWN);
}

/// A voltage over time, and at its worst moment, along the route on which it is `worst`.
fn add_history(chapter: &mut Chapter, case: &Case, voltage: Voltage, worst: Extreme) {
    let Case { model, results, .. } = case;
    let axis = RouteAxis::through(&model.study, worst.place);
    if let Some(figure) = heat_map::figure(&axis, voltage, model, results) {
        chapter.figure(figure);
    }
    if let Some(figure) = worst_moment::figure(&axis, voltage, model, results) {
        chapter.figure(figure);
    }
}
