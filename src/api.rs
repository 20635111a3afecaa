//! What the library exports.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::alethe::driver::Checked;
use crate::alethe::inspect::outcome;
use crate::alethe::machine::{DEFAULT_MEMORY, Executable, Machine, QueryVariables};
use crate::alethe::program::{Query, print};
use crate::base::render::render;
use crate::base::{Code, Diagnostic, Direction, Sources, Status};
use crate::files::{self, Disk};

/// An Alethe program that has passed its checks.
#[derive(Clone)]
pub struct Program(Arc<Executable>);

/// A query, at one of its steps.
#[derive(Clone)]
pub struct Run(Machine);

/// Why a program or query was refused. It displays as the command line would print it.
#[derive(Clone, Debug)]
pub struct Error {
    codes: Vec<&'static str>,
    text: String,
}

impl Program {
    /// Loads and checks a file, with all that it imports.
    pub fn load(path: impl AsRef<Path>) -> Result<Program, Error> {
        Program::checked(path.as_ref().to_owned(), &Disk::default())
    }

    /// Checks a text. Its imports are relative to the working directory.
    pub fn from_text(text: &str) -> Result<Program, Error> {
        let path = PathBuf::from("<text>");
        let disk = Disk::with_text(&path, text);
        Program::checked(path, &disk)
    }

    fn checked(path: PathBuf, disk: &Disk) -> Result<Program, Error> {
        let checked = Checked::load_to_run(&[path], disk)
            .map_err(|reason| Error { codes: vec![Code::Import.name()], text: reason.to_string() })?;
        checked.code.map(Program).ok_or_else(|| Error::of(&checked.diagnostics, &checked.program.sources))
    }

    /// A query, such as `> 4 3 + a b`, at step 0.
    pub fn start(&self, query: &str) -> Result<Run, Error> {
        let mut sources = self.0.program.sources.clone();
        let span = Query::typed(&mut sources, query);
        let started =
            Machine::new(&self.0, &sources, span, &QueryVariables::default(), files::run_options(DEFAULT_MEMORY));
        started.map(Run).map_err(|error| Error::of(&[*error], &sources))
    }
}

impl Run {
    /// The same run, which from now on takes every step and never leaps over a counting loop. Only its speed and its
    /// use of memory change.
    #[must_use]
    pub fn without_leaps(mut self) -> Run {
        self.0.forgo_leaps();
        self
    }

    /// Takes up to `steps` steps forwards. The status is [`Status::Limit`] if the run has not ended by then.
    pub fn forward(&mut self, steps: u64) -> Status {
        let last = self.steps().saturating_add(steps);
        outcome::run(&mut self.0, last).status(&self.0)
    }

    /// Undoes up to `steps` steps, by computing each previous state.
    pub fn backward(&mut self, steps: u64) {
        let _ = self.0.run(Direction::Backward, steps);
    }

    /// The number of the present step.
    pub fn steps(&self) -> u64 {
        self.0.steps()
    }

    /// The number of rules applied in full so far.
    pub fn rewrites(&self) -> u64 {
        self.0.rewrites()
    }

    /// The top frame's term, printed, unless that frame is inside a rule.
    pub fn term(&self) -> Option<String> {
        self.0.top().map(|(term, _)| print::text(term, self.0.printing(print::Options::WHOLE)))
    }

    /// The printed value of one of the query's variables, if the query's own term now matches its other side.
    pub fn binding(&self, name: &str) -> Option<String> {
        if self.0.depth() > 0 {
            return None;
        }
        let value = *self.0.bindings()?.get(name)?;
        Some(print::text(value, self.0.printing(print::Options::ITEM)))
    }
}

impl Error {
    fn of(diagnostics: &[Diagnostic], sources: &Sources) -> Error {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let texts: Vec<String> = errors.clone().map(|error| render(error, sources, false)).collect();
        Error { codes: errors.map(|error| error.code.name()).collect(), text: texts.join("\n\n") }
    }

    /// The code of each error, such as `syntax` or `ambiguous`.
    pub fn codes(&self) -> impl Iterator<Item = &str> {
        self.codes.iter().copied()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

impl std::error::Error for Error {}
