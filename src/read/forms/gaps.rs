//! Where the lines of a block part into panels: at wide gaps, arrows, bars, dots or blank columns.

use std::borrow::Cow;
use std::ops::Range;

use super::line::{Line, LineKind};
use crate::read::table::LONGEST_SIDE;

/// What a gap counts for if it holds a tab, a bar or dots, and if it holds an arrow.
const WIDE_GAP: usize = 1 << 23;
const ARROW_GAP: usize = 1 << 24;

/// The most blank columns between two panels of a spreadsheet.
const MAX_BLANK_COLUMNS: usize = 3;

/// The arrows and relations that are one character.
const ARROWS: &str = "→⇒⟶⟹↦↔⇔=+~≅≃";

/// A token, and the width of the gap before it.
struct Piece<'t> {
    gap: usize,
    text: &'t str,
}

impl Piece<'_> {
    fn length(&self) -> usize {
        self.text.chars().count()
    }
}

fn is_arrow(token: &str) -> bool {
    let is_drawn = token.ends_with('>')
        && token.contains(['-', '=', '~'])
        && token.bytes().all(|byte| b"<-=~>|".contains(&byte));
    is_drawn || token.chars().count() == 1 && ARROWS.contains(token)
}

/// Whether a token is dots between panels. Among rows in threes, three dots are three cells.
fn is_leader(token: &str, line: &str) -> bool {
    let is_dots = |token: &str| token.len() > 2 && token.bytes().all(|byte| byte == b'.');
    let tokens = line.split_whitespace().take(LONGEST_SIDE);
    let mut lengths = tokens
        .filter(|other| !is_dots(other))
        .map(str::len)
        .peekable();
    is_dots(token) && lengths.peek().is_some() && lengths.all(|length| length != token.len())
}

fn pieces(text: &str) -> Vec<Piece<'_>> {
    let mut pieces: Vec<Piece<'_>> = Vec::new();
    let mut gap = 0;
    for part in text.split_inclusive([' ', '\t']) {
        let token = part.trim_end_matches([' ', '\t']);
        if is_arrow(token) && !pieces.is_empty() {
            gap = ARROW_GAP;
        } else if ["|", "||", "…"].contains(&token) || is_leader(token, text) {
            gap = gap.max(WIDE_GAP);
        } else if !token.is_empty() {
            pieces.push(Piece { gap, text: token });
            gap = 0;
        }
        gap += 1;
        if part.ends_with('\t') {
            gap = gap.max(WIDE_GAP);
        }
    }
    pieces
}

/// How many tokens or fields a line has, if it is of the kind of `first`.
pub(super) fn count_like(first: &Line, line: &Line) -> Option<usize> {
    let is_alike = line.kind == LineKind::Text && line.delimiter == first.delimiter;
    is_alike.then(|| match line.delimiter {
        Some(_) => line.split().tokens.len(),
        None => pieces(&line.text).len(),
    })
}

/// How many titles a line holds, if blank fields or wide gaps part them.
pub(super) fn count_titles(line: &Line) -> usize {
    if line.delimiter.is_some() {
        let fields = line.split().tokens;
        return fields.iter().filter(|field| !field.is_empty()).count();
    }
    let later = pieces(&line.text).into_iter().skip(1);
    1 + later.filter(|piece| piece.gap > 1).count()
}

/// A quick test that most lines of a long file fail.
pub(super) fn may_have_panels(line: &Line) -> bool {
    let text = &line.text;
    let mut pairs = text.as_bytes().windows(2);
    match line.delimiter {
        Some(b' ' | b'|') => false,
        Some(delimiter) => pairs.any(|pair| pair == [delimiter; 2] || pair == b"\"\""),
        None => {
            let is_sign = |byte| matches!(byte, b'\t' | b'|' | b'>' | b'=' | b'+' | b'~' | 0x80..);
            let has_sign = text.bytes().fold(false, |has, byte| has | is_sign(byte));
            let is_gap = |pair: &[u8]| matches!(pair, [b' ', b' ' | b'.']);
            let may_have_gap = pairs.fold(false, |has, pair| has | is_gap(pair));
            let has_gap = may_have_gap && (text.trim().contains("  ") || text.contains(" ..."));
            (has_gap || has_sign) && !text.trim_start().starts_with(['[', '{', '('])
        }
    }
}

pub(super) fn has_arrow(line: &Line) -> bool {
    line.delimiter.is_none()
        && pieces(&line.text)
            .iter()
            .any(|piece| piece.gap >= ARROW_GAP)
}

/// The lines of each panel. The lines of the block have as many tokens.
pub(super) fn cut(block: &[Line]) -> Option<Vec<Vec<Line>>> {
    let are_records = block[0].delimiter.is_some();
    let rows: Vec<Vec<Cow<'_, str>>>;
    let ranges = if are_records {
        rows = block.iter().map(|line| line.split().tokens).collect();
        between_blank_columns(&rows)?
    } else {
        let pieces: Vec<_> = block.iter().map(|line| pieces(&line.text)).collect();
        rows = pieces
            .iter()
            .map(|row| row.iter().map(|piece| piece.text.into()).collect())
            .collect();
        between_wide_gaps(&pieces)?
    };
    let part = |line: &Line, tokens: &[Cow<'_, str>]| match are_records {
        true => Line::record(line.number, tokens, line.kind),
        false => Line::new(line.number, tokens.join(" "), line.kind),
    };
    let panel = |columns: Range<usize>| {
        let lines = block.iter().zip(&rows);
        lines
            .map(|(line, row)| part(line, &row[columns.clone()]))
            .collect()
    };
    Some(ranges.into_iter().map(panel).collect())
}

/// Whether all the tokens start, or all end, at even steps.
fn is_aligned(rows: &[Vec<Piece<'_>>]) -> bool {
    (0..2).any(|side| {
        let pitch = |pair: &[Piece<'_>]| pair[1].gap + pair[side].length();
        let mut pairs = rows.iter().flat_map(|row| row.windows(2));
        pairs.all(|pair| pitch(pair) == pitch(&rows[0][..2]))
    })
}

/// The ranges of tokens between the gaps that are wider than the others in every line.
fn between_wide_gaps(rows: &[Vec<Piece<'_>>]) -> Option<Vec<Range<usize>>> {
    let count = rows[0].len();
    let gap_before = |at: usize| rows.iter().map(|row| row[at].gap).min();
    let gaps: Vec<_> = (1..count).filter_map(gap_before).collect();
    let narrowest = *gaps.iter().min()?;
    let mut lengths = rows.iter().flatten().map(Piece::length);
    let are_even = lengths.all(|length| length == rows[0][0].length());
    let least = match is_aligned(rows) {
        // Cells of different lengths, padded to one width, leave gaps of different widths.
        true if !are_even => return None,
        false if gaps.iter().any(|&gap| gap > narrowest) => narrowest + 2 - usize::from(are_even),
        _ => 2,
    };
    let mut cuts = vec![0];
    cuts.extend((1..count).filter(|&at| gaps[at - 1] >= least));
    cuts.push(count);
    (cuts.len() > 2).then(|| cuts.windows(2).map(|pair| pair[0]..pair[1]).collect())
}

/// The ranges of fields of the squares that blank columns part.
fn between_blank_columns(rows: &[Vec<Cow<'_, str>>]) -> Option<Vec<Range<usize>>> {
    let (side, count) = (rows.len(), rows[0].len());
    let is_blank = |column: usize| rows.iter().all(|row| row[column].is_empty());
    (1..=MAX_BLANK_COLUMNS).find_map(|blanks| {
        let starts = (0..count).step_by(side + blanks);
        let is_panel = |start: usize| {
            let end = start + side;
            !(start..end).all(is_blank) && (end..count.min(end + blanks)).all(is_blank)
        };
        let has_room = count > side && (count + blanks) % (side + blanks) == 0;
        let fits = has_room && starts.clone().all(is_panel);
        fits.then(|| starts.map(|start| start..start + side).collect())
    })
}
