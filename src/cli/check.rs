//! `check`

use std::path::PathBuf;

use super::console::{Console, Failure, Verdict, diagnostics_json, load};
use crate::syntax::Severity;
use crate::syntax::diagnostic::counted;

/// The arguments of `check`.
#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print the diagnostics as JSON
    #[arg(long)]
    json: bool,
    /// Print the graph of overlapping patterns for Graphviz
    #[arg(long, conflicts_with = "json")]
    dot: bool,
}

/// Reports a program's diagnostics.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<Verdict, Failure> {
    let checked = load(&arguments.files)?;
    if arguments.dot {
        console.lines(crate::analysis::dot::overlaps(&checked.program, &checked.analysis))?;
    }
    if arguments.json {
        console.json(&diagnostics_json(&checked.diagnostics, &checked.program.sources))?;
    } else {
        console.diagnostics(&checked.diagnostics, &checked.program.sources);
        let count = |severity| checked.diagnostics.iter().filter(|found| found.severity == severity).count();
        console.remark(match (count(Severity::Error), count(Severity::Warning)) {
            (0, 0) => format!("no problems in {}", counted(checked.program.own_rules().count(), "rule")),
            (errors, warnings) => format!("{}, {}", counted(errors, "error"), counted(warnings, "warning")),
        });
    }
    let verdict = Verdict::of(checked.code.is_some());
    // The process is about to end, and taking a large program apart piece by piece would only delay that.
    std::mem::forget(checked);
    Ok(verdict)
}
