//! What a design costs with other headways. Each has a short search of its own.

use crate::assessment::{Progress, Scope};
use crate::design::supply::market::{Groundwork, Market, Scheme};
use crate::design::supply::search::Explorer;
use crate::design::supply::testing::Tester;
use crate::error::{Result, if_possible};
use crate::simulation::Control;
use crate::study::Study;
use crate::study::format::OutageKind;
use crate::study::input::{Node, Value};

/// Without `headways_s`, the study's own are taken times these.
const USUAL_FACTORS: [f64; 3] = [0.75, 1.5, 2.0];
/// The effort of each search, as a share of that of the design itself.
const EFFORT_SHARE: f64 = 0.2;

#[derive(Debug)]
pub enum Headways {
    /// From the shortest to the longest, with the study's own.
    Tried(Vec<AtHeadway>),
    /// The traffic is a trace, fixed loads or listed departures.
    NoneStated,
    NotSought,
}

#[derive(Clone, Debug)]
pub struct AtHeadway {
    /// The shortest of the study. All others are changed in proportion.
    pub headway_s: f64,
    pub is_own: bool,
    /// `None` if nothing was found that passes.
    pub found: Option<Found>,
}

#[derive(Clone, Debug)]
pub struct Found {
    pub price: f64,
    /// With the losses.
    pub total: f64,
    pub substations: usize,
    pub is_exhaustive: bool,
}

/// The design that the others start from.
pub struct Own<'a> {
    pub market: &'a Market,
    pub groundwork: &'a Groundwork,
    pub scope: Scope,
    pub effort: f64,
    pub scheme: &'a Scheme,
    pub found: Option<Found>,
}

impl Headways {
    /// Those beside the study's own; none if it has no headway.
    pub(in crate::design::supply) fn wanted_s(study: &Study) -> Result<Vec<f64>> {
        let stated_s = study.offers.keys.headways_s.clone();
        let Some(own_s) = shortest_s(study) else {
            if stated_s.is_some_and(|stated_s| !stated_s.is_empty()) {
                let at = study
                    .source
                    .document
                    .get("design")
                    .map_or(&study.origin, |keys| keys.at("headways_s"));
                return Err(at
                    .says("no service has a `headway_s` to change", "remove `headways_s`")
                    .into());
            }
            return Ok(Vec::new());
        };

        let mut wanted_s =
            stated_s.unwrap_or_else(|| USUAL_FACTORS.map(|factor| factor * own_s).into());
        wanted_s.retain(|headway_s| *headway_s != own_s);
        wanted_s.sort_by(f64::total_cmp);
        wanted_s.dedup();
        Ok(wanted_s)
    }

    pub(in crate::design::supply) fn new(
        own: Own,
        wanted_s: &[f64],
        control: Control,
    ) -> Result<Self> {
        let Some(own_s) = shortest_s(&own.groundwork.given) else { return Ok(Self::NoneStated) };
        if wanted_s.is_empty() {
            return Ok(Self::NotSought);
        }

        let progress = Progress::in_equal_parts(control, wanted_s.len());
        let mut all = vec![AtHeadway { headway_s: own_s, is_own: true, found: own.found.clone() }];
        let mut start = own.scheme.clone();
        for (part, &headway_s) in wanted_s.iter().enumerate() {
            let searched = search(&own, &start, headway_s / own_s, &progress.part(part));
            let mut found = None;
            if let Some(Searched { scheme, figures }) = if_possible(searched)?.flatten() {
                found = Some(figures);
                // What does for a long headway will mostly do for a longer one.
                if headway_s > own_s {
                    start = scheme;
                }
            }
            all.push(AtHeadway { headway_s, is_own: false, found });
        }
        all.sort_by(|a, b| a.headway_s.total_cmp(&b.headway_s));
        Ok(Self::Tried(all))
    }
}

struct Searched {
    scheme: Scheme,
    figures: Found,
}

/// What it finds has passed every case with its whole traffic.
fn search(own: &Own, start: &Scheme, factor: f64, control: Control) -> Result<Option<Searched>> {
    let Own { market, scope, .. } = *own;
    let groundwork = own.groundwork.with_headways_times(factor);
    let tester = Tester::new(market, &groundwork, scope, control)?;
    let mut explorer = Explorer::new(tester, EFFORT_SHARE * own.effort)?;

    let mut start = start.clone();
    loop {
        explorer.search(Some(start))?;
        let Some(best) = explorer.best().cloned() else { return Ok(None) };
        if explorer.passes_every_case(&best.scheme)? {
            let figures =
                Found::new(market, &best.scheme, best.total, explorer.proof.is_exhaustive);
            return Ok(Some(Searched { scheme: best.scheme, figures }));
        }
        if !explorer.watch(OutageKind::ALL.into_iter()) {
            return Ok(None);
        }
        start = best.scheme;
    }
}

impl Found {
    pub(in crate::design::supply) fn new(
        market: &Market,
        scheme: &Scheme,
        total: f64,
        is_exhaustive: bool,
    ) -> Self {
        let substations = scheme.purchases().filter(|own| market.is_a_site(own.offer)).count();
        let is_exhaustive = is_exhaustive && !market.has_cables();
        Self { price: market.price(scheme), total, substations, is_exhaustive }
    }
}

/// Of the services and their periods.
fn shortest_s(study: &Study) -> Option<f64> {
    fn within(node: &Node) -> Option<f64> {
        let own = node.get("headway_s").and_then(|value| value.number("headway_s").ok());
        let inner: Vec<&Node> = match &node.value {
            Value::List(items) => items.iter().collect(),
            _ => node.get("periods").into_iter().collect(),
        };
        inner.into_iter().filter_map(within).chain(own).reduce(f64::min)
    }
    within(study.source.document.get("service")?)
}
