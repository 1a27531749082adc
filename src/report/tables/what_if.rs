//! The checks at each point of a sweep, or of the search for a limit.

use crate::design::what_if::{PointCheck, Search, SweepPoint, Swept};
use crate::output::{Cell, Table, row};
use crate::report::wording::what_if::reason;

const CHECK_COLUMNS: &str = "rule_set, rule, value, limit, unit, verdict, where, time_s, margin_percent, note, case, case_kind";
const VERDICT_COLUMNS: &str = "verdict, reason";

/// The points of a job, each with its values of the varied keys.
pub struct Points<'a> {
    paths: Vec<String>,
    values: Vec<Vec<Cell>>,
    points: Vec<&'a SweepPoint>,
}

impl<'a> Points<'a> {
    /// Numbers are in the unit of their key.
    pub fn of_sweep(swept: &'a Swept) -> Self {
        let varied = &swept.combinations.varied;
        let cells: Vec<Vec<Cell>> = varied
            .iter()
            .map(|vary| match vary.numbers() {
                Some(numbers) => numbers.into_iter().map(Cell::in_full).collect(),
                None => {
                    (0..vary.values.len()).map(|position| vary.label(position).into()).collect()
                }
            })
            .collect();
        let values_at = |point: usize| {
            let positions = swept.combinations.positions(point);
            cells.iter().zip(positions).map(|(own, position)| own[position].clone()).collect()
        };

        Self {
            paths: varied.iter().map(|vary| vary.path.clone()).collect(),
            values: (0..swept.points.len()).map(values_at).collect(),
            points: swept.points.iter().collect(),
        }
    }

    pub fn of_search(search: &'a Search) -> Self {
        Self {
            paths: vec![search.path.clone()],
            values: search.tried.iter().map(|own| vec![Cell::in_full(own.value)]).collect(),
            points: search.tried.iter().map(|own| &own.point).collect(),
        }
    }

    /// A row for each point and rule.
    pub fn checks(&self) -> Table {
        self.table(CHECK_COLUMNS, |point| point.outcome.checks.iter().map(check_row).collect())
    }

    /// A row for each point.
    pub fn verdicts(&self) -> Table {
        self.table(VERDICT_COLUMNS, |point| {
            vec![row![point.verdict().overall_word(), reason(point)]]
        })
    }

    /// The same for a reader: all of it is text, so no digit of a value is lost.
    pub fn verdicts_in_words(&self) -> Table {
        let mut table = self.verdicts();
        for cell in table.rows.iter_mut().flatten() {
            if let Cell::Fixed(value, _) = cell {
                *cell = value.to_string().into();
            }
        }
        table
    }

    fn table(&self, columns: &str, rows_of: impl Fn(&SweepPoint) -> Vec<Vec<Cell>>) -> Table {
        let mut table = Table::new(columns, []);
        table.columns.splice(..0, self.paths.iter().cloned());
        for (values, point) in self.values.iter().zip(&self.points) {
            table.rows.extend(rows_of(point).into_iter().map(|own| [values.clone(), own].concat()));
        }
        table
    }
}

fn check_row(check: &PointCheck) -> Vec<Cell> {
    row![
        &check.rule_set,
        &check.rule,
        check.value,
        check.limit,
        &check.unit,
        check.verdict.to_string(),
        &check.location,
        check.time_s.map(Cell::Exact),
        check.margin_percent,
        &check.note,
        &check.case,
        &check.case_class,
    ]
}

/// Its one row.
pub fn limit(search: &Search) -> Table {
    let failed = search.first_fail();
    let governing = failed.and_then(|failed| failed.point.governing());
    let of_governing = |part: fn(&PointCheck) -> &String| governing.map_or("", |check| part(check));
    let row = row![
        &search.path,
        search.last_pass().map(|passed| Cell::in_full(passed.value)),
        failed.map(|failed| Cell::in_full(failed.value)),
        of_governing(|check| &check.rule),
        of_governing(|check| &check.rule_set),
        failed.map_or("", |failed| failed.point.verdict().overall_word()),
        of_governing(|check| &check.case),
        Cell::in_full(search.step),
    ];
    Table::new("path, last_pass, first_fail, rule, rule_set, verdict, case, scan_step", [row])
}
