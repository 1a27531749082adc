//! Reads the study's `[economy]` into yearly prices, by Podoski's charges or by present value.

use super::prices::{BoosterPrice, MetalPrice, Prices};
use crate::error::{Diagnostic, Origin, listed};
use crate::study::format::{EconomyKeys, Method};
use crate::study::{Economy, Study};

/// More than there are prices, so that the message names all that are missing.
const MOST_KEYS_NAMED: usize = 20;

impl Prices {
    pub fn new(study: &Study) -> Result<Self, Diagnostic> {
        let Economy { keys, origin } = study.economy.clone().unwrap_or_else(|| Economy {
            keys: EconomyKeys::default(),
            origin: study.origin.clone(),
        });

        let mut missing = MissingKeys::default();
        let conductor_per_mm2_m = missing.need(keys.conductor_per_mm2_m, "conductor_per_mm2_m");
        let laying_per_m = missing.need(keys.laying_per_m, "laying_per_m");
        let switchgear = missing.need(keys.switchgear, "switchgear");
        let charges = Charges::read(&keys, &mut missing);
        let plant_per_kw = missing.need(keys.plant_per_kw, "plant_per_kw");
        let plant_charge_percent = missing.need(keys.plant_charge_percent, "plant_charge_percent");
        let energy_per_wh = missing.need(keys.energy_per_kwh, "energy_per_kwh") / 1000.0;
        let hours_per_year = missing.need(keys.hours_per_year, "hours_per_year");
        let booster = booster_price(&keys, &mut missing);

        missing.refuse_any("sizing", &origin)?;
        refuse_free_metal(&keys, conductor_per_mm2_m * charges.capital_share, &origin)?;
        if charges.annuity_years.is_none() {
            refuse_present_value_keys(&keys, &origin)?;
        }

        Ok(Self {
            capital_share: charges.capital_share,
            per_peak_w: charges.loss_growth * plant_per_kw / 1000.0 * plant_charge_percent / 100.0,
            per_mean_w: charges.loss_growth * energy_per_wh * hours_per_year,
            hours_per_year,
            annuity_years: charges.annuity_years,
            conductor_per_mm2_m,
            metals: metal_prices(study, &keys)?,
            laying_per_m,
            switchgear,
            booster,
        })
    }
}

/// They take fewer keys than cables do. `None` if the study has no `[economy]`.
pub fn loss_prices(study: &Study) -> Result<Option<LossPrices>, Diagnostic> {
    let Some(Economy { keys, origin }) = &study.economy else { return Ok(None) };

    let mut missing = MissingKeys::default();
    let charges = Charges::read(keys, &mut missing);
    let energy_per_wh = missing.need(keys.energy_per_kwh, "energy_per_kwh") / 1000.0;
    let hours_per_year = missing.need(keys.hours_per_year, "hours_per_year");
    missing.refuse_any("the cost of losses", origin)?;
    if charges.annuity_years.is_none() {
        refuse_present_value_keys(keys, origin)?;
    }
    if charges.capital_share == 0.0 {
        let cause = "with no yearly charge, any loss is worth any price";
        return Err(origin.says(cause, "give a `cable_charge_percent` above zero"));
    }

    let years = 1.0 / charges.capital_share;
    let per_mean_w = years * charges.loss_growth * energy_per_wh * hours_per_year;
    Ok(Some(LossPrices { years, per_mean_w }))
}

/// What losses cost over the life, as a sum that is paid at once.
#[derive(Clone, Copy, Debug)]
pub struct LossPrices {
    /// A yearly cost is worth so many times itself, paid at once.
    pub years: f64,
    pub per_mean_w: f64,
}

/// The keys that are needed and not given, so that one message can name them all.
#[derive(Default)]
struct MissingKeys {
    names: Vec<&'static str>,
}

impl MissingKeys {
    /// The value; or a stand-in, until [`Self::refuse_any`] is reached.
    fn need(&mut self, value: Option<f64>, key: &'static str) -> f64 {
        if value.is_none() {
            self.names.push(key);
        }
        value.unwrap_or(1.0)
    }

    fn refuse_any(self, what: &str, origin: &Origin) -> Result<(), Diagnostic> {
        if self.names.is_empty() {
            return Ok(());
        }
        let names = listed(self.names, MOST_KEYS_NAMED);
        let cause = format!("{what} needs prices that the study does not give: {names}");
        Err(origin.says(cause, "add them under [economy]"))
    }
}

/// How the study's method turns an investment and the losses of a whole life into yearly costs.
struct Charges {
    capital_share: f64,
    /// The even yearly cost of the losses, over that of the first year.
    loss_growth: f64,
    /// `None` for Podoski's yearly charges.
    annuity_years: Option<f64>,
}

impl Charges {
    fn read(keys: &EconomyKeys, missing: &mut MissingKeys) -> Self {
        if keys.method != Method::PresentValue {
            let percent = missing.need(keys.cable_charge_percent, "cable_charge_percent");
            return Self { capital_share: percent / 100.0, loss_growth: 1.0, annuity_years: None };
        }

        let years = missing.need(keys.life_years.map(f64::from), "life_years") as u32;
        let discount = missing.need(keys.discount_percent, "discount_percent") / 100.0;
        let load_growth = keys.load_growth_percent.unwrap_or(0.0) / 100.0;
        let price_growth = keys.price_growth_percent.unwrap_or(0.0) / 100.0;

        let annuity_years = life_factor(0.0, 0.0, discount, years);
        Self {
            capital_share: 1.0 / annuity_years,
            loss_growth: life_factor(load_growth, price_growth, discount, years) / annuity_years,
            annuity_years: Some(annuity_years),
        }
    }
}

/// IEC 60287-3-2: the present value of a yearly loss that grows, for one unit in the first year.
/// It is Q/(1 + i), with Q = (1 − rᴺ)/(1 − r) and r = (1 + a)²(1 + b)/(1 + i).
fn life_factor(load_growth: f64, price_growth: f64, discount: f64, years: u32) -> f64 {
    let ratio = (1.0 + load_growth).powi(2) * (1.0 + price_growth) / (1.0 + discount);
    (0..years as i32).map(|year| ratio.powi(year)).sum::<f64>() / (1.0 + discount)
}

fn booster_price(keys: &EconomyKeys, missing: &mut MissingKeys) -> Option<BoosterPrice> {
    if keys.booster_per_kw.is_none() && keys.booster_fixed.is_none() {
        return None;
    }
    let per_kw = missing.need(keys.booster_per_kw, "booster_per_kw");
    let efficiency_percent =
        missing.need(keys.booster_efficiency_percent, "booster_efficiency_percent");
    Some(BoosterPrice {
        per_w: per_kw / 1000.0,
        fixed: keys.booster_fixed.unwrap_or(0.0),
        efficiency: efficiency_percent / 100.0,
    })
}

fn metal_prices(study: &Study, keys: &EconomyKeys) -> Result<Vec<MetalPrice>, Diagnostic> {
    let mut metals = Vec::new();
    for (name, &per_mm2_m) in &keys.metal_per_mm2_m {
        let material = study.catalogue.material(name, &Origin::default())?;
        metals.push(MetalPrice { material: material.id.clone(), per_mm2_m });
    }
    Ok(metals)
}

fn refuse_free_metal(
    keys: &EconomyKeys,
    yearly_per_mm2_m: f64,
    origin: &Origin,
) -> Result<(), Diagnostic> {
    if yearly_per_mm2_m == 0.0 || keys.metal_per_mm2_m.values().any(|price| *price == 0.0) {
        return Err(origin.says(
            "metal that costs nothing has no economic section",
            "give a price and a yearly charge above zero",
        ));
    }
    Ok(())
}

fn refuse_present_value_keys(keys: &EconomyKeys, origin: &Origin) -> Result<(), Diagnostic> {
    let has_any = keys.life_years.is_some()
        || keys.discount_percent.is_some()
        || keys.load_growth_percent.is_some()
        || keys.price_growth_percent.is_some();
    if has_any {
        return Err(origin.says(
            "life, discount and growth have no effect on yearly charges",
            "add `method = \"present-value\"`, or remove them",
        ));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::life_factor;

    /// Expected values: the example of IEC 60287-3-2.
    #[test]
    fn present_value_of_growing_losses() {
        let factor = life_factor(0.005, 0.02, 0.05, 30);
        assert!((factor * 1.05 - 23.081).abs() < 5e-4);
        assert!((3.0 * (2250.0 * 60.9e-6 + 0.003) * factor - 9.2341).abs() < 1e-4);
    }
}
