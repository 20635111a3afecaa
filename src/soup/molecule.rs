//! A term as an abstract molecule: its atoms in a chain, and each composite hanging from it by a double bond.

use unicode_width::UnicodeWidthStr;

use crate::program::{Term, print};

/// The most items that are drawn in one chain.
const CHAIN_LIMIT: usize = 16;

/// The rows of a molecule that is at most `height` rows tall. What hangs lower is shown as `◌`.
pub fn rows(term: Term, height: usize) -> Vec<String> {
    let mut rows = vec![String::new()];
    for (index, item) in term.items().take(CHAIN_LIMIT + 1).enumerate() {
        // Numbers would hang as far as they are large, so they stay numbers.
        let below = if item.row().is_some() && height >= 3 && index < CHAIN_LIMIT {
            self::rows(item, height - 2)
        } else {
            Vec::new()
        };
        let label = match (item.row(), below.is_empty()) {
            _ if index == CHAIN_LIMIT => "…".into(),
            (Some(_), true) => "◌".into(),
            (Some(_), false) => "●".into(),
            (None, _) => print::brief_item(item),
        };
        // A composite's own chain must clear all that hangs before it.
        let clear =
            if below.is_empty() { 0 } else { rows.iter().skip(1).map(|row| row.width() + 1).max().unwrap_or(0) };
        let column = if index == 0 { 0 } else { clear.max(rows[0].width() + 1) };
        let bond = "─".repeat(column - rows[0].width());
        rows[0].extend([bond, label]);
        for (depth, part) in
            ["║".to_owned()].into_iter().filter(|_| !below.is_empty()).chain(below.iter().cloned()).enumerate()
        {
            rows.resize(rows.len().max(depth + 2), String::new());
            let gap = " ".repeat(column - rows[depth + 1].width());
            rows[depth + 1].extend([gap, part]);
        }
    }
    rows
}
