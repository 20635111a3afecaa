//! A bracket or backtick without its partner.

use super::{Case, Cause, Confidence};
use crate::alethe::diagnose::words::Word;
use crate::base::{Edit, Fix};

/// The most places that are tried for the partner.
const PLACE_LIMIT: usize = 6;

/// Each opening sign, and its closing one.
const PAIRS: [[&str; 2]; 4] = [["(", ")"], ["[", "]"], ["{", "}"], ["`", "`"]];

/// The ways to give a bracket at the symptom its partner.
pub fn causes(case: &Case) -> Vec<Cause> {
    if !case.is_unreadable() {
        return Vec::new();
    }
    let line = |word: &Word| -> Vec<&Word> {
        case.around().into_iter().filter(|other| case.row(other.span) == case.row(word.span)).collect()
    };
    let word_at = |span| case.words.within(span).first();
    let offender = word_at(case.found.span);
    let opener =
        case.found.related.first().and_then(|related| word_at(related.span)).filter(|word| word.is_sign("([{`"));
    if let Some(stop) = offender.filter(|word| word.is_sign(".:") && word.inside == Some('{')) {
        let diagnostic = case.diagnostic(stop.span, format!("parties have `;` between them, not `{}`", stop.text));
        return vec![Confidence::Likely.of(diagnostic.fix(Fix::new("Write `;`", [stop.replaced(";")]).certain()))];
    }
    let fixes = match (opener, offender) {
        (Some(opener), _) if case.found.label.is_empty() => unclosed(opener, offender, &line(opener)),
        (_, Some(closer)) if closer.is_sign(")]}") => unopened(closer, &line(closer)),
        _ => return Vec::new(),
    };
    let mut diagnostic = case.found.clone();
    diagnostic.fixes = fixes;
    vec![Confidence::Likely.of(diagnostic)]
}

fn named(sign: &str) -> String {
    if sign == "`" { "a backtick".into() } else { format!("`{sign}`") }
}

fn unclosed(opener: &Word, offender: Option<&Word>, line: &[&Word]) -> Vec<Fix> {
    let Some([_, closer]) = PAIRS.into_iter().find(|[open, _]| *open == opener.text) else { return Vec::new() };
    let mut fixes = Vec::new();
    if let Some(wrong) = offender.filter(|word| word.is_sign(")]}")) {
        fixes.push(Fix::new(format!("Write {}", named(closer)), [wrong.replaced(closer)]));
    }
    let is_inside =
        |word: &&&Word| word.span > opener.span && offender.is_none_or(|offender| word.span < offender.span);
    let ends_term = |word: &&&Word| !word.is_sign("([{.");
    let mut places: Vec<&&Word> = line.iter().filter(is_inside).filter(ends_term).collect();
    // Brackets tend to hold all that they can, and backticks little.
    if closer != "`" {
        places.reverse();
    }
    for word in places.into_iter().take(PLACE_LIMIT) {
        fixes.push(Fix::new(format!("Add {} after `{}`", named(closer), word.text), [Edit::after(word.span, closer)]));
    }
    if closer == "`" {
        let earlier = line.iter().rev().filter(|word| word.span < opener.span && word.atom().is_some()).take(2);
        fixes
            .extend(earlier.map(|word| {
                Fix::new(format!("Add a backtick before `{}`", word.text), [Edit::before(word.span, "`")])
            }));
    }
    let is_doubled = line.iter().any(|word| word.span.start == opener.span.end && word.text == opener.text);
    if is_doubled && closer != "`" {
        fixes.insert(0, Fix::new(format!("Delete the `{}`", opener.text), [opener.replaced("")]));
    }
    fixes
}

fn unopened(closer: &Word, line: &[&Word]) -> Vec<Fix> {
    let Some([opener, _]) = PAIRS.into_iter().find(|[_, close]| *close == closer.text) else { return Vec::new() };
    let earlier = line.iter().rev().filter(|word| word.span < closer.span && !word.is_sign(")]}."));
    let is_first_item = |word: &&&Word| word.inside == closer.inside && (opener != "(" || word.atom().is_some());
    let places = earlier.take_while(|word| !word.is_sign("`=:;!")).filter(is_first_item).take(PLACE_LIMIT);
    let added = places
        .map(|word| Fix::new(format!("Add `{opener}` before `{}`", word.text), [Edit::before(word.span, opener)]));
    [Fix::new(format!("Delete the `{}`", closer.text), [closer.replaced("")])].into_iter().chain(added).collect()
}
