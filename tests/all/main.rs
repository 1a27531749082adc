//! All integration tests, in one binary. Those that need ngspice are ignored by default.

mod bonding;
mod cases;
mod command;
mod doubts;
mod examples;
mod false_passes;
mod faults;
mod files;
mod gtfs;
mod hard;
mod limits;
mod ngspice;
mod omissions;
mod operation;
mod published;
mod random;
mod refusals;
mod report;
mod rewritten;
mod sizing;
mod stray;
mod study_file;
mod support;
mod traffic;
mod verdicts;
