//! What sugar stands for, one level at a time.

use super::ConstantId;
use crate::sigma::syntax::tree::{Node, NodeKind};

/// An item of a sequence once its sugar is gone.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// One that is written.
    Written(&'a Node),
    /// A `#` that sugar adds.
    Empty,
    /// A tag that sugar adds.
    Tag(ConstantId),
    /// The number inside a larger one.
    Numeral(u32),
    /// The rest of a list.
    List {
        /// What is left before the dot.
        items: &'a [Node],
        /// What stands after it.
        tail: Option<&'a Node>,
    },
}

impl<'a> Item<'a> {
    /// Its own items, if it is a sequence.
    pub fn items(self) -> Option<Vec<Item<'a>>> {
        let data = |inner: &[Item<'a>]| [&[Item::Empty], inner, &[Item::Empty]].concat();
        let written = |nodes: &'a [Node]| nodes.iter().map(Item::Written).collect::<Vec<_>>();
        Some(match self {
            Item::Written(node) => match &node.kind {
                NodeKind::Sequence(items) => written(items),
                NodeKind::Data(items) => data(&written(items)),
                NodeKind::Numeral(number) => return Item::Numeral(*number).items(),
                NodeKind::List { items, tail } => return Item::List { items, tail: tail.as_deref() }.items(),
                _ => return None,
            },
            Item::Empty => Vec::new(),
            Item::Tag(_) => return None,
            Item::Numeral(0) => data(&[Item::Tag(ConstantId::ZERO), Item::Empty]),
            Item::Numeral(number) => data(&[Item::Tag(ConstantId::SUCC), Item::Numeral(number - 1)]),
            Item::List { items: [], .. } => data(&[Item::Tag(ConstantId::NIL), Item::Empty, Item::Empty]),
            Item::List { items: [first, items @ ..], tail } => {
                let rest = tail.filter(|_| items.is_empty()).map_or(Item::List { items, tail }, Item::Written);
                data(&[Item::Tag(ConstantId::CONS), Item::Written(first), rest])
            }
        })
    }
}
