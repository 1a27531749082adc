//! The highest voltage between line and rails.

use super::channels::SliceVoltages;
use super::timed_voltage::TimedReading;

/// Adds the vehicles to `reading`, which has the peak of the grid.
pub fn read(voltages: &SliceVoltages, mut reading: TimedReading, floor_v: f64) -> TimedReading {
    let at_vehicles = || voltages.at_vehicles(|vehicle| vehicle.voltage_v);
    reading.peak = voltages.peak(reading.peak, at_vehicles());
    if reading.exceeds(floor_v) {
        reading.keep_above(floor_v, at_vehicles());
    }
    reading
}
