//! Loads that are present in every slice.

use super::{Checked, Resolver, exclude, one_or_each, required};
use crate::notation::figure;
use crate::study::format::{LoadRow, MeanLoadRow};
use crate::study::input::Node;
use crate::study::{Draw, EvenLoad, PointLoad};

impl Resolver<'_> {
    pub fn loads(&mut self) {
        self.each(self.file.load.with(self.document, "load"), Self::load);
        self.each(self.file.mean_load.with(self.document, "mean_load"), Self::mean_load);
    }

    /// Frequencies add: A/km = trains an hour × Wh a train-km / V.
    fn mean_load(&mut self, row: &MeanLoadRow, node: &Node) -> Checked<()> {
        let id = self.equipment_id(Some(&row.id), "", node)?;
        let route = self.named_route(&row.route, node.at("route"))?;
        exclude(node, "wh_per_car_km", &["wh_per_tonne_km", "mass_t"])?;
        exclude(node, "wh_per_tonne_km", &["car_count"])?;
        let wh_per_train_km = match row.wh_per_tonne_km {
            Some(wh) => wh * required(&row.mass_t, "mass_t", "mean_load", node)?,
            None => {
                required(&row.wh_per_car_km, "wh_per_car_km", "mean_load", node)?
                    * f64::from(row.car_count.unwrap_or(1))
            }
        };
        let (directions, ways) =
            if row.both_ways.unwrap_or(true) { (2.0, "both ways") } else { (1.0, "one way") };
        let volts = row.mean_v.unwrap_or(self.study.nominal_v);
        let amps_per_km = directions * 3600.0 / row.headway_s * wh_per_train_km / volts;
        for leg in &route.legs {
            let (from_m, to_m) = (leg.from_m.min(leg.to_m), leg.from_m.max(leg.to_m));
            self.study.even_loads.push(EvenLoad {
                id: id.clone(),
                origin: node.origin.clone(),
                track: leg.track,
                from_m,
                to_m,
                amps_per_km,
            });
        }
        let termini_a = one_or_each(&row.terminus_a, 2, "terminus_a", "end", node)?;
        for ((end, distance_m), amps) in [("start", 0.0), ("end", route.length_m())]
            .into_iter()
            .zip(termini_a)
            .filter(|end| end.1 > 0.0)
        {
            let id = self.equipment_id(None, &format!("{id}-{end}"), node)?;
            self.study.point_loads.push(PointLoad {
                id,
                origin: node.origin.clone(),
                place: route.place_at(distance_m),
                draw: Draw::Amps(amps),
            });
        }
        let trains = row.speed_kmh.map_or(String::new(), |kmh| {
            let amps = wh_per_train_km * kmh / volts;
            format!(
                ", as {} trains of {} A",
                figure(amps_per_km * route.length_m() / 1000.0 / amps.max(1e-9)),
                figure(amps)
            )
        });
        self.assume(
            format!("{id} runs {ways} at {volts} V and draws {} A/km{trains}", figure(amps_per_km)),
            None,
        );
        self.study.peaks_hidden = Some("mean loads from headways do not show the peaks; add a `[[service]]` or a `trace` in their place".into());
        Ok(())
    }

    fn load(&mut self, row: &LoadRow, node: &Node) -> Checked<()> {
        let id = self.equipment_id(Some(&row.id), "", node)?;
        let origin = node.origin.clone();
        exclude(node, "at", &["track", "amps_per_km", "from_m", "to_m"])?;
        exclude(node, "track", &["amps", "kw"])?;
        exclude(node, "amps", &["kw"])?;
        match (&row.at, row.amps.map(Draw::Amps).or(row.kw.map(Draw::Kw)), &row.track) {
            (Some(at), Some(draw), _) => {
                let place = self.place(at, node.at("at"))?;
                self.study.point_loads.push(PointLoad { id, origin, place, draw });
            }
            (_, _, Some(track)) => {
                let track = self.track(track, node.at("track"))?;
                let (from_m, to_m) = self.extent(track, row.from_m, row.to_m, node)?;
                let amps_per_km = *required(&row.amps_per_km, "amps_per_km", "load", node)?;
                self.study.even_loads.push(EvenLoad {
                    id,
                    origin,
                    track,
                    from_m,
                    to_m,
                    amps_per_km,
                });
            }
            _ => {
                let remedy = "give `at` with `amps` or `kw`, or `track` with `amps_per_km`";
                return Err(origin.says("this load is incomplete", remedy));
            }
        }
        Ok(())
    }
}
