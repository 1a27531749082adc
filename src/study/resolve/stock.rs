//! Rolling stock, from a data sheet's units to SI.

use super::{Checked, Resolver, exclude, only_with, required, taper};
use crate::study::format::{CurveFormula, ResistanceFormula, StockRow};
use crate::study::input::{Node, Value};
use crate::study::{Characteristic, Drive, Effort, GRAVITY, KMH, Stock, Train};

/// What stands for the file of a built-in row.
pub const BUILT_IN: &str = "built-in stock";

/// Built-in stock can be named as it is, unless the study has its own of that id.
pub fn add_built_in(document: &mut Node, built_in: &Node) {
    let id = |row: &Node| row.get("id").and_then(Node::name);
    let mut rows = document.rows("stock").to_vec();
    rows.extend(
        built_in
            .rows("stock")
            .iter()
            .filter(|row| !document.rows("stock").iter().any(|own| id(own) == id(row)))
            .cloned(),
    );
    document.set("stock", Node { origin: document.at("stock").clone(), value: Value::List(rows) });
}

impl Resolver<'_> {
    pub fn stock(&mut self) {
        self.each(self.file.stock.with(self.document, "stock"), |this, row, node| {
            this.names.stock.claim(&row.id, node.at("id"))?;
            let own = taper(
                &row.taper.clone().unwrap_or_default(),
                this.study.tapers[0],
                node.get("taper").unwrap_or(node),
            )?;
            let runs =
                node.entries().iter().any(|entry| !matches!(entry.0.as_str(), "id" | "taper"));
            let train = runs.then(|| this.train(row, node)).transpose()?;
            this.names.stock.define(&row.id, this.study.stock.len());
            this.study.tapers.push(own);
            this.study.stock.push(Stock { id: row.id.clone(), train });
            Ok(())
        });
    }

    fn or_assume(&mut self, value: Option<f64>, default: f64, key: &str, row: &StockRow) -> f64 {
        value.unwrap_or_else(|| {
            self.assume(format!("Stock has {key} = {default}"), Some(&row.id));
            default
        })
    }

    fn train(&mut self, row: &StockRow, node: &Node) -> Checked<Train> {
        let need = |value: Option<f64>, key: &str| required(&value, key, "stock", node).copied();
        let (empty_kg, payload_kg) = (
            1000.0 * need(row.mass_t, "mass_t")?,
            1000.0 * self.or_assume(row.payload_t, 0.0, "payload_t", row),
        );
        let mass_kg = empty_kg + payload_kg;
        Ok(Train {
            mass_kg,
            inertia_kg: empty_kg
                * self.or_assume(row.rotating_mass_factor, 1.1, "rotating_mass_factor", row)
                + payload_kg,
            driven_kg: (1000.0
                * self.or_assume(row.driven_mass_t, mass_kg / 1000.0, "driven_mass_t", row))
            .min(mass_kg),
            length_m: self.or_assume(row.train_length_m, 0.0, "train_length_m", row),
            davis: davis(row, mass_kg, node)?,
            tunnel_factor: self.or_assume(row.tunnel_factor, 2.0, "tunnel_factor", row),
            curve: self.curve(row, node)?,
            adhesion: self.or_assume(row.adhesion, 0.15, "adhesion", row),
            max_speed_m_per_s: need(row.max_speed_kmh, "max_speed_kmh")? * KMH,
            acceleration_m_per_s2: row.acceleration_m_per_s2.unwrap_or(f64::INFINITY),
            braking_m_per_s2: need(row.braking_m_per_s2, "braking_m_per_s2")?,
            max_brake_n: row.max_brake_kn.map_or(f64::INFINITY, |kn| kn * 1000.0),
            effort: effort(row, node)?,
            drive: self.drive(row, node)?,
            auxiliaries_w: 1000.0 * self.or_assume(row.auxiliaries_kw, 0.0, "auxiliaries_kw", row),
        })
    }

    fn curve(&mut self, row: &StockRow, node: &Node) -> Checked<[f64; 3]> {
        use ResistanceFormula::*;
        let included =
            matches!(row.resistance, Some(TramGrooved | TramPoorGrooved | TramFlatBottom));
        let formula =
            row.curves.unwrap_or(if included { CurveFormula::None } else { CurveFormula::Gauge });
        if row.curve_constant_m.is_some() && formula != CurveFormula::Inverse {
            return Err(node
                .at("curve_constant_m")
                .says("`curve_constant_m` has no effect", "add `curves = \"inverse\"`"));
        }
        Ok(match formula {
            CurveFormula::None => [0.0; 3],
            CurveFormula::Roeckl => [650.0, 0.0, 55.0],
            CurveFormula::Gauge => [
                500.0 * self.or_assume(row.gauge_m, 1.435, "curves = gauge and gauge_m", row),
                0.0,
                0.0,
            ],
            CurveFormula::Mutzner => [800.0, 0.4, 40.0],
            CurveFormula::Inverse => {
                [*required(&row.curve_constant_m, "curve_constant_m", "stock", node)?, 0.0, 0.0]
            }
        })
    }

    fn drive(&mut self, row: &StockRow, node: &Node) -> Checked<Drive> {
        exclude(node, "current_a", &["efficiency_percent", "regenerates", "regen_min_kmh"])?;
        only_with(node, "current_a", &["rated_v", "motor_ohm"])?;
        only_with(node, "regenerates", &["regen_min_kmh"])?;
        if let Some(points) = &row.current_a {
            return Ok(Drive::Series {
                current_a: characteristic(points, 1.0, "current_a", node)?,
                rated_v: self.or_assume(row.rated_v, self.study.nominal_v, "rated_v", row),
                motor_ohm: row.motor_ohm.unwrap_or(0.0),
            });
        }
        if row.regenerates.is_none() {
            self.assume("Stock does not regenerate", Some(&row.id));
        }
        let efficiency =
            required(&row.efficiency_percent, "efficiency_percent", "stock", node)? / 100.0;
        let least_speed = row
            .regenerates
            .unwrap_or(false)
            .then(|| self.or_assume(row.regen_min_kmh, 0.0, "regen_min_kmh", row) * KMH);
        Ok(Drive::Converter { efficiency, regen_from_m_per_s: least_speed })
    }
}

fn davis(row: &StockRow, mass_kg: f64, node: &Node) -> Checked<[f64; 3]> {
    exclude(
        node,
        "resistance",
        &["resistance_n", "resistance_n_per_kmh", "resistance_n_per_kmh2"],
    )?;
    only_with(node, "resistance", &["area_m2", "strahl_k"])?;
    let need = |value: Option<f64>, key: &str| required(&value, key, "stock", node).copied();
    let tonnes = mass_kg / 1000.0;
    let specific = |constant: f64, quadratic: f64| {
        [constant, 0.0, quadratic].map(|kgf_per_t| kgf_per_t * tonnes * GRAVITY)
    };
    let [a, b, c] = match row.resistance {
        None => [
            need(row.resistance_n, "resistance_n")?,
            row.resistance_n_per_kmh.unwrap_or(0.0),
            row.resistance_n_per_kmh2.unwrap_or(0.0),
        ],
        Some(ResistanceFormula::TramGrooved) => specific(12.0, 0.0),
        Some(ResistanceFormula::TramPoorGrooved) => specific(20.0, 0.0),
        Some(ResistanceFormula::TramFlatBottom) => specific(10.0, 0.0),
        Some(ResistanceFormula::Franck) => {
            specific(2.5, 0.000142 + 0.0054 * need(row.area_m2, "area_m2")? / tonnes)
        }
        Some(ResistanceFormula::Strahl) => specific(2.5, 0.01 / need(row.strahl_k, "strahl_k")?),
    };
    Ok([a, b / KMH, c / (KMH * KMH)])
}

fn effort(row: &StockRow, node: &Node) -> Checked<Effort> {
    exclude(node, "effort_kn", &["max_effort_kn", "max_power_kw"])?;
    match &row.effort_kn {
        Some(points) => characteristic(points, 1000.0, "effort_kn", node).map(Effort::Table),
        None => Ok(Effort::Limits {
            force_n: 1000.0 * required(&row.max_effort_kn, "max_effort_kn", "stock", node)?,
            power_w: 1000.0 * required(&row.max_power_kw, "max_power_kw", "stock", node)?,
        }),
    }
}

fn characteristic(
    points: &[(f64, f64)],
    scale: f64,
    key: &str,
    node: &Node,
) -> Checked<Characteristic> {
    if !points.is_sorted_by(|a, b| a.0 <= b.0) || points.last().is_none_or(|last| last.0 == 0.0) {
        return Err(node.at(key).says(
            format!("the speeds of `{key}` do not rise"),
            "list the points as [km/h, value], slowest first",
        ));
    }
    Ok(Characteristic(points.iter().map(|(kmh, value)| (kmh * KMH, value * scale)).collect()))
}
