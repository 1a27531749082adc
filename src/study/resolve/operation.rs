//! Switches, storage, and the switching of outages and scenarios.

use super::{Checked, Resolver, exclude, required};
use crate::error::{Origin, suggest};
use crate::study::format::{
    IntertripRow, Limits, OutageKeys, ScenarioRow, StorageKind, StorageRow, SwitchRow,
};
use crate::study::input::Node;
use crate::study::{Breaker, Feeder, Make, Store};

impl Resolver<'_> {
    pub fn operation(&mut self) {
        let (file, document) = (self.file, self.document);
        self.each(file.switch.with(document, "switch"), Self::switch);
        self.each(file.storage.with(document, "storage"), Self::store);
        self.study.faults = file.faults.clone().unwrap_or_default();
        self.each(file.intertrip.with(document, "intertrip"), Self::intertrip);
        self.each(file.outage.with(document, "outage"), |this, row, node| {
            this.names.outages.claim(&row.id, node.at("id"))?;
            for (key, ids) in
                [("id", std::slice::from_ref(&row.id)), ("open", &row.open), ("close", &row.close)]
            {
                ids.iter().try_for_each(|id| this.switchable(id, node.at(key)))?;
            }
            this.study.outages.push(row.clone());
            Ok(())
        });
        self.each(file.scenario.with(document, "scenario"), |this, row, node| {
            this.names.scenarios.claim(&row.id, node.at("id"))?;
            this.study.scenarios.push(row.clone());
            Ok(())
        });
    }

    fn intertrip(&mut self, row: &IntertripRow, node: &Node) -> Checked<()> {
        let at = node.at("breakers");
        let feeders = row.breakers.iter().map(|id| self.names.feeders.find("feeder", id, at));
        let feeders = feeders.collect::<Checked<Vec<_>>>()?;
        if feeders.len() < 2 {
            return Err(at.says(
                "`breakers` names fewer than two",
                "list the feeders whose breakers open together",
            ));
        }
        self.study.intertrips.push(feeders);
        Ok(())
    }

    /// It comes after the rules, which it names.
    pub fn outage_keys(&mut self, keys: &OutageKeys, node: &Node) -> Checked<()> {
        if keys.kinds.as_ref().is_some_and(Vec::is_empty) {
            return Err(node
                .at("kinds")
                .says("`kinds` is empty", "name some, or remove the key for all but bonds"));
        }
        self.study.outage_keys = Some(keys.clone());
        self.check_concessions(&keys.limits, &keys.waive, node)
    }

    fn check_concessions(&self, limits: &Limits, waive: &[String], node: &Node) -> Checked<()> {
        let study = &self.study;
        let rule_ids = || study.rules().map(|rule| rule.id.as_str());
        let unknown = |id: &str| format!("no rule of the study has the id `{id}`");
        if let Some(id) = limits.keys().find(|id| !rule_ids().any(|known| known == *id)) {
            return Err(node.at("limits").says(unknown(id), suggest(id, rule_ids())));
        }
        if let Some(id) = waive.iter().find(|id| !study.waivable_ids().any(|known| known == *id)) {
            return Err(node.at("waive").says(unknown(id), suggest(id, study.waivable_ids())));
        }
        Ok(())
    }

    fn switchable(&self, id: &str, at: &Origin) -> Checked<()> {
        if self.study.switchable_ids().any(|known| known == id) {
            return Ok(());
        }
        Err(at.says(
            format!("no equipment that can be switched has the id `{id}`"),
            suggest(id, self.study.switchable_ids()),
        ))
    }

    fn switch(&mut self, row: &SwitchRow, node: &Node) -> Checked<()> {
        let id = self.equipment_id(Some(&row.id), "", node)?;
        let feeder = Feeder::new(
            id,
            self.ends(&row.from, &row.to, node)?,
            Make::Ohm(row.ohm.unwrap_or(0.0)),
        );
        self.add_feeder(Feeder {
            is_switch: true,
            in_service: row.closed,
            breaker: Breaker {
                trip_a: row.trip_a,
                step_a: row.trip_step_a,
                rise_a_per_ms: row.trip_a_per_ms,
                breaking_ka: row.breaking_ka,
            },
            rating_a: row.rating_a,
            ..feeder
        });
        Ok(())
    }

    fn store(&mut self, row: &StorageRow, node: &Node) -> Checked<()> {
        let id = self.equipment_id(Some(&row.id), "", node)?;
        exclude(node, "at", &["from", "to"])?;
        let need = |value: Option<f64>, key: &str| required(&value, key, "storage", node).copied();
        let ends = match &row.at {
            Some(at) => [
                self.terminal(&format!("line:{at}"), node.at("at"))?,
                self.terminal(&format!("rail:{at}"), node.at("at"))?,
            ],
            None => self.ends(
                required(&row.from, "at", "storage", node)?,
                required(&row.to, "to", "storage", node)?,
                node,
            )?,
        };
        let is_battery = row.kind == StorageKind::Battery;
        let (keys, others) = (["empty_v", "full_v"], ["discharge_below_v", "charge_above_v"]);
        let (keys, others, values) = if is_battery {
            (keys, others, [row.empty_v, row.full_v])
        } else {
            (others, keys, [row.discharge_below_v, row.charge_above_v])
        };
        let volts = [need(values[0], keys[0])?, need(values[1], keys[1])?];
        exclude(node, keys[0], &others)?;
        if volts[1] < volts[0] {
            return Err(node
                .at(keys[1])
                .says(format!("`{}` is below `{}`", keys[1], keys[0]), "swap the two"));
        }
        let most_w = 1000.0
            * if is_battery {
                row.power_kw.unwrap_or(f64::INFINITY)
            } else {
                need(row.power_kw, "power_kw")?
            };
        if !is_battery && row.ohm.is_none() {
            self.assume(
                "The converter reaches full power 1 % beyond its threshold (`ohm`)",
                Some(&id),
            );
        }
        if row.start_percent.is_none() {
            self.assume("The store is half full at the start (`start_percent`)", Some(&id));
        }
        let ohm = if is_battery {
            need(row.ohm, "ohm")?
        } else {
            row.ohm.unwrap_or(0.01 * volts[1] * volts[1] / most_w)
        };
        let (capacity_j, start_share) =
            (3.6e6 * row.capacity_kwh, row.start_percent.unwrap_or(50.0) / 100.0);
        let efficiency = (row.efficiency_percent / 100.0).sqrt();
        self.study.stores.push(Store {
            id,
            ends,
            is_battery,
            capacity_j,
            start_share,
            is_start_stated: row.start_percent.is_some(),
            efficiency,
            ohm,
            volts,
            most_w,
            in_service: true,
        });
        Ok(())
    }

    /// The changes of a scenario that are not changes to rows.
    pub fn apply(&mut self, row: &ScenarioRow, node: &Node) -> Checked<()> {
        for (key, ids, in_service) in
            [("out", &row.out, false), ("open", &row.open, false), ("close", &row.close, true)]
        {
            for id in ids {
                self.switchable(id, node.at(key))?;
                self.study.switch(id, in_service);
            }
        }
        for id in &row.group_out {
            let unknown = node.at("group_out").says(
                format!("unknown substation `{id}`"),
                suggest(id, self.study.substations.iter().map(|s| s.id.as_str())),
            );
            let substation = self
                .study
                .substations
                .iter_mut()
                .find(|substation| substation.id == *id)
                .ok_or(unknown)?;
            substation.groups = substation.groups.saturating_sub(1);
        }
        self.check_concessions(&row.limits, &row.waive, node)?;
        self.study.relax(&row.limits, &row.waive);
        for (id, limit) in &row.limits {
            self.assume(format!("This scenario sets the limit of {id} to {limit}"), None);
        }
        self.study.scenario = Some(row.clone());
        Ok(())
    }
}
