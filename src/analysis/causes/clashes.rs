//! A rule that is defined twice: by the user and the library, or by the user alone.

use super::{Case, Cause, Standing, lines};
use crate::analysis::Corner;
use crate::analysis::naming::{name_of, spelling};
use crate::analysis::overlaps::Triangle;
use crate::program::{Name, PRELUDE, Rule, Value};
use crate::syntax::Fix;

/// What an ambiguity's rules are copies of.
pub fn causes(case: &Case) -> Vec<Cause> {
    if case.found.code != "ambiguous" {
        return Vec::new();
    }
    let is_here =
        |triangle: &&Triangle| !triangle.allowed && triangle.corners[0].declaration(case.program) == case.found.span;
    let here: Vec<&Triangle> = case.analysis.overlaps.triangles.iter().filter(is_here).collect();
    let with_library = here.iter().find_map(|triangle| with_library(case, triangle));
    with_library.into_iter().chain(here.iter().find_map(|triangle| written_twice(case, triangle))).collect()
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
    Some(Standing::Known.of(diagnostic))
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
    Some(Standing::Guess.of(diagnostic))
}
