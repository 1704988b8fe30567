//! The programs in `benches/peers`.

pub mod properties;
pub mod wide;

use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use plr::{Canoniser, Equivalence, FormVersion, Integer, Rectangle};
use tempfile::TempDir;

use super::{in_repository, output_of};

pub struct Peer {
    program: PathBuf,
    _directory: TempDir,
}

fn nauty_flags(libraries: &str) -> Vec<String> {
    let found = Command::new("pkg-config")
        .args(["--cflags", "nauty"])
        .output();
    let found = found.ok().filter(|found| found.status.success());
    let flags = found
        .expect("nauty is missing: run `scripts/setup test`")
        .stdout;
    let flags = String::from_utf8(flags).unwrap() + " " + libraries;
    flags.split_whitespace().map(str::to_owned).collect()
}

impl Peer {
    fn compile(name: &str, flags: &[String]) -> Self {
        let directory = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let program = directory.path().join(name);
        output_of(
            Command::new("cc")
                .args(["-O3", "-march=native", "-Wall", "-Wextra", "-Werror", "-o"])
                .args([&program, &in_repository(&format!("benches/peers/{name}.c"))])
                .args(flags),
        );
        Self {
            program,
            _directory: directory,
        }
    }

    /// The time that the peer reports, and the rest of its lines.
    fn run(&self, arguments: [u64; 3], input: &[u64]) -> (Duration, Vec<String>) {
        self.run_within(Duration::MAX, arguments, input).unwrap()
    }

    /// The same, unless the whole process takes longer than `limit`.
    fn run_within(
        &self,
        limit: Duration,
        arguments: [u64; 3],
        input: &[u64],
    ) -> Option<(Duration, Vec<String>)> {
        const TIMED_OUT: i32 = 124;
        let mut file = tempfile::tempfile().unwrap();
        let text: String = input.iter().map(|mask| format!("{mask}\n")).collect();
        file.write_all(text.as_bytes()).unwrap();
        file.rewind().unwrap();
        let arguments = arguments.map(|number| number.to_string());
        let mut command = Command::new("timeout");
        command
            .arg("--foreground")
            .arg(limit.as_secs_f64().to_string());
        let output = command
            .arg(&self.program)
            .args(arguments)
            .stdin(file)
            .output()
            .unwrap();
        if output.status.code() == Some(TIMED_OUT) {
            return None;
        }
        assert!(output.status.success(), "{command:?}: {output:?}");
        let output = String::from_utf8(output.stdout).unwrap();
        let mut lines = output.lines().map(str::to_owned);
        let seconds = lines.next().unwrap().parse().unwrap();
        Some((Duration::from_secs_f64(seconds), lines.collect()))
    }
}

pub struct Labeller(Peer);

impl Labeller {
    pub fn nauty() -> Self {
        Self(Peer::compile(
            "nauty_label",
            &nauty_flags("-lnautyL1 -lgmp"),
        ))
    }

    pub fn shared_library() -> Self {
        Self(Peer::compile(
            "abi_label",
            &super::installed::shared_flags(),
        ))
    }

    /// The time for `repeats` passes over the boards, and the canonical form and |Aut| of each.
    pub fn label(
        &self,
        sides: [usize; 2],
        masks: &[u64],
        repeats: u64,
    ) -> (Duration, Vec<[u64; 2]>) {
        let (time, lines) = self
            .0
            .run([sides[0] as u64, sides[1] as u64, repeats], masks);
        let label = |line: &String| {
            let (form, order) = line.split_once(' ').unwrap();
            [form.parse().unwrap(), order.parse().unwrap()]
        };
        (time, lines.iter().map(label).collect())
    }
}

/// Searches through the C ABI, on two threads. Each gives its time and its count.
pub struct SearchesInC(Peer);

impl SearchesInC {
    pub fn compile() -> Self {
        let flags = super::installed::shared_flags();
        Self(Peer::compile("abi_search", &flags))
    }

    pub fn boards(&self, rows: u64, columns: u64) -> (Duration, u64) {
        self.count([0, rows, columns])
    }

    /// The isotopism classes of up to this many entries, with or without a test that keeps all.
    pub fn classes(&self, entries: u64, has_test: bool) -> (Duration, u64) {
        self.count([1, entries, has_test.into()])
    }

    fn count(&self, arguments: [u64; 3]) -> (Duration, u64) {
        let (time, lines) = self.0.run(arguments, &[]);
        (time, lines[0].parse().unwrap())
    }
}

pub struct Algorithm1(Peer);

impl Algorithm1 {
    pub fn compile() -> Self {
        Self(Peer::compile("algorithm1", &nauty_flags("-lnautyL1 -lgmp")))
    }

    pub fn count(&self, sides: [u64; 3]) -> (Duration, Vec<Integer>) {
        let (time, lines) = self.0.run(sides, &[]);
        (
            time,
            lines.iter().map(|line| line.parse().unwrap()).collect(),
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// nauty's fastest build, for up to 64 vertices.
    OneWord,
    Dense,
    Sparse,
    Traces,
    Bliss,
}

impl Engine {
    pub const ALL: [Self; 5] = [
        Self::OneWord,
        Self::Dense,
        Self::Sparse,
        Self::Traces,
        Self::Bliss,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::OneWord | Self::Dense => "Dense nauty",
            Self::Sparse => "Sparse nauty",
            Self::Traces => "Traces",
            Self::Bliss => "bliss",
        }
    }

    pub fn takes(self, rectangle: &Rectangle, under: Equivalence) -> bool {
        let extra = if under == Equivalence::Isomorphism {
            rectangle.shape().rows
        } else {
            3
        };
        self != Self::OneWord
            || rectangle.shape().sides().iter().sum::<u64>() + rectangle.weight() + extra <= 64
    }
}

/// Rectangles as graphs, for nauty, Traces and bliss.
pub struct EntryGraphs([Peer; 2]);

impl EntryGraphs {
    pub fn compile() -> Self {
        Self(
            ["-DONE_WORD -lnautyL1 -lbliss", "-lnauty -lbliss"]
                .map(|flags| Peer::compile("entry_graph", &nauty_flags(flags))),
        )
    }

    /// The time for `repeats` passes, and a hash of the form and the group order of each rectangle.
    pub fn label(
        &self,
        engine: Engine,
        under: Equivalence,
        rectangles: &[Rectangle],
        repeats: u64,
    ) -> (Duration, Vec<(u64, f64)>) {
        self.label_within(Duration::MAX, engine, under, rectangles, repeats)
            .unwrap()
    }

    /// The same, unless it takes longer than `limit` to read them and make the passes.
    pub fn label_within(
        &self,
        limit: Duration,
        engine: Engine,
        under: Equivalence,
        rectangles: &[Rectangle],
        repeats: u64,
    ) -> Option<(Duration, Vec<(u64, f64)>)> {
        let mut input = Vec::new();
        for rectangle in rectangles {
            let [rows, columns, _] = rectangle.shape().sides().map(|side| side as usize);
            input.extend(rectangle.shape().sides());
            input.extend((0..rows * columns).map(|at| {
                rectangle
                    .get(at / columns, at % columns)
                    .map_or(0, |symbol| symbol as u64 + 1)
            }));
        }
        let group = Equivalence::ALL
            .iter()
            .position(|&other| other == under)
            .unwrap() as u64;
        let (time, lines) = self.0[usize::from(engine != Engine::OneWord)].run_within(
            limit,
            [(engine as u64).saturating_sub(1), group, repeats],
            &input,
        )?;
        let label = |line: &String| {
            let (form, order) = line.split_once(' ').unwrap();
            (form.parse().unwrap(), order.parse().unwrap())
        };
        Some((time, lines.iter().map(label).collect()))
    }

    /// Asserts that we give the same orders, and that each version of the form puts the same
    /// rectangles together.
    pub fn assert_agreement(rectangles: &[Rectangle], under: Equivalence, theirs: &[(u64, f64)]) {
        assert_eq!(theirs.len(), rectangles.len());
        let assert_order = |ours: &Integer, order: f64, rectangle: &Rectangle| {
            let error = (ours.to_f64() / order - 1.0).abs();
            assert!(error < 1e-10, "{rectangle} {under}: {ours} or {order}");
        };
        for (rectangle, &(_, order)) in rectangles.iter().zip(theirs) {
            assert_order(&rectangle.group(under).unwrap().order, order, rectangle);
        }
        for &version in FormVersion::ALL {
            let mut forward = std::collections::HashMap::new();
            let mut backward = std::collections::HashMap::new();
            for (rectangle, &(hash, order)) in rectangles.iter().zip(theirs) {
                let found = Canoniser::new(under)
                    .version(version)
                    .label(rectangle)
                    .unwrap();
                assert_order(&found.group.order, order, rectangle);
                let form = found.form;
                assert_eq!(
                    *forward.entry(form.clone()).or_insert(hash),
                    hash,
                    "{rectangle} {under}"
                );
                assert_eq!(
                    *backward.entry(hash).or_insert(form.clone()),
                    form,
                    "{rectangle} {under}"
                );
            }
        }
    }
}

/// Asserts that two labellings give the same |Aut|, and put the same boards together.
pub fn assert_same_classes(masks: &[u64], numbers: &[u64], orders: &[u64], theirs: &[[u64; 2]]) {
    assert_eq!(theirs.len(), masks.len());
    let mut forward = std::collections::HashMap::new();
    let mut backward = std::collections::HashMap::new();
    for (i, &[form, order]) in theirs.iter().enumerate() {
        let (mask, number) = (masks[i], numbers[i]);
        assert_eq!(orders[i], order, "|Aut| of {mask:#x}");
        assert_eq!(*forward.entry(number).or_insert(form), form, "{mask:#x}");
        assert_eq!(*backward.entry(form).or_insert(number), number, "{mask:#x}");
    }
}
