//! What a design buys, and what else it could.

use crate::design::supply::{AtHeadway, Bought, Designed, Reason};
use crate::notation::short;
use crate::output::{Cell, Table, row};
use crate::report::wording::design::{location, purchases, reason};
use crate::report::wording::values::yes_or_no;

/// The columns that say what happens without a purchase.
const REASON_COLUMNS: &str = "without_it, rule, value, limit, unit, case";

pub fn substations(designed: &Designed) -> Table {
    let rows = designed
        .substations()
        .map(|own| with_reason(row![&own.id, &own.what, sum(own.cost)], designed, own));
    Table::new(&format!("site, type, cost, where, {REASON_COLUMNS}"), rows)
}

pub fn remedies(designed: &Designed) -> Table {
    let rows = designed.remedies().map(|own| {
        with_reason(row![&own.id, own.kind.word(), &own.what, sum(own.cost)], designed, own)
    });
    Table::new(&format!("remedy, kind, what, cost, where, {REASON_COLUMNS}"), rows)
}

fn with_reason(mut row: Vec<Cell>, designed: &Designed, bought: &Bought) -> Vec<Cell> {
    let check = match &bought.reason {
        Some(Reason::Needed(check)) => Some(check),
        _ => None,
    };
    row.extend(row![
        location(&designed.given, bought),
        reason(bought),
        check.map(|check| &check.rule),
        check.and_then(|check| check.value),
        check.and_then(|check| check.limit),
        check.map(|check| check.unit),
        check.map(|check| &check.case),
    ]);
    row
}

pub fn costs(designed: &Designed) -> Table {
    let price =
        |bought: &mut dyn Iterator<Item = &Bought>| bought.fold(0.0, |sum, own| sum + own.cost);
    let mut rows = vec![
        row!["substations", sum(price(&mut designed.substations()))],
        row!["remedies", sum(price(&mut designed.remedies()))],
    ];
    if designed.loss_prices.is_some() {
        rows.push(row!["losses", sum(designed.losses_cost)]);
    }
    rows.push(row!["total", sum(designed.total())]);
    Table::new("item, cost", rows)
}

pub fn alternatives(designed: &Designed) -> Table {
    let rows = designed.alternatives.iter().map(|other| {
        let more = other.total - designed.total();
        row![
            sum(other.total),
            sum(more),
            purchases(&other.without),
            purchases(&other.with),
            sum(other.price)
        ]
    });
    Table::new("cost, more, without, with, price", rows)
}

/// A headway for which nothing was found has no figures.
pub fn headways(all: &[AtHeadway]) -> Table {
    let rows = all.iter().map(|own| {
        let found = own.found.as_ref();
        row![
            Cell::Exact(own.headway_s),
            yes_or_no(found.is_some()),
            found.map(|found| sum(found.total)),
            found.map(|found| sum(found.price)),
            found.map(|found| found.substations),
            found.map(|found| yes_or_no(found.is_exhaustive)),
        ]
    });
    Table::new("headway_s, found, cost, price, substations, exhaustive", rows)
}

/// To a millionth, which keeps prices whole that are given in millions.
fn sum(money: f64) -> Cell {
    const DECIMALS: usize = 6;
    Cell::Exact(short(money, DECIMALS).parse().unwrap_or(money))
}
