//! Finding and replacing.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use crossterm::event::KeyCode;

use super::Editor;
use crate::base::wording::counted;
use crate::base::{Direction, Source};
use crate::tui::action::CommandResult;
use crate::tui::shell::overlay::{Dialog, Prompt};
use crate::tui::workspace::Workspace;

/// Matches that the user is being asked about.
struct Replacement {
    /// The text that they are in. The file may be reloaded while the question stands.
    source: Arc<Source>,
    /// There is at least one.
    places: Vec<Range<usize>>,
    text: String,
}

impl Editor {
    /// Asks what to search for, and searches as the user types.
    pub(super) fn start_search(&self, workspace: &Workspace) {
        let origin = self.document(workspace).buffer().cursor();
        let prompt = Prompt::new("find: ", "↑/↓ previous and next match", "")
            .on_edit(move |editor: &mut Editor, workspace, text| editor.search_from(workspace, origin, text))
            .on_key(KeyCode::Esc, move |editor: &mut Editor, workspace, _| editor.search_from(workspace, origin, ""))
            .on_key(KeyCode::Up, |editor: &mut Editor, workspace, _| editor.find(workspace, Direction::Backward))
            .on_key(KeyCode::Down, |editor: &mut Editor, workspace, _| editor.find(workspace, Direction::Forward))
            .on_key(KeyCode::Enter, move |editor: &mut Editor, workspace, text| {
                if editor.search == text { Ok(()) } else { editor.search_from(workspace, origin, text) }
            });
        self.shell.open(prompt);
    }

    fn matches(&self, workspace: &Workspace) -> Vec<Range<usize>> {
        let buffer = self.document(workspace).buffer();
        buffer.occurrences(&self.search, 0..buffer.text().len())
    }

    fn not_found(&self) -> CommandResult {
        Err(format!("`{}` is not in this file", self.search))
    }

    fn select(&mut self, workspace: &mut Workspace, range: Range<usize>) {
        self.with_buffer(workspace, |buffer| buffer.select(range));
    }

    fn search_from(&mut self, workspace: &mut Workspace, origin: usize, text: &str) -> CommandResult {
        self.search = text.into();
        let matches = self.matches(workspace);
        let found = matches.iter().find(|found| found.start >= origin).or(matches.first());
        self.select(workspace, found.cloned().unwrap_or(origin..origin));
        if found.is_none() && !text.is_empty() { self.not_found() } else { Ok(()) }
    }

    /// Selects the next or previous match, going round at the ends.
    pub(super) fn find(&mut self, workspace: &mut Workspace, direction: Direction) -> CommandResult {
        if self.search.is_empty() {
            self.start_search(workspace);
            return Ok(());
        }
        let matches = self.matches(workspace);
        if matches.is_empty() {
            return self.not_found();
        }
        let here = self.document(workspace).buffer().target();
        let next = matches.partition_point(|found| found.start < here.end);
        let previous = matches.partition_point(|found| found.start < here.start) + matches.len() - 1;
        let place = direction.pick(next, previous) % matches.len();
        self.select(workspace, matches[place].clone());
        self.shell.say(format!("match {} of {}", place + 1, matches.len()));
        Ok(())
    }

    /// Asks what to replace.
    pub(super) fn start_replacing(&self) {
        let prompt = Prompt::new("replace: ", "the text to find", &self.search);
        self.shell.open(prompt.on_key(KeyCode::Enter, |editor: &mut Editor, _, text| editor.ask_for_replacement(text)));
    }

    fn ask_for_replacement(&mut self, search: &str) {
        if search.is_empty() {
            return;
        }
        self.search = search.into();
        let prompt = Prompt::new("with: ", "the text to put in its place", "");
        self.shell.open(prompt.on_key(KeyCode::Enter, |editor: &mut Editor, workspace, text| {
            if editor.matches(workspace).is_empty() {
                return editor.not_found();
            }
            editor.ask_about_match(workspace, 0, text);
            Ok(())
        }));
    }

    /// Asks about the first match from an offset on, if there is one.
    fn ask_about_match(&mut self, workspace: &mut Workspace, start: usize, text: &str) {
        let mut places = self.matches(workspace);
        places.retain(|found| found.start >= start);
        let Some(first) = places.first().cloned() else { return };
        self.select(workspace, first.clone());
        let question = format!("Replace `{}` with `{text}`? {} to go.", self.search, counted(places.len(), "place"));
        let source = self.document(workspace).buffer().source().clone();
        let all = Rc::new(Replacement { source, places, text: text.into() });
        let one = all.clone();
        let text = text.to_owned();
        let dialog = Dialog::new("Replace", question)
            .answer('y', "yes", move |editor: &mut Editor, workspace| editor.replace_first(workspace, &one))
            .answer('n', "skip", move |editor: &mut Editor, workspace| {
                editor.ask_about_match(workspace, first.end, &text)
            })
            .answer('a', "all", move |editor: &mut Editor, workspace| editor.replace_all(workspace, &all));
        self.shell.open(dialog.low());
    }

    fn replace_first(&mut self, workspace: &mut Workspace, replacement: &Replacement) -> CommandResult {
        self.replace(workspace, replacement, 1)?;
        self.ask_about_match(workspace, replacement.places[0].start + replacement.text.len(), &replacement.text);
        Ok(())
    }

    fn replace_all(&mut self, workspace: &mut Workspace, replacement: &Replacement) -> CommandResult {
        self.replace(workspace, replacement, replacement.places.len())?;
        self.shell.say(format!("replaced {}", counted(replacement.places.len(), "place")));
        Ok(())
    }

    /// Replaces the first `count` places, as one edit.
    fn replace(&mut self, workspace: &mut Workspace, replacement: &Replacement, count: usize) -> CommandResult {
        let Replacement { source, places, text } = replacement;
        if !Arc::ptr_eq(self.document(workspace).buffer().source(), source) {
            return Err("the text has changed".into());
        }
        let mut replaced = text.clone();
        for pair in places[..count].windows(2) {
            replaced.extend([&source.text[pair[0].end..pair[1].start], text]);
        }
        self.edit(workspace, |buffer| buffer.replace(places[0].start..places[count - 1].end, &replaced))
    }
}
