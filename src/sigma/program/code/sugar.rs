//! What sugar stands for, one level at a time.

use super::ConstantId;
use crate::sigma::syntax::tree::{Node, NodeKind};

/// An item of a sequence once its sugar is gone.
#[derive(Clone, Copy)]
pub enum SugarItem<'a> {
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

impl<'a> SugarItem<'a> {
    /// Its own items, if it is a sequence.
    pub fn items(self) -> Option<Vec<SugarItem<'a>>> {
        let data = |inner: &[SugarItem<'a>]| [&[SugarItem::Empty], inner, &[SugarItem::Empty]].concat();
        let written = |nodes: &'a [Node]| nodes.iter().map(SugarItem::Written).collect::<Vec<_>>();
        Some(match self {
            SugarItem::Written(node) => match &node.kind {
                NodeKind::Sequence(items) => written(items),
                NodeKind::Data(items) => data(&written(items)),
                NodeKind::Numeral(number) => return SugarItem::Numeral(*number).items(),
                NodeKind::List { items, tail } => return SugarItem::List { items, tail: tail.as_deref() }.items(),
                _ => return None,
            },
            SugarItem::Empty => Vec::new(),
            SugarItem::Tag(_) => return None,
            SugarItem::Numeral(0) => data(&[SugarItem::Tag(ConstantId::ZERO), SugarItem::Empty]),
            SugarItem::Numeral(number) => data(&[SugarItem::Tag(ConstantId::SUCC), SugarItem::Numeral(number - 1)]),
            SugarItem::List { items: [], .. } => {
                data(&[SugarItem::Tag(ConstantId::NIL), SugarItem::Empty, SugarItem::Empty])
            }
            SugarItem::List { items: [first, items @ ..], tail } => {
                let rest =
                    tail.filter(|_| items.is_empty()).map_or(SugarItem::List { items, tail }, SugarItem::Written);
                data(&[SugarItem::Tag(ConstantId::CONS), SugarItem::Written(first), rest])
            }
        })
    }
}
