//! Sends each line to the notation that it is in.

use std::collections::VecDeque;

use super::brackets::{Brackets, start_of_data};
use super::cell::Cell;
use super::decode::Lines;
use super::draft::{Draft, Item, Kind, Sides};
use super::{Fault, Parsed, fields};

/// A row of a LaTeX table may run over lines, but not for ever.
const MAX_LATEX_ROW_BYTES: usize = 1 << 16;

pub(super) struct Scanner<'a> {
    lines: Lines<'a>,
    /// The caller's marker of an empty cell.
    own: Option<String>,
    items: VecDeque<Item>,
    brackets: Brackets,
    /// Inside a LaTeX table: its first line, and the text of the unfinished row.
    latex: Option<(u64, String)>,
    in_fence: bool,
    /// The last line was a row or a header of a square in letters, where ``` is an empty row.
    after_letters: bool,
    /// Under a heading that names them: the fields that hold an entry.
    coordinates: Option<[usize; 3]>,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(lines: Lines<'a>, own: Option<String>) -> Self {
        Self {
            lines,
            own,
            items: VecDeque::new(),
            brackets: Brackets::default(),
            latex: None,
            in_fence: false,
            after_letters: false,
            coordinates: None,
        }
    }

    pub(super) fn next_item(&mut self) -> Parsed<Option<Item>> {
        while self.items.is_empty() {
            let Some(text) = self.lines.next_line()? else {
                let unclosed = self
                    .brackets
                    .opened_on()
                    .or(self.latex.as_ref().map(|table| table.0));
                let fault = |line| {
                    Err(Fault::invalid(
                        line,
                        "what opens here is never closed: check that the file is whole",
                    ))
                };
                return unclosed.map_or(Ok(None), fault);
            };
            self.scan(&text, self.lines.number)?;
        }
        let item = self.items.pop_front();
        match item {
            Some(Item::Entries(columns)) => self.coordinates = Some(columns),
            Some(Item::Row(_) | Item::Gap) => {}
            _ => self.coordinates = None,
        }
        Ok(item)
    }

    fn scan(&mut self, whole: &str, line: u64) -> Parsed<()> {
        if self.is_fence(whole.trim()) {
            self.items.push_back(Item::Break);
            return Ok(());
        }
        let own = self.own.as_deref();
        let text = without_comment(whole, own);
        if self.latex.is_none() && own_notation(text, line, &mut self.items)? {
            return Ok(());
        }
        if self.brackets.opened_on().is_some() {
            return self.brackets.read(text, line, own, &mut self.items);
        }
        if self.latex.is_some()
            || text.contains(['\\', '$'])
                && (text.contains(['&', '{']) || text.trim_start().starts_with(['\\', '$']))
        {
            return self.scan_latex(text, line);
        }
        let text = without_prompt(text);
        let trimmed = text.trim();
        if trimmed.is_empty() && !text.contains('\t') {
            self.items
                .extend(whole.trim().is_empty().then_some(Item::Gap));
        } else if let Some(sides) = header(trimmed) {
            self.items.extend([Item::Break, Item::Sides(sides)]);
        } else if let Some(columns) = named_coordinates(text) {
            self.items.extend([Item::Break, Item::Entries(columns)]);
        } else if let Some(row) =
            (self.coordinates).and_then(|at| fields::entry(text, at, line, own))
        {
            self.items.push_back(Item::Row(row));
        } else if let Some(data) = start_of_data(text) {
            self.brackets.read(data, line, own, &mut self.items)?;
        } else if !is_rule(trimmed) {
            self.items.push_back(fields::read(text, line, own)?);
        }
        Ok(())
    }

    /// Whether the line opens or closes a block of Markdown.
    fn is_fence(&mut self, text: &str) -> bool {
        let is_word = |rest: &str| rest.bytes().all(|byte| byte.is_ascii_lowercase());
        let is_fence = text.strip_prefix("```").is_some_and(is_word)
            && (self.in_fence && text.len() == 3 || !self.in_fence && !self.after_letters);
        self.in_fence ^= is_fence;
        self.after_letters = !is_fence
            && !text.is_empty()
            && (text.starts_with(|c: char| c.is_ascii_digit()) || text.split('`').all(is_word));
        is_fence
    }

    fn scan_latex(&mut self, mut text: &str, line: u64) -> Parsed<()> {
        let is_table = |rest: &str| {
            rest.split('}').next().is_some_and(|name| {
                ["array", "tabular", "matrix"]
                    .iter()
                    .any(|kind| name.contains(kind))
            })
        };
        while !text.trim().is_empty() {
            let Some((_, row)) = &mut self.latex else {
                let Some((at, _)) = text
                    .match_indices("\\begin{")
                    .find(|&(at, _)| is_table(&text[at + 7..]))
                else {
                    // Rows that were copied without their table.
                    let mut rows = text.split("\\\\").filter(|row| row.contains('&'));
                    return rows.try_for_each(|row| self.latex_row(row, line));
                };
                let (name, rest) = text[at..].split_once('}').unwrap_or_default();
                text = if name.contains("matrix") {
                    rest
                } else {
                    after_group(rest)
                };
                self.latex = Some((line, String::new()));
                self.items.push_back(Item::Break);
                continue;
            };
            let ends = ["\\\\", "\\cr", "\\end{"]
                .into_iter()
                .filter_map(|mark| Some((text.find(mark)?, mark)));
            let (at, mark) = ends.min().unwrap_or((text.len(), ""));
            row.push(' ');
            row.push_str(&text[..at]);
            if row.len() > MAX_LATEX_ROW_BYTES {
                return Err(Fault::too_many(line, "columns"));
            }
            text = &text[at + mark.len()..];
            if !mark.is_empty() {
                let row = std::mem::take(row);
                self.latex_row(&row, line)?;
            }
            if mark == "\\end{" {
                self.latex = None;
                self.items.push_back(Item::Break);
            }
        }
        Ok(())
    }

    fn latex_row(&mut self, row: &str, line: u64) -> Parsed<()> {
        // What follows `\\` may start with a space to skip, such as [2pt].
        let row = row
            .trim_start()
            .strip_prefix('[')
            .and_then(|rest| rest.split_once(']'))
            .map_or(row, |(_, rest)| rest);
        let mut pieces = row.split('\\');
        let mut plain = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (command, rest) =
                piece.split_at(piece.bytes().take_while(u8::is_ascii_alphabetic).count());
            match command {
                "cdot" | "bullet" | "ast" | "star" | "emptyset" | "varnothing"
                | "textperiodcentered" => plain.extend([".", rest]),
                "cline" | "color" | "cellcolor" | "rowcolor" | "textcolor" | "phantom"
                | "hphantom" => plain += after_group(rest),
                "cdots" | "ldots" | "dots" | "vdots" | "ddots" | "multicolumn" => {
                    return Err(fields::not_a_cell(line, command));
                }
                "" => plain += rest.trim_start_matches([',', ';', '!']),
                _ => plain += rest,
            }
        }
        plain.retain(|c| !"${}~".contains(c));
        if !plain.trim().is_empty() {
            match fields::read(&plain, line, self.own.as_deref())? {
                Item::Title(title) => return Err(fields::not_a_cell(line, &title.word)),
                item => self.items.push_back(item),
            }
        }
        Ok(())
    }
}

/// What follows the first group in braces.
fn after_group(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == '}' && depth == 0
    });
    end.map_or(text, |end| &text[end + 1..])
}

fn without_comment<'t>(text: &'t str, own: Option<&str>) -> &'t str {
    let is_comment = |&(at, mark): &(usize, &str)| {
        let follows_a_gap = text[..at]
            .chars()
            .next_back()
            .is_none_or(|c| c.is_whitespace() || ";,]\\".contains(c))
            || text[..at].trim() == "\"";
        follows_a_gap
            && own != Some(mark)
            && !["#N/A", "#DIV/0", "#REF!", "#VALUE!", "#NAME?", "#NUM!"]
                .iter()
                .any(|error| text[at..].starts_with(error))
            && (mark != "/" || text[at..].starts_with("//"))
    };
    &text[..text
        .match_indices(['#', '%', '/'])
        .find(is_comment)
        .map_or(text.len(), |(at, _)| at)]
}

/// Drops the `Out[3]=` of a notebook, and R's labels `[1,]` and `[,1]`.
fn without_prompt(text: &str) -> &str {
    let start = text.trim_start();
    match start.split_once(']') {
        Some((label, rest)) if label.starts_with("Out[") => rest
            .trim_start_matches(|c: char| c != '=' && c != ':')
            .get(1..)
            .unwrap_or(rest),
        Some((label, rest))
            if label.starts_with('[')
                && label
                    .strip_suffix(',')
                    .is_some_and(|row| row[1..].parse::<u8>().is_ok()) =>
        {
            rest
        }
        Some(("[,1", rest)) if rest.contains("[,") => "",
        _ => text,
    }
}

/// A border of a drawn table.
fn is_rule(text: &str) -> bool {
    let is_drawn = text.contains(['+', '=']) || text.contains("---") && text.contains('|');
    is_drawn && text.chars().all(|c| "+-=|: ".contains(c))
}

/// `order 5`, `N = 5;` or `shape 2x3x4`.
fn header(text: &str) -> Option<Sides> {
    let (name, value) = text
        .trim_end_matches([';', ',', '\t', ' '])
        .split_once([' ', '\t', '=', ':', ','])?;
    let value = value.trim_matches([' ', '\t', '=', ':']);
    if name.eq_ignore_ascii_case("shape") {
        return sides(value).map(|sides| sides.map(Some));
    }
    let is_order = name.eq_ignore_ascii_case("order")
        || (name.eq_ignore_ascii_case("n") && text.contains('='));
    is_order
        .then(|| value.parse().ok())
        .flatten()
        .map(|order| [Some(order); 3])
}

fn sides(text: &str) -> Option<[usize; 3]> {
    let mut numbers = text.splitn(3, 'x').map(|number| number.parse().ok());
    Some([numbers.next()??, numbers.next()??, numbers.next()??])
}

/// Where a header such as `row,column,symbol` puts the three coordinates.
fn named_coordinates(text: &str) -> Option<[usize; 3]> {
    if !text.contains(['w', 'W']) {
        return None;
    }
    let (names, _) = fields::split(text);
    let find = |choices: &[&str]| {
        names.iter().position(|name| {
            choices
                .iter()
                .any(|choice| name.eq_ignore_ascii_case(choice))
        })
    };
    Some([
        find(&["row"])?,
        find(&["col", "column"])?,
        find(&["symbol", "sym", "value", "val", "entry"])?,
    ])
}

/// Reads each `RxSxN:…` of a line, and says whether there were any. The rest of such a line is
/// ignored, so that a report about a rectangle reads back as that rectangle.
fn own_notation(text: &str, line: u64, out: &mut VecDeque<Item>) -> Parsed<bool> {
    let before = out.len();
    for (colon, _) in text.match_indices(':') {
        let head = &text[text[..colon]
            .trim_end_matches(|c: char| c == 'x' || c.is_ascii_digit())
            .len()..colon];
        let body = text[colon + 1..]
            .split(|c: char| !(c.is_ascii_digit() || "./,".contains(c)))
            .next()
            .unwrap_or_default();
        let Some(sides @ [rows, columns, symbols]) = sides(head).filter(|_| !body.is_empty())
        else {
            continue;
        };
        if sides.iter().any(|&side| side > 64) {
            return Err(Fault::too_many(line, "rows, columns or symbols"));
        }
        let (mut cells, mut is_whole) = (Vec::with_capacity(rows * columns), true);
        for (number, row) in body.trim_end_matches(',').split('/').enumerate().take(65) {
            match symbols {
                ..=9 => cells.extend(
                    Cell::parse_word(row.split(',').next().unwrap_or(row), None)
                        .into_iter()
                        .flatten(),
                ),
                // A single column has no comma of its own, so CSV does not quote it.
                _ => cells.extend(
                    row.split(',')
                        .take(if columns == 1 { 1 } else { 65 })
                        .map_while(|token| Cell::parse(token, None)),
                ),
            }
            is_whole &= cells.len() == (number + 1) * columns;
        }
        if !is_whole || cells.is_empty() || cells.len() != rows * columns {
            return Err(Fault::invalid(
                line,
                format!(
                    "{head}: is not followed by {rows} rows of {columns} cells: join the rows with /, \
                 and write . for an empty cell"
                ),
            ));
        }
        let (lines, sides) = (vec![line], sides.map(Some));
        out.push_back(Item::Whole(Draft {
            lines,
            cells,
            width: columns,
            kind: Kind::Own,
            sides,
            note: None,
        }));
    }
    Ok(out.len() > before)
}
