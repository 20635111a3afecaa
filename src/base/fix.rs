//! Changes to a program's text, as data.

use super::Span;

/// A change that mends what a diagnostic reports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fix {
    /// What it does, as an order: ``Import std/list``.
    pub title: String,
    /// Its edits, in order. None overlaps another, and all places are those of the text before any is made.
    pub edits: Vec<Edit>,
    /// Whether there is no doubt that this is what was meant, so that it may be applied unasked.
    pub is_certain: bool,
}

/// Some text, to stand in place of other text.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Edit {
    /// What goes.
    pub span: Span,
    /// What comes.
    pub text: String,
}

impl Fix {
    /// A fix that someone has to choose. Of edits that overlap, the first is kept.
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        let mut edits: Vec<Edit> = edits.into_iter().collect();
        edits.sort();
        edits.dedup_by(|later, earlier| {
            later == earlier || (later.span.file == earlier.span.file && later.span.start < earlier.span.end)
        });
        Fix { title: title.into(), edits, is_certain: false }
    }

    /// The same, as one that leaves no doubt.
    pub fn certain(self) -> Fix {
        Fix { is_certain: true, ..self }
    }

    /// Whether an edit of this one overlaps or meets an edit of another, so that they cannot be made together.
    pub fn touches(&self, other: &Fix) -> bool {
        self.edits.iter().any(|Edit { span, .. }| {
            let next = other.edits.partition_point(|edit| edit.span.after() < Span { end: span.start, ..*span });
            other.edits.get(next).is_some_and(|edit| edit.span.file == span.file && edit.span.start <= span.end)
        })
    }
}

impl Edit {
    /// Puts a text in place of a span.
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    /// Puts a text just before a span.
    pub fn before(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(Span { end: span.start, ..span }, text)
    }

    /// Puts a text just after a span.
    pub fn after(span: Span, text: impl Into<String>) -> Edit {
        Edit::replace(span.after(), text)
    }
}

/// A text with some of its edits made. They must be in order, and must not overlap.
pub fn apply<'a>(text: &str, edits: impl IntoIterator<Item = &'a Edit>) -> String {
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        result.push_str(&text[copied..edit.span.start as usize]);
        result.push_str(&edit.text);
        copied = edit.span.end as usize;
    }
    result + &text[copied..]
}

/// Where an offset of a text is once some of its edits are made. One within an edit goes to the start of that.
pub fn moved(offset: usize, edits: &[Edit]) -> usize {
    let mut moved = offset;
    for edit in edits.iter().take_while(|edit| edit.span.start as usize <= offset) {
        let old = edit.span.range();
        moved = if old.contains(&offset) { moved - (offset - old.start) } else { moved + edit.text.len() - old.len() };
    }
    moved
}
