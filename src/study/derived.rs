//! Studies that are made from another, mostly by leaving something out.

use super::Study;
use super::input::Node;
use super::model::{Terminal, Timing};
use super::resolve::resolve;
use super::written::Source;
use crate::error::{Log, Result};
use std::mem;
use std::sync::Arc;

impl Study {
    /// The base case with other rows, and the same files. Its scenarios change those rows.
    pub(crate) fn with_document(&self, document: Node) -> Result<Self> {
        let Source { recipe, changed_keys, .. } = &*self.source;
        let source = Source {
            recipe: recipe.clone(),
            document: document.clone(),
            changed_keys: changed_keys.clone(),
        };
        resolve(Arc::new(source), document, None, self.files.clone(), Log::default())
    }

    /// The same network with nothing connected to earth, as the rules on mean drops ask.
    /// `None` if it is so already.
    pub(crate) fn insulated(&self) -> Option<Self> {
        let mut study = self.clone();
        let leaked = study.remove_leakage();
        let was_earthed = study.disconnect_from_outside();
        (leaked || was_earthed).then(|| study.unjudged())
    }

    /// The same with no rules or pipes, for a run that is only compared with another.
    pub(crate) fn unjudged(self) -> Self {
        Self { rule_sets: Vec::new(), pipes: Vec::new(), ..self }
    }

    /// The same with no load and no traffic.
    pub(crate) fn without_loads(&self) -> Self {
        Self {
            point_loads: Vec::new(),
            even_loads: Vec::new(),
            services: Vec::new(),
            timing: Timing::default(),
            trace: None,
            ..self.clone()
        }
    }

    /// Insulates the rails from earth and from the structures. Returns whether they leaked.
    fn remove_leakage(&mut self) -> bool {
        let mut leaked = false;
        for bed in self.tracks.iter_mut().flat_map(|track| track.bed.values_mut()) {
            leaked |= bed.earth_s_per_km.take().is_some_and(|s_per_km| s_per_km > 0.0);
        }
        for structure in &mut self.structures {
            leaked |= mem::take(&mut structure.rail_s_per_km) > 0.0;
        }
        leaked
    }

    /// Takes out of service all that ends at earth or at a structure. Returns whether any was in.
    fn disconnect_from_outside(&mut self) -> bool {
        let mut was_connected = false;
        let mut disconnect = |ends: [Terminal; 2], in_service: &mut bool| {
            if ends.iter().any(Terminal::is_outside) {
                was_connected |= *in_service;
                *in_service = false;
            }
        };

        for feeder in &mut self.feeders {
            disconnect(feeder.ends, &mut feeder.in_service);
        }
        for bond in &mut self.bonds {
            disconnect(bond.ends, &mut bond.in_service);
        }
        for device in &mut self.devices {
            disconnect(device.ends, &mut device.in_service);
        }
        was_connected
    }
}
