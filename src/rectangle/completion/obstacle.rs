//! Simple reasons why a rectangle has no completion, and their wording.

use crate::rectangle::AXIS_NAMES;

const SYMBOL_AXIS: usize = 2;

pub(super) struct Obstacle {
    pub(super) shortage: Shortage,
    /// Whether it shows only after some entries have been ruled out.
    pub(super) is_deduced: bool,
}

pub(super) enum Shortage {
    /// A row or a column, as `axis` says, is longer than there are symbols.
    Symbols {
        axis: usize,
        length: u8,
        symbols: u8,
    },
    /// Hall's condition fails. Each line of `needy` must share an entry with `line`, and only the
    /// fewer lines of `available` can be the third of those entries. `axes` are those of the three.
    Partners {
        axes: [usize; 3],
        line: usize,
        needy: Vec<usize>,
        available: Vec<usize>,
    },
}

impl Obstacle {
    /// `name` spells a symbol that is counted from 0.
    pub(super) fn describe(&self, name: &dyn Fn(usize) -> String) -> String {
        let reason = self.shortage.describe(name);
        if self.is_deduced {
            return format!(
                "once forced entries are filled in and impossible ones ruled out, {reason}"
            );
        }
        reason
    }
}

impl Shortage {
    fn describe(&self, name: &dyn Fn(usize) -> String) -> String {
        let spell = |axis: usize, lines: &[usize]| {
            let spell_one = |&line: &usize| match axis {
                SYMBOL_AXIS => name(line),
                _ => (line + 1).to_string(),
            };
            let words: Vec<_> = lines.iter().map(spell_one).collect();
            let plural = if lines.len() == 1 { "" } else { "s" };
            format!("{}{plural} {}", AXIS_NAMES[axis], words.join(", "))
        };
        match self {
            Self::Symbols {
                axis,
                length,
                symbols,
            } => {
                let line = AXIS_NAMES[*axis];
                format!("a {line} needs {length} symbols, and the shape has only {symbols}")
            }
            Self::Partners {
                axes,
                line,
                needy,
                available,
            } => {
                let line = spell(axes[0], &[*line]);
                let wanting = spell(axes[1], needy);
                let on_offer = spell(axes[2], available);
                let count = needy.len();
                match (axes[0], available.is_empty()) {
                    (SYMBOL_AXIS, true) => format!("{line} has no place in {wanting}"),
                    (SYMBOL_AXIS, false) => format!(
                        "{line} needs {count} places in {wanting}, but has them only in {on_offer}"
                    ),
                    (_, true) => format!("no symbol fits the cell in {line}, {wanting}"),
                    (_, false) => format!(
                        "{line} has {count} empty cells in {wanting}, which can take only {on_offer}"
                    ),
                }
            }
        }
    }
}
