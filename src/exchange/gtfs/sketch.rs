//! The study that a feed gives: a short TOML file, and its tables.

use super::assumed::Assumed;
use super::draft::{self, Services};
use super::feed::Feed;
use super::layout::Layout;
use super::request::Request;
use super::schedule::{Schedule, Spans};
use super::supply::{self, Site};
use super::tally::Tally;
use crate::error::{Diagnostic, Log, Result};
use crate::output::Table;

#[derive(Debug)]
pub struct Sketch {
    /// The text of the study file.
    pub study: String,
    /// By the name of their file.
    pub tables: Vec<(&'static str, Table)>,
    /// (what, how many)
    pub figures: Vec<(&'static str, f64)>,
    pub window_s: [u32; 2],
    pub warnings: Vec<Diagnostic>,
}

pub fn sketch(request: &Request) -> Result<Sketch> {
    let mut log = Log::default();
    let mut tally = Tally::default();

    let feed = Feed::read(request, &mut log)?;
    let schedule = Schedule::new(&feed, request, &mut tally)?;
    let layout = Layout::new(&schedule, &mut tally);
    if layout.corridors.is_empty() {
        let cause = "no trip of the feed goes anywhere";
        return Err(feed.origin.says(cause, "check the coordinates in stops.txt").into());
    }

    let assumed = Assumed::new(request, &schedule);
    let services = Services::new(&schedule, &layout, &assumed, &mut tally)?;

    let spans = Spans::new(&schedule.patterns);
    let busiest_s = spans.busiest_hour_s();
    let window_s = if request.whole_day { spans.whole_day_s() } else { busiest_s };

    let mut sites = match &request.substations {
        Some(path) => supply::given(path, schedule.stops.plane, &layout, &mut log)?,
        None => Vec::new(),
    };
    let reaches_m = supply::reaches_m(&schedule, &layout, assumed.nominal_v, busiest_s);
    supply::propose(&layout, &reaches_m, &schedule.stops, &mut sites);

    let mut figures = vec![
        ("trips on the date", schedule.trips_on_date as f64),
        ("trips in the study", services.trips as f64),
        ("vehicles at the peak, without layovers", spans.peak_vehicles() as f64),
        ("km of double track", (layout.length_km() * 10.0).round() / 10.0),
    ];
    for counts in [substations_by_origin(&sites), tally] {
        figures.extend(counts.counts().iter().map(|(what, count)| (*what, *count as f64)));
    }

    Ok(Sketch {
        study: draft::study_file(&assumed, schedule.stops.plane, window_s, &sites),
        tables: vec![
            ("junctions.csv", draft::junctions(&layout)),
            ("tracks.csv", draft::tracks(&layout)),
            ("cross-bonds.csv", draft::cross_bonds(&layout)),
            ("ties.csv", draft::ties(&layout)),
            ("routes.csv", services.routes),
            ("services.csv", services.services),
            ("stations.csv", draft::stations(&schedule, &layout)),
            ("substations.csv", draft::substations(&sites, &layout, assumed.nominal_v)),
            ("sites.csv", draft::sites(&layout, &sites)),
        ],
        figures,
        window_s,
        warnings: log.warnings,
    })
}

fn substations_by_origin(sites: &[Site]) -> Tally {
    let mut tally = Tally::default();
    for site in sites {
        let what =
            if site.is_proposed { "substations proposed" } else { "substations from the file" };
        tally.add(what, 1);
    }
    tally
}
