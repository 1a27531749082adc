//! The expected cells are what was typed into each workbook, as its formats show it, by hand.

mod damage;
mod every_format;
mod ods;
mod xls;
mod xlsx;

use super::{Cell, ClockFace, Row, worksheet};
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

pub fn number(value: f64, unit: &str) -> Cell {
    Cell::Number { value, unit: unit.into() }
}

pub fn text(text: &str) -> Cell {
    Cell::Text(text.into())
}

pub fn time(seconds: f64, face: ClockFace) -> Cell {
    Cell::Time { seconds, face }
}

#[track_caller]
pub fn assert_unreadable(cell: &Cell, words: &str) {
    let is_so = cell.objection().is_some_and(|complaint| complaint.cause.contains(words));
    assert!(is_so, "{cell:?} should say `{words}`");
}

#[track_caller]
fn assert_refused(file: &[u8], words: &str) {
    let Err(complaint) = worksheet(file, None) else { panic!("it should say `{words}`") };
    assert!(complaint.cause.contains(words), "{complaint:?} should say `{words}`");
}

/// Of the only sheet.
#[track_caller]
fn rows(file: &[u8]) -> Vec<Row> {
    worksheet(file, None).unwrap().rows
}

#[track_caller]
fn first_row(file: &[u8]) -> Vec<Cell> {
    rows(file).remove(0).cells
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/workbooks/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A zip archive of these paths and contents.
fn zipped(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in parts {
        archive.start_file(path.as_ref(), options).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An OLE compound file with one stream.
fn compound(name: &str, content: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(content).unwrap();
    file.into_inner().into_inner()
}
