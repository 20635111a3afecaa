//! A question with a few answers, each on a key.

use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Overlay, centred};
use crate::tui::canvas::{Canvas, Styled, indented, split_bottom};
use crate::tui::key::typed;
use crate::tui::workbench::{Action, Outcome, Workbench};

/// A question. Esc always leaves things as they are.
pub struct Dialog {
    /// Its heading.
    pub title: &'static str,
    text: String,
    answers: Vec<(char, &'static str, Action)>,
    /// Whether it stands at the foot of the panel, so that the text that it is about can be seen.
    low: bool,
}

impl From<Dialog> for Overlay {
    fn from(dialog: Dialog) -> Overlay {
        Overlay::Dialog(dialog)
    }
}

impl Dialog {
    /// A question with no answers yet.
    pub fn new(title: &'static str, text: impl Into<String>) -> Dialog {
        Dialog { title, text: text.into(), answers: Vec::new(), low: false }
    }

    /// With one more answer.
    pub fn answer(
        mut self,
        key: char,
        label: &'static str,
        action: impl Fn(&mut Workbench) -> Outcome + 'static,
    ) -> Dialog {
        self.answers.push((key, label, Rc::new(action)));
        self
    }

    /// At the foot of the panel.
    pub fn low(self) -> Dialog {
        Dialog { low: true, ..self }
    }

    pub(super) fn press(self, key: KeyEvent, workbench: &mut Workbench) -> Outcome {
        match self.answers.iter().find(|(letter, ..)| typed(key) == Some(*letter)) {
            Some((.., action)) => action(workbench),
            None if key.code == KeyCode::Esc => Ok(()),
            None => workbench.open(self),
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas, body: Rect) {
        let width = usize::from(body.width).min(70);
        let rows = Styled::plain(&self.text).wrapped(width.saturating_sub(4));
        let area = centred(if self.low { split_bottom(body, rows.len() + 4).1 } else { body }, width, rows.len() + 4);
        canvas.clear(area);
        let (text, mut line) = split_bottom(canvas.pane(area, self.title, true), 1);
        canvas.lines(text, &rows);
        let answers = self.answers.iter().map(|&(key, label, _)| (KeyCode::Char(key), label));
        for (key, label) in answers.chain([(KeyCode::Esc, "not now")]) {
            let taken = canvas.line(
                line,
                &Styled::new(key.to_string(), canvas.theme.accent).then(Styled::plain(format!(" {label}"))),
            );
            canvas.on_click(taken, move |workbench| workbench.press_in_overlay(key.into()));
            line = indented(line, usize::from(taken.width) + 3);
        }
    }
}
