//! Limits that are relaxed, and rules that are waived, in a scenario or in outages.

use super::Study;
use super::format::Limits;

/// The checks on short circuits, which belong to no rule set's file.
pub const FAULT_RULES: [&str; 9] = [
    "setting-above-load",
    "setting-below-fault",
    "uncleared-fault",
    "step-above-load",
    "rise-above-load",
    "breaking-capacity",
    "fault-touch-voltage",
    "fault-structure-touch-voltage",
    "earth-fault-touch-voltage",
];

impl Study {
    /// `waive` names rules or whole sets.
    pub(crate) fn relax(&mut self, limits: &Limits, waive: &[String]) {
        for set in &mut self.rule_sets {
            for rule in &mut set.rule {
                if let Some(limit) = limits.get(&rule.id) {
                    rule.replace_limit(*limit);
                }
            }
        }
        self.waived.extend_from_slice(waive);
    }

    /// Nothing waives dead line, or a case that has no solution.
    pub(crate) fn waives(&self, set: &str, rule: &str) -> bool {
        set != "network" && self.waived.iter().any(|id| id == set || id == rule)
    }

    /// What a `waive` may name.
    pub(crate) fn waivable_ids(&self) -> impl Iterator<Item = &str> {
        let sets = self.rule_sets.iter().map(|set| set.id.as_str());
        self.rules()
            .map(|rule| rule.id.as_str())
            .chain(sets)
            .chain(FAULT_RULES)
            .chain(["protection"])
    }
}
