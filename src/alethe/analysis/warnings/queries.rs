//! Saved queries and soups that cannot be read, or cannot succeed.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::Warner;
use super::runs::CallEnd;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::analysis::symptom::{Symptom, SymptomSubject};
use crate::alethe::program::query::without_sign;
use crate::alethe::program::{Meaning, Pattern, Program, Query, Term, Value, name_of, recipe};
use crate::base::{Code, Diagnostic, Severity, Span};

/// A saved query of more bytes than this is not checked.
const QUERY_LIMIT: usize = 64 << 10;

/// Warns of each saved query that cannot be read, or that names something which is not there.
pub fn saved_queries(warner: &mut Warner) {
    let program = warner.program;
    let atoms = LazyCell::new(|| atoms_of(program));
    for span in program.root_queries().filter(|span| span.range().len() <= QUERY_LIMIT) {
        let query = match Query::at(&program.sources, span, |_| true) {
            Ok(query) => query,
            Err(error) => {
                warner.warn(Diagnostic { severity: Severity::Warning, code: Code::BadQuery, ..*error });
                continue;
            }
        };
        if let Some(&(name, span)) = query.inputs.first() {
            let hint =
                "the side that a query starts from needs values: `>` starts from the left, and `<` from the right";
            warner.warn(Diagnostic::warning(Code::BadQuery, span, format!("`{name}` has no value")).hint(hint));
            continue;
        }
        if query.promise().is_some() {
            continue;
        }
        let written = without_sign(program, Span { end: span.start + query.text.len() as u32, ..span });
        let indent = written.range().len() - program.sources.text(written).trim_start().len();
        let written = Span { start: written.start + indent as u32, ..written };
        let earlier = warner.found.len();
        let end = query.expected.as_ref().map(|term| CallEnd { term, span: written });
        warner.run(CallEnd { term: &query.start, span: written }, end, written);
        // A query may well show that some value has no answer, so only a wrong name or shape is a mistake.
        let found: Vec<Symptom> = warner.found.drain(earlier..).collect();
        for symptom in found {
            if !warner.is_about_values(&symptom) {
                warner.warn(symptom);
            }
        }
        if warner.found.len() == earlier
            && let Some(atom) = unmade_atom(&query, |atom| atoms.contains(&atom))
        {
            let message = format!("`{}` is an atom that nothing makes, so this query cannot match", spelling(atom));
            let diagnostic = Diagnostic::warning(Code::BadQuery, written, message);
            warner.warn(Symptom { diagnostic, subject: SymptomSubject::Unmade(atom) });
        }
    }
}

/// Warns of each saved soup that cannot be read.
pub fn saved_soups(warner: &mut Warner) {
    let program = warner.program;
    for error in program.root_soups().filter_map(|span| recipe::read(&program.sources, span, 1).err()) {
        warner.warn(Diagnostic { severity: Severity::Warning, code: Code::BadSoup, ..*error });
    }
}

impl Warner<'_> {
    /// Whether a term that is stuck would be halting with other values in it, and no rule shows that it should be.
    fn is_about_values(&self, symptom: &Symptom) -> bool {
        let SymptomSubject::Stuck(stuck) = &symptom.subject else { return false };
        let term = stuck.report.term.term();
        let is_ruled =
            stuck.report.cause == StallCause::Start && self.analysis.overlaps.sides.first_match(term).is_some();
        let is_copy = name_of(term) == Some(Value::DUP);
        stuck.report.cause != StallCause::Composite
            && !is_copy
            && !is_ruled
            && name_of(term).is_some()
            && self.reach.may_start(outline(term).term())
    }
}

/// A whole term with a variable for each value: for each item but its name, and for each argument of that.
fn outline(whole: Term) -> Pattern {
    Pattern::build(|heap| {
        let mut items = vec![Value::ANYTHING; whole.items().len()];
        let infix = whole.infix_place();
        if let Some(place) = infix {
            items[whole.items().len() - 1 - place] = Value::UNIT;
        }
        let name = whole.item(infix.unwrap_or(0));
        items[infix.unwrap_or(0)] = match name.row() {
            Some(&[first, ref arguments @ ..]) => {
                let first = heap.import(name.with(first));
                heap.composite(&[vec![first], vec![Value::ANYTHING; arguments.len()]].concat())
            }
            _ => heap.import(name),
        };
        heap.composite(&items)
    })
}

/// An atom that a query expects, though neither its start nor a rule has it.
fn unmade_atom(query: &Query, is_in_rules: impl Fn(Value) -> bool) -> Option<Value> {
    let given: FxHashSet<Value> = query.start.term().parts().map(|part| part.value).collect();
    let is_new = |&atom: &Value| atom.as_atom().is_some() && atom.as_character().is_none() && !given.contains(&atom);
    query.expected.as_ref()?.term().parts().map(|part| part.value).filter(is_new).find(|&atom| !is_in_rules(atom))
}

/// Every atom that a rule could make.
fn atoms_of(program: &Program) -> FxHashSet<Value> {
    let parties = program.rules.iter().flat_map(|rule| rule.all_parties());
    let parts = parties.flat_map(|party| party.term.term().parts()).map(|part| part.value);
    let mut atoms: FxHashSet<Value> = parts.filter(|part| part.as_atom().is_some()).collect();
    // Numbers and texts are made of these, and so may be what a file holds.
    atoms.extend([Value::S, Value::NIL, Value::CONS]);
    if program.rules.iter().any(|rule| rule.magic.is_some_and(|magic| magic.meaning == Meaning::Equal)) {
        atoms.extend([Value::TRUE, Value::FALSE]);
    }
    atoms
}
