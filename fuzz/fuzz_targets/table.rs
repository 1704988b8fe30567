//! Any bytes as a Sade table, with the checksums repaired: nothing may panic, and a table that
//! passes `verify` must find each of its own entries. `docs/formats.md` gives the layout.

#![no_main]

mod brief;

use libfuzzer_sys::fuzz_target;
use plr::{Counter, Method, SadeTable, Shape};
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use brief::briefly;

// The offsets of the fields of the header.
const FORMAT: usize = 8;
const ROWS: usize = 16;
const LIMBS: usize = 32;
const ENTRIES: usize = 40;
const LENGTH: usize = 48;
const CHECKSUM: usize = 56;

const HEADER_BYTES: usize = 64;
const BLOCK_ENTRIES: usize = 256;

/// Looking up more would slow the search, and shows nothing new.
const MOST_LOOKUPS: usize = 20;

/// A count is run on the tables of boards up to this side, where it takes a millisecond.
const LONGEST_COUNTED_SIDE: usize = 4;

fn field(header: &[u8], offset: usize) -> usize {
    u32::from_le_bytes(header[offset..offset + 4].try_into().unwrap()) as usize
}

fn set_field(header: &mut [u8], offset: usize, value: u64) {
    header[offset..offset + 8].copy_from_slice(&value.to_le_bytes());
}

/// The file with as many entries as the bytes have room for, and with right lengths and checksums.
fn repaired(bytes: &[u8]) -> Option<Vec<u8>> {
    let (header, body) = bytes.split_at_checked(HEADER_BYTES)?;
    let key_words = match field(header, FORMAT) {
        2 => field(header, ROWS).div_ceil(4).max(1),
        _ => 1,
    };
    let entry_bytes = 8 * (key_words + field(header, LIMBS));
    let block_bytes = BLOCK_ENTRIES * entry_bytes;
    let old_checksum_bytes = 8 * body.len().div_ceil(block_bytes + 8);
    let entries = body.len().checked_sub(old_checksum_bytes)? / entry_bytes;
    let body = &body[..entries * entry_bytes];
    let length = HEADER_BYTES + body.len() + 8 * entries.div_ceil(BLOCK_ENTRIES);

    let mut file = header.to_vec();
    set_field(&mut file, ENTRIES, entries as u64);
    set_field(&mut file, LENGTH, length as u64);
    let checksum = xxh3_64(&file[..CHECKSUM]);
    set_field(&mut file, CHECKSUM, checksum);
    let seed = xxh3_64(&file);
    file.extend(body);
    for (number, block) in (0..).zip(body.chunks(block_bytes)) {
        file.extend(xxh3_64_with_seed(block, seed ^ number).to_le_bytes());
    }
    Some(file)
}

/// Offers the table to the count that would have written it. Forged values may give any result.
fn count_with(table: &SadeTable) {
    let rows = table.rows();
    let columns = table.columns();
    let level = table.level();
    if rows.max(columns).max(level as usize) > LONGEST_COUNTED_SIDE {
        return;
    }
    let shape = Shape::new(rows as u64, columns as u64, columns as u64);
    let mut request = Counter::new(shape).method(Method::Sade);
    let mut name = format!("sade-{rows}x{columns}-level{level}");
    if table.format_version() == 2 {
        let empty_cells = table.max_weight() - table.min_weight();
        let lightest = (shape.max_weight() as u64).saturating_sub(empty_cells.into());
        request = request.weights(lightest..=u64::MAX);
        match empty_cells {
            0 => name += "-full",
            _ => name += &format!("-empty{empty_cells}"),
        }
    }
    let directory = table.path().parent().unwrap();
    std::fs::rename(table.path(), directory.join(name + ".plrt")).unwrap();
    _ = briefly(|job| request.run(&job.work_dir(directory)));
}

fuzz_target!(|bytes: &[u8]| {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("input.plrt");
    std::fs::write(&path, repaired(bytes).as_deref().unwrap_or(bytes)).unwrap();
    let Ok(table) = SadeTable::open(&path) else {
        return;
    };
    let is_sound = briefly(|job| table.verify(&job)).is_ok();
    for entry in table.wide_entries(0).take(MOST_LOOKUPS).flatten() {
        let found = table.lookup_wide(entry.board);
        if is_sound {
            assert_eq!(found.unwrap(), entry);
        }
    }
    table.entries(1).take(MOST_LOOKUPS).for_each(drop);
    count_with(&table);
});
