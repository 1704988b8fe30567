//! `plr canon` on long files. To compare with another build of the program, such as the last
//! release, give its path in `PLR_BASELINE`.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use plr::Equivalence::Isotopism;
use plr::Rectangle;

use crate::scoreboard::{Scoreboard, median_of_three};
use crate::support::output_of;
use crate::support::rectangles::random_square;

const ORDER: usize = 7;

/// The file repeats this many different squares.
const DIFFERENT_SQUARES: usize = 1000;

/// A square with each symbol after `prefix`, `gap` between cells and `end` after each row.
fn written(square: &Rectangle, prefix: &str, gap: &str, end: &str) -> String {
    let row = |row: usize| {
        let cell = |column| format!("{prefix}{}", square.get(row, column).unwrap() + 1);
        (0..ORDER).map(cell).collect::<Vec<_>>().join(gap) + end
    };
    (0..ORDER).map(row).collect::<String>() + "\n"
}

/// The seconds that a program takes on a file, and what it prints.
fn canon(program: &Path, file: &Path) -> (f64, String) {
    let mut forms = String::new();
    let seconds = median_of_three(|| {
        let start = Instant::now();
        let arguments = ["canon", "--threads", "1"];
        forms = output_of(Command::new(program).args(arguments).arg(file));
        start.elapsed()
    });
    (seconds, forms)
}

pub(crate) fn run(scores: &mut Scoreboard) {
    let random = &mut fastrand::Rng::with_seed(1);
    let squares: Vec<_> = (0..DIFFERENT_SQUARES)
        .map(|_| random_square(ORDER, random))
        .collect();
    let form_of = |square: &Rectangle| format!("{}\n", square.canonical_form(Isotopism).unwrap());
    let expected: String = squares.iter().map(form_of).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    let baseline = std::env::var_os("PLR_BASELINE");
    for (form, count, [prefix, gap, end], is_released) in [
        ("on one line each", 1_000_000, ["", "", ""], true),
        ("as grids", 100_000, ["", " ", "\n"], true),
        ("as CSV of names", 100_000, ["T", ",", "\n"], false),
    ] {
        let texts = squares
            .iter()
            .map(|square| written(square, prefix, gap, end));
        let text = texts.collect::<String>().repeat(count / DIFFERENT_SQUARES);
        std::fs::write(&file, text).unwrap();
        let (ours, forms) = canon(Path::new(env!("CARGO_BIN_EXE_plr")), file.path());
        assert!(
            forms == expected.repeat(count / DIFFERENT_SQUARES),
            "the forms are wrong"
        );
        let task = format!("`canon` on {count} squares of order {ORDER} {form}, one thread");
        match baseline.as_ref().filter(|_| is_released) {
            Some(program) => {
                let (theirs, their_forms) = canon(Path::new(program), file.path());
                assert!(forms == their_forms, "the canonical forms differ");
                scores.compare(&task, ours, ("The baseline", theirs), "0.9");
            }
            None => scores.record(&task, ours, "", ""),
        }
    }
}
