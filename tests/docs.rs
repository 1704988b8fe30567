//! The examples in the manual and in the help.

#![cfg(feature = "cli")]

mod support;

use std::path::Path;

use support::{file_names, in_repository, output_of, plr, shell};
use tempfile::tempdir;

fn run(directory: &Path, line: &str) -> String {
    output_of(shell(line).current_dir(directory))
}

/// In a `console` block, each command is followed by exactly its standard output.
#[test]
fn the_manual_shows_what_the_program_prints() {
    let pages = file_names(in_repository("docs"))
        .into_iter()
        .map(|name| format!("docs/{name}"));
    let mut commands = 0;
    for page in pages
        .filter(|page| page.ends_with(".md"))
        .chain(["README.md".to_owned()])
    {
        let (text, directory) = (
            std::fs::read_to_string(in_repository(&page)).unwrap(),
            tempdir().unwrap(),
        );
        for block in text.split("```console\n").skip(1) {
            for example in block.split("```").next().unwrap().split("$ ").skip(1) {
                let (command, expected) = example.split_once('\n').unwrap();
                assert_eq!(
                    run(directory.path(), command),
                    expected,
                    "{page}: {command}"
                );
                commands += 1;
            }
        }
    }
    assert!(commands > 0);
}

#[test]
fn every_help_has_an_example_that_works() {
    let mut pending = vec![String::new()];
    let directory = tempdir().unwrap();
    while let Some(command) = pending.pop() {
        let help = output_of(&mut plr(&format!("{command} --help")));
        let examples: Vec<_> = help
            .lines()
            .filter(|line| line.starts_with("  plr "))
            .collect();
        assert!(!examples.is_empty(), "plr {command}");
        for example in examples {
            run(directory.path(), example.trim());
        }
        let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
        // A description that wraps is indented further than a name.
        let entries = listed
            .take_while(|line| !line.is_empty())
            .filter(|line| !line.starts_with("   "));
        let names = entries.filter_map(|line| line.split_whitespace().next());
        pending.extend(
            names
                .filter(|&name| name != "help")
                .map(|name| format!("{command} {name}")),
        );
    }
}
