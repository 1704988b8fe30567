//! Writing results.

mod plot;

use std::fmt::{self, Write};
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::shape::{Counts, Shape};

/// A way to write [`Counts`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Aligned columns, ending in the total.
    #[default]
    Table,
    /// The tab-separated columns `r s n m count` under one header line.
    Tsv,
    /// The same columns, separated by commas.
    Csv,
    /// One JSON object, with the counts as decimal strings.
    Json,
    /// A LaTeX `tabular` that needs no package.
    Latex,
    /// An OEIS b-file: a weight and its count on each line.
    Bfile,
    /// A plot of the counts by weight, on a logarithmic scale.
    Svg,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Table,
        Self::Tsv,
        Self::Csv,
        Self::Json,
        Self::Latex,
        Self::Bfile,
        Self::Svg,
    ];

    /// The name that `--format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Table => "table",
            Self::Tsv => "tsv",
            Self::Csv => "csv",
            Self::Json => "json",
            Self::Latex => "latex",
            Self::Bfile => "bfile",
            Self::Svg => "svg",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::names::parse("format", name, Self::ALL, Self::name)
    }
}

impl Counts {
    /// The counts as text that ends in a newline, just as the program prints them.
    ///
    /// ```
    /// let counts = plr::Counter::new(plr::Shape::new(1, 1, 7)).run(&plr::Job::new())?;
    /// assert_eq!(counts.render(plr::Format::Bfile)?, "0 1\n1 7\n");
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// Only if the plotting library fails.
    pub fn render(&self, format: Format) -> Result<String> {
        let mut text = String::new();
        let written = match format {
            Format::Table => aligned(self, &mut text),
            Format::Tsv => separated(self, '\t', &mut text),
            Format::Csv => separated(self, ',', &mut text),
            Format::Json => json(self, &mut text),
            Format::Latex => latex(self, &mut text),
            Format::Bfile => (self.iter()).try_for_each(|(m, count)| writeln!(text, "{m} {count}")),
            Format::Svg => plot::draw(self, &mut text),
        };
        written.map_err(|_| Error::internal(&format!("writing {format} failed")))?;
        Ok(text)
    }
}

fn sides(counts: &Counts) -> [u64; 3] {
    let Shape {
        rows,
        columns,
        symbols,
    } = counts.shape();
    [rows, columns, symbols]
}

/// The name of what is counted.
fn title(counts: &Counts) -> String {
    let [r, s, n] = sides(counts);
    format!("#PLR({r},{s},{n};m)")
}

fn aligned(counts: &Counts, out: &mut String) -> fmt::Result {
    let (title, total) = (title(counts), counts.total().to_string());
    let left = counts.weights().end().to_string().len().max("total".len());
    let right = total.len().max(title.len());
    writeln!(out, "{:>left$}  {title:>right$}", "m")?;
    for (m, count) in counts.iter() {
        writeln!(out, "{m:>left$}  {count:>right$}")?;
    }
    writeln!(out, "{:>left$}  {total:>right$}", "total")
}

/// Every field is a number, so none needs quoting.
fn separated(counts: &Counts, gap: char, out: &mut String) -> fmt::Result {
    let [r, s, n] = sides(counts);
    writeln!(out, "r{gap}s{gap}n{gap}m{gap}count")?;
    (counts.iter())
        .try_for_each(|(m, count)| writeln!(out, "{r}{gap}{s}{gap}{n}{gap}{m}{gap}{count}"))
}

fn json(counts: &Counts, out: &mut String) -> fmt::Result {
    let [r, s, n] = sides(counts);
    let row =
        |(m, count): (u64, &rug::Integer)| serde_json::json!({"m": m, "count": count.to_string()});
    let rows: Vec<_> = counts.iter().map(row).collect();
    let total = counts.total().to_string();
    let object = serde_json::json!({"r": r, "s": s, "n": n, "counts": rows, "total": total});
    writeln!(out, "{object}")
}

fn latex(counts: &Counts, out: &mut String) -> fmt::Result {
    let [r, s, n] = sides(counts);
    writeln!(out, r"\begin{{tabular}}{{rr}}")?;
    writeln!(out, r"$m$ & $\#\mathrm{{PLR}}({r},{s},{n};m)$ \\ \hline")?;
    for (m, count) in counts.iter() {
        writeln!(out, r"{m} & {count} \\")?;
    }
    writeln!(out, r"\hline Total & {} \\", counts.total())?;
    writeln!(out, r"\end{{tabular}}")
}
