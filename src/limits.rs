//! Stated limits on the input, well above real use. They keep a slip from exhausting the machine.

/// A study or rule file.
pub const STUDY_BYTES: u64 = 32 << 20;
/// A table, which is held in memory.
pub const TABLE_BYTES: u64 = 64 << 20;
/// A trace, which is streamed.
pub const TRACE_BYTES: u64 = 64 << 30;
/// A log, whose values are held in memory.
pub const LOG_BYTES: u64 = 1 << 30;
/// One line of a CSV file.
pub const LINE_BYTES: usize = 1 << 20;
/// Rows of a trace that is out of time order, and so has to be sorted in memory.
pub const UNSORTED_ROWS: usize = 50_000_000;
/// One track.
pub const TRACK_M: f64 = 2e6;
/// Rows of all tables, generated bonds, and sections of the network, each.
pub const ELEMENTS: usize = 500_000;
/// Places at which profiles are kept.
pub const PLACES: usize = 2_000_000;
/// Time slices of one run.
pub const SLICES: u64 = 20_000_000;
/// Vehicles on one section at one time; the work grows with the cube.
pub const CROWD: usize = 500;
/// Repeats of a random spread.
pub const REPEATS: u32 = 1000;
/// Trips within the time window.
pub const TRIPS: usize = 500_000;
/// Samples of all train runs together.
pub const RUN_SAMPLES: f64 = 1e8;
/// All that is unpacked from one zip file or workbook.
pub const UNPACKED_BYTES: u64 = 1 << 30;
/// Combinations of one sweep, and steps of one scan.
pub const POINTS: usize = 100_000;
