//! `repl`

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use super::console::{Console, Failure, Verdict, load};
use super::input::Input;
use super::limits::{INTERRUPTED, Limits};
use super::{doc, results};
use crate::check::Checked;
use crate::debug::listing;
use crate::debug::outcome::Status;
use crate::files::{self, Disk};
use crate::ide::{is_declaration, is_query};
use crate::machine::Session;
use crate::program::print::Options;
use crate::program::{Query, library};
use crate::syntax::{Diagnostic, Severity, escape};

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
    checked: Checked,
    /// Whether the latest load of files had none.
    was_accepted: bool,
    session: Session,
}

/// Answers queries, declarations and directives until the input ends.
pub fn main(arguments: Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let mut repl = Repl {
        limits: arguments.limits,
        texts: Texts { paths: arguments.files, declarations: Vec::new() },
        checked: load(&[])?,
        was_accepted: true,
        session: Session::default(),
    };
    repl.reload(console)?;
    let mut input = Input::new();
    while let Some(entry) = input.read(console)? {
        if [":q", ":quit"].contains(&entry.split_whitespace().next().unwrap_or_default()) {
            break;
        }
        match repl.answer(&entry, console) {
            Err(Failure::Usage(message)) => console.remark(format!("error: {message}")),
            answered => answered?,
        }
    }
    Ok(Verdict::of(repl.was_accepted))
}

impl Texts {
    fn check(&self) -> Result<Checked, Failure> {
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
        Checked::load(&roots, &disk).map_err(|unreadable| Failure::Usage(unreadable.to_string()))
    }
}

impl Repl {
    fn answer(&mut self, entry: &str, console: &mut Console) -> Result<(), Failure> {
        let (word, rest) = entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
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
            ":p" | ":program" => console.lines(listing::rules(&self.checked)),
            ":h" | ":help" | ":?" | "?" => console.lines(HELP.lines().map(String::from)),
            _ if word.starts_with(':') && !word.starts_with("::") => {
                Err(Failure::Usage(format!("there is no directive `{word}`; `:h` lists them")))
            }
            _ if word.is_empty() || word.starts_with("--") => Ok(()),
            _ if !is_query(entry) && is_declaration(entry) => self.declare(entry, console),
            _ => self.query(entry, console),
        }
    }

    /// Loads the files afresh.
    fn reload(&mut self, console: &mut Console) -> Result<(), Failure> {
        let checked = self.texts.check()?;
        let problems = checked.diagnostics.iter().filter(|found| found.severity != Severity::Note);
        console.diagnostics(problems, &checked.program.sources);
        self.was_accepted = checked.code.is_some();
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
        let is_old = |found: &Diagnostic| self.checked.diagnostics.iter().any(|old| old.message == found.message);
        let problems = checked.diagnostics.iter().filter(|found| found.severity != Severity::Note && !is_old(found));
        console.diagnostics(problems, &checked.program.sources);
        if checked.code.is_some() {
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
        let Some(code) = &self.checked.code else { return Ok(()) };
        let mut sources = code.program.sources.clone();
        let span = Query::typed(&mut sources, text);
        let mut machine = match self.limits.start(code, &sources, span, &self.session) {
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
        INTERRUPTED.store(false, Ordering::Relaxed);
        let ending = self.limits.run(&mut machine);
        INTERRUPTED.store(false, Ordering::Relaxed);
        results::report(&mut machine, ending, "", console)?;
        if ending.status(&machine) == Status::Halted {
            self.session.bind(machine);
        }
        Ok(())
    }
}
