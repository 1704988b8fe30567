//! Exact enumeration of partial Latin rectangles.
//!
//! A partial Latin rectangle has r rows, s columns and n symbols. Cells may be empty, and no symbol
//! repeats in a row or a column. Its weight m is the number of filled cells. The notation follows
//! R. M. Falcón and R. J. Stones, "Enumerating partial Latin rectangles", Electron. J. Combin.
//! 27(2), 2020, which these pages call the paper.
//!
//! ```
//! use plr::{Counter, Job, Shape};
//!
//! let counts = Counter::new(Shape::square(5)).run(&Job::new())?;
//! assert_eq!(counts.get(25).unwrap(), &161_280); // the Latin squares of order 5
//! # Ok::<(), plr::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | count by weight | [`Counter`], which gives [`Counts`] |
//! | set threads, memory and a work directory; watch or stop a count | [`Job`] |
//! | split a count across machines | [`Counter::run_shard`], [`merge_shards`] |
//! | get canonical forms, groups and rook polynomials of 0/1 matrices | [`Board`], [`Kernel`] |
//! | build and read the levels of Sade's method | [`build_sade_table`], [`SadeTable`] |
//!
//! The library never prints and installs no signal handler. The default feature `cli` builds the
//! program; a library user can turn it off.

#[cfg(not(all(unix, target_endian = "little", target_pointer_width = "64")))]
compile_error!("plr needs a 64-bit little-endian Unix system");

mod count;
mod error;
mod ffi;
mod job;
mod kernel;
mod names;
mod shape;
mod table;
mod text;

pub use count::{Counter, Estimate, Method, build_sade_table, merge_shards};
pub use error::{Error, ErrorKind, Result};
pub use job::{CancelToken, Job, Progress, Shard};
pub use kernel::{Backend, Board, Kernel, Label, Labelling};
/// The integers of every result: GMP's, through the `rug` crate.
#[doc(no_inline)]
pub use rug::Integer;
pub use shape::{Counts, Shape};
pub use table::{SadeEntry, SadeTable};
pub use text::Format;

/// The version of this library.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
