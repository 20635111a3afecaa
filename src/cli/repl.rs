//! `repl`

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use super::console::{Console, Failure, Verdict, load};
use super::input::Input;
use super::limits::{INTERRUPTED, Limits};
use super::results;
use crate::check::Checked;
use crate::debug::listing;
use crate::debug::outcome::Status;
use crate::machine::Session;
use crate::program::Query;
use crate::program::print::Options;
use crate::syntax::Severity;

const HELP: &str = "\
| TERM        run a term
> RELATION    run the left side, and match the result against the right
< RELATION    the same from right to left
:l FILE…      load files, in place of those loaded
:r            reload them
:v            show the variables
:g VAR…       show variables with their garbage
:p            show the rules, with their routes
:q            quit";

/// The arguments of `repl`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    limits: Limits,
}

struct Repl {
    arguments: Arguments,
    /// The last program that had no errors.
    checked: Checked,
    session: Session,
}

/// Answers queries and directives until the input ends.
pub fn main(arguments: Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let mut repl = Repl { arguments, checked: load(&[])?, session: Session::default() };
    let mut accepted = repl.reload(console)?;
    let mut input = Input::new();
    while let Some(line) = input.read(console)? {
        let (word, rest) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        match word {
            ":q" | ":quit" => break,
            ":l" | ":load" | ":r" | ":reload" => {
                if word.starts_with(":l") {
                    repl.arguments.files = listing::paths(rest);
                }
                accepted = repl.reload(console).or_else(|failure| match failure {
                    Failure::Usage(message) => {
                        console.remark(format!("error: {message}"));
                        Ok(accepted)
                    }
                    other => Err(other),
                })?;
            }
            ":v" | ":variables" => results::variables(&repl.session.bindings(), Options::ITEM, console)?,
            ":g" | ":garbage" => match listing::chosen(&repl.session, rest) {
                Ok(chosen) => results::variables(&chosen, Options { garbage: true, ..Options::ITEM }, console)?,
                Err(message) => console.remark(format!("error: {message}")),
            },
            ":p" | ":program" => console.lines(listing::rules(&repl.checked))?,
            ":h" | ":help" | ":?" | "?" => console.lines(HELP.lines().map(String::from))?,
            _ if word.starts_with(':') => {
                console.remark(format!("error: there is no directive `{word}`; `:h` lists them"))
            }
            _ if word.is_empty() || word.starts_with("--") => {}
            _ => repl.query(&line, console)?,
        }
    }
    Ok(Verdict::of(accepted))
}

impl Repl {
    /// Loads the files afresh, and says whether they are free of errors.
    fn reload(&mut self, console: &mut Console) -> Result<bool, Failure> {
        let checked = load(&self.arguments.files)?;
        console.diagnostics(
            checked.diagnostics.iter().filter(|found| found.severity != Severity::Note),
            &checked.program.sources,
        );
        let accepted = checked.code.is_some();
        if accepted {
            self.checked = checked;
        } else {
            console.remark("the program was not loaded; mend it, and type :r");
        }
        Ok(accepted)
    }

    fn query(&mut self, text: &str, console: &mut Console) -> Result<(), Failure> {
        let Some(code) = &self.checked.code else { return Ok(()) };
        let mut sources = code.program.sources.clone();
        let span = Query::typed(&mut sources, text);
        match self.arguments.limits.start(code, &sources, span, &self.session) {
            Err(error) => console.diagnostics([&*error], &sources),
            Ok(mut machine) => {
                INTERRUPTED.store(false, Ordering::Relaxed);
                let ending = self.arguments.limits.run(&mut machine);
                INTERRUPTED.store(false, Ordering::Relaxed);
                results::report(&mut machine, ending, "", console)?;
                if ending.status(&machine) == Status::Halted {
                    self.session.bind(machine);
                }
            }
        }
        Ok(())
    }
}
