//! Expected values: every choice of sites and types, written out as a study and put to `run`.

use railvolt::{Chapter, Options, Study, Verdict};
use std::fmt::Write;

const SITES: usize = 6;
/// The keys of each type, and its cost.
const TYPES: [(&str, f64); 2] = [("groups = 1", 650.0), ("groups = 2", 900.0)];
const COMMON_KEYS: &str = "no_load_v = 820\ninternal_ohm = 0.045\nrating_a = 900\nduty_class = 'VI'\n\
    feeder_ohm = 0.003\nreturn_ohm = 0.003\nfeeder_rating_a = 4000\nreturn_rating_a = 4000";

struct Site {
    at: String,
    cost: f64,
}

/// A line or a mesh, with fixed loads or a timetable, and with or without outages.
struct Invented {
    network: String,
    sites: Vec<Site>,
    has_outages: bool,
}

impl Invented {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut tracks = vec![["t1", "a", "b"], ["t2", "b", "c"]];
        match seed % 2 {
            0 => tracks.push(["t3", "c", "d"]),
            _ => tracks.extend([["t3", "c", "a"], ["t4", "b", "d"]]),
        }
        let lengths_m: Vec<u32> = tracks.iter().map(|_| random.u32(1000..2200)).collect();

        let mut network =
            "format = 1\nname = 'invented'\nnominal_v = 750\nprofile_step_m = 200\n".to_string();
        for ([id, from, to], length_m) in tracks.iter().zip(&lengths_m) {
            let ohm_per_km = 0.04 + 0.05 * random.f64();
            let _ = writeln!(
                network,
                "[[track]]\nid = '{id}'\nfrom = '{from}'\nto = '{to}'\nlength_m = {length_m}\n\
                 line_ohm_per_km = {ohm_per_km}\nrail_ohm_per_km = 0.02\nearth_s_per_km = 0.05\nline_rating_a = 4000"
            );
        }

        let place = |random: &mut fastrand::Rng, track: usize| {
            format!("{}@{}", tracks[track][0], random.u32(..lengths_m[track]))
        };
        if seed % 6 < 5 {
            for load in 0..6 {
                let at = place(&mut random, load % tracks.len());
                let _ = writeln!(
                    network,
                    "[[load]]\nid = 'L{load}'\nat = '{at}'\nkw = {}",
                    random.u32(80..330)
                );
            }
        } else {
            network += "[[route]]\nid = 'r'\ntracks = ['t1', 't2']\n[traffic]\nstart_s = 0\nend_s = 540\n\
                [[service]]\nid = 's'\nroute = 'r'\nstock = 'tram'\nheadway_s = 90\ndwell_s = 20\n";
            for stop in ["t1@450", "t1@950", "t2@400", "t2@900"] {
                let _ = writeln!(network, "[[station]]\nname = '{stop}'\nat = '{stop}'");
            }
        }

        let has_outages = seed % 4 < 2;
        if has_outages {
            network +=
                "[outages]\nkinds = ['substation']\nlimits = { mean-useful-voltage = 600 }\n";
        }
        let site = |number: usize| Site {
            at: place(&mut random, number % tracks.len()),
            cost: random.u32(..200).into(),
        };
        Self { network, sites: (0..SITES).map(site).collect(), has_outages }
    }

    /// Each digit of `choice` is that of a site: 0 for nothing, or else a type.
    fn built(&self, choice: usize) -> impl Iterator<Item = (&Site, (&str, f64))> {
        let digit =
            move |site: usize| choice / (TYPES.len() + 1).pow(site as u32) % (TYPES.len() + 1);
        self.sites
            .iter()
            .enumerate()
            .filter_map(move |(number, site)| Some((site, TYPES[digit(number).checked_sub(1)?])))
    }

    fn cost(&self, choice: usize) -> f64 {
        self.built(choice).map(|(site, (_, cost))| site.cost + cost).sum()
    }

    fn passes(&self, choice: usize) -> bool {
        let mut text = self.network.clone();
        for (number, (site, (keys, _))) in self.built(choice).enumerate() {
            let _ = writeln!(
                text,
                "[[substation]]\nid = 'S{number}'\nat = '{}'\n{keys}\n{COMMON_KEYS}",
                site.at
            );
        }
        let options = Options::new().advice(false).threads(1);
        let options = if self.has_outages { options.with(Chapter::Outages) } else { options };
        let run = Study::from_toml(&text, "").and_then(|study| study.run(&options));
        run.is_ok_and(|run| run.verdict() == Verdict::Pass)
    }

    fn least_cost(&self) -> Option<f64> {
        let mut choices: Vec<usize> = (0..(TYPES.len() + 1).pow(SITES as u32)).collect();
        choices.sort_by(|a, b| self.cost(*a).total_cmp(&self.cost(*b)));
        choices.into_iter().find(|choice| self.passes(*choice)).map(|choice| self.cost(choice))
    }

    fn with_offers(&self, further: &str) -> Study {
        let mut text = self.network.clone();
        for (number, Site { at, cost }) in self.sites.iter().enumerate() {
            let _ = writeln!(text, "[[site]]\nid = 'P{number}'\nat = '{at}'\ncost = {cost}");
        }
        for (keys, cost) in TYPES {
            let _ = writeln!(
                text,
                "[[substation_type]]\nid = '{keys}'\ncost = {cost}\n{keys}\n{COMMON_KEYS}"
            );
        }
        Study::from_toml(&(text + further), "").unwrap()
    }
}

/// So many cheap things of hardly any use that not every cheaper choice can be run.
const CLUTTER: &str = "[design]\neffort = 0.3\n[[remedy]]\nid = 'clutter'\nkind = 'insulation'\ntracks = ['t1']\n\
    piece_m = 60\nearth_s_per_km = 0.0499\ncost_per_m = 0.05\n";

#[test]
fn small_lines_and_meshes_cost_what_a_brute_force_search_finds() {
    let mut designed = 0;
    for seed in 0..24 {
        let invented = Invented::new(seed);
        let least = invented.least_cost();
        let options = Options::new().advice(false);

        let found = invented.with_offers("").design(&options).unwrap();
        assert!(found.is_exhaustive(), "seed {seed}");
        assert_eq!(found.cost(), least, "seed {seed}");

        let Some(least) = least else { continue };
        let found = invented.with_offers(CLUTTER).design(&options).unwrap();
        assert!(!found.is_exhaustive(), "seed {seed}");
        assert!(
            found.cost().is_some_and(|cost| cost <= 1.02 * least),
            "seed {seed}: {least}\n{found}"
        );
        designed += 1;
    }
    assert!(designed >= 20, "only {designed} have a design");
}
