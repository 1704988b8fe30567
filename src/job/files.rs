//! Files in a work directory, which other runs may share and a kill may interrupt.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::error::{Error, Result};

const PARTIAL_SUFFIX: &str = ".partial";

/// A file that appears under its name only when it is complete and on disk.
pub(crate) struct AtomicFile {
    partial: NamedTempFile,
    path: PathBuf,
}

impl AtomicFile {
    /// `path` must have a directory and a name.
    pub(crate) fn create(path: &Path) -> Result<Self> {
        let (directory, prefix) = partial_place(path);
        let mut builder = tempfile::Builder::new();
        builder.prefix(&prefix).suffix(PARTIAL_SUFFIX);
        // The umask decides who may read it, as for any other file.
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        let partial = builder.tempfile_in(directory);
        let partial = partial.map_err(|cause| Error::io("write", path, &cause))?;
        // The lock marks the file as in use. Where locks fail, so does `remove_abandoned`.
        let _ = partial.as_file().lock();
        let path = path.to_owned();
        Ok(Self { partial, path })
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let written = self.partial.as_file().write_all(bytes);
        written.map_err(|cause| Error::io("write", &self.path, &cause))
    }

    pub(crate) fn commit(self) -> Result<()> {
        let Self { partial, path } = self;
        let publish = || -> io::Result<()> {
            partial.as_file().sync_all()?;
            partial.persist(&path)?;
            Ok(())
        };
        publish().map_err(|cause| Error::io("write", &path, &cause))
    }
}

fn partial_place(path: &Path) -> (&Path, String) {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    (path.parent().unwrap_or(path), format!(".{name}."))
}

/// Deletes what killed runs left of their attempts to write `path`.
pub(crate) fn remove_abandoned(path: &Path) {
    let (directory, prefix) = partial_place(path);
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        // A writer locks before it writes, so an empty file may be one that is just starting.
        if name.starts_with(&prefix)
            && name.ends_with(PARTIAL_SUFFIX)
            && entry.metadata().is_ok_and(|data| data.len() > 0)
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            // Failing to tidy up costs only disk space.
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Opens a file that the caller named. Anything but a regular file could block or never end.
pub(crate) fn open_regular(path: &Path) -> Result<File> {
    let unreadable = |cause| Error::unreadable(path, &cause);
    if !fs::metadata(path).map_err(unreadable)?.is_file() {
        return Err(Error::invalid(format!(
            "{} is not a regular file: name one of the files in a work directory",
            path.display()
        )));
    }
    File::open(path).map_err(unreadable)
}

/// The bytes free on the disk that holds `directory`, or will hold it once it is created.
pub(crate) fn free_space(directory: &Path) -> Option<u64> {
    let directory = std::path::absolute(directory).ok()?;
    let mut places = directory.ancestors();
    let disk = places.find_map(|place| rustix::fs::statvfs(place).ok())?;
    Some(disk.f_bavail.saturating_mul(disk.f_frsize))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_abandoned_partial_files_are_removed() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("table");
        let abandoned = directory.path().join(".table.abc123.partial");
        let unrelated = directory.path().join("notes.partial");
        fs::write(&abandoned, "x").unwrap();
        fs::write(&unrelated, "x").unwrap();

        let mut live = AtomicFile::create(&path).unwrap();
        live.write(b"whole").unwrap();
        remove_abandoned(&path);
        assert!(!abandoned.exists() && unrelated.exists() && !path.exists());
        live.commit().unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"whole");
    }
}
