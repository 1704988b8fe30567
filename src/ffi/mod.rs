//! The C ABI. cbindgen turns these files, with their doc comments, into `include/plr.h`.
//!
//! A pointer to one object arrives as an `Option` of a reference, so a NULL check cannot be
//! forgotten. A handle that is changed arrives raw, since other threads may hold it too. Each
//! function checks its arguments, does its work, and only then writes.

#![allow(unsafe_code, unreachable_pub, non_camel_case_types)]

mod board;
mod counter;
mod counts;
mod job;
mod pointers;
mod status;
mod table;
mod version;
