//! Writing what is known of one rectangle.

use super::Format;
use super::read::Reading;
use super::spelling::token;
use crate::error::Result;
use crate::listing::{Field, Listing};
use crate::rectangle::{Group, Paratopism};

impl Paratopism {
    /// A JSON object with `rows`, `columns`, `symbols` and `parastrophe`, each in cycle notation.
    pub fn to_json(&self) -> String {
        let [rows, columns, symbols, parastrophe] = self.to_cycles();
        format!(
            r#"{{"rows":"{rows}","columns":"{columns}","symbols":"{symbols}","parastrophe":"{parastrophe}"}}"#
        )
    }
}

impl Reading {
    /// The formats that [`Reading::report`] takes.
    pub const FORMATS: &[Format] = &[Format::Table, Format::Tsv, Format::Csv, Format::Json];

    /// Inspects the rectangle, and writes what `plr inspect` prints for it. The reports of several
    /// rectangles join up, if only the first has `is_first`. The generators are of the group of
    /// autoparatopisms. If the symbols have names, a table and JSON list them too.
    ///
    /// # Errors
    /// If the format is not one of [`Reading::FORMATS`].
    pub fn report(&self, format: Format, is_first: bool) -> Result<String> {
        let (rectangle, found) = (&self.rectangle, self.rectangle.inspect());
        let [rows, columns, symbols] = rectangle.shape().sides();
        let of_squares = |part: fn(&Group) -> &rug::Integer| {
            found
                .automorphisms
                .as_ref()
                .map(|group| part(group).to_string())
        };
        let show = |value: &dyn std::fmt::Display| Some(value.to_string());
        let names = self.has_named_symbols().then(|| {
            let [_, _, symbols] = self.names();
            symbols
        });
        let first_symbol = match &names {
            Some(names) => names[0].clone(),
            None => self.first_symbol.to_string(),
        };
        let fields = [
            ("rectangle", Field::Text, show(rectangle)),
            ("line", Field::Index, show(&self.line)),
            ("rows", Field::Index, show(&rows)),
            ("columns", Field::Index, show(&columns)),
            ("symbols", Field::Index, show(&symbols)),
            ("empty", Field::Text, self.empty.clone()),
            ("first_symbol", Field::Text, Some(first_symbol)),
            ("weight", Field::Index, show(&rectangle.weight())),
            (
                "automorphisms",
                Field::Integer,
                of_squares(|group| &group.order),
            ),
            (
                "autotopisms",
                Field::Integer,
                show(&found.autotopisms.order),
            ),
            (
                "autoparatopisms",
                Field::Integer,
                show(&found.autoparatopisms.order),
            ),
            (
                "isomorphism_class_size",
                Field::Integer,
                of_squares(|group| &group.class_size),
            ),
            (
                "isotopism_class_size",
                Field::Integer,
                show(&found.autotopisms.class_size),
            ),
            (
                "main_class_size",
                Field::Integer,
                show(&found.autoparatopisms.class_size),
            ),
            (
                "isotopism_classes",
                Field::Index,
                show(&found.isotopism_classes),
            ),
        ];
        let generators = found.autoparatopisms.generators.iter();
        match format {
            Format::Table => {
                let known = fields
                    .into_iter()
                    .map(|(name, _, value)| (name, value.unwrap_or_else(|| "none".to_owned())));
                let known = known.map(|(name, value)| (name, value.escape_debug().to_string()));
                let names = names.map(|names| {
                    let tokens: Vec<_> = names.iter().map(|name| token(name)).collect();
                    ("names", tokens.join(" "))
                });
                let generators = generators.map(|map| ("generator", map.to_string()));
                let text: String = (known.chain(names).chain(generators))
                    .map(|(name, value)| format!("{name:24}{value}\n"))
                    .collect();
                Ok(if is_first { text } else { format!("\n{text}") })
            }
            Format::Json => {
                let member =
                    |(name, field, value): (&str, Field, Option<String>)| match (field, value) {
                        (Field::Index, Some(number)) => format!(r#""{name}":{number},"#),
                        (_, value) => format!(r#""{name}":{},"#, serde_json::Value::from(value)),
                    };
                let generators: Vec<_> = generators.map(Paratopism::to_json).collect();
                let names =
                    names.map(|names| format!(r#""names":{},"#, serde_json::Value::from(names)));
                Ok(format!(
                    "{{{}{}\"generators\":[{}]}}\n",
                    fields.map(member).concat(),
                    names.unwrap_or_default(),
                    generators.join(",")
                ))
            }
            Format::Tsv | Format::Csv => {
                let mut listing = Listing::new(&fields.each_ref().map(|field| (field.0, field.1)));
                // The marker and the first symbol are the user's text, which a spreadsheet must not
                // take for a formula.
                let as_text = |text: String| {
                    if text.starts_with(['=', '+', '-', '@']) {
                        format!("'{text}")
                    } else {
                        text
                    }
                };
                listing.rows.push(
                    fields
                        .map(|field| as_text(field.2.unwrap_or_default()))
                        .into(),
                );
                let text = listing.render(format)?;
                Ok(text[if is_first {
                    0
                } else {
                    text.find('\n').map_or(0, |end| end + 1)
                }..]
                    .to_owned())
            }
            _ => Err(format.missing("a report", Self::FORMATS)),
        }
    }
}
