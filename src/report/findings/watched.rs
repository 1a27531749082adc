//! What a run has watched slice by slice.

use crate::assessment::Measured;
use crate::report::series::Series;

pub struct Watched<'a> {
    pub series: &'a Series,
    pub measured: &'a Measured,
    /// The number of the repeat that they are of, if there are several.
    pub repeat: Option<usize>,
}

impl Watched<'_> {
    pub fn repeat_in_words(&self) -> Option<String> {
        let number = self.repeat?;
        Some(format!("Series, probes and the comparison with logs are of repeat {number}."))
    }
}
