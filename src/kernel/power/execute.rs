//! Runs a plan, with one board in each lane.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::plan::{Column, ONE, Plan, Register, Target, UNROLL};
use crate::kernel::arch::{LimbTask, Limbs};
use crate::kernel::sliced::unrolled;
use crate::kernel::{MAX_SIDE, RookVector};

type Group<L> = [<L as Limbs>::Words; UNROLL];

/// Adds `weight` times the cells of the plan, over all the bases, to `totals`.
pub(super) struct Execute<'a> {
    pub(super) plan: &'a Plan,
    pub(super) bases: &'a [RookVector],
    pub(super) weight: u64,
    /// For each cell, the multiples of 1 and of 2⁶⁴.
    pub(super) totals: &'a mut [[u128; 2]],
}

impl LimbTask for Execute<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Limbs>(self, l: L) {
        let zero = L::Words::zeroed();
        let mut registers = vec![[zero; UNROLL]; self.plan.registers];
        let mut cells = vec![zero; self.plan.cells];
        let group = UNROLL * L::WORD_LANES;
        for bases in self.bases.chunks(group.saturating_mul(self.plan.passes)) {
            for bases in bases.chunks(group) {
                load_inputs::<L>(bases, &mut registers);
                run_pass(l, self.plan, &mut registers, &mut cells);
            }
            // All weights together are below 2⁹³ and a board adds under 2⁶² to a cell, so the
            // second part stays below 2⁹¹. The first gains under 2⁶⁴ a call.
            let lanes = cast_slice::<_, u64>(&cells).chunks_exact(L::WORD_LANES);
            for (lanes, total) in lanes.zip(self.totals.iter_mut()) {
                let (mut lower, mut upper) = (0, 0);
                for lane in lanes {
                    lower += lane & 0xffff_ffff;
                    upper += lane >> 32;
                }
                let weight = u128::from(self.weight);
                let (lower, upper) = (weight * u128::from(lower), weight * u128::from(upper));
                let low = lower + ((upper & 0xffff_ffff) << 32);
                total[0] += u128::from(low as u64);
                total[1] += (low >> 64) + (upper >> 32);
            }
            cells.fill(zero);
        }
    }
}

#[inline(always)]
fn load_inputs<L: Limbs>(bases: &[RookVector], registers: &mut [Group<L>]) {
    let group = UNROLL * L::WORD_LANES;
    let inputs: &mut [u64] = cast_slice_mut(&mut registers[usize::from(ONE)..][..1 + MAX_SIDE]);
    if bases.len() < group {
        inputs.fill(0);
    }
    for (lane, base) in bases.iter().take(group).enumerate() {
        inputs[lane] = 1;
        for k in 0..MAX_SIDE {
            inputs[(1 + k) * group + lane] = base.0[k].into();
        }
    }
}

#[inline(always)]
fn run_pass<L: Limbs>(l: L, plan: &Plan, registers: &mut [Group<L>], cells: &mut [L::Words]) {
    let mut carry = [L::Words::zeroed(); UNROLL];
    let mut terms = &plan.terms[..];
    for column in &plan.columns {
        let [mut low, mut high] = if L::FORMAT.splits_products && column.overflows_limb {
            sum_column::<L, true>(l, column, &mut terms, registers)
        } else {
            sum_column::<L, false>(l, column, &mut terms, registers)
        };
        match column.target {
            Target::Store(register) => {
                let register = &mut registers[usize::from(register)];
                unrolled!(u in [0, 1, 2, 3] => {
                    let value = l.add_words(low[u], carry[u]);
                    register[u] = l.low_limb(value);
                    carry[u] = l.add_words(high[u], l.carry(value));
                });
            }
            Target::Sum(cell) => {
                if !L::FORMAT.splits_products {
                    unrolled!(u in [0, 1, 2, 3] => {
                        [low[u], high[u]] = [l.low_limb(low[u]), l.carry(low[u])];
                    });
                }
                unrolled!((at, part) in [(cell as usize, low), (cell as usize + 1, high)] => {
                    let pairs = [l.add_words(part[0], part[1]), l.add_words(part[2], part[3])];
                    cells[at] = l.add_words(cells[at], l.add_words(pairs[0], pairs[1]));
                });
            }
        }
    }
}

/// The low and the high sum of a column, whose terms are taken off the front of `terms`.
#[inline(always)]
fn sum_column<L: Limbs, const HIGH: bool>(
    l: L,
    column: &Column,
    terms: &mut &[[Register; 2]],
    registers: &[Group<L>],
) -> [Group<L>; 2] {
    let (doubled, rest) = terms.split_at(column.doubled.into());
    let (single, rest) = rest.split_at(column.single.into());
    *terms = rest;
    let mut sums = [[L::Words::zeroed(); UNROLL]; 2];
    if !doubled.is_empty() {
        add_products::<L, HIGH>(l, doubled, registers, &mut sums);
        unrolled!(u in [0, 1, 2, 3] => {
            sums[0][u] = l.add_words(sums[0][u], sums[0][u]);
            sums[1][u] = l.add_words(sums[1][u], sums[1][u]);
        });
    }
    add_products::<L, HIGH>(l, single, registers, &mut sums);
    sums
}

#[inline(always)]
fn add_products<L: Limbs, const HIGH: bool>(
    l: L,
    terms: &[[Register; 2]],
    registers: &[Group<L>],
    [low, high]: &mut [Group<L>; 2],
) {
    for &[a, b] in terms {
        let (a, b) = (&registers[usize::from(a)], &registers[usize::from(b)]);
        unrolled!(u in [0, 1, 2, 3] => {
            low[u] = l.add_low_product(low[u], a[u], b[u]);
            if HIGH {
                high[u] = l.add_high_product(high[u], a[u], b[u]);
            }
        });
    }
}
