//! Breakpoints: setting them, keeping them on their lines, and handing them to the session.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::OpenQuery;
use crate::base::Source;
use crate::debug::SharedProgram;
use crate::debug::traps::Condition;
use crate::ide::ProgramLine;
use crate::tui::action::CommandResult;
use crate::tui::shell::TextChange;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::storage::saved_state::{Breakpoint, LastSeen};
use crate::tui::text::lines::{Alignment, Fingerprint, follow_row};
use crate::tui::workspace::{Document, Workspace, key_of};

pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    /// The lines that each file had when its breakpoints were stored.
    stored_lines: BTreeMap<String, Fingerprint>,
    /// The key of the program's first file, whose lines go by their number alone.
    first_file: String,
}

/// Where a line is now, given its row in a text of which at most a fingerprint was kept.
fn find_stored_line(stored: Option<&Fingerprint>, row: Option<usize>, text: &str, now: &Source) -> Option<usize> {
    let lines = Fingerprint::of(&now.text);
    match stored.zip(row) {
        Some((stored, row)) if stored.says(row, text) => Alignment::between(stored, &lines).follow(row, text, now),
        _ => Alignment::with_unknown(&lines).added_saying(text, row.unwrap_or(0), now),
    }
}

fn line_text(source: &Source, row: usize) -> String {
    source.text[source.row_range(row)].trim().into()
}

/// The row that a breakpoint is on, if it is on one in the file with a key.
fn row_in(breakpoint: &Breakpoint, key: &str) -> Option<usize> {
    match breakpoint {
        Breakpoint::Line { file, row, .. } if file == key => *row,
        _ => None,
    }
}

impl Breakpoints {
    pub(super) fn new(all: Vec<Breakpoint>, stored_lines: BTreeMap<String, Fingerprint>) -> Breakpoints {
        Breakpoints { all, stored_lines, first_file: String::new() }
    }

    pub(super) fn all(&self) -> &[Breakpoint] {
        &self.all
    }

    /// The lines of each file that has breakpoints.
    pub(super) fn fingerprints(&self, workspace: &Workspace) -> BTreeMap<String, Fingerprint> {
        let mut fingerprints = BTreeMap::new();
        for breakpoint in &self.all {
            let Breakpoint::Line { file, .. } = breakpoint else { continue };
            if fingerprints.contains_key(file) {
                continue;
            }
            let lines = match workspace.find(file) {
                Some(id) => Some(Fingerprint::of(workspace.document(id).buffer().text())),
                None => self.stored_lines.get(file).cloned(),
            };
            fingerprints.extend(lines.map(|lines| (file.clone(), lines)));
        }
        fingerprints
    }

    /// What a breakpoint waits for in a program, unless its line is not there.
    fn condition(&self, breakpoint: &Breakpoint, program: &SharedProgram, workspace: &Workspace) -> Option<Condition> {
        Some(match breakpoint.clone() {
            Breakpoint::Line { file: key, row, text, .. } => {
                let (file, source) = program.sources().iter().find(|(_, source)| key_of(source) == key)?;
                let row = match workspace.find(&key) {
                    Some(id) => follow_row(workspace.document(id).buffer().source(), source, row?)?,
                    None => find_stored_line(self.stored_lines.get(&key), row, &text, source)?,
                };
                Condition::Line(ProgramLine { file, row })
            }
            Breakpoint::Term { pattern } => Condition::Term { pattern },
            Breakpoint::Binding { name, pattern } => Condition::Binding { name, pattern },
        })
    }

    /// The breakpoint with a place among them all, in a few words.
    pub(super) fn describe_nth(&self, index: usize) -> String {
        self.describe(&self.all[index])
    }

    fn describe(&self, breakpoint: &Breakpoint) -> String {
        match breakpoint {
            Breakpoint::Line { row: Some(row), file, .. } if *file == self.first_file => format!("line {}", row + 1),
            Breakpoint::Line { row: Some(row), file, .. } => {
                format!("{}:{}", file.rsplit('/').next().unwrap_or(file), row + 1)
            }
            Breakpoint::Line { row: None, .. } => "a line that is gone".into(),
            Breakpoint::Term { pattern } => format!("term {pattern}"),
            Breakpoint::Binding { name, pattern } => format!("{name} = {pattern}"),
        }
    }
}

impl OpenQuery {
    pub fn breakpoint_rows(&self, document: &Document) -> Vec<usize> {
        let key = document.key();
        self.breakpoints.all.iter().filter_map(|breakpoint| row_in(breakpoint, &key)).collect()
    }

    /// Hands the breakpoints to the session afresh, after a change to them or to the program.
    pub(super) fn set_traps(&mut self, workspace: &Workspace) {
        self.breakpoints.first_file = workspace.first_document().key().into();
        let Some(session) = &mut self.session else { return };
        let condition = |breakpoint| self.breakpoints.condition(breakpoint, session.program(), workspace);
        let conditions: Vec<Option<Condition>> = self.breakpoints.all.iter().map(condition).collect();
        session.set_breakpoints(&conditions);
    }

    pub(super) fn forget_breakpoints(&mut self) {
        self.breakpoints.all.clear();
        if let Some(session) = &mut self.session {
            session.set_breakpoints(&[]);
        }
    }

    /// Sets a breakpoint on a typed pattern.
    pub fn break_at(&mut self, workspace: &Workspace, text: &str) -> CommandResult {
        let condition = match workspace.language().dialect().read_breakpoint {
            Some(read) => read(text)?,
            None => self.require_session()?.machine().read_breakpoint(text)?,
        };
        let warning = workspace.latest().and_then(|program| program.breakpoint_warning(&condition));
        let breakpoint = match condition {
            Condition::Term { pattern } => Breakpoint::Term { pattern },
            Condition::Binding { name, pattern } => Breakpoint::Binding { name, pattern },
            Condition::Line(line) => unreachable!("no pattern reads as {line:?}"),
        };
        self.breakpoints.all.retain(|other| *other != breakpoint);
        self.add_breakpoint(workspace, breakpoint, warning);
        Ok(())
    }

    /// Sets or removes the breakpoint on a row of a document.
    pub fn toggle_breakpoint(&mut self, workspace: &Workspace, document: &Document, row: usize) -> CommandResult {
        let key = document.key();
        if self.breakpoint_rows(document).contains(&row) {
            self.remove_breakpoints(workspace, |breakpoint| row_in(breakpoint, &key) == Some(row));
            return Ok(());
        }
        let program = workspace.require_latest()?;
        if !document.line_in(program.sources(), row).is_some_and(|line| program.can_break_on(line)) {
            let advice = self.shell.with_keys("{select-next} and {select-previous} move the cursor");
            return Err(format!("there is no {} on this line; {advice}", program.language().definition_noun()));
        }
        let text = line_text(document.buffer().source(), row);
        self.add_breakpoint(
            workspace,
            Breakpoint::Line { file: key.into(), row: Some(row), text, last_seen: None },
            None,
        );
        Ok(())
    }

    fn add_breakpoint(&mut self, workspace: &Workspace, breakpoint: Breakpoint, warning: Option<String>) {
        self.breakpoints.all.push(breakpoint.clone());
        self.set_traps(workspace);
        if let Some(warning) = warning {
            return self.shell.complain(format!("breakpoint set, but {warning}"));
        }
        let advice = self.shell.with_keys("{run-forward} and {run-backward} run to it");
        self.shell.say(format!("breakpoint set: {}; {advice}", self.breakpoints.describe(&breakpoint)));
    }

    fn remove_breakpoints(&mut self, workspace: &Workspace, is_unwanted: impl Fn(&Breakpoint) -> bool) {
        self.breakpoints.all.retain(|breakpoint| !is_unwanted(breakpoint));
        self.set_traps(workspace);
        self.shell.say("breakpoint removed");
    }

    pub fn clear_breakpoints(&mut self) {
        self.forget_breakpoints();
        self.shell.say("removed every breakpoint");
    }

    /// Lists the breakpoints; choosing one removes it.
    pub fn list_breakpoints(&self) -> CommandResult {
        if self.breakpoints.all.is_empty() {
            let complaint = "there are no breakpoints; {break} sets one on a line, and `:break PATTERN` on a term";
            return Err(self.shell.with_keys(complaint));
        }
        let item = |breakpoint: &Breakpoint| {
            let text = if let Breakpoint::Line { text, .. } = breakpoint { text } else { "" };
            let unwanted = breakpoint.clone();
            Item::new(self.breakpoints.describe(breakpoint), text, move |run: &mut OpenQuery, workspace| {
                run.remove_breakpoints(workspace, |other| *other == unwanted)
            })
        };
        self.shell.open(Picker::new("Breakpoints", "remove", self.breakpoints.all.iter().map(item)));
        Ok(())
    }

    /// Moves the breakpoints of a document that has just been opened to where their lines now are.
    pub(super) fn find_breakpoints_in(&mut self, workspace: &Workspace, key: &str) {
        let Some(id) = workspace.find(key) else { return };
        let now = workspace.document(id).buffer().source();
        for breakpoint in &mut self.breakpoints.all {
            if let Breakpoint::Line { file, row, text, .. } = breakpoint
                && file == key
            {
                *row = find_stored_line(self.breakpoints.stored_lines.get(key), *row, text, now);
                if let Some(row) = *row {
                    *text = line_text(now, row);
                }
            }
        }
        self.set_traps(workspace);
    }

    /// Moves a document's breakpoints with their lines.
    ///
    /// One whose line has gone waits for it to come back, as it does after a cut and paste or an undo.
    pub(super) fn follow_breakpoints(&mut self, workspace: &Workspace, TextChange { key, before, after }: &TextChange) {
        let old_lines = LazyCell::new(|| Fingerprint::of(&before.text));
        let new_lines = LazyCell::new(|| Fingerprint::of(&after.text));
        let change = LazyCell::new(|| Alignment::between(&old_lines, &new_lines));
        let mut any_came_or_went = false;
        for breakpoint in &mut self.breakpoints.all {
            let Breakpoint::Line { file, row, text, last_seen } = breakpoint else { continue };
            if file != key {
                continue;
            }
            let found = match *row {
                Some(row) => change.follow(row, text, after),
                None => {
                    let old_place = |seen: &LastSeen| Alignment::between(&seen.lines, &new_lines).new_row(seen.row);
                    change.added_saying(text, last_seen.as_ref().and_then(old_place).unwrap_or(0), after)
                }
            };
            if let Some(found) = found {
                *text = line_text(after, found);
            } else if let Some(row) = *row {
                *last_seen = Some(LastSeen { lines: old_lines.clone(), row });
            }
            any_came_or_went |= found.is_some() != row.is_some();
            *row = found;
        }
        if any_came_or_went {
            self.set_traps(workspace);
        }
    }
}
