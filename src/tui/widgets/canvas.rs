//! Drawing that cannot leave its area or let a user's text steer the terminal.

use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};

use super::{Pointer, Styled, Targets, indented, inside, row, split_bottom, split_left, split_top};
use crate::tui::action::{Action, Finish, Owner};
use crate::tui::storage::theme::Theme;
use crate::tui::text::layout;

/// The screen while it is being drawn.
pub struct Canvas<'a> {
    buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    input: FrameInput,
}

/// Where a frame takes input.
#[derive(Default)]
pub struct FrameInput {
    /// What the mouse can reach.
    pub targets: Targets,
    /// Where the terminal's cursor should be shown.
    pub cursor: Option<Position>,
}

impl<'a> Canvas<'a> {
    /// A blank screen.
    pub fn new(buffer: &'a mut Buffer, theme: &'a Theme) -> Canvas<'a> {
        buffer.set_style(buffer.area, theme.text);
        Canvas { buffer, theme, input: FrameInput::default() }
    }

    pub fn finish(self) -> FrameInput {
        self.input
    }

    pub fn area(&self) -> Rect {
        self.buffer.area
    }

    /// Draws a line in an area's first row, cut short if need be, and gives the area that it took.
    pub fn line(&mut self, area: Rect, line: &Styled) -> Rect {
        let area = area.intersection(self.buffer.area);
        let line = line.clipped(area.width.into());
        let mut x = area.x;
        for glyph in layout::glyphs(&line.text).take_while(|_| !area.is_empty()) {
            let room = usize::from(area.right() - x);
            x = self.buffer.set_stringn(x, area.y, &glyph.symbol, room, line.style_at(glyph.offset)).0;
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
        self.blank(area);
        self.input.targets.add_button(area, |_| None);
        self.input.targets.add_wheel(area, |_| None);
    }

    fn blank(&mut self, area: Rect) {
        let area = area.intersection(self.buffer.area);
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.text);
    }

    /// Draws a pane's frame, and gives what is inside.
    pub fn pane(&mut self, area: Rect, title: &str) -> Rect {
        self.frame(area, BorderType::Rounded, self.theme.border);
        self.title(area, title, self.theme.text.patch(self.theme.title));
        inside(area)
    }

    /// The same for a pane that can have the keys. While it has them, its frame is heavier.
    pub fn focused_pane(&mut self, area: Rect, title: &str, has_keys: bool) -> Rect {
        if !has_keys {
            return self.pane(area, title);
        }
        self.frame(area, BorderType::Thick, self.theme.accent);
        self.title(area, title, self.theme.accent);
        inside(area)
    }

    fn frame(&mut self, area: Rect, kind: BorderType, style: Style) {
        let block = Block::bordered().border_type(kind).border_style(style);
        block.render(area.intersection(self.buffer.area), self.buffer);
    }

    fn title(&mut self, pane: Rect, title: &str, style: Style) {
        if !title.is_empty() {
            self.label(row(pane.inner(Margin::new(1, 0)), 0), &Styled::new(format!(" {title} "), style));
        }
    }

    /// Writes a few words at the right of a pane's bottom edge.
    pub fn footnote(&mut self, pane: Rect, text: &str) {
        let edge = split_bottom(pane.inner(Margin::new(2, 0)), 1).1;
        let note = Styled::new(format!(" {text} "), self.theme.faint);
        self.label(indented(edge, usize::from(edge.width).saturating_sub(note.width())), &note);
    }

    /// Draws a line that takes nothing from the style of the cells under it.
    pub fn label(&mut self, area: Rect, line: &Styled) -> Rect {
        self.blank(row(split_left(area, line.width()).0, 0));
        self.line(area, line)
    }

    /// Shows the terminal's cursor.
    pub fn place_cursor(&mut self, position: Position) {
        self.input.cursor = Some(position);
    }

    /// Takes the mouse and the cursor from all that has been drawn.
    pub fn forget_input(&mut self) {
        self.input = FrameInput::default();
    }

    /// Says what a click does in an area.
    pub fn on_click<O: Owner, F: Finish>(&mut self, area: Rect, work: impl Fn(&mut O, &mut O::Lent) -> F + 'static) {
        let action = Action::new(work);
        self.input.targets.add_button(area, move |pointer| (!pointer.dragged).then(|| action.clone()));
    }

    /// Says what a press, and a drag from it, does in an area.
    pub fn on_drag<O: Owner, F: Finish>(
        &mut self,
        area: Rect,
        work: impl Fn(&mut O, &mut O::Lent, Pointer) -> F + 'static,
    ) {
        self.input.targets.add_button(area, responder(work));
    }

    /// Says what the wheel does over an area, given the rows that it turned down, or if negative up.
    pub fn on_wheel<O: Owner, F: Finish>(
        &mut self,
        area: Rect,
        work: impl Fn(&mut O, &mut O::Lent, isize) -> F + 'static,
    ) {
        self.input.targets.add_wheel(area, responder(work));
    }
}

/// What turns a gesture into an action.
fn responder<O: Owner, F: Finish, Gesture: Copy + 'static>(
    work: impl Fn(&mut O, &mut O::Lent, Gesture) -> F + 'static,
) -> impl Fn(Gesture) -> Option<Action> + 'static {
    let work = Rc::new(work);
    move |gesture| {
        let work = work.clone();
        Some(Action::new(move |owner: &mut O, lent| work(owner, lent, gesture)))
    }
}
