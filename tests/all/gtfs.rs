//! The import of the invented feed. Expected values: counted from its files. Its stops are
//! 0.009° of latitude apart, which is 1001 m.

use crate::support::*;
use std::io::Write;

fn feed() -> Folder {
    Folder::copy_of("networks/gtfs-feed")
}

#[track_caller]
fn imported(folder: Folder, flags: &str) -> Folder {
    let exit = folder.railvolt(format!("import gtfs . --date 2026-03-03 --out out {flags}").trim());
    assert_eq!(exit.status, 0, "{}", exit.err);
    folder
}

fn count(folder: &Folder, what: &str) -> f64 {
    folder.csv("import.csv").only("what", what).number("count")
}

fn changed(name: &str, old: &str, new: &str) -> Folder {
    let text = feed().text(name);
    assert!(text.contains(old));
    feed().with(name, text.replace(old, new))
}

#[test]
fn trips_are_counted_and_routes_share_their_street() {
    let folder = imported(feed(), "");
    let counts = [
        "trips on the date",
        "trips in the study",
        "trips with only one stop were dropped",
        "blank times were filled in by distance",
        "times that would need impossible speeds were moved",
    ];
    assert_eq!(counts.map(|what| count(&folder, what)), [27.0, 26.0, 1.0, 12.0, 1.0]);
    close(folder.csv("tracks.csv").numbers("length_m").iter().sum(), 2.0 * 4003.0, 10.0);
    contains(&folder.text("out/services.csv"), &["24:50:00", "07:55:00"]);
    contains(&folder.text("out/study.toml"), &["start_s = \"07:00:00\"", "# assumed"]);
}

#[test]
fn the_study_runs_and_is_never_more_than_a_sketch() {
    let folder = imported(feed(), "--whole-day");
    let exit = folder.railvolt("run out --out results --strict");
    contains(&exit.out, &["INCOMPLETE"]);
    assert_eq!(exit.status, 1);
    contains(&folder.text("results/report.html"), &["substations are proposed"]);
}

#[test]
fn filters_choose_routes() {
    assert_eq!(
        ["--route 1", "--route-type 3", "--agency town"]
            .map(|flags| count(&imported(feed(), flags), "trips in the study")),
        [24.0, 1.0, 26.0]
    );
}

#[test]
fn a_date_with_no_service_names_dates_that_have_some() {
    let status = |date: &str| feed().railvolt(&format!("import gtfs . --date {date} --out out"));
    assert_eq!(
        ["2026-03-04", "2026-03-07", "2026-03-08", "2026-13-01"].map(|date| status(date).status),
        [2, 0, 2, 2]
    );
    contains(&status("2026-03-04").err, &["2026-03-03", "2026-03-05"]);
}

#[test]
fn substations_of_a_file_snap_to_the_tracks() {
    let folder = imported(feed(), "--substations substations.csv");
    contains(folder.csv("substations.csv").only("id", "Quay").text("at"), &["a@50"]);
    let swapped = changed("substations.csv", "lat,lon", "lon,lat");
    contains(
        &swapped
            .railvolt("import gtfs . --date 2026-03-03 --out out --substations substations.csv")
            .err,
        &["substations.csv:2", "swapped"],
    );
}

#[test]
fn tracks_follow_a_shape() {
    let shape = "shape_id,shape_pt_lat,shape_pt_lon,shape_pt_sequence\ns,50,20,1\ns,50.0045,20.007,2\ns,50.009,20,3\ns,50.027,20,4\n";
    let folder = feed()
        .with("shapes.txt", shape)
        .with("trips.txt", "route_id,service_id,trip_id,shape_id\n1,week,up,s\n");
    let times: String =
        folder.text("stop_times.txt").lines().take(5).map(|line| format!("{line}\n")).collect();
    let folder = imported(
        folder
            .with("stop_times.txt", times)
            .with("frequencies.txt", "trip_id,start_time,end_time,headway_secs\n"),
        "",
    );
    // The first hop goes round two sides of a right-angled triangle.
    close_percent(
        folder.csv("tracks.csv").numbers("length_m").iter().sum(),
        2.0 * (2002.0 + 1001.0 * 2_f64.sqrt()),
        2.0,
    );
}

#[test]
fn metro_lines_that_share_only_a_station_stay_apart() {
    let crossing = |route_type: u8| {
        let times = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nup,07:00:00,07:00:00,market,1\nup,07:02:00,07:02:00,fork,2\nup,07:04:00,07:04:00,hill,3\n\
                     down,07:00:00,07:00:00,works,1\ndown,07:02:00,07:02:00,fork,2\ndown,07:04:00,07:04:00,west,3\n";
        let routes =
            format!("route_id,route_short_name,route_type\n1,1,{route_type}\n2,2,{route_type}\n");
        let folder =
            changed("stops.txt", "harbour,Harbour,50.000,20.000", "west,West,50.018,19.986")
                .with("stop_times.txt", times)
                .with("routes.txt", routes);
        imported(
            folder.with("trips.txt", "route_id,service_id,trip_id\n1,week,up\n2,week,down\n"),
            "",
        )
        .csv("junctions.csv")
        .0
        .len()
    };
    assert_eq!([crossing(1), crossing(0)], [4, 5]);
}

#[test]
fn a_zip_file_gives_the_same_tables_as_its_folder() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in feed().files("") {
        archive
            .start_file(format!("feed/{name}"), zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(&bytes).unwrap();
    }
    let zipped = Folder::empty().with("feed.zip", archive.finish().unwrap().into_inner());
    assert_eq!(zipped.railvolt("import gtfs feed.zip --date 2026-03-03 --out out").status, 0);
    let unzipped = imported(feed(), "");
    for table in ["out/tracks.csv", "out/services.csv"] {
        assert_eq!(zipped.text(table), unzipped.text(table));
    }
}
