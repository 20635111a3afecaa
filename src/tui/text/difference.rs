//! Following places from one version of a text to another.

use std::ops::Range;

/// The one stretch outside which two texts are the same.
#[derive(Clone, Debug, PartialEq)]
pub struct Difference {
    /// Its bytes in the old text.
    pub old: Range<usize>,
    /// Its bytes in the new.
    pub new: Range<usize>,
}

impl Difference {
    pub fn between(old: &str, new: &str) -> Difference {
        if old == new {
            return Difference { old: old.len()..old.len(), new: new.len()..new.len() };
        }
        let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count());
        let same = old[start..].bytes().rev().zip(new[start..].bytes().rev()).take_while(|(a, b)| a == b).count();
        let same = old.len() - old.ceil_char_boundary(old.len() - same);
        Difference { old: start..old.len() - same, new: start..new.len() - same }
    }

    /// Where an offset of the old text is in the new, unless it is inside what changed.
    pub fn follow(&self, offset: usize) -> Option<usize> {
        if offset <= self.old.start {
            Some(offset)
        } else {
            offset.checked_sub(self.old.end).map(|after| self.new.end + after)
        }
    }

    /// Where a range of the old text is in the new, unless an end of it is inside what changed.
    pub fn follow_range(&self, range: Range<usize>) -> Option<Range<usize>> {
        let start = if range.start == self.old.end { self.new.end } else { self.follow(range.start)? };
        Some(start..self.follow(range.end)?.max(start))
    }
}
