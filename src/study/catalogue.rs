//! Wires, rails, cables and metals by name.

use super::format::{CableType, Material, Profile, StudyFile};
use super::input::{Node, decode};
use crate::error::{Diagnostic, Log, Origin, suggest};
use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
pub struct Catalogue {
    pub material: Vec<Material>,
    pub wire: Vec<Profile>,
    pub rail: Vec<Profile>,
    pub cable: Vec<CableType>,
}

impl Catalogue {
    /// The built-in entries and the study's own, which replace any of the same name.
    pub fn with_study(file: &StudyFile, log: &mut Log) -> Self {
        let parsed =
            Node::parse(include_str!("data/catalogue.toml"), &Origin::file("built-in catalogue"));
        let mut all: Self =
            log.keep(parsed).and_then(|node| decode(&node, "catalogue", log)).unwrap_or_default();
        extend(&mut all.material, &file.material.0, |entry| &entry.id);
        extend(&mut all.wire, &file.wire.0, |entry| &entry.id);
        extend(&mut all.rail, &file.rail.0, |entry| &entry.id);
        extend(&mut all.cable, &file.cable.0, |entry| &entry.id);
        all
    }

    pub fn material(&self, name: &str, at: &Origin) -> Result<&Material, Diagnostic> {
        let name = match plain(name).as_str() {
            "cu" => "copper",
            "al" | "aluminum" => "aluminium",
            _ => name,
        };
        find(&self.material, |entry| &entry.id, "material", name, at)
    }

    pub fn wire(&self, name: &str, at: &Origin) -> Result<&Profile, Diagnostic> {
        find(&self.wire, |entry| &entry.id, "wire", name, at)
    }

    pub fn rail(&self, name: &str, at: &Origin) -> Result<&Profile, Diagnostic> {
        find(&self.rail, |entry| &entry.id, "rail", name, at)
    }

    pub fn cable(&self, name: &str, at: &Origin) -> Result<&CableType, Diagnostic> {
        find(&self.cable, |entry| &entry.id, "cable", name, at)
    }

    /// The cable of this metal and section, if the catalogue has one. The study's own come last.
    pub fn cable_of(&self, material: &Material, section_mm2: f64) -> Option<&CableType> {
        self.cable
            .iter()
            .rev()
            .find(|cable| self.is_of(cable, material) && cable.section_mm2 == section_mm2)
    }

    pub fn is_of(&self, cable: &CableType, material: &Material) -> bool {
        self.material(&cable.material, &Origin::default())
            .is_ok_and(|found| found.id == material.id)
    }
}

impl Material {
    /// R(T)/R(20 °C) = 1 + α·(T − 20).
    pub fn warming(&self, temperature_c: Option<f64>) -> f64 {
        1.0 + self.temperature_coefficient_per_k * (temperature_c.unwrap_or(20.0) - 20.0)
    }
}

impl CableType {
    pub fn resistance_ohm_per_km(&self, material: &Material) -> f64 {
        self.ohm_per_km.unwrap_or(1000.0 * material.ohm_mm2_per_m / self.section_mm2)
    }
}

/// Names match whatever their case and spacing: `60 E1` is `60E1`.
fn plain(name: &str) -> String {
    name.to_lowercase().replace([' ', '-', '_'], "")
}

fn extend<T: Clone>(entries: &mut Vec<T>, own: &[T], id: fn(&T) -> &String) {
    entries.retain(|entry| !own.iter().any(|other| plain(id(other)) == plain(id(entry))));
    entries.extend_from_slice(own);
}

fn find<'a, T>(
    entries: &'a [T],
    id: fn(&T) -> &String,
    kind: &str,
    name: &str,
    at: &Origin,
) -> Result<&'a T, Diagnostic> {
    let wanted = plain(name);
    entries.iter().find(|entry| plain(id(entry)) == wanted).ok_or_else(|| {
        let close = suggest(name, entries.iter().map(|entry| id(entry).as_str()));
        at.says(
            format!("unknown {kind} `{name}`"),
            format!("{close} (a [[{kind}]] table adds your own)"),
        )
    })
}
