//! The files of a feed that are needed, as UTF-8 in a temporary folder.

use crate::error::{Diagnostic, Error, Log, Origin, Result};
use crate::limits;
use crate::study::input::Files;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const NEEDED: [&str; 8] = [
    "routes.txt",
    "trips.txt",
    "stops.txt",
    "stop_times.txt",
    "calendar.txt",
    "calendar_dates.txt",
    "frequencies.txt",
    "shapes.txt",
];

pub fn unpack(feed: &Path, log: &mut Log) -> Result<tempfile::TempDir> {
    let temporary =
        || tempfile::tempdir().map_err(|error| Error::output(&std::env::temp_dir(), error));
    let (raw, clean) = (temporary()?, temporary()?);
    if !feed.is_dir() {
        unzip(feed, raw.path())?;
    }
    let mut files = Files::in_folder(if feed.is_dir() { feed } else { raw.path() });
    for name in
        NEEDED.into_iter().filter(|name| files.folder.join(name).exists()).collect::<Vec<_>>()
    {
        let mut own = Log::default();
        let file = files.open(name, None, limits::UNPACKED_BYTES, &Origin::default(), &mut own)?;
        own.warnings.iter().for_each(|w| {
            log.warn(
                Origin::file(feed.join(name).display().to_string())
                    .says(w.cause(), "if names come out wrong, save it as UTF-8"),
            )
        });
        let (mut reader, target) = (file.reader()?, clean.path().join(name));
        File::create(&target)
            .and_then(|mut sink| io::copy(&mut reader, &mut sink))
            .map_err(|error| Error::output(&target, error))?;
    }
    Ok(clean)
}

fn unzip(feed: &Path, folder: &Path) -> Result<()> {
    let origin = Origin::file(feed.display().to_string());
    let refuse = |error: &dyn std::fmt::Display| -> Diagnostic {
        origin.says(
            format!("cannot read the feed: {error}"),
            "name a GTFS zip file, or the folder that it unpacks to",
        )
    };
    let too_large = || {
        origin.says(
            format!(
                "the feed unpacks to more than the limit of {} MB",
                limits::UNPACKED_BYTES >> 20
            ),
            "cut it down to its rail routes first",
        )
    };
    let mut archive =
        zip::ZipArchive::new(io::BufReader::new(File::open(feed).map_err(|e| refuse(&e))?))
            .map_err(|e| refuse(&e))?;
    // Only these fixed names are ever written, wherever in the archive they lie.
    let find = |name: &'static str| {
        Some((
            name,
            archive.index_for_name(
                archive
                    .file_names()
                    .filter(|path| path.rsplit('/').next() == Some(name))
                    .min_by_key(|path| path.len())?,
            )?,
        ))
    };
    let entries: Vec<_> = NEEDED.into_iter().filter_map(find).collect();
    let sizes: Vec<u64> = entries
        .iter()
        .map(|entry| archive.by_index_raw(entry.1).map_or(0, |file| file.size()))
        .collect();
    if sizes.iter().fold(0_u64, |sum, size| sum.saturating_add(*size)) > limits::UNPACKED_BYTES {
        return Err(too_large().into());
    }
    for ((name, index), size) in entries.into_iter().zip(sizes) {
        let (entry, target) = (archive.by_index(index).map_err(|e| refuse(&e))?, folder.join(name));
        let mut sink = File::create(&target).map_err(|error| Error::output(&target, error))?;
        if io::copy(&mut entry.take(size + 1), &mut sink).map_err(|e| refuse(&e))? > size {
            return Err(refuse(&format!("{name} is larger than the archive says")).into());
        }
    }
    Ok(())
}
