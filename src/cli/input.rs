//! What the REPL is given, from a terminal or a pipe.

use std::collections::VecDeque;
use std::io::{self, IsTerminal, StdinLock};

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use super::console::{Console, Failure};
use crate::base::encoding::with_line_feeds;
use crate::debug::prompt::{Continuation, Prompt, is_query};
use crate::files::{self, Lines};

/// The prompt for a line of a rule's body, or one inside a bracket.
const BODY_PROMPT: &str = "… ";

/// What a terminal starts each line of a body with.
const INDENT: &str = "    ";

/// Queries, directives and declarations, one at a time.
pub struct PromptInput {
    stream: Stream,
    /// The lines that have been read and have yet to be answered, as those of a paste have.
    waiting: VecDeque<String>,
}

/// Where lines come from.
enum Stream {
    /// A terminal, with line editing and history.
    Terminal(Box<DefaultEditor>),
    /// Anything else.
    Pipe(Lines<StdinLock<'static>>),
}

enum Reply {
    Line(String),
    /// Ctrl+C.
    Cancelled,
    /// The end of the input.
    Ended,
}

impl PromptInput {
    /// Standard input.
    pub fn new() -> PromptInput {
        let stream = if io::stdin().is_terminal()
            && io::stdout().is_terminal()
            && let Ok(editor) = DefaultEditor::new()
        {
            Stream::Terminal(Box::new(editor))
        } else {
            Stream::Pipe(Lines::new(io::stdin().lock()))
        };
        PromptInput { stream, waiting: VecDeque::new() }
    }

    /// Prompts for the next entry: a line, with any that go on from it. `None` once the input has ended.
    pub fn read(&mut self, prompt: &Prompt, console: &mut Console) -> Result<Option<String>, Failure> {
        let entry = match self.line(prompt.sign, "", console)? {
            Reply::Line(line) => line,
            Reply::Cancelled => String::new(),
            Reply::Ended => return Ok(None),
        };
        match (prompt.continuation)(&entry) {
            _ if is_directive(&entry) => Ok(Some(entry)),
            Continuation::Nothing => Ok(Some(entry)),
            Continuation::Body => self.with_body(entry, console).map(Some),
            Continuation::Line => self.with_brackets_closed(entry, prompt, console).map(Some),
        }
    }

    fn with_brackets_closed(
        &mut self,
        mut entry: String,
        prompt: &Prompt,
        console: &mut Console,
    ) -> Result<String, Failure> {
        while (prompt.continuation)(&entry) == Continuation::Line {
            match self.line(BODY_PROMPT, "", console)? {
                Reply::Line(line) => entry.extend(["\n", &line]),
                Reply::Cancelled => return Ok(String::new()),
                Reply::Ended => break,
            }
        }
        Ok(entry)
    }

    fn with_body(&mut self, mut entry: String, console: &mut Console) -> Result<String, Failure> {
        loop {
            match self.line(BODY_PROMPT, INDENT, console)? {
                Reply::Line(line) if line.trim().is_empty() => break,
                Reply::Line(line) if continues(&line) => entry.extend(["\n", &line]),
                Reply::Line(line) => {
                    self.waiting.push_front(line);
                    break;
                }
                Reply::Cancelled => return Ok(String::new()),
                Reply::Ended => break,
            }
        }
        Ok(entry)
    }

    fn line(&mut self, prompt: &str, start: &str, console: &mut Console) -> Result<Reply, Failure> {
        console.flush()?;
        if self.waiting.is_empty() {
            match &mut self.stream {
                Stream::Terminal(editor) => match editor.readline_with_initial(prompt, (start, "")) {
                    Ok(text) => self.waiting.extend(lines_of_paste(&text)),
                    Err(ReadlineError::Interrupted) => return Ok(Reply::Cancelled),
                    Err(_) => return Ok(Reply::Ended),
                },
                Stream::Pipe(lines) => return read_from_pipe(lines, prompt, console),
            }
        }
        let line = self.waiting.pop_front().unwrap_or_default();
        if let Stream::Terminal(editor) = &mut self.stream {
            // History is a convenience, and the line is answered without it.
            let _ = editor.add_history_entry(&line);
        }
        Ok(Reply::Line(line))
    }
}

fn read_from_pipe(lines: &mut Lines<StdinLock>, prompt: &str, console: &mut Console) -> Result<Reply, Failure> {
    console.raw(prompt.as_bytes())?;
    console.flush()?;
    match lines.read() {
        Ok(Some(line)) => Ok(Reply::Line(line)),
        Ok(None) => console.line("").map(|()| Reply::Ended),
        Err(error) => Err(Failure::Usage(format!("cannot read the input: {}", files::reason(&error)))),
    }
}

fn is_directive(line: &str) -> bool {
    let line = line.trim_start();
    line.starts_with(':') && !line.starts_with("::")
}

/// Whether a line goes on from the one above: it is indented, and starts no query or directive.
fn continues(line: &str) -> bool {
    line.starts_with([' ', '\t']) && !is_query(line) && !is_directive(line)
}

/// The lines of a paste, each with those that go on from it.
fn lines_of_paste(text: &str) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    for line in with_line_feeds(text).lines().filter(|line| !line.trim().is_empty()) {
        match entries.last_mut() {
            Some(entry) if continues(line) => entry.extend(["\n", line]),
            _ => entries.push(line.into()),
        }
    }
    entries
}
