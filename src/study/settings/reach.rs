//! Whether a setting can change what the vehicles ask for.

/// No train run, and no row of a trace, depends on these tables.
const OF_THE_CIRCUIT: [&str; 13] = [
    "substation",
    "feeder",
    "booster",
    "bond",
    "cross_bond",
    "tie",
    "amendment",
    "structure",
    "pipe",
    "diode",
    "limiter",
    "storage",
    "survey",
];
/// Nor on these keys of a track, a type of track or a stretch.
const OF_CONDUCTORS: [&str; 9] = [
    "line_ohm_per_km",
    "wire_wear_percent",
    "wire_temperature_c",
    "rail_ohm_per_km",
    "rail_wear_percent",
    "rail_temperature_c",
    "earth_s_per_km",
    "joint_every_m",
    "joint_ohm",
];

/// Whether studies that differ only there can share their traffic. In doubt they cannot.
pub fn keeps_traffic(path: &str) -> bool {
    let Some((table, rest)) = path.split_once('.') else { return false };
    let key = rest.rsplit('.').next().unwrap_or(rest);
    let is_of_tracks = ["track", "track_type", "stretch"].contains(&table);
    OF_THE_CIRCUIT.contains(&table) || is_of_tracks && OF_CONDUCTORS.contains(&key)
}
