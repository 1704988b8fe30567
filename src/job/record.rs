//! A small stored state: a line of JSON, and a line with its checksum.

use std::io::Read;
use std::path::Path;

use serde_json::Value;
use xxhash_rust::xxh3::xxh3_64;

use super::Run;
use super::files::{AtomicFile, open_regular, remove_abandoned};
use crate::error::{Error, ErrorKind, Result};

/// A kind of record, in the version that this release writes.
pub(crate) struct RecordFormat {
    pub(crate) name: &'static str,
    pub(crate) version: u64,
    /// Several times the length of the longest true file.
    pub(crate) max_bytes: u64,
}

fn checksum_line(state: &[u8]) -> String {
    format!("{:016x}\n", xxh3_64(state))
}

impl RecordFormat {
    /// `state` is an object.
    pub(crate) fn write(&self, path: &Path, mut state: Value) -> Result<()> {
        state["format"] = self.name.into();
        state["version"] = self.version.into();
        let state = format!("{state}\n");
        let mut file = AtomicFile::create(path)?;
        file.write(format!("{state}{}", checksum_line(state.as_bytes())).as_bytes())?;
        file.commit()
    }

    pub(crate) fn read<T>(&self, path: &Path, parse: impl Fn(&Value) -> Option<T>) -> Result<T> {
        let mut bytes = Vec::new();
        let read = open_regular(path)?
            .take(self.max_bytes)
            .read_to_end(&mut bytes);
        read.map_err(|cause| Error::unreadable(path, &cause))?;
        let line_end = bytes.iter().position(|&byte| byte == b'\n');
        let (state, checksum) = bytes.split_at(line_end.map_or(0, |end| end + 1));
        if checksum != checksum_line(state).as_bytes() {
            return Err(Error::damaged(
                path,
                "it is cut short, altered, or not a shard at all",
            ));
        }
        let state: Value = serde_json::from_slice(state).unwrap_or_default();
        let is_ours = state["format"] == self.name;
        if is_ours && state["version"] != self.version {
            return Err(Error::invalid(format!(
                "{} has version {}, but this release reads version {}: \
                 use a newer release of plr, or another work directory",
                path.display(),
                state["version"],
                self.version
            )));
        }
        let parsed = parse(&state).filter(|_| is_ours);
        parsed.ok_or_else(|| Error::damaged(path, "its fields contradict each other"))
    }

    /// What an earlier run left at `path`, unless there is nothing that can be believed.
    pub(crate) fn resume<T>(
        &self,
        run: &Run,
        path: &Path,
        parse: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<T>> {
        remove_abandoned(path);
        match self.read(path, parse) {
            Ok(saved) => return Ok(Some(saved)),
            Err(_) if !path.exists() => return Ok(None),
            Err(error) if error.kind() != ErrorKind::Damaged => return Err(error),
            Err(_) => run.note(format!("{} is damaged: computing it again", path.display())),
        }
        Ok(None)
    }
}
