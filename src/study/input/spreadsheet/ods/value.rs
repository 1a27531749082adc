//! The value of one cell, from its attributes and its paragraphs.

use crate::error::Complaint;
use crate::study::input::spreadsheet::cell::{Cell, joint_of_runs};
use crate::study::input::spreadsheet::format::Format;
use crate::study::input::spreadsheet::refusal::broken;
use crate::study::input::spreadsheet::stored::{Calculation, Stored};
use crate::study::input::spreadsheet::xml::{Content, Element, Xml, append};

/// A longer run of spaces is mere padding, and is cut to this.
const MOST_SPACES: usize = 255;
/// How the errors of formulas begin. Older programs save one as 0, and show it only in its text.
const ERRORS: [&str; 8] =
    ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!", "Err:"];

pub fn stored(
    xml: &mut Xml,
    cell: &Element,
    calculation: Calculation,
) -> Result<Stored, Complaint> {
    let text = paragraphs(xml, cell)?;
    if cell.says("value-type", "error") {
        return Ok(Stored::Error);
    }
    if cell.get("formula").is_none() {
        return value(cell, text);
    }

    if text.as_ref().is_some_and(|text| ERRORS.iter().any(|error| text.starts_with(error))) {
        return Ok(Stored::Error);
    }
    // A spreadsheet saves an empty text with no type. Other programs have no result to save.
    if cell.get("value-type").is_none() {
        let is_empty_text =
            calculation == Calculation::Done && text.is_none_or(|text| text.is_empty());
        return Ok(if is_empty_text { Stored::Nothing } else { Stored::Uncalculated });
    }
    Ok(calculation.result(value(cell, text)?))
}

/// Per cent and times are shown as such even if the style of the cell does not say so.
pub fn shown(stored: Stored, cell: &Element, format: &Format) -> Cell {
    match cell.get("value-type") {
        Some("percentage") if format.is_plain() => stored.shown(&Format::of_code("0%")),
        Some("time") if format.is_plain() => stored.shown(&Format::of_code("[h]:mm:ss")),
        _ => stored.shown(format),
    }
}

fn value(cell: &Element, text: Option<String>) -> Result<Stored, Complaint> {
    let value = match cell.get("value-type").unwrap_or("void") {
        // LibreOffice saves the result of a test as 1 or 0, unless the cell has a format for it.
        "float" if text.as_deref() == Some("TRUE") => Some(Stored::Flag(true)),
        "float" if text.as_deref() == Some("FALSE") => Some(Stored::Flag(false)),
        "float" | "percentage" | "currency" => cell.number("value")?.map(Stored::Number),
        "time" => cell.get("time-value").map(Stored::duration).transpose()?,
        "date" => cell.get("date-value").map(Stored::date),
        "boolean" => cell.flag("boolean-value").map(Stored::Flag),
        "string" => cell.get("string-value").map(|text| Stored::Text(text.into())),
        "void" => None,
        kind => return Err(broken(format!("a cell has the unknown type `{kind:.20}`"))),
    };
    Ok(value.or(text.map(Stored::Text)).unwrap_or(Stored::Nothing))
}

/// One on each line. Those of a comment or a drawing lie deeper, and are not the cell's.
fn paragraphs(xml: &mut Xml, cell: &Element) -> Result<Option<String>, Complaint> {
    let mut lines: Option<String> = None;
    while let Some(paragraph) = xml.child(cell)? {
        if matches!(paragraph.name(), "p" | "h") {
            if let Some(text) = &mut lines {
                append(text, "\n")?;
            }
            read_paragraph(xml, &paragraph, lines.get_or_insert_default())?;
        }
    }
    Ok(lines)
}

fn read_paragraph(xml: &mut Xml, paragraph: &Element, text: &mut String) -> Result<(), Complaint> {
    while let Some(content) = xml.content(paragraph)? {
        match content {
            Content::Text(run) => {
                append(text, joint_of_runs(text, &run))?;
                append(text, &run)?;
            }
            Content::Element(element) => match element.name() {
                "s" => {
                    let spaces = element.number("c")?.unwrap_or(1_usize);
                    append(text, &" ".repeat(spaces.min(MOST_SPACES)))?;
                }
                "tab" => append(text, "\t")?,
                "line-break" => append(text, "\n")?,
                "annotation" | "note" | "ruby-text" => xml.skip(&element)?,
                _ => {}
            },
        }
    }
    Ok(())
}
