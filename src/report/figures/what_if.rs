//! The value of one rule against a key that was varied, with its limit.

use super::style::{LIMIT_CURVE, MEDIUM_PLOT_PX};
use crate::design::what_if::{PointCheck, Search, SweepPoint, Swept, Vary};
use crate::output::slug;
use crate::report::draw::{
    Axis, Chart, Figure, GREY, INK, NAVY, Pen, RUST, Symbol, TEXT_PX, WIDTH, Xy, fitted,
};
use crate::rules::Verdict;
use std::collections::BTreeMap;

/// More lines than this are all drawn alike, and have no names.
const MOST_NAMED_LINES: usize = 12;
/// Positive values that span this factor get a logarithmic axis.
const LOGARITHMIC_SPAN: f64 = 50.0;
/// This share of the axis is left free at either end, for the symbols.
const ROOM_SHARE: f64 = 0.03;
/// The names along an axis share this much of a figure's width.
const NAMES_SHARE: f64 = 0.8;

/// The points that differ only in the key along the axis, in its order.
struct Line<'a> {
    /// The values of the other keys.
    name: String,
    points: Vec<Placed<'a>>,
}

struct Placed<'a> {
    x: f64,
    point: &'a SweepPoint,
}

/// For each key that has several values, a figure of each rule.
pub fn of_sweep(swept: &Swept) -> Vec<Figure> {
    let varied = &swept.combinations.varied;
    let is_one_point = swept.points.len() == 1;
    let mut figures = Vec::new();
    for (key, vary) in
        varied.iter().enumerate().filter(|(_, own)| own.values.len() > 1 || is_one_point)
    {
        let numbers = vary.numbers();
        let x_axis =
            numbers.as_ref().map_or_else(|| axis_of_names(vary), |all| axis_of(&vary.path, all));
        let lines = lines_of(swept, key, numbers.as_deref());
        for rule in rules(&swept.points) {
            let stem = format!("sweep-{}-{}", slug(&rule.rule), slug(&vary.path));
            figures.push(chart(rule, x_axis.clone(), &lines).figure(&stem));
        }
    }
    figures
}

/// A figure of each rule, first of that which sets the limit.
pub fn of_search(search: &Search) -> Vec<Figure> {
    let mut points: Vec<Placed> =
        search.tried.iter().map(|own| Placed { x: own.value, point: &own.point }).collect();
    points.sort_by(|one, other| one.x.total_cmp(&other.x));
    let mut rules = rules(points.iter().map(|placed| placed.point));
    let governing = search.first_fail().and_then(|failed| failed.point.governing());
    rules.sort_by_key(|rule| !governing.is_some_and(|governing| is_of_same_rule(rule, governing)));

    let lines = [Line { name: String::new(), points }];
    let figure = |rule: &PointCheck| {
        chart(rule, Axis::tight(&search.path), &lines)
            .figure(&format!("limit-{}", slug(&rule.rule)))
    };
    rules.into_iter().map(figure).collect()
}

/// One check of each rule that has a value anywhere.
fn rules<'a>(points: impl IntoIterator<Item = &'a SweepPoint>) -> Vec<&'a PointCheck> {
    let mut rules: Vec<&PointCheck> = Vec::new();
    for check in points.into_iter().flat_map(|point| &point.outcome.checks) {
        if check.value.is_some() && !rules.iter().any(|known| is_of_same_rule(known, check)) {
            rules.push(check);
        }
    }
    rules
}

fn is_of_same_rule(one: &PointCheck, other: &PointCheck) -> bool {
    one.rule == other.rule && one.rule_set == other.rule_set
}

fn axis_of(path: &str, numbers: &[f64]) -> Axis {
    let low = numbers.iter().copied().fold(f64::INFINITY, f64::min);
    let high = numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let is_wide = low > 0.0 && high >= LOGARITHMIC_SPAN * low;
    if is_wide { Axis::log(path) } else { Axis::tight(path) }.with(low).with(high)
}

fn axis_of_names(vary: &Vary) -> Axis {
    let room_px = NAMES_SHARE * WIDTH / vary.values.len() as f64;
    let names =
        (0..vary.values.len()).map(|position| fitted(&vary.label(position), room_px, TEXT_PX));
    Axis::named(&vary.path, names.collect())
}

/// `key` counts among the varied ones. `numbers` are its values, if they are numbers.
fn lines_of<'a>(swept: &'a Swept, key: usize, numbers: Option<&[f64]>) -> Vec<Line<'a>> {
    let combinations = &swept.combinations;
    let mut by_others: BTreeMap<Vec<usize>, Line> = BTreeMap::new();
    for (number, point) in swept.points.iter().enumerate() {
        let mut positions = combinations.positions(number);
        let own = std::mem::take(&mut positions[key]);
        let line = by_others.entry(positions).or_insert_with_key(|positions| {
            let all = combinations.varied.iter().zip(positions).enumerate();
            let others = all.filter(|(other, (vary, _))| *other != key && vary.values.len() > 1);
            let names: Vec<String> = others
                .map(|(_, (vary, position))| format!("{} = {}", vary.path, vary.label(*position)))
                .collect();
            Line { name: names.join(", "), points: Vec::new() }
        });
        line.points.push(Placed { x: numbers.map_or(own as f64, |numbers| numbers[own]), point });
    }

    let mut lines: Vec<Line> = by_others.into_values().collect();
    for line in &mut lines {
        line.points.sort_by(|one, other| one.x.total_cmp(&other.x));
    }
    lines
}

fn chart(rule: &PointCheck, x_axis: Axis, lines: &[Line]) -> Chart {
    let title = format!("{} ({}) against {}", rule.rule, rule.rule_set, x_axis.label);
    let label = if rule.unit.is_empty() {
        rule.rule.clone()
    } else {
        format!("{} ({})", rule.rule, rule.unit)
    };
    let mut chart = Chart::new(&title, x_axis, Axis::linear(&label));
    chart.plot_height = MEDIUM_PLOT_PX;

    for (number, line) in lines.iter().enumerate() {
        let values = line.curve(rule, |check| check.value);
        if lines.len() <= MOST_NAMED_LINES {
            chart.line(&line.name, values, Pen::nth_clear_of_limits(number, 1.6));
        } else {
            chart.line("Each combination of the other keys", values, Pen::solid(NAVY, 0.7));
        }
    }
    draw_limit(&mut chart, rule, lines);
    for placed in lines.iter().flat_map(|line| &line.points) {
        let Some(check) = placed.check(rule) else { continue };
        let (name, symbol) = match check.verdict {
            Verdict::Pass => ("This rule passes", Symbol::Dot(INK)),
            Verdict::NotAssessed => ("Not assessed", Symbol::Ring(GREY)),
            Verdict::Fail => ("Fails", Symbol::Cross(RUST)),
        };
        chart.point(name, (placed.x, check.value.unwrap_or(f64::NAN)), symbol);
    }
    chart.widen(ROOM_SHARE);
    chart
}

/// A limit may differ from point to point, as with the length of a spell.
fn draw_limit(chart: &mut Chart, rule: &PointCheck, lines: &[Line]) {
    let curves: Vec<Vec<Xy>> =
        lines.iter().map(|line| line.curve(rule, |check| check.limit)).collect();
    let mut limits =
        curves.iter().flatten().map(|(_, limit)| *limit).filter(|limit| limit.is_finite());
    match limits.next() {
        Some(first) if limits.all(|limit| limit == first) => chart.limit("Limit", first),
        Some(_) => {
            for curve in curves {
                chart.line("Limit at each point", curve, LIMIT_CURVE);
            }
        }
        None => {}
    }
}

impl Line<'_> {
    /// It is broken where the rule has no such figure.
    fn curve(&self, rule: &PointCheck, figure: impl Fn(&PointCheck) -> Option<f64>) -> Vec<Xy> {
        let at =
            |placed: &Placed| (placed.x, placed.check(rule).and_then(&figure).unwrap_or(f64::NAN));
        self.points.iter().map(at).collect()
    }
}

impl Placed<'_> {
    fn check(&self, rule: &PointCheck) -> Option<&PointCheck> {
        self.point.outcome.checks.iter().find(|check| is_of_same_rule(check, rule))
    }
}
