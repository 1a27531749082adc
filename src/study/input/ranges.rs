//! What each numeric key may be, and what it usually is. A key names its unit, so it decides.

use crate::error::{Complaint, Log, Origin};
use crate::limits;
use std::ops::{Range, RangeInclusive};

const ANY: RangeInclusive<f64> = -1e9..=1e9;
const POSITIVE: RangeInclusive<f64> = 1e-9..=1e9;
const NOT_NEGATIVE: RangeInclusive<f64> = 0.0..=1e9;

/// A message writes a number of this size in full, and any other with an exponent.
const WRITTEN_IN_FULL: Range<f64> = 1e-4..1e7;

/// What is physical. The first arm that fits a key holds.
fn allowed(key: &str) -> RangeInclusive<f64> {
    match key {
        "format" | "seed" => 0.0..=4e9,
        "time_s" => -1e11..=1e11,
        "kw" | "amps" | "amps_per_km" => -1e7..=1e7,
        "volts" | "volts_per_amp" => -1e5..=1e5,
        "start_m" | "end_m" | "at_m" | "from_m" | "to_m" | "gaps_m" => -1e8..=1e8,
        "x_m" | "y_m" | "bends_m" | "limit" => ANY,
        "length_m" => 1e-3..=limits::TRACK_M,
        "nominal_v" | "no_load_v" => 1.0..=1e5,
        "earth_s_per_km" | "rail_s_per_km" | "within_s_per_km" => 0.0..=1e4,
        "depth_m" | "diameter_mm" | "wall_mm" | "soil_ohm_m" | "threshold_v" => 0.1..=1e6,
        "service_hours_per_day" => 0.01..=24.0,
        "hours_per_year" => 1.0..=8784.0,
        "temperature_coefficient_per_k" => 0.0..=0.01,
        "gradient_permille" => -500.0..=500.0,
        "electrode_spread_m" => 1.0..=1000.0,
        "radius_m" => 5.0..=1e9,
        "step_s" => 0.1..=86_400.0,
        "headway_s" | "headways_s" => 1.0..=1e6,
        "effort" => 0.01..=1000.0,
        "cost" => 0.0..=1e15,
        "piece_m" => 1.0..=1e8,
        "repeats" => 1.0..=limits::REPEATS as f64,
        "start_s" | "end_s" | "from_s" | "to_s" | "departures_s" | "offset_s" => 0.0..=1e7,
        "dwell_s" | "layover_s" | "departure_s" => 0.0..=86_400.0,
        "clock_shift_s" => -1e7..=1e7,
        "longest_step_s" => 1e-6..=1e7,
        "accuracy_percent" => 0.01..=100.0,
        "running_s" => 1.0..=86_400.0,
        "allowance_percent" => 0.0..=1000.0,
        "efficiency_percent" => 1.0..=100.0,
        // Less is a share that was meant as a percentage, and would hide nearly all the drop.
        "regulation_percent" => 0.5..=50.0,
        "rated_kw" => 1.0..=1e6,
        "adhesion" => 0.01..=1.0,
        "rotating_mass_factor" => 1.0..=3.0,
        "acceleration_m_per_s2" | "braking_m_per_s2" => 0.01..=10.0,
        "speed_limit_kmh" | "max_speed_kmh" | "speed_kmh" => 1.0..=600.0,
        "mass_t" | "driven_mass_t" | "max_effort_kn" | "max_power_kw" | "max_brake_kn"
        | "strahl_k" => 0.01..=1e6,
        "start_percent" => 0.0..=100.0,
        "fault_margin_percent" => 0.0..=99.0,
        "capacity_kwh" | "power_kw" | "clearing_s" => 1e-4..=1e9,
        "gap_m" | "trip_a" | "trip_step_a" | "trip_a_per_ms" | "breaking_ka" => 0.01..=1e6,
        _ if key.ends_with("rating_a") => 0.01..=1e6,
        "detour_factor" => 1.0..=100.0,
        "life_years" => 1.0..=200.0,
        "booster_efficiency_percent" => 1.0..=100.0,
        "load_growth_percent" | "price_growth_percent" => -50.0..=50.0,
        "discount_percent" | "cable_charge_percent" | "plant_charge_percent" => 0.0..=100.0,
        "rated_v" | "mean_v" | "range_v" => 1.0..=1e5,
        "groups" | "count" => 1.0..=100.0,
        _ if key.ends_with("_count") => 1.0..=100.0,
        _ if key.ends_with("wear_percent") => 0.0..=90.0,
        _ if key.ends_with("_c") => -60.0..=250.0,
        _ if key.ends_with("ohm_per_km") => 1e-6..=1e7,
        _ if key.ends_with("_mm2") => 0.1..=1e6,
        _ if key.ends_with("every_m") || key.ends_with("step_m") => 1e-3..=1e8,
        "ohm_mm2_per_m" | "factor" => POSITIVE,
        _ => NOT_NEGATIVE,
    }
}

/// Outside this range a value is more likely a slip of units than meant.
struct Usual {
    range: RangeInclusive<f64>,
    hint: &'static str,
}

fn usual(key: &str, value: f64) -> Option<Usual> {
    let (range, hint) = match key {
        "rail_ohm_per_km" => (0.002..=0.2, "both rails together have about 0.015 Ω/km"),
        "line_ohm_per_km" => (0.003..=2.0, "a contact line has 0.01 to 0.3 Ω/km"),
        "earth_s_per_km" => (0.0..=20.0, "track has 0.01 to 10 S/km"),
        "internal_ohm" => (0.0..=2.0, "a rectifier has 0.01 to 0.2 Ω"),
        "rated_kw" => (50.0..=20_000.0, "it is in kilowatts, for one group"),
        "regulation_percent" => (2.0..=20.0, "a rectifier drops 4 to 12 % at rated current"),
        "joint_ohm" => (0.0..=0.002, "a bonded joint has 2e-6 to 6e-5 Ω"),
        "nominal_v" | "no_load_v" => (100.0..=15_000.0, "it is in volts"),
        "ohm_mm2_per_m" => (0.01..=0.4, "copper has 0.0175 Ω·mm²/m"),
        "diameter_mm" => (10.0..=5000.0, "it is in millimetres"),
        "micro_ohm" => (0.1..=1e5, "a bonded joint has 2 to 60 µΩ"),
        "cable_charge_percent"
        | "plant_charge_percent"
        | "efficiency_percent"
        | "wire_wear_percent"
        | "rail_wear_percent"
            if value != 0.0 =>
        {
            (1.0..=100.0, "it is in per cent, so 8 % is written 8")
        }
        "mass_t" => (1.0..=10_000.0, "it is in tonnes"),
        "headway_s" | "headways_s" => (20.0..=1e6, "it is in seconds"),
        "gradient_permille" => (-150.0..=150.0, "it is in metres a kilometre"),
        "kw" => (-30_000.0..=30_000.0, "it is in kilowatts"),
        _ => return None,
    };
    Some(Usual { range, hint })
}

/// Logs an error if `value` is not physical, and a warning if it is only unusual.
/// False after an error.
pub fn check_range(key: &str, value: f64, origin: &Origin, log: &mut Log) -> bool {
    let allowed = allowed(key);
    if !allowed.contains(&value) {
        log.error(origin.complains(out_of_range(key, value, allowed)));
        return false;
    }

    if let Some(usual) = usual(key, value)
        && !usual.range.contains(&value)
    {
        let cause = format!("`{key}` = {} looks like a slip of units", shown(value));
        log.warn(origin.says(cause, format!("check the unit: {}", usual.hint)));
    }
    true
}

fn out_of_range(key: &str, value: f64, allowed: RangeInclusive<f64>) -> Complaint {
    let (least, most) = allowed.into_inner();
    let cause = |what: &str| format!("`{key}` = {} {what}", shown(value));

    if !value.is_finite() {
        Complaint::new(cause("is not finite"), "write a finite number")
    } else if value < 0.0 && least == 0.0 {
        Complaint::new(cause("is negative"), "write zero or more")
    } else if value <= 0.0 && least > 0.0 {
        Complaint::new(cause("is not positive"), format!("write {} or more", shown(least)))
    } else {
        let remedy = format!("write a value from {} to {}", shown(least), shown(most));
        Complaint::new(cause("is past the limit"), remedy)
    }
}

fn shown(value: f64) -> String {
    if value == 0.0 || WRITTEN_IN_FULL.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}
