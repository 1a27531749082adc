//! Line voltage and touch voltage.

use super::check::{exceeds, greatest};
use super::{Evidence, Finding};
use crate::notation::{duration, figure};
use crate::simulation::{Outcome, Spells, Watch};
use crate::study::rule_set::Limit;

pub fn lowest(outcome: &Outcome) -> Finding {
    outcome.line_low.map_or_else(|| Finding::unknown("the study has no load"), Finding::at)
}

pub fn touch(evidence: Evidence, limit: Option<&Limit>) -> Finding {
    let mut finding = against_duration(evidence.outcome.spells(Watch::Touch), limit);
    let model = evidence.model;
    if finding
        .place
        .is_some_and(|place| model.grid.unearthed[model.network.section_at(place)].is_some())
    {
        finding
            .note("these rails have no path to earth, so the span from lowest to highest counts");
    }
    let peak_v = evidence.outcome.spells(Watch::Touch).peak.map_or(0.0, |peak| peak.value);
    let unseen = limit.and_then(|limit| unseen_touch(evidence, limit.lasting.max(1.001 * peak_v)));
    Finding { doubt: finding.doubt.clone().or(unseen), ..finding }
}

/// Why someone might meet more than `judged_v`, although no rail has that against earth.
fn unseen_touch(Evidence { model, outcome, .. }: Evidence, judged_v: f64) -> Option<String> {
    let (sections, rail_v) = (&model.network.sections, &outcome.envelope.rail_v);
    let joints = (1..sections.len()).filter(|i| {
        sections[i - 1].track == sections[*i].track
            && sections[i - 1].rail[1] != sections[*i].rail[0]
    });
    let across = joints.map(|section| {
        let beyond = model.grid.by_section[section].start;
        let volts = (rail_v.max[beyond] - rail_v.min[beyond - 1])
            .max(rail_v.max[beyond - 1] - rail_v.min[beyond]);
        (volts, model.grid.places[beyond])
    });
    if let Some((volts, place)) = greatest(across).filter(|joint| exceeds(joint.0, judged_v)) {
        return Some(format!(
            "up to {} V may lie across the joint at {}",
            figure(volts),
            model.study.label(place)
        ));
    }
    // Where leakage is stated for part of the track only, the rest decides where earth lies.
    let span_v = outcome.rail_high?.value - outcome.rail_low?.value;
    let matters = exceeds(span_v, judged_v) && sections.iter().any(|section| section.earth_s > 0.0);
    let unstated = super::stray::unstated_leakage(&model.study).filter(|_| matters)?;
    Some(format!("{unstated}, and the rails span {} V", figure(span_v)))
}

pub fn rail_to_structure(evidence: Evidence, limit: Option<&Limit>) -> Finding {
    let (network, finding) = (
        &evidence.model.network,
        against_duration(evidence.outcome.spells(Watch::Structure), limit),
    );
    let adrift = |[rail, structure]: [crate::network::Node; 2]| {
        network.topology.island(rail) != network.topology.island(structure)
            && !(network.topology.is_earthed(rail) && network.topology.is_earthed(structure))
    };
    let undefined = network.couplings.iter().any(|coupling| {
        matches!(coupling.towards, crate::network::Towards::Rails(_)) && adrift(coupling.nodes[0])
    });
    Finding {
        doubt: undefined
            .then(|| "nothing ties the potential of the rails to that of the structure".into())
            .or(finding.doubt.clone()),
        ..finding
    }
}

/// The peak, if it is within the lasting limit; else the spell that comes closest to its own limit.
pub fn against_duration(spells: &Spells, limit: Option<&Limit>) -> Finding {
    let Some(peak) = spells.peak else { return Finding::unknown("there is nothing to measure") };
    let Some(limit) = limit.filter(|limit| exceeds(peak.value, limit.lasting)) else {
        return Finding::at(peak);
    };
    let above = spells.worst.iter().filter(|spell| exceeds(spell.level, limit.lasting));
    let Some((_, spell)) =
        greatest(above.map(|spell| (spell.level / limit.for_duration(spell.duration_s).0, spell)))
    else {
        // A crest between two places of the grid, with no spell on record: take it as lasting.
        return Finding::at(peak);
    };
    let mut finding = Finding {
        limit: Some(limit.for_duration(spell.duration_s)),
        time_s: Some(spell.start_s),
        ..Finding::of(spell.level, Some(spell.place))
    };
    finding.note(match spell.duration_s {
        f64::INFINITY => "lasting, since it fills the whole window".into(),
        seconds => format!("lasts {}", duration(seconds)),
    });
    if peak.value > spell.level * 1.001 {
        finding.note(format!("the peak is {} V", figure(peak.value)));
    }
    let fails = exceeds(spell.level, limit.for_duration(spell.duration_s).0);
    if let Some(open) =
        spells.at_window_end.filter(|open| !fails && exceeds(open.value, limit.lasting))
    {
        let level = figure(open.value);
        finding.doubt = Some(format!(
            "a spell of {level} V, above the lasting limit, touches an end of the window, so its length is unknown"
        ));
    }
    finding
}
