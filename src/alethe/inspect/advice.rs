//! What to try when a run stalls at a term. A typed query has been through no check, so this is all that is said of it.

use crate::alethe::analysis::naming::{outline, spelling};
use crate::alethe::analysis::stall::{StallCause, StallReport};
use crate::alethe::diagnose::causes::library::LIBRARY;
use crate::alethe::machine::Executable;
use crate::alethe::program::{PRELUDE, Term, Value, name_of};

/// How many patterns of a name are looked through for one of the term's shape.
const NAMESAKE_LIMIT: usize = 200;

/// How many items a term has, and its infix if it has one, and at which end that is.
#[derive(PartialEq)]
struct Shape {
    items: usize,
    is_end: bool,
    infix_items: Option<usize>,
}

impl Shape {
    fn of(term: Term) -> Shape {
        let is_end = term.is_infix_end();
        let infix = if is_end { term.items().next_back() } else { term.items().next() };
        Shape { items: term.items().len(), is_end, infix_items: infix.and_then(Term::length) }
    }
}

/// The likeliest remedy. Where the term only has the wrong values, the nearest patterns say more than this could.
pub fn advice(code: &Executable, report: &StallReport<Term>) -> Option<String> {
    let StallReport { cause, term, .. } = *report;
    if let Some(&[Value::DUP, value]) = term.row() {
        return Some(format!("only data can be copied: declare `data {};`", outline(term.with(value))));
    }

    let name = name_of(term);
    let is_known = name.is_some_and(|name| code.analysis.overlaps.has_name(name));
    if !matches!(cause, StallCause::Start | StallCause::Composite) {
        return name.filter(|_| !is_known).and_then(|name| misspelt(code, name));
    }
    if cause == StallCause::Start && code.analysis.overlaps.sides.first_match(term).is_some() {
        return Some("a rule fits it, but the ends of a loop must be halting: declare them with `!`".into());
    }
    match name {
        Some(name) if is_known => misshapen(code, term, name),
        _ => name.and_then(|name| not_imported(name).or_else(|| misspelt(code, name))).or(Some(match cause {
            StallCause::Composite => format!("if it is plain data, declare `data {};`", outline(term)),
            _ => "nothing of this name is declared; is an import missing?".into(),
        })),
    }
}

fn not_imported(name: Value) -> Option<String> {
    let mut files = LIBRARY.overlaps.named(Some(name)).map(|corner| corner.span(&LIBRARY.program).file);
    let module = LIBRARY.name(files.find(|&file| file != PRELUDE)?);
    Some(format!("`{}` is in {module}, which is not imported: `import \"{module}\";`", spelling(name)))
}

fn misspelt(code: &Executable, name: Value) -> Option<String> {
    Some(format!("did you mean `{}`?", code.analysis.names(&code.program).similar(name)?))
}

/// How a name is written, if none of its patterns has the shape of the term.
fn misshapen(code: &Executable, term: Term, name: Value) -> Option<String> {
    let program = &code.program;
    let corners: Vec<_> = code.analysis.overlaps.named(Some(name)).take(NAMESAKE_LIMIT + 1).collect();
    let shape = Shape::of(term);
    if corners.len() > NAMESAKE_LIMIT || corners.iter().any(|corner| Shape::of(corner.pattern(program)) == shape) {
        return None;
    }
    let declaration = corners.iter().find_map(|corner| corner.halting(program))?.declaration;
    let example = program.heading(declaration);
    Some(format!("`{}` has another shape, as in  {example}  ({})", spelling(name), program.sources.place(declaration)))
}
