//! Holds logged rail potential to the study's own limits.

use super::log::Log;
use super::matching::Matched;
use super::quantity::Quantity;
use super::{stray_current, suspicions, touch_voltage};
use crate::metering::is_near_a_workshop;
use crate::rules::{Check, Criterion, Evidence, Sense};
use crate::study::Logged;
use crate::study::rule_set::{Allowed, Measure};

/// Before the id of a rule, it sets the check of a log apart from that of the run.
const PREFIX: &str = "logged-";

/// A check for each rule that applies to the log. `evidence` is that of normal service.
pub fn checks(log: &Log, matched: &Matched, evidence: Evidence) -> Vec<Check> {
    let study = &evidence.model.study;
    let Logged::Probe(probe) = log.measurement.logged else { return Vec::new() };
    if log.quantity != Quantity::RailPotential || log.measurement.keys.judged == Some(false) {
        return Vec::new();
    }
    let place = study.probes[probe].place;
    let doubt = suspicions::doubt(log, matched, evidence.results.day.share);

    let mut checks = Vec::new();
    for set in &study.rule_sets {
        for rule in &set.rule {
            let Some(limit) = study.limit(rule) else { continue };
            let mut finding = match rule.measure {
                Measure::TouchVoltage => touch_voltage::finding(log, place, &limit),
                Measure::WorkshopTouchVoltage if is_near_a_workshop(study, place) => {
                    touch_voltage::finding(log, place, &limit)
                }
                Measure::StrayPerLength => {
                    stray_current::finding(log, matched, place, evidence, &limit)
                }
                _ => continue,
            };

            if !finding.is_beyond(Some(&limit)) {
                finding.doubt = doubt.clone().or(finding.doubt);
            }

            let lasting = Allowed { value: limit.lasting, basis: limit.basis };
            let criterion = Criterion {
                rule_set: &set.id,
                rule: &format!("{PREFIX}{}", rule.id),
                unit: rule.measure.unit(),
                limit: finding.limit.or(Some(lasting)),
                sense: Sense::AtMost,
            };
            checks.push(finding.noting(log.extent()).held_to(criterion, study));
        }
    }
    checks
}
