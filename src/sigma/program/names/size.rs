//! How large a term is without its sugar, worked out without making it.

use crate::sigma::syntax::tree::{Node, NodeKind};

/// The size of a term without its sugar. A permutation inside it is one item.
#[derive(Clone, Copy, Debug, Default)]
pub struct Size {
    /// How many sequences stand inside one another.
    pub depth: usize,
    /// How many items there are at all depths, with the term itself.
    pub items: usize,
}

impl Size {
    /// The size of a written term.
    pub fn of(node: &Node) -> Size {
        match &node.kind {
            NodeKind::Sequence(items) => Size::around(items.iter().map(Size::of)),
            NodeKind::Data(items) => Size::around(items.iter().map(Size::of).chain([Size::EMPTY; 2])),
            &NodeKind::Numeral(number) => Size { depth: number as usize + 2, items: 4 * number as usize + 5 },
            NodeKind::List { items, tail } => {
                let cell = |rest, first| Size::around([Size::EMPTY, Size::LEAF, Size::of(first), rest, Size::EMPTY]);
                items.iter().rfold(tail.as_deref().map_or(Size::NIL, Size::of), cell)
            }
            _ => Size::LEAF,
        }
    }

    const LEAF: Size = Size { depth: 0, items: 1 };
    const EMPTY: Size = Size { depth: 1, items: 1 };
    const NIL: Size = Size { depth: 2, items: 6 };

    fn around(items: impl IntoIterator<Item = Size>) -> Size {
        let add = |all: Size, item: Size| Size { depth: all.depth.max(item.depth + 1), items: all.items + item.items };
        items.into_iter().fold(Size::EMPTY, add)
    }
}
