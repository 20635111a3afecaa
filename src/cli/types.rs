//! `types`

use std::path::PathBuf;

use serde_json::{Value, json};

use super::console::{Console, ExitVerdict, Failure, diagnostics_json, load_alethe, place_json};
use crate::alethe::isotypes::{Purpose, TypedRelation};
use crate::base::{Code, Diagnostic, Sources};

#[derive(clap::Args)]
pub struct Arguments {
    /// The program
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Print the isotypes and diagnostics as JSON
    #[arg(long)]
    json: bool,
    /// Include the relations of the standard library that the program imports
    #[arg(long)]
    library: bool,
}

/// Prints the inferred isotype of each public definition, with its notes.
pub fn main(arguments: &Arguments, console: &mut Console) -> Result<ExitVerdict, Failure> {
    let mut checked = load_alethe(&arguments.files)?;
    let isotypes = checked.add_isotypes(if arguments.library { Purpose::WithLibrary } else { Purpose::Own });
    let sources = &checked.program.sources;
    let typed = || isotypes.relations.iter().filter(|relation| relation.isotype().is_some());
    if arguments.json {
        let diagnostics: Vec<Diagnostic> = checked.diagnostics.iter().chain(isotypes.notes()).cloned().collect();
        let rows: Value = typed().map(|relation| row(relation, sources)).collect();
        console
            .json(&json!({"isotypes": rows, "diagnostics": diagnostics_json(&diagnostics, sources)["diagnostics"]}))?;
    } else {
        let width = typed().map(|relation| sources.place(relation.span).chars().count()).max().unwrap_or(0);
        console.lines(typed().flat_map(|relation| lines(relation, sources, width)))?;
        console.diagnostics(checked.diagnostics.iter().filter(|found| found.code != Code::Copy), sources);
        if checked.code.is_some() && typed().next().is_none() {
            console.remark("no public relation is defined here; --library shows those that are imported");
        }
    }
    Ok(ExitVerdict::of(checked.code.is_some()))
}

fn row(relation: &TypedRelation, sources: &Sources) -> Value {
    let mut row = place_json(sources, relation.span);
    row["isotype"] = json!(relation.isotype());
    row
}

/// A relation's place and isotype, and beneath them its note.
fn lines(relation: &TypedRelation, sources: &Sources, width: usize) -> Vec<String> {
    let mut lines =
        vec![format!("{:width$}  {}", sources.place(relation.span), relation.isotype().unwrap_or_default())];
    if let Some(Diagnostic { code, witness: Some(witness), .. }) = &relation.coverage.note {
        lines.push(format!("{:width$}     -- {code}: no answer to  {witness}", ""));
    }
    lines
}
