//! The chapter on stray current: leakage and corrosion, structures, pipes, devices and joints.

use crate::assessment::Case;
use crate::design::Advice;
use crate::notation::{counted, figure};
use crate::report::document::Chapter;
use crate::report::figures::{RouteAxis, leakage, pipe, structure};
use crate::report::findings::leakage::DailyLeakage;
use crate::report::tables;
use crate::simulation::{Leakage, StrayCurrent};
use crate::study::rule_set::Measure;

/// Further figures of each kind are only files.
const LEAKAGE_FIGURES_SHOWN: usize = 1;
const STRUCTURE_FIGURES_SHOWN: usize = 6;
const PIPE_FIGURES_SHOWN: usize = 6;

/// The table of corrosion has room for all structures and pipes, and so many outlets and tracks.
const OUTLETS_SHOWN: usize = 12;
const TRACKS_SHOWN: usize = 12;

pub fn chapter(case: &Case, advice: &Advice) -> Chapter {
    let study = &case.model.study;
    let stray = case.evidence().stray();
    let cells = stray.leakage();
    let mut chapter = Chapter::new("Stray current");

    let states_leakage = cells.iter().any(|cell| cell.s_per_km.is_some());
    if states_leakage || !case.model.outlets.is_empty() {
        add_totals(&mut chapter, stray, advice);
        add_leakage(&mut chapter, case, stray, &cells);
        add_corrosion(&mut chapter, stray);
    }
    if !study.structures.is_empty() {
        add_structures(&mut chapter, stray);
    }
    if !study.pipes.is_empty() {
        add_pipes(&mut chapter, stray);
    }
    if !study.devices.is_empty() {
        chapter.heading("Limiting devices and diodes");
        chapter.filed_table("devices.csv", tables::stray_current::devices(stray));
    }
    if !study.survey.is_empty() {
        add_repairs(&mut chapter, stray);
    }
    chapter
}

fn add_totals(chapter: &mut Chapter, stray: StrayCurrent, advice: &Advice) {
    let scaling = stray.scaling().map_or(String::new(), |how| format!(" For daily means, {how}."));
    chapter.text(format!(
        "The total is all that leaves the traction circuit, by leakage and through bonds and \
         devices.{scaling}"
    ));
    if !advice.is_sought && !stray.model.study.devices.is_empty() {
        chapter.text("Advice was turned off, so what the devices add to it was not sought.");
    }
    let columns = "leakage_mean_a, leakage_peak_a, total_mean_a, total_peak_a, added_by_devices_a";
    let totals = tables::stray_current::totals(stray, advice.without_devices_a);
    chapter.filed_columns("stray.csv", totals, columns);
}

/// The route on which the rule on leakage finds its worst comes first.
fn add_leakage(chapter: &mut Chapter, case: &Case, stray: StrayCurrent, cells: &[Leakage]) {
    let study = &case.model.study;
    let points = DailyLeakage::all(stray, cells);
    chapter.file("leakage.csv", tables::stray_current::leakage(study, &points));

    let check = case.checks.iter().find(|check| check.measure == Some(Measure::StrayPerLength));
    let worst_place = check.and_then(|check| check.place);
    let routes = RouteAxis::chosen(study, worst_place.as_slice());
    let figures = routes.iter().filter_map(|axis| leakage::figure(axis, &points));
    chapter.first_figures(figures, LEAKAGE_FIGURES_SHOWN);
}

fn add_corrosion(chapter: &mut Chapter, stray: StrayCurrent) {
    chapter.heading("Corrosion");
    chapter.text(format!(
        "By Faraday's law, for {} h a year at the mean of the service. \
         The file gives it for every 100 m.",
        figure(stray.hours_per_year())
    ));

    let study = &stray.model.study;
    let outlets = stray.model.outlets.len().min(OUTLETS_SHOWN);
    let mut totals = tables::stray_current::corrosion_totals(stray);
    totals.rows.truncate(study.structures.len() + study.pipes.len() + outlets + TRACKS_SHOWN);

    let shown = totals.select("kind, id, metal, mean_a, ah_per_year, kg_per_year");
    chapter.shown_file("corrosion.csv", shown, tables::stray_current::corrosion(stray));
}

fn add_structures(chapter: &mut Chapter, stray: StrayCurrent) {
    chapter.heading("Structures");
    chapter.filed_table("structures.csv", tables::structures::structures(stray));
    chapter.file("structure-profiles.csv", tables::structures::structure_profiles(stray));

    let structures = stray.model.study.structures.keys();
    let figures = structures.flat_map(|index| structure::figures(stray, index));
    chapter.first_figures(figures, STRUCTURE_FIGURES_SHOWN);
}

fn add_pipes(chapter: &mut Chapter, stray: StrayCurrent) {
    chapter.heading("Pipes");
    chapter.text(
        "These are estimates. The soil is a uniform half-space with straight tracks on its \
         surface, and the pipe does not act back on the rails. Only a measurement settles whether \
         a pipe is in danger.",
    );
    chapter.file("pipes.csv", tables::structures::pipe_profiles(stray));

    let figures = (0..stray.model.study.pipes.len()).map(|index| pipe::figure(stray, index));
    chapter.first_figures(figures, PIPE_FIGURES_SHOWN);
}

fn add_repairs(chapter: &mut Chapter, stray: StrayCurrent) {
    chapter.heading("Joints to repair");
    chapter.text(format!(
        "Of {}, these are worse than sound ones. \
         They are in order of the drop that a repair saves.",
        counted(stray.model.study.survey.len(), "measured joint")
    ));

    let repairs = tables::joints::repairs(stray);
    let columns = "rank, joint, at, micro_ohm, rail_equivalent_m, must_repair, drop_saved_v, \
                   kwh_per_year_saved";
    chapter.shown_file("repairs.csv", repairs.select(columns), repairs);
}
