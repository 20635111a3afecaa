//! Breakpoints: setting them, keeping them on their lines, and turning them into the machine's traps.

use std::cell::LazyCell;
use std::collections::BTreeMap;

use super::{Run, Stepper, sigma};
use crate::alethe::inspect::breakpoint::{term_traps, term_warning, variable_warning};
use crate::alethe::machine::Trap;
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Name, Pattern, Program};
use crate::base::{Source, Span};
use crate::debug::language::{AnyMachine, AnyProgram, AnyTrap, Language};
use crate::ide::ProgramLine;
use crate::tui::action::CommandResult;
use crate::tui::shell::TextChange;
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::storage::saved_state::{Breakpoint, LastSeen};
use crate::tui::text::lines::{Alignment, Fingerprint, follow_row};
use crate::tui::workspace::{Document, Workspace, key_of};

/// The breakpoints of one program.
pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    /// The lines that each file had when its breakpoints were stored.
    stored_lines: BTreeMap<String, Fingerprint>,
    /// What they come to in the open query's program.
    traps: Vec<AnyTrap>,
    /// For each trap, the place of its breakpoint.
    owners: Vec<usize>,
    /// The key of the program's first file, whose lines go by their number alone.
    first_file: String,
}

/// The traps for the heads on a line, or if there are none for its sub-rules.
fn traps_on_line(program: &Program, ProgramLine { file, row }: ProgramLine) -> Vec<Trap> {
    let line = program.sources[file].row_range(row);
    let is_on_line = |span: Span| span.file == file && span.range().start <= line.end && span.range().end > line.start;
    let mut heads = Vec::new();
    let mut sub_rules = Vec::new();
    for (id, rule) in program.declared_rules().filter(|(_, rule)| is_on_line(rule.extent)) {
        if is_on_line(rule.span) {
            heads.push(Trap::Rule(id));
        }
        let on_line = (0..rule.sub_rules.len()).filter(|&index| is_on_line(rule.sub_rules[index].span));
        sub_rules.extend(on_line.map(|index| Trap::SubRule(id, index)));
    }
    if heads.is_empty() { sub_rules } else { heads }
}

/// Whether a line has anything that a run could use.
fn can_break_on(program: &AnyProgram, line: ProgramLine) -> bool {
    match program {
        AnyProgram::Alethe(checked) => !traps_on_line(&checked.program, line).is_empty(),
        AnyProgram::Sigma(program) => sigma::definition_on(program, line).is_some(),
    }
}

impl Stepper {
    /// The traps for what a line defines.
    pub(super) fn traps_on_line(&self, line: ProgramLine) -> Vec<AnyTrap> {
        match &self.machine {
            AnyMachine::Alethe(machine) => {
                traps_on_line(&machine.code().program, line).into_iter().map(AnyTrap::Alethe).collect()
            }
            AnyMachine::Sigma(machine) => sigma::line_trap(machine, line).map(AnyTrap::Sigma).into_iter().collect(),
        }
    }
}

/// One term, or the composite of several.
fn item_pattern(text: &str) -> Result<Pattern, String> {
    let whole = typed_pattern(text).map_err(|error| format!("cannot break there: {}", error.message))?;
    Ok(if whole.term().length() == Some(1) { Pattern::of(whole.term().item(0)) } else { whole })
}

/// Reads `PATTERN`, `RELATION` or `name = PATTERN`.
fn typed_breakpoint(text: &str) -> Result<Breakpoint, String> {
    let is_variable = |name: &str| item_pattern(name).is_ok_and(|pattern| pattern.term().value.is_variable());
    match text.split_once(" = ").or(text.split_once('=')) {
        Some((name, pattern)) if is_variable(name) => {
            item_pattern(pattern)?;
            Ok(Breakpoint::Binding { name: name.trim().into(), pattern: pattern.trim().into() })
        }
        _ => {
            term_traps(text)?;
            Ok(Breakpoint::Term { pattern: text.into() })
        }
    }
}

/// Why a breakpoint will not be met in a program as it now stands, if that shows.
fn warning(breakpoint: &Breakpoint, program: &Program) -> Option<String> {
    match breakpoint {
        Breakpoint::Line { .. } => None,
        Breakpoint::Term { pattern } => term_warning(program, pattern),
        Breakpoint::Binding { name, .. } => variable_warning(program, name),
    }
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
        Breakpoints { all, stored_lines, traps: Vec::new(), owners: Vec::new(), first_file: String::new() }
    }

    pub(super) fn all(&self) -> &[Breakpoint] {
        &self.all
    }

    pub(super) fn traps(&self) -> &[AnyTrap] {
        &self.traps
    }

    pub(super) fn clear(&mut self) {
        self.all.clear();
        self.traps.clear();
        self.owners.clear();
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

    fn traps_of(&self, breakpoint: &Breakpoint, stepper: &Stepper, workspace: &Workspace) -> Option<Vec<AnyTrap>> {
        Some(match (breakpoint, &stepper.machine) {
            (Breakpoint::Line { file: key, row, text, .. }, _) => {
                let (file, source) = stepper.program().sources().iter().find(|(_, source)| key_of(source) == *key)?;
                let row = match workspace.find(key) {
                    Some(id) => follow_row(workspace.document(id).buffer().source(), source, (*row)?)?,
                    None => find_stored_line(self.stored_lines.get(key), *row, text, source)?,
                };
                stepper.traps_on_line(ProgramLine { file, row })
            }
            (_, AnyMachine::Sigma(machine)) => vec![AnyTrap::Sigma(sigma::pattern_trap(machine, breakpoint).ok()??)],
            (Breakpoint::Term { pattern }, _) => term_traps(pattern).ok()?.into_iter().map(AnyTrap::Alethe).collect(),
            (Breakpoint::Binding { name, pattern }, _) => {
                vec![AnyTrap::Alethe(Trap::Binding(Name::new(name), item_pattern(pattern).ok()?))]
            }
        })
    }

    /// The breakpoint that a trap stands for, in a few words.
    pub(super) fn describe_trap(&self, trap: usize) -> String {
        self.describe(&self.all[self.owners[trap]])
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

impl Run {
    /// The rows of a document that have breakpoints.
    pub fn breakpoint_rows(&self, document: &Document) -> Vec<usize> {
        let key = document.key();
        self.breakpoints.all.iter().filter_map(|breakpoint| row_in(breakpoint, &key)).collect()
    }

    /// Works out the traps afresh, after a change to the breakpoints or the program.
    pub(super) fn set_traps(&mut self, workspace: &Workspace) {
        let breakpoints = &mut self.breakpoints;
        breakpoints.first_file = workspace.first_document().key().into();
        breakpoints.traps.clear();
        breakpoints.owners.clear();
        let Some(stepper) = &self.stepper else { return };
        for (owner, breakpoint) in breakpoints.all.iter().enumerate() {
            for trap in breakpoints.traps_of(breakpoint, stepper, workspace).unwrap_or_default() {
                breakpoints.traps.push(trap);
                breakpoints.owners.push(owner);
            }
        }
    }

    /// Sets a breakpoint on a typed pattern.
    pub fn break_at(&mut self, workspace: &Workspace, text: &str) -> CommandResult {
        let breakpoint = match self.require_stepper().map(|stepper| &stepper.machine) {
            Ok(AnyMachine::Sigma(machine)) => sigma::typed_breakpoint(machine, text)?,
            Err(absence) if workspace.language() == Language::Sigma => return Err(absence),
            _ => typed_breakpoint(text)?,
        };
        self.breakpoints.all.retain(|other| *other != breakpoint);
        self.add_breakpoint(workspace, breakpoint);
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
        if !document.line_in(program.sources(), row).is_some_and(|line| can_break_on(&program, line)) {
            let advice = self.shell.with_keys("{select-next} and {select-previous} move the cursor");
            return Err(format!("there is no {} on this line; {advice}", program.language().definition_noun()));
        }
        let text = line_text(document.buffer().source(), row);
        self.add_breakpoint(workspace, Breakpoint::Line { file: key.into(), row: Some(row), text, last_seen: None });
        Ok(())
    }

    fn add_breakpoint(&mut self, workspace: &Workspace, breakpoint: Breakpoint) {
        self.breakpoints.all.push(breakpoint.clone());
        self.set_traps(workspace);
        if let Some(warning) = workspace.checked().and_then(|checked| warning(&breakpoint, &checked.program)) {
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

    /// Removes every breakpoint.
    pub fn clear_breakpoints(&mut self) {
        self.breakpoints.clear();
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
            Item::new(self.breakpoints.describe(breakpoint), text, move |run: &mut Run, workspace| {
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
