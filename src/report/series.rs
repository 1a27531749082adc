//! The CSV files with rows for each slice: those under `series/`, and that of the probes.

use crate::error::Result;
use crate::output::{Bundle, Cell, CsvStyle, Spool, SpoolWriter, row};
use crate::simulation::{Observer, SliceReadings, Timeline, VehicleTotals};
use crate::study::Study;

/// The figure of a probe has no more steps than this.
const PROBE_BINS: usize = 720;

#[derive(Clone, Copy, Debug)]
enum SeriesFile {
    Vehicles,
    Substations,
    Feeders,
    Slices,
    Probes,
}

impl SeriesFile {
    const OF_THE_WHOLE_SERIES: [Self; 4] =
        [Self::Vehicles, Self::Substations, Self::Feeders, Self::Slices];

    fn name(self) -> &'static str {
        match self {
            Self::Vehicles => "series/vehicles.csv",
            Self::Substations => "series/substations.csv",
            Self::Feeders => "series/feeders.csv",
            Self::Slices => "series/slices.csv",
            Self::Probes => "probes.csv",
        }
    }

    fn columns(self) -> &'static str {
        match self {
            Self::Vehicles => "time_s, vehicle, voltage_v, current_a, rail_v, track, at_m",
            Self::Substations => "time_s, substation, voltage_v, current_a",
            Self::Feeders => "time_s, feeder, current_a",
            Self::Slices => "time_s, rail_min_v, rail_max_v, stray_a, drained_a, earth_net_a",
            Self::Probes => "time_s, probe, line_v, rail_v",
        }
    }

    fn write(
        self,
        writer: &mut SpoolWriter,
        study: &Study,
        slice: &SliceReadings,
        vehicles: &[VehicleTotals],
    ) -> Result<()> {
        let time = || Cell::Exact(slice.time_s);
        match self {
            Self::Vehicles => {
                for reading in &slice.vehicles {
                    writer.add(row![
                        time(),
                        &vehicles[reading.vehicle as usize].name,
                        reading.voltage_v,
                        reading.current_a,
                        reading.rail_v,
                        &study.tracks[reading.place.track].id,
                        reading.place.at_m,
                    ])?;
                }
            }
            Self::Substations => {
                for (substation, busbars) in study.substations.iter().zip(&slice.substations) {
                    writer.add(row![time(), &substation.id, busbars.volts, busbars.amps])?;
                }
            }
            Self::Feeders => {
                for (feeder, amps) in study.feeders.iter().zip(&slice.feeders_a) {
                    writer.add(row![time(), &feeder.id, *amps])?;
                }
            }
            Self::Slices => writer.add(row![
                time(),
                slice.rail_low.map(|low| low.value),
                slice.rail_high.map(|high| high.value),
                slice.stray_a,
                slice.drained_a,
                slice.earth_net_a,
            ])?,
            Self::Probes => {
                for (probe, reading) in study.probes.iter().zip(&slice.probes) {
                    if let Some(id) = &probe.id {
                        writer.add(row![time(), id, reading.line_v, reading.rail_v])?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Watches a run, and writes each slice as it comes.
pub struct SeriesWriter<'a> {
    study: &'a Study,
    style: CsvStyle,
    wanted: Vec<SeriesFile>,
    /// One for each of those, once the run has started.
    writers: Vec<SpoolWriter>,
    probes_v: Timeline,
}

impl<'a> SeriesWriter<'a> {
    /// The study's probes are written even without the whole series.
    pub fn new(study: &'a Study, wants_whole_series: bool, style: CsvStyle) -> Self {
        let mut wanted = Vec::new();
        if wants_whole_series {
            wanted.extend(SeriesFile::OF_THE_WHOLE_SERIES);
        }
        if study.probes.iter().any(|probe| probe.id.is_some()) {
            wanted.push(SeriesFile::Probes);
        }
        Self { study, style, wanted, writers: Vec::new(), probes_v: Timeline::default() }
    }

    pub fn is_idle(&self) -> bool {
        self.wanted.is_empty()
    }

    pub fn finish(self) -> Result<Series> {
        let spools = self.writers.into_iter().map(SpoolWriter::finish).collect::<Result<_>>()?;
        Ok(Series { files: self.wanted, spools, probes_v: self.probes_v })
    }
}

impl Observer for SeriesWriter<'_> {
    fn start(&mut self) -> Result<()> {
        let writers = self.wanted.iter().map(|file| SpoolWriter::new(file.columns(), self.style));
        self.writers = writers.collect::<Result<_>>()?;
        self.probes_v = Timeline::new(PROBE_BINS);
        Ok(())
    }

    fn see(&mut self, slice: &SliceReadings, vehicles: &[VehicleTotals]) -> Result<()> {
        for (file, writer) in self.wanted.iter().zip(&mut self.writers) {
            file.write(writer, self.study, slice, vehicles)?;
        }
        if !slice.probes.is_empty() {
            let both = slice
                .probes
                .iter()
                .flat_map(|probe| [probe.line_v.unwrap_or(f64::NAN), probe.rail_v]);
            self.probes_v.add(slice.time_s, slice.weight_s(), both.map(|volts| volts as f32));
        }
        Ok(())
    }
}

/// The finished files.
#[derive(Debug)]
pub struct Series {
    files: Vec<SeriesFile>,
    /// One for each.
    spools: Vec<Spool>,
    /// For each probe in turn: its line voltage, and its rail potential.
    pub probes_v: Timeline,
}

impl Series {
    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    pub fn add_to<'a>(&'a self, bundle: &mut Bundle<'a>) {
        for (file, spool) in self.files.iter().zip(&self.spools) {
            bundle.spool(file.name(), spool);
        }
    }
}
