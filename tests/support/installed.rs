//! The libraries as `scripts/install` lays them out.

use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use super::{file_names, in_repository, output_of};

/// A prefix that is filled afresh for each test program.
pub fn prefix() -> &'static Path {
    static PREFIX: OnceLock<PathBuf> = OnceLock::new();
    PREFIX.get_or_init(|| {
        let name = concat!("prefix-", env!("CARGO_CRATE_NAME"));
        let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if prefix.exists() {
            std::fs::remove_dir_all(&prefix).unwrap();
        }
        let built = own_build();
        let mut install = user_command(in_repository("scripts/install"));
        output_of(install.env("PLR_BUILT", built.path()).arg(&prefix));
        prefix
    })
}

/// The program and the static library that cargo built for this test. A release build of its own
/// would add minutes to the quick tier; the long tier installs one on a minimal Debian.
fn own_build() -> tempfile::TempDir {
    let test_program = std::env::current_exe().unwrap();
    let libraries = test_program.parent().unwrap();
    let is_archive = |name: &String| name.starts_with("libplr") && name.ends_with(".a");
    let archives = file_names(libraries).into_iter().filter(is_archive);
    // Builds with other features or settings leave archives of their own, which may be out of date.
    let newest = archives
        .map(|name| libraries.join(name))
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap());
    let directory = tempfile::tempdir().unwrap();
    symlink(newest.unwrap(), directory.path().join("libplr.a")).unwrap();
    symlink(
        libraries.with_file_name("plr"),
        directory.path().join("plr"),
    )
    .unwrap();
    directory
}

/// A command without the variables that cargo gives a test. They would point the loader at the
/// build directory, and make another cargo rebuild dependencies.
pub fn user_command(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    for (name, _) in std::env::vars_os() {
        let from_cargo = ["CARGO_PKG_", "CARGO_MANIFEST_", "LD_LIBRARY_PATH"];
        if from_cargo
            .iter()
            .any(|start| name.to_string_lossy().starts_with(start))
        {
            command.env_remove(name);
        }
    }
    command
}

/// The compiler flags for the header and the shared library.
pub fn shared_flags() -> [String; 4] {
    let prefix = prefix().display();
    [
        format!("-I{prefix}/include"),
        format!("-L{prefix}/lib"),
        format!("-Wl,-rpath,{prefix}/lib"),
        "-lplr".to_owned(),
    ]
}
