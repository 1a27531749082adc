//! The quick way through a line. The expected values come from the same reader with no layout,
//! which makes a row of every line.

use super::reader::RowReader;
use crate::study::Study;
use fastrand::Rng;
use std::fs;

/// Cells that are unusual, suspect or wrong in one column or another, parted by bars.
const ODD_CELLS: &str = "| 7 |1e2|+5|-0|5.|.5|40000|2e9|inf|1,5|5 kW|0.12345678901234567|u|V1|L|x|y|\
    \"t\"|\"5\"|\"\"|\"|\"u\"u| \"u\"|5\"|\"a,b\"|\"a\nb\"|\"a\"\"b\"|\n|5\n\n|5\r";
/// The first rows are read when the sheet is opened, and never the quick way.
const FIRST_ODD_S: u32 = 510;

fn random_trace(random: &mut Rng) -> String {
    let odd_cells: Vec<&str> = ODD_CELLS.split('|').collect();
    let chainage = ["at_m", "at (ft)"][random.usize(0..2)];
    let line_end = ["\n", "\r\n"][random.usize(0..2)];

    let mut text = format!("time_s,vehicle,track,{chainage},kw,amps,stock,note,{line_end}");
    for time_s in 0..FIRST_ODD_S + 12 {
        for vehicle in 0..4 {
            let draw = format!("{:.3}", 900.0 * random.f64() - 300.0);
            let mut cells = [
                time_s.to_string(),
                format!("V{vehicle}"),
                if time_s < FIRST_ODD_S + 3 * vehicle { "t" } else { "u" }.into(),
                format!("{:.1}", 1000.0 * random.f64()),
                if vehicle < 3 { draw.clone() } else { String::new() },
                if vehicle < 3 { String::new() } else { draw },
                if vehicle == 1 { "x" } else { "" }.into(),
                "any".into(),
                String::new(),
            ];
            if time_s >= FIRST_ODD_S && random.u8(0..24) == 0 {
                cells[random.usize(0..9)] = odd_cells[random.usize(0..odd_cells.len())].into();
            }
            text += &(cells.join(",") + line_end);
        }
    }
    text
}

/// The later rows with the progress, and then errors, names and warnings, as text.
fn read(study: &Study, is_quick: bool) -> String {
    let mut reader = RowReader::open(study).unwrap();
    assert!(reader.layout.is_some());
    if !is_quick {
        reader.layout = None;
    }

    let mut text = String::new();
    loop {
        match reader.next() {
            Ok(Some(row)) if row.time_s < 490.0 && text.is_empty() => {}
            Ok(Some(row)) => text += &format!("{row:?} {}\n", reader.progress()),
            end => return text + &format!("{end:?} {:?} {:?}", reader.names, reader.log.warnings),
        }
    }
}

#[test]
fn usual_rows_are_read_and_refused_as_any_other() {
    let text = "format = 1\nname = 'x'\nnominal_v = 750\ntrace = 'trace.csv'\n\
        substation = { id = 'S', at = 't@0', no_load_v = 750, internal_ohm = 0 }\n\
        load = { id = 'L', at = 't@9', kw = 5 }\nstock = { id = 'x', type = 'tram' }\n\
        [[track]]\nid = 't'\nfrom = 'a'\nto = 'b'\nlength_m = 1000\n\
        line_ohm_per_km = 0.1\nrail_ohm_per_km = 0.02\n\
        [[track]]\nid = 'u'\nfrom = 'b'\nto = 'c'\nlength_m = 1000\n\
        line_ohm_per_km = 0.1\nrail_ohm_per_km = 0.02\n";
    let folder = tempfile::tempdir().unwrap();
    let mut random = Rng::with_seed(1);
    let mut whole = 0;
    for _ in 0..100 {
        let trace = random_trace(&mut random);
        fs::write(folder.path().join("trace.csv"), &trace).unwrap();
        let study = Study::from_toml(text, folder.path()).unwrap();

        let plain = read(&study, false);
        assert_eq!(read(&study, true), plain, "{trace}");
        whole += usize::from(plain.contains("Ok(None)"));
    }
    assert!((5..95).contains(&whole), "{whole} traces were read to their end");
}
