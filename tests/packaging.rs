//! The package as cargo's users get it, away from this checkout.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::installed::user_command;
use support::{b_file, in_repository, output_of};
use tempfile::tempdir;

/// Builds share a directory, so that the dependencies are compiled once.
fn cargo(place: &Path) -> Command {
    let mut cargo = user_command(env!("CARGO"));
    cargo
        .env("CARGO_TARGET_DIR", build_directory())
        .current_dir(place);
    cargo
}

fn build_directory() -> std::path::PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("packaging")
}

fn install_and_run_the_main_job(place: &Path, source: [&str; 2]) {
    output_of(
        cargo(place)
            .args(["install", "--locked", "--root", "."])
            .args(source),
    );
    let mut program = user_command(place.join("bin/plr"));
    program.args("count 6 6 8 --method sade --format bfile".split(' '));
    assert_eq!(output_of(program.current_dir(place)), b_file([6, 6, 8]));
}

#[test]
#[ignore = "long tier"]
fn the_packaged_crate_installs_and_serves_as_a_library() {
    let directory = tempdir().unwrap();
    let (place, name) = (directory.path(), format!("partial-latin-{}", plr::VERSION));
    output_of(cargo(&in_repository("")).args([
        "package",
        "--locked",
        "--allow-dirty",
        "--no-verify",
    ]));
    let archive = build_directory().join(format!("package/{name}.crate"));
    output_of(
        Command::new("tar")
            .arg("-xf")
            .arg(archive)
            .current_dir(place),
    );
    install_and_run_the_main_job(place, ["--path", &name]);

    let client = place.join("client");
    fs::create_dir_all(client.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = 'client'\nedition = '2024'\n\n[dependencies]\n\
         partial-latin = {{ path = '../{name}', default-features = false }}\n"
    );
    let main = "fn main() -> plr::Result<()> {
        let counts = plr::Counter::new(plr::Shape::square(4)).run(&plr::Job::new())?;
        Ok(println!(\"{}\", counts.total()))
    }";
    fs::write(client.join("Cargo.toml"), manifest).unwrap();
    fs::write(client.join("src/main.rs"), main).unwrap();
    assert_eq!(output_of(cargo(&client).arg("run")), "127545137\n");
    assert!(!output_of(cargo(&client).arg("tree")).contains("clap"));
}

#[test]
#[ignore = "long tier"]
fn the_last_commit_installs_from_a_git_url() {
    let directory = tempdir().unwrap();
    let url = format!("file://{}", env!("CARGO_MANIFEST_DIR"));
    install_and_run_the_main_job(directory.path(), ["--git", &url]);
}
