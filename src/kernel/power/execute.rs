//! Runs a plan, with one board in each lane.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::plan::{BASE, BLOCK, Column, INPUT_REGISTERS, ONE, Plan, Run, Target, UNROLL};
use crate::kernel::arch::{LimbTask, Limbs};
use crate::kernel::sliced::unrolled;
use crate::kernel::{MAX_SIDE, RookVector};

type Group<L> = [<L as Limbs>::Words; UNROLL];

// The loops below are unrolled by hand for these values.
const _: () = assert!(BLOCK == 4 && UNROLL == 2);

macro_rules! for_each_sum {
    (($k:ident, $u:ident) => $body:block) => {
        unrolled!($k in [0, 1, 2, 3] => { unrolled!($u in [0, 1] => $body); })
    };
}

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
                load_inputs::<L>(bases, self.plan.constant, &mut registers);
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
fn load_inputs<L: Limbs>(bases: &[RookVector], constant: u64, registers: &mut [Group<L>]) {
    let group = UNROLL * L::WORD_LANES;
    let inputs: &mut [u64] = cast_slice_mut(&mut registers[..INPUT_REGISTERS]);
    if bases.len() < group {
        inputs.fill(0);
    }
    for (lane, base) in bases.iter().take(group).enumerate() {
        inputs[ONE * group + lane] = 1;
        inputs[BASE * group + lane] = constant;
        for k in 0..MAX_SIDE {
            inputs[(BASE + 1 + k) * group + lane] = base.0[k].into();
        }
    }
}

#[inline(always)]
fn run_pass<L: Limbs>(l: L, plan: &Plan, registers: &mut [Group<L>], cells: &mut [L::Words]) {
    let mut carry = [[L::Words::zeroed(); UNROLL]; BLOCK];
    let mut later_runs = &plan.runs[..];
    for column in &plan.columns {
        let runs;
        (runs, later_runs) = later_runs.split_at(column.runs.into());
        // Each arm is compiled through to the end, so the second never handles a high part.
        if L::FORMAT.splits_products && column.overflows_limb {
            let sums = Sums::of_column::<true>(l, column, runs, registers);
            sums.deliver(l, column.target, &mut carry, registers, cells);
        } else {
            let sums = Sums::of_column::<false>(l, column, runs, registers);
            sums.deliver(l, column.target, &mut carry, registers, cells);
        }
    }
}

/// The sums of the low and of the high parts of products, for each coefficient of a block.
struct Sums<L: Limbs> {
    low: [Group<L>; BLOCK],
    high: [Group<L>; BLOCK],
}

impl<L: Limbs> Sums<L> {
    /// Without `HIGH`, no product has a high part.
    #[inline(always)]
    fn of_column<const HIGH: bool>(
        l: L,
        column: &Column,
        runs: &[Run],
        registers: &[Group<L>],
    ) -> Self {
        let zeros = [[L::Words::zeroed(); UNROLL]; BLOCK];
        let mut sums = Self {
            low: zeros,
            high: zeros,
        };
        for run in runs {
            sums.add_run::<HIGH>(l, *run, registers);
        }
        let middle = column
            .middle
            .map(|first| &registers[first.into()..][..BLOCK]);
        if let Some(c) = middle {
            unrolled!((i, j) in [(0, 1), (0, 2), (0, 3), (1, 2)] => {
                sums.add_product::<HIGH>(l, i + j, c[i], c[j]);
            });
        }
        if column.doubled {
            for_each_sum!((k, u) => {
                sums.low[k][u] = l.add_words(sums.low[k][u], sums.low[k][u]);
                sums.high[k][u] = l.add_words(sums.high[k][u], sums.high[k][u]);
            });
        }
        if let Some(c) = middle {
            unrolled!(i in [0, 1] => { sums.add_product::<HIGH>(l, 2 * i, c[i], c[i]); });
        }
        sums
    }

    #[inline(always)]
    fn deliver(
        self,
        l: L,
        target: Target,
        carry: &mut [Group<L>; BLOCK],
        registers: &mut [Group<L>],
        cells: &mut [L::Words],
    ) {
        let Self { mut low, mut high } = self;
        match target {
            Target::Whole(first) => {
                let limbs = &mut registers[first.into()..][..BLOCK];
                for_each_sum!((k, u) => { limbs[k][u] = low[k][u]; });
            }
            Target::Place(first) => {
                let limbs = &mut registers[first.into()..][..BLOCK];
                for_each_sum!((k, u) => {
                    let value = l.add_words(low[k][u], carry[k][u]);
                    limbs[k][u] = l.low_limb(value);
                    carry[k][u] = l.add_words(high[k][u], l.carry(value));
                });
            }
            Target::Sum(first) => {
                let cells = &mut cells[first as usize..][..2 * BLOCK];
                if !L::FORMAT.splits_products {
                    for_each_sum!((k, u) => {
                        [low[k][u], high[k][u]] = [l.low_limb(low[k][u]), l.carry(low[k][u])];
                    });
                }
                unrolled!(k in [0, 1, 2, 3] => {
                    cells[k] = l.add_words(cells[k], l.add_words(low[k][0], low[k][1]));
                    let high = l.add_words(high[k][0], high[k][1]);
                    cells[BLOCK + k] = l.add_words(cells[BLOCK + k], high);
                });
            }
        }
    }

    /// A window on `b` slides down by one limb at each step, so a step loads only two limbs.
    #[inline(always)]
    fn add_run<const HIGH: bool>(&mut self, l: L, run: Run, registers: &[Group<L>]) {
        let steps = usize::from(run.steps);
        let a = &registers[run.a.into()..][..steps];
        let (b, above) =
            registers[usize::from(run.b) + 1 - steps..][..steps + BLOCK - 1].split_at(steps);
        let mut window = [above[0], above[1], above[2]];
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            self.add_product::<HIGH>(l, 0, a, b);
            unrolled!(k in [1, 2, 3] => { self.add_product::<HIGH>(l, k, a, window[k - 1]); });
            window = [b, window[0], window[1]];
        }
    }

    #[inline(always)]
    fn add_product<const HIGH: bool>(&mut self, l: L, k: usize, a: Group<L>, b: Group<L>) {
        unrolled!(u in [0, 1] => {
            self.low[k][u] = l.add_low_product(self.low[k][u], a[u], b[u]);
            if HIGH {
                self.high[k][u] = l.add_high_product(self.high[k][u], a[u], b[u]);
            }
        });
    }
}
