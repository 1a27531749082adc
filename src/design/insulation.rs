//! What better insulation would do, and what devices to earth add to the stray current.

use crate::assessment::Case;
use crate::error::{ErrorKind, Result};
use crate::notation::figure;
use crate::rules::{Check, Verdict};
use crate::simulation::Control;
use crate::study::Study;
use crate::traffic::Traffic;

/// Beyond this many node-slices, further runs use a digest of the traffic.
const CHEAP_RUN: u64 = 20_000_000;

fn conductances(study: &mut Study) -> impl Iterator<Item = &mut f64> {
    let to_earth = study
        .tracks
        .iter_mut()
        .flat_map(|track| &mut track.bed.0)
        .filter_map(|step| step.1.earth_s_per_km.as_mut());
    to_earth.chain(study.structures.iter_mut().map(|structure| &mut structure.rail_s_per_km))
}

/// Notes on each stray-current check that fails the highest leakage conductance at which it would pass.
pub fn note_passing_leakage(case: &mut Case, traffic: &Traffic, control: Control) -> Result<()> {
    let fails = |check: &Check| {
        check.verdict == Verdict::Fail
            && check.measure.is_some_and(|measure| measure.follows_leakage())
    };
    for index in (0..case.checks.len()).filter(|i| fails(&case.checks[*i])).collect::<Vec<_>>() {
        let is_exact = case.outcome.slices * case.model.circuit.size as u64 <= CHEAP_RUN;
        let found = match passing_leakage(
            case,
            &case.checks[index],
            Some(traffic).filter(|_| is_exact),
            control,
        ) {
            Err(error) if error.kind() != ErrorKind::Interrupted => continue,
            found => found?,
        };
        case.checks[index].remark(&match found {
            Some(s_per_km) => format!(
                "it would pass with leakage of at most {}{} S/km",
                if is_exact { "" } else { "about " },
                figure(s_per_km)
            ),
            None => "better insulation of the rails alone would not make it pass".into(),
        });
    }
    Ok(())
}

/// With no `traffic`, a digest of the run stands for it, scaled so that it gives the run's value.
fn passing_leakage(
    case: &Case,
    check: &Check,
    traffic: Option<&Traffic>,
    control: Control,
) -> Result<Option<f64>> {
    let (mut study, digest) = (case.model.study.clone(), case.outcome.digested_traffic());
    study.rule_sets.retain(|set| set.id == check.rule_set);
    study.rule_sets.iter_mut().for_each(|set| set.rule.retain(|rule| rule.id == check.rule));
    (study.illustrated, study.timing.coupled) = (false, study.timing.coupled && traffic.is_some());
    let share_of_limit =
        |check: &Check| check.value.zip(check.limit).map_or(0.0, |(value, limit)| value / limit);
    let capped = |most: f64| -> Result<f64> {
        let mut study = study.clone();
        conductances(&mut study).for_each(|s_per_km| *s_per_km = s_per_km.min(most));
        Ok(Case::run(study, traffic.unwrap_or(&digest), &|_| control(1.0), &mut ())?
            .checks
            .first()
            .map_or(0.0, share_of_limit))
    };
    let highest = conductances(&mut study.clone()).fold(0.0, |most, s_per_km| s_per_km.max(most));
    let scale = if traffic.is_some() { 1.0 } else { share_of_limit(check) / capped(highest)? };
    // The secant rule on logarithms, where the value is nearly a straight line.
    let (mut failing, mut passing) = ((highest, share_of_limit(check)), None::<(f64, f64)>);
    for step in 0..14 {
        let guess = match passing {
            None => failing.0 / (failing.1 * (1.0 + 0.002 * 3_f64.powi(step))),
            Some((low, share)) => {
                low * (failing.0 / low)
                    .powf(((0.999 / share).ln() / (failing.1 / share).ln()).clamp(0.05, 0.95))
            }
        };
        if guess.is_nan()
            || guess < 1e-5
            || passing.is_some_and(|(low, share)| share > 0.995 || failing.0 < 1.005 * low)
        {
            break;
        }
        let unit = 10_f64.powf(guess.log10().floor() - 2.0);
        let guess = (guess / unit).floor() * unit;
        match scale * capped(guess)? {
            share if share <= 1.0 => passing = Some((guess, share.max(1e-9))),
            share => failing = (guess, share),
        }
    }
    Ok(passing.map(|found| found.0))
}

/// The mean current that would leave the traction circuit with every diode and limiting device open.
pub fn leaving_without_devices_a(
    case: &Case,
    traffic: &Traffic,
    control: Control,
) -> Result<Option<f64>> {
    if case.outcome.devices.iter().all(|device| device.conducting_s == 0.0) {
        return Ok(Some(case.outcome.leaving_a.mean()));
    }
    let mut study = case.model.study.clone();
    study.devices.iter_mut().for_each(|device| device.in_service = false);
    match Case::run(study.unjudged(), traffic, &|_| control(1.0), &mut ()) {
        Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
        other => Ok(other.ok().map(|case| case.outcome.leaving_a.mean())),
    }
}
