//! Takes every rule of a study to its check.

use super::check::Check;
use super::evidence::Evidence;
use super::finding::{Criterion, Finding};
use super::{measures, needs, ratings};
use crate::simulation::Leakage;
use crate::study::Study;
use crate::study::rule_set::{Allowed, Rule, RuleSet};

/// In the order of the sets and their rules, without those that the study waives.
pub fn assess(evidence: Evidence) -> Vec<Check> {
    let study = &evidence.model.study;
    let is_on_leakage = study.rules().any(|rule| rule.measure.is_read_off_leakage());
    let cells = if is_on_leakage { evidence.stray().leakage() } else { Vec::new() };

    let mut checks = Vec::new();
    for set in &study.rule_sets {
        checks.extend(checks_of_set(evidence, &cells, set));
    }
    if let Some(check) = ratings::above_the_catalogue(evidence) {
        checks.push(check);
    }
    if study.report.sketch {
        checks.push(not_surveyed(study));
    }

    checks.retain(|check| !study.waives(&check.rule_set, &check.rule));
    checks
}

fn checks_of_set(evidence: Evidence, cells: &[Leakage], set: &RuleSet) -> Vec<Check> {
    let mut checks: Vec<Check> =
        set.rule.iter().filter_map(|rule| check_of_rule(evidence, cells, set, rule)).collect();

    // A set that was asked for must not vanish from the report.
    if checks.is_empty()
        && let Some(first) = set.rule.first()
    {
        let finding = Finding::unknown(
            "the study holds nothing that this set is about; \
             add that, or take the set out of `rules`",
        );
        let criterion = Criterion::without_limit(&set.id, &first.id, first.measure.unit());
        checks.push(finding.held_to(criterion, &evidence.model.study));
    }
    checks
}

/// `None` if the study holds nothing of the kind that the rule is about.
fn check_of_rule(
    evidence: Evidence,
    cells: &[Leakage],
    set: &RuleSet,
    rule: &Rule,
) -> Option<Check> {
    let study = &evidence.model.study;
    let limit = study.limit(rule);

    let mut finding = measures::measure(evidence, cells, rule, limit.as_ref())?;
    needs::enforce(evidence, rule, limit.as_ref(), &mut finding);
    if let Some(limit) = &limit
        && limit.factor != 1.0
    {
        finding.note(format!("limit multiplied by {} for short service", limit.factor));
    }

    let lasting = limit.map(|limit| Allowed { value: limit.lasting, basis: limit.basis });
    let criterion = Criterion {
        rule_set: &set.id,
        rule: &rule.id,
        unit: rule.measure.unit(),
        limit: finding.limit.or(lasting),
        sense: rule.measure.sense(),
    };
    Some(Check { measure: Some(rule.measure), ..finding.held_to(criterion, study) })
}

/// Keeps a sketch from passing as a whole.
fn not_surveyed(study: &Study) -> Check {
    let finding = Finding::unknown(
        "the study is marked as a sketch; survey the network, and then remove `sketch`",
    );
    finding.held_to(Criterion::without_limit("study", "surveyed", ""), study)
}
