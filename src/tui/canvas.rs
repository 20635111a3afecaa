//! Drawing that cannot leave its area or let a user's text steer the terminal, and places for the mouse.

use std::ops::Range;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::editor::layout;
use super::storage::theme::Theme;
use super::workbench::{Outcome, Workbench};

/// The screen while it is being drawn.
pub struct Canvas<'a> {
    /// The cells.
    pub buffer: &'a mut Buffer,
    /// The colours.
    pub theme: &'a Theme,
    /// What the mouse can reach, topmost last.
    pub targets: Vec<Target>,
    /// Where the terminal's cursor should be shown.
    pub cursor: Option<Position>,
}

/// What the mouse did.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// Pressed, at a column and row of the target.
    Press(i32, i32),
    /// Moved while pressed, to a column and row that may lie outside the target.
    Drag(i32, i32),
    /// Turned the wheel down, or if negative up.
    Wheel(isize),
}

/// An area, and what the mouse does in it.
#[derive(Clone)]
pub struct Target {
    /// Where.
    pub area: Rect,
    /// Whether it takes the wheel, and not the button.
    pub wheel: bool,
    /// What happens.
    pub handler: Rc<Respond>,
}

/// What a gesture does.
pub type Respond = dyn Fn(&mut Workbench, Gesture) -> Outcome;

/// The target that a drag began on.
pub type Handler = Target;

/// One line of text with styles. Later styles are laid over earlier ones.
#[derive(Clone, Debug, Default)]
pub struct Styled {
    /// The text.
    pub text: String,
    /// The styles, by bytes.
    pub marks: Vec<(Range<usize>, Style)>,
}

impl Styled {
    /// A text in one style.
    pub fn new(text: impl AsRef<str>, style: Style) -> Styled {
        Styled::default().and(text, style)
    }

    /// A text in no style.
    pub fn plain(text: impl AsRef<str>) -> Styled {
        Styled::new(text, Style::new())
    }

    /// With more text after it.
    pub fn and(mut self, text: impl AsRef<str>, style: Style) -> Styled {
        self.marks.push((self.text.len()..self.text.len() + text.as_ref().len(), style));
        self.text.push_str(text.as_ref());
        self
    }

    /// With more styled text after it.
    pub fn then(mut self, other: Styled) -> Styled {
        let shift = self.text.len();
        self.marks
            .extend(other.marks.into_iter().map(|(range, style)| (range.start + shift..range.end + shift, style)));
        self.text.push_str(&other.text);
        self
    }

    /// With a style laid over some bytes.
    pub fn marked(mut self, range: Range<usize>, style: Style) -> Styled {
        self.marks.push((range, style));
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
        self.and(spaces, Style::new())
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
        let within = self.marks.iter().filter(|(marked, _)| marked.start < range.end && marked.end > range.start);
        let marks = within.map(|(marked, style)| {
            (marked.start.saturating_sub(range.start)..marked.end.min(range.end) - range.start, *style)
        });
        Styled { marks: marks.collect(), text: self.text[range].into() }
    }

    /// Its rows at a width.
    pub fn wrapped(&self, width: usize) -> Vec<Styled> {
        layout::wrap(&self.text, width).into_iter().map(|row| self.slice(row)).collect()
    }

    /// The cells that it takes.
    pub fn width(&self) -> usize {
        layout::width(&self.text)
    }

    fn style_at(&self, offset: usize) -> Style {
        self.marks
            .iter()
            .filter(|(range, _)| range.contains(&offset))
            .fold(Style::new(), |style, (_, mark)| style.patch(*mark))
    }
}

/// One row of an area, which is empty if the area has no such row.
pub fn row(area: Rect, row: usize) -> Rect {
    if row < area.height.into() {
        Rect { y: area.y + row as u16, height: 1, ..area }
    } else {
        Rect { height: 0, ..area }
    }
}

/// An area without its first columns.
pub fn indented(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// The first columns of an area, and the rest.
pub fn split_left(area: Rect, columns: usize) -> (Rect, Rect) {
    let rest = indented(area, columns);
    (Rect { width: area.width - rest.width, ..area }, rest)
}

/// The first rows of an area, and the rest.
pub fn split_top(area: Rect, rows: usize) -> (Rect, Rect) {
    let rows = rows.min(area.height.into()) as u16;
    (Rect { height: rows, ..area }, Rect { y: area.y + rows, height: area.height - rows, ..area })
}

/// All but the last rows of an area, and those.
pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}

/// What is inside a pane's frame and margins.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(2, 1))
}

/// The rows of a list that a pane of some height shows, so that the selected one is among them.
pub fn window(selected: usize, count: usize, height: usize) -> Range<usize> {
    let first = selected.saturating_sub(height / 2).min(count.saturating_sub(height));
    first..count.min(first + height)
}

impl Canvas<'_> {
    /// Draws a line in an area's first row, cut short if need be, and gives the area that it took.
    pub fn line(&mut self, area: Rect, line: &Styled) -> Rect {
        let area = area.intersection(self.buffer.area);
        let (line, mut x) = (line.clipped(area.width.into()), area.x);
        for glyph in layout::glyphs(&line.text).take_while(|_| !area.is_empty()) {
            x = self
                .buffer
                .set_stringn(x, area.y, &glyph.symbol, usize::from(area.right() - x), line.style_at(glyph.offset))
                .0;
        }
        Rect { width: x - area.x, height: area.height.min(1), ..area }
    }

    /// Draws a line at the right of an area's first row.
    pub fn line_right(&mut self, area: Rect, line: &Styled) -> Rect {
        self.line(indented(area, usize::from(area.width).saturating_sub(line.width())), line)
    }

    /// Draws one line in each row.
    pub fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = &'l Styled>) {
        for (index, line) in lines.into_iter().take(area.height.into()).enumerate() {
            self.line(row(area, index), line);
        }
    }

    /// Draws lines, wrapping them, and gives the rows that are left.
    pub fn paragraphs(&mut self, area: Rect, lines: &[Styled]) -> Rect {
        let rows: Vec<Styled> = lines.iter().flat_map(|line| line.wrapped(area.width.into())).collect();
        self.lines(area, &rows);
        split_top(area, rows.len()).1
    }

    /// Blanks an area, so that what is drawn next stands over what was there.
    pub fn clear(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.text);
        self.targets.extend([false, true].map(|wheel| Target { area, wheel, handler: Rc::new(|_, _| Ok(())) }));
    }

    /// Draws a pane's frame, and gives what is inside. The pane in focus has a heavier one.
    pub fn pane(&mut self, area: Rect, title: &str, focused: bool) -> Rect {
        let (kind, style) =
            if focused { (BorderType::Thick, self.theme.accent) } else { (BorderType::Rounded, self.theme.border) };
        Block::bordered()
            .border_type(kind)
            .border_style(style)
            .render(area.intersection(self.buffer.area), self.buffer);
        if !title.is_empty() {
            let title = Styled::new(
                format!(" {title} "),
                if focused { self.theme.accent } else { self.theme.text.patch(self.theme.title) },
            );
            self.label(row(area.inner(Margin::new(1, 0)), 0), &title);
        }
        inside(area)
    }

    /// Writes a few words at the right of a pane's bottom edge.
    pub fn footnote(&mut self, pane: Rect, text: &str) {
        let (edge, note) =
            (split_bottom(pane.inner(Margin::new(2, 0)), 1).1, Styled::new(format!(" {text} "), self.theme.faint));
        self.label(indented(edge, usize::from(edge.width).saturating_sub(note.width())), &note);
    }

    /// Draws a line that takes nothing from the style of the cells under it.
    pub fn label(&mut self, area: Rect, line: &Styled) -> Rect {
        let taken = row(split_left(area, line.width()).0, 0).intersection(self.buffer.area);
        Clear.render(taken, self.buffer);
        self.buffer.set_style(taken, self.theme.text);
        self.line(area, line)
    }

    /// Says what a press, and a drag from it, does in an area.
    pub fn on_button(&mut self, area: Rect, handler: impl Fn(&mut Workbench, Gesture) -> Outcome + 'static) {
        self.targets.push(Target { area, wheel: false, handler: Rc::new(handler) });
    }

    /// Says what a click does in an area.
    pub fn on_click(&mut self, area: Rect, action: impl Fn(&mut Workbench) -> Outcome + 'static) {
        self.on_button(
            area,
            move |workbench, gesture| if matches!(gesture, Gesture::Press(..)) { action(workbench) } else { Ok(()) },
        );
    }

    /// Says what the wheel does over an area.
    pub fn on_wheel(&mut self, area: Rect, action: impl Fn(&mut Workbench, isize) -> Outcome + 'static) {
        let handler = move |workbench: &mut Workbench, gesture| {
            if let Gesture::Wheel(rows) = gesture { action(workbench, rows) } else { Ok(()) }
        };
        self.targets.push(Target { area, wheel: true, handler: Rc::new(handler) });
    }
}
