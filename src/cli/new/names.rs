//! The sheet of the catalogue's names, from which the cells of other sheets pick.

use super::Flaw;
use super::key::Kind;
use super::template::{Column, Sheet};
use rust_xlsxwriter::{ColNum, Formula, RowNum, utility::cell_range_absolute};
use toml_edit::{DocumentMut, Item};

const NAME: &str = "Catalogue";
const TITLE: &str = "Built-in names to pick from (this sheet is not read)";
const HELP: &str = "The command railvolt catalogue prints the figures. Add your own in study.toml.";

/// The tables of the catalogue. A key of the same name names one of its entries.
const TABLES: [&str; 4] = ["wire", "rail", "cable", "material"];

pub fn sheet() -> Result<Sheet, Flaw> {
    let catalogue: DocumentMut = crate::built_in_catalogue().parse()?;

    let mut columns = Vec::new();
    for table in TABLES {
        let entries = catalogue.get(table).and_then(Item::as_array_of_tables).into_iter().flatten();
        let cells = entries.map(|entry| entry.get("id")?.as_value().cloned()).collect();
        columns.push(Column { heading: table.into(), kind: Kind::Text, help: HELP.into(), cells });
    }
    Ok(Sheet { name: NAME.into(), title: TITLE.into(), columns })
}

/// The cells of `names` that list what `key` may name, if it names an entry of the catalogue.
pub fn range_for(key: &str, names: &Sheet, first_row: RowNum) -> Option<Formula> {
    let table = if key == "messenger" { "cable" } else { key };
    let position = names.columns.iter().position(|column| column.heading == table)?;

    let last_row = first_row + names.columns[position].cells.len() as RowNum - 1;
    let column = position as ColNum;
    let range = cell_range_absolute(first_row, column, last_row, column);
    Some(Formula::new(format!("{NAME}!{range}")))
}
