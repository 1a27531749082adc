//! What a new user starts from: `new --workbook` and `catalogue`.

use crate::support::*;

use std::fs::{self, File};
use std::io;
use toml_edit::DocumentMut;

const NEW: &str = "new . --workbook";
const WORKBOOK: &str = "network.xlsx";

fn template() -> Folder {
    let folder = Folder::empty();
    let exit = folder.railvolt(NEW);
    assert_eq!(exit.status, 0, "{}", exit.err);
    folder
}

fn sheet_names(folder: &Folder) -> Vec<String> {
    let listed = part(folder, "xl/workbook.xml");
    let after_names = listed.split("<sheet name=\"").skip(1);
    after_names.map(|rest| rest.split('"').next().unwrap().into()).collect()
}

/// The XML of the sheet of this name.
fn sheet(folder: &Folder, name: &str) -> String {
    let position = sheet_names(folder).iter().position(|own| own == name).unwrap();
    part(folder, &format!("xl/worksheets/sheet{}.xml", position + 1))
}

/// The XML of one part of the workbook.
fn part(folder: &Folder, name: &str) -> String {
    let mut archive = zip::ZipArchive::new(File::open(folder.path(WORKBOOK)).unwrap()).unwrap();
    io::read_to_string(archive.by_name(name).unwrap()).unwrap()
}

/// From docs/tutorial.md: the template passes under `--strict`.
#[test]
fn the_workbook_study_passes_with_no_warning() {
    let exit = template().railvolt("run study.toml --out out --strict");
    assert_eq!((exit.status, exit.err.as_str()), (0, ""), "{}", exit.out);
}

/// By hand: a sheet that the study did not name would lose whatever is typed into it.
#[test]
fn the_study_reads_every_sheet_but_the_catalogue() {
    let folder = template();
    let study = folder.text("study.toml");

    let mut unread = sheet_names(&folder);
    unread.retain(|name| !study.contains(&format!("sheet = \"{name}\"")));
    assert_eq!(unread, ["Catalogue"]);
}

/// From docs/tutorial.md: a sheet may have no rows. This one has its title and its header.
#[test]
fn a_sheet_with_no_rows_is_an_empty_table() {
    let folder = template();
    assert_eq!(sheet(&folder, "Loads").matches("<row ").count(), 2);

    assert_eq!(folder.railvolt("validate study.toml").status, 0);
}

/// From ECMA-376, part 1, chapter 18: the names of the elements, and format 49 for text.
#[test]
fn a_sheet_has_a_frozen_header_help_lists_and_text_columns_and_no_formula() {
    let folder = template();
    let tracks = part(&folder, "xl/worksheets/sheet1.xml");
    contains(&tracks, &["ySplit=\"2\"", "state=\"frozen\""]);
    contains(&tracks, &["promptTitle=\"from\" prompt=\"Junction at the lower chainage.\""]);
    contains(&tracks, &["\"open,closed\"", "\"yes,no\"", "Catalogue!$A$3:"]);
    contains(&part(&folder, "xl/styles.xml"), &["numFmtId=\"49\""]);

    for name in sheet_names(&folder) {
        assert!(!sheet(&folder, &name).contains("<f>"), "{name}");
    }
}

/// By hand: two runs within a second would agree even on a time of day, so that is looked at too.
#[test]
fn the_template_is_the_same_each_time() {
    let folder = template();
    assert!(folder.files(".") == template().files("."));
    contains(&part(&folder, "docProps/core.xml"), &["1980-01-01T00:00:00Z"]);
}

/// By hand: with either name taken, the folder stays as it was.
#[test]
fn nothing_is_overwritten_and_nothing_added() {
    for name in ["study.toml", WORKBOOK] {
        let folder = Folder::empty().with(name, "mine");
        let before = folder.files(".");

        folder.refuses(NEW, &[name, "exists already"]);
        assert_eq!(folder.files("."), before);
    }
}

/// From docs/commands.md: status 3 if the results cannot be written.
#[test]
fn a_file_in_place_of_the_folder_is_reported() {
    let folder = Folder::empty().with("demo", "mine");
    assert_eq!(folder.railvolt("new demo --workbook").status, 3);
    assert_eq!(folder.text("demo"), "mine");
}

/// By hand: `ulimit -f 8` allows at most 8 KiB, which is less than the workbook.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_no_file() {
    let folder = Folder::empty();
    let script = "trap '' XFSZ; ulimit -f 8; exec \"$0\" new . --workbook";
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_railvolt")]).current_dir(folder.path("."));

    assert_eq!(shell.output().unwrap().status.code(), Some(3));
    assert!(folder.files(".").is_empty());
}

/// By hand: each list of the data file has as many entries as the command prints tables.
#[test]
fn the_catalogue_is_printed_whole() {
    let printed: DocumentMut = Folder::empty().railvolt("catalogue").out.parse().unwrap();
    let data = fs::read_to_string(project("src/study/data/catalogue.toml")).unwrap();
    let data: DocumentMut = data.parse().unwrap();

    for kind in ["material", "wire", "rail", "cable"] {
        let tables = printed[kind].as_array_of_tables().unwrap();
        assert_eq!(tables.len(), data[kind].as_array().unwrap().len(), "{kind}");
    }
    assert_eq!(printed["stock"][0]["id"].as_str(), Some("tram"));
}

/// By hand: a copy at the end of a study replaces each entry by itself. With the wire changed from
/// 0.153 to 0.253 Ω/km, 100 A over 1 km drop another 10 V.
#[test]
fn the_catalogue_can_be_copied_into_a_study_and_changed() {
    let study = line("", "", &load(1000.0, "amps = 100"));
    let folder = Folder::new(&study).edit("line_ohm_per_km = 0.08", "wire = \"Cu-ETP 120\"");
    let lowest_v = |folder: &Folder| folder.check("min-voltage").value.unwrap();
    let built_in_v = lowest_v(&folder);

    let catalogue = folder.railvolt("catalogue").out;
    let folder = folder.append(&catalogue);
    close(lowest_v(&folder), built_in_v, 1e-9);

    let folder = folder.edit("ohm_per_km = 0.153", "ohm_per_km = 0.253");
    close(lowest_v(&folder), built_in_v - 10.0, 1e-6);
}
