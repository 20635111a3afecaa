//! Where a value is in a state of either language's machine, and where it was made.

use std::collections::VecDeque;

/// The place of a value in the present state.
#[derive(Clone, Debug)]
pub struct ValuePlace {
    /// The depth of the frame whose term [`Holder::Top`] stands for, in a language where every frame has a term.
    pub frame: usize,
    pub holder: Holder,
    /// The item numbers that lead from the holder's value.
    pub path: VecDeque<usize>,
}

/// Something that holds a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holder {
    /// The top frame, as its term.
    Top,
    /// A slot of the frame at a depth.
    Slot { depth: usize, slot: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub enum ValueOrigin {
    /// By the step that led to the present state. It is at this path of the top frame's term, if that is known.
    Built(Option<Vec<usize>>),
    /// It is part of the query.
    Query,
}
