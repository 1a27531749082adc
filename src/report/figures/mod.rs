//! The SVG figures, a file for each.
//!
//! What they share:
//! - `style`: pens, plot heights and axis labels.
//! - `route_axis`: a route as the x axis, and which routes are shown.
//! - `voltage`: line voltage or rail potential, with its colour, its labels and its limits.
//! - `worst_point`: the ring around the worst point of a curve.
//! - `timeline`: a quantity against time.
//! - `grid_points`: the places at which a run kept its voltages.
//! - `purchase_style`: the symbol of each thing that a design buys.
//!
//! The figures, in the order of a report:
//! - the network: `feeding`
//! - traffic: `timetable`, `train_run`
//! - voltages: `map`, `voltage_profile`, `mean_drop`, `heat_map`, `worst_moment`, `touch_voltage`
//! - stray current: `leakage`, `structure`, `pipe`
//! - equipment: `substation_load`, `load_duration`, `state_of_charge`
//! - what is watched: `probe`, `logged`
//! - other jobs: `case_matrix`, `outage_envelope`, `fault_current`, `feeder_cost`,
//!   `design_profile`, `headway_cost`, `compared_profiles`, `what_if`

pub mod case_matrix;
pub mod compared_profiles;
pub mod design_profile;
pub mod fault_current;
pub mod feeder_cost;
pub mod feeding;
mod grid_points;
pub mod headway_cost;
pub mod heat_map;
pub mod leakage;
pub mod load_duration;
pub mod logged;
pub mod map;
pub mod mean_drop;
pub mod outage_envelope;
pub mod pipe;
pub mod probe;
mod purchase_style;
mod route_axis;
pub mod state_of_charge;
pub mod structure;
mod style;
pub mod substation_load;
mod timeline;
pub mod timetable;
pub mod touch_voltage;
pub mod train_run;
mod voltage;
pub mod voltage_profile;
pub mod what_if;
pub mod worst_moment;
mod worst_point;

pub use route_axis::RouteAxis;
pub use voltage::Voltage;
