//! Breakpoints: setting them, keeping them on their lines, and turning them into the machine's traps.

use std::cell::LazyCell;

use crate::machine::Trap;
use crate::program::query::typed_pattern;
use crate::program::{Name, Pattern, Program};
use crate::syntax::{FileId, Source, Span};
use crate::tui::editor::document::key_of;
use crate::tui::editor::lines::{Alignment, Fingerprint, follow_row};
use crate::tui::overlay::picker::{Item, Picker};
use crate::tui::storage::memory::{Breakpoint, LastSeen};
use crate::tui::workbench::{Outcome, Workbench};

/// The traps for the heads on a row, or if there are none for its sub-rules.
pub fn traps_on_row(program: &Program, file: FileId, row: usize) -> Vec<Trap> {
    let (source, line) = (&program.sources[file], program.sources[file].row_range(row));
    let on_row = |span: Span| {
        span.file == file
            && (span.start as usize) <= line.end
            && (span.end as usize) > line.start.min(source.text.len())
    };
    let rules = program.own_rules().filter(|(_, rule)| on_row(rule.extent));
    let heads: Vec<Trap> = rules.clone().filter(|(_, rule)| on_row(rule.span)).map(|(id, _)| Trap::Rule(id)).collect();
    if !heads.is_empty() {
        return heads;
    }
    let sub_rules = rules.flat_map(|(id, rule)| {
        rule.sub_rules.iter().enumerate().map(move |(index, sub_rule)| (id, index, sub_rule.span))
    });
    sub_rules.filter(|&(.., span)| on_row(span)).map(|(id, index, _)| Trap::SubRule(id, index)).collect()
}

fn whole_pattern(text: &str) -> Result<Pattern, String> {
    typed_pattern(text).map_err(|error| format!("cannot break there: {}", error.message))
}

/// One term, or the composite of several.
fn item_pattern(text: &str) -> Result<Pattern, String> {
    let whole = whole_pattern(text)?;
    Ok(if whole.term().length() == Some(1) { Pattern::of(whole.term().item(0)) } else { whole })
}

/// Where a line is now, given its row in a text of which at most a fingerprint was kept.
fn find_stored_line(stored: Option<&Fingerprint>, row: Option<usize>, text: &str, now: &Source) -> Option<usize> {
    let lines = Fingerprint::of(&now.text);
    match stored.zip(row) {
        Some((stored, row)) if stored.says(row, text) => Alignment::between(stored, &lines).follow(row, text, now),
        _ => Alignment::with_unknown(&lines).added_saying(text, row.unwrap_or(0), now),
    }
}

impl Workbench {
    /// The traps of every breakpoint in the stepper's program, each with its breakpoint's place.
    pub fn traps(&self) -> Vec<(usize, Trap)> {
        let Some(program) = self.stepper.as_ref().map(|stepper| &stepper.machine.code().program) else {
            return Vec::new();
        };
        let traps = |breakpoint: &Breakpoint| {
            Some(match breakpoint {
                Breakpoint::Line { file, row, text, .. } => {
                    let (id, source) = program.sources.iter().find(|(_, source)| key_of(source) == *file)?;
                    let row = match self.documents.iter().find(|document| document.key() == *file) {
                        Some(document) => follow_row(document.buffer.source(), source, (*row)?),
                        None => find_stored_line(self.memory.lines.get(file), *row, text, source),
                    };
                    traps_on_row(program, id, row?)
                }
                Breakpoint::Term { pattern } => vec![Trap::Term(whole_pattern(pattern).ok()?)],
                Breakpoint::Binding { name, pattern } => {
                    vec![Trap::Binding(Name::new(name), item_pattern(pattern).ok()?)]
                }
            })
        };
        let numbered = self.memory.breakpoints.iter().enumerate();
        numbered
            .flat_map(|(number, breakpoint)| traps(breakpoint).into_iter().flatten().map(move |trap| (number, trap)))
            .collect()
    }

    /// Sets or removes the breakpoint on the cursor's line, or sets one on a pattern.
    pub fn toggle_breakpoint(&mut self, at: &str) -> Outcome {
        let is_variable = |name: &str| item_pattern(name).is_ok_and(|pattern| pattern.term().value.is_variable());
        let breakpoint = match at.split_once(" = ").or(at.split_once('=')).filter(|(name, _)| is_variable(name)) {
            _ if at.is_empty() => return self.toggle_line(self.document().buffer.position().0),
            Some((name, pattern)) => item_pattern(pattern)
                .map(|_| Breakpoint::Binding { name: name.trim().into(), pattern: pattern.trim().into() })?,
            None => whole_pattern(at).map(|_| Breakpoint::Term { pattern: at.into() })?,
        };
        self.memory.breakpoints.retain(|other| *other != breakpoint);
        self.add_breakpoint(breakpoint);
        Ok(())
    }

    fn add_breakpoint(&mut self, breakpoint: Breakpoint) {
        self.memory.breakpoints.push(breakpoint);
        let advice = self.keymap.fill("{run-forward} and {run-backward} run to it");
        self.say(format!("breakpoint set: {}; {advice}", self.describe_breakpoint(self.memory.breakpoints.len() - 1)));
    }

    /// Sets or removes the breakpoint on a row of the document that is shown.
    pub fn toggle_line(&mut self, row: usize) -> Outcome {
        let (key, count) = (self.document().key().into_owned(), self.memory.breakpoints.len());
        self.memory.breakpoints.retain(
            |other| !matches!(other, Breakpoint::Line { file, row: at, .. } if *file == key && *at == Some(row)),
        );
        if self.memory.breakpoints.len() < count {
            self.say("breakpoint removed");
            return Ok(());
        }
        let program = &self.checked.as_ref().ok_or("the program is still being checked")?.program;
        if self.row_in(program, row).is_none_or(|(file, row)| traps_on_row(program, file, row).is_empty()) {
            return Err(self
                .keymap
                .fill("there is no rule on this line; {select-next} and {select-previous} move the cursor"));
        }
        self.add_breakpoint(Breakpoint::Line {
            file: key,
            row: Some(row),
            text: self.document().buffer.line(row).trim().into(),
            last_seen: None,
        });
        Ok(())
    }

    /// A breakpoint in a few words.
    pub fn describe_breakpoint(&self, number: usize) -> String {
        match &self.memory.breakpoints[number] {
            Breakpoint::Line { row: Some(row), file, .. } if *file == self.documents[0].key() => {
                format!("line {}", row + 1)
            }
            Breakpoint::Line { row: Some(row), file, .. } => {
                format!("{}:{}", file.rsplit('/').next().unwrap_or(file), row + 1)
            }
            Breakpoint::Line { row: None, .. } => "a line that is gone".into(),
            Breakpoint::Term { pattern } => format!("term {pattern}"),
            Breakpoint::Binding { name, pattern } => format!("{name} = {pattern}"),
        }
    }

    /// Lists the breakpoints; choosing one removes it.
    pub fn list_breakpoints(&mut self) -> Outcome {
        let item = |(number, breakpoint): (usize, &Breakpoint)| {
            let (text, unwanted) =
                (if let Breakpoint::Line { text, .. } = breakpoint { text } else { "" }, breakpoint.clone());
            Item::new(self.describe_breakpoint(number), text, move |workbench| {
                workbench.memory.breakpoints.retain(|other| *other != unwanted);
                workbench.say("breakpoint removed");
                Ok(())
            })
        };
        match self.memory.breakpoints.iter().enumerate().map(item).collect::<Vec<_>>() {
            items if items.is_empty() => Err(self
                .keymap
                .fill("there are no breakpoints; {break} sets one on a line, and `:break PATTERN` on a term")),
            items => self.open(Picker::new("Breakpoints", "remove", items)),
        }
    }

    /// Removes every breakpoint.
    pub fn clear_breakpoints(&mut self) -> Outcome {
        self.memory.breakpoints.clear();
        self.say("removed every breakpoint");
        Ok(())
    }

    /// Moves a document's breakpoints to where their lines now are, given its text before if that is known.
    ///
    /// One whose line has gone waits for it to come back, as it does after a cut and paste or an undo.
    pub fn follow_breakpoints(&mut self, document: usize, before: Option<&Source>) {
        let (key, now) = (self.documents[document].key(), self.documents[document].buffer.source());
        let old_lines = LazyCell::new(|| Fingerprint::of(before.map_or("", |before| &before.text)));
        let new_lines = LazyCell::new(|| Fingerprint::of(&now.text));
        let change = LazyCell::new(|| Alignment::between(&old_lines, &new_lines));
        for breakpoint in &mut self.memory.breakpoints {
            let Breakpoint::Line { file, row, text, last_seen } = breakpoint else { continue };
            if *file != key {
                continue;
            }
            let found = match (before, *row) {
                (None, _) => find_stored_line(self.memory.lines.get(file), *row, text, now),
                (Some(_), Some(row)) => change.follow(row, text, now),
                (Some(_), None) => {
                    let old_place =
                        last_seen.as_ref().map(|seen| Alignment::between(&seen.lines, &new_lines).new_row(seen.row));
                    change.added_saying(text, old_place.flatten().unwrap_or(0), now)
                }
            };
            match (*row, found) {
                (_, Some(found)) => *text = now.text[now.row_range(found)].trim().into(),
                (Some(row), None) => *last_seen = Some(LastSeen { lines: old_lines.clone(), row }),
                (None, None) => {}
            }
            *row = found;
        }
    }

    /// Notes the lines of each open document that has breakpoints, and forgets those of files that have none.
    pub fn fingerprint_documents(&mut self) {
        let has_breakpoint = |key: &str| {
            self.memory.breakpoints.iter().any(|other| matches!(other, Breakpoint::Line { file, .. } if file == key))
        };
        self.memory.lines.retain(|key, _| has_breakpoint(key));
        for document in self.documents.iter().filter(|document| has_breakpoint(&document.key())) {
            self.memory.lines.insert(document.key().into(), Fingerprint::of(document.buffer.text()));
        }
    }
}
