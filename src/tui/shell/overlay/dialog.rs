//! A question with a few answers, each on a key.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Afterwards, Overlay, Overlays};
use crate::tui::action::{Action, Finish, Owner};
use crate::tui::shell::Shell;
use crate::tui::shell::key::typed;
use crate::tui::widgets::{Canvas, Styled, centred, indented, split_bottom};

const WIDTH: usize = 70;

/// A question. Esc always leaves things as they are.
pub struct Dialog {
    title: &'static str,
    text: String,
    answers: Vec<Answer>,
    /// Whether it stands at the foot of the panel, so that the text that it is about can be seen.
    low: bool,
    subject: Option<&'static str>,
}

struct Answer {
    key: KeyCode,
    label: &'static str,
    action: Action,
}

impl Dialog {
    /// A question with no answers yet.
    pub fn new(title: &'static str, text: impl Into<String>) -> Dialog {
        Dialog { title, text: text.into(), answers: Vec::new(), low: false, subject: None }
    }

    pub fn answer<O: Owner, F: Finish>(
        mut self,
        key: char,
        label: &'static str,
        work: impl Fn(&mut O, &mut O::Lent) -> F + 'static,
    ) -> Dialog {
        self.answers.push(Answer { key: KeyCode::Char(key), label, action: Action::new(work) });
        self
    }

    /// At the foot of the panel.
    pub fn low(self) -> Dialog {
        Dialog { low: true, ..self }
    }

    /// In place of any other such with the same title.
    pub fn replacing(self) -> Dialog {
        Dialog { subject: Some(self.title), ..self }
    }
}

impl Overlay for Dialog {
    fn press(&mut self, key: KeyEvent, shell: &Shell) -> Afterwards {
        match self.answers.iter().find(|answer| typed(key).map(KeyCode::Char) == Some(answer.key)) {
            Some(answer) => shell.perform(answer.action.clone()),
            None if key.code == KeyCode::Esc => {}
            None => return Afterwards::StayOpen,
        }
        Afterwards::Close
    }

    fn subject(&self) -> Option<&str> {
        self.subject
    }

    fn closes_on_click(&self) -> bool {
        false
    }

    fn draw(&self, canvas: &mut Canvas, body: Rect, _: Rect) {
        let width = usize::from(body.width).min(WIDTH);
        let rows = Styled::plain(&self.text).wrapped(width.saturating_sub(4));
        let height = rows.len() + 4;
        let area = centred(if self.low { split_bottom(body, height).1 } else { body }, width, height);
        canvas.clear(area);
        let (text, mut line) = split_bottom(canvas.focused_pane(area, self.title, true), 1);
        canvas.lines(text, &rows);
        let answers = self.answers.iter().map(|answer| (answer.key, answer.label));
        for (key, label) in answers.chain([(KeyCode::Esc, "not now")]) {
            let words = Styled::new(key.to_string(), canvas.theme.accent).and_plain(format!(" {label}"));
            let taken = canvas.line(line, &words);
            canvas.on_click(taken, move |overlays: &mut Overlays, _| overlays.press(key.into()));
            line = indented(line, usize::from(taken.width) + 3);
        }
    }
}
