//! `railvolt design`: the cheapest substations and remedies with which a study passes.

mod brute_force;
mod offers;

use crate::support::*;
use railvolt::{Design, Options, Verdict};

/// 4 km of 0.1 Ω/km with no substation, held to 500 V. A substation is 800 V behind 0.02 Ω.
fn bare_line(tables: &str) -> Folder {
    Folder::new(&format!(
        "# The user's first words.\n\
         format = 1\nname = \"test\"\nnominal_v = 750\nrules = [\"en50163\"]\n\
         [[track]] # beside a heading\nid = \"t\"\nfrom = \"a\"\nto = \"b\"\nlength_m = 4000\n\
         line_ohm_per_km = 0.08\nrail_ohm_per_km = 0.02\nearth_s_per_km = 0\n{tables}"
    ))
}

const PLAIN_TYPE: &str = "# What can be bought.\n\
    [[substation_type]]\nid = \"plain\"\ncost = 100\nno_load_v = 800\ninternal_ohm = 0.02\n";

fn site(at_m: u32, cost: u32) -> String {
    format!("[[site]]\nid = \"P{at_m}\"\nat = \"t@{at_m}\"\ncost = {cost}\n")
}

/// 1000 A at the far end may lose 300 V, which is 0.02 Ω and 2800 m. The nearer plots cost more.
fn far_load() -> Folder {
    let sites = [site(1100, 1), site(1300, 2), site(2500, 3), site(4000, 4)].concat();
    bare_line(&format!("{}{sites}{PLAIN_TYPE}", load(4000.0, "amps = 1000")))
}

/// 4 km fed at 0, with 1000 A at its end, which then has 380 V.
fn weak_line(tables: &str) -> Folder {
    let standing =
        "[[substation]]\nid = \"S\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@0\"\n";
    bare_line(&format!("{standing}{}{tables}", load(4000.0, "amps = 1000")))
}

#[track_caller]
fn design(folder: &Folder) -> Design {
    let design = folder.study().design(&Options::new()).unwrap();
    design.write(folder.path("out")).unwrap();
    design
}

fn column(folder: &Folder, file: &str, name: &str) -> Vec<String> {
    let Csv(rows) = folder.csv(file);
    rows.iter().map(|row| row[name].clone()).collect()
}

/// The value of a rule in the study that a design has written, by a run of its own.
#[track_caller]
fn written(folder: &Folder, rule: &str) -> f64 {
    let exit = folder.railvolt("run out/study.toml --out out/run");
    assert_eq!(exit.status, 0, "{}{}", exit.out, exit.err);
    folder.csv("run/checks.csv").only("rule", rule).number("value")
}

/// Ohm's law: from 1300 m the load has 800 − 20 − 270 V, and from 1100 m it would have 490 V.
#[test]
fn it_takes_the_cheapest_site_that_is_near_enough() {
    let folder = far_load();
    let found = design(&folder);

    assert_eq!(found.verdict(), Verdict::Pass);
    assert_eq!(found.cost(), Some(102.0));
    assert!(found.is_exhaustive());
    assert!(folder.text("out/design.csv").starts_with("site,type,cost,"));
    assert_eq!(folder.csv("design.csv").only("type", "plain").text("site"), "P1300");
    close(written(&folder, "min-voltage"), 510.0, 1e-3);
    assert_eq!(column(&folder, "alternatives.csv", "more")[0], "1");
}

/// Ohm's law: only the last three plots do alone, so the two cheapest of them stand in for each other.
#[test]
fn it_survives_the_outages_of_the_study_and_says_what_fails_without_each_purchase() {
    let folder = far_load().append("[outages]\nkinds = [\"substation\"]\n");
    assert_eq!(design(&folder).cost(), Some(205.0));
    assert_eq!(column(&folder, "design.csv", "site"), ["P1300", "P2500"]);
    assert_eq!(column(&folder, "design.csv", "case"), ["P2500", "P1300"]);
    assert_eq!(column(&folder, "design.csv", "rule"), ["dead-line", "dead-line"]);
    assert_eq!(folder.railvolt("outages out/study.toml --out again --strict").status, 0);

    let alone = folder.study().design(&Options::new().normal_only(true)).unwrap();
    assert_eq!(alone.cost(), Some(102.0));
    contains(&alone.to_string(), &["Not covered by this verdict: outages"]);
}

/// Ohm's law: with a lowest voltage of 480 V in outages, the plot at 1100 m will do as the spare.
#[test]
fn an_outage_is_held_to_its_own_limits() {
    let folder =
        far_load().append("[outages]\nkinds = [\"substation\"]\nlimits = { min-voltage = 480 }\n");
    assert_eq!(design(&folder).cost(), Some(203.0));
}

/// The search watches only substations. With one feeder each, that of the only substation near the
/// load is as bad to lose, and a tie that the outage of a substation closes does not help then.
#[test]
fn an_outage_of_another_kind_that_the_full_assessment_finds_is_mended() {
    let tables = "[[switch]]\nid = \"link\"\nfrom = \"line:t@0\"\nto = \"line:t@4000\"\nclosed = false\n\
        [[substation]]\nid = \"end\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@4000\"\n\
        [[outage]]\nid = \"end\"\nclose = [\"link\"]\n";
    let folder = weak_line(&format!("{tables}{}{PLAIN_TYPE}", site(3000, 0)));
    let with = |kinds: &str| {
        folder.study().set("outages.kinds", kinds).unwrap().design(&Options::new()).unwrap()
    };

    assert_eq!(with("[\"substation\"]").cost(), Some(0.0));
    let found = with("[\"substation\", \"feeder\"]");
    assert_eq!(found.cost(), Some(100.0));
    assert_eq!(found.verdict(), Verdict::Pass);
}

/// Ohm's law: 1500 A may lose 300 V over 1800 m.
#[test]
fn it_passes_the_scenarios_too_or_one_of_them_alone() {
    let folder = far_load().append("[[scenario]]\nid = \"crowd\"\nload = [{ amps = 1500 }]\n[[scenario]]\nid = \"quiet\"\nload = [{ amps = 100 }]\n");
    assert_eq!(design(&folder).cost(), Some(103.0));

    let quiet = folder.study().scenario("quiet").unwrap();
    let found = quiet.design(&Options::new()).unwrap();
    assert_eq!(found.cost(), Some(101.0));

    found.write(folder.path("quiet")).unwrap();
    for text in
        [found.to_string(), folder.text("quiet/report.html"), folder.text("quiet/study.toml")]
    {
        contains(&text, &["ONLY IN SCENARIO quiet"]);
    }
    assert!(!folder.text("out/report.html").contains("ONLY IN SCENARIO"));
}

#[test]
fn a_study_that_names_what_a_design_may_not_have_is_refused() {
    let job = "design study.toml --out out";
    let without = |id: &str| format!("[[scenario]]\nid = \"x\"\nout = [\"{id}\"]\n");
    far_load().append(&without("P1100")).refuses(job, &["`P1100`"]);
    weak_line(&format!("{}{PLAIN_TYPE}{}", site(3000, 1), without("P3000")))
        .refuses(job, &["`P3000`"]);

    let proposed = "[[substation]]\nid = \"P3000\"\nno_load_v = 800\ninternal_ohm = 0.02\nat = \"t@3000\"\nproposed = true\n";
    let outage = "[[outage]]\nid = \"P3000\"\n";
    for naming in [without("P3000"), outage.into()] {
        let folder = weak_line(&format!("{proposed}{}{PLAIN_TYPE}{naming}", site(3000, 1)));
        folder.refuses(job, &["study.toml:", "does without the proposed substations"]);
        let exit = folder.railvolt("validate study.toml");
        assert_eq!(exit.status, 0);
        contains(&exit.err, &["does without the proposed substations"]);
    }

    // Ohm's law: at 780 V the plot at 1300 m gives only 490 V.
    let lower = "[[scenario]]\nid = \"low\"\nsubstation = [{ no_load_v = 780 }]\n";
    assert_eq!(design(&far_load().append(lower)).cost(), Some(103.0));
}

#[test]
fn a_study_that_no_design_has_written_is_not_replaced() {
    let folder = far_load().with("out/study.toml", "# Mine.");
    assert!(folder.railvolt("design study.toml --out out").status > 1);
    assert_eq!(folder.text("out/study.toml"), "# Mine.");

    for _ in 0..2 {
        assert_eq!(folder.railvolt("design study.toml --out other").status, 0);
    }
}

/// I²·R: each kilometre nearer saves 100 kW. That is 100·1000 h·0.001·10 years = 1000, and the plot
/// at the load costs only 2 more than the cheapest that passes. What is left is 20 kW in the rectifier.
#[test]
fn with_an_economy_it_pays_for_lower_losses() {
    let economy =
        "[economy]\nenergy_per_kwh = 0.001\nhours_per_year = 1000\ncable_charge_percent = 10\n";
    let folder = far_load().append(economy).edit("cost = 100\n", "cost = 1000\n");
    close(design(&folder).cost().unwrap(), 1004.0 + 200.0, 0.01);
    assert_eq!(column(&folder, "design.csv", "site"), ["P4000"]);

    // A substation at the load saves some 400 kW of the weak line's 420, though it passes at 380 V.
    let lenient = "[[scenario]]\nid = \"lenient\"\nlimits = { min-voltage = 300 }\n";
    let folder = weak_line(&format!("{}{PLAIN_TYPE}{economy}{lenient}", site(4000, 0)));
    let found = folder.study().scenario("lenient").unwrap().design(&Options::new()).unwrap();
    contains(&found.to_string(), &["P4000", "all passes, but losses cost 4,009 more"]);
}

/// Ohm's law: even from 1100 m the load has only 490 V.
#[test]
fn where_nothing_passes_it_says_what_blocks_and_writes_no_design() {
    let folder = bare_line(&format!(
        "{}{}{}{PLAIN_TYPE}",
        load(4000.0, "amps = 1000"),
        site(500, 1),
        site(1100, 1)
    ));
    let exit = folder.railvolt("design study.toml --out out");

    assert_eq!(exit.status, 1);
    contains(
        &exit.out,
        &["NO DESIGN passes", "min-voltage is 49", "against 500 V", "it ran all 4 choices"],
    );
    assert!(!folder.path("out/study.toml").exists());
    assert!(folder.text("out/closest-attempt.toml").starts_with("# NO DESIGN"));
    assert!(column(&folder, "design.csv", "site").is_empty());
}

/// Ohm's law: with the upgrade the load has 850 − 420 V.
#[test]
fn the_closest_attempt_has_what_helps() {
    let stronger = PLAIN_TYPE.replace("800", "850");
    let upgrade = "[[remedy]]\nid = \"up\"\nkind = \"upgrade\"\nsubstation = \"S\"\ntype = \"plain\"\ncost = 1\n";
    let found = design(&weak_line(&format!("{stronger}{upgrade}")));
    contains(&found.to_string(), &["NO DESIGN passes", "min-voltage is 430 V"]);
}

/// By the rule that no design passes for lack of information.
#[test]
fn a_type_with_no_rating_is_no_way_round_the_ratings() {
    let ratings = "rating_a = 1200\nfeeder_rating_a = 2000\nreturn_rating_a = 2000\n";
    let unrated = PLAIN_TYPE.replace("plain", "unrated").replace("100", "50");
    let folder = far_load()
        .edit("[\"en50163\"]", "[\"en50163\", \"ratings\"]")
        .edit("length_m = 4000", "length_m = 4000\nline_rating_a = 2000")
        .append(&format!("{ratings}{unrated}"));
    assert_eq!(design(&folder).verdict(), Verdict::Pass);
    assert_eq!(column(&folder, "design.csv", "type"), ["plain"]);

    // Where nothing has one, the design is written, and is incomplete.
    let folder = folder.edit(ratings, "");
    assert_eq!(design(&folder).verdict(), Verdict::NotAssessed);
    assert_eq!(folder.railvolt("design study.toml --out strict --strict").status, 1);
    assert!(folder.path("out/study.toml").exists());
}

#[test]
fn the_written_study_keeps_comments_and_files_and_can_be_designed_again() {
    let folder = far_load()
        .with("loads.csv", "id,at,amps\nheating,t@100,0\n")
        .append("[[load]]\nfile = \"loads.csv\"\n")
        .append("# Only a guess.\n[[substation]]\nid = \"guess\"\nno_load_v = 800\ninternal_ohm = 0 # unknown\nat = \"t@4000\"\nproposed = true\n")
        .append("[design]\noutages = [\"substation\"]\n");
    assert_eq!(design(&folder).cost(), Some(205.0));

    let text = folder.text("out/study.toml");
    let comments = [
        "# The user's first words.",
        "# beside a heading",
        "# What can be bought.",
        "# Only a guess.",
        "# unknown",
    ];
    contains(&text, &comments);
    contains(&text, &["../loads.csv", "[outages]"]);
    assert!(!text.contains("\"guess\""));

    let again = folder.railvolt("design out/study.toml --out again");
    contains(&again.out, &["Nothing need be bought. It passes every check."]);
    assert_eq!(again.err, "");
}

#[test]
fn the_same_bytes_come_on_any_number_of_threads() {
    let folder = Folder::copy_of("tests/frozen/design").edit("end_s = 240", "end_s = 600");
    for threads in [1, 3] {
        let exit =
            folder.railvolt(&format!("design study.toml --out {threads} --threads {threads}"));
        assert_eq!(exit.status, 0, "{}", exit.err);
        contains(&exit.out, &["on a sample of it", "Cost against headway"]);
    }
    assert!(folder.files("1") == folder.files("3"));
}

/// The cost at each headway is that of the design of a study with that headway.
#[test]
fn the_cost_against_headway_is_that_of_each_headway() {
    let service = "[[service]]\nid = \"1\"\nroute = \"t\"\nstock = \"metro\"\nheadway_s = 400\n[traffic]\nstart_s = 0\nend_s = 400\n";
    let sites = "[[site]]\nid = \"S\"\ntracks = [\"t\"]\nevery_m = 1000\ncost = 0\n";
    let stops: String = (1..8)
        .map(|stop| format!("[[station]]\nname = \"{stop}\"\nat = \"t@{}\"\n", 500 * stop))
        .collect();
    let folder =
        bare_line(&format!("{service}{stops}{sites}{PLAIN_TYPE}[design]\nheadways_s = [40]\n"))
            .edit("[\"en50163\"]", "[\"supply\"]")
            .edit("stock = \"metro\"", "stock = \"tram\"");
    let own = design(&folder).cost().unwrap();

    let denser = folder.study().set("service.*.headway_s", 40).unwrap();
    let dearer = denser.design(&Options::new().advice(false)).unwrap().cost().unwrap();
    assert!(dearer > own);
    assert_eq!(folder.csv("headways.csv").numbers("cost"), [dearer, own]);
}

#[test]
fn an_imported_timetable_is_designed_at_once() {
    let feed = project("networks/gtfs-feed");
    let imported = railvolt::GtfsImport::new(feed, "2026-03-03").read().unwrap().study().unwrap();
    let found = imported.set("design.effort", 0.05).unwrap().design(&Options::new()).unwrap();

    assert_eq!(found.verdict(), Verdict::NotAssessed);
    contains(&found.to_string(), &["their prices are invented", "It does without the study's"]);
    let outages = found.study().unwrap().unwrap().outages(&Options::new()).unwrap();
    assert!(outages.cases().count() >= 2);
    assert!(outages.cases().all(|(_, verdict)| verdict != Verdict::Fail));
}

#[test]
fn a_name_stays_text() {
    let folder = far_load().edit("\"P1300\"", "\"=<b>&\"").edit("\"plain\"", "\"a\\nb = 1\"");
    design(&folder);
    assert_eq!(column(&folder, "design.csv", "site"), ["'=<b>&"]);
    assert!(!folder.text("out/report.html").contains("<b>&"));
    close(written(&folder, "min-voltage"), 510.0, 1e-3);
}
