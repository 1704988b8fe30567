//! The sums U_d(C) = Σ N_k(B), over the boards B that add d cells to C, for every class C.
//!
//! Each such B contains d of the boards C + e, so d · U_d(C) = Σ_e U_{d−1}(C + e). The sweep goes
//! from the heaviest boards down and holds two weights at a time.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use super::level::Level;
use super::neighbours::{Catalogue, Neighbours};
use crate::count::classes::open_cells;
use crate::error::{Error, Result};
use crate::job::{Run, Stage};
use crate::kernel::cells_of;
use crate::table::{Index, RecordWriter, Records, TableSpec};

/// Values are held in digits of this many bits, so that 64 of them add up without carries.
pub(super) const DIGIT_BITS: u32 = 55;
pub(super) const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The classes of one weight. A record is the Sade number, then the digits of U_0, of U_1, ….
pub(super) struct Layer {
    pub(super) records: Records,
    pub(super) index: Index,
    /// The digits of each value.
    pub(super) digits: usize,
    /// No value has more bits.
    bits: u32,
}

impl Layer {
    /// The number of values in a record.
    pub(super) fn terms(&self) -> usize {
        (self.records.width() - 1) / self.digits
    }
}

pub(super) struct Sweep {
    pub(super) spec: TableSpec,
    /// The level's records, for each weight not yet reached.
    by_weight: Vec<Records>,
    layer: Option<Layer>,
}

impl Sweep {
    pub(super) fn new(run: &Run, level: &Level) -> Result<Self> {
        let Level { spec, records } = level;
        let weight = |record: &[u64]| record[0].count_ones() as usize;
        let mut sizes = vec![0; spec.max_weight as usize + 1];
        for record in records.range(0..records.len()) {
            sizes[weight(record)] += 1;
        }
        let writer = |&size| RecordWriter::new(run, size, records.width());
        let mut writers = sizes.iter().map(writer).collect::<Result<Vec<_>>>()?;
        for record in records.range(0..records.len()) {
            writers[weight(record)].push(record)?;
            run.check_cancelled()?;
        }
        let by_weight = writers.into_iter().map(RecordWriter::finish);
        Ok(Self {
            spec: *spec,
            by_weight: by_weight.collect::<Result<_>>()?,
            layer: None,
        })
    }

    /// The classes that are still to come.
    pub(super) fn remaining(&self) -> usize {
        self.by_weight.iter().map(Records::len).sum()
    }

    /// Moves to the next lighter weight, beginning with the table's greatest.
    pub(super) fn descend(&mut self, run: &Run, stage: &Stage<'_>) -> Result<&Layer> {
        let spec = self.spec;
        let classes = self.by_weight.pop();
        let classes = classes.ok_or_else(|| Error::internal("a sweep went below weight 0"))?;
        let above = self.layer.take();
        // A value is N_k itself, or at most the sum of 64 values of the layer above.
        let bound = above.as_ref().map_or(0, |above| above.bits + 6);
        let digits = bound.max(spec.value_bits()).div_ceil(DIGIT_BITS) as usize;
        let width = 1 + digits * (1 + above.as_ref().map_or(0, Layer::terms));

        let bits = AtomicU32::new(0);
        let fill = |state: &mut (Neighbours, Vec<u64>), at: Range<usize>, out: &mut [u64]| {
            for (record, class) in out.chunks_exact_mut(width).zip(classes.range(at.clone())) {
                record[0] = class[0];
                limbs_to_digits(&class[1..], &mut record[1..=digits]);
            }
            if let Some(above) = &above {
                let (neighbours, sums) = state;
                let catalogue = Catalogue {
                    kernel: run.kernel(),
                    size: spec.size,
                    records: &above.records,
                    index: &above.index,
                };
                let list = |i: usize, larger: &mut Vec<u64>| {
                    let board = classes.get(at.start + i)[0];
                    larger.extend(cells_of(open_cells(spec, board)).map(|cell| board | 1 << cell));
                };
                neighbours.look_up(catalogue, at.len(), list, |i, offsets| {
                    add_values(&above.records, offsets, sums);
                    let values = &mut out[i * width..][1 + digits..width];
                    divide_sums(sums, above.digits, values, digits)
                })?;
            }
            bits.fetch_max(greatest_bits(out, width, digits), Relaxed);
            Ok(())
        };
        let records = Records::compute(run, stage, classes.len(), width, fill)?;
        drop(above);
        Ok(self.layer.insert(Layer {
            index: Index::new(run, &records)?,
            records,
            digits,
            bits: bits.into_inner(),
        }))
    }
}

fn limbs_to_digits(limbs: &[u64], digits: &mut [u64]) {
    let limb = |place: usize| u128::from(limbs.get(place).copied().unwrap_or(0));
    for (place, digit) in digits.iter_mut().enumerate() {
        let bit = place * DIGIT_BITS as usize;
        let pair = limb(bit / 64) | limb(bit / 64 + 1) << 64;
        *digit = (pair >> (bit % 64)) as u64 & DIGIT_MASK;
    }
}

/// Adds up the records at `offsets`, digit by digit. There are at most 64.
fn add_values(records: &Records, offsets: &[usize], sums: &mut Vec<u64>) {
    let words = records.words();
    let width = records.width();
    sums.clear();
    sums.resize(width - 1, 0);
    for &at in offsets {
        for (sum, digit) in sums.iter_mut().zip(&words[at + 1..at + width]) {
            *sum += digit;
        }
    }
}

/// Sets the d-th of `values` to the d-th of `sums` divided by d, counting from 1.
fn divide_sums(sums: &[u64], sum_digits: usize, values: &mut [u64], digits: usize) -> Result<()> {
    let pairs = sums
        .chunks_exact(sum_digits)
        .zip(values.chunks_exact_mut(digits));
    for (divisor, (sum, value)) in (1u64..).zip(pairs) {
        let mut carry = 0;
        for (place, digit) in value.iter_mut().enumerate() {
            carry += sum.get(place).copied().unwrap_or(0);
            *digit = carry & DIGIT_MASK;
            carry >>= DIGIT_BITS;
        }
        let mut remainder = 0;
        for digit in value.iter_mut().rev() {
            let dividend = remainder << DIGIT_BITS | *digit;
            *digit = dividend / divisor;
            remainder = dividend % divisor;
        }
        if carry != 0 || remainder != 0 {
            return Err(Error::internal(
                "a sum over supersets does not divide exactly",
            ));
        }
    }
    Ok(())
}

/// The bits of the greatest value in some records.
fn greatest_bits(records: &[u64], width: usize, digits: usize) -> u32 {
    let bits_at = |place: usize| {
        let values = records.chunks_exact(width);
        let union = values.fold(0, |union, record| {
            (record[1 + place..].iter().step_by(digits)).fold(union, |union, digit| union | digit)
        });
        Some(place as u32 * DIGIT_BITS + union.checked_ilog2()? + 1)
    };
    (0..digits).rev().find_map(bits_at).unwrap_or(0)
}
