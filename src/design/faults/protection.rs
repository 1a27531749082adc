//! Whether the breakers clear every fault and carry every load.

use super::sweep::{Shot, Sweep, shoot};
use super::{FaultStudy, Uncleared};
use crate::error::{ErrorKind, Result, listed_plain};
use crate::notation::{duration, figure};
use crate::rules::{Check, Finding, greatest};
use crate::simulation::{Model, Outcome, Probe};
use crate::study::rule_set::{Basis, Measure};
use crate::traffic::Traffic;
use std::collections::BTreeMap;

/// Taken for the touch limit if the study gives no clearing time; a pass is then not granted.
const USUAL_CLEARING_S: f64 = 0.1;

/// How a fault ends, and the greatest touch voltage on the way.
#[derive(Clone, Copy)]
pub struct Ending {
    /// The breakers open in this many turns; infinite if they do not clear it.
    pub turns: f64,
    pub touch_v: f64,
}

/// Opens, turn by turn, the breakers that see more than their setting, in the districts whose
/// breakers all have one. Gives the faults that remain, and an ending for each shot of the sweep.
pub fn uncleared(model: &Model, sweep: &Sweep) -> Result<(Vec<Uncleared>, Vec<Ending>)> {
    let (study, mut district_of) = (&model.study, vec![0; model.network.sections.len()]);
    model.districts.iter().enumerate().for_each(|(index, district)| {
        district.sections.iter().for_each(|section| district_of[*section] = index)
    });
    let (mut opened_models, mut remaining, mut endings) =
        (BTreeMap::<Vec<usize>, Option<Model>>::new(), Vec::new(), Vec::new());
    for first in sweep.shots.iter().flatten() {
        let feeders = &model.districts[district_of[first.section]].feeders;
        let (mut shot, mut open, mut ending) =
            (first.clone(), Vec::new(), Ending { turns: 0.0, touch_v: first.touch_v });
        while feeders.iter().all(|feeder| study.feeders[*feeder].trip_a.is_some())
            && shot.fault_a > 0.1
        {
            let amps = |feeder: usize| f64::from(shot.feeders_a[feeder].abs());
            let tripping: Vec<usize> = (0..study.feeders.len())
                .filter(|f| study.feeders[*f].trip_a.is_some_and(|trip_a| amps(*f) > trip_a))
                .collect();
            if tripping.is_empty() {
                let through = feeders
                    .iter()
                    .map(|feeder| (*feeder, amps(*feeder)))
                    .filter(|feeder| feeder.1 > 0.1)
                    .collect();
                remaining.push(Uncleared { place: shot.place, amps: shot.fault_a, through });
                ending.turns = f64::INFINITY;
                break;
            }
            ending.turns += 1.0;
            open.extend(tripping);
            open.sort_unstable();
            if !opened_models.contains_key(&open) {
                opened_models.insert(open.clone(), with_open(model, &open)?);
            }
            let Some(next) = opened_models[&open].as_ref().filter(|next| next.is_fed(shot.section))
            else {
                break;
            };
            shot = shoot(next, &mut Probe::new(next), shot.place)?;
            ending.touch_v = ending.touch_v.max(shot.touch_v);
        }
        endings.push(Ending { turns: ending.turns.max(1.0), ..ending });
    }
    Ok((remaining, endings))
}

/// `None` if nothing at all is fed then.
fn with_open(model: &Model, open: &[usize]) -> Result<Option<Model>> {
    let mut study = model.study.clone();
    open.iter().for_each(|feeder| study.feeders[*feeder].in_service = false);
    match Model::new(study, &Traffic::Steady) {
        Err(error) if error.kind() == ErrorKind::Input => Ok(None),
        model => model.map(Some),
    }
}

pub fn checks(
    faults: &FaultStudy,
    loaded: Option<&Outcome>,
    endings: &[(Shot, Ending)],
) -> Vec<Check> {
    let (study, [above, below]) = (&faults.model.study, faults.margins());
    let unset: Vec<_> = faults
        .feeders
        .iter()
        .map(|f| &study.feeders[f.feeder])
        .filter(|f| f.trip_a.is_none())
        .map(|f| &f.id)
        .collect();
    let unset = (!unset.is_empty())
        .then(|| format!("no `trip_a` is stated for {}", listed_plain(unset, 4)));
    let setting = |rule: &str,
                   is_a_minimum: bool,
                   cases: Vec<(usize, f64, f64, &str)>,
                   doubt: Option<String>| {
        let case = |(feeder, amps, factor, what): (usize, f64, f64, &str)| {
            let (trip_a, limit_a) = (study.feeders[feeder].trip_a?, (amps * factor).max(0.0));
            let finding = Finding::on(trip_a, &study.feeders[feeder].id).noting(format!(
                "{} times {what} of {} A",
                figure(factor),
                figure(amps)
            ));
            Some((
                if is_a_minimum { limit_a / trip_a } else { trip_a / limit_a },
                (finding, limit_a),
            ))
        };
        let (finding, limit) = greatest(cases.into_iter().filter_map(case))
            .map_or((Finding::default(), None), |(_, (f, limit_a))| {
                (f, Some((limit_a, Basis::Own)))
            });
        Finding { doubt, ..finding }.judge(["protection", rule], "A", limit, is_a_minimum, study)
    };
    let peaks = loaded
        .iter()
        .flat_map(|outcome| outcome.feeders_a.iter().enumerate())
        .map(|(feeder, amps)| (feeder, amps.peak(), above, "the peak load"));
    let no_load = loaded.is_none().then(|| "the study has no load, or no solution with it".into());
    let lowest =
        faults.feeders.iter().map(|f| (f.feeder, f.lowest.amps, below, "the lowest fault"));
    let worst = greatest(faults.uncleared.iter().map(|fault| (fault.amps, fault.place)));
    let battery = study.stores.iter().find(|store| store.is_battery && store.in_service);
    let battery = battery
        .map(|store| format!("{} feeds faults too, and its breaker is not modelled", store.id));
    let cleared = Finding {
        doubt: unset.clone().or(battery),
        ..Finding::of(worst.map_or(0.0, |worst| worst.0), worst.map(|worst| worst.1))
    };
    let checks = [
        setting("setting-above-load", true, peaks.collect(), unset.clone().or(no_load)),
        setting("setting-below-fault", false, lowest.collect(), unset.clone()),
        cleared.judge(
            ["protection", "uncleared-fault"],
            "A",
            Some((0.0, Basis::Own)),
            false,
            study,
        ),
    ];
    checks.into_iter().chain(touch(faults, endings, unset)).collect()
}

fn touch(faults: &FaultStudy, endings: &[(Shot, Ending)], unset: Option<String>) -> Option<Check> {
    let study = &faults.model.study;
    let set = study
        .rule_sets
        .iter()
        .find(|set| set.rule.iter().any(|rule| rule.measure == Measure::TouchVoltage))?;
    let (limit, clearing_s) = (
        study.limit_on(Measure::TouchVoltage)?,
        study.faults.clearing_s.unwrap_or(USUAL_CLEARING_S),
    );
    let (_, (shot, ending)) = greatest(
        endings
            .iter()
            .map(|case| (case.1.touch_v / limit.for_duration(case.1.turns * clearing_s).0, case)),
    )?;
    let lasts = if ending.turns.is_finite() {
        format!("for {}", duration(ending.turns * clearing_s))
    } else {
        "that nothing clears".into()
    };
    let place = study.label(crate::study::Place { at_m: shot.place.at_m.round(), ..shot.place });
    let doubt =
        study.faults.clearing_s.is_none().then(|| "no `clearing_s` is stated".into()).or(unset);
    let finding = Finding { doubt, ..Finding::of(ending.touch_v, Some(shot.touch_at)) }
        .noting(format!("with a fault at {place} {lasts}"));
    Some(finding.judge(
        [&set.id, "fault-touch-voltage"],
        "V",
        Some(limit.for_duration(ending.turns * clearing_s)),
        false,
        study,
    ))
}
