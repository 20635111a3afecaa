//! Standard output, standard error and the exit status.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use serde_json::{Value, json};

use crate::alethe::driver::Checked;
use crate::alethe::machine::Executable;
use crate::base::escape::substitute;
use crate::base::reading::Unreadable;
use crate::base::render::render;
use crate::base::{Diagnostic, Edit, Fix, Sources, Span};
use crate::debug::SharedProgram;
use crate::debug::language::Language;
use crate::files::{self, Disk};

/// How a subcommand that did its work came out.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Eq, Ord)]
pub enum ExitVerdict {
    /// Status 0.
    Success,
    /// Status 1: a rejected program, or a query that did not halt and match.
    Rejected,
    /// Status 128 plus the signal that ended the work.
    Signal(i32),
}

/// Why a subcommand could not do its work.
#[derive(Debug)]
pub enum Failure {
    /// Wrong usage, or an unreadable file.
    Usage(String),
    /// The output could not be written.
    Output(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl ExitVerdict {
    /// Success, or else rejection.
    pub fn of(success: bool) -> ExitVerdict {
        if success { ExitVerdict::Success } else { ExitVerdict::Rejected }
    }
}

pub struct Console {
    out: BufWriter<Stdout>,
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

impl Console {
    /// The real streams.
    pub fn new() -> Console {
        Console { out: BufWriter::new(io::stdout()) }
    }

    /// Writes bytes as they are.
    pub fn raw(&mut self, bytes: &[u8]) -> Result<(), Failure> {
        Ok(self.out.write_all(bytes)?)
    }

    /// Writes a line, in which nothing can steer a terminal.
    pub fn line(&mut self, text: impl AsRef<str>) -> Result<(), Failure> {
        let text = text.as_ref();
        if text.chars().any(|c| substitute(c) != c) {
            return Ok(writeln!(self.out, "{}", crate::base::escape::visible(text))?);
        }
        Ok(writeln!(self.out, "{text}")?)
    }

    pub fn lines(&mut self, lines: impl IntoIterator<Item = String>) -> Result<(), Failure> {
        lines.into_iter().try_for_each(|line| self.line(line))
    }

    /// Writes a word, in green or red where colour is wanted.
    pub fn verdict_word(&mut self, word: &str, good: bool) -> Result<(), Failure> {
        if wants_colour(&io::stdout()) {
            return Ok(write!(self.out, "\x1b[{}m{word}\x1b[0m", if good { 32 } else { 31 })?);
        }
        self.raw(word.as_bytes())
    }

    /// Writes a JSON value on one line.
    pub fn json(&mut self, value: &Value) -> Result<(), Failure> {
        Ok(writeln!(self.out, "{value}")?)
    }

    /// Sends on what has been written.
    pub fn flush(&mut self) -> Result<(), Failure> {
        Ok(self.out.flush()?)
    }

    /// Writes a line to standard error, after all that has gone to standard output.
    pub fn remark(&mut self, text: impl AsRef<str>) {
        self.error_text(&crate::base::escape::visible(text.as_ref()));
    }

    fn error_text(&mut self, text: &str) {
        // With either stream gone there is nobody to tell; the next write to standard output will say so.
        let _ = self.out.flush();
        let _ = writeln!(io::stderr(), "{text}");
    }

    /// Writes diagnostics to standard error, with source excerpts.
    pub fn diagnostics<'a>(&mut self, diagnostics: impl IntoIterator<Item = &'a Diagnostic>, sources: &Sources) {
        const SHOWN: usize = 250;
        let mut diagnostics = diagnostics.into_iter();
        for diagnostic in diagnostics.by_ref().take(SHOWN) {
            self.error_text(&(render(diagnostic, sources, wants_colour(&io::stderr())) + "\n"));
        }
        if let more @ 1.. = diagnostics.count() {
            self.remark(format!("and {more} more; `check --json` lists them all"));
        }
    }

    /// Loads a program that must be free of errors. If it has any, reports them as `check` would.
    pub fn runnable_in_either(&mut self, paths: &[PathBuf], json: bool) -> Result<Option<SharedProgram>, Failure> {
        let program = load_to_run(paths)?;
        if !program.can_run() {
            self.rejection(&program, json)?;
        }
        Ok(Some(program).filter(|program| program.can_run()))
    }

    /// The same, for a subcommand that is only about Alethe.
    pub fn runnable(&mut self, paths: &[PathBuf], json: bool) -> Result<Option<Arc<Executable>>, Failure> {
        require_alethe(paths)?;
        Ok(self.runnable_in_either(paths, json)?.and_then(|program| program.alethe()?.code.clone()))
    }

    /// Reports the errors of a program as `check` would.
    pub fn rejection(&mut self, program: &SharedProgram, json: bool) -> Result<(), Failure> {
        if json {
            return self.json(&diagnostics_json(program.diagnostics(), program.sources()));
        }
        self.diagnostics(program.diagnostics().iter().filter(|found| found.is_error()), program.sources());
        Ok(())
    }

    /// The exit status for a result, which is reported if it is a failure.
    pub fn finish(mut self, result: Result<ExitVerdict, Failure>) -> ExitCode {
        let message = match result.and_then(|verdict| self.flush().map(|()| verdict)) {
            Ok(ExitVerdict::Success) => return ExitCode::SUCCESS,
            Ok(ExitVerdict::Rejected) => return ExitCode::from(1),
            Ok(ExitVerdict::Signal(signal)) => return ExitCode::from(128 + signal as u8),
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Err(Failure::Output(error)) => format!("cannot write the output: {}", files::reason(&error)),
            Err(Failure::Usage(message)) => message,
        };
        for (index, line) in message.lines().enumerate() {
            self.remark(format!("{}{line}", if index == 0 { "error: " } else { "" }));
        }
        ExitCode::from(2)
    }
}

/// Loads a program, in the language that the names of its files give. One that can run is not yet diagnosed.
pub fn load_to_run(paths: &[PathBuf]) -> Result<SharedProgram, Failure> {
    let language = Language::of(paths).map_err(Failure::Usage)?;
    language.load_to_run(paths, &Disk::default()).map_err(|unreadable| cannot_load(&unreadable))
}

/// The same, with its warnings, their causes and their fixes.
pub fn load_diagnosed(paths: &[PathBuf]) -> Result<SharedProgram, Failure> {
    Ok(load_to_run(paths)?.diagnosed(&Disk::default()))
}

/// The same, for a subcommand that is only about Alethe.
pub fn load_alethe(paths: &[PathBuf]) -> Result<Checked, Failure> {
    require_alethe(paths)?;
    Checked::load(paths, &Disk::default()).map_err(|unreadable| cannot_load(&unreadable))
}

fn cannot_load(unreadable: &Unreadable) -> Failure {
    let advice = super::slips::missing_program(&unreadable.0).map(|advice| format!("; {advice}"));
    Failure::Usage(format!("{unreadable}{}", advice.unwrap_or_default()))
}

fn require_alethe(paths: &[PathBuf]) -> Result<(), Failure> {
    let language = Language::of(paths).map_err(Failure::Usage)?;
    if language.dialect().has_analyses { Ok(()) } else { Err(not_for_sigma("this subcommand")) }
}

/// The failure for a subcommand or a flag that has been given a Σ program.
pub fn not_for_sigma(what: &str) -> Failure {
    Failure::Usage(format!(
        "{what} is about Alethe, and does not apply to Σ; `run`, `test`, `check`, `trace` and `repl` do"
    ))
}

/// `file` and `line` for a span.
pub fn place_json(sources: &Sources, span: Span) -> Value {
    json!({"file": sources[span.file].name, "line": sources.line(span)})
}

/// What `check --json` prints.
pub fn diagnostics_json(diagnostics: &[Diagnostic], sources: &Sources) -> Value {
    let located = |span: Span, mut row: Value| {
        row["file"] = json!(sources[span.file].name);
        row["line"] = json!(sources.line(span));
        row["column"] = json!(sources.column(span));
        row
    };
    let rows = diagnostics.iter().map(|diagnostic| {
        let Diagnostic { severity, code, message, .. } = diagnostic;
        let mut row =
            located(diagnostic.span, json!({"severity": severity.name(), "code": code.name(), "message": message}));
        row["related"] = diagnostic.related.iter().map(|related| located(related.span, json!({}))).collect();
        row["hints"] = json!(diagnostic.hints);
        row["fixes"] = diagnostic.fixes.iter().map(|fix| fix_json(fix, sources)).collect();
        if let Some(witness) = &diagnostic.witness {
            row["witness"] = json!(witness);
        }
        row
    });
    json!({"diagnostics": rows.collect::<Value>()})
}

fn fix_json(fix: &Fix, sources: &Sources) -> Value {
    let edit = |Edit { span, text }: &Edit| {
        json!({
            "file": sources[span.file].name,
            "line": sources.line(*span),
            "column": sources.column(*span),
            "end_line": sources.line(span.after()),
            "end_column": sources.column(span.after()),
            "text": text,
        })
    };
    json!({"title": fix.title, "certain": fix.is_certain, "edits": fix.edits.iter().map(edit).collect::<Value>()})
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_program_to_run_is_diagnosed_only_if_it_has_errors() {
        let folder = tempfile::tempdir().unwrap();
        let paths = [folder.path().join("p.ale")];
        std::fs::write(&paths[0], "x `G` (Box x);\n").unwrap();
        assert_eq!(Console::new().runnable_in_either(&paths, false).unwrap().unwrap().diagnostics(), []);
        assert!(!load_diagnosed(&paths).unwrap().diagnostics()[0].fixes.is_empty());

        std::fs::write(&paths[0], "x `G` x\n").unwrap();
        assert!(load_to_run(&paths).unwrap().diagnostics()[0].is_error());
    }
}
