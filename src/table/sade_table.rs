//! A level of Sade's method as a file: opening, checking, searching and writing.

use std::fmt;
use std::path::{Path, PathBuf};

use bytemuck::cast_slice;
use rayon::prelude::*;
use rug::Integer;
use rug::integer::Order;
use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};

use super::header::{BLOCK_RECORDS, FORMAT_VERSION, HEADER_BYTES, Header};
use super::{Records, TableSpec, mapping};
use crate::error::{Error, Result};
use crate::job::files::{AtomicFile, open_regular};
use crate::job::{Job, Run};
use crate::kernel::{Board, Kernel, LABELLER_VERSION, Label, Orientation, orientation};

/// A level of Sade's method, mapped from its file.
///
/// Level k describes the partial Latin rectangles with k rows. The board of such a rectangle has a
/// row for each of its columns and a column for each symbol, and holds 1 where the column has the
/// symbol. The table has an entry for each class of boards, in order of Sade number.
///
/// Every read checks the checksum of the part of the file that it relies on.
///
/// ```
/// # let directory = tempfile::tempdir().unwrap();
/// let job = plr::Job::new().work_dir(&directory);
/// let table = plr::build_sade_table(3, 3, 3, &job)?;
/// let latin_squares = table.lookup("111/111/111".parse()?)?;
/// assert_eq!(latin_squares.multiplier, 12);
/// # Ok::<(), plr::Error>(())
/// ```
pub struct SadeTable {
    path: PathBuf,
    header: Header,
    records: Records,
    kernel: Kernel,
}

/// A class of boards at one level of Sade's method.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SadeEntry {
    /// The canonical board, whose mask is the Sade number.
    pub board: Board,
    /// |Aut| of the board.
    pub automorphisms: u64,
    /// The number of rectangles that have exactly this board.
    pub rectangles: Integer,
    /// The Sade multiplier: the number of rectangles that have any board of this class.
    pub multiplier: Integer,
    /// Whether the table stores this class and that of its transpose, which has the same numbers,
    /// as one entry. Only square boards do so.
    pub shared_with_transpose: bool,
}

/// Seeding by the header and the position exposes a block that was moved or came from elsewhere.
fn block_checksum(header: &[u8], block: usize, records: &Records) -> u64 {
    let words = &records.words()[block * BLOCK_RECORDS * records.width()..];
    let words = &words[..words.len().min(BLOCK_RECORDS * records.width())];
    xxh3_64_with_seed(cast_slice(words), xxh3_64(header) ^ block as u64)
}

impl SadeTable {
    /// Maps the file and checks its header and length. It must not be changed in place while it is
    /// open; it may be renamed, replaced or deleted.
    ///
    /// # Errors
    /// If the file cannot be read, is damaged, or was written by a later release.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_on(Kernel::detect()?, path.as_ref())
    }

    pub(crate) fn open_on(kernel: Kernel, path: &Path) -> Result<Self> {
        let map = mapping::map_file(&open_regular(path)?);
        let map = map.map_err(|cause| Error::io("map", path, &cause))?;
        let header = Header::decode(path, &map)?;
        let extent = HEADER_BYTES..HEADER_BYTES + 8 * header.entries as usize * header.width;
        Ok(Self {
            path: path.to_owned(),
            header,
            records: Records::in_file(map, extent, header.width),
            kernel,
        })
    }

    /// The file that this table was opened from.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The version of the file's layout.
    pub fn format_version(&self) -> u32 {
        FORMAT_VERSION
    }

    /// The version of the canonical form behind its Sade numbers.
    pub fn labeller_version(&self) -> u32 {
        LABELLER_VERSION
    }

    /// The rows of its boards.
    pub fn rows(&self) -> usize {
        self.header.spec.size.rows
    }

    /// The columns of its boards.
    pub fn columns(&self) -> usize {
        self.header.spec.size.columns
    }

    /// The number of rows of the rectangles that it describes.
    pub fn level(&self) -> u32 {
        self.header.spec.level
    }

    /// The greatest weight of its boards. A count of low weights alone leaves the rest out.
    pub fn max_weight(&self) -> u32 {
        self.header.spec.max_weight
    }

    /// The number of entries.
    pub fn entry_count(&self) -> u64 {
        self.header.entries
    }

    /// The length of the file in bytes.
    pub fn file_size(&self) -> u64 {
        self.records.file_bytes().len() as u64
    }

    /// The class of `board`, in any labelling. Its multiplier is 0 if a line of the board has more
    /// cells than the level.
    ///
    /// # Errors
    /// If the board has other sides than the table's, is possible at this level but heavier than
    /// [`SadeTable::max_weight`], or lies in a damaged part of the file.
    pub fn lookup(&self, board: Board) -> Result<SadeEntry> {
        let (spec, path) = (self.header.spec, self.path.display());
        if board.size != spec.size {
            return Err(Error::invalid(format!(
                "the board is {} but {path} holds {} boards: give {} rows of {} cells",
                board.size, spec.size, spec.size.rows, spec.size.columns
            )));
        }
        let label = self.kernel.label(board);
        if board.greatest_degree() > spec.level {
            return Ok(self.describe(label, &[]));
        }
        if board.weight() > spec.max_weight {
            return Err(Error::invalid(format!(
                "the board has weight {} but {path} stops at weight {}: \
                 build the table without a limit on the weight",
                board.weight(),
                spec.max_weight
            )));
        }
        let key = match self.orientation(board.mask) {
            Orientation::Sideways => self.kernel.label(board.transposed()).sade_number,
            _ => label.sade_number,
        };
        // Damage elsewhere can mislead the search, but only to a record with another key.
        let position = self.records.lower_bound(key).min(self.records.len() - 1);
        self.check_block(position / BLOCK_RECORDS)?;
        match self.records.get(position) {
            [found, value @ ..] if *found == key => Ok(self.describe(label, value)),
            _ => Err(Error::damaged(&self.path, "the board is not in its place")),
        }
    }

    /// The entries from position `first` on, counted from 0, in order of Sade number.
    /// Each damaged block of the file gives one error in place of its entries.
    pub fn entries(&self, first: u64) -> impl Iterator<Item = Result<SadeEntry>> {
        let first = first.min(self.header.entries) as usize;
        (first / BLOCK_RECORDS..self.blocks()).flat_map(move |block| {
            let (labels, error) = match self.block_labels(block) {
                Ok(labels) => (labels, None),
                Err(error) => (Vec::new(), Some(Err(error))),
            };
            let positioned = (block * BLOCK_RECORDS..).zip(labels);
            let wanted = positioned.filter(move |&(position, _)| position >= first);
            let entries =
                wanted.map(|(at, label)| self.describe(label, &self.records.get(at)[1..]));
            entries.map(Ok).chain(error)
        })
    }

    /// Checks the whole file: every checksum, and that the entries are in order, canonical, and
    /// possible at this level.
    ///
    /// # Errors
    /// [`Damaged`](crate::ErrorKind::Damaged) if any of that fails.
    pub fn verify(&self, job: &Job) -> Result<()> {
        job.run(job.resources()?, |run| {
            self.for_each_block(run, |block| self.block_labels(block).map(drop))
        })
    }

    /// The records, once every checksum is found right and the table is the one expected.
    pub(crate) fn into_checked_records(self, run: &Run, expected: TableSpec) -> Result<Records> {
        if self.header.spec != expected {
            let reason = format!("it holds {}", self.header.spec.file_name());
            return Err(Error::damaged(&self.path, &reason));
        }
        self.for_each_block(run, |block| self.check_block(block))?;
        Ok(self.records)
    }

    pub(crate) fn write(run: &Run, path: &Path, spec: TableSpec, records: &Records) -> Result<()> {
        let header = Header {
            spec,
            width: records.width(),
            entries: records.len() as u64,
        };
        let header = header.encode();
        let mut file = AtomicFile::create(path)?;
        file.write(&header)?;
        let stage = run.stage(format!("writing {}", spec.file_name()), records.len());
        for words in records.words().chunks(records.width() << 16) {
            file.write(cast_slice(words))?;
            stage.advance(words.len() / records.width())?;
        }
        let blocks = records.len().div_ceil(BLOCK_RECORDS);
        for first in (0..blocks).step_by(1 << 12) {
            let some = (first..blocks.min(first + (1 << 12))).into_par_iter();
            let checksums: Vec<_> = some
                .map(|at| block_checksum(&header, at, records))
                .collect();
            file.write(cast_slice(&checksums))?;
        }
        file.commit()
    }

    fn blocks(&self) -> usize {
        self.records.len().div_ceil(BLOCK_RECORDS)
    }

    fn for_each_block(&self, run: &Run, check: impl Fn(usize) -> Result<()> + Sync) -> Result<()> {
        let name = format!("checking {}", self.header.spec.file_name());
        let stage = run.stage(name, self.blocks());
        (0..self.blocks()).into_par_iter().try_for_each(|block| {
            check(block)?;
            stage.advance(1)
        })
    }

    fn check_block(&self, block: usize) -> Result<()> {
        let file = self.records.file_bytes();
        let stored: &[u64] = cast_slice(&file[file.len() - 8 * self.blocks()..]);
        if stored[block] != block_checksum(&file[..HEADER_BYTES], block, &self.records) {
            let first = block * BLOCK_RECORDS + 1;
            let reason = format!("the checksum of the block at entry {first} is wrong");
            return Err(Error::damaged(&self.path, &reason));
        }
        Ok(())
    }

    /// The labels of the boards of a block, which is checked in full.
    fn block_labels(&self, block: usize) -> Result<Vec<Label>> {
        self.check_block(block)?;
        let spec = self.header.spec;
        let first = block * BLOCK_RECORDS;
        let positions = first..self.records.len().min(first + BLOCK_RECORDS);
        let keys: Vec<_> = self.records.range(positions).map(|r| r[0]).collect();
        let (mut numbers, mut orders) = (keys.clone(), keys.clone());
        (self.kernel).label_masks(spec.size, &keys, &mut numbers, Some(&mut orders));
        let belongs = |board: Board| {
            board.weight() <= spec.max_weight
                && board.greatest_degree() <= spec.level
                && self.orientation(board.mask) != Orientation::Sideways
        };
        let labels = (first..).zip(keys).zip(numbers).zip(orders);
        let labels = labels.map(|(((position, key), sade_number), automorphisms)| {
            let in_order = position == 0 || self.records.get(position - 1)[0] < key;
            if !(in_order && key == sade_number && spec.size.board(key).is_ok_and(belongs)) {
                let reason = format!("entry {} does not belong where it is", position + 1);
                return Err(Error::damaged(&self.path, &reason));
            }
            Ok(Label {
                sade_number,
                automorphisms,
            })
        });
        labels.collect()
    }

    fn orientation(&self, mask: u64) -> Orientation {
        orientation(self.header.spec.size, mask)
    }

    fn describe(&self, label: Label, value: &[u64]) -> SadeEntry {
        let (size, mask) = (self.header.spec.size, label.sade_number);
        let rectangles = Integer::from_digits(value, Order::Lsf);
        SadeEntry {
            board: Board { size, mask },
            automorphisms: label.automorphisms,
            multiplier: rectangles.clone() * (size.relabellings() / label.automorphisms),
            rectangles,
            shared_with_transpose: self.orientation(mask) != Orientation::Alone,
        }
    }
}

impl fmt::Debug for SadeTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SadeTable")
            .field("path", &self.path)
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
