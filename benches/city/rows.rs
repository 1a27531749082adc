//! The measurements, each with its goal.

use crate::arguments::{Arguments, Group};
use crate::generate::City;
use crate::job::{Job, output, release, this_build};
use crate::peers::{Ngspice, PowerGridModel};
use crate::probe::Probe;
use crate::table::Goal::{AtLeast, AtMost};
use crate::table::{Pair, Table};
use crate::town::Town;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

/// Of the town's random spread.
const REPEATS: u32 = 8;

/// How much is measured. A slice is a second.
#[derive(Clone, Copy)]
struct Extent {
    runs: usize,
    city_slices: usize,
    /// power-grid-model solves them six times in each run, so it gets fewer.
    peer_slices: usize,
    town_slices: usize,
    outage_slices: usize,
}

const FULL: Extent = Extent {
    runs: 3,
    city_slices: 7200,
    peer_slices: 2400,
    town_slices: 3600,
    outage_slices: 1800,
};
/// The town needs a whole headway, or its rules are not assessed.
const QUICK: Extent =
    Extent { runs: 1, city_slices: 120, peer_slices: 120, town_slices: 300, outage_slices: 300 };

pub struct Bench<'a> {
    arguments: &'a Arguments,
    extent: Extent,
    /// For the generated studies, and for all results.
    root: PathBuf,
    city: PathBuf,
    town: PathBuf,
    town_for_outages: PathBuf,
    metro: PathBuf,
    /// The study made from the real timetable, if one is given.
    imported: Option<PathBuf>,
    table: Table,
}

impl<'a> Bench<'a> {
    /// Writes the studies that several rows use.
    pub fn new(arguments: &'a Arguments) -> Self {
        let extent = if arguments.quick { QUICK } else { FULL };
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("benchmark");
        if root.exists() {
            fs::remove_dir_all(&root).unwrap();
        }

        let mut table = Table::default();
        table.note(if arguments.quick {
            "Each figure is from one short run, and says little."
        } else {
            "Each figure is the range of three runs, on one thread unless stated."
        });
        let town =
            |name: &str, slices: usize| Town { slices, repeats: None }.write(&root.join(name));
        Self {
            arguments,
            extent,
            city: City::BASE.write(&root.join("city"), extent.city_slices),
            town: town("town", extent.town_slices),
            town_for_outages: town("town-for-outages", extent.outage_slices),
            metro: Path::new(env!("CARGO_MANIFEST_DIR")).join("networks/metro/study.toml"),
            // What the release writes opens in every later one.
            imported: import(release(), arguments, &root.join("imported")),
            root,
            table,
        }
    }

    pub fn measure(&mut self, group: Group) {
        match group {
            Group::Peers => self.against_peers(),
            Group::Runs => self.runs_against_the_release(),
            Group::Outages => self.outages_against_the_release(),
            Group::Design => self.design_against_outages(),
            Group::Failing => self.failing_against_passing(),
            Group::Threads => self.two_threads(),
            Group::Scale => self.ten_times_the_size(),
        }
    }

    pub fn print(&self) {
        self.table.print();
    }

    fn job(&self, command: &'static str, study: &Path) -> Job {
        Job::new(command, study, &self.root)
    }

    /// The seconds of two jobs that take turns.
    fn in_turn(&self, over: &Job, under: &Job) -> Vec<Pair> {
        let pair = |_| Pair { over: over.run().seconds, under: under.run().seconds };
        (0..self.extent.runs).map(pair).collect()
    }

    fn against_peers(&mut self) {
        let mut peer = PowerGridModel::new(&self.root.join("easy"), self.extent.peer_slices);
        let ngspice = Ngspice::new(&self.root.join("ngspice"));

        let mut whole = Vec::new();
        let mut solver = Vec::new();
        let mut solver_against_ngspice = Vec::new();
        let mut difference_v = 0.0_f64;
        for _ in 0..self.extent.runs {
            let by_peer = peer.run();
            let own = Probe::of(&self.city);
            let by_ngspice = ngspice.run();

            let for_a_slice_us = |their_slice_s: f64, own_s: f64| Pair {
                over: 1e6 * their_slice_s,
                under: 1e6 * own_s / self.extent.city_slices as f64,
            };
            whole.push(for_a_slice_us(by_peer.slice_s, own.whole_s));
            solver.push(for_a_slice_us(by_peer.slice_s, own.solver_s));
            solver_against_ngspice.push(for_a_slice_us(by_ngspice.slice_s, own.solver_s));
            difference_v = difference_v.max(by_peer.difference_v).max(by_ngspice.difference_v);
        }

        let table = &mut self.table;
        let what = "the city, a whole `run`: speed over power-grid-model's solve";
        table.ratio(what, AtLeast(3.0), "µs", &whole);
        let what = "the city, the solver alone: speed over power-grid-model's";
        table.ratio(what, AtLeast(10.0), "µs", &solver);
        let what = "the city, the solver alone: speed over ngspice's";
        table.ratio(what, AtLeast(500.0), "µs", &solver_against_ngspice);
        table.note(format!(
            "Times in µs are for a slice. ngspice and power-grid-model {} agree with railvolt \
             within {difference_v:.3} V.",
            peer.version
        ));
    }

    fn runs_against_the_release(&mut self) {
        let studies = [
            ("the town", Some(&self.town)),
            ("the GTFS feed's busiest hour", self.imported.as_ref()),
            ("`networks/metro`", Some(&self.metro)),
        ];
        for (name, study) in studies {
            let job = study.map(|study| self.job("run", study));
            let pairs = job.map_or(Vec::new(), |own| self.in_turn(&own.by_the_release(), &own));
            let what = format!("{name}, a whole `run`: speed over the release's");
            self.table.ratio(&what, AtLeast(3.0), "s", &pairs);
        }

        for (name, study) in [("the city", Some(&self.city))].into_iter().chain(studies) {
            let Some(study) = study else { continue };
            let [iterated, in_lanes, condensed, reference] = Probe::of(study).paths;
            self.table.note(format!(
                "Slices of {name}: {iterated:.1} % iterated, {in_lanes:.1} % by Newton in lanes, \
                 {condensed:.1} % condensed, {reference:.1} % by the reference."
            ));
        }
    }

    fn outages_against_the_release(&mut self) {
        let studies =
            [("the town", Some(&self.town_for_outages)), ("the GTFS feed", self.imported.as_ref())];
        for (name, study) in studies {
            let job = study.map(|study| self.job("outages", study));
            let compared = job.map(|own| self.compare_outages(&own)).unwrap_or_default();

            let what = format!("{name}'s outages: speed over the release's");
            self.table.ratio(&what, AtLeast(6.0), "s", &compared.seconds);
            let what = format!("{name}'s outages: verdicts that differ from the release's");
            let basis = format!("{} outages", compared.outages);
            self.table.figure(&what, AtMost(0.0), &compared.differing, &basis);
        }
        self.table.note("The release's outages take long, so they are run only once.");
    }

    /// The release has its one turn after the first run of this build.
    fn compare_outages(&self, own: &Job) -> ComparedOutages {
        let release = own.by_the_release();
        let mut release_s = None;
        let mut compared = ComparedOutages::default();
        for _ in 0..self.extent.runs {
            let own_s = own.run().seconds;
            let release_s = *release_s.get_or_insert_with(|| release.run().seconds);
            compared.seconds.push(Pair { over: release_s, under: own_s });

            let ours = own.verdicts();
            let theirs = release.verdicts();
            let outages: BTreeSet<&String> = ours.keys().chain(theirs.keys()).collect();
            let differing = outages.iter().filter(|id| ours.get(**id) != theirs.get(**id));
            compared.differing.push(differing.count() as f64);
            compared.outages = outages.len();
        }
        compared
    }

    /// This build imports the feed, since the release offers no sites.
    fn design_against_outages(&mut self) {
        let mut pairs = Vec::new();
        let folder = self.root.join("with-sites");
        for _ in 0..self.extent.runs {
            if folder.exists() {
                fs::remove_dir_all(&folder).unwrap();
            }
            let started = Instant::now();
            let Some(study) = import(this_build(), self.arguments, &folder) else { break };
            let design = self.job("design", &study).on_two_threads().run();
            let design_s = started.elapsed().as_secs_f64();
            assert!(!design.fails_a_check, "no design was found for the GTFS feed");

            let outages = self.job("outages", &study).on_two_threads().run();
            pairs.push(Pair { over: design_s, under: outages.seconds });
        }
        let what = "the GTFS feed's import and design: time over its outages', on two threads";
        self.table.ratio(what, AtMost(5.0), "s", &pairs);
    }

    fn failing_against_passing(&mut self) {
        let mut pairs = Vec::new();
        if let (Some(study), Some(id)) = (&self.arguments.failing, &self.arguments.passing_scenario)
        {
            let job = self.job("run", study);
            for _ in 0..self.extent.runs {
                let failing = job.run();
                let passing = job.in_scenario(id).run();
                assert!(failing.fails_a_check, "the study of --failing fails no check");
                assert!(!passing.fails_a_check, "its scenario `{id}` fails a check");
                pairs.push(Pair { over: failing.seconds, under: passing.seconds });
            }
        }
        let what = "a failing study: time over its passing scenario's";
        self.table.ratio(what, AtMost(2.5), "s", &pairs);
    }

    fn two_threads(&mut self) {
        let spread = Town { slices: self.extent.town_slices, repeats: Some(REPEATS) };
        let jobs = [
            ("the city, a whole `run`", self.job("run", &self.city)),
            ("the town's outages", self.job("outages", &self.town_for_outages)),
            ("the town's repeats", self.job("run", &spread.write(&self.root.join("spread")))),
        ];
        for (name, job) in jobs {
            let pairs = self.in_turn(&job, &job.on_two_threads());
            let what = format!("{name}: speed on two threads over one");
            self.table.ratio(&what, AtLeast(1.8), "s", &pairs);
        }
    }

    fn ten_times_the_size(&mut self) {
        let slices = self.extent.city_slices;
        self.against_the_city("10.2 times the city and its vehicles", City::LARGE, slices, 10.0);
        // Memory is not to grow with the window. A tenth allows for the allocator.
        self.against_the_city("ten times the city's window", City::BASE, 10 * slices, 1.1);
    }

    fn against_the_city(&mut self, name: &str, city: City, slices: usize, most_memory: f64) {
        let folder = self.root.join("larger");
        let study = city.write(&folder, slices);

        let mut seconds = Vec::new();
        let mut megabytes = Vec::new();
        for _ in 0..self.extent.runs {
            let larger = Probe::of(&study);
            let base = Probe::of(&self.city);
            seconds.push(Pair { over: larger.whole_s, under: base.whole_s });
            if let (Some(over), Some(under)) = (larger.megabytes, base.megabytes) {
                megabytes.push(Pair { over, under });
            }
        }
        // Its trace takes over 400 MB.
        fs::remove_dir_all(folder).unwrap();

        self.table.ratio(&format!("{name}: time"), AtMost(12.0), "s", &seconds);
        self.table.ratio(&format!("{name}: memory"), AtMost(most_memory), "MB", &megabytes);
    }
}

#[derive(Default)]
struct ComparedOutages {
    /// The release's over this build's, for each run.
    seconds: Vec<Pair>,
    /// For each run, how many outages have another verdict, or only one.
    differing: Vec<f64>,
    outages: usize,
}

fn import(program: PathBuf, arguments: &Arguments, folder: &Path) -> Option<PathBuf> {
    let feed = arguments.gtfs.as_ref()?;
    let date = arguments.date.as_ref()?;

    let mut command = Command::new(program);
    command.args(["import", "gtfs"]).arg(feed).args(["--date", date, "--out"]).arg(folder);
    output(&mut command);
    Some(folder.join("study.toml"))
}
