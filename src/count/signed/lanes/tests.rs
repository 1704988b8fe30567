//! The lanes against the sum as its formula reads, on every back end and at the edges of their bounds.

use fastrand::Rng;

use super::*;
use crate::kernel::arch::SimdTask;

/// The forms of one lane.
#[derive(Clone, Copy)]
struct LaneForms {
    rows: ExactRows,
    multiplier: i16,
}

struct Case {
    positions: usize,
    factors: usize,
    lanes: Vec<LaneForms>,
    /// Lines, each list with its weight.
    lines: Vec<(Vec<u16>, i32)>,
}

impl Case {
    fn plain_total(&self, forms: &LaneForms) -> Integer {
        let mut total = Integer::new();
        for (lines, weight) in &self.lines {
            for line in lines {
                let mut product = Integer::from(*weight) * forms.multiplier;
                for j in 0..self.factors {
                    let sign = |position: usize| 1 - 2 * i64::from(line >> position & 1);
                    let term =
                        |position: usize| i64::from(forms.rows[position][j]) * sign(position);
                    product *= (0..self.positions).map(term).sum::<i64>() / 2;
                }
                total += product;
            }
        }
        total
    }

    /// Checks every back end, and returns the lanes that shorts could not take on the last.
    fn check(&self) -> Vec<usize> {
        let mut walk = Walk::default();
        let mut ends = vec![0];
        for (lines, _) in &self.lines {
            lines.iter().for_each(|&line| walk.go_to(line));
            ends.push(walk.steps().len());
        }
        let stretch = |(ends, &(_, weight)): (&[usize], &(Vec<u16>, i32))| Stretch {
            steps: &walk.steps()[ends[0]..ends[1]],
            weight,
        };
        let stretches: Vec<_> = ends.windows(2).zip(&self.lines).map(stretch).collect();

        let wide_lanes = std::cell::RefCell::new(Vec::new());
        for kernel in Kernel::available() {
            let lanes = &self.lanes[..self.lanes.len().min(kernel.short_lanes())];
            let mut sums = LaneSums::new(kernel, self.positions, self.factors);
            if self.factors <= MAX_SHORT_FACTORS {
                kernel.run(WriteRows(self, lanes, &mut sums.rows));
            }
            wide_lanes.borrow_mut().clear();
            sums.add(lanes.len(), &stretches, &|_, lane, rows| {
                wide_lanes.borrow_mut().push(lane);
                *rows = lanes[lane].rows;
                lanes[lane].multiplier.into()
            });
            let mut tallies = vec![Tally::default(); lanes.len()];
            sums.move_totals(&vec![i64::MIN; lanes.len()], &mut tallies);
            for (lane, (tally, forms)) in tallies.iter_mut().zip(lanes).enumerate() {
                let expected = self.plain_total(forms) * i64::MIN;
                assert_eq!(tally.take(), expected, "lane {lane} of {kernel:?}");
            }
        }
        wide_lanes.into_inner()
    }
}

struct WriteRows<'a>(&'a Case, &'a [LaneForms], &'a mut Vectors);

impl SimdTask for WriteRows<'_> {
    type Output = ();

    fn run<S: Simd>(self, s: S) {
        let Self(case, lanes, table) = self;
        let place =
            |row: usize, j: usize, lane| (row * MAX_SHORT_FACTORS + j) * S::LANES / 2 + lane;
        for (lane, forms) in lanes.iter().enumerate() {
            for (position, row) in forms.rows[..case.positions].iter().enumerate() {
                for (j, entry) in row[..case.factors].iter().enumerate() {
                    let short = *entry.clamp(&i16::MIN.into(), &i16::MAX.into()) as i16;
                    table.view_mut()[place(position, j, lane)] = short;
                }
            }
        }
        let rows = short_rows::<S>(table);
        rows[START_ROW] = half_sum(s, &rows[..case.positions]);
        rows[START_ROW][case.factors..].fill(s.splat_short(1));
        join_rows(s, rows);
        if case.factors <= MULTIPLIER {
            for (lane, forms) in lanes.iter().enumerate() {
                table.view_mut()[place(START_ROW, MULTIPLIER, lane)] = forms.multiplier;
            }
        }
    }
}

/// Forms that take these values at every line whose first sign is 1.
fn constant(values: &[i32], multiplier: i16) -> LaneForms {
    let mut rows = ExactRows::default();
    for (entry, value) in rows[0].iter_mut().zip(values) {
        *entry = 2 * value;
    }
    LaneForms { rows, multiplier }
}

/// A case in which nothing cancels: every term is as great as its bounds allow.
fn extreme(factors: usize, lanes: Vec<LaneForms>) -> Case {
    let lines: Vec<u16> = (0..2500).map(|number| number % 512 * 2).collect();
    Case {
        positions: 10,
        factors,
        lanes,
        lines: vec![(lines.clone(), 1), (lines, 400_000)],
    }
}

#[test]
fn random_forms_of_every_size_give_the_plain_sum() {
    let mut random = Rng::with_seed(1);
    for factors in [3, 9, 10, 11, 12, 13, 16] {
        for bits in [3, 5, 6, 7, 9, 13, 16, 22, 30] {
            let positions = random.usize(3..=factors);
            let lane = |random: &mut Rng| {
                let most = 1 << random.u32(bits - 2..=bits);
                let mut rows = ExactRows::default();
                for j in 0..factors {
                    let mut parity = 0;
                    for row in &mut rows[..positions] {
                        row[j] = random.i32(-most..=most);
                        parity ^= row[j] & 1;
                    }
                    rows[0][j] ^= parity;
                }
                let multiplier = if factors <= MULTIPLIER {
                    random.i16(..)
                } else {
                    1
                };
                LaneForms { rows, multiplier }
            };
            let lanes = (0..random.usize(1..=MAX_MATRICES)).map(|_| lane(&mut random));
            let lanes = lanes.collect();
            let mut stretch = || {
                let lines = (0..random.usize(..12)).map(|_| random.u16(..) >> (16 - positions));
                (lines.collect(), random.i32(-999..999))
            };
            let lines = vec![stretch(), stretch(), stretch()];
            let case = Case {
                positions,
                factors,
                lanes,
                lines,
            };
            case.check();
        }
    }
}

#[test]
fn shorts_take_pairs_up_to_their_limit_and_no_further() {
    // 151 · 217 = 2¹⁵ − 1, and 128 · 256 = 2¹⁵.
    let greatest = [151, 217].repeat(6);
    let least = [-151, 217].repeat(6);
    let mixed = [&least[..2], &greatest[2..]].concat();
    for factors in [10, 12] {
        let [low, high] = if factors == 10 {
            [i16::MIN, i16::MAX]
        } else {
            [1, 1]
        };
        let mut lanes = vec![
            constant(&greatest[..factors], high),
            constant(&least[..factors], low),
            constant(&mixed[..factors], low),
        ];
        for pair in [0, 3, factors / 2 - 1] {
            let mut values = greatest[..factors].to_vec();
            values[2 * pair..][..2].copy_from_slice(&[128, 256]);
            lanes.push(constant(&values, high));
        }
        assert_eq!(extreme(factors, lanes).check(), [3, 4, 5]);
    }
}

#[test]
fn a_row_that_is_cut_off_fails_beside_any_factor() {
    let lanes = [0, 1, 2].map(|small| constant(&[1 << 15, small, 1, 1, 1, 1, 1, 1, 1, 1], 1));
    assert_eq!(extreme(10, lanes.to_vec()).check(), [0, 1, 2]);
}

#[test]
fn runs_hold_the_greatest_factors_that_each_plan_allows() {
    for factors in [12, 16] {
        // Neighbours lie either side of the limit of a run of three, four, five or six factors.
        for value in [
            322,
            323,
            1023,
            1024,
            5791,
            5792,
            103_997,
            103_998,
            (1 << 30) - 1,
        ] {
            let lanes = [value, -value].map(|first| {
                let values = [&[first], &[value; MAX_FACTORS][1..factors]].concat();
                constant(&values, 1)
            });
            for weight in [1, 400_000] {
                let mut case = extreme(factors, lanes.to_vec());
                case.lines = vec![(case.lines.remove(0).0, weight)];
                assert_eq!(case.check(), [0, 1]);
            }
        }
    }
}

#[test]
fn a_tally_outgrows_its_words() {
    let mut tally = Tally::default();
    for _ in 0..9 {
        tally.add_product(i128::MAX, i64::MIN);
    }
    assert_eq!(tally.take(), Integer::from(i128::MAX) * i64::MIN * 9);
    assert_eq!(tally.take(), 0);
}

#[test]
fn the_twos_of_permanents_are_all_that_they_share() {
    fn permanent(rows: &[u16], free: u16) -> i64 {
        let Some((row, rest)) = rows.split_first() else {
            return 1;
        };
        let with = |j: usize| (1 - 2 * i64::from(row >> j & 1)) * permanent(rest, free ^ 1 << j);
        crate::kernel::cells_of(free.into()).map(with).sum()
    }
    let mut random = Rng::with_seed(2);
    for columns in 1..=7 {
        for rows in 1..=columns {
            let mut all_bits = 0;
            for _ in 0..40 {
                let signs: Vec<u16> = (0..rows).map(|_| random.u16(..)).collect();
                all_bits |= permanent(&signs, (1 << columns) - 1);
            }
            assert_eq!(all_bits.trailing_zeros(), twos_of_permanents(rows, columns));
        }
    }
}
