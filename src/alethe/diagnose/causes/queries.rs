//! Slips that only a saved query can have.

use super::{Case, Cause, Confidence, spelling};
use crate::alethe::analysis::naming;
use crate::alethe::analysis::symptom::SymptomSubject;
use crate::base::spelling::Tolerance;
use crate::base::{Code, Edit, Fix, Span};

/// What is wrong with the sign or the variables of the saved query at the symptom.
pub fn causes(case: &Case) -> Vec<Cause> {
    let place = case.found.span;
    let holds = |query: &Span| query.file == place.file && query.touches(place.start);
    match case.program.root_queries().find(holds) {
        Some(query) if case.found.code == Code::BadQuery => sign(case, query).into_iter().chain(unmade(case)).collect(),
        _ => Vec::new(),
    }
}

/// A sign that is missing, or that points the wrong way.
fn sign(case: &Case, query: Span) -> Option<Cause> {
    let mut diagnostic = case.found.clone();
    let first = Span { end: query.start + 1, ..query };
    diagnostic.fixes = match case.program.sources.text(query).chars().next()? {
        _ if !case.is_unreadable() => return None,
        '>' => vec![Fix::new("Start from the right, with `<`", [Edit::replace(first, "<")])],
        '<' => vec![Fix::new("Start from the left, with `>`", [Edit::replace(first, ">")])],
        '|' => [">", "<"]
            .map(|sign| Fix::new(format!("Run it as a relation, with `{sign}`"), [Edit::replace(first, sign)]))
            .into(),
        _ => [">", "<", "|"]
            .map(|sign| Fix::new(format!("Add `{sign}`"), [Edit::before(query, format!("{sign} "))]))
            .into(),
    };
    Some(Confidence::Likely.of(diagnostic))
}

/// An atom that is expected, and is misspelt or meant as a variable.
fn unmade(case: &Case) -> Vec<Cause> {
    let &SymptomSubject::Unmade(atom) = case.subject else { return Vec::new() };
    let text = naming::spelling(atom);
    let Some(word) = case.block.iter().find(|word| word.text == text) else { return Vec::new() };
    let misspelt =
        spelling::vocabulary(case.names(), case.words).nearest(&text, Tolerance::OneSlip, |_| true).map(|meant| {
            let diagnostic = spelling::misspelt(case.diagnostic(word.span, ""), case.words, word, meant);
            Confidence::Likely.of(diagnostic)
        });
    let variable = text.to_lowercase();
    let capital = (variable != text).then(|| {
        let message = format!("`{text}` starts with a capital, so it is an atom, and no result can match it");
        let fix = Fix::new(format!("Write the variable `{variable}`"), [word.replaced(&variable)]);
        Confidence::Likely.of(case.diagnostic(word.span, message).fix(fix))
    });
    misspelt.into_iter().chain(capital).collect()
}
