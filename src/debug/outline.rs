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

/// What a row can be unfolded into.
struct Child<'a> {
    term: Term<'a>,
    /// How many cells of a list lie before it.
    cells_passed: usize,
    /// Its item number from there, unless it is the tail of the list.
    item: Option<usize>,
}

/// A row that has yet to be made.
struct Pending<'a> {
    content: Content<'a>,
    address: Address,
    guide: String,
}

enum Content<'a> {
    Term(Term<'a>),
    /// The items after this many.
    More(usize),
}

fn children<'a>(term: Term<'a>, options: Options, whole: bool) -> Box<dyn Iterator<Item = Child<'a>> + 'a> {
    let is_hidden = !options.garbage && term.items().next().is_some_and(|first| first.value == Value::GARBAGE);
    let has_sugar = options.sugar && (term.value.as_number().is_some() || term.as_cons().is_some());
    if whole || !(is_hidden || has_sugar) {
        let child = |(index, term)| Child { term, cells_passed: 0, item: Some(index) };
        return Box::new(term.items().enumerate().map(child));
    }
    let cells = std::iter::successors(term.as_cons().map(|_| term), |cell| cell.as_cons().map(|(_, rest)| rest));
    let child = |(cells_passed, cell): (usize, Term<'a>)| match cell.as_cons() {
        Some((first, _)) => Child { term: first, cells_passed, item: Some(1) },
        None => Child { term: cell, cells_passed, item: None },
    };
    Box::new(cells.filter(|cell| cell.value != Value::NIL).enumerate().map(child))
}

/// The item numbers that lead to the row at an address.
pub fn path(mut term: Term, options: Options, address: &[usize]) -> Vec<usize> {
    let mut path = Vec::new();
    for (level, &number) in address.iter().enumerate() {
        let Some(child) = children(term, options, options.whole && level == 0).nth(number) else { break };
        path.extend(std::iter::repeat_n(2, child.cells_passed));
        path.extend(child.item);
        term = child.term;
    }
    path
}

/// The first `most` rows of a term, each folded to fit `width`.
pub fn rows(term: Term, options: Options, folds: &Folds, width: usize, most: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    let mut waiting = vec![Pending { content: Content::Term(term), address: Address::new(), guide: String::new() }];
    while rows.len() < most
        && let Some(Pending { content, address, guide }) = waiting.pop()
    {
        let term = match content {
            Content::Term(term) => term,
            Content::More(shown) => {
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
            children(term, options, whole).take(shown.min(most) + 1).map(|child| child.term).collect();
        let kind = if inner.is_empty() {
            RowKind::Leaf
        } else if shown == 0 {
            RowKind::Folded
        } else {
            RowKind::Open
        };
        let row = Row { address, guide, text, kind };
        if kind == RowKind::Open {
            waiting.extend(rows_under(&row, &inner, shown).into_iter().rev());
        }
        rows.push(row);
    }
    rows
}

/// The rows for the first `shown` children of an open row, and one that stands for any more.
fn rows_under<'a>(parent: &Row, children: &[Term<'a>], shown: usize) -> Vec<Pending<'a>> {
    let stem = parent.guide.replace("├ ", "│ ").replace("└ ", "  ");
    let pending = |(index, &child): (usize, &Term<'a>)| {
        let guide = format!("{stem}{}", if index + 1 == children.len() { "└ " } else { "├ " });
        if index == shown {
            Pending { content: Content::More(shown), address: parent.address.clone(), guide }
        } else {
            Pending { content: Content::Term(child), address: [&parent.address[..], &[index]].concat(), guide }
        }
    };
    children.iter().enumerate().map(pending).collect()
}
