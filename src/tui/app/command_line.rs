//! The line for queries and commands, with its history and completion.

use std::fs::DirEntry;
use std::path::Path;
use std::rc::Rc;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;

use super::App;
use crate::debug::language::Language;
use crate::files;
use crate::ide::{self, is_query, word_start};
use crate::tui::action::Action;
use crate::tui::context::Context;
use crate::tui::shell::Shell;
use crate::tui::shell::command::Commands;
use crate::tui::shell::overlay::{Afterwards, Overlay, PromptLine};
use crate::tui::storage::Folders;
use crate::tui::storage::theme::Theme;
use crate::tui::widgets::{Canvas, Styled, split_bottom};

/// The most completions that are shown.
const SHOWN_LIMIT: usize = 40;

/// The most entries of a folder that are completed from.
const FOLDER_LIMIT: usize = 2000;

/// A query or command that is being typed.
pub struct CommandLine {
    input: PromptLine,
    commands: Rc<Commands>,
    folders: Folders,
    language: Language,
    /// The program's atoms, and the variables that queries have bound.
    names: Vec<String>,
    /// Oldest first.
    history: Vec<String>,
    recall: Option<Recall>,
    completions: Completions,
}

/// A place in the history.
struct Recall {
    /// How many fitting lines back it is.
    depth: usize,
    /// What had been typed before going there, which the lines must start with.
    typed: String,
}

/// What the word before the cursor could be.
#[derive(Default)]
struct Completions {
    /// Where the word starts.
    start: usize,
    candidates: Vec<String>,
    /// How many times Tab has been pressed.
    tried: usize,
}

impl CommandLine {
    /// A line with some text typed already.
    pub fn new(text: &str, context: &Context, commands: Rc<Commands>) -> CommandLine {
        let atoms = context.workspace.latest().map(ide::query_names).unwrap_or_default();
        let mut line = CommandLine {
            input: PromptLine::new(text),
            commands,
            folders: context.workspace.folders().clone(),
            language: context.workspace.language(),
            names: atoms.into_iter().chain(context.run.variables().bindings().into_keys()).collect(),
            history: context.history().into(),
            recall: None,
            completions: Completions::default(),
        };
        line.find_completions();
        line
    }

    /// Goes some lines further back in the history, or if negative less far.
    fn recall(&mut self, by: isize) {
        let Recall { depth, typed } =
            self.recall.take().unwrap_or(Recall { depth: 0, typed: self.input.text().into() });
        let fitting: Vec<&String> = self.history.iter().rev().filter(|line| line.starts_with(&typed)).collect();
        let depth = depth.saturating_add_signed(by).min(fitting.len());
        self.input = PromptLine::new(depth.checked_sub(1).map_or(&typed, |index| fitting[index]));
        self.recall = (depth > 0).then_some(Recall { depth, typed });
    }

    fn find_completions(&mut self) {
        let before = self.input.before_cursor();
        let word = word_start(before, self.language).max(usize::from(before.starts_with(['>', '<'])));
        let from = |start, candidates| Completions { start, candidates, tried: 0 };
        let mut found = match before.split_once(' ') {
            None if !is_query(before) && !before.starts_with(['(', '{', '[']) => {
                from(0, self.commands.all().iter().map(|command| command.name().into()).collect())
            }
            Some(("theme", name)) => from(before.len() - name.len(), Theme::names(&self.folders)),
            Some(("l" | "load" | "open" | "save-as", _)) => {
                let start = before.rfind(' ').map_or(0, |space| space + 1);
                from(start, paths_beside(&before[start..]))
            }
            _ if word == before.len() => from(word, Vec::new()),
            _ => from(word, self.names.clone()),
        };
        found.candidates.retain(|name| name.starts_with(&before[found.start..]));
        self.completions = found;
    }

    /// Puts in the next completion, and says whether another Tab would bring another.
    fn complete(&mut self) -> bool {
        let Completions { start, candidates, tried } = &mut self.completions;
        if self.input.complete_symbol() || candidates.is_empty() {
            return false;
        }
        self.input.replace_from(*start, &candidates[*tried % candidates.len()]);
        *tried += 1;
        candidates.len() > 1
    }

    /// What the typed command does, or else what Tab would give.
    fn advice(&self, theme: &Theme) -> Option<Styled> {
        let text = self.input.text();
        let candidates = &self.completions.candidates;
        match self.commands.named(text.split(' ').next()?) {
            _ if text.is_empty() => None,
            Ok(command) if candidates.len() <= 1 || text.len() == 1 => {
                Some(Styled::new(&command.usage, theme.title).and(format!("  {}", command.doc), theme.faint))
            }
            _ if candidates.is_empty() => None,
            _ => {
                let shown = &candidates[..candidates.len().min(SHOWN_LIMIT)];
                Some(Styled::new("Tab  ", theme.accent).and_plain(shown.join("  ")))
            }
        }
    }
}

impl Overlay for CommandLine {
    fn press(&mut self, key: KeyEvent, shell: &Shell) -> Afterwards {
        match key.code {
            KeyCode::Esc => return Afterwards::Close,
            KeyCode::Backspace if self.input.text().is_empty() => return Afterwards::Close,
            KeyCode::Enter => {
                let line = self.input.text().to_owned();
                shell.perform(Action::new(move |app: &mut App, _| app.run_line(&line)));
                return Afterwards::Close;
            }
            KeyCode::Tab => {
                if self.complete() {
                    return Afterwards::StayOpen;
                }
            }
            KeyCode::Up => self.recall(1),
            KeyCode::Down => self.recall(-1),
            _ => self.input.press(key),
        }
        self.find_completions();
        Afterwards::StayOpen
    }

    fn paste(&mut self, text: &str) {
        self.input.insert(text);
        self.find_completions();
    }

    fn draw(&self, canvas: &mut Canvas, body: Rect, footer: Rect) {
        canvas.clear(footer);
        let query = self.language.dialect().sample_query;
        let placeholder = format!("a query such as  {query}  or a command; Tab completes, ↑ recalls");
        self.input.draw(canvas, footer, ":", &placeholder);
        if let Some(advice) = self.advice(canvas.theme) {
            let area = split_bottom(body, 3).1;
            canvas.clear(area);
            let inner = canvas.pane(area, "");
            canvas.line(inner, &advice);
        }
    }
}

/// The entries of the folder that a half-typed path is in.
fn paths_beside(typed: &str) -> Vec<String> {
    let folder = &typed[..typed.rfind('/').map_or(0, |slash| slash + 1)];
    let Ok(entries) = files::anchored(&Path::new(".").join(folder)).read_dir() else { return Vec::new() };
    let path = |entry: DirEntry| {
        let slash = if entry.path().is_dir() { "/" } else { "" };
        format!("{folder}{}{slash}", entry.file_name().to_string_lossy())
    };
    let mut paths: Vec<String> = entries.flatten().take(FOLDER_LIMIT).map(path).collect();
    paths.sort();
    paths
}
