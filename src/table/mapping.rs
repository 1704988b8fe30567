//! Memory maps seen as words.
//!
//! Files are only ever mapped to be read. They are written through system calls, where a full disk
//! is an error; through a map it would be SIGBUS.

use std::fs::File;
use std::io;
use std::sync::atomic::AtomicU64;

use memmap2::{Mmap, MmapMut};

use crate::error::{Error, Result};
use crate::job::show_bytes;

/// Zeroed memory. Unlike a vector, it fails softly, and it returns to the system when dropped.
pub(super) fn allocate(bytes: usize) -> Result<MmapMut> {
    let map = MmapMut::map_anon(bytes.max(8)).map_err(|cause| {
        let size = show_bytes(bytes as u64);
        Error::limit(format!(
            "cannot allocate {size}: {cause}; set a smaller memory budget, so that data goes to disk"
        ))
    })?;
    // Look-ups are random, and with small pages most would miss the TLB. This is only a hint.
    #[cfg(target_os = "linux")]
    if bytes >= 4 << 20 {
        let _ = map.advise(memmap2::Advice::HugePage);
    }
    Ok(map)
}

pub(super) fn map_file(file: &File) -> io::Result<Mmap> {
    // SAFETY: a mapped file must not change. Scratch files have no name, and tables are replaced
    // by renaming, never rewritten. `SadeTable::open` asks the same of other programs.
    unsafe { Mmap::map(file) }
}

pub(super) fn atomic_words(map: &mut MmapMut) -> &[AtomicU64] {
    let words: &mut [u64] = bytemuck::cast_slice_mut(map);
    // SAFETY: `AtomicU64` has the size of `u64`, a map is aligned to a page, and the exclusive
    // borrow keeps plain accesses away while the atomic view lives.
    unsafe { std::slice::from_raw_parts(words.as_mut_ptr().cast(), words.len()) }
}
