//! Feeders by economy. Each test names the source of its expected values.

use crate::support::*;
use railvolt::{Options, Verdict};

/// With these, Q = 2.7339 mm² an ampere.
const PRICES: &str = "[economy]\nconductor_per_mm2_m = 0.012\nlaying_per_m = 0\nswitchgear = 0\ncable_charge_percent = 8\nplant_per_kw = 500\n\
                      plant_charge_percent = 10\nenergy_per_kwh = 0.12\nhours_per_year = 3000\n";

fn cable(id: &str, from: &str, to: &str, length_m: u32) -> String {
    format!(
        "[[feeder]] # {id}\nid = \"{id}\"\nfrom = \"{from}\"\nto = \"{to}\"\nlength_m = {length_m}\nsection_mm2 = 300 # guessed\nohm_mm2_per_m = 0.0175\n"
    )
}

pub fn sized(folder: Folder) -> Folder {
    folder.study().size(&Options::new()).unwrap().write(folder.path("out")).unwrap();
    folder
}

/// One supply feeder of 2 km to the start of the line, and a return given in ohms.
pub fn one_feeder(rules: &str, loads: &str) -> Folder {
    let back = "[[feeder]]\nid = \"back\"\nfrom = \"rail:a\"\nto = \"bus:S-\"\nohm = 0.001\n";
    Folder::new(&line(
        rules,
        "",
        &format!("{}{back}{loads}{PRICES}", cable("out", "bus:S+", "line:a", 2000)),
    ))
    .edit("at = \"t@0\"\n[[feeder]]", "[[feeder]]")
}

/// Podoski, chapter VIII.
#[test]
fn the_economic_section_of_a_supply_feeder() {
    let folder = sized(one_feeder("rules = []", &load(100.0, "amps = 300")));
    let row = folder.csv("sizing.csv");
    close(row.number("economic_mm2") / 300.0, 2.7339, 1e-4);
    assert_eq!(
        (row.number("chosen_mm2"), row.text("governed_by"), row.number("loss_hours")),
        (800.0, "economy", 3000.0)
    );
    close(
        row.number("annual_cost"),
        0.08 * 0.012 * 800.0 * 2000.0 + 35.0 / 800.0 * 9e4 * 0.41,
        0.01,
    );
    close(row.number("metal_t"), 1.6 * 8.89, 1e-3);
    assert_eq!(
        folder.text("out/study.toml"),
        folder.text("study.toml").replace("300 # guessed", "800 # guessed")
    );
    // The section goes with the root of the price of losses, and against that of metal.
    assert_eq!(
        folder.csv("sensitivity.csv").numbers("chosen_mm2"),
        [800.0, 600.0, 1000.0, 1200.0, 630.0]
    );
}

/// Closed form: 400 A for 15 min of each hour is I = 400 A and T = a quarter of the hours.
#[test]
fn loads_come_from_the_simulation() {
    let row = sized(
        one_feeder("rules = []", "")
            .trace("amps", "0,T,t,5,0\n600,T,t,5,400\n1500,T,t,5,0\n2550,T,t,5,0\n"),
    )
    .csv("sizing.csv");
    assert_eq!((row.number("quarter_hour_a"), row.number("loss_hours")), (400.0, 750.0));
    close(
        row.number("economic_mm2"),
        400.0 * ((0.05 + 0.12 * 0.75) * 0.0175 / 0.00096_f64).sqrt(),
        0.01,
    );
}

/// Podoski's ratings, and Ohm's law.
#[test]
fn heat_and_voltage_overrule_economy() {
    let cheap_energy = |folder: Folder| {
        folder
            .edit("hours_per_year = 3000", "hours_per_year = 1")
            .edit("plant_per_kw = 500", "plant_per_kw = 5")
            .edit("laying_per_m = 0", "laying_per_m = 9")
    };
    let hot =
        sized(cheap_energy(one_feeder("rules = []", &load(100.0, "amps = 600")))).csv("sizing.csv");
    assert_eq!((hot.number("chosen_mm2"), hot.text("governed_by")), (240.0, "thermal"));
    // 800 − 600·(0.021 + 0.4 + 35/Q) ≥ 500 needs 443 mm².
    let low = sized(cheap_energy(one_feeder("rules = [\"en50163\"]", &load(4000.0, "amps = 600"))))
        .csv("sizing.csv");
    assert_eq!((low.number("chosen_mm2"), low.text("governed_by")), (500.0, "voltage"));
}

/// IEC 60287-3-2: F = 9.2341 for three conductors, so Q = I·√(ω·F/(3·a)).
#[test]
fn present_value_over_a_life() {
    let life = "method = \"present-value\"\nlife_years = 30\ndiscount_percent = 5\nload_growth_percent = 0.5\nprice_growth_percent = 2";
    let folder = one_feeder("rules = []", &load(100.0, "amps = 300"))
        .edit("3000", "2250")
        .edit("0.12", "0.0609")
        .edit("plant_per_kw = 500", "plant_per_kw = 30");
    let row = sized(folder.append(life)).csv("sizing.csv");
    close_percent(
        row.number("economic_mm2"),
        300.0 * (0.0175 * 9.2341 / 3.0 / 0.012_f64).sqrt(),
        0.001,
    );
    close_percent(
        row.number("present_value"),
        0.012 * 630.0 * 2000.0 + 9e4 * 35.0 / 630.0 * 9.2341 / 3.0,
        0.001,
    );
}

#[test]
fn another_metal_is_chosen_only_where_it_is_priced_and_cheaper() {
    for (price, metal) in [(0.004, "aluminium"), (0.011, "copper")] {
        let folder = sized(
            one_feeder("rules = []", &load(100.0, "amps = 300"))
                .append(&format!("metal_per_mm2_m = {{ aluminium = {price} }}")),
        );
        assert_eq!(folder.csv("sizing.csv").text("material"), metal);
        assert_eq!(folder.railvolt("run out/study.toml --out again").status, 0);
    }
}

/// Podoski's three return feeders, each with its load right at its return point.
fn three_returns() -> Folder {
    let mut tables = String::from(
        "[[feeder]]\nid = \"out\"\nfrom = \"bus:S+\"\nto = \"line:t@2000\"\nohm = 0.001\n",
    );
    for (id, at_m, length_m, amps) in
        [("far", 4000.0, 3000, 300), ("middle", 2000.0, 2000, 400), ("near", 0.0, 300, 250)]
    {
        tables += &(cable(id, &format!("rail:t@{at_m}"), "bus:S-", length_m)
            + &load(at_m, &format!("amps = {amps}")));
    }
    Folder::new(&line("rules = [\"vde-1910\"]", "", &(tables + PRICES)))
        .edit("at = \"t@0\"\n[[feeder]]\nid = \"out\"", "[[feeder]]\nid = \"out\"")
}

/// Podoski, chapters VIII and IX: e = 13.654 V, and Q = I·L·ω/e.
#[test]
fn return_feeders_share_the_economic_drop() {
    let folder = sized(three_returns());
    let rows = folder.csv("sizing.csv");
    for (id, amp_metres) in [("far", 9e5), ("middle", 8e5), ("near", 7.5e4)] {
        let row = rows.only("feeder", id);
        close(row.number("economic_drop_v"), 13.654, 2e-3);
        close_percent(row.number("economic_mm2"), amp_metres * 0.0175 / 13.654, 0.02);
        close_percent(row.number("drop_v"), rows.max("drop_v"), 0.2);
    }
    assert_eq!(folder.railvolt("run out/study.toml --out again").status, 0);
    assert!(
        Csv::read(&folder.path("again/checks.csv")).only("rule", "inner-drop").number("value")
            < 0.05
    );
}

/// Podoski, chapter IX: at 30 V, 500, 444 and 41.7 mm²; the third must be 200 mm² for heat, and gets 0.095 Ω.
#[test]
fn equal_drops_and_the_balancing_resistor() {
    let own = |mm2: f64, amps: u32| {
        format!(
            "[[cable]]\nid = \"{mm2}\"\nmaterial = \"copper\"\nsection_mm2 = {mm2}\nrating_a = {amps}\n"
        )
    };
    // The price of metal at which his 30 V is the economic drop.
    let price = 0.012 * (30.0 / 13.654_f64).powi(2) * 0.0175 * 60.0;
    let folder = three_returns()
        .edit("0.0175", &(1.0_f64 / 60.0).to_string())
        .edit("0.012", &price.to_string());
    let catalogue = own(500.0, 900) + &own(444.445, 900) + &own(200.0, 300) + &own(41.7, 100);
    let rows = sized(folder.append(&format!(
        "cable_count = 1\ncables = [\"500\", \"444.445\", \"200\", \"41.7\"]\n{catalogue}"
    )))
    .csv("sizing.csv");
    rows.numbers("economic_mm2")
        .into_iter()
        .zip([500.0, 444.4, 41.67])
        .for_each(|(found, right)| close_percent(found, right, 0.05));
    rows.numbers("drop_v").into_iter().for_each(|found| close(found, 30.0, 0.01));
    let near = rows.only("feeder", "near");
    assert_eq!((near.number("chosen_mm2"), near.text("governed_by")), (200.0, "thermal"));
    close(near.number("resistor_ohm"), 0.095, 1e-4);
}

#[test]
fn a_booster_is_taken_only_where_it_is_cheaper() {
    let priced = |per_kw: u32| {
        sized(
            three_returns()
                .edit("length_m = 3000", "length_m = 9000")
                .append(&format!("booster_per_kw = {per_kw}\nbooster_efficiency_percent = 80")),
        )
    };
    let cheap = priced(300);
    let far = cheap.csv("sizing.csv").only("feeder", "far");
    let dear = priced(1_000_000);
    let total =
        |folder: &Folder| folder.csv("costs.csv").only("design", "after").number("annual_cost");
    close_percent(far.number("booster_annual_saving"), total(&dear) - total(&cheap), 1.0);
    assert!(total(&cheap) < total(&dear));
    close_percent(far.number("booster_kw"), far.number("booster_v") * 0.3, 0.1);
    close_percent(far.number("booster_kwh_per_year"), far.number("booster_kw") * 3000.0 / 0.8, 0.1);
    assert_eq!(cheap.railvolt("run out/study.toml --out again").status, 0);
    assert!(!dear.text("out/study.toml").contains("[[booster]]"));
}

/// Podoski, chapter IX: 120 A over a 20 m gap in 30 m of cable needs 630 mm².
#[test]
fn a_bond_across_a_bridge() {
    let bridge = cable("bridge", "rail:t@100-", "rail:t@100+", 30)
        + "gap_m = 20\n[[joint]]\nat = \"t@100\"\ninsulated = true\n";
    let folder = Folder::new(&line(
        "rules = [\"vde-1910\"]",
        "",
        &format!("{bridge}{}{PRICES}", load(200.0, "amps = 120")),
    ));
    crate::verdicts::expect(&folder, "gap-bond", 10.5, 5.0, Verdict::Fail);
    let folder = sized(folder);
    let row = folder.csv("sizing.csv");
    assert_eq!((row.number("chosen_mm2"), row.text("governed_by")), (630.0, "gap"));
    crate::verdicts::expect(
        &Folder::new(&folder.text("out/study.toml")),
        "gap-bond",
        5.0,
        5.0,
        Verdict::Pass,
    );
}

#[test]
fn podoskis_failing_line_becomes_a_design_that_passes() {
    let folder = Folder::copy_of("networks/podoski-6km");
    let before = folder.text("study.toml");
    let exit = folder.railvolt("size study.toml --out out");
    contains(&exit.out, &["exhaustive", "(new)"]);
    assert_eq!((exit.status, folder.railvolt("run out/study.toml --out again").status), (0, 0));
    assert_eq!(
        (folder.railvolt("size study.toml --out .").status, folder.text("study.toml")),
        (2, before)
    );
    let many = folder.edit("every_m = 750", "every_m = 250").railvolt("size study.toml --out out");
    assert!(many.status == 0 && many.out.contains("heuristic"));
}

/// Closed form: a return point at 1500 m leaves 4.5 km, which drop 45·0.02·4.5²/2 = 9.1125 V.
#[test]
fn what_fails_is_never_presented_as_a_design() {
    let folder = Folder::copy_of("networks/podoski-6km")
        .edit("tracks = [\"main\"]\nevery_m = 750", "at = \"main@1500\"");
    let exit = folder.railvolt("size study.toml --out out");
    contains(&exit.out, &["NO DESIGN", "blocked by vde-1910 inner-drop"]);
    assert!(exit.status == 1 && !folder.path("out/study.toml").exists());
    close(folder.csv("checks.csv").only("rule", "inner-drop").number("value"), 9.1125, 0.02);
}

/// Closed form: the line drops 270·0.6/2 = 81 V, or 14.7 %, from one end.
#[test]
fn feeding_points_meet_the_percentage_drop() {
    let folder = Folder::copy_of("networks/podoski-6km")
        .edit("\"vde-1910\"", "\"podoski\"")
        .edit("\"return\"", "\"supply\"")
        .edit("laying_per_m = 2", "laying_per_m = 200");
    crate::verdicts::expect(&folder, "mean-line-drop", 8100.0 / 550.0, 12.0, Verdict::Fail);
    crate::verdicts::expect(&folder, "peak-line-drop", 8100.0 / 550.0, 20.0, Verdict::Pass);
    let folder = sized(folder);
    assert_eq!(folder.csv("sizing.csv").0.len(), 3);
    assert_eq!(folder.railvolt("run out/study.toml --out again --strict").status, 0);
    assert_eq!(
        folder.edit("amps_per_km = 45", "amps_per_km = 70").check("peak-line-drop").verdict,
        Verdict::Fail
    );
}

#[test]
fn missing_prices_are_listed_and_named_files_are_still_found() {
    let exit = one_feeder("", &load(1.0, "amps = 1"))
        .edit("switchgear = 0\n", "")
        .edit("plant_per_kw = 500\n", "")
        .railvolt("size study.toml --out out");
    assert_eq!(exit.status, 2);
    contains(&exit.err, &["`switchgear`, `plant_per_kw`"]);
    let folder = Folder::copy_of("networks/tramway")
        .edit("repeats = 5", "repeats = 1")
        .edit("end_s = \"08:00\"", "end_s = \"07:10\"");
    assert_eq!(folder.railvolt("size study.toml --out deep/er --normal-only").status, 0);
    assert_eq!(folder.railvolt("run deep/er/study.toml --out out").status, 0);
    let lowest = |folder_name: &str| {
        Csv::read(&folder.path(folder_name).join("checks.csv"))
            .only("rule", "min-voltage")
            .number("value")
    };
    assert_eq!(lowest("deep/er"), lowest("out"));
}

/// Expected values: a full run of every combination of five cables in three feeders of a ring.
#[test]
fn a_meshed_design_is_within_one_per_cent_of_brute_force() {
    const SIZES: [(f64, f64); 5] =
        [(95.0, 385.0), (185.0, 575.0), (300.0, 768.0), (500.0, 1035.0), (1000.0, 1585.0)];
    for seed in 0..6 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (lengths_m, price) =
            ([(); 3].map(|()| random.u32(300..2500)), [0.012, 0.1, 0.5][seed as usize % 3]);
        let rows: String = (0..16)
            .map(|i| {
                format!(
                    "{},V{},t,{},{}\n",
                    i / 4,
                    i % 4,
                    random.u32(0..4000),
                    random.i32(-100..550)
                )
            })
            .collect();
        let folder = |mm2: [f64; 3]| {
            let feeder = |i: usize| {
                cable(
                    &format!("f{i}"),
                    ["bus:S+", "bus:S+", "bus:F+"][i],
                    &format!("line:t@{}", 1300 * i),
                    lengths_m[i],
                )
                .replace("300 #", &format!("{} #", mm2[i]))
            };
            let backs = "[[substation]]\nid = \"F\"\nno_load_v = 790\ninternal_ohm = 0.03\n[[bond]]\nid = \"b\"\nfrom = \"rail:t@900\"\nto = \"bus:S-\"\nohm = 0.002\n\
                         [[bond]]\nid = \"c\"\nfrom = \"rail:t@2600\"\nto = \"bus:F-\"\nohm = 0.002\n";
            let prices = PRICES.replace("0.012", &price.to_string())
                + "cable_count = 1\ncables = [\"Cu 95\", \"Cu 185\", \"Cu 300\", \"Cu 500\", \"Cu 1000\"]";
            let study = line(
                "rules = [\"en50388\", \"supply\"]\nprofile_step_m = 4000",
                "",
                &format!("{backs}{}{prices}", (0..3).map(feeder).collect::<String>()),
            );
            Folder::new(&study)
                .edit("at = \"t@0\"\n", "")
                .edit("to = \"b\"", "to = \"a\"")
                .trace("kw", &rows)
        };
        let cost = |mm2: [f64; 3]| {
            let run = folder(mm2).run();
            let cool = run
                .csv("feeders.csv")
                .numbers("rms_a")
                .iter()
                .zip(mm2)
                .all(|(amps, mm2)| SIZES.iter().any(|size| size.0 == mm2 && *amps <= size.1));
            let lost_kwh: f64 = ["line_loss", "return_loss", "feeder_loss", "substation_loss"]
                .map(|flow| run.csv("energy.csv").only("flow", flow).number("energy_kwh"))
                .iter()
                .sum();
            let metal: f64 = (0..3).map(|i| 0.08 * price * mm2[i] * f64::from(lengths_m[i])).sum();
            if cool && run.csv("checks.csv").only("verdict", "fail").0.is_empty() {
                metal + lost_kwh * 3.6e6 / 4.0 * 0.41
            } else {
                f64::INFINITY
            }
        };
        let best = (0..125)
            .map(|i| cost([i % 5, i / 5 % 5, i / 25].map(|size| SIZES[size].0)))
            .fold(f64::INFINITY, f64::min);
        let chosen = sized(folder([300.0; 3])).csv("sizing.csv").numbers("chosen_mm2");
        let found = cost([chosen[0], chosen[1], chosen[2]]);
        println!("seed {seed}: {chosen:?} costs {found:.0}; the best costs {best:.0}");
        assert!(best.is_finite() && found <= 1.01 * best);
    }
}
