//! Loads that are present in every slice.

use super::{Checked, Resolver, exclude, required};
use crate::study::format::LoadRow;
use crate::study::input::Node;
use crate::study::{Draw, EvenLoad, PointLoad};

impl Resolver<'_> {
    pub fn loads(&mut self) {
        self.each(self.file.load.with(self.document, "load"), Self::load);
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
                self.study.even_loads.push(EvenLoad { id, origin, track, from_m, to_m, amps_per_km });
            }
            _ => {
                let remedy = "give `at` with `amps` or `kw`, or `track` with `amps_per_km`";
                return Err(origin.says("this load is incomplete", remedy));
            }
        }
        Ok(())
    }
}
