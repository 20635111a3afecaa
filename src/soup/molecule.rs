//! A term as an abstract molecule: its atoms in a chain, and each composite hanging from it by a double bond.

use unicode_width::UnicodeWidthStr;

use crate::alethe::program::{Term, print};

/// What stands for a composite that there is no room to hang.
pub const FOLDED: &str = "◌";

/// The most items that are drawn in one chain.
const CHAIN_LIMIT: usize = 16;

/// The rows of as much of a molecule as fits an area. Only its first chain may be too wide.
pub fn fitted(term: Term, width: usize, height: usize) -> Vec<String> {
    let fits = |rows: &Vec<String>| rows.iter().all(|row| row.width() <= width);
    // Each level takes two rows. A level that is too wide ends the search, before a deeper one can cost much.
    let levels = (3..=height).step_by(2).map(|height| rows(term, height));
    levels.take_while(fits).last().unwrap_or_else(|| rows(term, 1))
}

/// The rows of a molecule that is at most `height` rows tall. What hangs lower is [`FOLDED`].
pub fn rows(term: Term, height: usize) -> Vec<String> {
    let mut rows = vec![String::new()];
    for (index, item) in term.items().take(CHAIN_LIMIT + 1).enumerate() {
        let chained = if index == CHAIN_LIMIT { ChainItem::bare("…") } else { ChainItem::of(item, height) };
        let column = if index == 0 { 0 } else { chained.column_after(&rows) };
        extend_to(&mut rows[0], column, "─", &chained.label);
        rows.resize(rows.len().max(1 + chained.hanging.len()), String::new());
        for (row, part) in rows[1..].iter_mut().zip(&chained.hanging) {
            extend_to(row, column, " ", part);
        }
    }
    rows
}

struct ChainItem {
    label: String,
    /// The rows under it: a double bond, and then its own molecule.
    hanging: Vec<String>,
}

impl ChainItem {
    fn bare(label: impl Into<String>) -> ChainItem {
        ChainItem { label: label.into(), hanging: Vec::new() }
    }

    fn of(item: Term, height: usize) -> ChainItem {
        // Numbers would hang as far as they are large, so they stay numbers.
        if item.row().is_none() {
            return ChainItem::bare(print::brief_item(item));
        }
        if height < 3 {
            return ChainItem::bare(FOLDED);
        }
        let mut hanging = vec!["║".to_owned()];
        hanging.extend(rows(item, height - 2));
        ChainItem { label: "●".into(), hanging }
    }

    /// Where it can stand. A composite's own chain must clear all that hangs before it.
    fn column_after(&self, rows: &[String]) -> usize {
        let in_the_way = if self.hanging.is_empty() { &rows[..1] } else { rows };
        in_the_way.iter().map(|row| row.width() + 1).max().unwrap_or(0)
    }
}

/// Fills a row up to a column, and puts a text there.
fn extend_to(row: &mut String, column: usize, filler: &str, text: &str) {
    *row += &filler.repeat(column - row.width());
    *row += text;
}
