//! Results that are tables of text.

/// A table with named columns, such as the list of blocks. Its fields are as the program prints
/// them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listing {
    pub(crate) columns: Vec<(&'static str, Field)>,
    pub(crate) rows: Vec<Vec<String>>,
}

/// What a column holds, which decides how each format writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    /// A number that any JSON reader holds exactly.
    Index,
    /// An integer of any size.
    Integer,
    /// A polynomial, as [`Polynomial`](crate::Polynomial) displays it or in n alone.
    Formula,
    Text,
}

impl Listing {
    pub(crate) fn new(columns: &[(&'static str, Field)]) -> Self {
        Self {
            columns: columns.to_vec(),
            rows: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, row: &[&dyn std::fmt::Display]) {
        debug_assert_eq!(row.len(), self.columns.len());
        self.rows.push(row.iter().map(|f| f.to_string()).collect());
    }

    /// The names of the columns.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.0)
    }

    /// The rows, each with a field for each column.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[String]> {
        self.rows.iter().map(Vec::as_slice)
    }
}
