//! What can be typed at a language's prompt, as data, so that one loop serves both.

use std::path::PathBuf;

pub struct Prompt {
    /// What stands before the cursor.
    pub sign: &'static str,
    pub help: &'static str,
    /// The directive that a word stands for, among those that the other language lacks or spells otherwise.
    pub own_directive: fn(&str) -> Option<PromptDirective>,
    /// What an entry is that is no directive.
    pub kind_of: fn(&str) -> EntryKind,
    /// What must follow the lines of an entry so far.
    pub continuation: fn(&str) -> Continuation,
    /// Whether all that has been declared is checked afresh with each declaration, as one text.
    pub gathers_declarations: bool,
    /// What else may have been meant by an entry that has no sign, and cannot be run.
    pub unsigned_hint: Option<&'static str>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PromptDirective {
    Load,
    Reload,
    Doc,
    Program,
    Help,
    Quit,
    TakeBack,
    Variables,
    Garbage,
    LimitSteps,
    LiftLimit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum EntryKind {
    Blank,
    Declaration,
    Query,
    /// A word that starts with a colon, and means nothing.
    UnknownDirective,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Continuation {
    Nothing,
    /// The indented lines of a rule's body.
    Body,
    /// Any line, since a bracket is open.
    Line,
}

impl Prompt {
    pub fn directive(&self, word: &str) -> Option<PromptDirective> {
        match word {
            ":l" | ":load" => Some(PromptDirective::Load),
            ":r" | ":reload" => Some(PromptDirective::Reload),
            ":d" | ":doc" => Some(PromptDirective::Doc),
            ":p" | ":program" => Some(PromptDirective::Program),
            ":h" | ":help" | ":?" => Some(PromptDirective::Help),
            ":q" | ":quit" => Some(PromptDirective::Quit),
            _ => (self.own_directive)(word),
        }
    }
}

/// Whether a typed line is a query.
pub fn is_query(line: &str) -> bool {
    line.trim_start().starts_with(['>', '<', '|'])
}

/// The paths after `:l`. One that holds spaces stands in double quotes.
pub fn paths(text: &str) -> Vec<PathBuf> {
    let mut paths = Vec::new();
    for (index, piece) in text.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted {
            paths.push(piece.into());
        } else {
            paths.extend(piece.split_whitespace().map(PathBuf::from));
        }
    }
    paths
}
