//! Tracks, and the junctions at their ends.

use super::conductors::USUAL_RAIL_COUNT;
use super::errors::{Logged, UNKNOWN, report};
use super::keys::{Checked, only_with, required};
use super::names::Ids;
use super::resolver::Resolver;
use super::track_ends::TrackEnds;
use crate::index::JunctionIndex;
use crate::study::format::{JunctionRow, TrackRow};
use crate::study::input::Node;
use crate::study::{Alignment, Bed, Joints, Stepped, Track};
use typed_index_collections::ti_vec;

impl Resolver<'_> {
    /// Track types, and the study's own entries in the catalogue.
    pub fn refuse_duplicate_types(&mut self) {
        for table in ["track_type", "material", "wire", "rail", "cable"] {
            let mut ids: Ids = Ids::default();
            for row in self.document.rows(table) {
                if let Some(id) = row.id() {
                    self.log.keep(ids.claim(&id, row.at("id")));
                }
            }
        }
    }

    pub fn tracks(&mut self) {
        let file = self.file;
        self.each_row("track_type", &file.track_type, |_, row, node| check_track_type(row, node));
        if file.track.rows().is_empty() && !self.names.lost.has_rows_of("track") {
            let origin = &self.document.origin;
            self.log.error(origin.says("the study has no track", "add a [[track]] table"));
        }
        self.each_row("track", &file.track, Self::track);

        self.study.coordinates_m = ti_vec![None; self.study.junctions.len()];
        self.each_row("junction", &file.junction, Self::locate_junction);
    }

    /// Other rows need only to know where it lies. If that is clear, it joins the study.
    fn track(&mut self, row: &TrackRow, node: &Node) -> Checked<()> {
        let claimed = self.claim_track(row, node).logged(&mut self.log);
        let from = self.junction_of_track(row.from.as_deref(), "from", node).logged(&mut self.log);
        let to = self.junction_of_track(row.to.as_deref(), "to", node).logged(&mut self.log);
        let ends = TrackEnds::of(row, node).logged(&mut self.log);

        let joints = self.log.keep(spread_joints(row, node)).flatten();
        report(check_bends(row, node), &mut self.log);
        let line_ohm_per_km = self.line_ohm_per_km(row, node).logged(&mut self.log);
        let rail_ohm_per_km = self.rail_ohm_per_km(row, node).logged(&mut self.log);
        self.note_track_defaults(row);

        claimed?;
        let TrackEnds { start_m, end_m } = ends?;
        let alignment = Alignment { speed_limit_kmh: row.speed_limit_kmh, ..Alignment::default() };
        let index = self.study.tracks.push_and_get_key(Track {
            id: row.id.clone(),
            origin: node.origin.clone(),
            junctions: [from?, to?],
            start_m,
            end_m,
            line_ohm_per_km: line_ohm_per_km.unwrap_or(UNKNOWN),
            rail_ohm_per_km: rail_ohm_per_km.unwrap_or(UNKNOWN),
            rail_count: row.rail_count.unwrap_or(USUAL_RAIL_COUNT),
            joints,
            rail_bond_every_m: row.rail_bond_every_m,
            line_rating_a: row.line_rating_a,
            loop_mh_per_km: row.loop_mh_per_km,
            bends_m: row.bends_m.chunks_exact(2).map(|point| (point[0], point[1])).collect(),
            bed: Stepped::uniform(start_m, bed(row)),
            alignment: Stepped::uniform(start_m, alignment),
        });
        self.names.tracks.define(&row.id, index);
        Ok(())
    }

    fn claim_track(&mut self, row: &TrackRow, node: &Node) -> Checked<()> {
        self.names.tracks.claim(&row.id, node.at("id"))?;
        check_name(&row.id, "id", node)
    }

    fn note_track_defaults(&mut self, row: &TrackRow) {
        if row.earth_s_per_km.is_none() {
            self.assumptions.note_for(
                &row.id,
                "Where no leakage to earth is stated, there is none (`earth_s_per_km`)",
            );
        }
        if row.joint_every_m.is_none() || row.joint_ohm.is_none() {
            self.assumptions.note_for(
                &row.id,
                "No spread joints are stated, so the rails count as welded (`joint_every_m`, \
                 `joint_ohm`)",
            );
        }
    }

    /// A junction exists as soon as a track names it.
    fn junction_of_track(
        &mut self,
        name: Option<&str>,
        key: &str,
        node: &Node,
    ) -> Checked<JunctionIndex> {
        let name = required(name, key, "track", node)?;
        check_name(name, key, node)?;

        // A table of numbers with one empty cell is often exported with decimals.
        let twin = name.strip_suffix(".0").map_or_else(|| format!("{name}.0"), String::from);
        if self.names.junctions.contains_key(&twin) && !self.names.junctions.contains_key(name) {
            self.log.warn(node.at(key).says(
                format!("`{name}` and `{twin}` are two junctions, so their tracks are not joined"),
                "write both in the same way, if they are one",
            ));
        }

        let entry = self.names.junctions.entry(name.into());
        Ok(*entry.or_insert_with(|| self.study.junctions.push_and_get_key(name.into())))
    }

    fn locate_junction(&mut self, row: &JunctionRow, node: &Node) -> Checked<()> {
        let junction = self.names.junction(&row.id, node.at("id"))?;
        let earlier = self.study.coordinates_m[junction].replace((row.x_m, row.y_m));
        if earlier.is_some() {
            let cause = format!("duplicate junction `{}`", row.id);
            return Err(node.at("id").says(cause, "remove one of the two"));
        }
        Ok(())
    }
}

fn check_track_type(row: &TrackRow, node: &Node) -> Checked<()> {
    if row.r#type.is_some() {
        return Err(node
            .at("type")
            .says("a track type cannot have a `type`", "write its keys out"));
    }
    Ok(())
}

/// An `@` is what tells a place from a junction.
fn check_name(name: &str, key: &str, node: &Node) -> Checked<()> {
    if name.contains('@') || name.is_empty() {
        return Err(node.at(key).says(
            format!("`{name}` cannot name a track or a junction"),
            "choose a name that is not empty and has no `@`",
        ));
    }
    Ok(())
}

fn check_bends(row: &TrackRow, node: &Node) -> Checked<()> {
    if !row.bends_m.len().is_multiple_of(2) {
        let cause = "`bends_m` has an odd number of values";
        return Err(node.at("bends_m").says(cause, "give east and north for each bend"));
    }
    Ok(())
}

fn spread_joints(row: &TrackRow, node: &Node) -> Checked<Option<Joints>> {
    only_with(node, "joint_ohm", &["joint_every_m"])?;
    only_with(node, "joint_every_m", &["joint_ohm"])?;
    Ok(row.joint_every_m.zip(row.joint_ohm).map(|(every_m, ohm)| Joints { every_m, ohm }))
}

fn bed(row: &TrackRow) -> Bed {
    Bed {
        earth_s_per_km: row.earth_s_per_km,
        zone: row.zone.unwrap_or_default(),
        formation: row.formation,
        workshop: row.workshop.unwrap_or(false),
        dead_line: row.dead_line.unwrap_or(false),
    }
}
