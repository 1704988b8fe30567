//! A DIMACS colouring instance, in which the benchmarks of completion come. Its vertices are the
//! cells of a square, row by row, and its colours are the symbols:
//!
//! ```text
//! c a comment
//! p edges 4 4
//! e 1 2        an edge joins two cells of a row or a column
//! f 1 2        cell 1 holds symbol 2
//! f 2 1 2      cell 2 may hold either symbol, so it is empty
//! ```

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Scanner;
use super::line::Line;
use crate::read::cell::{Cell, Marker};
use crate::read::fault::{Fault, Parsed};
use crate::read::row::Item;
use crate::read::table::{LONGEST_SIDE, Table, TableKind};

/// The most lines of comments that may stand above the line `p`.
const MAX_COMMENT_LINES: usize = 1000;

fn is_comment(line: &Line) -> bool {
    line.is_spacing() || line.text.split_whitespace().next() == Some("c")
}

/// The number of vertices that a line such as `p edge 9 18` gives.
fn vertices(line: &Line) -> Option<usize> {
    let mut tokens = line
        .text
        .trim_start()
        .strip_prefix(['p', 'P'])?
        .split_whitespace();
    let kind = tokens.next()?.to_lowercase();
    let vertices = tokens.next()?.parse().ok()?;
    ["edge", "edges", "col"]
        .contains(&kind.as_str())
        .then_some(vertices)
}

/// Takes the comments above an instance, which would pass for rows of letters.
fn skip_comments(scanner: &mut Scanner<'_>) -> bool {
    let count = scanner
        .source
        .peek_while(MAX_COMMENT_LINES, is_comment)
        .len();
    let is_instance = scanner.source.peek(count).and_then(vertices).is_some();
    if is_instance {
        scanner.source.skip(count);
    }
    is_instance
}

pub(super) fn read(line: &Line, scanner: &mut Scanner<'_>) -> Parsed<bool> {
    if is_comment(line) {
        return Ok(skip_comments(scanner));
    }
    let Some(vertices) = vertices(line) else {
        return Ok(false);
    };
    let order = vertices.isqrt();
    if order > LONGEST_SIDE {
        return Err(Fault::too_many(line.number, "rows and columns"));
    }
    if order * order != vertices || order == 0 {
        return Err(no_square(
            line.number,
            &format!("{vertices} vertices make no square"),
        ));
    }
    let mut instance = Colouring {
        order,
        edges: FixedBitSet::with_capacity(2 * vertices * order),
        lists: vec![None; vertices],
    };
    let is_part = |next: &Line| {
        is_comment(next)
            || ["e ", "f ", "e\t", "f\t"]
                .iter()
                .any(|start| next.text.trim_start().starts_with(start))
    };
    while let Some(next) = scanner.source.next_if(is_part) {
        if !is_comment(&next) {
            instance.add(&next)?;
        }
    }
    scanner.emit(Item::Whole(Box::new(instance.into_table(line.number)?)));
    Ok(true)
}

fn no_square(line: u64, reason: &str) -> Fault {
    let message = format!(
        "this graph is not that of a Latin square, as {reason}: \
         give one whose vertices are the cells, row by row"
    );
    Fault::invalid(line, message)
}

struct Colouring {
    order: usize,
    /// For each cell, whether an edge joins it to each later cell of its row, and of its column.
    edges: FixedBitSet,
    /// For each cell with a line `f`: that line, and the colours on it.
    lists: Vec<Option<(u64, Vec<u8>)>>,
}

impl Colouring {
    fn add(&mut self, line: &Line) -> Parsed<()> {
        let order = self.order;
        let is_edge = line.text.trim_start().starts_with('e');
        let numbers = line
            .text
            .split_whitespace()
            .skip(1)
            .map(|token| token.parse().ok());
        let numbers: Vec<usize> = numbers.collect::<Option<_>>().unwrap_or_default();
        let is_vertex = |number: usize| (1..=order * order).contains(&number);
        match numbers[..] {
            [one, other] if is_edge && is_vertex(one) && is_vertex(other) => {
                let [first, second] = [one.min(other) - 1, one.max(other) - 1];
                let neighbour = match (
                    first / order == second / order,
                    first % order == second % order,
                ) {
                    (true, false) => second % order,
                    (false, true) => order + second / order,
                    _ => return Err(no_square(line.number, "this edge is in no row or column")),
                };
                self.edges.insert(2 * order * first + neighbour);
            }
            [vertex, ref colours @ ..]
                if !is_edge
                    && is_vertex(vertex)
                    && self.lists[vertex - 1].is_none()
                    && !colours.is_empty()
                    && colours.iter().all(|colour| (1..=order).contains(colour)) =>
            {
                let mut colours: Vec<_> = colours.iter().map(|&colour| colour as u8).collect();
                colours.sort_unstable();
                colours.dedup();
                self.lists[vertex - 1] = Some((line.number, colours));
            }
            _ => {
                let message = format!(
                    "this line is out of place: give e two vertices from 1 to {}, \
                     and give f each vertex once, with colours from 1 to {order}",
                    order * order
                );
                return Err(Fault::invalid(line.number, message));
            }
        }
        Ok(())
    }

    fn into_table(self, line: u64) -> Parsed<Table> {
        let order = self.order;
        let needed = order * order * (order - 1);
        let found = self.edges.count_ones(..);
        if found != needed {
            let reason = format!("it has {found} of the {needed} edges");
            return Err(no_square(line, &reason));
        }
        let cell = |list: &Option<(u64, Vec<u8>)>| match list {
            Some((_, colours)) if colours.len() == 1 => Cell::Number(colours[0].into()),
            _ => Cell::Empty(Marker::BLANK),
        };
        let cells: Vec<_> = self.lists.iter().map(cell).collect();
        // A list may leave out the colours that the filled cells of its row and column rule out.
        for (at, list) in self.lists.iter().enumerate() {
            let Some((number, colours)) = list
                .as_ref()
                .filter(|(_, colours)| (2..order).contains(&colours.len()))
            else {
                continue;
            };
            let row = &cells[at - at % order..][..order];
            let column = cells[at % order..].iter().step_by(order);
            let mut known: FxHashSet<_> =
                row.iter().chain(column).map(|cell| cell.size()).collect();
            known.extend(colours.iter().map(|&colour| usize::from(colour)));
            if !(1..=order).all(|colour| known.contains(&colour)) {
                let message = "this cell is allowed only some of the symbols, \
                               which a partial Latin square cannot say: list one colour or all";
                return Err(Fault::invalid(*number, message));
            }
        }
        let mut table = Table::new(vec![line], cells, order, TableKind::Stated { first: 1 });
        table.sides = [Some(order); 3];
        Ok(table)
    }
}
