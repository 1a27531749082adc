//! The chapters of a design: what it buys and why, and how it fares in its cases.

use super::{outages, sizing};
use crate::design::supply::{Designed, Headways, Sizing};
use crate::report::document::Chapter;
use crate::report::figures::map::{self, Layout};
use crate::report::figures::{design_profile, headway_cost};
use crate::report::tables;
use crate::report::wording::cases;
use crate::report::wording::design::{conclusion, extent, remarks};
use crate::simulation::Profile;

/// Both voltages along two routes. Further profiles are only files.
const PROFILES_SHOWN: usize = 4;

pub fn chapters(designed: &Designed) -> Vec<Chapter> {
    let certified = &designed.certified;
    let assessment = &certified.assessment;
    let mut chapters = vec![of_design(designed)];
    if !assessment.scenarios.is_empty() {
        chapters.push(of_scenarios(designed));
    }
    if !assessment.outages.is_empty() {
        chapters.push(outages::without_envelopes(&certified.normal, assessment));
    }
    if let Some(Sizing::Taken(sized)) = &designed.sizing {
        chapters.push(sizing::chapter(sized));
    }
    chapters
}

fn of_design(designed: &Designed) -> Chapter {
    let title = if designed.passes() { "The design" } else { "The closest attempt" };
    let mut chapter = Chapter::new(title);
    chapter.text(format!("{} {}", conclusion(designed), extent(designed)));
    chapter.list(remarks(designed));
    add_purchases(&mut chapter, designed);
    add_figures(&mut chapter, designed);
    if designed.passes() {
        add_alternatives(&mut chapter, designed);
    }
    add_headways(&mut chapter, designed);
    chapter
}

/// Only a design that passes has rows in these files, so no program can take an attempt for one.
fn add_purchases(chapter: &mut Chapter, designed: &Designed) {
    if !designed.bought.is_empty() {
        chapter.heading(if designed.passes() { "What is bought, and why" } else { "What it has" });
    }
    let files = [
        (
            "design.csv",
            tables::design::substations(designed),
            "site, type, cost, where, without_it",
        ),
        (
            "remedies.csv",
            tables::design::remedies(designed),
            "remedy, what, cost, where, without_it",
        ),
    ];
    for (name, table, columns) in files {
        if designed.passes() {
            chapter.shown_file(name, table.select(columns), table);
        } else {
            chapter.table(table.select(columns));
            chapter.file(name, table.filtered(|_| false));
        }
    }
    if designed.passes() {
        chapter.filed_table("design-costs.csv", tables::design::costs(designed));
    }
}

fn add_figures(chapter: &mut Chapter, designed: &Designed) {
    let certified = &designed.certified;
    let normal = &certified.normal;
    let study = &normal.model.study;
    let in_normal_service = Profile::new(&normal.model, &normal.results);
    let envelope =
        (!certified.assessment.outages.is_empty()).then_some(&certified.assessment.envelope);
    let bought = designed.bought_on(study);

    if let Some(layout) = Layout::new(study) {
        let profile = envelope.unwrap_or(&in_normal_service);
        chapter.figure(map::of_design(study, &layout, profile, envelope.is_some(), &bought));
    }
    chapter.first_figures(
        design_profile::figures(study, &in_normal_service, envelope, &bought),
        PROFILES_SHOWN,
    );
}

fn add_alternatives(chapter: &mut Chapter, designed: &Designed) {
    chapter.heading("The nearest alternatives");
    let table = tables::design::alternatives(designed);
    chapter.text(if table.rows.is_empty() {
        "The search has found and confirmed none."
    } else {
        "Each does without something of the design, and has passed all its cases with the whole \
         traffic."
    });
    chapter.filed_columns("alternatives.csv", table, "cost, more, without, with");
}

fn add_headways(chapter: &mut Chapter, designed: &Designed) {
    chapter.heading("Cost against headway");
    match &designed.headways {
        Headways::NoneStated => {
            chapter.text("No service is given by its headway, so there is none to vary.")
        }
        Headways::NotSought => chapter.text("It was not sought."),
        Headways::Tried(all) => {
            chapter.text(
                "All headways are changed in proportion, and the shortest is named. Each other headway has a shorter \
                 search of its own, whose design has passed all its cases with the whole traffic.",
            );
            chapter.figure(headway_cost::figure(all));
            chapter.filed_table("headways.csv", tables::design::headways(all));
        }
    }
}

fn of_scenarios(designed: &Designed) -> Chapter {
    let assessment = &designed.certified.assessment;
    let trials = &assessment.scenarios;
    let mut chapter = Chapter::new("Scenarios");
    chapter.text(cases::conclusion(trials, "scenario"));
    super::scenarios::add_table_and_matrix(&mut chapter, &assessment.normal.checks, trials);
    chapter
}
