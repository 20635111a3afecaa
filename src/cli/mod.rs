//! The command line: one module for each subcommand.

mod check;
mod console;
mod doc;
mod export;
mod fix;
mod input;
mod limits;
mod lsp;
mod programs;
mod repl;
mod results;
mod routes;
mod run;
mod scale;

mod slips;
mod soup;
mod test;
mod trace;
mod types;
mod view;
mod walk;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, CommandFactory, Parser, Subcommand};

use console::{Console, ExitVerdict, Failure};

/// A terminal workbench for reversible computing: edit Alethe or Σ programs and step them both ways.
#[derive(Parser)]
#[command(name = "aleph-tui", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    workbench: Workbench,
}

#[derive(Args)]
struct Workbench {
    /// Programs to open. A file that does not exist is a new one; with none, pick a built-in example
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The query to open on, in place of the file's first saved query
    #[arg(short, long)]
    query: Option<String>,
    /// The colours: dark, light, ansi, plain, or a theme of your own
    #[arg(long, value_name = "NAME")]
    theme: Option<String>,
    /// The most memory that a run may take [default: the setting, or 2G]
    #[arg(long, value_name = "SIZE", value_parser = crate::base::size::parse)]
    max_memory: Option<usize>,
    /// What deliberate choices and Brownian mode follow from
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Subcommand)]
enum Command {
    /// Run queries and print their results
    Run(run::Arguments),
    /// Run each saved query there and back, and report like a test runner
    ///
    /// A query followed by `-- stalls` or `-- mismatch` must do that. A file with a line `--! rejected CODE` must have
    /// an error of that code.
    Test(test::Arguments),
    /// Read queries and declarations line by line
    Repl(repl::Arguments),
    /// Report a program's errors and warnings
    Check(check::Arguments),
    /// Describe a name of the library or of your own, or search for one
    Doc(doc::Arguments),
    /// Print the inferred isotype of each relation, and the inputs that have no answer
    Types(types::Arguments),
    /// Show the order in which each rule runs its sub-rules
    Routes(routes::Arguments),
    /// Print the states of a run, forwards or backwards
    Trace(trace::Arguments),
    /// Find a random walk's mean first-passage time, or sweep its parameters
    Walk(Box<walk::Arguments>),
    /// Work out the physical limits of computation
    Scale(Box<scale::Arguments>),
    /// Let many terms react at random
    Soup(soup::Arguments),
    /// Serve an editor as a language server, over standard input and output
    Lsp(lsp::Arguments),
    /// Print completions for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page
    Man,
}

pub fn main() -> ExitCode {
    crate::files::anchor_to_working_folder();
    let mut console = Console::new();
    let words: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    if let Some(complaint) = slips::misspelt_subcommand(&Arguments::command(), &words) {
        return console.finish(Err(Failure::Usage(complaint)));
    }
    let arguments = Arguments::parse();
    let result = match arguments.command {
        None => workbench(arguments.workbench),
        Some(Command::Run(arguments)) => run::main(&arguments, &mut console),
        Some(Command::Test(arguments)) => test::main(&arguments, &mut console),
        Some(Command::Repl(arguments)) => repl::main(arguments, &mut console),
        Some(Command::Check(arguments)) => check::main(&arguments, &mut console),
        Some(Command::Doc(arguments)) => doc::main(&arguments, &mut console),
        Some(Command::Types(arguments)) => types::main(&arguments, &mut console),
        Some(Command::Routes(arguments)) => routes::main(&arguments, &mut console),
        Some(Command::Trace(arguments)) => trace::main(&arguments, &mut console),
        Some(Command::Walk(arguments)) => walk::main(&arguments, &mut console),
        Some(Command::Scale(arguments)) => scale::main(&arguments, &mut console),
        Some(Command::Soup(arguments)) => soup::main(&arguments, &mut console),
        Some(Command::Lsp(_)) => lsp::main(),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "aleph-tui", &mut script);
            console.raw(&script).map(|()| ExitVerdict::Success)
        }
        Some(Command::Man) => manual(&mut console),
    };
    console.finish(result)
}

fn workbench(Workbench { files, query, theme, max_memory, seed }: Workbench) -> Result<ExitVerdict, Failure> {
    match crate::tui::main(crate::tui::Launch { files, query, theme, max_memory, seed }).map_err(Failure::Usage)? {
        Some(signal) => Ok(ExitVerdict::Signal(signal)),
        None => Ok(ExitVerdict::Success),
    }
}

/// One page: the workbench, then a section for each subcommand.
fn manual(console: &mut Console) -> Result<ExitVerdict, Failure> {
    let mut command = Arguments::command().disable_help_subcommand(true);
    command.build();
    let mut page = Vec::new();
    clap_mangen::Man::new(command.clone()).render(&mut page)?;
    write_sections(&command, &mut page)?;
    console.raw(&page)?;
    Ok(ExitVerdict::Success)
}

/// Writes a section of the manual for each subcommand below a command.
fn write_sections(command: &clap::Command, page: &mut Vec<u8>) -> io::Result<()> {
    for subcommand in command.get_subcommands() {
        let man = clap_mangen::Man::new(subcommand.clone());
        let mut section = Vec::new();
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let title = subcommand.get_bin_name().unwrap_or_default().to_uppercase();
        writeln!(page, ".SH \"{title}\"")?;
        writeln!(page, "{}", String::from_utf8_lossy(&section).replace(".SH ", ".SS "))?;
        write_sections(subcommand, page)?;
    }
    Ok(())
}
