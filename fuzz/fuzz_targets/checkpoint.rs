//! Any line as a shard, a checkpoint or partial sums, with its checksum repaired: neither merging
//! nor resuming may panic. Forged totals may give any result.

#![no_main]

mod brief;

use libfuzzer_sys::fuzz_target;
use plr::{
    BoardFormula, ClassCounter, Counter, Equivalence, FixedCounter, Formula, Job, Method,
    Paratopism, Result, Shape,
};
use xxhash_rust::xxh3::xxh3_64;

use brief::briefly;

type Request = fn(&Job) -> Result<()>;

/// The sums of the seeds, each with a request that resumes from it.
const SUMS: [(&str, Request); 11] = [
    ("rook-3x3-n4-m0-9", |job| count(Method::Rook, job)),
    ("signed-3x3-n4-m0-9", |job| count(Method::Signed, job)),
    ("blocks-rook-m4", |job| formula(Method::Rook, job)),
    ("blocks-chromatic-m4", |job| formula(Method::Chromatic, job)),
    ("powers-rook-2x3-n18446744073709551615-m0-6", board),
    ("passes-dd08342582674b87", burnside),
    ("burnside-on-3.3.3-main-3.3.3-m9", burnside),
    ("constructive-isotopism-2.3.3-m6-cut0", constructive),
    ("blocks-filled-m4", unbounded),
    ("rotations-m4", unbounded),
    ("passes-d4bfba5b9e65bab7", fixed),
];

fn count(method: Method, job: &Job) -> Result<()> {
    let request = Counter::new(Shape::new(3, 3, 4)).method(method);
    request.run(job).map(drop)
}

fn formula(method: Method, job: &Job) -> Result<()> {
    Formula::new(4).method(method).run(job).map(drop)
}

fn board(job: &Job) -> Result<()> {
    BoardFormula::new(2, 3).run(job).map(drop)
}

fn burnside(job: &Job) -> Result<()> {
    let request = ClassCounter::new(Shape::square(3), Equivalence::Paratopism);
    request.run(job).map(drop)
}

fn constructive(job: &Job) -> Result<()> {
    let request = ClassCounter::new(Shape::new(2, 3, 3), Equivalence::Isotopism);
    request.method(Method::Constructive).run(job).map(drop)
}

fn unbounded(job: &Job) -> Result<()> {
    let request = ClassCounter::unbounded(4, Equivalence::Paratopism);
    request.run(job).map(drop)
}

fn fixed(job: &Job) -> Result<()> {
    let transpose = Paratopism::from_cycles(Shape::square(3), ["", "", ""], "(1 2)")?;
    FixedCounter::new(transpose).run(job).map(drop)
}

/// The first line of the bytes, and a line with its checksum.
fn repaired(bytes: &[u8]) -> Vec<u8> {
    let line = bytes.split(|&byte| byte == b'\n').next().unwrap();
    let mut file = [line, b"\n"].concat();
    let checksum = format!("{:016x}\n", xxh3_64(&file));
    file.extend(checksum.bytes());
    file
}

fuzz_target!(|bytes: &[u8]| {
    let file = repaired(bytes);
    let directory = tempfile::tempdir().unwrap();
    let shard = directory.path().join("input.plrs");
    std::fs::write(&shard, &file).unwrap();
    _ = briefly(|job| plr::merge(&[&shard], &job));

    let text = String::from_utf8_lossy(&file);
    let named = |(name, _): &&(&str, Request)| text.contains(&format!("\"{name}\""));
    // A checkpoint of version 1 has no name, and belongs to the rook sum.
    let is_version_1 = text.contains("plr rook sum");
    let Some((name, request)) = SUMS.iter().find(named).or(is_version_1.then_some(&SUMS[0])) else {
        return;
    };
    let ending = if text.contains("plr partial sums") {
        ".plrp"
    } else {
        "-shard0of1.plrc"
    };
    std::fs::write(directory.path().join(format!("{name}{ending}")), &file).unwrap();
    _ = briefly(|job| request(&job.work_dir(&directory)));
});
