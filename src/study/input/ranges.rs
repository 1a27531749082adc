//! What each numeric key may be, and what it usually is. A key names its unit, so it decides.

use crate::error::{Log, Origin};
use crate::limits;

/// From the first bound to the second, both allowed.
type Range = (f64, f64);

const ANY: Range = (-1e9, 1e9);
const POSITIVE: Range = (1e-9, 1e9);
const NOT_NEGATIVE: Range = (0.0, 1e9);

fn allowed(key: &str) -> Range {
    match key {
        "format" | "seed" => (0.0, 4e9),
        "time_s" => (-1e11, 1e11),
        "kw" | "amps" | "amps_per_km" => (-1e7, 1e7),
        "volts" | "volts_per_amp" => (-1e5, 1e5),
        "start_m" | "at_m" | "from_m" | "to_m" | "gaps_m" => (-1e8, 1e8),
        "x_m" | "y_m" | "bends_m" | "limit" => ANY,
        "length_m" => (1e-3, limits::TRACK_M),
        "nominal_v" | "no_load_v" => (1.0, 1e5),
        "earth_s_per_km" | "rail_s_per_km" | "within_s_per_km" => (0.0, 1e4),
        "depth_m" | "diameter_mm" | "wall_mm" | "soil_ohm_m" | "threshold_v" => (0.1, 1e6),
        "service_hours_per_day" => (0.01, 24.0),
        "hours_per_year" => (1.0, 8784.0),
        "temperature_coefficient_per_k" => (0.0, 0.01),
        "gradient_permille" => (-500.0, 500.0),
        "electrode_spread_m" => (1.0, 1000.0),
        "radius_m" => (5.0, 1e9),
        "step_s" => (0.1, 86_400.0),
        "headway_s" => (1.0, 1e6),
        "repeats" => (1.0, limits::REPEATS as f64),
        "start_s" | "end_s" | "from_s" | "to_s" | "departures_s" | "offset_s" => (0.0, 1e7),
        "dwell_s" | "layover_s" | "departure_s" => (0.0, 86_400.0),
        "running_s" => (1.0, 86_400.0),
        "allowance_percent" => (0.0, 1000.0),
        "efficiency_percent" => (1.0, 100.0),
        "adhesion" => (0.01, 1.0),
        "rotating_mass_factor" => (1.0, 3.0),
        "acceleration_m_per_s2" | "braking_m_per_s2" => (0.01, 10.0),
        "speed_limit_kmh" | "max_speed_kmh" | "speed_kmh" => (1.0, 600.0),
        "mass_t" | "driven_mass_t" | "max_effort_kn" | "max_power_kw" | "max_brake_kn"
        | "strahl_k" => (0.01, 1e6),
        "start_percent" => (0.0, 100.0),
        "fault_margin_percent" => (0.0, 99.0),
        "capacity_kwh" | "power_kw" | "clearing_s" => (1e-4, 1e9),
        "gap_m" | "trip_a" | "trip_step_a" | "trip_a_per_ms" | "breaking_ka" => (0.01, 1e6),
        _ if key.ends_with("rating_a") => (0.01, 1e6),
        "detour_factor" => (1.0, 100.0),
        "life_years" => (1.0, 200.0),
        "booster_efficiency_percent" => (1.0, 100.0),
        "load_growth_percent" | "price_growth_percent" => (-50.0, 50.0),
        "discount_percent" | "cable_charge_percent" | "plant_charge_percent" => (0.0, 100.0),
        "rated_v" | "mean_v" => (1.0, 1e5),
        "groups" | "count" => (1.0, 100.0),
        _ if key.ends_with("_count") => (1.0, 100.0),
        _ if key.ends_with("wear_percent") => (0.0, 90.0),
        _ if key.ends_with("_c") => (-60.0, 250.0),
        _ if key.ends_with("ohm_per_km") => (1e-6, 1e7),
        _ if key.ends_with("_mm2") => (0.1, 1e6),
        _ if key.ends_with("every_m") || key.ends_with("step_m") => (1e-3, 1e8),
        "ohm_mm2_per_m" | "factor" => POSITIVE,
        _ => NOT_NEGATIVE,
    }
}

/// Outside this a value is more likely a slip of units than meant.
fn usual(key: &str, value: f64) -> Option<(Range, &'static str)> {
    Some(match key {
        "rail_ohm_per_km" => ((0.002, 0.2), "both rails together have about 0.015 Ω/km"),
        "line_ohm_per_km" => ((0.003, 2.0), "a contact line has 0.01 to 0.3 Ω/km"),
        "earth_s_per_km" => ((0.0, 20.0), "track has 0.01 to 10 S/km"),
        "internal_ohm" => ((0.0, 2.0), "a rectifier has 0.01 to 0.2 Ω"),
        "joint_ohm" => ((0.0, 0.002), "a bonded joint has 2e-6 to 6e-5 Ω"),
        "nominal_v" | "no_load_v" => ((100.0, 15_000.0), "it is in volts"),
        "ohm_mm2_per_m" => ((0.01, 0.4), "copper has 0.0175 Ω·mm²/m"),
        "diameter_mm" => ((10.0, 5000.0), "it is in millimetres"),
        "micro_ohm" => ((0.1, 1e5), "a bonded joint has 2 to 60 µΩ"),
        "cable_charge_percent"
        | "plant_charge_percent"
        | "efficiency_percent"
        | "wire_wear_percent"
        | "rail_wear_percent"
            if value != 0.0 =>
        {
            ((1.0, 100.0), "it is in per cent, so 8 % is written 8")
        }
        "mass_t" => ((1.0, 10_000.0), "it is in tonnes"),
        "headway_s" => ((20.0, 1e6), "it is in seconds"),
        "gradient_permille" => ((-150.0, 150.0), "it is in metres a kilometre"),
        "kw" => ((-30_000.0, 30_000.0), "it is in kilowatts"),
        _ => return None,
    })
}

/// Logs an error if `value` is not physical, and a warning if it is only unusual.
pub fn check_range(key: &str, value: f64, origin: &Origin, log: &mut Log) -> bool {
    let (least, most) = allowed(key);
    let shown = |x: f64| {
        if x != 0.0 && !(1e-4..1e7).contains(&x.abs()) { format!("{x:e}") } else { x.to_string() }
    };
    if !(least..=most).contains(&value) {
        let (what, remedy) = match value {
            v if !v.is_finite() => ("is not finite", "write a finite number".into()),
            v if v < 0.0 && least == 0.0 => ("is negative", "write zero or more".into()),
            v if v <= 0.0 && least > 0.0 => {
                ("is not positive", format!("write {} or more", shown(least)))
            }
            _ => (
                "is past the limit",
                format!("write a value from {} to {}", shown(least), shown(most)),
            ),
        };
        log.error(origin.says(format!("`{key}` = {} {what}", shown(value)), remedy));
        return false;
    }
    if let Some(((least, most), hint)) = usual(key, value)
        && !(least..=most).contains(&value)
    {
        let cause = format!("`{key}` = {} looks like a slip of units", shown(value));
        log.warn(origin.says(cause, format!("check the unit: {hint}")));
    }
    true
}
