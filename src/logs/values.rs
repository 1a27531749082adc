//! What one cell of a log says.

use super::quantity::Quantity;
use crate::error::{Complaint, Diagnostic};
use crate::study::Measurement;
use crate::study::input::{Bare, Conversion, Sheet, is_unit};

/// Like an empty cell, these stand for no value.
const NO_VALUES: [&str; 6] = ["nan", "na", "n/a", "null", "-", "#n/a"];
/// What loggers write past the end of their range, with either sign. `9.9E37` is that of SCPI.
const OVER_RANGE: [&str; 9] =
    ["ol", "o.l", "ovf", "over", "overload", "overflow", "overrange", "over range", "inf"];
const LEAST_OVERLOAD_CODE: f64 = 1e30;
/// No logger of a DC railway reads this much, in volts or in amperes.
const MOST_READING: f64 = 1e6;
const LIST_IT: &str = "if the logger writes that for no value, list it in `no_value`";

pub enum Value {
    Number(f64),
    Missing,
    /// It is unknown, and higher than any that is known.
    OverRange,
}

/// That of the present row.
pub fn value(
    sheet: &Sheet,
    column: usize,
    quantity: Quantity,
    measurement: &Measurement,
) -> Result<Value, Diagnostic> {
    let keys = &measurement.keys;
    let text = sheet.text(column);
    if is_over_range(&text) {
        return Ok(Value::OverRange);
    }
    let mut no_values = NO_VALUES.into_iter().chain(keys.no_value.iter().map(String::as_str));
    if no_values.any(|no_value| stands_for(&text, no_value)) {
        return Ok(Value::Missing);
    }

    let number = sheet.number(column, quantity.key()).map_err(|refusal| {
        sheet.origin().says(refusal.cause(), format!("{}; {LIST_IT}", refusal.remedy()))
    });
    let Some(number) = number? else { return Ok(Value::Missing) };
    if number.abs() > MOST_READING {
        let cause = format!("{text} is past the limit of {MOST_READING} {}", quantity.unit());
        return Err(sheet.refusal(column, Complaint::new(cause, LIST_IT)));
    }
    let range_v = keys.range_v.filter(|_| quantity == Quantity::RailPotential);
    if range_v.is_some_and(|range_v| number.abs() >= range_v) {
        return Ok(Value::OverRange);
    }
    let is_turned = keys.opposite_sign == Some(true) && !quantity.is_a_supply_voltage();
    Ok(Value::Number(if is_turned { -number } else { number }))
}

fn is_over_range(text: &str) -> bool {
    let size = text.trim_start_matches(['+', '-']);
    let is_a_code = || size.replace(',', ".").parse().is_ok_and(|x: f64| x >= LEAST_OVERLOAD_CODE);
    OVER_RANGE.iter().any(|word| size.eq_ignore_ascii_case(word))
        || size.contains(['e', 'E']) && is_a_code()
}

/// `-9999,00` stands for `-9999` too.
fn stands_for(text: &str, no_value: &str) -> bool {
    let with_more = text.strip_prefix(no_value).and_then(|rest| rest.strip_prefix(['.', ',']));
    let has_only_more_zeros =
        with_more.is_some_and(|decimals| decimals.bytes().all(|digit| digit == b'0'));
    text.eq_ignore_ascii_case(no_value) || has_only_more_zeros
}

/// The columns that are not read, and that hold a unit in the present row.
pub fn unit_columns(sheet: &Sheet) -> Vec<usize> {
    let unread = (0..sheet.columns.len()).filter(|own| sheet.columns[*own].reading().is_none());
    unread.filter(|own| !sheet.bytes(*own).is_empty() && is_unit(&sheet.text(*own))).collect()
}

/// Refuses a row that gives another unit for the quantity than that in which its column is read.
pub fn check_unit(
    sheet: &Sheet,
    units: &[usize],
    column: usize,
    quantity: Quantity,
) -> Result<(), Diagnostic> {
    let key = quantity.key();
    let stated = |own: &usize| Conversion::to_key(key, &sheet.text(*own)).map(Bare::In);
    // That of another quantity may stand in the same row. A column's own comes next after it.
    let mut fitting = units.iter().filter(|own| stated(own).is_some());
    let nearest = fitting.clone().find(|own| **own > column).or_else(|| fitting.next_back());
    let Some(own) = nearest.filter(|own| stated(own) != Some(sheet.notation(column).bare)) else {
        return Ok(());
    };

    let unit = sheet.text(*own);
    let heading = &sheet.columns[column].heading;
    let complaint = Complaint::new(
        format!("the row gives the unit `{unit}`, and `{heading}` is not read in that"),
        format!("if all its rows are in it, write `{key} = \"{heading} [{unit}]\"` in `columns`"),
    );
    Err(sheet.refusal(*own, complaint))
}
