//! The cases that a study has: normal service, its scenarios and its outages.

use super::scope::Scope;
use crate::error::Result;
use crate::rules::Check;
use crate::study::Study;
use crate::study::format::OutageKind;

#[derive(Clone, Debug, PartialEq)]
pub enum Variant {
    Normal,
    Scenario { id: String, about: String },
    Outage { element: String, kind: OutageKind, switching: String },
}

impl Variant {
    /// What a study is as it stands.
    pub fn of(study: &Study) -> Self {
        match study.scenario.clone() {
            Some(row) => Self::Scenario { id: row.id, about: row.about.unwrap_or_default() },
            None => Self::Normal,
        }
    }

    /// One for each element in service of the kinds that are to be out, if the scope has outages at all.
    pub fn outages(study: &Study, scope: Scope) -> Vec<Self> {
        let has_faults_in_outages = scope.faults && study.outage_keys.is_some();
        if !scope.outages && !has_faults_in_outages {
            return Vec::new();
        }

        let stated = study.outage_keys.as_ref().and_then(|keys| keys.kinds.as_deref());
        let kinds = stated.unwrap_or(&OutageKind::USUAL);
        let is_wanted = |kind: OutageKind| {
            kinds.contains(&kind) || kind == OutageKind::Bond && scope.broken_bonds
        };
        let mut outages = Vec::new();
        let mut offer = |id: &str, kind: OutageKind| {
            if is_wanted(kind) {
                outages.push(Self::outage(study, id, kind));
            }
        };

        // The only group of a substation is that substation, and is not taken out twice.
        let least_groups = if is_wanted(OutageKind::Substation) { 2 } else { 1 };
        for substation in &study.substations {
            if substation.groups > 0 {
                offer(&substation.id, OutageKind::Substation);
            }
            if substation.groups >= least_groups {
                offer(&substation.id, OutageKind::Group);
            }
        }
        for feeder in study.feeders.iter().filter(|feeder| feeder.in_service && !feeder.is_switch) {
            offer(&feeder.id, OutageKind::Feeder);
        }
        for booster in study.boosters.iter().filter(|booster| booster.in_service) {
            offer(&booster.id, OutageKind::Booster);
        }
        for bond in study.bonds.iter().filter(|bond| bond.in_service) {
            offer(&bond.id, OutageKind::Bond);
        }
        for device in study.devices.iter().filter(|device| device.in_service) {
            offer(&device.id, OutageKind::Device);
        }
        for store in study.stores.iter().filter(|store| store.in_service) {
            offer(&store.id, OutageKind::Device);
        }
        outages
    }

    /// No switching goes with the loss of one rectifier group.
    fn outage(study: &Study, element: &str, kind: OutageKind) -> Self {
        let switching = match kind {
            OutageKind::Group => String::new(),
            _ => switching_in_words(study, element),
        };
        Self::Outage { element: element.into(), kind, switching }
    }

    /// As the results name it.
    pub fn id(&self) -> String {
        match self {
            Self::Normal => "normal".into(),
            Self::Scenario { id, .. } => id.clone(),
            Self::Outage { element, kind: OutageKind::Group, .. } => format!("{element}/group"),
            Self::Outage { element, .. } => element.clone(),
        }
    }

    /// `normal`, `scenario` or `outage`.
    pub fn class(&self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Scenario { .. } => "scenario",
            Self::Outage { .. } => "outage",
        }
    }

    /// The same, but for an outage the kind of element.
    pub fn kind(&self) -> &'static str {
        if let Self::Outage { kind, .. } = self { kind.word() } else { self.class() }
    }

    pub fn about(&self) -> &str {
        match self {
            Self::Normal => "",
            Self::Scenario { about, .. } => about,
            Self::Outage { switching, .. } => switching,
        }
    }

    /// Marks checks as being of this case.
    pub(super) fn name_in(&self, checks: &mut [Check]) {
        for check in checks {
            check.case = self.id();
            check.case_class = self.class();
        }
    }

    /// The study in this case. For an outage: with the element out, its switching done, and the
    /// limits that hold then.
    pub(super) fn applied_to(&self, base: &Study) -> Result<Study> {
        let (element, kind) = match self {
            Self::Scenario { id, .. } if base.scenario.is_none() => return base.scenario(id),
            Self::Normal | Self::Scenario { .. } => return Ok(base.clone()),
            Self::Outage { element, kind, .. } => (element, kind),
        };

        let mut study = base.clone();
        if *kind == OutageKind::Group {
            for substation in study.substations.iter_mut().filter(|own| own.id == *element) {
                substation.groups -= 1;
            }
        } else {
            study.switch(element, false);
            for prescribed in base.outages.iter().filter(|outage| outage.id == *element) {
                for id in &prescribed.open {
                    study.switch(id, false);
                }
                for id in &prescribed.close {
                    study.switch(id, true);
                }
            }
        }

        if let Some(keys) = &base.outage_keys {
            study.relax(&keys.limits, &keys.waive);
        }
        Ok(study)
    }
}

/// What the study prescribes with the outage of an element.
fn switching_in_words(study: &Study, element: &str) -> String {
    let mut steps = Vec::new();
    for prescribed in study.outages.iter().filter(|outage| outage.id == element) {
        if !prescribed.open.is_empty() {
            steps.push(format!("open {}", prescribed.open.join(", ")));
        }
        if !prescribed.close.is_empty() {
            steps.push(format!("close {}", prescribed.close.join(", ")));
        }
    }
    steps.join("; ")
}
