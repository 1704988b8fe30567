//! One step: every way to fill a row, and with it the rest of its cycle.

use std::iter::zip;

use super::frame::{COLUMNS, Cycle, Frame, Line, ROWS, SYMBOLS, Turn};
use super::relabel::{QUICK, Relabeller};
use crate::error::{Poll, Result};
use crate::kernel::wide::{MAX_WIDE_SIDE, WideMask};
use crate::kernel::{Kernel, cells_of};

/// The boards that are relabelled together.
const BATCH: usize = 512;

/// A row with fewer columns left than this has too few fillings to need a poll.
pub(super) const COLUMNS_FOR_A_POLL: u32 = 8;

/// What is free while a row is filled, or what one orbit of entries takes of that.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Room {
    /// For each column, the symbols that it lacks.
    pub(super) board: WideMask,
    /// The columns and the symbols that the row lacks.
    pub(super) columns: u16,
    pub(super) symbols: u16,
    /// The columns of the board that have changed since the row was begun.
    pub(super) touched: u16,
}

impl Room {
    pub(super) fn untouched(self) -> Self {
        Self { touched: 0, ..self }
    }

    #[inline(always)]
    fn without(&self, piece: &Self) -> Self {
        Self {
            board: std::array::from_fn(|column| self.board[column] ^ piece.board[column]),
            columns: self.columns ^ piece.columns,
            symbols: self.symbols ^ piece.symbols,
            touched: self.touched | piece.touched,
        }
    }
}

/// Tells whether the row still lacks some column or symbol.
#[derive(Clone, Copy)]
enum Lack {
    Always,
    Never,
    /// If this column lacks this symbol, since the two pairs are in one orbit.
    As(usize, usize),
}

pub(super) struct Step {
    pub(super) cycle: Cycle,
    /// For each column and symbol, what the orbit of that entry of the row takes.
    pieces: Box<[[Room; MAX_WIDE_SIDE]; MAX_WIDE_SIDE]>,
    /// For each column, the symbols whose orbits do not clash with themselves.
    pub(super) allowed: WideMask,
    /// The pairs that this step or an earlier one can take.
    pub(super) reach: WideMask,
    /// For each column, and then for each symbol.
    lacks: [Vec<Lack>; 2],
    /// The cycles of columns and of symbols that matter to later steps, and their pairs.
    pub(super) cycles_left: [Vec<Cycle>; 2],
    later: WideMask,
    pub(super) relabeller: Relabeller,
    /// Whether the paratopism is an isotopism.
    pub(super) keeps_axes: bool,
    /// Whether equivalent rooms are merged in the middle of the row. The relabeller must move no row.
    pub(super) merges_rooms: bool,
    /// If so, the row is begun further while many turn out to be equivalent, until there are this many.
    pub(super) most_openings: usize,
    /// The pairs that some row of a cycle of this length must take, and the number of such rows.
    pub(super) reserved: (WideMask, u32),
}

impl Step {
    /// The step for `cycle`, when the cycles of `earlier` steps are filled.
    pub(super) fn new(frame: &Frame, cycle: Cycle, earlier: &[Step]) -> Self {
        let row = cycle.start;
        let mut pieces = Box::new([[Room::default(); _]; _]);
        let mut allowed = WideMask::default();
        let mut reach = earlier.last().map_or(allowed, |step| step.reach);
        for column in 0..frame.sides[COLUMNS] {
            for symbol in 0..frame.sides[SYMBOLS] {
                if let Some(piece) = piece(frame, [row, column, symbol]) {
                    pieces[column][symbol] = piece;
                    allowed[column] |= 1 << symbol;
                    reach = std::array::from_fn(|j| reach[j] | piece.board[j]);
                }
            }
        }

        let is_done = |other: &Cycle| earlier.iter().any(|step| step.cycle == *other);
        let lack = |(axis, line): Line| {
            let pair = [(ROWS, row), (axis, line)];
            let is_filled = |step: &Step| step.cycle.lines().contains(&line);
            match frame.orbit(pair).find(|pair| pair[0].0 == COLUMNS) {
                Some([(_, column), (_, symbol)]) => Lack::As(column, symbol),
                None if frame.is_left_out(pair) => Lack::Never,
                None if frame.follows_rows(axis) && earlier.iter().any(is_filled) => Lack::Never,
                None => Lack::Always,
            }
        };
        let lacks = [COLUMNS, SYMBOLS].map(|axis| {
            let lines = 0..frame.sides[axis];
            lines.map(|line| lack((axis, line))).collect()
        });

        let [columns, symbols] = [COLUMNS, SYMBOLS].map(|axis| {
            let mut cycles = frame.cycles[axis].clone();
            if frame.follows_rows(axis) {
                cycles.retain(|other| *other != cycle && !is_done(other));
            }
            cycles
        });
        let symbols_left = symbols.iter().flat_map(|cycle| cycle.lines());
        let symbols_left = symbols_left.fold(0, |set, symbol| set | 1 << symbol);
        let mut later = WideMask::default();
        for column in columns.iter().flat_map(|cycle| cycle.lines()) {
            later[column] = symbols_left;
        }
        Self {
            cycle,
            pieces,
            allowed,
            reach,
            lacks,
            later,
            relabeller: Relabeller::new(frame, &columns, &symbols),
            keeps_axes: frame.turn == Turn::None,
            merges_rooms: frame.turn.keeps_rows(),
            most_openings: 1 << 16,
            cycles_left: [columns, symbols],
            reserved: Default::default(),
        }
    }

    /// The start of the row on `board`, if it has one, and how many rows it stands for.
    ///
    /// If some row of this step's kind must take a certain pair, then it may as well be this row.
    pub(super) fn open(&self, board: &WideMask) -> (Room, u32) {
        let is_lacking = |lack: &Lack| match *lack {
            Lack::Always => true,
            Lack::Never => false,
            Lack::As(column, symbol) => board[column] >> symbol & 1 == 1,
        };
        let as_set = |lacks: &Vec<Lack>| {
            let from_last = lacks.iter().rev();
            from_last.fold(0, |set, lack| set << 1 | u16::from(is_lacking(lack)))
        };
        let room = Room {
            board: *board,
            columns: as_set(&self.lacks[0]),
            symbols: as_set(&self.lacks[1]),
            touched: 0,
        };
        let (reserved, rows) = &self.reserved;
        for column in 0..MAX_WIDE_SIDE {
            if let Some(symbol) = cells_of((board[column] & reserved[column]).into()).next() {
                return (room.without(&self.pieces[column][symbol]), *rows);
            }
        }
        (room, 1)
    }

    /// What is left after each way to fill the first column that the row lacks.
    #[inline(always)]
    pub(super) fn choices(&self, room: &Room) -> impl Iterator<Item = Room> {
        let column = room.columns.trailing_zeros() as usize % MAX_WIDE_SIDE;
        let symbols = room.symbols & room.board[column] & self.allowed[column];
        let pieces = &self.pieces[column];
        cells_of(symbols.into()).map(|symbol| room.without(&pieces[symbol % MAX_WIDE_SIDE]))
    }

    /// Makes equivalent rooms nearly always equal, if it `merges_rooms`.
    pub(super) fn relabel_rooms(&self, kernel: Kernel, rooms: &mut [Room]) {
        let mut boards = Vec::from_iter(rooms.iter().map(|room| room.board));
        let mut marks = Vec::from_iter(rooms.iter().map(|room| [room.columns, room.symbols]));
        (self.relabeller).relabel_marked(kernel, &mut boards, &mut marks, QUICK);
        for (room, (board, [columns, symbols])) in rooms.iter_mut().zip(zip(boards, marks)) {
            *room = Room {
                board,
                columns,
                symbols,
                touched: 0,
            };
        }
    }

    /// The board that a finished row leaves to the next step.
    #[inline(always)]
    pub(super) fn board_after(&self, room: &Room) -> WideMask {
        std::array::from_fn(|column| room.board[column] & self.later[column])
    }

    /// Gives `take` the boards that the fillings of the row leave, in batches.
    pub(super) fn fill(
        &self,
        room: &Room,
        poll: Poll<'_>,
        take: &mut dyn FnMut(&mut [WideMask]) -> Result<()>,
    ) -> Result<()> {
        let mut lister = FillingLister {
            step: self,
            boards: Vec::with_capacity(BATCH + MAX_WIDE_SIDE),
            poll,
            take,
        };
        if room.columns == 0 {
            lister.boards.push(self.board_after(room));
        } else {
            lister.list(room)?;
        }
        lister.flush()
    }
}

/// What the orbit of an entry takes, unless two of its entries share a pair of lines.
fn piece(frame: &Frame, [row, column, symbol]: [usize; 3]) -> Option<Room> {
    let first = [(ROWS, row), (COLUMNS, column), (SYMBOLS, symbol)];
    let mut pairs = [WideMask::default(); 3];
    for [(_, i), (_, j), (_, k)] in frame.orbit(first) {
        for (taken, [a, b]) in pairs.iter_mut().zip([[i, j], [i, k], [j, k]]) {
            if taken[a] >> b & 1 == 1 {
                return None;
            }
            taken[a] |= 1 << b;
        }
    }
    let [columns, symbols, board] = pairs;
    let from_last = board.iter().rev();
    let piece = Room {
        board,
        columns: columns[row],
        symbols: symbols[row],
        touched: from_last.fold(0, |set, &taken| set << 1 | u16::from(taken != 0)),
    };
    (!frame.is_left_out([first[0], first[1]])).then_some(piece)
}

struct FillingLister<'a> {
    step: &'a Step,
    boards: Vec<WideMask>,
    poll: Poll<'a>,
    take: &'a mut dyn FnMut(&mut [WideMask]) -> Result<()>,
}

impl FillingLister<'_> {
    fn list(&mut self, room: &Room) -> Result<()> {
        if room.columns.count_ones() >= COLUMNS_FOR_A_POLL {
            (self.poll)()?;
        }
        for next in self.step.choices(room) {
            match next.columns {
                0 => self.boards.push(self.step.board_after(&next)),
                _ => self.list(&next)?,
            }
        }
        if self.boards.len() >= BATCH {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<()> {
        (self.poll)()?;
        (self.take)(&mut self.boards)?;
        self.boards.clear();
        Ok(())
    }
}
