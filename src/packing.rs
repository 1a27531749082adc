//! Values as bytes, under a label that says what they are.

use crate::error::{Diagnostic, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;

pub fn pack(label: &str, value: &impl Serialize) -> Result<Vec<u8>> {
    let bytes = postcard::to_extend(value, format!("{label}\n").into_bytes());
    bytes.map_err(|error| Diagnostic::new(format!("cannot pack: {error}"), "try with less").into())
}

pub fn unpack<T: DeserializeOwned>(label: &str, bytes: &[u8]) -> Result<T> {
    let content = bytes.strip_prefix(format!("{label}\n").as_bytes());
    content.and_then(|content| postcard::from_bytes(content).ok()).ok_or_else(|| {
        let remedy = "use the same release of railvolt on both sides, and pass the bytes on whole";
        Diagnostic::new(format!("these are not the bytes of a `{label}`"), remedy).into()
    })
}
