//! Puts the program's flags in place of the settings that the library's messages name.

/// Each setting of `ReadOptions` or `Canoniser` that a remedy can name, with its flag.
const FLAGS: [(&str, &str); 6] = [
    ("shape", "--shape"),
    ("empty", "--empty"),
    ("format", "--input-format"),
    ("headings", "--headings"),
    ("fields", "--fields"),
    ("version", "--form-version"),
];

/// Turns "give `shape`" into "give --shape", and "give `empty = 0`" into "give --empty 0".
pub(crate) fn with_flags(message: &str) -> String {
    let mut message = message.to_owned();
    for (setting, flag) in FLAGS {
        message = message.replace(&format!("`{setting}`"), flag);
        let opening = format!("`{setting} = ");
        while let Some((before, rest)) = message.split_once(&opening)
            && let Some((value, after)) = rest.split_once('`')
        {
            message = format!("{before}{flag} {value}{after}");
        }
    }
    message
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn settings_become_flags_and_other_quotations_stay() {
        for (message, expected) in [
            ("give `shape` and `headings`", "give --shape and --headings"),
            (
                "give `empty = 0`, or `empty = .`",
                "give --empty 0, or --empty .",
            ),
            (
                "a`b.txt: give `format = grid`",
                "a`b.txt: give --input-format grid",
            ),
            ("use the method `rook`", "use the method `rook`"),
            ("`fields = a", "`fields = a"),
        ] {
            assert_eq!(with_flags(message), expected);
        }
    }
}
