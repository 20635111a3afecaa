//! `lsp`

use std::io::{self, BufReader};

use super::console::{ExitVerdict, Failure};
use crate::lsp::{self, Exit};

#[derive(clap::Args)]
pub struct Arguments {
    /// Speak over standard input and output, as it always does; some editors pass this
    #[arg(long)]
    stdio: bool,
}

pub fn main() -> Result<ExitVerdict, Failure> {
    if io::IsTerminal::is_terminal(&io::stdin()) {
        eprintln!(
            "This is a language server, for an editor to start. It waits for one on standard input; Ctrl+D ends it."
        );
    }
    let exit = lsp::serve(BufReader::new(io::stdin()), io::BufWriter::new(io::stdout()))?;
    Ok(if exit == Exit::Orderly { ExitVerdict::Success } else { ExitVerdict::Rejected })
}
