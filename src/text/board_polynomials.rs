//! Writing the polynomials of a board.

use rug::Integer;

use super::Format;
use crate::count::BoardPolynomials;
use crate::error::Result;
use crate::formula::{monomial, signed_sum};
use crate::listing::{Field, Listing};
use crate::numbers::{factorial, falling_factorials, zeros};

impl BoardPolynomials {
    /// The formats that [`BoardPolynomials::render`] takes.
    pub const FORMATS: &[Format] = &[
        Format::Table,
        Format::Tsv,
        Format::Csv,
        Format::Json,
        Format::Latex,
        Format::Expanded,
    ];

    /// As text that ends in a newline, just as the program prints it. The columns are
    /// `r s m k coefficient`. [`Format::Expanded`] has a line for each weight, in powers of n.
    ///
    /// ```
    /// let polynomials = plr::BoardFormula::new(2, 2).weights(2..=2).run(&plr::Job::new())?;
    /// assert_eq!(polynomials.render(plr::Format::Expanded)?, "6*n^2-4*n\n");
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the format is not one of [`BoardPolynomials::FORMATS`].
    pub fn render(&self, format: Format) -> Result<String> {
        let [rows, columns] = self.sides;
        match format {
            Format::Table | Format::Tsv | Format::Csv | Format::Json => {
                self.listing().render(format)
            }
            Format::Latex => {
                let paragraph = |(m, coefficients)| {
                    format!(
                        "$\\#\\mathrm{{PLR}}({rows},{columns},n;{m}) = {}$\n",
                        in_binomials(coefficients)
                    )
                };
                Ok(self.each().map(paragraph).collect::<Vec<_>>().join("\n"))
            }
            Format::Expanded => {
                let degree = self.each().map(|(_, all)| all.len() - 1).max().unwrap_or(0);
                let falling = falling_factorials(degree);
                Ok(self
                    .each()
                    .map(|(_, all)| in_powers(all, &falling) + "\n")
                    .collect())
            }
            _ => Err(format.missing("the polynomials of a board", Self::FORMATS)),
        }
    }

    pub(crate) fn listing(&self) -> Listing {
        let [rows, columns] = self.sides;
        let mut names = ["r", "s", "m", "k"]
            .map(|name| (name, Field::Index))
            .to_vec();
        names.push(("coefficient", Field::Integer));
        let mut listing = Listing::new(&names);
        for (m, coefficients) in self.each() {
            // An impossible weight keeps its one coefficient, so that it has a row.
            let is_shown = |(_, c): &(usize, &Integer)| **c != 0 || coefficients.len() == 1;
            for (k, coefficient) in coefficients.iter().enumerate().filter(is_shown) {
                listing.push(&[&rows, &columns, &m, &k, coefficient]);
            }
        }
        listing
    }

    /// Each weight with its coefficients.
    fn each(&self) -> impl Iterator<Item = (u64, &[Integer])> {
        self.weights()
            .map(|m| (m, self.coefficients(m).unwrap_or_default()))
    }
}

/// A term on each line keeps the lines within TeX's buffer.
fn in_binomials(coefficients: &[Integer]) -> String {
    let name = |k| match k {
        0 => String::new(),
        _ => format!("{{n \\choose {k}}}"),
    };
    let terms = coefficients.iter().enumerate().rev();
    let sum = signed_sum(terms.map(|(k, coefficient)| (coefficient, name(k))));
    sum.replace('*', "").replace('+', "\n+")
}

/// The coefficients are whole: k! divides c_k, since the symbols in use can be permuted freely.
fn in_powers(coefficients: &[Integer], falling: &[Vec<Integer>]) -> String {
    let mut powers = zeros(coefficients.len());
    for (k, coefficient) in coefficients.iter().enumerate() {
        let partitions = coefficient / factorial(k);
        for (power, term) in powers.iter_mut().zip(&falling[k]) {
            *power += term * &partitions;
        }
    }
    let terms = powers.iter().enumerate().rev();
    signed_sum(terms.map(|(degree, value)| (value, monomial([('n', degree as u32)]))))
}
