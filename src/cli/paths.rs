//! The arguments that begin with a path into the study: `--set`, `--vary` and `--fit`.

use crate::Vary;

/// `PATH=VALUE`.
#[derive(Clone)]
pub struct Assignment {
    pub path: String,
    pub value: String,
}

impl Assignment {
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let (path, value) = text.split_once('=').ok_or("write PATH=VALUE, as in nominal_v=750")?;
        Ok(Self { path: path.into(), value: value.into() })
    }

    /// `PATH`, or `PATH=VALUE`.
    pub fn parse_with_or_without_value(text: &str) -> Result<Self, &'static str> {
        Self::parse(text).or_else(|_| Ok(Self { path: text.into(), value: String::new() }))
    }
}

/// `PATH=V1,V2,…`.
pub fn parse_values(text: &str) -> Result<Vary, &'static str> {
    let form = "write PATH=V1,V2,…, as in service.*.headway_s=300,240,180";
    let (path, list) = text.split_once('=').ok_or(form)?;
    let values = split_list(list);
    if values.iter().any(|value| value.trim().is_empty()) {
        return Err(form);
    }
    Ok(Vary::new(path, values))
}

/// At each comma that is outside brackets and quotes.
fn split_list(list: &str) -> Vec<&str> {
    let mut depth = 0;
    let mut is_quoted = false;
    let parts = list.split(|letter| {
        match letter {
            '"' => is_quoted = !is_quoted,
            '[' | '{' if !is_quoted => depth += 1,
            ']' | '}' if !is_quoted => depth -= 1,
            _ => {}
        }
        letter == ',' && depth == 0 && !is_quoted
    });
    parts.collect()
}

/// `PATH=FROM..TO`.
pub fn parse_range(text: &str) -> Result<crate::Range, &'static str> {
    let form = "write PATH=FROM..TO, as in service.*.headway_s=600..60";
    let (path, ends) = text.split_once('=').ok_or(form)?;
    let (from, to) = ends.split_once("..").filter(|_| !ends.contains("...")).ok_or(form)?;
    Ok(crate::Range::new(path, from, to))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By hand.
    #[test]
    fn a_comma_within_a_value_does_not_part_it() {
        assert_eq!(
            split_list(r#"1,[2, 3],"a,[b",{c=4,d=5}"#),
            ["1", "[2, 3]", r#""a,[b""#, "{c=4,d=5}"]
        );
    }
}
