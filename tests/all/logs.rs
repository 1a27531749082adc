//! Logs beside a run, and against the limits. All of them are synthetic.

use crate::support::*;
use railvolt::Verdict;
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

const SEVEN_S: u32 = 7 * 3600;

/// From 07:00 for a minute, a vehicle at 4000 m draws 100 A in even seconds and 300 A in odd ones.
fn logged(keys: &str, log: impl AsRef<[u8]>) -> Folder {
    let measurement = format!("{EARTHED}[[measurement]]\nid = \"m\"\nfile = \"log.csv\"\n{keys}");
    let rows = (0..60).map(|s| format!("{},T,t,4000,{}\n", SEVEN_S + s, 100 + s % 2 * 200));
    Folder::new(&line("", "earth_s_per_km = 0.1", &measurement))
        .trace("amps", &rows.collect::<String>())
        .with("log.csv", log)
}

/// A row for each second of that minute.
fn each_second(header: &str, row: impl Fn(u32) -> String) -> String {
    (0..60).fold(format!("{header}\n"), |text, second| text + &row(second) + "\n")
}

/// 110 and 330 A, a second out of step with the run.
fn logged_a(second: u32) -> u32 {
    330 - second % 2 * 220
}

#[track_caller]
fn statistics(folder: &Folder, column: &str) -> Vec<f64> {
    folder.csv("measurements.csv").numbers(column)
}

/// By hand: the mean, the RMS value, the least and the greatest of 100 and 300 A, and 1.1 times those.
#[test]
fn means_rms_peaks_and_duration_curves_do_not_depend_on_keeping_time() {
    let log = each_second("time,current_a", |s| format!("07:00:{s:02},{}", logged_a(s)));
    let folder = logged("substation = \"S\"", log).run();
    for (position, amps) in [200.0, 50_000_f64.sqrt(), 100.0, 300.0].into_iter().enumerate() {
        close(statistics(&folder, "calculated")[position], amps, 1e-3);
        close(statistics(&folder, "logged")[position], 1.1 * amps, 1e-3);
    }

    let curves = folder.csv("duration-curves.csv");
    assert_eq!(curves.only("time_percent", "25").number("logged"), 330.0);
    assert_eq!(curves.only("time_percent", "75").number("calculated"), 100.0);
    contains(&folder.text("out/report.html"), &["Current at m, by duration"]);
}

/// Expected: the plain log.
#[test]
fn every_way_of_writing_a_log_gives_the_same_comparison() {
    let plain = each_second("time_s,current_a", |s| format!("{},{}", SEVEN_S + s, logged_a(s)));
    let expected = logged("substation = \"S\"", plain).run().text("out/measurements.csv");

    let written = |header: &str, row: fn(u32, u32) -> String| {
        each_second(header, |second| row(second, logged_a(second)))
    };
    for (keys, log) in [
        ("", written("timestamp,current_a", |s, a| format!("2026-03-03T07:00:{s:02}+01:00,{a}"))),
        ("", written("time,current_a", |s, a| format!("07:00:{:02},{}", 59 - s, 440 - a))),
        ("clock_shift_s = 3600", written("time,current_a", |s, a| format!("06:00:{s:02},{a}"))),
        ("opposite_sign = true", written("time,current_a", |s, a| format!("07:00:{s:02},-{a}"))),
        (
            "columns = { date = \"Datum\", time = \"Zeit\", current_a = \"I [kA]\" }",
            written("Datum;Zeit;I [kA]", |s, a| format!("03.03.2026;07:00:{s:02};0,{}", a / 10)),
        ),
        (
            "channel = \"S\"",
            written("time,channel,current_a", |s, a| format!("7:00:{s:02},S,{a}\n7:00:{s:02},T,1")),
        ),
    ] {
        let folder = logged(&format!("substation = \"S\"\n{keys}"), &log).run();
        assert_eq!(folder.text("out/measurements.csv"), expected, "{log}");
    }

    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["time", "current_a"]).unwrap();
    let format = Format::new().set_num_format("yyyy-mm-dd hh:mm:ss");
    for second in 0..60 {
        let stamp = ExcelDateTime::from_ymd(2026, 3, 3).unwrap().and_hms(7, 0, second).unwrap();
        sheet.write_datetime_with_format(second + 1, 0, stamp, &format).unwrap();
        sheet.write(second + 1, 1, logged_a(second)).unwrap();
    }
    let folder = logged("substation = \"S\"", "").edit("log.csv", "log.xlsx");
    let folder = folder.with("log.xlsx", workbook.save_to_buffer().unwrap()).run();
    assert_eq!(folder.text("out/measurements.csv"), expected);
}

/// By hand: where the logger has values the run draws 100 A, and over each of its steps 200 A.
#[test]
fn the_run_is_read_as_the_logger_reads_and_not_in_its_gaps() {
    let with_gaps = each_second("time,current_a", |s| {
        format!("07:00:{s:02},{}", ["100", "-9999", "100", ""][s as usize % 4])
    });
    let folder = logged("feeder = \"S-out\"\nno_value = [\"-9999\"]", with_gaps).run();
    assert_eq!(statistics(&folder, "calculated"), [100.0; 4]);
    assert_eq!(folder.csv("logs.csv").number("gaps_s"), 29.0);

    let coarse = "time,current_a\n07:00:00,1\n07:00:20,1\n07:00:40,1\n";
    for (sampling, amps) in [("instant", 100.0), ("mean", 200.0)] {
        let keys = format!("substation = \"S\"\nsampling = \"{sampling}\"");
        assert_eq!(statistics(&logged(&keys, coarse).run(), "calculated"), [amps; 4]);
    }
}

#[test]
fn a_log_that_cannot_be_read_is_refused_with_its_line() {
    for (log, words) in [
        ("time,current_a\n07:00:00,1\n07:00:01,lots\n", ["log.csv:3", "lots"]),
        ("time,current_a\n07:00:00,1\n07:00:01,ERR\n", ["log.csv:3", "no_value"]),
        ("time,current_a\n07:00:00,1\nsoon,2\n", ["log.csv:3", "not a time"]),
        ("time,current_a\n07:00:00,1\n07:00:00,2\n", ["log.csv:3", "same time"]),
        ("time,current_a\n07:00:00,1\n07:00:01,99999999\n", ["log.csv:3", "no_value"]),
        ("time,current_a,Einheit\n07:00:00,1,A\n07:00:01,2,kA\n", ["log.csv:3", "[kA]"]),
        ("time,current_a\n1,1\n2,2\n", ["log.csv:2", "time_s"]),
        ("time,amperes\n07:00:00,1\n07:00:01,2\n", ["log.csv:1", "`columns`"]),
        ("time,current_a\n07:00:00,1\n", ["log.csv", "fewer than two"]),
    ] {
        logged("substation = \"S\"", log).refuses("validate .", &words);
    }
}

#[test]
fn a_row_whose_channel_is_in_doubt_is_refused() {
    for name in ["", "s"] {
        let log = format!("time,channel,current_a\n07:00:00,S,1\n07:00:01,{name},900\n");
        let exit = logged("substation = \"S\"\nchannel = \"S\"", log).railvolt("validate .");
        contains(&exit.err, &["log.csv:3", "may or may not be"]);
    }
}

/// Ten minutes of rail potential from 07:00, with no row where there is no value.
fn rail_log(step_s: usize, volts: impl Fn(u32) -> Option<f64>) -> Folder {
    let seconds = (0..600).step_by(step_s);
    let rows = seconds.filter_map(|s| Some(format!("{},{:?}\n", SEVEN_S + s, volts(s)?)));
    logged("at = \"t@4000\"", format!("time_s,rail_v\n{}", rows.collect::<String>()))
}

/// Expected: the limits of EN 50122-1, which are 150 V for 300 s, and 120 V for longer.
#[test]
fn logged_rail_potential_is_held_to_the_touch_voltage_of_its_duration() {
    for (volts, duration_s, verdict) in [
        (120.0, 500, Verdict::Pass),
        (149.0, 300, Verdict::Pass),
        (149.0, 301, Verdict::Fail),
        (-149.0, 301, Verdict::Fail),
        (200.0, 1, Verdict::Fail),
    ] {
        let spell = 70..70 + duration_s;
        let folder = rail_log(1, |s| Some(if spell.contains(&s) { volts } else { 5.0 }));
        assert_eq!(folder.check("logged-touch-voltage").verdict, verdict, "{volts} V");
        assert_eq!(folder.check("touch-voltage").verdict, Verdict::Pass);
        let exit = folder.railvolt("run . --set rules=en50122-1 --out out");
        assert_eq!(exit.status == 1, verdict == Verdict::Fail);
    }
}

#[test]
fn a_log_that_may_have_missed_the_worst_gives_no_pass() {
    let before_a_gap = |s: u32| match s {
        100..110 => Some(140.0),
        110..120 => None,
        _ => Some(5.0),
    };
    let mostly_fine = |s: u32| (s < 300 || s.is_multiple_of(10)).then_some(5.0);
    for (folder, words) in [
        (rail_log(10, |_| Some(5.0)), "hides the peaks"),
        (rail_log(1, |s| (!(100..200).contains(&s)).then_some(5.0)), "gaps"),
        (rail_log(1, before_a_gap), "length is unknown"),
        (rail_log(1, mostly_fine).append("longest_step_s = 15"), "hides the peaks"),
        (rail_log(1, |s| Some(if s == 70 { 9.9e37 } else { 5.0 })), "over its range in 1 row"),
        (rail_log(1, |_| Some(0.005)), "check its leads"),
        (rail_log(1, |s| Some(if s > 590 { 140.0 } else { 5.0 })), "length is unknown"),
    ] {
        let check = folder.check("logged-touch-voltage");
        assert_eq!(check.verdict, Verdict::NotAssessed, "{words}");
        contains(&check.note, &[words]);
    }
    assert_eq!(rail_log(10, |_| Some(130.0)).check("logged-touch-voltage").verdict, Verdict::Fail);
}

/// Expected: as above, 149 V may last for 300 s and no longer.
#[test]
fn a_log_of_changes_is_judged_if_it_says_that_it_is_one() {
    for (until, verdict) in [("06:10", Verdict::Pass), ("06:11", Verdict::Fail)] {
        let log = format!("time,rail_v\n07:00:00,5\n07:01:10,149\n07:{until},5\n07:10:00,5\n");
        let keys = "at = \"t@4000\"\nsampling = \"changes\"\nlongest_step_s = 600";
        assert_eq!(logged(keys, log).check("logged-touch-voltage").verdict, verdict);
    }
}

/// Expected: the limit of 60 V, in a workshop and within 5 m of either end.
#[test]
fn a_log_at_a_workshop_is_held_to_its_limit() {
    let workshop = "[[stretch]]\ntrack = \"t\"\nfrom_m = 1000\nto_m = 2000\nworkshop = true";
    let folder = rail_log(1, |s| Some(if s / 10 == 7 { 90.0 } else { 5.0 })).append(workshop);
    for (at_m, status) in [(994, 0), (995, 1), (1000, 1), (2000, 1), (2005, 1), (2006, 0)] {
        let exit = folder.railvolt(&format!("run . --set measurement.at=t@{at_m} --out out"));
        assert_eq!(exit.status, status, "{at_m}: {}{}", exit.out, exit.err);
    }
}

#[test]
fn a_flat_top_and_a_column_of_peaks_are_pointed_out() {
    let clipped = rail_log(1, |s| Some(f64::from(s % 60).min(50.0)));
    contains(&clipped.railvolt("validate .").err, &["10 rows running", "as if clipped"]);
    let whole = rail_log(1, |s| Some(f64::from(s % 60)));
    assert!(!whole.railvolt("validate .").err.contains("clipped"));

    for (keys, verdict) in [
        ("", Verdict::NotAssessed),
        ("range_v = 50", Verdict::NotAssessed),
        ("range_v = 200", Verdict::Pass),
    ] {
        let folder = rail_log(1, |s| Some(f64::from(s % 100).min(94.0) / 94.0 * 50.0));
        assert_eq!(folder.append(keys).check("logged-touch-voltage").verdict, verdict, "{keys}");
    }

    let log = each_second("time,rail_v,rail_v max", |s| format!("07:00:{s:02},5,400"));
    contains(&logged("at = \"t@4000\"", log).railvolt("validate .").err, &["max` is not read"]);
}

/// Instants of rail potential in these hours, one a minute, with no row where there is no value.
fn by_the_hour(hours: std::ops::Range<u32>, volts: impl Fn(u32) -> Option<f64>) -> Folder {
    let minutes = 60 * hours.start..60 * hours.end;
    let rows = minutes.filter_map(|at| Some(format!("{},{}\n", 60 * at, volts(at / 60)?)));
    let keys = "at = \"t@4000\"\nsampling = \"instant\"";
    logged(keys, format!("time_s,rail_v\n{}", rows.collect::<String>()))
}

/// Closed form: 0.1 S/km times the 30 V of the second day.
#[test]
fn the_worst_day_does_not_depend_on_when_the_file_begins() {
    for first_hour in [0, 12, 24] {
        let folder =
            by_the_hour(first_hour..60, |hour| Some(if hour / 24 == 1 { 30.0 } else { 1.0 }));
        close(folder.check("logged-stray-per-length").value.unwrap(), 3.0, 1e-9);
    }
}

/// Closed form: of 10 minutes the window has 2 V, and the rest 42 V. So the mean is 38 V.
#[test]
fn what_was_logged_outside_the_window_counts_if_it_is_worse() {
    let folder = rail_log(1, |s| Some(if s < 60 { 2.0 } else { 42.0 }));
    let folder = folder.edit("nominal_v = 750", "nominal_v = 750\nservice_hours_per_day = 18");
    let check = folder.check("logged-stray-per-length");
    close(check.value.unwrap(), 0.1 * 38.0 * 18.0 / 24.0, 1e-9);
    assert_eq!(check.verdict, Verdict::Fail);
}

/// The limit is reached at a daily mean of 25 V.
#[test]
fn stray_current_gets_no_pass_where_the_log_may_hide_some() {
    let peaky = |hour: u32| if hour == 6 { 200.0 } else { 10.0 };
    let electrode = "[[bond]]\nid = \"rod\"\nfrom = \"rail:t@4000\"\nto = \"earth\"\nohm = 100";
    let limiter = "[[limiter]]\nid = \"VLD\"\nfrom = \"rail:t@4000\"\nto = \"earth\"\nohm = 10\n\
                   threshold_v = 100\ndelay_s = 1\nhold_s = 10\nrelease_a = 5";
    let bad_day_with_a_gap = |hour: u32| match hour {
        34..39 => None,
        24..48 => Some(28.0),
        _ => Some(10.0),
    };
    let nights_of_rest = || by_the_hour(0..48, |hour| Some(if hour % 24 < 5 { 0.0 } else { 20.0 }));
    for (folder, words) in [
        (nights_of_rest(), "`service_hours_per_day`"),
        (by_the_hour(0..24, |hour| (hour / 2 != 4).then(|| peaky(hour))), "its gaps were as bad"),
        (by_the_hour(0..72, bad_day_with_a_gap), "its gaps were as bad"),
        (by_the_hour(0..24, |hour| Some(if hour < 8 { 20.0 } else { 0.1 })), "in 16 hours running"),
        (by_the_hour(0..24, |hour| Some(peaky(hour))).append(limiter), "with the electrodes"),
        (by_the_hour(0..24, |_| Some(20.0)).append(electrode), "with the electrodes"),
        (by_the_hour(0..24, |_| Some(-30.0)), "the other way round it fails"),
        (rail_log(20, |_| Some(1.0)).append("sampling = \"instant\""), "so few instants"),
    ] {
        let check = folder.check("logged-stray-per-length");
        assert_eq!(check.verdict, Verdict::NotAssessed, "{words}");
        contains(&check.note, &[words]);
    }

    for folder in [
        by_the_hour(0..24, |hour| Some(peaky(hour))),
        by_the_hour(0..24, |hour| (hour / 2 != 4).then_some(20.0)),
        by_the_hour(0..24, |_| Some(5.0)).append(electrode),
        by_the_hour(0..24, |_| Some(20.0)).append(limiter),
        nights_of_rest().edit("nominal_v = 750", "nominal_v = 750\nservice_hours_per_day = 19"),
        by_the_hour(0..24, |_| Some(-30.0)).append("opposite_sign = false"),
    ] {
        let check = folder.check("logged-stray-per-length");
        assert_eq!(check.verdict, Verdict::Pass, "{}", check.note);
    }
}

/// Closed form: 0.1 S/km times the mean of the positive part, which is half of the amplitude.
#[test]
fn a_logged_day_is_held_to_the_limit_on_stray_current() {
    for (amplitude_v, verdict) in [(48, Verdict::Pass), (52, Verdict::Fail)] {
        let volts = |minute: i32| if minute % 2 == 0 { amplitude_v } else { -amplitude_v };
        let rows: String = (0..1440).map(|at| format!("{},{}\n", 60 * at, volts(at))).collect();
        let keys = "at = \"t@4000\"\nsampling = \"instant\"";
        let check = logged(keys, format!("time_s,rail_v\n{rows}")).check("logged-stray-per-length");
        close(check.value.unwrap(), 0.1 * f64::from(amplitude_v) / 2.0, 1e-9);
        assert_eq!(check.verdict, verdict);
    }
}

#[test]
fn stray_current_gets_no_pass_from_a_short_log_or_without_leakage() {
    let short = rail_log(1, |s| (s < 20).then_some(1.0));
    let unstated = rail_log(1, |_| Some(1.0)).edit("earth_s_per_km = 0.1", "");
    for (folder, words) in [(short, "log for 24 h"), (unstated, "earth_s_per_km")] {
        let check = folder.check("logged-stray-per-length");
        assert_eq!(check.verdict, Verdict::NotAssessed);
        contains(&check.note, &[words]);
    }
}

#[test]
fn a_job_that_does_not_judge_the_logs_says_so() {
    let folder = rail_log(1, |_| Some(200.0)).append("[[scenario]]\nid = \"same\"");
    for call in ["run . --scenario same", "sweep . --vary nominal_v=750", "outages ."] {
        let exit = folder.railvolt(&format!("{call} --out out"));
        contains(&exit.out, &["Not covered", "the logs"]);
    }
}
