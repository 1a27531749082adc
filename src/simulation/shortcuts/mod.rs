//! Property tests that hold each shortcut against the plain path, on seeded random networks.
//!
//! - `invent`: the networks and their traffic.
//! - `solving`: lanes, zones and the condensed circuit, against the reference solver.
//! - `reading`: what is read in lanes or skipped on a bound, against reading all of every slice.

mod invent;
mod reading;
mod solving;
