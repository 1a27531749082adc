//! Drives each journey of a timetable from stop to stop.

use super::course::{Course, Hindrance, Terrain};
use super::hop::Hop;
use super::plan::Stage;
use crate::error::{Diagnostic, Log, Result};
use crate::limits;
use crate::study::{Driving, Journey, Place, Service, Study};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

/// Journeys with one stock and route share their hops, wherever they are driven alike.
pub fn all_stages(study: &Study) -> Result<Vec<Vec<Stage>>> {
    let mut groups: BTreeMap<_, Vec<(usize, usize)>> = BTreeMap::new();
    for (index, service) in study.services.iter().enumerate() {
        for (number, journey) in service.journeys.iter().enumerate() {
            let legs: Vec<_> = journey
                .route
                .legs
                .iter()
                .map(|leg| (leg.track, leg.from_m.to_bits(), leg.to_m.to_bits()))
                .collect();
            groups.entry((service.stock, legs)).or_default().push((index, number));
        }
    }
    let groups: Vec<_> = groups.into_values().collect();
    let room_s =
        std::sync::atomic::AtomicI64::new((limits::RUN_SAMPLES * interval_s(study)) as i64);
    let driven: Vec<_> =
        groups.par_iter().map(|members| drive_group(study, members, &room_s)).collect();
    if room_s.into_inner() < 0 {
        let cause = format!("the train runs are over the limit of {} samples", limits::RUN_SAMPLES);
        return Err(study
            .timing
            .origin
            .says(cause, "choose a longer `step_s`, and check speeds and running times")
            .into());
    }
    let (mut stages, mut log) = (vec![Vec::new(); study.services.len()], Log::default());
    for (&(service, _), driven) in groups.iter().flatten().zip(driven.into_iter().flatten()) {
        stages[service].extend(log.keep(driven).into_iter().flatten());
    }
    stages.iter_mut().for_each(|stages| stages.sort_by_key(|stage: &Stage| stage.journey));
    log.check().map(|()| stages)
}

pub fn interval_s(study: &Study) -> f64 {
    study.timing.step_s.min(1.0) / 2.0
}

fn drive_group(
    study: &Study,
    members: &[(usize, usize)],
    room_s: &std::sync::atomic::AtomicI64,
) -> Vec<std::result::Result<Vec<Stage>, Diagnostic>> {
    use std::sync::atomic::Ordering::Relaxed;
    let (mut courses, mut hops) = (HashMap::new(), HashMap::new());
    let mut drive = |service: &Service, number: usize| {
        let (train, journey) = (study.train(service), &service.journeys[number]);
        let terrain = Terrain::new(study, &journey.route, train)?;
        let mut stages = Vec::new();
        for (stop, (ends, driving)) in journey
            .stops
            .windows(2)
            .zip(&journey.driving)
            .enumerate()
            .take_while(|_| room_s.load(Relaxed) >= 0)
        {
            let span = [ends[0].distance_m, ends[1].distance_m];
            let course = cached(&mut courses, span.map(f64::to_bits), || {
                Course::new(&terrain, train, span[0], span[1])
            })?;
            let hop = cached(&mut hops, (span.map(f64::to_bits), format!("{driving:?}")), || {
                let hop = Hop::new(train, &course, *driving, interval_s(study))?;
                room_s.fetch_sub(hop.end.time_s as i64, Relaxed);
                Ok(hop)
            })?;
            let early_s = if let Driving::Take { seconds } = driving {
                (seconds - hop.end.time_s).max(0.0)
            } else {
                0.0
            };
            stages.push(Stage {
                journey: number,
                stop,
                hop,
                course: study.timing.coupled.then_some(course),
                dwell_s: ends[1].dwell_s + early_s,
            });
        }
        Ok(stages)
    };
    let member = |&(index, number): &(usize, usize)| {
        let service = &study.services[index];
        drive(service, number)
            .map_err(|hindrance| explain(study, service, &service.journeys[number], hindrance))
    };
    members.iter().map(member).collect()
}

fn cached<K: std::hash::Hash + Eq, T>(
    cache: &mut HashMap<K, Arc<T>>,
    key: K,
    make: impl FnOnce() -> std::result::Result<T, Hindrance>,
) -> std::result::Result<Arc<T>, Hindrance> {
    Ok(match cache.get(&key) {
        Some(known) => known.clone(),
        None => cache.entry(key).or_insert(Arc::new(make()?)).clone(),
    })
}

fn explain(
    study: &Study,
    service: &Service,
    journey: &Journey,
    hindrance: Hindrance,
) -> Diagnostic {
    let ruling = format!(
        "it can start on {:.1} ‰ at most; give it more effort or adhesion, or less load",
        study.train(service).ruling_gradient_permille()
    );
    let (distance_m, what, remedy) = match hindrance {
        Hindrance::SharpCurve(m) => (
            m,
            "meets a curve too sharp for its curve formula",
            "choose `curves = \"gauge\"` for its stock",
        ),
        Hindrance::Runaway(m) => (
            m,
            "cannot hold its braking on the gradient",
            "give it stronger brakes or more adhesion, or check the gradient",
        ),
        Hindrance::Stall(m) => (m, "stalls", ruling.as_str()),
        Hindrance::StallCoasting(m) => {
            (m, "stalls while coasting", "keep the power on for longer with `coast_after_m`")
        }
    };
    let place = journey.route.place_at(distance_m);
    service.origin.says(
        format!(
            "the train of `{}` {what} at {}",
            service.id,
            study.label(Place { at_m: place.at_m.round(), ..place })
        ),
        remedy,
    )
}
