//! What stands over a panel and takes its keys: the prompt, lists, questions and pages.

pub mod dialog;
pub mod page;
pub mod picker;
pub mod prompt;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::workbench::{Outcome, Workbench};

/// One thing that stands over the panel.
pub enum Overlay {
    /// A line to type.
    Prompt(prompt::Prompt),
    /// A list to choose from.
    Picker(picker::Picker),
    /// A question.
    Dialog(dialog::Dialog),
    /// Text to read.
    Page(page::Page),
}

impl Overlay {
    /// Takes pasted text, if it has a line to put it in.
    pub fn paste(&mut self, text: &str) {
        match self {
            Overlay::Prompt(prompt) => prompt.input.replace_from(prompt.input.cursor, text),
            Overlay::Picker(picker) => picker.type_with(|input| input.replace_from(input.cursor, text)),
            Overlay::Dialog(_) | Overlay::Page(_) => {}
        }
    }

    /// Draws it over the panel's `body`, or in the `footer`.
    pub fn draw(&self, workbench: &Workbench, canvas: &mut Canvas, body: Rect, footer: Rect) {
        canvas.cursor = None;
        canvas.targets.clear();
        if !matches!(self, Overlay::Dialog(_)) {
            canvas.on_click(canvas.buffer.area, |workbench| workbench.press_in_overlay(KeyCode::Esc.into()));
        }
        match self {
            Overlay::Prompt(prompt) => prompt.draw(workbench, canvas, body, footer),
            Overlay::Picker(picker) => picker.draw(canvas, body),
            Overlay::Dialog(dialog) => dialog.draw(canvas, body),
            Overlay::Page(page) => page.draw(canvas, body),
        }
    }
}

impl Workbench {
    /// Puts something over the panel.
    pub fn open(&mut self, overlay: impl Into<Overlay>) -> Outcome {
        self.overlays.push(overlay.into());
        Ok(())
    }

    /// Gives a key to the topmost overlay, which puts itself back if it stays open.
    pub fn press_in_overlay(&mut self, key: KeyEvent) -> Outcome {
        let cancels = key.modifiers == KeyModifiers::CONTROL && key.code == KeyCode::Char('c');
        let key = if cancels { KeyCode::Esc.into() } else { key };
        match self.overlays.pop() {
            Some(Overlay::Prompt(prompt)) => prompt.press(key, self),
            Some(Overlay::Picker(picker)) => picker.press(key, self),
            Some(Overlay::Dialog(dialog)) => dialog.press(key, self),
            Some(Overlay::Page(page)) => page.press(key, self),
            None => Ok(()),
        }
    }
}

/// A box of some size in the middle of an area.
fn centred(area: Rect, width: usize, height: usize) -> Rect {
    let (width, height) = (width.min(area.width.into()) as u16, height.min(area.height.into()) as u16);
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 3, width, height)
}
