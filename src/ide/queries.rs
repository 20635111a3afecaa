//! Saved queries with their results, and queries to start from.

use std::collections::HashSet;
use std::sync::Arc;

use crate::analysis::naming::name_of;
use crate::debug::outcome::{self, Ending, Status};
use crate::machine::{Code, Machine, Session, Surroundings};
use crate::program::query::split_remark;
use crate::program::{Direction, Halting, Program, Value, print};
use crate::syntax::token::{Kind, each_token};
use crate::syntax::{FileId, Span};

/// The most templates that are offered.
const TEMPLATE_LIMIT: usize = 200;

/// How a saved query came out.
#[derive(Clone, Debug)]
pub struct SavedResult {
    /// Whether that is as its comment says.
    pub as_promised: bool,
    /// In a few words.
    pub summary: String,
    /// Whether it was still running when its steps ran out.
    pub unfinished: bool,
}

/// Whether a typed line is a query.
pub fn is_query(line: &str) -> bool {
    line.trim_start().starts_with(['>', '<', '|'])
}

/// Whether a typed line that is no query is meant as a declaration: it has a keyword, a body or a closing `;`.
pub fn is_declaration(line: &str) -> bool {
    words(line).any(|kind| matches!(kind, Kind::Keyword(_) | Kind::Sign(';' | ':')))
}

/// Whether a typed line ends with the `:` that opens a rule's body.
pub fn awaits_body(line: &str) -> bool {
    words(line).last() == Some(Kind::Sign(':'))
}

fn words(line: &str) -> impl Iterator<Item = Kind> {
    each_token(line, FileId::default(), 0..line.len()).map(|token| token.kind).filter(|kind| *kind != Kind::Comment)
}

/// The query that a line of source saves, with any comment after it.
pub fn saved_query_in(line: &str) -> Option<&str> {
    line.trim().strip_prefix("--?").map(str::trim_start)
}

/// The text of a saved query, without the comment after it.
pub fn query_text(program: &Program, span: Span) -> &str {
    split_remark(program.sources.text(span)).0
}

/// Runs a saved query up to step `last`, for as long as `go_on` says.
pub fn run_saved(
    code: &Arc<Code>,
    span: Span,
    surroundings: Surroundings,
    last: u64,
    go_on: impl Fn() -> bool,
) -> SavedResult {
    let mut machine = match Machine::new(code, &code.program.sources, span, &Session::default(), surroundings) {
        Ok(machine) => machine,
        Err(error) => return SavedResult { as_promised: false, summary: error.message, unfinished: false },
    };
    let ending = outcome::run(&mut machine, Direction::Forward, last, |_| go_on());
    SavedResult {
        as_promised: ending.status(&machine) == Status::promised_by(&machine.query().remark),
        summary: outcome::summary(&machine, ending),
        unfinished: ending == Ending::StepLimit,
    }
}

/// Queries to fill in, one for each thing that the program's own files declare halting.
pub fn templates(program: &Program) -> Vec<String> {
    let mut seen = HashSet::new();
    let own = program.halting.iter().filter(|halting| program.roots.contains(&halting.span.file));
    let templates = own.filter_map(|halting| {
        let name = name_of(halting.pattern.term()).filter(|&name| is_own_global(name))?;
        let template = template(program, halting)?;
        seen.insert(name).then_some(template)
    });
    templates.take(TEMPLATE_LIMIT).collect()
}

fn is_own_global(name: Value) -> bool {
    name != Value::DUP && name.as_atom().is_some_and(|(_, scope)| scope == 0)
}

fn template(program: &Program, halting: &Halting) -> Option<String> {
    let written = program.sources.one_line(halting.declaration);
    if written.starts_with("data") {
        None
    } else if written.starts_with('!') || written.starts_with("magic") {
        Some(format!("| {}", print::brief(halting.pattern.term())))
    } else {
        Some(format!("> {}", written.trim_end_matches([';', ':']).trim_end()))
    }
}
