//! Probes, and the logs of measurements.

use super::errors::{Logged as _, report};
use super::keys::{Checked, exclude};
use super::resolver::Resolver;
use crate::limits;
use crate::study::format::{MeasurementRow, ProbeRow};
use crate::study::input::Node;
use crate::study::{Conductor, Logged, Measurement, Probe, Side};

impl Resolver<'_> {
    pub fn probe(&mut self, row: &ProbeRow, node: &Node) -> Checked<()> {
        report(self.names.probes.claim(&row.id, node.at("id")), &mut self.log);
        self.add_probe(Some(&row.id), &row.at, node)?;
        Ok(())
    }

    /// Gives its position.
    fn add_probe(&mut self, id: Option<&str>, text: &str, node: &Node) -> Checked<usize> {
        let at = node.at("at");
        let sided = self.sided_place(text, at)?;
        for conductor in [Conductor::Line, Conductor::Rail] {
            self.unambiguous(conductor, sided, text, at)?;
        }

        let side = sided.side.unwrap_or(Side::Higher);
        self.study.probes.push(Probe { id: id.map(String::from), place: sided.place, side });
        Ok(self.study.probes.len() - 1)
    }

    /// Opens the file. Its rows are read by the job.
    pub fn measurement(&mut self, row: &MeasurementRow, node: &Node) -> Checked<()> {
        report(self.names.measurements.claim(&row.id, node.at("id")), &mut self.log);
        let logged = self.logged(row, node).logged(&mut self.log);
        let file = self.study.files.open(
            &row.file,
            row.encoding.as_deref(),
            limits::LOG_BYTES,
            node.at("file"),
            &mut self.log,
        )?;

        let origin = node.origin.clone();
        self.study.measurements.push(Measurement {
            origin,
            logged: logged?,
            file,
            keys: row.clone(),
        });
        Ok(())
    }

    fn logged(&mut self, row: &MeasurementRow, node: &Node) -> Checked<Logged> {
        exclude(node, "at", &["substation", "feeder"])?;
        exclude(node, "substation", &["feeder"])?;
        if let Some(place) = &row.at {
            self.add_probe(None, place, node).map(Logged::Probe)
        } else if let Some(id) = &row.substation {
            self.named_substation(id, node.at("substation")).map(Logged::Substation)
        } else if let Some(id) = &row.feeder {
            self.names.feeder(id, node.at("feeder")).map(Logged::Feeder)
        } else {
            let cause = "this measurement does not say what was logged";
            Err(node.origin.says(cause, "add `at`, `substation` or `feeder`"))
        }
    }
}
