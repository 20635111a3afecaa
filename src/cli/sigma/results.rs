//! Writing the results and the states of Σ's queries.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde_json::json;

use crate::alethe::inspect::listing;
use crate::alethe::inspect::outcome::{Ending, Status};
use crate::cli::console::{Console, Failure, place_json};
use crate::cli::results::{self, Object, Output, Terms};
use crate::debug::language::sigma::{explain, status};
use crate::sigma::machine::{Stall, Step};
use crate::sigma::program::code::Term;
use crate::sigma::program::code::print::{self, Options};
use crate::sigma::{Machine, Stop};

/// The most bytes that are shown of a term which has not finished running.
const UNFINISHED_BYTES: usize = 400;

fn full(term: Term, terms: &Terms) -> String {
    terms.take(print::text(term, Options::ITEM))
}

/// A path as the user writes it.
fn from_one(path: impl IntoIterator<Item = usize>) -> Vec<usize> {
    path.into_iter().map(|index| index + 1).collect()
}

fn stall_of(machine: &Machine, status: Status) -> Option<Stall> {
    if let (Status::Stalled, Err(Stop::Stalled(stall))) = (status, machine.next()) { Some(stall) } else { None }
}

/// Writes the JSON fields of a query that has ended.
pub fn fields(machine: &mut Machine, ending: Ending, terms: &Terms, row: &mut Object<impl Write>) -> io::Result<()> {
    let status = status(machine, ending);
    row.field("query", &machine.query().text)?;
    row.field("direction", machine.query().direction.name())?;
    row.field("status", status.name())?;
    row.field("term", machine.with_whole(|term| full(term, terms)))?;
    row.field("bindings", json!({}))?;
    row.field("steps", machine.steps())?;
    row.field("rewrites", machine.rewrites())?;
    row.field("notes", machine.notes())?;
    if let Some(explanation) = explain(machine, ending, 0) {
        row.field("reason", explanation.reason)?;
    }
    if let Some(stall) = stall_of(machine, status) {
        row.field("cause", stall.cause.name())?;
        row.field("path", from_one(machine.path_to_misfit(stall)))?;
    }
    Ok(())
}

/// Writes the whole term of a query that has ended, and what went wrong, with `indent` before each line.
pub fn report(machine: &mut Machine, ending: Ending, indent: &str, console: &mut Console) -> Result<(), Failure> {
    write_term(machine, ending, indent, console)?;
    console.lines(trouble(machine, ending).into_iter().map(|line| format!("{indent}{line}")))
}

/// Writes the whole term of a query that has ended.
pub fn write_term(machine: &mut Machine, ending: Ending, indent: &str, console: &mut Console) -> Result<(), Failure> {
    let terms = Terms::default();
    let text = match status(machine, ending) {
        Status::Limit => machine.with_whole(|term| print::fitted(term, Options::ITEM, UNFINISHED_BYTES).text),
        _ => machine.with_whole(|term| full(term, &terms)),
    };
    results::line(console, format_args!("{indent}{text}"))?;
    terms.finish(console);
    Ok(())
}

/// What went wrong with a query that has ended, if anything did.
pub fn trouble(machine: &mut Machine, ending: Ending) -> Vec<String> {
    let Some(explanation) = explain(machine, ending, 100) else { return Vec::new() };
    let status = status(machine, ending);
    let mut lines = vec![format!("{} at step {}: {}", status.name(), machine.steps(), explanation.reason)];
    for miss in &explanation.misses {
        let is_nested = status == Status::Stalled && machine.depth() > 0;
        lines.push(if is_nested { format!("  found, at depth {}", machine.depth()) } else { "  found".into() });
        lines.extend(listing::underlined(&miss.found).into_iter().filter(|line| !line.trim().is_empty()));
    }
    lines.extend(listing::explanation(&machine.query().sources, &explanation));
    lines
}

/// Writes the JSON of one state of a trace.
pub fn write_state(machine: &Machine, terms: &Terms, console: &mut Console) -> Result<(), Failure> {
    let top = machine.top();
    let latest = machine.latest();
    let bindings: BTreeMap<&str, String> =
        top.bindings().iter().map(|bound| (bound.name, full(bound.value, terms))).collect();
    let mut row = Object::open(Output(console))?;
    row.field("step", machine.steps())?;
    row.field("kind", kind(latest.as_ref()))?;
    row.field("depth", machine.depth())?;
    row.field("direction", top.direction().name())?;
    row.field("path", from_one(machine.path_to(machine.depth())))?;
    row.field("term", full(top.term(), terms))?;
    row.field("bindings", bindings)?;
    row.field("rule", latest.map(|step| place_json(&machine.query().sources, step.definition)))?;
    row.close()?;
    Ok(writeln!(Output(console))?)
}

/// Writes one state of a trace as a line.
pub fn write_line(machine: &Machine, terms: &Terms, console: &mut Console) -> Result<(), Failure> {
    let top = machine.top();
    let latest = machine.latest();
    let place = latest
        .as_ref()
        .map(|step| machine.query().sources.brief_place(step.definition, &machine.program().modules.roots))
        .unwrap_or_default();
    let state = format!("{} {}", top.direction().arrow(), full(top.term(), terms));
    results::TraceLine { step: machine.steps(), kind: kind(latest.as_ref()), place, depth: machine.depth() }
        .write(state, console)
}

fn kind(latest: Option<&Step>) -> &'static str {
    latest.map_or("start", |step| step.kind.name())
}
