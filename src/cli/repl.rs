//! `repl`

use std::path::{Path, PathBuf};

use super::console::{Console, Failure, Verdict, load_either};
use super::input::Input;
use super::limits::Limits;
use super::{doc, results, sigma};
use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::Status;
use crate::alethe::machine::QueryVariables;
use crate::alethe::program::print::Options;
use crate::alethe::program::{Query, library};
use crate::base::{Diagnostic, Severity, escape};
use crate::debug::language::{AnyProgram, Language};
use crate::files::{self, Disk};
use crate::ide::{is_declaration, is_query};

const HELP: &str = "\
| TERM        run a term
> RELATION    run the left side, and match the result against the right
< RELATION    the same from right to left
DECLARATION   add a rule, `data` or `import`; an empty line ends a rule's body
:u            take back the latest declaration
:l FILE…      load files, or `std`, in place of those loaded and of what was declared
:r            reload them
:doc NAME     describe a name, or search for it
:v            show the variables
:g VAR…       show variables with their garbage
:p            show the rules, with their routes
:q            quit";

/// The name of the text that holds what has been typed.
const TYPED: &str = "<repl>";

/// The arguments of `repl`.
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

struct Repl {
    limits: Limits,
    texts: Texts,
    /// The last program that had no errors.
    checked: AnyProgram,
    /// Whether the latest load of files had none.
    was_accepted: bool,
    session: QueryVariables,
}

/// A session at the prompt, in the language of the files that were loaded last.
enum AnyRepl {
    Alethe(Repl),
    Sigma(sigma::repl::Repl),
}

/// What has been typed, cut after its first word.
pub struct Entry<'a> {
    /// That word, which may be a directive.
    pub word: &'a str,
    /// What follows it.
    pub rest: &'a str,
}

impl Entry<'_> {
    /// Cuts a text.
    pub fn of(text: &str) -> Entry<'_> {
        let (word, rest) = text.trim().split_once(char::is_whitespace).unwrap_or((text.trim(), ""));
        Entry { word, rest: rest.trim_start() }
    }
}

/// The failure for a word that starts with a colon, and means nothing.
pub fn no_such_directive(word: &str) -> Failure {
    Failure::Usage(format!("there is no directive `{word}`; `:h` lists them"))
}

/// Answers queries, declarations and directives until the input ends.
pub fn main(arguments: Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let mut repl = AnyRepl::new(arguments.files, &arguments.limits, console)?;
    let mut input = Input::new();
    while let Some(entry) = input.read(repl.language(), console)? {
        if [":q", ":quit"].contains(&Entry::of(&entry).word) {
            break;
        }
        match repl.answer(&entry, &arguments.limits, console) {
            Err(Failure::Usage(message)) => console.remark(format!("error: {message}")),
            answered => answered?,
        }
    }
    Ok(Verdict::of(match repl {
        AnyRepl::Alethe(repl) => repl.was_accepted,
        AnyRepl::Sigma(repl) => repl.was_accepted,
    }))
}

impl AnyRepl {
    fn new(paths: Vec<PathBuf>, limits: &Limits, console: &mut Console) -> Result<AnyRepl, Failure> {
        Ok(match Language::of(&paths).map_err(Failure::Usage)? {
            Language::Alethe => AnyRepl::Alethe(Repl::new(paths, limits.clone(), console)?),
            Language::Sigma => AnyRepl::Sigma(sigma::repl::Repl::new(paths, limits.clone(), console)?),
        })
    }

    fn language(&self) -> Language {
        match self {
            AnyRepl::Alethe(_) => Language::Alethe,
            AnyRepl::Sigma(_) => Language::Sigma,
        }
    }

    fn answer(&mut self, entry: &str, limits: &Limits, console: &mut Console) -> Result<(), Failure> {
        if let Entry { word: ":l" | ":load", rest } = Entry::of(entry)
            && !rest.is_empty()
            && Language::of(&listing::paths(rest)).map_err(Failure::Usage)? != self.language()
        {
            *self = AnyRepl::new(listing::paths(rest), limits, console)?;
            return Ok(());
        }
        match self {
            AnyRepl::Alethe(repl) => repl.answer(entry, console),
            AnyRepl::Sigma(repl) => repl.answer(entry, console),
        }
    }
}

impl Texts {
    fn check(&self) -> Result<AnyProgram, Failure> {
        let is_module = |path: &&PathBuf| {
            library::named(&path.to_string_lossy()).is_some() && (!files::exists(path) || files::is_folder(path))
        };
        let (modules, files): (Vec<&PathBuf>, Vec<&PathBuf>) = self.paths.iter().partition(is_module);
        let imports = modules.iter().map(|module| format!("import {};", escape::quoted(&module.to_string_lossy())));
        let typed: String = imports.chain(self.declarations.iter().cloned()).map(|line| line + "\n").collect();
        let mut roots: Vec<PathBuf> = files.into_iter().cloned().collect();
        if !typed.is_empty() {
            roots.push(TYPED.into());
        }
        let disk = Disk::with_text(Path::new(TYPED), &typed);
        AnyProgram::load(Language::Alethe, &roots, &disk).map_err(|unreadable| Failure::Usage(unreadable.to_string()))
    }
}

impl Repl {
    fn new(paths: Vec<PathBuf>, limits: Limits, console: &mut Console) -> Result<Repl, Failure> {
        let texts = Texts { paths, declarations: Vec::new() };
        let mut repl =
            Repl { limits, texts, checked: load_either(&[])?, was_accepted: true, session: QueryVariables::default() };
        repl.reload(console)?;
        Ok(repl)
    }

    fn answer(&mut self, entry: &str, console: &mut Console) -> Result<(), Failure> {
        let Entry { word, rest } = Entry::of(entry);
        match word {
            ":l" | ":load" => {
                self.texts = Texts { paths: listing::paths(rest), declarations: Vec::new() };
                self.reload(console)
            }
            ":r" | ":reload" => self.reload(console),
            ":u" | ":undo" => self.take_back(console),
            ":d" | ":doc" => doc::write(Some(&self.checked), rest, console).map(drop),
            ":v" | ":variables" => results::variables(&self.session.bindings(), Options::ITEM, console),
            ":g" | ":garbage" => {
                let chosen = listing::chosen(&self.session, rest).map_err(Failure::Usage)?;
                results::variables(&chosen, Options { garbage: true, ..Options::ITEM }, console)
            }
            ":p" | ":program" => console.lines(self.checked.listing()),
            ":h" | ":help" | ":?" | "?" => console.lines(HELP.lines().map(String::from)),
            _ if word.starts_with(':') && !word.starts_with("::") => Err(no_such_directive(word)),
            _ if word.is_empty() || word.starts_with("--") => Ok(()),
            _ if !is_query(entry) && is_declaration(entry) => self.declare(entry, console),
            _ => self.query(entry, console),
        }
    }

    /// Loads the files afresh.
    fn reload(&mut self, console: &mut Console) -> Result<(), Failure> {
        let checked = self.texts.check()?;
        let problems = checked.diagnostics().iter().filter(|found| found.severity != Severity::Note);
        console.diagnostics(problems, checked.sources());
        self.was_accepted = checked.can_run();
        if self.was_accepted {
            self.checked = checked;
        } else {
            console.remark("the program was not loaded; mend it, and type :r");
        }
        Ok(())
    }

    /// Adds a declaration to the program, unless that gives it errors.
    fn declare(&mut self, declaration: &str, console: &mut Console) -> Result<(), Failure> {
        let mut texts = self.texts.clone();
        texts.declarations.push(declaration.trim_end().into());
        let checked = texts.check()?;
        let is_old = |found: &Diagnostic| self.checked.diagnostics().iter().any(|old| old.message == found.message);
        let problems = checked.diagnostics().iter().filter(|found| found.severity != Severity::Note && !is_old(found));
        console.diagnostics(problems, checked.sources());
        if checked.can_run() {
            self.texts = texts;
            self.checked = checked;
        } else if self.texts.declarations.is_empty() {
            console.remark("that was not added");
        } else {
            console.remark("that was not added; `:u` takes back the declaration before it");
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
        let mut sources = self.checked.sources().clone();
        let span = Query::typed(&mut sources, text);
        let mut machine = match self.limits.start(&self.checked, &sources, span, &self.session) {
            Ok(machine) => machine,
            Err(error) if !is_query(text) => {
                console.diagnostics([&error.hint("or, if it is a rule to add, end it with `;`")], &sources);
                return Ok(());
            }
            Err(error) => {
                console.diagnostics([&*error], &sources);
                return Ok(());
            }
        };
        let ending = self.limits.run_at_prompt(&mut machine);
        results::report(&mut machine, ending, "", console)?;
        if machine.status(ending) == Status::Halted {
            machine.bind_in(&mut self.session);
        }
        Ok(())
    }
}
