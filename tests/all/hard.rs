//! Seeded studies that mix every component, with values far outside real use. Expected: the
//! conservation of energy, or a refusal whose reason the generator knows to be possible.
//! `RAILVOLT_HARD_STUDIES` sets how many are run.

use crate::support::*;
use fastrand::Rng;
use railvolt::{ErrorKind, Options, Study};
use std::collections::BTreeMap;

struct Hard {
    random: Rng,
    lengths_m: Vec<f64>,
    study: String,
    trace: String,
    /// Only a fixed current can drive a line through zero or find no taker.
    has_fixed_current: bool,
    has_excited_booster: bool,
    /// Only a break or an island can leave a load unfed.
    has_breaks: bool,
}

impl Hard {
    /// Even on a logarithmic scale.
    fn size(&mut self, low: f64, high: f64) -> f64 {
        low * (high / low).powf(self.random.f64())
    }

    fn one_in(&mut self, count: u8) -> bool {
        self.random.u8(0..count) == 0
    }

    fn ohm(&mut self) -> f64 {
        if self.one_in(3) { self.size(1e-5, 1e4) } else { self.size(1e-3, 0.1) }
    }

    fn spot(&mut self) -> (usize, f64) {
        let track = self.random.usize(0..self.lengths_m.len());
        (track, self.lengths_m[track] * (1.2 * self.random.f64() - 0.1).clamp(0.0, 1.0))
    }

    fn place(&mut self) -> String {
        let (track, at_m) = self.spot();
        format!("t{track}@{at_m}")
    }

    /// `keys` are separated by commas. `OHM` and `AT` become random values.
    fn add(&mut self, table: &str, keys: &str) {
        let mut keys = keys.replace(", ", "\n");
        while keys.contains("OHM") || keys.contains("AT") {
            keys =
                keys.replacen("OHM", &self.ohm().to_string(), 1).replacen("AT", &self.place(), 1);
        }
        self.study += &format!("[[{table}]]\n{keys}\n");
    }

    fn new(seed: u64) -> Self {
        let study = "format = 1\nname = 'hard'\nnominal_v = 750\nprofile_step_m = 2000\ntrace = 'trace.csv'\n".into();
        let trace = "time_s,vehicle,track,at_m,kw,amps\n".into();
        let mut hard = Self {
            random: Rng::with_seed(seed),
            lengths_m: Vec::new(),
            study,
            trace,
            has_fixed_current: false,
            has_excited_booster: false,
            has_breaks: false,
        };
        hard.tracks();
        hard.supply();
        hard.equipment();
        hard.traffic();
        hard
    }

    fn tracks(&mut self) {
        let is_leaky = !self.one_in(3);
        for i in 0..self.random.usize(1..6) {
            let length_m =
                if self.one_in(3) { self.size(1e-3, 1e5) } else { self.size(300.0, 5000.0) };
            let is_island = i > 0 && self.one_in(25);
            let (from, to) =
                if is_island { (100 + i, 200 + i) } else { (self.random.usize(0..=i), i + 1) };
            let leakage = if is_leaky && !self.one_in(4) { self.size(1e-4, 100.0) } else { 0.0 };
            let [line, rail] = if self.one_in(5) {
                [self.size(1e-3, 10.0), self.size(1e-3, 1.0)]
            } else {
                [0.08, 0.02]
            };
            let keys = format!(
                "length_m = {length_m}, line_ohm_per_km = {line}, rail_ohm_per_km = {rail}, earth_s_per_km = {leakage}"
            );
            self.has_breaks |= is_island;
            self.lengths_m.push(length_m);
            self.add("track", &format!("id = 't{i}', from = 'j{from}', to = 'j{to}', {keys}"));
            if self.one_in(4) {
                self.add(
                    "bond",
                    &format!("id = 'tie{i}', from = 'line:AT', to = 'line:AT', ohm = OHM"),
                );
                self.add(
                    "bond",
                    &format!("id = 'cross{i}', from = 'rail:AT', to = 'rail:AT', ohm = OHM"),
                );
            }
        }
    }

    fn supply(&mut self) {
        for i in 0..self.random.usize(1..4) {
            let (volts, kind) = (
                self.size(700.0, 900.0),
                ["", "", ", reversible = true", ", inverter_v = 920, inverter_kw = 300"]
                    [self.random.usize(0..4)],
            );
            self.add(
                "substation",
                &format!("id = 'S{i}', no_load_v = {volts}, internal_ohm = OHM{kind}"),
            );
            self.add(
                "feeder",
                &format!("id = 'out{i}', from = 'bus:S{i}+', to = 'line:AT', ohm = OHM"),
            );
            self.add(
                "feeder",
                &format!("id = 'back{i}', from = 'rail:AT', to = 'bus:S{i}-', ohm = OHM"),
            );
        }
    }

    fn equipment(&mut self) {
        let choices = [
            ("bond", "id = 'electrode', from = 'rail:AT', to = 'earth', ohm = OHM"),
            ("joint", "at = 'AT', ohm = OHM"),
            ("joint", "at = 'AT', insulated = true"),
            ("insulator", "at = 'AT'"),
            ("switch", "id = 'switch', from = 'line:AT', to = 'line:AT', closed = true, ohm = OHM"),
            ("booster", "feeder = 'out0', volts = 20"),
            ("booster", "feeder = 'back0', volts_per_amp = 0.005, excited_by = 'out0'"),
            ("diode", "id = 'diode', from = 'earth', to = 'rail:AT', ohm = OHM"),
            (
                "limiter",
                "id = 'limiter', from = 'rail:AT', to = 'earth', ohm = OHM, threshold_v = 30, release_a = 5",
            ),
            (
                "storage",
                "id = 'battery', kind = 'battery', at = 'AT', capacity_kwh = 5, efficiency_percent = 80, ohm = OHM, empty_v = 700, full_v = 800",
            ),
            (
                "storage",
                "id = 'store', kind = 'converter', at = 'AT', capacity_kwh = 1, efficiency_percent = 90, discharge_below_v = 680, charge_above_v = 910, power_kw = 500",
            ),
            (
                "structure",
                "id = 'tunnel', kind = 'tunnel', tracks = ['t0'], ohm_per_km = 0.1, rail_s_per_km = 0.5, earth_s_per_km = 2, step_m = 5000",
            ),
            (
                "pipe",
                "id = 'pipe', at = 'AT', length_m = 40, depth_m = 1, diameter_mm = 200, wall_mm = 6, coating_ohm_m2 = 100, soil_ohm_m = 50",
            ),
            ("load", "id = 'even', track = 't0', amps_per_km = 20"),
        ];
        for (table, keys) in choices {
            if self.one_in(7) {
                self.has_breaks |= table == "insulator" || keys.contains("insulated");
                self.has_excited_booster |= keys.contains("excited_by");
                self.has_fixed_current |= table == "load";
                self.add(table, keys);
            }
        }
    }

    /// Slices of mixed traffic, of all braking, of gross overload and of a crowd on one spot.
    fn traffic(&mut self) {
        let in_amps = self.one_in(8);
        self.has_fixed_current |= in_amps;
        for time in 0..if self.one_in(3) { 20 } else { 4 } {
            let (kind, crowd_at) = (self.random.u8(0..6), self.spot());
            for vehicle in 0..if kind == 2 { 30 } else { self.random.usize(1..8) } {
                let (track, at_m) = if kind == 2 { crowd_at } else { self.spot() };
                let size = if kind == 1 { self.size(1e3, 3e4) } else { self.size(1.0, 1500.0) };
                let draw = if kind == 0 || kind != 1 && self.one_in(3) { -size } else { size };
                self.trace += &format!(
                    "{time},V{vehicle},t{track},{at_m},{}\n",
                    if in_amps && vehicle == 0 {
                        format!(",{}", draw / 10.0)
                    } else {
                        format!("{draw},")
                    }
                );
            }
        }
    }

    /// The kind of outcome, or what is wrong with it.
    fn outcome(&self) -> Result<&'static str, String> {
        let folder = Folder::new(&self.study).with("trace.csv", &self.trace);
        let run = match Study::load(folder.path("study.toml"))
            .and_then(|study| study.run(&Options::new().threads(1)))
        {
            Ok(run) => run,
            Err(error) => {
                return self
                    .refusal(error.kind(), error.diagnostics()[0].cause())
                    .ok_or(error.to_string());
            }
        };
        run.write(folder.path("out")).map_err(|error| error.to_string())?;
        if let Some(file) =
            folder.files("out").iter().find(|file| String::from_utf8_lossy(file.1).contains("NaN"))
        {
            return Err(format!("NaN in {}", file.0));
        }
        let energy = folder.csv("energy.csv");
        let imbalance_kwh = energy.only("flow", "imbalance").number("energy_kwh");
        if imbalance_kwh.abs() <= 1e-5 + 1e-6 * energy.max("energy_kwh") {
            Ok("solved")
        } else {
            Err(format!("imbalance of {imbalance_kwh} kWh"))
        }
    }

    fn refusal(&self, kind: ErrorKind, cause: &str) -> Option<&'static str> {
        let reasons = [
            ("through zero", self.has_fixed_current),
            ("nothing can take", self.has_fixed_current),
            ("booster", self.has_excited_booster),
            ("line that nothing feeds", self.has_breaks),
            ("rails with no way back", self.has_breaks),
            ("both ends are at", kind == ErrorKind::Input),
            ("duplicate joint", kind == ErrorKind::Input),
            ("ambiguous", kind == ErrorKind::Input),
        ];
        reasons
            .into_iter()
            .find(|(words, possible)| *possible && cause.contains(words))
            .map(|reason| reason.0)
    }
}

#[test]
fn hard_studies_balance_or_are_refused_for_a_true_reason() {
    let count: u64 =
        std::env::var("RAILVOLT_HARD_STUDIES").map_or(200, |count| count.parse().unwrap());
    let (mut tally, mut wrong) = (BTreeMap::<_, u64>::new(), Vec::new());
    for seed in 0..count {
        let hard = Hard::new(seed);
        match hard.outcome() {
            Ok(kind) => *tally.entry(kind).or_default() += 1,
            Err(what) => {
                let kept =
                    std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("hard/{seed}"));
                std::fs::create_dir_all(&kept).unwrap();
                std::fs::write(kept.join("study.toml"), hard.study).unwrap();
                std::fs::write(kept.join("trace.csv"), hard.trace).unwrap();
                wrong.push(format!("{}: {}", kept.display(), what.lines().next().unwrap()));
            }
        }
    }
    println!("{tally:?}");
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(tally["solved"] > count / 2, "{tally:?}");
}
