//! The minors of a vector of stems, as forms in the last two lines y and z.
//!
//! A stem is a matrix without its last two lines. Each minor that has both is Σ T_ab · y_a · z_b, where
//! T_ab is a permanent of the stem without the positions a and b. If the minors lack lines, the one
//! without y is linear in z, and the one without z is the same form in y.

use super::lines::{Layout, Line, MAX_LENGTH, MAX_LINES};
use crate::count::signed::lanes::{
    FIRST_JOINT_ROW, JOINT_ROWS, MAX_MATRICES, MAX_SHORT_FACTORS, MULTIPLIER, ROWS, START_ROW,
    ShortRow, half_sum, join_rows, joint_row, short_rows, twos_of_permanents,
};
use crate::kernel::arch::{Simd, SimdTask, Vectors};
use crate::kernel::cells_of;

/// For each line of the stems, that of each lane.
pub(super) type StemLines = [[Line; MAX_MATRICES]; MAX_LINES - 2];

pub(super) struct StemMinors {
    layout: Layout,
    /// The sets of positions, by their size.
    sets: Vec<Vec<u16>>,
    /// For each size, the 2s that its permanents are kept without. Then none exceeds 9!/2⁶, and no sum
    /// on the way exceeds twice that.
    twos: [u32; MAX_LENGTH],
    /// For each set of positions, the permanent of as many first lines. If the minors lack lines, the same
    /// follows without each line in turn.
    permanents: Vectors,
    /// The lines that `permanents` is up to date with. Stems that follow each other share most.
    known: Option<StemLines>,
    /// For each row of a walk of y, what it adds to the rows of the forms in z. For the start row, those
    /// rows themselves.
    pub(super) tables: Vectors,
}

impl StemMinors {
    pub(super) fn new(layout: Layout) -> Self {
        let mut sets = vec![Vec::new(); layout.length + 1];
        for set in 0..=layout.all_positions() {
            sets[set.count_ones() as usize].push(set);
        }
        let lists = if layout.minors_lack_lines() {
            layout.lines - 1
        } else {
            1
        };
        Self {
            layout,
            sets,
            twos: std::array::from_fn(|size| twos_of_permanents(size, size)),
            permanents: Vectors::zeroed(lists << layout.length),
            known: None,
            tables: Vectors::zeroed(ROWS * ROWS * MAX_SHORT_FACTORS),
        }
    }

    /// Expands each permanent that has changed along its last line.
    #[inline(always)]
    fn find_permanents<S: Simd>(&mut self, s: S, lines: &StemLines) {
        let Layout { length, .. } = self.layout;
        let count = self.layout.lines - 2;
        let is_known = |&line: &usize| self.known.is_some_and(|known| known[line] == lines[line]);
        let unchanged = (0..count).take_while(is_known).count();
        self.known = Some(*lines);

        let permanents: &mut [S::Bytes] = self.permanents.view_mut();
        permanents[0] = s.splat_short(1);
        for (line, lanes) in lines[..count].iter().enumerate().skip(unchanged) {
            let masks: [u64; MAX_MATRICES / 4] = bytemuck::cast(*lanes);
            let masks = s.load(&masks);
            let mut entries = [s.splat_short(1); MAX_LENGTH];
            for (position, entry) in entries[..length].iter_mut().enumerate() {
                let is_negative = s.shorts_have(masks, s.splat_short(1 << position));
                *entry = s.select_shorts(is_negative, s.splat_short(u16::MAX), *entry);
            }
            let dropped_lines = if self.layout.minors_lack_lines() {
                line
            } else {
                0
            };
            // List 0 has every line, and list i + 1 lacks line i. They are alike up to that line.
            for list in 0..=dropped_lines {
                let size = if list == 0 { line + 1 } else { line };
                let earlier = if list == line { 0 } else { list << length };
                let halvings = self.twos[size] - self.twos[size - 1];
                for &set in &self.sets[size] {
                    let mut sum = s.splat(0);
                    for position in cells_of(set.into()) {
                        let minor = permanents[earlier + usize::from(set ^ 1 << position)];
                        sum = s.add_shorts(sum, s.multiply_shorts(minor, entries[position]));
                    }
                    let place = (list << length) + usize::from(set);
                    permanents[place] = s.shift_signed_shorts(sum, halvings);
                }
            }
        }
    }

    #[inline(always)]
    #[expect(
        clippy::needless_range_loop,
        reason = "the tables are symmetric in two indices"
    )]
    fn make_tables<S: Simd>(&mut self, s: S) {
        let layout = self.layout;
        let length = layout.length;
        let stem_lines = layout.lines - 2;
        let all = usize::from(layout.all_positions());
        let permanents: &[S::Bytes] = self.permanents.view();
        let tables: &mut [[ShortRow<S>; ROWS]] =
            short_rows::<S>(&mut self.tables).as_chunks_mut().0;
        let zero = s.splat(0);

        // A row is twice what a sign adds to a minor without its 2s, so for two signs it is four times.
        let scale = 1 << (self.twos[layout.order - 3] + 2 - layout.twos());
        let scale = s.splat_short(scale);
        for a in 0..length {
            for b in 0..a {
                let others = all ^ 1 << a ^ 1 << b;
                for j in 0..length {
                    let permanent = match layout.minors_lack_lines() {
                        false if j == a || j == b => zero,
                        false => permanents[others ^ 1 << j],
                        true if j + 1 < stem_lines => permanents[((j + 1) << length) + others],
                        true if j + 1 == stem_lines => permanents[others],
                        true => zero,
                    };
                    tables[a][b][j] = s.multiply_shorts(permanent, scale);
                    tables[b][a][j] = tables[a][b][j];
                }
            }
        }
        for a in 0..length {
            let at_ones = half_sum(s, &tables[a][..length]);
            tables[a][START_ROW] = at_ones;
            tables[START_ROW][a] = at_ones;
        }
        if layout.minors_lack_lines() {
            let scale = s.splat_short(1 << (self.twos[layout.order - 2] + 1 - layout.twos()));
            for a in 0..length {
                let row = s.multiply_shorts(permanents[all ^ 1 << a], scale);
                tables[START_ROW][a][stem_lines] = row;
                tables[a][START_ROW][MULTIPLIER] = row;
            }
        }

        let mut start = half_sum(s, &tables[START_ROW][..length]);
        start[length..].fill(s.splat_short(1));
        if layout.minors_lack_lines() {
            start[MULTIPLIER] = start[stem_lines];
        }
        tables[START_ROW][START_ROW] = start;
        for a in (0..length).chain([START_ROW]) {
            join_rows(s, &mut tables[a]);
        }
        for (joint, (other, sign)) in (FIRST_JOINT_ROW..).zip(JOINT_ROWS) {
            for row in used_rows(length) {
                tables[joint][row] = joint_row(s, tables[0][row], &tables[other][row], sign);
            }
        }
    }
}

/// The rows of a table for lines of this length.
#[inline(always)]
pub(super) fn used_rows(length: usize) -> impl Iterator<Item = usize> {
    (0..length).chain(FIRST_JOINT_ROW..START_ROW + 1)
}

/// Makes the tables of some stems.
pub(super) struct FindMinors<'a>(pub(super) &'a mut StemMinors, pub(super) &'a StemLines);

impl SimdTask for FindMinors<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let Self(minors, lines) = self;
        minors.find_permanents(s, lines);
        minors.make_tables(s);
    }
}
