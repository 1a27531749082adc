//! What a study remembers of each file that it has read, so that it can be read again unchanged.

use super::scan::Scan;
use std::fmt;
use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::sync::Arc;

/// A file of up to this size stays in memory. A larger one is read from its disk each time.
const KEPT_BYTES: u64 = 4 << 20;

/// The bytes of a file, which all copies of a study share.
#[derive(Clone, PartialEq)]
pub struct Content(Arc<[u8]>);

impl AsRef<[u8]> for Content {
    fn as_ref(&self) -> &[u8] {
        let Self(bytes) = self;
        bytes
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{} bytes", self.as_ref().len())
    }
}

#[derive(Debug)]
pub struct Shelved {
    pub scan: Scan,
    pub bytes: u64,
    /// `None` if it is only on the disk.
    pub content: Option<Content>,
}

impl Shelved {
    pub fn from_disk(path: &Path, bytes: u64) -> io::Result<Self> {
        if bytes <= KEPT_BYTES {
            return Self::from_memory(fs::read(path)?);
        }
        Ok(Self { scan: Scan::of(File::open(path)?)?, bytes, content: None })
    }

    pub fn from_memory(bytes: Vec<u8>) -> io::Result<Self> {
        let scan = Scan::of(bytes.as_slice())?;
        Ok(Self { scan, bytes: bytes.len() as u64, content: Some(Content(bytes.into())) })
    }
}
