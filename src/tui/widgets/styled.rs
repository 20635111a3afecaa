//! A line of text with styles.

use std::ops::Range;

use ratatui::style::Style;

use crate::tui::text::layout;

/// One line of text with styles. Later styles are laid over earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Styled {
    pub text: String,
    marks: Vec<Mark>,
}

/// A style laid over some bytes.
#[derive(Clone, Debug)]
struct Mark {
    range: Range<usize>,
    style: Style,
}

impl Styled {
    pub fn new(text: impl AsRef<str>, style: Style) -> Styled {
        Styled::default().and(text, style)
    }

    /// A text in no style.
    pub fn plain(text: impl AsRef<str>) -> Styled {
        Styled::default().and_plain(text)
    }

    /// Some texts, with another between each two.
    pub fn joined(parts: impl IntoIterator<Item = Styled>, between: &Styled) -> Styled {
        parts.into_iter().reduce(|all, next| all.then(between.clone()).then(next)).unwrap_or_default()
    }

    /// With more text after it, in no style.
    pub fn and_plain(mut self, text: impl AsRef<str>) -> Styled {
        self.text.push_str(text.as_ref());
        self
    }

    /// With more text after it.
    pub fn and(self, text: impl AsRef<str>, style: Style) -> Styled {
        let range = self.text.len()..self.text.len() + text.as_ref().len();
        self.and_plain(text).marked(range, style)
    }

    /// With more styled text after it.
    pub fn then(mut self, other: Styled) -> Styled {
        let shift = self.text.len();
        for Mark { range, style } in other.marks {
            self.marks.push(Mark { range: range.start + shift..range.end + shift, style });
        }
        self.text.push_str(&other.text);
        self
    }

    /// Lays a style over some bytes.
    pub fn mark(&mut self, range: Range<usize>, style: Style) {
        self.marks.push(Mark { range, style });
    }

    /// With a style laid over some bytes.
    pub fn marked(mut self, range: Range<usize>, style: Style) -> Styled {
        self.mark(range, style);
        self
    }

    /// With a style laid over all of it.
    pub fn over(self, style: Style) -> Styled {
        let all = 0..self.text.len();
        self.marked(all, style)
    }

    /// With spaces after it, up to a width.
    pub fn padded(self, width: usize) -> Styled {
        let spaces = " ".repeat(width.saturating_sub(self.width()));
        self.and_plain(spaces)
    }

    /// Cut to a width, with `…` if anything is lost.
    pub fn clipped(&self, width: usize) -> Styled {
        if layout::offset_at(&self.text, width) == self.text.len() {
            return self.clone();
        }
        let end = layout::offset_at(&self.text, width.saturating_sub(1));
        self.slice(0..end).and(if width > 0 { "…" } else { "" }, self.style_at(end))
    }

    /// Some bytes of it.
    pub fn slice(&self, range: Range<usize>) -> Styled {
        let within = self.marks.iter().filter(|mark| mark.range.start < range.end && mark.range.end > range.start);
        let marks = within.map(|mark| Mark {
            range: mark.range.start.saturating_sub(range.start)..mark.range.end.min(range.end) - range.start,
            style: mark.style,
        });
        Styled { marks: marks.collect(), text: self.text[range].into() }
    }

    /// Its rows at a width.
    pub fn wrapped(&self, width: usize) -> Vec<Styled> {
        layout::wrap(&self.text, width).into_iter().map(|row| self.slice(row)).collect()
    }

    pub fn width(&self) -> usize {
        layout::width(&self.text)
    }

    /// The style of the byte at an offset.
    pub(super) fn style_at(&self, offset: usize) -> Style {
        let marks = self.marks.iter().filter(|mark| mark.range.contains(&offset));
        marks.fold(Style::new(), |style, mark| style.patch(mark.style))
    }
}

/// Some entries, a gap apart, in as few rows as hold them whole.
pub fn packed(entries: impl IntoIterator<Item = Styled>, gap: usize, width: usize) -> Vec<Styled> {
    let mut rows: Vec<Styled> = Vec::new();
    for entry in entries {
        let row = match rows.pop_if(|last| last.width() + gap + entry.width() <= width) {
            Some(last) => last.and_plain(" ".repeat(gap)).then(entry),
            None => entry,
        };
        rows.push(row);
    }
    rows
}
