//! A term as a tree of rows that fold.

use rustc_hash::FxHashMap;

use crate::alethe::program::print::{self, Options, Printed};
use crate::alethe::program::{Term, Value};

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

/// A term that can be shown as a tree.
pub trait Outlined<'a>: Copy {
    /// Its text, folded to fit `room`.
    fn fitted(self, options: Options, room: usize) -> Printed;
    /// What its row can be unfolded into.
    fn children(self, options: Options) -> Box<dyn Iterator<Item = Child<Self>> + 'a>;
    /// Which item of a list's cell holds the rest of the list.
    fn rest_of_list(self) -> usize;
}

/// What a row can be unfolded into.
pub struct Child<T> {
    /// The term.
    pub term: T,
    /// How many cells of a list lie before it.
    pub cells_passed: usize,
    /// Its item number from there, unless it is the tail of the list.
    pub item: Option<usize>,
}

impl<T> Child<T> {
    /// The same child, with its term in another form.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Child<U> {
        Child { term: change(self.term), cells_passed: self.cells_passed, item: self.item }
    }
}

impl<'a> Outlined<'a> for Term<'a> {
    fn fitted(self, options: Options, room: usize) -> Printed {
        print::fitted(self, options, room)
    }

    fn children(self, options: Options) -> Box<dyn Iterator<Item = Child<Self>> + 'a> {
        children(self, options)
    }

    fn rest_of_list(self) -> usize {
        2
    }
}

/// A row that has yet to be made.
struct Pending<T> {
    content: Content<T>,
    address: Address,
    guide: String,
}

enum Content<T> {
    Term(T),
    /// The items after this many.
    More(usize),
}

fn children<'a>(term: Term<'a>, options: Options) -> Box<dyn Iterator<Item = Child<Term<'a>>> + 'a> {
    let is_hidden = !options.garbage && term.items().next().is_some_and(|first| first.value == Value::GARBAGE);
    let has_sugar = options.sugar && (term.value.as_number().is_some() || term.as_cons().is_some());
    if options.whole || !(is_hidden || has_sugar) {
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
pub fn path<'a>(mut term: impl Outlined<'a>, options: Options, address: &[usize]) -> Vec<usize> {
    let mut path = Vec::new();
    for (level, &number) in address.iter().enumerate() {
        let Some(child) = term.children(Options { whole: options.whole && level == 0, ..options }).nth(number) else {
            break;
        };
        path.extend(std::iter::repeat_n(term.rest_of_list(), child.cells_passed));
        path.extend(child.item);
        term = child.term;
    }
    path
}

/// The first `most` rows of a term, each folded to fit `width`.
pub fn rows<'a, T: Outlined<'a>>(term: T, options: Options, folds: &Folds, width: usize, most: usize) -> Vec<Row> {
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
        let options = Options { whole: options.whole && address.is_empty(), ..options };
        let room = width.saturating_sub(guide.chars().count() + 2).max(12);
        let text = term.fitted(options, room).text;
        let open = address.len() < OPEN_LEVELS && !text.starts_with('"');
        let shown = folds.0.get(&address).copied().unwrap_or(if open { PAGE } else { 0 });
        let inner: Vec<T> = term.children(options).take(shown.min(most) + 1).map(|child| child.term).collect();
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
fn rows_under<T: Copy>(parent: &Row, children: &[T], shown: usize) -> Vec<Pending<T>> {
    let stem = parent.guide.replace("├ ", "│ ").replace("└ ", "  ");
    let pending = |(index, &child): (usize, &T)| {
        let guide = format!("{stem}{}", if index + 1 == children.len() { "└ " } else { "├ " });
        if index == shown {
            Pending { content: Content::More(shown), address: parent.address.clone(), guide }
        } else {
            Pending { content: Content::Term(child), address: [&parent.address[..], &[index]].concat(), guide }
        }
    };
    children.iter().enumerate().map(pending).collect()
}
