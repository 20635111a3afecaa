//! The line at the foot of the screen: queries, commands and searches.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Position, Rect};

use super::Overlay;
use crate::ide::{is_query, symbols, word_start};
use crate::program::Direction;
use crate::tui::canvas::{Canvas, Styled, indented, split_bottom};
use crate::tui::commands;
use crate::tui::editor::layout;
use crate::tui::editor::line::LineInput;
use crate::tui::storage::theme::Theme;
use crate::tui::workbench::{Outcome, Workbench};

/// How many typed lines are remembered.
const HISTORY: usize = 200;

/// A line that is being typed.
pub struct Prompt {
    purpose: Purpose,
    /// What has been typed.
    pub input: LineInput,
    /// How many lines back in the history this is, and what had been typed before going there.
    recalled: Option<(usize, String)>,
    /// The completions that Tab is going through, the place of the next, and where the word starts.
    cycling: Option<(Vec<String>, usize, usize)>,
}

/// What a [`Prompt`] is for.
#[derive(Clone, Debug, PartialEq)]
pub enum Purpose {
    /// A query or a command.
    Command,
    /// A search, from this offset.
    Find(usize),
    /// What to replace.
    Replace,
    /// What to replace it with.
    Replacement,
}

impl From<Prompt> for Overlay {
    fn from(prompt: Prompt) -> Overlay {
        Overlay::Prompt(prompt)
    }
}

impl Prompt {
    /// A prompt with some text typed already.
    pub fn new(purpose: Purpose, text: &str) -> Prompt {
        Prompt { purpose, input: LineInput::new(text), recalled: None, cycling: None }
    }

    /// A prompt for a query or a command.
    pub fn command(text: &str) -> Prompt {
        Prompt::new(Purpose::Command, text)
    }

    pub(super) fn press(mut self, key: KeyEvent, workbench: &mut Workbench) -> Outcome {
        let cycling = self.cycling.take();
        match (key.code, &self.purpose) {
            (KeyCode::Esc, &Purpose::Find(origin)) => {
                workbench.search_from(origin, "");
                return Ok(());
            }
            (KeyCode::Esc, _) => return Ok(()),
            (KeyCode::Backspace, Purpose::Command) if self.input.text.is_empty() => return Ok(()),
            (KeyCode::Enter, _) => return self.submit(workbench),
            (KeyCode::Tab, _) => self.complete(cycling, workbench),
            (KeyCode::Up, Purpose::Command) => self.recall(&workbench.memory.history, 1),
            (KeyCode::Down, Purpose::Command) => self.recall(&workbench.memory.history, -1),
            (KeyCode::Up, Purpose::Find(_)) => workbench.attempt(|workbench| workbench.find(Direction::Backward)),
            (KeyCode::Down, Purpose::Find(_)) => workbench.attempt(|workbench| workbench.find(Direction::Forward)),
            (_, purpose) => {
                self.input.press(key);
                if let Purpose::Find(origin) = purpose {
                    workbench.search_from(*origin, &self.input.text);
                }
            }
        }
        workbench.open(self)
    }

    fn submit(self, workbench: &mut Workbench) -> Outcome {
        let text = self.input.text.as_str();
        match self.purpose {
            Purpose::Find(origin) if workbench.search != text => workbench.search_from(origin, text),
            Purpose::Find(_) => {}
            Purpose::Replace if text.is_empty() => {}
            Purpose::Replace => {
                workbench.search = text.into();
                workbench.open(Prompt::new(Purpose::Replacement, ""))?;
            }
            Purpose::Replacement => workbench.replace_from(0, text.into())?,
            Purpose::Command => {
                let text = text.trim().trim_start_matches(':').trim_start();
                if !text.is_empty() {
                    let history = &mut workbench.memory.history;
                    history.retain(|line| line != text);
                    history.push(text.into());
                    history.drain(..history.len().saturating_sub(HISTORY));
                    return workbench.obey(text);
                }
            }
        }
        Ok(())
    }

    fn recall(&mut self, history: &[String], by: isize) {
        let (back, typed) = self.recalled.take().unwrap_or((0, self.input.text.clone()));
        let fitting: Vec<&String> = history.iter().rev().filter(|line| line.starts_with(&typed)).collect();
        let back = back.saturating_add_signed(by).min(fitting.len());
        self.input = LineInput::new(back.checked_sub(1).map_or(&typed, |index| fitting[index]));
        self.recalled = (back > 0).then_some((back, typed));
    }

    /// Where the word before the cursor starts, and what it could be.
    fn candidates(&self, workbench: &Workbench) -> (usize, Vec<String>) {
        let before = &self.input.text[..self.input.cursor];
        let word = word_start(before).max(usize::from(before.starts_with(['>', '<'])));
        let (start, mut names) = match before.split_once(' ') {
            _ if self.purpose != Purpose::Command => (word, Vec::new()),
            None if !is_query(before) => (0, commands::all().map(|command| command.name().into()).collect()),
            Some(("theme", name)) => (before.len() - name.len(), Theme::names(&workbench.folders)),
            Some(("l" | "load" | "open" | "save-as", _)) => paths(before),
            _ if word == before.len() => (word, Vec::new()),
            _ => (word, workbench.atoms().into_iter().chain(workbench.session.bindings().into_keys()).collect()),
        };
        names.retain(|name| name.starts_with(&before[start..]));
        (start, names)
    }

    fn complete(&mut self, cycling: Option<(Vec<String>, usize, usize)>, workbench: &Workbench) {
        if let Some(symbol) = symbols::at_end(&self.input.text[..self.input.cursor]) {
            return self.input.replace_from(symbol.start, &symbol.character.to_string());
        }
        let (names, next, start) = cycling.unwrap_or_else(|| {
            let (start, names) = self.candidates(workbench);
            (names, 0, start)
        });
        if !names.is_empty() {
            self.input.replace_from(start, &names[next % names.len()]);
            self.cycling = (names.len() > 1).then_some((names, next + 1, start));
        }
    }

    pub(super) fn draw(&self, workbench: &Workbench, canvas: &mut Canvas, body: Rect, footer: Rect) {
        let theme = canvas.theme;
        let (label, hint) = match self.purpose {
            Purpose::Command => (":", "a query such as  > 4 3 + a b  or a command; Tab completes, ↑ recalls"),
            Purpose::Find(_) => ("find: ", "↑/↓ previous and next match"),
            Purpose::Replace => ("replace: ", "the text to find"),
            Purpose::Replacement => ("with: ", "the text to put in its place"),
        };
        canvas.clear(footer);
        draw_input(canvas, footer, label, &self.input, hint);
        if self.purpose != Purpose::Command || self.input.text.is_empty() {
            return;
        }
        let names = self.cycling.as_ref().map_or_else(|| self.candidates(workbench).1, |(names, ..)| names.clone());
        let advice = match commands::named(self.input.text.split(' ').next().unwrap_or_default()) {
            Ok(command) if names.len() <= 1 || self.input.text.len() == 1 => {
                Styled::new(command.usage, theme.title).and(format!("  {}", command.doc), theme.faint)
            }
            _ if names.is_empty() => return,
            _ => Styled::new("Tab  ", theme.accent).then(Styled::plain(names[..names.len().min(40)].join("  "))),
        };
        let area = split_bottom(body, 3).1;
        canvas.clear(area);
        let inner = canvas.pane(area, "", false);
        canvas.line(inner, &advice);
    }
}

/// Where the path at the end of a text starts, and the entries of its folder.
fn paths(text: &str) -> (usize, Vec<String>) {
    let start = text.rfind(' ').map_or(0, |space| space + 1);
    let folder = &text[start..start + text[start..].rfind('/').map_or(0, |slash| slash + 1)];
    let entries = crate::files::anchored(&std::path::Path::new(".").join(folder))
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .take(2000);
    let name = |entry: std::fs::DirEntry| {
        format!("{folder}{}{}", entry.file_name().to_string_lossy(), if entry.path().is_dir() { "/" } else { "" })
    };
    let mut names: Vec<String> = entries.map(name).collect();
    names.sort();
    (start, names)
}

/// Draws a line that is being typed, scrolled so that its cursor shows.
pub(super) fn draw_input(canvas: &mut Canvas, area: Rect, label: &str, input: &LineInput, placeholder: &str) {
    let area = indented(area, canvas.line(area, &Styled::new(label, canvas.theme.accent)).width.into());
    let before = &input.text[..input.cursor];
    let excess = (layout::width(before) + 2).saturating_sub(area.width.into());
    let start = if excess == 0 { 0 } else { layout::after(before, layout::offset_at(before, excess - 1)) };
    let text = if input.text.is_empty() {
        Styled::new(format!(" {placeholder}"), canvas.theme.faint)
    } else {
        Styled::plain(&input.text[start..])
    };
    canvas.line(area, &text);
    canvas.cursor =
        (!area.is_empty()).then(|| Position::new(indented(area, layout::width(&before[start..])).x, area.y));
}

impl Workbench {
    /// Does what a line typed at the prompt says.
    pub fn obey(&mut self, text: &str) -> Outcome {
        let (name, argument) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        match commands::named(name) {
            _ if is_query(text) => self.open_typed_query(text),
            Ok(command) => self.run_command(command, argument.trim()),
            Err(_) if text.bytes().all(|byte| byte.is_ascii_digit()) => self.go_to(text),
            Err(unknown) if unknown.ends_with('?') || argument.is_empty() => Err(unknown),
            Err(unknown) => Err(format!("{unknown}; a query starts with >, < or |")),
        }
    }
}
