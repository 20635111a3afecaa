//! A term as a tree of rows that fold.

use rustc_hash::FxHashMap;

use crate::base::printer::{self, Appearance, Brackets, ListCell, ListRest, Options, Printable};

/// How many children a row shows at first, and how many more on each request.
const PAGE: usize = 50;

/// How many levels are unfolded at first.
const OPEN_LEVELS: usize = 3;

/// A row's place: which child it is, at each level. The items of a list count as its children.
pub type Address = Vec<usize>;

/// How many children are shown, for each row that the user has folded or unfolded.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Folds(FxHashMap<Address, usize>);

#[derive(Clone, Debug)]
pub struct OutlineRow {
    /// Its place. A row that stands for hidden children has their parent's.
    pub address: Address,
    /// The lines that lead to it.
    pub guide: String,
    pub text: String,
    pub kind: RowKind,
}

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
    pub fn toggle(&mut self, row: &OutlineRow) {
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
struct Child<T> {
    term: T,
    /// How many cells of a list lie before it.
    cells_passed: usize,
    /// Its item number from there, unless it is the tail of the list.
    item: Option<usize>,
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

/// What shows of a term's items: not the tags and marks that its sugar hides.
fn children<T: Printable>(term: T, options: Options) -> impl Iterator<Item = Child<T>> {
    let appearance = if options.whole && term.is_bare_when_whole() {
        Appearance::Composite(Brackets::Round)
    } else {
        term.appearance(&options, &mut T::Memo::default())
    };
    let shown = if matches!(appearance, Appearance::Composite(_)) { term.shown_items(&options) } else { 0..0 };
    let items =
        shown.filter_map(move |index| Some(Child { term: term.item(index)?, cells_passed: 0, item: Some(index) }));

    let list = matches!(appearance, Appearance::List(_)).then_some(term);
    let cells = std::iter::successors(list, |cell| match cell.as_rest() {
        ListRest::Cell(ListCell { rest, .. }) => Some(rest),
        ListRest::End | ListRest::Improper => None,
    });
    let elements = cells.enumerate().filter_map(|(cells_passed, cell)| match cell.as_rest() {
        ListRest::Cell(ListCell { first, .. }) => {
            Some(Child { term: first, cells_passed, item: Some(T::FIRST_OF_CELL) })
        }
        ListRest::Improper => Some(Child { term: cell, cells_passed, item: None }),
        ListRest::End => None,
    });
    items.chain(elements)
}

/// The item numbers that lead to the row at an address.
pub(super) fn path<T: Printable>(mut term: T, options: Options, address: &[usize]) -> Vec<usize> {
    let mut path = Vec::new();
    for (level, &number) in address.iter().enumerate() {
        let Some(child) = children(term, Options { whole: options.whole && level == 0, ..options }).nth(number) else {
            break;
        };
        path.extend(std::iter::repeat_n(T::FIRST_OF_CELL + 1, child.cells_passed));
        path.extend(child.item);
        term = child.term;
    }
    path
}

/// The first `most` rows of a term, each folded to fit `width`.
pub(super) fn rows<T: Printable>(
    term: T,
    options: Options,
    folds: &Folds,
    width: usize,
    most: usize,
) -> Vec<OutlineRow> {
    let mut rows = Vec::new();
    let mut waiting = vec![Pending { content: Content::Term(term), address: Address::new(), guide: String::new() }];
    while rows.len() < most
        && let Some(Pending { content, address, guide }) = waiting.pop()
    {
        let term = match content {
            Content::Term(term) => term,
            Content::More(shown) => {
                rows.push(OutlineRow { address, guide, text: "… more".into(), kind: RowKind::More(shown) });
                continue;
            }
        };
        let options = Options { whole: options.whole && address.is_empty(), ..options };
        let room = width.saturating_sub(guide.chars().count() + 2).max(12);
        let text = printer::fitted(term, options, room).text;
        let open = address.len() < OPEN_LEVELS && !text.starts_with('"');
        let shown = folds.0.get(&address).copied().unwrap_or(if open { PAGE } else { 0 });
        let inner: Vec<T> = children(term, options).take(shown.min(most) + 1).map(|child| child.term).collect();
        let kind = if inner.is_empty() {
            RowKind::Leaf
        } else if shown == 0 {
            RowKind::Folded
        } else {
            RowKind::Open
        };
        let row = OutlineRow { address, guide, text, kind };
        if kind == RowKind::Open {
            waiting.extend(rows_under(&row, &inner, shown).into_iter().rev());
        }
        rows.push(row);
    }
    rows
}

/// The rows for the first `shown` children of an open row, and one that stands for any more.
fn rows_under<T: Copy>(parent: &OutlineRow, children: &[T], shown: usize) -> Vec<Pending<T>> {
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
