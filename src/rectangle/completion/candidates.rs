//! The entries that a completion may still have, narrowed by matchings.
//!
//! The new entries of one row match its empty columns to distinct symbols. The same goes for a
//! column, and for a symbol that must appear in every row. If a line has no such matching, Hall's
//! condition fails and there is no completion. On the symbols of a filled block, that is Ryser's
//! condition. An entry that lies on no such matching is ruled out, as in Régin's filter.

use super::Grid;
use super::obstacle::{Obstacle, Shortage};
use crate::rectangle::line_set::{LineSet, WIDE_WORDS};
use crate::rectangle::{Entry, Rectangle};

type Lines = LineSet<WIDE_WORDS>;

pub(super) struct Candidates<'a> {
    pub(super) given: &'a Rectangle,
    /// For each axis and each pair of lines across it that shares no given entry, the lines that
    /// may join them in an entry.
    thirds: [Vec<Option<Lines>>; 3],
    is_narrowed: bool,
}

/// The matching problem of one line.
struct LineGraph {
    /// The axis of the line, that whose free lines must all be matched, and that of their partners.
    axes: [usize; 3],
    line: usize,
    /// Each line that must be matched, with its possible partners.
    needs: Vec<(usize, Lines)>,
}

impl<'a> Candidates<'a> {
    /// Fails if Hall's condition does, on some line.
    pub(super) fn new(given: &'a Rectangle) -> Result<Self, Obstacle> {
        Self::after_deductions(given, given)
    }

    /// The same for `given`, which is `original` with entries that every completion has.
    pub(super) fn after_deductions(
        given: &'a Rectangle,
        original: &Rectangle,
    ) -> Result<Self, Obstacle> {
        let [rows, columns, symbols] = given.sides;
        let longest = usize::from(symbols);
        let mut candidates = Self {
            given,
            thirds: Default::default(),
            is_narrowed: given != original,
        };
        for (axis, length) in [(0, columns), (1, rows)] {
            if length > symbols {
                return Err(candidates.obstacle(Shortage::Symbols {
                    axis,
                    length,
                    symbols,
                }));
            }
        }
        let grid = Grid::<WIDE_WORDS>::new(given);
        for axis in 0..3 {
            candidates.thirds[axis] = vec![None; longest * longest];
            for choice in grid.pairs(axis) {
                let position = candidates.position(choice.pair, axis);
                candidates.thirds[axis][position] = Some(choice.lines);
            }
        }
        // A pair of lines with no third at all is the plainest reason, so look for one first.
        for graph in candidates
            .lines()
            .map(|(axes, line)| candidates.graph(axes, line))
        {
            if let Some(&(needy, _)) = graph.needs.iter().find(|need| need.1.is_empty()) {
                return Err(candidates.obstacle(graph.shortage(vec![needy], Vec::new())));
            }
        }
        for graph in candidates
            .lines()
            .map(|(axes, line)| candidates.graph(axes, line))
        {
            graph
                .matching()
                .map_err(|shortage| candidates.obstacle(shortage))?;
        }
        Ok(candidates)
    }

    /// Rules out the entries that lie on no matching of some line. Returns whether there were any,
    /// in which case another call may find more.
    pub(super) fn narrow(&mut self) -> Result<bool, Obstacle> {
        let mut is_changed = false;
        for (axes, line) in self.lines() {
            let graph = self.graph(axes, line);
            let holders = graph
                .matching()
                .map_err(|shortage| self.obstacle(shortage))?;
            for entry in graph.edges_on_no_matching(&holders) {
                self.rule_out(entry);
                is_changed = true;
            }
        }
        Ok(is_changed)
    }

    /// The possible entries of each empty cell.
    pub(super) fn cells(&self) -> impl Iterator<Item = Vec<Entry>> {
        let longest = usize::from(self.given.sides[2]);
        let cells = self.thirds[2].iter().enumerate();
        cells.filter_map(move |(position, symbols)| {
            let entry = |symbol| [position / longest, position % longest, symbol].map(|i| i as u8);
            Some((*symbols)?.members().map(entry).collect())
        })
    }

    /// Whether a completion has an entry on each pair of lines across `axis`.
    pub(super) fn is_required(&self, axis: usize) -> bool {
        self.given.sides[axis] == self.given.sides[2]
    }

    /// A number, below the square of the longest side, for the pair of `entry` across `axis`.
    pub(super) fn position(&self, entry: Entry, axis: usize) -> usize {
        let longest = usize::from(self.given.sides[2]);
        usize::from(entry[(axis + 1) % 3]) * longest + usize::from(entry[(axis + 2) % 3])
    }

    fn obstacle(&self, shortage: Shortage) -> Obstacle {
        Obstacle {
            shortage,
            is_deduced: self.is_narrowed,
        }
    }

    fn rule_out(&mut self, entry: Entry) {
        self.is_narrowed = true;
        for axis in 0..3 {
            let position = self.position(entry, axis);
            if let Some(lines) = &mut self.thirds[axis][position] {
                lines.set(entry[axis].into(), false);
            }
        }
    }

    /// Each matching problem, as its axes and its line.
    fn lines(&self) -> impl Iterator<Item = ([usize; 3], usize)> + use<> {
        let sides = self.given.sides;
        let mut problems = vec![[0, 1, 2], [1, 0, 2], [2, 0, 1], [2, 1, 0]];
        problems.retain(|axes| self.is_required(axes[2]));
        let lines_of =
            move |axes: [usize; 3]| (0..sides[axes[0]].into()).map(move |line| (axes, line));
        problems.into_iter().flat_map(lines_of)
    }

    fn graph(&self, axes: [usize; 3], line: usize) -> LineGraph {
        let mut needs = Vec::new();
        let mut pair = [line as u8; 3];
        for needy in 0..self.given.sides[axes[1]] {
            pair[axes[1]] = needy;
            if let Some(partners) = self.thirds[axes[2]][self.position(pair, axes[2])] {
                needs.push((needy.into(), partners));
            }
        }
        LineGraph { axes, line, needs }
    }
}

/// For each line of the partners' axis, the position in `needs` of the line that is matched to it.
struct Holders {
    of: [u8; Grid::<WIDE_WORDS>::LINES],
    taken: Lines,
}

impl LineGraph {
    fn shortage(&self, needy: Vec<usize>, available: Vec<usize>) -> Shortage {
        Shortage::Partners {
            axes: self.axes,
            line: self.line,
            needy,
            available,
        }
    }

    /// A matching that meets every need, by augmenting paths.
    fn matching(&self) -> Result<Holders, Shortage> {
        let mut holders = Holders {
            of: [0; _],
            taken: Lines::all(0),
        };
        for need in 0..self.needs.len() {
            let mut seen = Lines::all(0);
            if !self.augment(need, &mut holders, &mut seen) {
                // The partners that the search saw are all that their holders and this line have.
                let rivals = seen.members().map(|partner| holders.of[partner].into());
                let mut needy: Vec<_> = rivals.chain([need]).map(|i| self.needs[i].0).collect();
                needy.sort_unstable();
                return Err(self.shortage(needy, seen.members().collect()));
            }
        }
        Ok(holders)
    }

    fn augment(&self, need: usize, holders: &mut Holders, seen: &mut Lines) -> bool {
        let partners = self.needs[need].1;
        if let Some(free) = (partners & !holders.taken).members().next() {
            holders.taken.toggle(free);
            holders.of[free] = need as u8;
            return true;
        }
        while let Some(partner) = (partners & !*seen).members().next() {
            seen.toggle(partner);
            if self.augment(holders.of[partner].into(), holders, seen) {
                holders.of[partner] = need as u8;
                return true;
            }
        }
        false
    }

    /// A line can take another's partner exactly if a chain of such moves ends at a partner that is
    /// free, or at the one that the line gave up.
    fn edges_on_no_matching(&self, holders: &Holders) -> Vec<Entry> {
        let partners_of_holder = |partner: usize| self.needs[usize::from(holders.of[partner])].1;
        // Warshall's closure: item p holds where a chain can end if it starts by taking p.
        let mut reach = [Lines::all(0); Grid::<WIDE_WORDS>::LINES];
        for partner in holders.taken.members() {
            reach[partner] = partners_of_holder(partner);
        }
        for middle in holders.taken.members() {
            for start in holders.taken.members() {
                if reach[start].contains(middle) {
                    reach[start] = reach[start] | reach[middle];
                }
            }
        }

        let mut edges = Vec::new();
        for own in holders.taken.members() {
            let (needy, partners) = self.needs[usize::from(holders.of[own])];
            for wanted in (partners & holders.taken).members() {
                let ends = reach[wanted];
                if !ends.contains(own) && (ends & !holders.taken).is_empty() {
                    let mut entry = [self.line as u8; 3];
                    entry[self.axes[1]] = needy as u8;
                    entry[self.axes[2]] = wanted as u8;
                    edges.push(entry);
                }
            }
        }
        edges
    }
}
