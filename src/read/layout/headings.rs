//! Telling labels from cells: ranks the ways to strip each [`frame`], and takes the best or none.

use super::border::{Border, Stripping};
use super::frame;
use crate::read::doubt::{Doubt, Notes, Support};
use crate::read::fault::Parsed;
use crate::read::notes;
use crate::read::options::Settings;
use crate::read::row::Row;
use crate::read::table::{Labels, Sides, Table};
use crate::read::words::Words;
use crate::sorting;

const HEADINGS_REMEDY: &str = "if the first row or column holds labels, give `headings = yes`";

pub(super) enum Found {
    /// A table without its headings, and how many rows it took with them.
    Body(usize, Table),
    /// The rows are to be cut as bare ones, after any that hold the labels of the columns.
    Above(Around),
}

/// What stands above a table that is yet to be cut, and what is in doubt about it.
#[derive(Default)]
pub(super) struct Around {
    pub(super) rows: usize,
    labels: Option<Box<Labels>>,
    notes: Notes,
    remedy: Option<&'static str>,
}

impl Around {
    pub(super) fn apply_to(self, table: &mut Table) {
        table.notes.append(&self.notes);
        table.remedy = self.remedy;
        table.labels = self
            .labels
            .filter(|labels| labels.columns.len() == table.width);
    }
}

/// Looks for headings at the start of the rows, and in the title above them.
pub(super) fn find(
    title: Option<&Row>,
    rows: &[Row],
    sides: Sides,
    settings: &Settings,
    words: &mut Words,
) -> Parsed<Found> {
    if settings.headings == Some(false) {
        return Ok(Found::Above(Around::default()));
    }
    let frames = frame::all(title, rows, settings, words);
    let mut ways = Vec::new();
    for border in [Border::Both, Border::Top, Border::Side] {
        ways.extend(
            frames
                .iter()
                .filter_map(|frame| Stripping::new(frame, border, words)),
        );
    }
    let could_be_latin = ways.iter().any(|way| way.body.is_latin);
    narrow(&mut ways, sides);
    // The sort is stable, so labels on both sides go first among equals.
    sorting::by_key(&mut ways, |way| std::cmp::Reverse(rank(way)));
    let mut notes = Notes::default();
    let chosen = match settings.headings {
        _ if ways.is_empty() => None,
        Some(_) => Some(offered_by_note(&ways)),
        None => {
            let (chosen, doubt, support) = weigh(&ways);
            notes.settle(doubt, support, rows[0].line)?;
            chosen
        }
    };
    let Some(chosen) = chosen.map(|at| ways.swap_remove(at)) else {
        let remedy = could_be_latin.then_some(HEADINGS_REMEDY);
        return Ok(Found::Above(Around {
            notes,
            remedy,
            ..Around::default()
        }));
    };
    let Stripping {
        frame,
        mut table,
        body,
        ..
    } = chosen;
    // Without row labels, it takes the rules for bare rows to see where a table ends.
    let has_sure_end =
        !frame.is_from_title && body.is_latin && body.is_square || frame.has_margins();
    if chosen.border == Border::Top && !has_sure_end {
        return Ok(Found::Above(Around {
            rows: frame.rows_above_body,
            labels: table.labels,
            notes,
            remedy: None,
        }));
    }
    if let Some(ragged) = &frame.ragged {
        return Err(ragged.clone());
    }
    table.notes = notes;
    Ok(Found::Body(frame.taken, table))
}

/// Drops the ways that a title or the stated sides rule out.
fn narrow(ways: &mut Vec<Stripping<'_>>, sides: Sides) {
    // Below a title that numbers the columns, the first row is no heading.
    let is_heading = |way: &Stripping<'_>| {
        way.frame.is_from_title
            && way.has_numbered_columns
            && way.support.is_taken()
            && way.body.is_latin
    };
    if ways.iter().any(is_heading) {
        ways.retain(|way| way.frame.is_from_title);
    }
    // Blank rows that complete a square of letters are its rows, so its first letters are no labels.
    let is_square_of_letters = |way: &Stripping<'_>| {
        let is_under_title = way.frame.is_from_title && way.border == Border::Top;
        is_under_title && way.body.is_tight_square() && way.body.is_alphabetical
    };
    if ways.iter().any(is_square_of_letters) {
        ways.retain(|way| !way.frame.spans_gaps);
    }
    let [Some(height), Some(width), _] = sides else {
        return;
    };
    ways.retain(|way| {
        let may_head_several = way.border == Border::Top && way.support == Support::Certain;
        way.body.width == width && (way.body.height == height || may_head_several)
    });
    // The size says how many rows and columns are left over for labels.
    for way in ways
        .iter_mut()
        .filter(|way| way.support > Support::Unlikely)
    {
        way.support = Support::Certain;
    }
}

/// The better way has the greater rank. Of ways that would be taken, the better body wins.
fn rank(way: &Stripping<'_>) -> impl Ord + use<> {
    // A title is dropped in any case, so it counts only if nothing else does.
    let is_only_title = way.frame.is_from_title && way.border == Border::Top;
    let support = if is_only_title {
        Support::Unlikely
    } else {
        way.support.min(Support::Likely)
    };
    let goodness = u8::from(way.body.is_latin) + u8::from(way.body.is_latin && way.body.is_square);
    (support, is_only_title, goodness, way.support)
}

/// Of ways in order of rank: the place of the one to take, and the doubt that is left about it.
fn weigh(ways: &[Stripping<'_>]) -> (Option<usize>, &'static Doubt, Support) {
    let best = &ways[0];
    let is_latin_if_bare = best.frame.whole.is_latin;
    let rival = |has_both_sides: bool, least: Support| {
        let is_rival = |way: &Stripping<'_>| {
            way.body.is_latin
                && way.support >= least
                && (way.border == Border::Both) == has_both_sides
        };
        ways.iter().skip(1).position(is_rival).map(|at| at + 1)
    };
    let is_full_square = best.body.is_square && best.body.is_full && best.body.fits;
    match (best.support, best.border) {
        (Support::Unlikely, _) => (None, &notes::HEADINGS, Support::Unlikely),
        // What is Latin as a whole is read as a whole.
        (Support::Plausible, _) if is_latin_if_bare => (None, &notes::HEADINGS, Support::Plausible),
        (Support::Plausible, _) if !is_full_square => {
            (Some(0), &notes::HEADINGS_THAT_CLASH, Support::Likely)
        }
        (Support::Likely, Border::Both) if rival(false, Support::Likely).is_some() => {
            (Some(0), &notes::HEADINGS_ON_BOTH_SIDES, Support::Likely)
        }
        (Support::Likely | Support::Certain, Border::Top | Border::Side)
            if let Some(both) = rival(true, Support::Plausible) =>
        {
            if best.body.is_latin {
                (Some(0), &notes::HEADINGS_ON_BOTH_SIDES, Support::Plausible)
            } else {
                (Some(both), &notes::HEADINGS_THAT_CLASH, Support::Likely)
            }
        }
        (Support::Likely, _) if is_latin_if_bare => (Some(0), &notes::HEADINGS, Support::Likely),
        _ => (Some(0), &notes::HEADINGS, Support::Certain),
    }
}

/// The place of the way to take when there are said to be headings. It is the one that a note
/// offers.
fn offered_by_note(ways: &[Stripping<'_>]) -> usize {
    let is_offered = |way: &Stripping<'_>| {
        way.border == Border::Both && way.body.is_latin && way.support > Support::Unlikely
    };
    let has_one_side_anyway = ways[0].support.is_taken() && ways[0].border != Border::Both;
    ways.iter()
        .position(is_offered)
        .filter(|_| has_one_side_anyway)
        .unwrap_or(0)
}
