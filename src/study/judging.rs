//! The rules that a study is judged by, and their limits in it.

use super::Study;
use super::format::StructureKind;
use super::model::Structure;
use super::rule_set::{Limit, Measure, Rule};
use crate::index::StructureIndex;

impl Study {
    /// Those of all its sets.
    pub(crate) fn rules(&self) -> impl Iterator<Item = &Rule> {
        self.rule_sets.iter().flat_map(|set| &set.rule)
    }

    /// A rule's limit at this study's voltage and hours of service.
    pub(crate) fn limit(&self, rule: &Rule) -> Option<Limit> {
        rule.limit(self.nominal_v, self.service_hours_per_day)
    }

    /// The limit of the first rule on this quantity.
    pub(crate) fn limit_on(&self, measure: Measure) -> Option<Limit> {
        self.rules().filter(|rule| rule.measure == measure).find_map(|rule| self.limit(rule))
    }

    /// A scenario has none of its own.
    pub(crate) fn has_logs_in_base_case(&self) -> bool {
        !self.source.document.rows("measurement").is_empty()
    }

    /// The structures whose shift is limited, with their indices. A mat is there to take current.
    pub(crate) fn judged_structures(&self) -> impl Iterator<Item = (StructureIndex, &Structure)> {
        let structures = self.structures.iter_enumerated();
        structures.filter(|(_, structure)| structure.kind != StructureKind::Mat)
    }
}
