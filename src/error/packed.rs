//! How findings are packed for another machine, as `#[serde(with)]`. The public type promises no form.

use super::diagnostic::{Diagnostic, Origin};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Serialize, Deserialize)]
struct Packed {
    file: Option<String>,
    line: u64,
    cause: String,
    remedy: String,
}

pub fn serialize<S: Serializer>(all: &[Diagnostic], to: S) -> Result<S::Ok, S::Error> {
    let packed = all.iter().map(|found| Packed {
        file: found.file().map(String::from),
        line: found.origin.line,
        cause: found.cause().into(),
        remedy: found.remedy().into(),
    });
    to.collect_seq(packed)
}

pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Diagnostic>, D::Error> {
    let unpacked = |Packed { file, line, cause, remedy }| {
        Origin { file: file.map(Into::into), line }.says(cause, remedy)
    };
    Ok(Vec::deserialize(from)?.into_iter().map(unpacked).collect())
}
