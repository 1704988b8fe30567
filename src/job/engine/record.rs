//! A small stored state: a line of JSON, and a line with its checksum.

use std::io::{ErrorKind::NotFound, Read};
use std::path::Path;

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use crate::error::{Error, ErrorKind, Result};
use crate::job::Run;
use crate::job::files::{AtomicFile, open_regular, remove_abandoned};

/// Several times the length of the longest true file.
const MAX_BYTES: u64 = 1 << 28;

/// The version that is written. A file of a later one is refused.
pub(super) const VERSION: u64 = 2;

fn checksum_line(state: &[u8]) -> String {
    format!("{:016x}\n", xxh3_64(state))
}

pub(super) fn write(path: &Path, state: &Value) -> Result<()> {
    let line = format!("{state}\n");
    let mut file = AtomicFile::create(path)?;
    file.write(line.as_bytes())?;
    file.write(checksum_line(line.as_bytes()).as_bytes())?;
    file.commit()
}

/// What `parse` makes of the JSON in `path`. It gives nothing if the fields make no sense.
pub(super) fn read<T>(path: &Path, parse: impl Fn(Value) -> Option<T>) -> Result<T> {
    let mut bytes = Vec::new();
    let read = open_regular(path)?.take(MAX_BYTES).read_to_end(&mut bytes);
    read.map_err(|cause| Error::unreadable(path, &cause))?;
    let line_end = bytes.iter().position(|&byte| byte == b'\n');
    let (line, checksum) = bytes.split_at(line_end.map_or(0, |end| end + 1));
    if checksum != checksum_line(line).as_bytes() {
        let reason = "it is cut short, altered, or not a shard at all";
        return Err(Error::damaged(path, reason));
    }
    let state: Value = serde_json::from_slice(line).unwrap_or_default();
    if let Some(version) = state["version"].as_u64()
        && version > VERSION
    {
        return Err(Error::invalid(format!(
            "{} has version {version}, but this release reads up to version {}: \
             use a newer release of plr, or another work directory",
            path.display(),
            VERSION
        )));
    }
    parse(state).ok_or_else(|| contradiction(path))
}

pub(super) fn contradiction(path: &Path) -> Error {
    Error::damaged(path, "its fields contradict each other")
}

/// What an earlier run left at `path`, unless there is nothing that can be believed.
pub(super) fn resume<T>(
    run: &Run,
    path: &Path,
    parse: impl Fn(Value) -> Option<T>,
) -> Result<Option<T>> {
    remove_abandoned(path);
    match read(path, parse) {
        Ok(saved) => Ok(Some(saved)),
        // Asking whether the file exists would be too late: a twin may have written it since.
        Err(error) if error.io_cause() == Some(NotFound) => Ok(None),
        Err(error) if error.kind() == ErrorKind::Damaged => {
            run.note_once(format!("{} is damaged: computing it again", path.display()));
            Ok(None)
        }
        Err(error) => Err(error),
    }
}
