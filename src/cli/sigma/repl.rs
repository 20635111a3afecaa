//! `repl`, for Σ.

use std::path::PathBuf;
use std::sync::Arc;

use super::results;
use crate::alethe::inspect::listing;
use crate::cli::console::{Console, Failure};
use crate::cli::doc;
use crate::cli::limits::Limits;
use crate::cli::repl::{Entry, no_such_directive};
use crate::debug::language::AnyProgram;
use crate::files::Disk;
use crate::sigma::machine::Query;
use crate::sigma::syntax::{is_blank, is_declaration};
use crate::sigma::{Direction, Machine, Program};

const HELP: &str = "\
TERM          run a term up, and then down
> TERM        run it down; `< TERM` runs it up, and `| TERM` whichever way it can
> @2.3 TERM   run only item 3 of its item 2
DECLARATION   add a `perm`, `def`, `inh` or `grp`; an open bracket goes on to the next line
:l FILE…      load files, in place of those loaded and of what was declared
:r            reload them
:p            list the definitions
:doc NAME     describe a name, or search for it
:n N          stop each run after N steps
:u            lift that limit
:q            quit";

/// A session at the prompt.
pub struct Repl {
    limits: Limits,
    paths: Vec<PathBuf>,
    /// What has been declared at the prompt, in order.
    declarations: Vec<String>,
    /// The last program that had no errors.
    program: Arc<Program>,
    /// Whether the latest load of files had none.
    pub was_accepted: bool,
}

fn load(paths: &[PathBuf]) -> Result<Arc<Program>, Failure> {
    Program::load(paths, &Disk::default()).map_err(|unreadable| Failure::Usage(unreadable.to_string()))
}

impl Repl {
    /// A session with some files loaded.
    pub fn new(paths: Vec<PathBuf>, limits: Limits, console: &mut Console) -> Result<Repl, Failure> {
        let mut repl = Repl { limits, paths, declarations: Vec::new(), program: load(&[])?, was_accepted: true };
        repl.reload(console)?;
        Ok(repl)
    }

    /// Answers a query, a declaration or a directive.
    pub fn answer(&mut self, entry: &str, console: &mut Console) -> Result<(), Failure> {
        let Entry { word, rest } = Entry::of(entry);
        match word {
            ":l" | ":load" => {
                self.paths = listing::paths(rest);
                self.declarations.clear();
                self.reload(console)
            }
            ":r" | ":reload" => self.reload(console),
            ":p" | ":program" => console.lines(self.program.listing()),
            ":d" | ":doc" => doc::write(Some(&AnyProgram::Sigma(self.program.clone())), rest, console).map(drop),
            ":n" => {
                let complaint = |_| Failure::Usage("`:n` takes a number of steps, as in `:n 1000`".into());
                self.limits.set_max_steps(Some(rest.parse().map_err(complaint)?));
                Ok(())
            }
            ":u" => {
                self.limits.set_max_steps(None);
                Ok(())
            }
            ":h" | ":help" | ":?" => console.lines(HELP.lines().map(String::from)),
            _ if word.starts_with(':') => Err(no_such_directive(word)),
            _ if is_blank(entry) => Ok(()),
            _ if is_declaration(entry) => {
                self.declare(entry.into(), console);
                Ok(())
            }
            _ => self.query(entry, console),
        }
    }

    /// Loads the files afresh, and declares again what was declared.
    fn reload(&mut self, console: &mut Console) -> Result<(), Failure> {
        let program = load(&self.paths)?;
        console.diagnostics(&program.diagnostics, &program.modules.sources);
        self.was_accepted = program.can_run();
        if !self.was_accepted {
            console.remark("the program was not loaded; mend it, and type :r");
            return Ok(());
        }
        self.program = program;
        for declaration in std::mem::take(&mut self.declarations) {
            self.declare(declaration, console);
        }
        Ok(())
    }

    /// Adds some declarations to the program, unless they have errors.
    fn declare(&mut self, text: String, console: &mut Console) {
        let program = self.program.with_typed(&text, &Disk::default());
        console.diagnostics(&program.diagnostics, &program.modules.sources);
        if program.can_run() {
            self.program = program;
            self.declarations.push(text);
        } else {
            console.remark("that was not added");
        }
    }

    fn query(&self, text: &str, console: &mut Console) -> Result<(), Failure> {
        let mut sources = self.program.modules.sources.clone();
        let span = Query::typed(&mut sources, text);
        let mut machine = match Machine::new(&self.program, sources.clone(), span, self.limits.max_memory()) {
            Ok(machine) => machine,
            Err(error) => {
                console.diagnostics([&*error], &sources);
                return Ok(());
            }
        };
        machine.never_go_back();
        if machine.query().is_signed || machine.query().expected.is_some() {
            let ending = self.limits.run_at_prompt(&mut machine);
            return results::report(&mut machine, ending, "", console);
        }
        // Standard output has just the two terms, so that it is plain which is which.
        for direction in [Direction::Up, Direction::Down] {
            let mut machine = machine.turned(direction);
            machine.never_go_back();
            let ending = self.limits.run_at_prompt(&mut machine);
            results::write_term(&mut machine, ending, "", console)?;
            for line in results::trouble(&mut machine, ending) {
                console.remark(line);
            }
        }
        Ok(())
    }
}
