//! The arguments that begin with a path into the study: `--set`, `--vary` and `--fit`.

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
