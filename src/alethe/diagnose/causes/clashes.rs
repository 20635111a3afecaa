//! A rule that is defined twice: by the user and the library, or by the user alone. And one that has no name.

use super::{Case, Cause, Confidence, lines};
use crate::alethe::analysis::Corner;
use crate::alethe::analysis::naming::spelling;
use crate::alethe::analysis::overlaps::Triangle;
use crate::alethe::program::{Name, PRELUDE, Rule, Value, name_of, print};
use crate::base::{Code, Fix, Span};

/// What an ambiguity's rules are copies of.
pub fn causes(case: &Case) -> Vec<Cause> {
    if case.found.code != Code::Ambiguous {
        return Vec::new();
    }
    let has_place = |triangle: &Triangle, place: Span| {
        triangle.corners.iter().any(|corner| corner.declaration(case.program) == place)
    };
    let places = || case.found.related.iter().take(2).map(|related| related.span).chain([case.found.span]);
    let is_here = |triangle: &&Triangle| !triangle.allowed && places().all(|place| has_place(triangle, place));
    let Some(triangle) = case.analysis.overlaps.triangles.iter().find(is_here) else { return Vec::new() };
    [with_library, written_twice, nameless].into_iter().filter_map(|kind| kind(case, triangle)).collect()
}

/// A pattern that starts with a variable, and overlaps one that has a name.
fn nameless(case: &Case, triangle: &Triangle) -> Option<Cause> {
    let program = case.program;
    let has_no_name = |corner: &&Corner| {
        let pattern = corner.pattern(program);
        name_of(pattern).is_none() && pattern.variables().next().is_some() && !program.is_built_in(corner.span(program))
    };
    let culprit = triangle.corners.iter().find(has_no_name)?;
    let victim = triangle.corners.iter().find(|corner| name_of(corner.pattern(program)).is_some())?;
    // Among the user's own rules the triangle itself says more, and there are few.
    if !program.is_built_in(victim.span(program)) {
        return None;
    }
    let pattern = print::brief(culprit.pattern(program));
    let diagnostic = case
        .diagnostic(
            culprit.span(program),
            format!("`{pattern}` has no name, so it overlaps the library's rules of the same length"),
        )
        .related(victim.declaration(program), "such as this")
        .hint("start each side of `=` with an atom, or put a name in backticks between the sides");
    Some(Confidence::Known.of(diagnostic))
}

fn with_library(case: &Case, triangle: &Triangle) -> Option<Cause> {
    let program = case.program;
    let name = name_of(triangle.corners[0].pattern(program))?;
    let is_theirs =
        |corner: &&Corner| program.is_built_in(corner.span(program)) && name_of(corner.pattern(program)) == Some(name);
    let theirs = triangle.corners.iter().find(is_theirs)?.declaration(program);
    let text = spelling(name);
    let ours = case.words.within(case.found.span).iter().find(|word| word.text == text)?;

    let message = match theirs.file {
        PRELUDE => format!("`{text}` is built in already"),
        module => format!("{} has `{text}` already", program.sources[module].name),
    };
    let is_free = |other: &String| {
        case.words.written(other).len() == 0 && !case.names().is_declared(Value::global(Name::new(other)))
    };
    let first_choice = text.starts_with(char::is_alphabetic).then(|| format!("My{text}"));
    let new = first_choice.into_iter().chain((1..).map(|primes| text.clone() + &"'".repeat(primes))).find(is_free)?;
    let renamed = case.words.written(&text).map(|word| word.replaced(&new));
    let is_ours = |rule: &&Rule| {
        !program.is_built_in(rule.span) && rule.sides[0].iter().any(|party| name_of(party.term.term()) == Some(name))
    };
    let deleted = program.rules.iter().filter(is_ours).map(|rule| lines::without(program, rule.extent));
    let diagnostic = case
        .diagnostic(ours.span, message)
        .label("defined again here")
        .related(theirs, "the library's")
        .hint("all rules of one name make one relation, wherever they are written")
        .fix(Fix::new(format!("Rename yours to `{new}`"), renamed))
        .fix(Fix::new("Delete yours, and use the library's", deleted));
    Some(Confidence::Known.of(diagnostic))
}

fn written_twice(case: &Case, triangle: &Triangle) -> Option<Cause> {
    let program = case.program;
    let [first, second] =
        [0, 1].map(|corner| triangle.corners[corner].side().map(|side| program.rule(side.rule()).extent));
    let [first, second] = [first?, second?];
    if first == second
        || program.is_built_in(second)
        || program.sources.one_line(first) != program.sources.one_line(second)
    {
        return None;
    }
    let diagnostic = case
        .diagnostic(triangle.corners[1].declaration(program), "this rule is written twice")
        .related(case.found.span, "first here")
        .fix(Fix::new("Delete the second", [lines::without(program, second)]));
    Some(Confidence::Guess.of(diagnostic))
}
