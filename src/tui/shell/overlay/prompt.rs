//! A line to type at the foot of the screen, such as a search.

use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::{Afterwards, Overlay, PromptLine};
use crate::tui::action::{Action, Finish, Owner};
use crate::tui::shell::Shell;
use crate::tui::widgets::Canvas;

/// A line that is being typed.
pub struct Prompt {
    label: &'static str,
    /// What stands in the line while it is empty.
    placeholder: &'static str,
    input: PromptLine,
    responses: Vec<Response>,
}

/// What happens when a key is pressed, given the text.
struct Response {
    /// The key, or `None` for any that edits the line.
    key: Option<KeyCode>,
    action: Box<dyn Fn(String) -> Action>,
}

impl Prompt {
    /// A prompt with some text typed already. Enter and Esc close it.
    pub fn new(label: &'static str, placeholder: &'static str, text: &str) -> Prompt {
        Prompt { label, placeholder, input: PromptLine::new(text), responses: Vec::new() }
    }

    /// With something to do when a key is pressed.
    pub fn on_key<O: Owner, F: Finish>(
        self,
        key: KeyCode,
        work: impl Fn(&mut O, &mut O::Lent, &str) -> F + 'static,
    ) -> Prompt {
        self.responding(Some(key), work)
    }

    /// With something to do as the user types.
    pub fn on_edit<O: Owner, F: Finish>(self, work: impl Fn(&mut O, &mut O::Lent, &str) -> F + 'static) -> Prompt {
        self.responding(None, work)
    }

    fn responding<O: Owner, F: Finish>(
        mut self,
        key: Option<KeyCode>,
        work: impl Fn(&mut O, &mut O::Lent, &str) -> F + 'static,
    ) -> Prompt {
        let work = Rc::new(work);
        let action = move |text: String| {
            let work = work.clone();
            Action::new(move |owner: &mut O, lent| work(owner, lent, &text))
        };
        self.responses.push(Response { key, action: Box::new(action) });
        self
    }

    /// Does what is to be done for a key, and says whether there was anything.
    fn respond(&self, key: Option<KeyCode>, shell: &Shell) -> bool {
        let Some(response) = self.responses.iter().find(|response| response.key == key) else { return false };
        shell.perform((response.action)(self.input.text().into()));
        true
    }
}

impl Overlay for Prompt {
    fn press(&mut self, key: KeyEvent, shell: &Shell) -> Afterwards {
        let responded = self.respond(Some(key.code), shell);
        match key.code {
            KeyCode::Enter | KeyCode::Esc => return Afterwards::Close,
            _ if responded => return Afterwards::StayOpen,
            KeyCode::Tab => {
                self.input.complete_symbol();
            }
            _ => self.input.press(key),
        }
        self.respond(None, shell);
        Afterwards::StayOpen
    }

    fn paste(&mut self, text: &str) {
        self.input.insert(text);
    }

    fn draw(&self, canvas: &mut Canvas, _: Rect, footer: Rect) {
        canvas.clear(footer);
        self.input.draw(canvas, footer, self.label, self.placeholder);
    }
}
