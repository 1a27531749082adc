//! The tables of a sizing.

use crate::design::sizing::{Choice, SizedFeeder, SizedNetwork, Totals};
use crate::output::{Cell, Table, row};
use crate::report::wording::sizing::feeder_id;
use crate::report::wording::values::yes_or_no;

/// A row for each feeder that was sized.
pub fn feeders(sized: &SizedNetwork) -> Table {
    let columns = "feeder, economic_mm2, chosen_mm2, governed_by, resistor_ohm, drop_v, \
                   annual_cost, cable, material, length_m, given_mm2, mean_a, rms_a, \
                   quarter_hour_a, rating_a, loss_hours, economic_drop_v, booster_v, booster_a, \
                   booster_kw, booster_kwh_per_year, booster_annual_saving, installed_cost, \
                   present_value, metal_t, status, governing_rule, governing_case";
    Table::new(columns, sized.feeders.iter().map(|feeder| feeder_row(sized, feeder)))
}

fn feeder_row(sized: &SizedNetwork, feeder: &SizedFeeder) -> Vec<Cell> {
    let prices = &sized.prices;
    let choice = &feeder.choice;
    let cable = &choice.cable;
    let loading = feeder.loading;
    let annual_cost = choice.yearly_cost(prices, loading);

    let if_boosted = |value: f64| (choice.boost_ohm > 0.0).then_some(value);
    let boost_kwh = choice.boost_ohm * loading.mean_square * prices.hours_per_year / 1000.0;
    let booster_efficiency = prices.booster.map_or(1.0, |booster| booster.efficiency);

    row![
        // The choice.
        feeder_id(sized, feeder),
        feeder.economic_mm2,
        Cell::Exact(cable.total_mm2()),
        feeder.governed_by.word(),
        Cell::Fixed(choice.resistor_ohm, 6),
        feeder.drop_v,
        annual_cost,
        // The cable.
        choice.describe(),
        &cable.material.id,
        Cell::Exact(cable.length_m),
        feeder.given.as_ref().map(|given| Cell::Exact(given.cable.total_mm2())),
        // Its load.
        loading.mean_a,
        loading.mean_square.sqrt(),
        loading.quarter_hour_a,
        cable.continuous_a(),
        prices.loss_hours(loading),
        feeder.economic_drop_v,
        // Its booster.
        if_boosted(choice.boost_ohm * loading.quarter_hour_a),
        if_boosted(loading.quarter_hour_a),
        if_boosted(choice.booster_w(loading) / 1000.0),
        if_boosted(boost_kwh / booster_efficiency),
        feeder.booster_saving,
        // What it takes.
        choice.installed(prices, loading),
        prices.annuity_years.map(|years| years * annual_cost),
        cable.tonnes(),
        // How it stands with the rules.
        if sized.after.passes { "design" } else { "closest attempt; it fails" },
        feeder.ruled_by.as_ref().map(|check| &check.rule),
        feeder.ruled_by.as_ref().map(|check| &check.case),
    ]
}

/// The booster columns of [`feeders`], for the feeders that have a value in the first of them
/// that holds any.
pub fn boosters(feeders: &Table) -> Table {
    let columns =
        "feeder, booster_v, booster_a, booster_kw, booster_kwh_per_year, booster_annual_saving";
    let has_value = |row: &[Cell]| matches!(row, [_id, first, ..] if *first != Cell::Empty);
    feeders.select(columns).filtered(has_value)
}

/// The costs of the study as it was given, if that can be solved, and of the design.
pub fn costs(sized: &SizedNetwork) -> Table {
    let mut rows = Vec::new();
    if let Some(before) = &sized.before {
        rows.push(cost_row("before", before));
    }
    rows.push(cost_row("after", &sized.after));

    let columns = "design, feeders_annual_cost, other_losses_annual_cost, annual_cost, \
                   installed_cost, metal_t, fails";
    Table::new(columns, rows)
}

fn cost_row(design: &str, totals: &Totals) -> Vec<Cell> {
    row![
        design,
        totals.feeders_cost,
        totals.other_losses_cost,
        totals.feeders_cost + totals.other_losses_cost,
        totals.installed,
        totals.tonnes,
        yes_or_no(!totals.passes),
    ]
}

/// The choice at other prices, with a row for each feeder and each set of prices.
pub fn sensitivity(sized: &SizedNetwork) -> Table {
    let mut rows = Vec::new();
    for (slot, feeder) in sized.feeders.iter().enumerate() {
        let id = feeder_id(sized, feeder);
        rows.push(choice_row(id, "as given", &feeder.choice));
        for variant in &sized.sensitivities {
            rows.push(choice_row(id, variant.name, &variant.choices[slot]));
        }
    }
    Table::new("feeder, prices, chosen_mm2, cable", rows)
}

fn choice_row(id: &str, prices: &str, choice: &Choice) -> Vec<Cell> {
    row![id, prices, Cell::Exact(choice.cable.total_mm2()), choice.describe()]
}

/// The same with a column for each set of prices.
pub fn sensitivity_side_by_side(sized: &SizedNetwork) -> Table {
    let mut rows = Vec::new();
    for (slot, feeder) in sized.feeders.iter().enumerate() {
        let mut row = row![feeder_id(sized, feeder), feeder.choice.describe()];
        for variant in &sized.sensitivities {
            row.push(variant.choices[slot].describe().into());
        }
        rows.push(row);
    }
    let names: Vec<&str> = sized.sensitivities.iter().map(|variant| variant.name).collect();
    Table::new(&format!("feeder, as given, {}", names.join(", ")), rows)
}
