//! The paper's tables, and the cross-checks.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::classes::{equivalence, plr_equivalence};
use super::job::{plr_job, settings};
use super::listing::plr_listing;
use super::pointers::{create_text, path, text};
use super::status::{fence, plr_status};
use crate::{PaperTable, Reproduction, Verifier};

/// Computes tables of the paper, and writes them to `directory` as `plr reproduce --out` does.
/// `tables` is their names joined by commas, or NULL for all. `job` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_reproduce(
    tables: *const c_char,
    directory: *const c_char,
    job: Option<&plr_job>,
) -> plr_status {
    fence(|| {
        // SAFETY: the caller passes C strings, or NULL.
        let (names, directory) = unsafe {
            (
                (!tables.is_null()).then(|| text("tables", tables)),
                path("directory", directory)?,
            )
        };
        let tables = match names {
            Some(names) => names?
                .split(',')
                .map(str::parse)
                .collect::<Result<_, _>>()?,
            None => PaperTable::ALL.to_vec(),
        };
        Reproduction::compute(&tables, &settings(job)?)?.write_to(directory)?;
        Ok(())
    })
}

/// Runs the checks of `plr verify`: on a results file, or if `file` is NULL between the methods.
/// They take minutes unless `deep` is 0. `classes` is NULL, or says which classes the file counts.
/// A mismatch is no failure of the call: `mismatches` gets a line for each, and is "" if all passed.
/// `job` and `checks` may be NULL. Release the results with plr_string_free() and
/// plr_listing_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_verify(
    file: *const c_char,
    deep: u32,
    classes: Option<&plr_equivalence>,
    job: Option<&plr_job>,
    mismatches: Option<&mut MaybeUninit<*mut c_char>>,
    checks: Option<&mut MaybeUninit<*mut plr_listing>>,
) -> plr_status {
    create_text("mismatches", mismatches, || {
        let under = classes.copied().map(equivalence).transpose()?;
        let (verifier, job) = (
            under
                .into_iter()
                .fold(Verifier::new().deep(deep != 0), Verifier::classes),
            settings(job)?,
        );
        let found = match file.is_null() {
            true => verifier.run(&job)?,
            // SAFETY: the caller passes a C string.
            false => verifier.run_on_file(unsafe { path("file", file) }?, &job)?,
        };
        if let Some(checks) = checks {
            checks.write(Box::into_raw(Box::new(plr_listing::new(found.listing()))));
        }
        Ok(found.mismatches().map(|line| format!("{line}\n")).collect())
    })
}
