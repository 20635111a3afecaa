//! `repl`

use std::path::{Path, PathBuf};

use super::console::{Console, ExitVerdict, Failure};
use super::input::PromptInput;
use super::limits::Limits;
use super::{doc, results};
use crate::alethe::inspect::listing;
use crate::alethe::machine::QueryVariables;
use crate::alethe::program::print::Options;
use crate::alethe::program::{Query, library};
use crate::base::{Diagnostic, Severity, Status, escape};
use crate::debug::language::Language;
use crate::debug::prompt::{EntryKind, Prompt, PromptDirective, is_query};
use crate::debug::{Execution, SharedProgram, prompt};
use crate::files::{self, Disk};

/// The name of the text that holds what has been typed.
const TYPED: &str = "<repl>";

#[derive(clap::Args)]
pub struct Arguments {
    /// The program, or `std` for the library
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

/// What a program is made from.
#[derive(Clone, Default)]
struct Texts {
    /// Files, and modules of the library.
    paths: Vec<PathBuf>,
    declarations: Vec<String>,
}

/// The state of the prompt, in the language of the files that were loaded last.
struct Repl {
    language: Language,
    /// Those that the command line gave, which a change of language goes back to.
    given_limits: Limits,
    limits: Limits,
    texts: Texts,
    /// The last program that had no errors.
    program: SharedProgram,
    /// Whether the latest load of files had none.
    was_accepted: bool,
    variables: QueryVariables,
}

/// Answers queries, declarations and directives until the input ends.
pub fn main(arguments: Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let mut repl = Repl::new(arguments.files, arguments.limits, console)?;
    let mut input = PromptInput::new();
    while let Some(entry) = input.read(repl.prompt(), console)? {
        let (word, rest) = entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        let answered = match repl.prompt().directive(word) {
            Some(PromptDirective::Quit) => break,
            Some(directive) => repl.run_directive(directive, rest.trim_start(), console),
            None => match (repl.prompt().kind_of)(&entry) {
                EntryKind::Blank => Ok(()),
                EntryKind::Declaration => repl.declare(&entry, console),
                EntryKind::Query => repl.query(&entry, console),
                EntryKind::UnknownDirective => {
                    Err(Failure::Usage(format!("there is no directive `{word}`; `:h` lists them")))
                }
            },
        };
        match answered {
            Err(Failure::Usage(message)) => console.remark(format!("error: {message}")),
            answered => answered?,
        }
    }
    Ok(ExitVerdict::of(repl.was_accepted))
}

impl Texts {
    /// Loads the files. Where declarations are gathered, they and the modules of the library make one more.
    fn load(&self, language: Language) -> Result<SharedProgram, Failure> {
        let mut roots = self.paths.clone();
        let mut typed = String::new();
        if language.dialect().prompt.gathers_declarations {
            let is_module = |path: &mut PathBuf| {
                library::named(&path.to_string_lossy()).is_some() && (!files::exists(path) || files::is_folder(path))
            };
            let modules = roots.extract_if(.., is_module);
            let imports = modules.map(|module| format!("import {};", escape::quoted(&module.to_string_lossy())));
            typed = imports
                .chain(self.declarations.iter().map(|text| text.trim_end().into()))
                .map(|line| line + "\n")
                .collect();
        }
        if !typed.is_empty() {
            roots.push(TYPED.into());
        }
        let disk = Disk::with_text(Path::new(TYPED), &typed);
        language.load(&roots, &disk).map_err(|unreadable| Failure::Usage(unreadable.to_string()))
    }
}

fn problems(program: &SharedProgram) -> impl Iterator<Item = &Diagnostic> {
    program.diagnostics().iter().filter(|found| found.severity != Severity::Note)
}

impl Repl {
    fn new(paths: Vec<PathBuf>, limits: Limits, console: &mut Console) -> Result<Repl, Failure> {
        let language = Language::of(&paths).map_err(Failure::Usage)?;
        let mut repl = Repl {
            language,
            given_limits: limits.clone(),
            limits,
            texts: Texts { paths, declarations: Vec::new() },
            program: Texts::default().load(language)?,
            was_accepted: true,
            variables: QueryVariables::default(),
        };
        repl.reload(console)?;
        Ok(repl)
    }

    fn prompt(&self) -> &'static Prompt {
        &self.language.dialect().prompt
    }

    fn run_directive(&mut self, directive: PromptDirective, rest: &str, console: &mut Console) -> Result<(), Failure> {
        match directive {
            PromptDirective::Load => self.load(prompt::paths(rest), console)?,
            PromptDirective::Reload => self.reload(console)?,
            PromptDirective::TakeBack => self.take_back(console)?,
            PromptDirective::Doc => doc::write(Some(&self.program), rest, console).map(drop)?,
            PromptDirective::Variables => results::variables(self.variables.bindings(), Options::ITEM, console)?,
            PromptDirective::Garbage => {
                let chosen = listing::chosen(&self.variables, rest).map_err(Failure::Usage)?;
                results::variables(chosen, Options { garbage: true, ..Options::ITEM }, console)?;
            }
            PromptDirective::LimitSteps => {
                let complaint = |_| Failure::Usage("`:n` takes a number of steps, as in `:n 1000`".into());
                self.limits.set_max_steps(Some(rest.parse().map_err(complaint)?));
            }
            PromptDirective::LiftLimit => self.limits.set_max_steps(None),
            PromptDirective::Program => console.lines(self.program.listing())?,
            PromptDirective::Help => console.lines(self.prompt().help.lines().map(String::from))?,
            PromptDirective::Quit => {}
        }
        Ok(())
    }

    /// Loads files in place of all that was loaded or declared. Those of the other language start everything afresh.
    fn load(&mut self, paths: Vec<PathBuf>, console: &mut Console) -> Result<(), Failure> {
        if !paths.is_empty() && Language::of(&paths).map_err(Failure::Usage)? != self.language {
            *self = Repl::new(paths, self.given_limits.clone(), console)?;
            return Ok(());
        }
        self.texts = Texts { paths, declarations: Vec::new() };
        self.reload(console)
    }

    /// Loads the files afresh, with what has been declared.
    fn reload(&mut self, console: &mut Console) -> Result<(), Failure> {
        let program = self.texts.load(self.language)?;
        console.diagnostics(problems(&program), program.sources());
        self.was_accepted = program.can_run();
        if !self.was_accepted {
            console.remark("the program was not loaded; mend it, and type :r");
            return Ok(());
        }
        self.program = program;
        if !self.prompt().gathers_declarations {
            for declaration in std::mem::take(&mut self.texts.declarations) {
                self.declare(&declaration, console)?;
            }
        }
        Ok(())
    }

    /// Adds a declaration to the program, unless that gives it errors.
    fn declare(&mut self, declaration: &str, console: &mut Console) -> Result<(), Failure> {
        let mut texts = self.texts.clone();
        texts.declarations.push(declaration.into());
        // A program that is checked afresh has all its old warnings again.
        let (program, reported) = match self.program.extended(declaration, &Disk::default()) {
            Some(extended) => (extended, &[][..]),
            None => (texts.load(self.language)?, self.program.diagnostics()),
        };
        let is_new = |found: &&Diagnostic| reported.iter().all(|old| old.message != found.message);
        console.diagnostics(problems(&program).filter(is_new), program.sources());
        let can_take_back = self.prompt().directive(":u") == Some(PromptDirective::TakeBack);
        if program.can_run() {
            self.texts = texts;
            self.program = program;
        } else if can_take_back && !self.texts.declarations.is_empty() {
            console.remark("that was not added; `:u` takes back the declaration before it");
        } else {
            console.remark("that was not added");
        }
        Ok(())
    }

    fn take_back(&mut self, console: &mut Console) -> Result<(), Failure> {
        let Some(declaration) = self.texts.declarations.pop() else {
            return Err(Failure::Usage("nothing has been declared here".into()));
        };
        console.remark(format!("took back {}", declaration.lines().next().unwrap_or_default().trim()));
        self.reload(console)
    }

    fn query(&mut self, text: &str, console: &mut Console) -> Result<(), Failure> {
        let mut sources = self.program.sources().clone();
        let span = Query::typed(&mut sources, text);
        let mut machine = match self.limits.start(&self.program, &sources, span, &self.variables) {
            Ok(machine) => machine,
            Err(mut error) => {
                error.hints.extend(self.prompt().unsigned_hint.filter(|_| !is_query(text)).map(String::from));
                console.diagnostics([&*error], &sources);
                return Ok(());
            }
        };
        if let Some(ways) = machine.each_way() {
            return ways.into_iter().try_for_each(|machine| self.run_one_way(machine, console));
        }
        machine.never_go_back();
        let ending = self.limits.run_at_prompt(&mut *machine);
        results::report(&mut *machine, ending, "", console)?;
        if machine.status(ending) == Status::Halted {
            machine.bind_in(&mut self.variables);
        }
        Ok(())
    }

    /// Standard output gets just the term, so that it is plain which way gave which.
    fn run_one_way(&self, mut machine: Box<dyn Execution>, console: &mut Console) -> Result<(), Failure> {
        machine.never_go_back();
        let ending = self.limits.run_at_prompt(&mut *machine);
        let terms = results::Terms::default();
        results::write_term(&mut *machine, ending, "", &terms, console)?;
        terms.finish(console);
        for line in results::trouble(&mut *machine, ending) {
            console.remark(line);
        }
        Ok(())
    }
}
