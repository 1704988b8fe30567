//! The header of a Sade table file. `docs/formats.md` describes the format.

use std::path::Path;

use rug::Integer;
use rug::ops::Pow;
use xxhash_rust::xxh3::xxh3_64;

use crate::error::{Error, Result};
use crate::kernel::{BoardSize, LABELLER_VERSION};

pub(super) const MAGIC: [u8; 8] = *b"PLRSADE\n";
pub(super) const FORMAT_VERSION: u32 = 1;
pub(super) const HEADER_BYTES: usize = 64;
/// The records under one checksum.
pub(super) const BLOCK_RECORDS: usize = 256;

/// What a table holds: every class of boards of this size, with at most `level` cells in a line
/// and at most `max_weight` in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TableSpec {
    pub(crate) size: BoardSize,
    pub(crate) level: u32,
    pub(crate) max_weight: u32,
}

impl TableSpec {
    /// With more rows than a board has cells, the counts follow from those below by interpolation.
    pub(crate) const MAX_LEVEL: u32 = 64;

    pub(crate) fn new(size: BoardSize, level: u32, weight_limit: u32) -> Self {
        let (rows, columns) = (size.rows as u32, size.columns as u32);
        let greatest = (rows * level.min(columns)).min(columns * level.min(rows));
        let max_weight = greatest.min(weight_limit);
        Self {
            size,
            level,
            max_weight,
        }
    }

    /// The bits of a bound on the number of rectangles with any one board. Each line of the board
    /// takes distinct colours, and each cell takes one.
    pub(crate) fn value_bits(self) -> u32 {
        let longest = self.level.min(self.size.columns as u32);
        let line: Integer = (0..longest).map(|used| self.level - used).product();
        let by_cells = Integer::from(self.level).pow(self.max_weight);
        let by_lines = line.pow(self.size.rows as u32);
        by_lines.min(by_cells).significant_bits()
    }

    /// The words of a record: the Sade number, then the limbs of the value.
    pub(crate) fn record_width(self) -> usize {
        1 + self.value_bits().div_ceil(64) as usize
    }

    pub(crate) fn file_name(self) -> String {
        let Self { size, level, .. } = self;
        if self == Self::new(size, level, u32::MAX) {
            format!("sade-{size}-level{level}.plrt")
        } else {
            format!("sade-{size}-level{level}-weight{}.plrt", self.max_weight)
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) spec: TableSpec,
    pub(super) width: usize,
    pub(super) entries: u64,
}

impl Header {
    /// The length of the whole file. No header can make this overflow.
    pub(super) fn file_bytes(self) -> u128 {
        let blocks = self.entries.div_ceil(BLOCK_RECORDS as u64);
        HEADER_BYTES as u128
            + 8 * (u128::from(self.entries) * self.width as u128 + u128::from(blocks))
    }

    pub(super) fn encode(self) -> [u8; HEADER_BYTES] {
        let TableSpec { size, .. } = self.spec;
        let fields = [
            FORMAT_VERSION,
            LABELLER_VERSION,
            size.rows as u32,
            size.columns as u32,
            self.spec.level,
            self.spec.max_weight,
            self.width as u32 - 1,
            BLOCK_RECORDS as u32,
        ];
        let mut bytes = [0; HEADER_BYTES];
        bytes[..8].copy_from_slice(&MAGIC);
        bytes[8..40].copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        bytes[40..48].copy_from_slice(&self.entries.to_le_bytes());
        bytes[48..56].copy_from_slice(&(self.file_bytes() as u64).to_le_bytes());
        let checksum = xxh3_64(&bytes[..56]);
        bytes[56..].copy_from_slice(&checksum.to_le_bytes());
        bytes
    }

    /// Reads the header of `file`, and checks it against the file's length.
    pub(super) fn decode(path: &Path, file: &[u8]) -> Result<Self> {
        let damaged = |reason: &str| Err(Error::damaged(path, reason));
        if !file.iter().zip(MAGIC).all(|(&found, byte)| found == byte) {
            return damaged("it does not start like a Sade table, and may be another kind of file");
        }
        let Some(bytes) = file.first_chunk::<HEADER_BYTES>() else {
            return damaged("it ends within the header");
        };
        let halves: [u32; 16] = bytemuck::cast(*bytes);
        let [.., entries, _, checksum]: [u64; 8] = bytemuck::cast(*bytes);
        let [_, _, format, labeller, rows, columns, level, max_weight, ..] = halves;
        if checksum != xxh3_64(&bytes[..56]) {
            return damaged("the checksum of its header is wrong");
        }
        if (format, labeller) != (FORMAT_VERSION, LABELLER_VERSION) {
            return Err(Error::invalid(format!(
                "{} has format {format} and labeller {labeller}, but this release reads format \
                 {FORMAT_VERSION} and labeller {LABELLER_VERSION}: use a newer release of plr, \
                 or another work directory",
                path.display()
            )));
        }
        let size = BoardSize::new(rows as usize, columns as usize).ok();
        let header = size.filter(|_| level <= TableSpec::MAX_LEVEL).map(|size| {
            let spec = TableSpec::new(size, level, max_weight);
            let width = spec.record_width();
            Self {
                spec,
                width,
                entries,
            }
        });
        let Some(header) = header.filter(|header| header.encode() == *bytes && entries > 0) else {
            return damaged("the fields of its header contradict each other");
        };
        let (found, expected) = (file.len(), header.file_bytes());
        if found as u128 != expected {
            return damaged(&format!("it has {found} bytes instead of {expected}"));
        }
        Ok(header)
    }
}
