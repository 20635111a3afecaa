//! The lines that the REPL is given, from a terminal or a pipe.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, StdinLock};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::console::{Console, Failure};
use crate::files::{self, Lines};
use crate::syntax::encoding::with_line_feeds;

const PROMPT: &str = "% ";

/// Where lines come from.
pub enum Input {
    /// A terminal, with line editing and history.
    Terminal {
        /// The line editor.
        editor: Box<DefaultEditor>,
        /// The lines of a paste that have yet to be answered.
        pasted: VecDeque<String>,
    },
    /// Anything else.
    Pipe(Lines<StdinLock<'static>>),
}

impl Input {
    /// Standard input.
    pub fn new() -> Input {
        if io::stdin().is_terminal()
            && io::stdout().is_terminal()
            && let Ok(editor) = DefaultEditor::new()
        {
            return Input::Terminal { editor: Box::new(editor), pasted: VecDeque::new() };
        }
        Input::Pipe(Lines::new(io::stdin().lock()))
    }

    /// Prompts for the next line, which is `None` once the input has ended.
    pub fn read(&mut self, console: &mut Console) -> Result<Option<String>, Failure> {
        console.flush()?;
        match self {
            Input::Terminal { editor, pasted } => Ok(read_from_terminal(editor, pasted)),
            Input::Pipe(lines) => read_from_pipe(lines, console),
        }
    }
}

fn read_from_terminal(editor: &mut DefaultEditor, pasted: &mut VecDeque<String>) -> Option<String> {
    while pasted.is_empty() {
        match editor.readline(PROMPT) {
            Ok(text) => pasted.extend(entries(&text)),
            Err(ReadlineError::Interrupted) => {}
            Err(_) => return None,
        }
    }
    let line = pasted.pop_front()?;
    // History is a convenience, and the line is answered without it.
    let _ = editor.add_history_entry(&line);
    Some(line)
}

fn read_from_pipe(lines: &mut Lines<StdinLock>, console: &mut Console) -> Result<Option<String>, Failure> {
    console.raw(PROMPT.as_bytes())?;
    console.flush()?;
    let line =
        lines.read().map_err(|error| Failure::Usage(format!("cannot read the input: {}", files::reason(&error))))?;
    if line.is_none() {
        console.line("")?;
    }
    Ok(line)
}

/// The lines of a paste. One that is indented, and starts no query or directive, goes on from the line above.
fn entries(text: &str) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    for line in with_line_feeds(text).lines().filter(|line| !line.trim().is_empty()) {
        let continues = line.starts_with([' ', '\t']) && !line.trim_start().starts_with(['>', '<', '|', ':']);
        match entries.last_mut() {
            Some(entry) if continues => entry.extend(["\n", line]),
            _ => entries.push(line.into()),
        }
    }
    entries
}
