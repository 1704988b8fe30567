//! The children of some boards: those with one more row, which no other row outranks.

use rustc_hash::FxHashSet;

use super::BoardGenerator;
use super::mask::Mask;
use crate::kernel::arch::{Simd, SimdTask};
use crate::kernel::wide::MAX_WIDE_SIDE;
use crate::kernel::{BoardSize, Kernel};

/// A canonical board, and its |Aut|.
pub(super) type BoardClass<M> = (M, <M as Mask>::Order);

/// The rank of a row is its sum times this, plus the sums of the columns that it meets.
const RANK_OF_A_CELL: u32 = 512;

/// Room for this many children of each parent spares most lists from growing.
const USUAL_CHILDREN: usize = 32;

/// A new row in the low half, and its rank in the high half. Adding cells adds these numbers.
type RankedRow = u32;

/// What a candidate must still show.
#[derive(Clone, Copy)]
struct Origin {
    parent: u32,
    /// Whether an old row ranks as high as the new one.
    is_tied: bool,
    /// Whether a tie, or a symmetry of the parent, may give its class again.
    may_repeat: bool,
}

/// The children of boards that have `rows` rows. It is a task only for the sake of counting bits.
pub(super) struct Children<'a, M: Mask> {
    pub(super) request: &'a BoardGenerator,
    pub(super) kernel: Kernel,
    pub(super) rows: usize,
    pub(super) parents: &'a [BoardClass<M>],
}

impl<M: Mask> SimdTask for Children<'_, M> {
    type Output = Vec<BoardClass<M>>;

    #[inline(always)]
    fn run<S: Simd>(self, _: S) -> Self::Output {
        let (boards, origins) = self.candidates();
        let mut forms = boards.clone();
        let mut orders = vec![M::Order::default(); boards.len()];
        let size = |rows| BoardSize {
            rows,
            columns: self.request.columns,
        };
        M::label(
            self.kernel,
            size(self.rows + 1),
            &boards,
            &mut forms,
            Some(&mut orders),
        );

        // Among rows that tie, the canonical form chooses.
        let mut shortened = boards;
        shortened.clear();
        for (&form, origin) in forms.iter().zip(&origins) {
            if origin.is_tied {
                shortened.push(without_greatest(form, self.rows + 1));
            }
        }
        let mut true_parents = shortened.clone();
        M::label(
            self.kernel,
            size(self.rows),
            &shortened,
            &mut true_parents,
            None,
        );
        let mut true_parents = true_parents.into_iter();

        let mut children = Vec::with_capacity(forms.len());
        let mut siblings = FxHashSet::default();
        let mut parent_of_siblings = 0;
        for ((form, order), origin) in forms.into_iter().zip(orders).zip(origins) {
            let (parent, _) = self.parents[origin.parent as usize];
            if origin.is_tied && true_parents.next() != Some(parent) {
                continue;
            }
            if origin.may_repeat {
                if std::mem::replace(&mut parent_of_siblings, origin.parent) != origin.parent {
                    siblings.clear();
                }
                if !siblings.insert(form) {
                    continue;
                }
            }
            children.push((form, order));
        }
        children
    }
}

impl<M: Mask> Children<'_, M> {
    #[inline(always)]
    fn candidates(&self) -> (Vec<M>, Vec<Origin>) {
        let Self { request, rows, .. } = *self;
        let expected = USUAL_CHILDREN * self.parents.len();
        let mut boards = Vec::with_capacity(expected);
        let mut origins = Vec::with_capacity(expected);
        let mut new_rows = Vec::new();
        let mut rivals = Vec::new();
        for (number, &(parent, order)) in (0..).zip(self.parents) {
            let old_rows = &parent.wide()[..rows];
            let columns = parent.transposed().wide();
            let columns = &columns[..request.columns];
            let heaviest = old_rows
                .iter()
                .fold(0, |most, row| row.count_ones().max(most));
            rivals.clear();
            for &row in old_rows.iter().filter(|row| row.count_ones() == heaviest) {
                rivals.push((row, rank(row, parent)));
            }
            let least_rank = rivals.iter().fold(0, |least, rival| rival.1.max(least));
            list_rows(
                columns,
                request.next_sums(old_rows),
                least_rank,
                &mut new_rows,
            );

            // Exchanging equal lines takes no row of the list to another.
            let is_symmetric =
                order.into() > 1 && order.into() != exchanges(old_rows) * exchanges(columns);
            for &ranked in &new_rows {
                let (row, own) = (ranked as u16, ranked >> 16);
                let mut is_beaten = false;
                let mut is_tied = false;
                for &(rival, old_rank) in &rivals {
                    let new_rank = old_rank + (rival & row).count_ones();
                    is_beaten |= new_rank > own;
                    is_tied |= new_rank == own;
                }
                if !is_beaten && request.suits_columns(columns, row, request.rows - rows - 1) {
                    boards.push(parent.with_row(rows, row));
                    origins.push(Origin {
                        parent: number,
                        is_tied,
                        may_repeat: is_tied | is_symmetric,
                    });
                }
            }
        }
        (boards, origins)
    }
}

/// The rank of one of the rows of `board`.
#[inline(always)]
fn rank(row: u16, board: impl Mask) -> u32 {
    row.count_ones() * RANK_OF_A_CELL + board.cells_in_columns(row)
}

/// The permutations of some lines that only exchange equal ones.
#[inline(always)]
fn exchanges(lines: &[u16]) -> u128 {
    let mut product = 1u64;
    for (place, line) in lines.iter().enumerate() {
        product *= lines[..=place]
            .iter()
            .filter(|&other| other == line)
            .count() as u64;
    }
    product.into()
}

/// The board without the first of its greatest rows.
#[inline(always)]
fn without_greatest<M: Mask>(board: M, rows: usize) -> M {
    let mut greatest = (0, 0);
    for place in 0..rows {
        let own = (rank(board.row(place), board), place);
        greatest = std::hint::select_unpredictable(own.0 > greatest.0, own, greatest);
    }
    let last = board.row(rows - 1);
    board.with_row(greatest.1, last).with_row(rows - 1, 0)
}

/// The rows of at least `least_rank` whose sum is a bit of `sums`. Of equal columns, a row takes the first few.
#[inline(always)]
fn list_rows(columns: &[u16], sums: u32, least_rank: u32, rows: &mut Vec<RankedRow>) {
    /// A shorter list is not worth pruning before its end.
    const LONG_LIST: usize = 256;
    const _: () = assert!(MAX_WIDE_SIDE * MAX_WIDE_SIDE < RANK_OF_A_CELL as usize);

    rows.clear();
    rows.push(0);
    // The rows with the previous column come last, which is all that a column equal to it can follow.
    let mut with_previous = 0;
    for (place, column) in columns.iter().enumerate() {
        let cell = (RANK_OF_A_CELL + column.count_ones() + 1) << 16 | 1 << place;
        let twin = columns[..place].iter().rposition(|other| other == column);
        let end = rows.len();
        rows.extend_from_within(
            if twin == place.checked_sub(1) {
                with_previous
            } else {
                0
            }..,
        );
        for row in &mut rows[end..] {
            *row += cell;
        }
        with_previous = end;
        if let Some(twin) = twin.filter(|twin| twin + 1 < place) {
            keep(rows, end, |row| row >> twin & 1 == 1);
        }
        if rows.len() > LONG_LIST {
            let further_sums = (1 << (columns.len() - place)) - 1;
            keep(rows, 0, |row| sums >> sum_of(row) & further_sums != 0);
            with_previous = rows.partition_point(|row| row >> place & 1 == 0);
        }
    }
    keep(rows, 0, |row| {
        (sums >> sum_of(row) & 1 == 1) & (row >> 16 >= least_rank)
    });
}

#[inline(always)]
fn sum_of(row: RankedRow) -> u32 {
    (row >> 16) / RANK_OF_A_CELL
}

/// Drops the rows from `first` on that are not wanted, without a branch.
#[inline(always)]
fn keep(rows: &mut Vec<RankedRow>, first: usize, is_wanted: impl Fn(RankedRow) -> bool) {
    let tested = &mut rows[first..];
    let mut kept = 0;
    for index in 0..tested.len() {
        let row = tested[index];
        tested[kept] = row;
        kept += usize::from(is_wanted(row));
    }
    rows.truncate(first + kept);
}
