//! The cables of a feeder: their resistance, rating and mass.

use crate::study::format::{CableType, Material};

/// So many cables may lie together and each carry its full rating.
const MOST_AT_FULL_RATING: u32 = 2;

/// The share of its rating that Podoski allows each cable where more lie together.
const GROUPED_SHARE: f64 = 2.0 / 3.0;

/// One or more equal cables in parallel.
#[derive(Clone, Debug)]
pub struct Cable {
    pub length_m: f64,
    /// Of one cable.
    pub section_mm2: f64,
    /// The cables in parallel.
    pub count: u32,
    pub material: Material,
    /// Of one cable at 20 °C.
    pub ohm_per_km: f64,
    /// The feeder's own resistivity at 20 °C, which overrides the catalogue's.
    pub ohm_mm2_per_m: Option<f64>,
    /// In service; `None` stands for 20 °C.
    pub temperature_c: Option<f64>,
    /// Its entry in the catalogue, if it has one.
    pub listed: Option<CableType>,
    /// In a sizing: what all of them carry where they lie, if the study has rated that place.
    pub site_rating_a: Option<f64>,
}

impl Cable {
    /// A single cable at 20 °C.
    pub fn new(
        length_m: f64,
        material: &Material,
        section_mm2: f64,
        listed: Option<&CableType>,
        ohm_mm2_per_m: Option<f64>,
    ) -> Self {
        let ohm_per_km = match listed {
            Some(listed) if ohm_mm2_per_m.is_none() => listed.resistance_ohm_per_km(material),
            _ => 1000.0 * ohm_mm2_per_m.unwrap_or(material.ohm_mm2_per_m) / section_mm2,
        };
        Self {
            length_m,
            section_mm2,
            count: 1,
            material: material.clone(),
            ohm_per_km,
            ohm_mm2_per_m,
            temperature_c: None,
            listed: listed.cloned(),
            site_rating_a: None,
        }
    }

    pub fn total_mm2(&self) -> f64 {
        self.section_mm2 * f64::from(self.count)
    }

    /// Of all in parallel, at their temperature in service.
    pub fn ohm(&self) -> f64 {
        let warm_ohm_per_km = self.ohm_per_km * self.material.warming(self.temperature_c);
        warm_ohm_per_km * self.length_m / 1000.0 / f64::from(self.count)
    }

    /// ω in service, in Ω·mm²/m.
    pub fn resistivity(&self) -> f64 {
        let cold_ohm_mm2_per_m = self.ohm_mm2_per_m.unwrap_or(self.material.ohm_mm2_per_m);
        cold_ohm_mm2_per_m * self.material.warming(self.temperature_c)
    }

    /// What all of them carry: by the rating of their site, or else by the catalogue.
    pub fn continuous_a(&self) -> Option<f64> {
        self.site_rating_a.or_else(|| self.listed_a())
    }

    /// What all of them carry by the catalogue.
    pub fn listed_a(&self) -> Option<f64> {
        let alone_a = self.listed.as_ref()?.rating_a?;
        let share = if self.count > MOST_AT_FULL_RATING { GROUPED_SHARE } else { 1.0 };
        Some(alone_a * f64::from(self.count) * share)
    }

    /// The mass of the metal, if the catalogue has its density.
    pub fn tonnes(&self) -> Option<f64> {
        Some(self.material.tonnes_per_m3? * self.total_mm2() * 1e-6 * self.length_m)
    }
}
