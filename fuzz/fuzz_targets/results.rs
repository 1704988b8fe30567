//! Any bytes as a results file: checking it must not panic or meet an internal error, and its
//! verdict must agree with its mismatches.

#![no_main]

mod brief;

use libfuzzer_sys::fuzz_target;
use plr::{ErrorKind, Verifier};

use brief::briefly;

fuzz_target!(|bytes: &[u8]| {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("input.tsv");
    std::fs::write(&path, bytes).unwrap();
    match briefly(|job| Verifier::new().run_on_file(&path, &job)) {
        Ok(checks) => assert_eq!(checks.passed(), checks.mismatches().next().is_none()),
        Err(error) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}"),
    }
});
