//! What stands over a panel and takes its keys: prompts, lists, questions and pages.

mod dialog;
mod page;
mod picker;
mod prompt;
mod prompt_line;

use std::any::Any;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;

pub use dialog::Dialog;
pub use page::Page;
pub use picker::{Item, Picker};
pub use prompt::Prompt;
pub use prompt_line::PromptLine;

use super::Shell;
use crate::tui::action::Owner;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::Canvas;

/// One thing that stands over the panel.
pub trait Overlay: Any {
    fn press(&mut self, key: KeyEvent, shell: &Shell) -> Afterwards;

    /// Takes pasted text, if it has a line to put it in.
    fn paste(&mut self, _text: &str) {}

    /// What it asks about, if it takes the place of any other that asks about the same.
    fn subject(&self) -> Option<&str> {
        None
    }

    /// Whether a click outside it closes it.
    fn closes_on_click(&self) -> bool {
        true
    }

    /// Fits itself to the area of the panel.
    fn layout(&mut self, _body: Rect, _theme: &Theme) {}

    /// Draws itself over the panel's `body`, or in the `footer`.
    fn draw(&self, canvas: &mut Canvas, body: Rect, footer: Rect);
}

/// What becomes of an overlay after a key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Afterwards {
    StayOpen,
    Close,
}

/// The overlays that are open, topmost last.
pub struct Overlays {
    stack: Vec<Box<dyn Overlay>>,
    shell: Shell,
}

impl Owner for Overlays {
    type Lent = ();
}

impl Overlays {
    pub fn new(shell: Shell) -> Overlays {
        Overlays { stack: Vec::new(), shell }
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty()
    }

    /// Puts one on top.
    pub fn open(&mut self, overlay: Box<dyn Overlay>) {
        if let Some(subject) = overlay.subject() {
            self.stack.retain(|other| other.subject() != Some(subject));
        }
        self.stack.push(overlay);
    }

    /// Gives a key to the topmost. Ctrl+C is as good as Esc.
    pub fn press(&mut self, key: KeyEvent) {
        let cancels = key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('c');
        let key = if cancels { KeyCode::Esc.into() } else { key };
        self.stack.pop_if(|overlay| overlay.press(key, &self.shell) == Afterwards::Close);
    }

    /// Gives pasted text to the topmost.
    pub fn paste(&mut self, text: &str) {
        if let Some(overlay) = self.stack.last_mut() {
            overlay.paste(text);
        }
    }

    /// Scrolls the topmost by some rows, down or if negative up.
    fn scroll(&mut self, rows: isize) {
        let key = if rows > 0 { KeyCode::Down } else { KeyCode::Up };
        for _ in 0..rows.abs() {
            self.press(key.into());
        }
    }

    /// The topmost, if it is of this kind.
    fn top<Kind: Overlay>(&mut self) -> Option<&mut Kind> {
        let overlay: &mut dyn Any = self.stack.last_mut()?.as_mut();
        overlay.downcast_mut()
    }

    /// Fits the topmost to the area of the panel.
    pub fn layout(&mut self, body: Rect, theme: &Theme) {
        if let Some(overlay) = self.stack.last_mut() {
            overlay.layout(body, theme);
        }
    }

    /// Draws the topmost, which takes the mouse and the cursor from all that is under it.
    pub fn draw(&self, canvas: &mut Canvas, body: Rect, footer: Rect) {
        let Some(overlay) = self.stack.last() else { return };
        canvas.forget_input();
        if overlay.closes_on_click() {
            canvas.on_click(canvas.area(), |overlays: &mut Overlays, _| overlays.press(KeyCode::Esc.into()));
        }
        overlay.draw(canvas, body, footer);
    }
}
