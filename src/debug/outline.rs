//! A term as a tree of rows that fold.

use rustc_hash::FxHashMap;

use crate::program::print::{self, Options};
use crate::program::{Term, Value};

/// How many children a row shows at first, and how many more on each request.
const PAGE: usize = 50;

/// How many levels are unfolded at first.
const OPEN_LEVELS: usize = 3;

/// A row's place: which child it is, at each level. The items of a list count as its children.
pub type Address = Vec<usize>;

/// How many children are shown, for each row that the user has folded or unfolded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Folds(FxHashMap<Address, usize>);

/// One row of the tree.
#[derive(Clone, Debug)]
pub struct Row {
    /// Its place. A row that stands for hidden children has their parent's.
    pub address: Address,
    /// The lines that lead to it.
    pub guide: String,
    /// What it says.
    pub text: String,
    /// What it is.
    pub kind: RowKind,
}

/// The kinds of [`Row`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RowKind {
    /// A term with nothing to unfold.
    Leaf,
    /// A composite whose items are hidden.
    Folded,
    /// A composite whose items follow.
    Open,
    /// The items after this many.
    More(usize),
}

impl Folds {
    /// Folds an open row, unfolds a folded one, or shows more items.
    pub fn toggle(&mut self, row: &Row) {
        let shown = match row.kind {
            RowKind::Leaf => return,
            RowKind::Folded => PAGE,
            RowKind::Open => 0,
            RowKind::More(shown) => 2 * shown,
        };
        self.0.insert(row.address.clone(), shown);
    }
}

/// The children of a term, each with the number of list cells passed and its item number from there.
fn children<'a>(
    term: Term<'a>,
    options: Options,
    whole: bool,
) -> Box<dyn Iterator<Item = (Term<'a>, usize, Option<usize>)> + 'a> {
    let hidden = !options.garbage && term.items().next().is_some_and(|first| first.value == Value::GARBAGE);
    if whole || !(hidden || options.sugar && (term.value.as_number().is_some() || term.as_cons().is_some())) {
        return Box::new(term.items().enumerate().map(|(index, item)| (item, 0, Some(index))));
    }
    let cells = std::iter::successors(term.as_cons().map(|_| term), |cell| cell.as_cons().map(|(_, rest)| rest));
    Box::new(cells.enumerate().filter(|(_, cell)| cell.value != Value::NIL).map(
        |(passed, cell)| match cell.as_cons() {
            Some((first, _)) => (first, passed, Some(1)),
            None => (cell, passed, None),
        },
    ))
}

/// The item numbers that lead to the row at an address.
pub fn path(mut term: Term, options: Options, address: &[usize]) -> Vec<usize> {
    let mut path = Vec::new();
    for (level, &child) in address.iter().enumerate() {
        let Some((inner, passed, item)) = children(term, options, options.whole && level == 0).nth(child) else {
            break;
        };
        path.extend(std::iter::repeat_n(2, passed).chain(item));
        term = inner;
    }
    path
}

/// The first `most` rows of a term, each folded to fit `width`.
pub fn rows(term: Term, options: Options, folds: &Folds, width: usize, most: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut waiting = vec![(Ok(term), Address::new(), String::new())];
    while let Some((term, address, guide)) = waiting.pop().filter(|_| rows.len() < most) {
        let term = match term {
            Ok(term) => term,
            Err(shown) => {
                rows.push(Row { address, guide, text: "… more".into(), kind: RowKind::More(shown) });
                continue;
            }
        };
        let whole = options.whole && address.is_empty();
        let room = width.saturating_sub(guide.chars().count() + 2).max(12);
        let text = print::fitted(term, Options { whole, ..options }, room).text;
        let open = address.len() < OPEN_LEVELS && !text.starts_with('"');
        let shown = folds.0.get(&address).copied().unwrap_or(if open { PAGE } else { 0 });
        let inner: Vec<Term> =
            children(term, options, whole).take(shown.min(most) + 1).map(|(child, ..)| child).collect();
        let stem = guide.replace("├ ", "│ ").replace("└ ", "  ");
        for (index, &child) in inner.iter().enumerate().rev().filter(|_| shown > 0) {
            let guide = format!("{stem}{}", if index + 1 == inner.len() { "└ " } else { "├ " });
            waiting.push(if index == shown {
                (Err(shown), address.clone(), guide)
            } else {
                (Ok(child), [&address[..], &[index]].concat(), guide)
            });
        }
        let kind = if inner.is_empty() {
            RowKind::Leaf
        } else if shown == 0 {
            RowKind::Folded
        } else {
            RowKind::Open
        };
        rows.push(Row { address, guide, text, kind });
    }
    rows
}
