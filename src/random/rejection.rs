//! Exact samples of sparse or thin rectangles, by starting again at the first clash.
//!
//! Choose m cells, and give each a symbol that its row lacks. If no column repeats a symbol, the
//! result has a chance proportional to 1 / Π n^(m_i), where row i has m_i entries and n^(k) is a
//! falling factorial. Keeping it with a chance proportional to that product makes it uniform. The
//! product is greatest when the rows are as even as can be.

use super::Population;
use super::dice::Dice;
use crate::error::Result;
use crate::job::Run;
use crate::rectangle::Entry;

const SECONDS_AN_ENTRY: f64 = 6e-9;

/// The expected time for one rectangle. It errs on the high side.
pub(super) fn seconds(population: Population) -> f64 {
    let [rows, columns, symbols] = population.sides.map(f64::from);
    let weight = population.weight as f64;
    let mut tries = 1.0;
    for earlier in 0..population.weight {
        let in_other_rows = earlier as f64 * (rows - 1.0) / rows;
        tries /= 1.0 - in_other_rows / (columns * symbols);
    }
    // Uneven rows cost a factor of e to the power of their variance, scaled by the symbols to spare.
    let variances = weight * (1.0 - weight / (rows * columns));
    let exponent = variances / (2.0 * (symbols - weight / rows).max(1.0));
    tries * exponent.exp() * weight * SECONDS_AN_ENTRY
}

pub(super) fn draw(run: &Run, population: Population, dice: &mut Dice) -> Result<Vec<Entry>> {
    let [rows, columns, symbols] = population.sides;
    let mut cells: Vec<[u8; 2]> = (0..rows)
        .flat_map(|row| (0..columns).map(move |column| [row, column]))
        .collect();
    // The symbols that a row has come first in its list.
    let mut symbols_of_rows: Vec<Vec<u8>> = vec![(0..symbols).collect(); rows.into()];
    let mut row_weights = vec![0; rows.into()];
    let mut is_in_column = vec![false; usize::from(columns) * usize::from(symbols)];
    let pair = |[_, column, symbol]: Entry| {
        usize::from(column) * usize::from(symbols) + usize::from(symbol)
    };
    let mut entries = Vec::with_capacity(population.weight);
    loop {
        while entries.len() < population.weight {
            let [row, column] = dice.bring_forward(&mut cells, entries.len());
            let row_weight = &mut row_weights[usize::from(row)];
            let symbol = dice.bring_forward(&mut symbols_of_rows[usize::from(row)], *row_weight);
            let entry = [row, column, symbol];
            if std::mem::replace(&mut is_in_column[pair(entry)], true) {
                break;
            }
            *row_weight += 1;
            entries.push(entry);
        }
        if entries.len() == population.weight && is_kept(&row_weights, symbols.into(), dice) {
            return Ok(entries);
        }
        for entry in entries.drain(..) {
            is_in_column[pair(entry)] = false;
            row_weights[usize::from(entry[0])] = 0;
        }
        run.check_cancelled()?;
    }
}

/// True with the chance Π n^(m_i) over its value for even rows. Each factor that a heavy row has
/// in excess is set against a factor, no smaller, that a light row lacks.
fn is_kept(row_weights: &[usize], symbols: usize, dice: &mut Dice) -> bool {
    let weight: usize = row_weights.iter().sum();
    let rows = row_weights.len();
    let even = |row: usize| weight / rows + usize::from(row < weight % rows);
    let excess = (0..rows).flat_map(|row| even(row)..row_weights[row]);
    let lacking = (0..rows).flat_map(|row| row_weights[row]..even(row));
    excess
        .zip(lacking)
        .all(|(heavy, light)| dice.below(symbols - light) < symbols - heavy)
}
