//! Grids in columns of a fixed width, where dots pad the cells or spaces stand for the empty ones.
//! Their rows are put back with a space between cells, and a dot for each empty cell.
//!
//! ```text
//! ..0..1..2      123      1 2 3
//! ..1..2..0      2 1      2   1
//! ..2..0..1      312          2
//! ```

use std::ops::RangeInclusive;

use super::line::{Line, LineKind};
use super::{Scanner, plain};
use crate::read::cell::is_plain_cell;
use crate::read::doubt::{Notes, Support};
use crate::read::fault::Parsed;
use crate::read::notes;
use crate::read::options::InputFormat;
use crate::read::row::Item;
use crate::read::rule::rules;
use crate::read::table::{LONGEST_SIDE, may_be_latin};

/// A longer run of digits repeats one, so it is a whole square and no row.
const LONGEST_ROW_OF_DIGITS: usize = 10;

/// A run of characters between padding, and how many characters stand before it.
#[derive(Clone, Copy)]
struct Span<'t> {
    start: usize,
    text: &'t str,
}

impl Span<'_> {
    fn end(self) -> usize {
        self.start + self.text.chars().count()
    }
}

fn spans(text: &str, padding: char) -> impl Iterator<Item = Span<'_>> + Clone {
    let mut start = 0;
    let spans = text.trim_end().split(padding).map(move |text| {
        let span = Span { start, text };
        start = span.end() + 1;
        span
    });
    spans.filter(|span| !span.text.is_empty())
}

/// Whether the line holds only cells and spaces. A line of spaces may be a row of empty cells.
fn may_be_row(line: &Line) -> bool {
    let is_run = |token: &str, characters: RangeInclusive<u8>| {
        token
            .bytes()
            .all(|byte| byte == b'.' || characters.contains(&byte))
    };
    // Few words have only the first letters of the alphabet.
    let is_cells = |token: &str| {
        let mut alphabets = [b'0'..=b'9', b'A'..=b'Z', b'a'..=b'l'].into_iter();
        alphabets.any(|characters| is_run(token, characters)) || is_plain_cell(token)
    };
    let is_plain = |byte: u8| matches!(byte, b'0'..=b'9' | b'.' | b' ');
    matches!(line.kind, LineKind::Text | LineKind::Blank)
        && line.delimiter.is_none()
        && !line.text.is_empty()
        && (line.text.bytes().all(is_plain) || line.text.split(' ').all(is_cells))
}

pub(super) fn read(line: &Line, scanner: &mut Scanner<'_>) -> Parsed<bool> {
    let is_whole_square = || {
        line.text.len() > LONGEST_ROW_OF_DIGITS
            && line.text.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_detected = scanner.settings.format == InputFormat::Auto;
    if line.number <= scanner.padding_seen_to
        || !is_detected
        || is_whole_square()
        || !may_be_row(line)
    {
        return Ok(false);
    }
    let shape = scanner.settings.shape;
    // Among dots, a line of spaces is no row.
    let is_dotted = line.text.contains('.') && !line.text.trim_end().contains(' ');
    let goes_on = |next: &Line| may_be_row(next) && !(is_dotted && next.is_spacing());
    let below = scanner.source.peek_while(LONGEST_SIDE, goes_on);
    let last_line = below.last().unwrap_or(line).number;
    scanner.padding_seen_to = last_line;
    let block: Vec<_> = std::iter::once(line).chain(below).collect();
    let has_spaces = block.iter().any(|line| {
        line.text.trim().contains(' ') || line.text.starts_with(' ') && !line.text.contains('.')
    });
    let padding = if has_spaces { ' ' } else { '.' };
    let Some(grid) = PaddedGrid::of(&block, padding, shape) else {
        return Ok(false);
    };
    let lines: Vec<_> = (block.iter().zip(&grid.rows))
        .map(|(line, text)| Line::new(line.number, text.clone(), LineKind::Text))
        .collect();
    let support = match shape {
        Some([height, width, _]) if [height, width] == [block.len(), grid.width] => {
            Support::Certain
        }
        Some(_) if grid.is_several => Support::Certain,
        Some(_) => Support::Unlikely,
        None if scanner.stated_sides[0] == Some(block.len())
            && scanner.stated_sides[1] != Some(grid.width) =>
        {
            Support::Unlikely
        }
        None if has_spaces => as_gaps_for_empty_cells(&grid),
        None => as_padded_with_dots(&grid),
    };
    let rows = lines
        .iter()
        .map(|line| plain::row(line, scanner.settings.marker(), &mut scanner.words));
    let cells: Vec<_> = rows.flat_map(|row| row.cells).collect();
    let is_latin = cells.len() == lines.len() * grid.width && may_be_latin(&cells, grid.width);
    if support == Support::Unlikely || !is_latin && !grid.is_several {
        return Ok(false);
    }
    let mut notes = Notes::default();
    let doubt = if has_spaces {
        &notes::GAPS_ARE_EMPTY
    } else {
        &notes::PADDED_WITH_DOTS
    };
    let is_taken = notes.settle(doubt, support, line.number)?;
    scanner.emit(Item::Notes(notes));
    if is_taken {
        scanner.source.skip(lines.len() - 1);
        scanner.source.put_back(lines);
    }
    Ok(is_taken)
}

/// A block of lines as a grid of columns with one width, and the facts about it.
struct PaddedGrid {
    /// The text of each row, with spaces between its cells.
    rows: Vec<String>,
    width: usize,
    /// The characters from one column to the next.
    pitch: usize,
    weight: usize,
    /// A row below the first has an empty cell before a filled one, or spaces for one at its end.
    has_gap: bool,
    /// The rows hold several full squares, with more padding between them.
    is_several: bool,
}

/// Which end of a span keeps to its column, counted from 1.
type Edge = fn(Span<'_>) -> usize;

/// The edge of the first column, and the characters from one column to the next.
#[derive(Clone, Copy)]
struct Ruling {
    first: usize,
    pitch: usize,
}

impl Ruling {
    /// The widest columns that hold all the spans.
    fn of_spans(rows: &[Vec<Span<'_>>], edge: Edge) -> Option<Self> {
        let edges = || rows.iter().flatten().map(|&span| edge(span));
        let first = edges().min()?;
        let pitch = edges().fold(0, |pitch, edge| gcd(edge - first, pitch));
        (pitch > 0).then_some(Self { first, pitch })
    }

    /// The `width` columns that fill lines of one length. Some of them may be empty throughout.
    fn of_length(block: &[&Line], width: usize) -> Option<Self> {
        let length = block[0].text.len();
        let pitch = length.div_ceil(width);
        let first = length
            .checked_sub((width - 1) * pitch)
            .filter(|&first| first > 0)?;
        block
            .iter()
            .all(|line| line.text.len() == length)
            .then_some(Self { first, pitch })
    }
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl PaddedGrid {
    fn of(block: &[&Line], padding: char, shape: Option<[usize; 3]>) -> Option<Self> {
        let height = block.len();
        let count = |line: &&Line| {
            line.text
                .as_bytes()
                .split(|&byte| char::from(byte) == padding)
                .filter(|token| !token.is_empty())
                .count()
        };
        let first_count = count(&block[0]);
        let is_even = block.iter().all(|line| count(line) == first_count);
        let is_indented = |line: &&Line| line.text.starts_with(' ') || line.text.contains("  ");
        let is_ordinary = match padding {
            ' ' => is_even && (first_count >= height || !block.iter().any(is_indented)),
            // Four characters are a square of order 2, if anything.
            _ => block[0].text.len() <= height.max(4),
        };
        if !(2..=LONGEST_SIDE).contains(&height) || is_ordinary {
            return None;
        }
        let rows: Vec<Vec<_>> = block
            .iter()
            .map(|line| spans(&line.text, padding).collect())
            .collect();
        let aligns = |edge: fn(Span<'_>) -> usize| {
            rows.iter().all(|row| {
                row.iter()
                    .map(|&span| edge(span))
                    .eq(rows[0].iter().map(|&span| edge(span)))
            })
        };
        let is_full = aligns(|span| span.end()) || aligns(|span| span.start);
        if is_full && padding == ' ' {
            return None;
        }
        let wanted = shape.map_or(height, |[_, width, _]| width);
        if is_full && Self::holds_several(&rows, shape) {
            let rows = block
                .iter()
                .map(|line| line.text.replace('.', " "))
                .collect();
            return Some(Self {
                rows,
                width: first_count,
                pitch: 0,
                weight: height * first_count,
                has_gap: false,
                is_several: true,
            });
        }
        let is_packed = padding == ' ' && rows.iter().flatten().any(|span| span.text.len() > 1);
        let characters: Vec<_> = block.iter().map(|line| characters(&line.text)).collect();
        let mut ways: Vec<(&[Vec<Span<'_>>], Edge)> =
            vec![(&rows, |span| span.end()), (&rows, |span| span.start + 1)];
        if is_packed {
            ways.push((&characters, |span| span.end()));
        }
        let grids = |way: usize| {
            let (rows, edge) = ways[way];
            let rulings = Ruling::of_spans(rows, edge)
                .into_iter()
                .chain(Ruling::of_length(block, wanted));
            let is_possible = move |ruling: &Ruling| ruling.pitch > 1 || is_packed;
            rulings
                .filter(is_possible)
                .filter_map(move |ruling| Self::with_ruling(block, rows, edge, ruling))
        };
        let fits = |grid: &Self| grid.width == wanted || is_full && shape.is_none();
        (0..ways.len()).flat_map(grids).find(fits)
    }

    /// Whether full rows hold several squares: spread out as in `0.1...1.0`, or packed as in
    /// `123...132`.
    fn holds_several(rows: &[Vec<Span<'_>>], shape: Option<[usize; 3]>) -> bool {
        let (height, first) = (rows.len(), &rows[0]);
        let gaps: Vec<_> = first
            .windows(2)
            .map(|pair| pair[1].end() - pair[0].end())
            .collect();
        let is_spread =
            first.len() > height && first.len() % height == 0 && gaps[height - 1] > gaps[0];
        let repeats = |row: &Vec<Span<'_>>| {
            row.len() > 1 && row[0].text.chars().any(|c| row[1].text.contains(c))
        };
        let is_packed =
            rows.iter().flatten().all(|span| span.text.len() == height) && rows.iter().all(repeats);
        height > 2
            && (is_spread || is_packed)
            && shape.is_none_or(|sides| sides[..2] == [height; 2])
    }

    /// The grid in which the `edge` of each span marks its column, if the spans fit the ruling.
    fn with_ruling(
        block: &[&Line],
        rows: &[Vec<Span<'_>>],
        edge: Edge,
        Ruling { first, pitch }: Ruling,
    ) -> Option<Self> {
        let spans = || rows.iter().flatten().copied();
        let is_in_column = |span: Span<'_>| {
            edge(span)
                .checked_sub(first)
                .is_some_and(|offset| offset % pitch == 0)
        };
        let is_cell =
            |span: Span<'_>| is_plain_cell(span.text) && span.text.chars().count() < pitch.max(2);
        if !spans().all(|span| is_in_column(span) && is_cell(span)) {
            return None;
        }
        let column = |span: Span<'_>| (edge(span) - first) / pitch;
        let mut width = spans().map(column).max()? + 1;
        // Spaces at the end of every line show columns that are empty throughout.
        let shortest = block.iter().map(|line| line.text.chars().count()).min()?;
        if shortest >= first + width * pitch {
            width = ((shortest - first) / pitch + 1).min(rows.len().max(width));
        }
        if width > LONGEST_SIDE {
            return None;
        }
        let text = |row: &Vec<Span<'_>>| {
            let mut cells = vec!["."; width];
            for &span in row {
                cells[column(span)] = span.text;
            }
            cells.join(" ")
        };
        let has_gap = |(line, row): (&&Line, &Vec<Span<'_>>)| {
            let reaches_end = line.text.chars().count() >= first + (width - 1) * pitch;
            row.len() < width
                && (reaches_end || row.last().is_some_and(|&last| column(last) >= row.len()))
        };
        Some(Self {
            rows: rows.iter().map(text).collect(),
            width,
            pitch,
            weight: spans().count(),
            has_gap: block.iter().zip(rows).skip(1).any(has_gap),
            is_several: false,
        })
    }

    fn is_full(&self) -> bool {
        self.weight == self.rows.len() * self.width
    }

    fn is_square(&self) -> bool {
        self.rows.len() == self.width && self.width > 2
    }
}

/// A span for each character that is not a space.
fn characters(text: &str) -> Vec<Span<'_>> {
    let all = text.char_indices().enumerate();
    let spans = all.map(|(start, (at, c))| Span {
        start,
        text: &text[at..at + c.len_utf8()],
    });
    spans.filter(|span| span.text != " ").collect()
}

rules! {
    /// The support for reading spaces as empty cells.
    fn as_gaps_for_empty_cells(grid: &PaddedGrid) else Unlikely;

    /// A row that is merely short may have lost a cell, but a gap in it was left on purpose.
    gaps_leave_a_square: Likely if grid.has_gap && grid.rows.len() == grid.width,
        "1 2 3\n2\n3   2" => "3x3x3:123/2../3.2 noted";
}

rules! {
    /// The support for reading dots as padding, and not as empty cells.
    fn as_padded_with_dots(grid: &PaddedGrid) else Unlikely;

    /// No partial rectangle has the same columns full, and all the others empty.
    dots_part_full_squares: Likely if grid.is_several || grid.is_square() && grid.is_full(),
        ".1.2.3\n.2.3.1\n.3.1.2" => "3x3x3:123/231/312 noted";
    /// Symbols do not keep to every third column by chance.
    dots_pad_a_partial_square: Likely
        if grid.is_square() && grid.pitch > 2 && grid.weight > grid.width + 1,
        "..1..2..3\n..2.....1\n.....1..2" => "3x3x3:123/2.1/.12 noted";
    /// Every other column of a small rectangle may be empty by chance.
    dots_may_pad_a_rectangle: Plausible
        if grid.width > 2 && (grid.is_full() || grid.is_square() && grid.weight > grid.width + 1),
        "..0..1..2..3\n..2..3..0..1"
            => "2x12x12:.,.,1,.,.,2,.,.,3,.,.,4/.,.,3,.,.,4,.,.,1,.,.,2 noted";
}
