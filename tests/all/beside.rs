//! What lies within reach of what, and beside a pipe. Expected values: Ohm's law, on rails of 0.02 Ω/km.

use crate::support::*;
use crate::verdicts::expect;
use railvolt::Verdict::{Fail, NotAssessed, Pass};

const TOUCH: &str = "rules = [\"en50122-1\"]";

/// A second line that shares nothing with the first. With 1000 A on each, the rails of `t` rise
/// from 0 to 80 V along their chainage, and those of `u` fall from 0 to −80 V.
fn two_lines(top: &str, tables: &str) -> Folder {
    let second = "[[track]]\nid = \"u\"\nfrom = \"c\"\nto = \"d\"\nlength_m = 4000\nline_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\n\
                  [[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"u@4000\"\n\
                  [[bond]]\nid = \"second\"\nfrom = \"rail:u@0\"\nto = \"earth\"\nohm = 0\n\
                  [[load]]\nid = \"M\"\nat = \"u@0\"\namps = 1000\n";
    let first = format!("{EARTHED}{}", load(4000.0, "amps = 1000"));
    Folder::new(&line(&format!("{TOUCH}\n{top}"), "", &format!("{first}{second}{tables}")))
}

#[test]
fn tracks_side_by_side_can_be_touched_at_once() {
    let beside = |keys: &str| two_lines("", &format!("[[beside]]\n{keys}"));
    expect(&beside("tracks = [\"t\", \"u\"]"), "touch-voltage", 160.0, 120.0, Fail);
    expect(&beside("from = [\"t@4000\", \"u@4000\"]"), "touch-voltage", 160.0, 120.0, Fail);
    let opposed = "from = [\"t@0\", \"u@4000\"]\nto = [\"t@4000\", \"u@0\"]";
    expect(&beside(opposed), "touch-voltage", 80.0, 120.0, Pass);
    let apart = "tracks = [\"t\", \"u\"]\nwithin_reach = false";
    expect(&beside(apart), "touch-voltage", 80.0, 120.0, Pass);
}

#[test]
fn where_it_matters_the_layout_is_not_guessed() {
    let unstated = two_lines("", "").check("touch-voltage");
    assert_eq!(unstated.verdict, NotAssessed);
    contains(&unstated.note, &["160 V", "`[[beside]]`"]);
    assert_eq!(two_lines("beside_complete = true", "").check("touch-voltage").verdict, Pass);
    assert_eq!(
        two_lines("", "").edit("amps = 1000", "amps = 700").check("touch-voltage").verdict,
        Pass
    );

    let in_part = "[[beside]]\ntracks = [\"t\", \"u\"]\nto_m = 2500";
    assert_eq!(two_lines("", in_part).check("touch-voltage").verdict, NotAssessed);
    expect(&two_lines("beside_complete = true", in_part), "touch-voltage", 100.0, 120.0, Pass);
}

#[test]
fn platforms_in_step_show_that_tracks_lie_side_by_side() {
    let station =
        |at_m: u32| format!("[[station]]\nname = \"{at_m}\"\nat = [\"t@{at_m}\", \"u@{at_m}\"]\n");
    expect(&two_lines("", &(station(500) + &station(3500))), "touch-voltage", 140.0, 120.0, Fail);
}

#[test]
fn tracks_with_junctions_of_their_own_abut_where_a_switch_joins_them() {
    let switch = "[[switch]]\nid = \"link\"\nfrom = \"line:b\"\nto = \"line:d\"\nclosed = false";
    expect(&two_lines("", switch), "touch-voltage", 160.0, 120.0, Fail);
}

#[test]
fn a_workshop_has_its_limit_across_to_the_next_track() {
    let tables = "[[beside]]\ntracks = [\"t\", \"u\"]\n[[stretch]]\ntrack = \"t\"\nto_m = 2000\nworkshop = true";
    expect(&two_lines("", tables), "workshop-touch-voltage", 80.0, 60.0, Fail);

    let unplaced = two_lines("", "[[stretch]]\ntrack = \"t\"\nto_m = 100\nworkshop = true");
    assert_eq!(unplaced.check("workshop-touch-voltage").verdict, NotAssessed);
}

/// Each half is bonded to the rails at its outer end, so the gap has all that the rails drop.
#[test]
fn the_gap_of_a_structure_can_be_touched_across() {
    let gapped = |amps: u32| {
        let viaduct = "[[structure]]\nid = \"v\"\nkind = \"viaduct\"\ntracks = \"t\"\nohm_per_km = 0.1\nrail_s_per_km = 0\nearth_s_per_km = 0\ngaps_m = [2000]\n";
        let bond = |at_m: u32| {
            format!(
                "[[bond]]\nid = \"{at_m}\"\nfrom = \"structure:v@{at_m}\"\nto = \"rail:t@{at_m}\"\nohm = 0.01\n"
            )
        };
        let tables = format!(
            "{EARTHED}{viaduct}{}{}{}",
            bond(0),
            bond(4000),
            load(4000.0, &format!("amps = {amps}"))
        );
        Folder::new(&line(TOUCH, "", &tables))
    };
    expect(&gapped(1600), "structure-touch-voltage", 128.0, 120.0, Fail);
    expect(&gapped(1400), "structure-touch-voltage", 112.0, 120.0, Pass);
}

/// Superposition: a second track that leaks alike doubles the field.
#[test]
fn a_pipe_feels_the_tracks_that_lie_beside_its_own() {
    let shift = |top: &str, tables: &str| {
        let second = "[[track]]\nid = \"u\"\nfrom = \"c\"\nto = \"d\"\nlength_m = 4000\nline_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\nearth_s_per_km = 0.1\n\
                      [[substation]]\nid = \"R\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"u@0\"\n\
                      [[load]]\nid = \"M\"\nat = \"u@4000\"\namps = 300\n";
        let pipe = "[[pipe]]\nid = \"p\"\ntrack = \"t\"\noffset_m = 40\ndepth_m = 1.5\ndiameter_mm = 300\nwall_mm = 6\ncoating_ohm_m2 = 1000\nsoil_ohm_m = 100\n";
        let tables = format!("{}{second}{pipe}{tables}", load(4000.0, "amps = 300"));
        Folder::new(&line(
            &format!("rules = [\"en50162\"]\n{top}"),
            "earth_s_per_km = 0.1",
            &tables,
        ))
        .check("pipe-shift")
    };
    let alone = shift("beside_complete = true", "");
    let both = shift("", "[[beside]]\ntracks = [\"t\", \"u\"]");
    close_percent(both.value.unwrap(), 2.0 * alone.value.unwrap(), 0.01);
    assert_eq!([alone.verdict, shift("", "").verdict, both.verdict], [Pass, NotAssessed, Fail]);
}

#[test]
fn a_layout_that_makes_no_sense_is_refused() {
    for (keys, words) in [
        ("tracks = [\"t\"]", "two different stretches"),
        ("from = [\"t@0\", \"u@0\"]\nto = [\"u@9\", \"t@9\"]", "not on the same tracks"),
        ("tracks = [\"t\", \"v\"]", "unknown track"),
    ] {
        let refusal = two_lines("", &format!("[[beside]]\n{keys}")).refusal();
        contains(&refusal.to_string(), &[words]);
    }
}

#[test]
fn a_stretch_out_of_reach_leaves_the_rest_within_it() {
    let row = |keys: &str| format!("[[beside]]\ntracks = [\"t\", \"u\"]\n{keys}\n");
    let rows = row("to_m = 1000\nwithin_reach = false") + &row("from_m = 1000");
    expect(&two_lines("beside_complete = true", &rows), "touch-voltage", 160.0, 120.0, Fail);
    let rows = row("to_m = 2500") + &row("from_m = 2500\nwithin_reach = false");
    assert_eq!(two_lines("beside_complete = true", &rows).check("touch-voltage").verdict, Pass);
}
