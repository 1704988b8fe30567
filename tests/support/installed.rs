//! The libraries as `scripts/install` lays them out.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

use super::{in_repository, output_of};

/// A prefix that is filled afresh for each test program.
pub fn prefix() -> &'static Path {
    static PREFIX: OnceLock<PathBuf> = OnceLock::new();
    PREFIX.get_or_init(|| {
        let name = concat!("prefix-", env!("CARGO_CRATE_NAME"));
        let prefix = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        if prefix.exists() {
            std::fs::remove_dir_all(&prefix).unwrap();
        }
        output_of(user_command(in_repository("scripts/install")).arg(&prefix));
        prefix
    })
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
