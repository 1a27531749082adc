//! The heading that a reader sees for a CSV column.

/// The ending of a key, and how a heading shows it. The first that fits is taken, so an ending
/// stands before any shorter one that it ends in.
const UNITS: [(&str, &str); 19] = [
    ("_ohm_per_km", " (Ω/km)"),
    ("_s_per_km", " (S/km)"),
    ("_time_s", " time"),
    ("_a_per_ms", " (A/ms)"),
    ("_ma_per_m", " (mA/m)"),
    ("_kwh", " (kWh)"),
    ("_kw", " (kW)"),
    ("_mm2", " (mm²)"),
    ("_percent", " (%)"),
    ("_permille", " (‰)"),
    ("_mv", " (mV)"),
    ("_v", " (V)"),
    ("_a", " (A)"),
    ("_ah", " (Ah)"),
    ("_m", " (m)"),
    ("_s", " (s)"),
    ("_t", " (t)"),
    ("_ohm", " (Ω)"),
    ("_h", " (h)"),
];

/// `peak_drop_v` is "Peak drop (V)". The path of a setting stays as it is.
pub fn column_heading(key: &str) -> String {
    let is_a_path = key.contains('.');
    if is_a_path {
        return key.into();
    }
    let spaced = with_unit_spelt_out(key).replace('_', " ");
    let words: Vec<String> = spaced.split(' ').map(with_usual_case).collect();
    let heading = words.join(" ");

    match heading.as_str() {
        "micro (Ω)" => "µΩ".into(),
        "ohm" => "Ω".into(),
        _ if heading.starts_with("kWh") || heading.starts_with("kg") => heading,
        _ => capitalised(&heading),
    }
}

fn with_unit_spelt_out(key: &str) -> String {
    for (ending, unit) in UNITS {
        if let Some(quantity) = key.strip_suffix(ending) {
            return format!("{quantity}{unit}");
        }
    }
    key.into()
}

fn with_usual_case(word: &str) -> String {
    match word {
        "rms" | "id" => word.to_uppercase(),
        "kwh" => "kWh".into(),
        "wh" => "Wh".into(),
        "ah" => "Ah".into(),
        _ => word.into(),
    }
}

fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}
