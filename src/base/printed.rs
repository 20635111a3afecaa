//! A term of either language as text, with the place of each of its parts.

use std::ops::Range;

/// The most bytes of one printed term.
pub const PRINT_LIMIT: usize = 256 << 20;

/// A printed term that knows where each of its parts stands.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Printed {
    pub text: String,
    /// The parts, outermost and leftmost first.
    pub parts: Vec<Part>,
    /// Whether anything was left out.
    pub folded: bool,
}

/// A sub-term of a [`Printed`] term.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    /// Its bytes in the text.
    pub range: Range<usize>,
    pub parent: Option<ItemOf>,
    /// Whether it is a variable of a pattern, which its text then names.
    pub is_variable: bool,
}

/// Which item of which other part a [`Part`] is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ItemOf {
    pub part: usize,
    pub item: usize,
}

/// A printed term, with one part of it marked.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    pub printed: Printed,
    /// The bytes of the part.
    pub mark: Range<usize>,
}

impl Marked {
    /// Marks the innermost printed part along a path.
    pub fn along(printed: Printed, path: &[usize]) -> Marked {
        Marked { mark: printed.part_at(path).map(|part| part.range.clone()).unwrap_or_default(), printed }
    }
}

impl Printed {
    /// The item numbers that lead to the part with some place among the parts.
    pub fn path_to(&self, part: usize) -> Vec<usize> {
        let parent = |part: usize| self.parts.get(part)?.parent;
        let mut path: Vec<usize> =
            std::iter::successors(parent(part), |above| parent(above.part)).map(|above| above.item).collect();
        path.reverse();
        path
    }

    /// The innermost printed part along a path.
    pub fn part_at(&self, path: &[usize]) -> Option<&Part> {
        let mut found = 0;
        for &item in path {
            match self.parts.iter().skip(found).position(|part| part.parent == Some(ItemOf { part: found, item })) {
                Some(further) => found += further,
                None => break,
            }
        }
        self.parts.get(found)
    }
}

/// The smallest stretches of `now` that differ from `before`.
pub fn changes(before: &Printed, now: &Printed) -> Vec<Range<usize>> {
    const PART_LIMIT: usize = 20_000;
    if before.parts.is_empty() || now.parts.is_empty() || before.parts.len().max(now.parts.len()) > PART_LIMIT {
        return Vec::new();
    }
    let old_children = children_of_parts(before);
    let new_children = children_of_parts(now);
    let mut changes = Vec::new();
    let mut waiting = vec![(0, 0)];
    while let Some((old, new)) = waiting.pop() {
        let range = now.parts[new].range.clone();
        if before.text[before.parts[old].range.clone()] == now.text[range.clone()] {
            continue;
        }
        if new_children[new].is_empty() || old_children[old].len() != new_children[new].len() {
            changes.push(range);
        } else {
            waiting.extend(old_children[old].iter().copied().zip(new_children[new].iter().copied()));
        }
    }
    changes
}

/// For each part, the parts that are its items.
fn children_of_parts(printed: &Printed) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); printed.parts.len()];
    for (index, part) in printed.parts.iter().enumerate() {
        if let Some(parent) = part.parent {
            children[parent.part].push(index);
        }
    }
    children
}
