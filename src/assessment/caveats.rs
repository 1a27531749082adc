//! What a verdict leaves out, and which limits were relaxed for it, in words for the reader.

use super::all_cases::Assessment;
use super::variant::Variant;
use crate::error::listed_plain;
use crate::notation::counted;
use crate::study::Study;
use crate::study::format::Limits;
use std::collections::BTreeMap;

/// A sentence names this many of the scenarios that concede alike.
const MOST_SCENARIOS_NAMED: usize = 40;

impl Assessment {
    /// The sentences that qualify a verdict: what it covers, what was conceded, and what it leaves out.
    pub fn remarks(&self, study: &Study) -> Vec<String> {
        let mut others = Vec::new();
        if !self.scenarios.is_empty() {
            others.push(counted(self.scenarios.len(), "scenario"));
        }
        if !self.outages.is_empty() {
            others.push(counted(self.outages.len(), "outage"));
        }

        let mut remarks = Vec::new();
        if !others.is_empty() {
            let others = others.join(" and ");
            remarks.push(match study.scenario_id() {
                Some(id) => {
                    format!("Each check is the worst of scenario {id} and {others} within it.")
                }
                None => format!("Each check is the worst of normal service and {others}."),
            });
        }
        remarks.extend(self.outage_concessions(study));
        remarks.extend(self.scenario_concessions(study));
        remarks.extend(self.left_out(study));
        remarks
    }

    /// What a reader might take the verdict to cover, and it does not.
    pub fn left_out(&self, study: &Study) -> Option<String> {
        let scope = self.scope;
        let has_scenarios = !study.scenarios.is_empty() && study.scenario.is_none();
        let has_ratings = study.rules().any(|rule| rule.measure.is_a_rating());

        let mut missing = Vec::new();
        if scope.only_faults {
            missing.push("the rules on service");
        }
        if !scope.outages && self.outages.is_empty() {
            missing.push("outages");
        }
        if !scope.faults {
            missing.push("short circuits");
        }
        if has_scenarios && !scope.scenarios {
            missing.push("the study's scenarios");
        }
        if has_scenarios && scope.scenarios && scope.outages {
            missing.push("outages within a scenario (`--scenario`)");
        }
        if !scope.only_faults && !has_ratings {
            missing.push("equipment ratings");
        }
        if !scope.only_faults && !scope.logs && study.has_logs_in_base_case() {
            missing.push("the logs");
        }
        if scope.faults {
            missing.extend(self.left_out_of_faults(study));
        }

        (!missing.is_empty())
            .then(|| format!("Not covered by this verdict: {}.", missing.join(", ")))
    }

    fn left_out_of_faults(&self, study: &Study) -> Vec<&'static str> {
        let feeders = &study.feeders;
        let mut missing = Vec::new();
        if self.scope.outages && study.outage_keys.is_none() {
            missing.push("faults during outages (no `[outages]`)");
        }
        if feeders.iter().any(|feeder| feeder.ends.iter().all(|end| end.is_bus())) {
            missing.push("faults on cables between busbars");
        }
        if feeders.iter().all(|feeder| feeder.breaker.breaking_ka.is_none()) {
            missing.push("breaking capacity (no `breaking_ka`)");
        }
        if study.faults.earth_ohm.is_none() {
            missing.push("faults to earth (no `earth_ohm`)");
        }
        missing
    }

    /// The limits that are relaxed and the rules that are waived in the outages, if any were run.
    pub fn outage_concessions(&self, study: &Study) -> Option<String> {
        if self.outages.is_empty() {
            return None;
        }
        let keys = study.outage_keys.as_ref()?;
        let words = conceded(study, &keys.limits, &keys.waive)?;
        Some(format!("In outages, {words}."))
    }

    /// The same for the scenarios that were run. Those that concede alike share a sentence.
    pub fn scenario_concessions(&self, study: &Study) -> Vec<String> {
        let mut alike: BTreeMap<String, Vec<&String>> = BTreeMap::new();
        for row in study.scenarios.iter().filter(|row| self.has_run_scenario(&row.id)) {
            if let Some(words) = conceded(study, &row.limits, &row.waive) {
                alike.entry(words).or_default().push(&row.id);
            }
        }

        let sentences = alike.into_iter().map(|(words, ids)| {
            format!("In {}, {words}.", listed_plain(ids, MOST_SCENARIOS_NAMED))
        });
        sentences.collect()
    }

    fn has_run_scenario(&self, wanted: &str) -> bool {
        let mut variants = self.trials().map(|trial| &trial.variant);
        variants.any(|variant| matches!(variant, Variant::Scenario { id, .. } if id == wanted))
    }
}

/// `None` if nothing is conceded.
fn conceded(study: &Study, limits: &Limits, waive: &[String]) -> Option<String> {
    let relaxed = limits.iter().map(|(id, limit)| {
        let rule = study.rules().find(|rule| rule.id == *id);
        let unit = rule.map_or("", |rule| rule.measure.unit());
        format!("the limit of {id} is {limit} {unit}").trim_end().to_string()
    });
    let waived = waive.iter().map(|rule| format!("{rule} is waived"));

    let all: Vec<String> = relaxed.chain(waived).collect();
    (!all.is_empty()).then(|| all.join(", "))
}
