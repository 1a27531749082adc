//! Results in the form that several tables, figures or texts share.
//!
//! - `energy`: the flows of the energy balance, with their names.
//! - `ratings`: what substations and feeders may carry.
//! - `trains`: the busiest services, and the voltage at which a train's current is stated.
//! - `leakage`: the mean leakage of the rails over a day.
//! - `fault_ranges`: each breaker's fault currents over all states of the network.

pub mod energy;
pub mod fault_ranges;
pub mod leakage;
pub mod ratings;
pub mod trains;
pub mod watched;
