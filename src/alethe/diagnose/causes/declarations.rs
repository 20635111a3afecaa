//! A `data` or a `!` that is missing, or a relation that is not defined at all.

use super::library::LIBRARY;
use super::shapes::Declarations;
use super::{Case, Cause, Confidence, Named, lines, spelling};
use crate::alethe::analysis::naming::{self, outline};
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::analysis::symptom::{Stuck, SymptomSubject};
use crate::alethe::program::{Party, Term, Value, name_of, print};
use crate::alethe::syntax::parse_relation;
use crate::base::spelling::{Tolerance, slips};
use crate::base::{Edit, Fix, Span};

/// The most rule sides that are looked at for one term.
const SIDE_LIMIT: usize = 16;

/// What a term that is stuck lacks.
pub fn causes(case: &Case) -> Vec<Cause> {
    let SymptomSubject::Stuck(stuck) = case.subject else { return Vec::new() };
    if let Some(value) = copied(stuck) {
        return uncopyable(case, value).into_iter().collect();
    }
    let cause = match (case.stuck(), stuck.report.cause) {
        (None, _) => arithmetic(case, stuck.report.term.term()),
        (Some(named), StallCause::Composite) => data(case, named),
        (Some(named), _) => halting(case, named).or_else(|| undefined(case, named)),
    };
    cause.into_iter().collect()
}

/// The value in the `Dup` that is stuck.
fn copied(stuck: &Stuck) -> Option<Term<'_>> {
    let term = stuck.report.term.term();
    let mut candidates = [Some(term), term.items().next(), term.items().next_back()].into_iter().flatten();
    candidates.find(|part| matches!(part.row(), Some([Value::DUP, _]))).map(|dup| dup.item(1))
}

/// The fix that puts a declaration above the block at a place.
fn declaring(case: &Case, declaration: &str, place: Span) -> Fix {
    let start = case.words.block(place).first().map_or(place, |word| word.span);
    Fix::new(format!("Declare `{declaration}`"), [lines::above(case.program, start, declaration)])
}

fn uncopyable(case: &Case, value: Term) -> Option<Cause> {
    let declaration = format!("data {};", outline(value));
    let name = name_of(value).unwrap_or(value.value);
    let message = format!("only data can be copied, and `{}` is not declared as data", print::brief_item(value));
    let fix = declaring(case, &declaration, case.found.span);
    name.as_atom().map(|_| Confidence::Known.of(case.diagnostic(case.found.span, message).fix(fix)))
}

/// `(n + 1)`
fn arithmetic(case: &Case, term: Term) -> Option<Cause> {
    let text = print::brief_item(term);
    if !naming::is_like_arithmetic(term) {
        return None;
    }
    let diagnostic = case
        .diagnostic(case.found.span, format!("`{text}` is only a composite of three items: Alethe has no expressions"))
        .hint("`(S n)` is `n` + 1; any other sum is a sub-rule, such as ``a `+ b` sum.`` from std/nat");
    Some(Confidence::Known.of(diagnostic))
}

/// A composite whose name is no data.
fn data(case: &Case, named: Named) -> Option<Cause> {
    let term = named.stuck.report.term.term();
    let name = named.word.text;
    let declaration = format!("data {};", outline(term));
    let first_use = case.words.written(name).map(|word| word.span).min().unwrap_or(named.word.span);
    let fix = declaring(case, &declaration, first_use);
    let definition = Declarations::of(case, named.name).filter(|_| case.names().is_declared(named.name));
    let is_repeated = case.words.written(name).filter(|word| word.inside == Some('(')).count() > 1;
    if term.item(0).value != named.name {
        return None;
    }
    if let Some(definition) = &definition {
        if definition.data().is_some() {
            return None;
        }
        if !is_repeated || !definition.is_built_in() {
            let message = format!("`{name}` is a relation, and no data: a relation does not run in parentheses");
            let diagnostic =
                case.diagnostic(named.word.span, message).hint("run it in a sub-rule, and write its result here");
            let or_declare = format!("or, if this is meant as data, declare `{declaration}`");
            return Some(Confidence::Known.of(if definition.is_built_in() {
                diagnostic.hint(or_declare)
            } else {
                diagnostic
            }));
        }
    }
    let diagnostic = case.diagnostic(
        named.word.span,
        format!("`{name}` is not declared as data, so `{}` cannot be built", print::brief_item(term)),
    );
    if name.starts_with(['~', '@']) {
        return Some(
            Confidence::Known.of(diagnostic.hint(format!("declare `! {};` in the body that has it", outline(term)))),
        );
    }
    // Where an import or another spelling could be the cure, this is only the last resort.
    let is_misspelt = !is_repeated && spelling::declared_near(case, named).is_some();
    let has_other_cure = is_misspelt || (definition.is_none() && LIBRARY.module_of(term).is_some());
    Some(if has_other_cure {
        Confidence::Guess.of(diagnostic.fix(fix))
    } else {
        Confidence::Known.of(diagnostic.fix(fix.certain()))
    })
}

/// The rule sides that have the name of a term that is stuck, and match some of what it stands for.
fn sides<'a>(case: &Case<'a>, term: Term) -> Vec<&'a Party> {
    let whites = case.analysis.overlaps.sides.overlap_list(term, SIDE_LIMIT).into_iter();
    let parties = whites.map(|white| &case.program.parties(white.side)[white.party as usize]);
    parties.filter(|party| name_of(party.term.term()) == name_of(term)).collect()
}

/// A term that rules lead from or to, and that is not halting.
fn halting(case: &Case, named: Named) -> Option<Cause> {
    let Stuck { report, within } = named.stuck;
    let term = report.term.term();
    let mut corners = case.analysis.overlaps.named(Some(named.name)).filter(|corner| corner.side().is_some());
    // A loop's start may be where it ends at once, so its name and length are enough.
    let is_ruled = corners.any(|corner| corner.pattern(case.program).length() == term.length());
    let is_infix = case.words.within(*within).iter().any(|word| word.is_sign("`"));
    let sides = sides(case, term);
    if !is_ruled
        || case.analysis.overlaps.halting.overlaps(term)
        || report.cause == StallCause::Passed
        || (is_infix && sides.is_empty())
    {
        return None;
    }
    let verb = if report.cause == StallCause::Start { "start" } else { "end" };
    if !case.is_saved() && !is_infix {
        let message = "the two ends of a loop must be halting, and this sub-rule has no `!` to say that they are";
        let fix = Fix::new("Put `!` before it", [Edit::before(*within, "! ")]).certain();
        let is_marked = case.program.sources.text(*within).starts_with('!');
        return (!is_marked).then(|| Confidence::Known.of(case.diagnostic(*within, message).fix(fix)));
    }
    let message = format!("a run can {verb} only at a halting term, and no `!` makes `{}` one", print::brief(term));
    let mut diagnostic = case.diagnostic(named.word.span, message);
    let first_use = case.words.written(named.word.text).map(|word| word.span).min().unwrap_or(*within);
    let as_ruled = sides.first().map(|side| case.program.sources.one_line(side.span));
    let is_general = |side: &&Party| side.term.term().items().skip(1).all(|item| item.value.is_variable());
    let as_written = (!is_infix && !sides.iter().any(is_general)).then(|| as_pattern(term));
    let mut declarations: Vec<String> =
        as_ruled.into_iter().chain(as_written).map(|pattern| format!("! {pattern};")).collect();
    declarations.dedup();
    if is_infix && let Some(both) = both_ends(case, *within) {
        declarations.push(both);
    }
    diagnostic.fixes = declarations.iter().map(|declaration| declaring(case, declaration, first_use)).collect();
    Some(Confidence::Known.of(diagnostic))
}

/// A term as the start of a loop: what is empty or zero stays, and anything else may be any value.
fn as_pattern(term: Term) -> String {
    let mut variables = ('a'..='z').cycle().map(String::from);
    let item = |(index, item): (usize, Term)| match item.value {
        _ if index == 0 => print::brief_item(item),
        Value::ZERO | Value::NIL | Value::UNIT => print::brief_item(item),
        _ => variables.next().unwrap_or_default(),
    };
    term.items().enumerate().map(item).collect::<Vec<_>>().join(" ")
}

/// The declaration that makes both sides of an infix relation halting, whatever their values.
fn both_ends(case: &Case, within: Span) -> Option<String> {
    let relation = parse_relation(&case.program.sources[within.file].text, within)?;
    let infix = case.program.sources.one_line(relation.infix.as_ref()?.term.span);
    let mut variables = ('a'..='z').map(|variable| format!(" {variable}"));
    let [left, right] =
        relation.sides.each_ref().map(|side| variables.by_ref().take(side.items.len()).collect::<String>());
    (!infix.contains(' ')).then(|| format!("!{left} {infix}{right};"))
}

/// A name that is nowhere to be found.
fn undefined(case: &Case, named: Named) -> Option<Cause> {
    if case.analysis.overlaps.has_name(named.name) {
        return None;
    }
    let mut diagnostic = case.diagnostic(named.word.span, format!("nothing defines `{}`", named.word.text));
    let is_very_near = |other: &String| {
        let is_too_short = |edits: usize| edits > 0 && other.len() <= 3;
        other.starts_with(char::is_alphabetic)
            && slips(named.word.text, other, Tolerance::OneSlip).is_some_and(|edits| !is_too_short(edits))
    };
    if let Some(similar) = case.names().similar(named.name).filter(is_very_near) {
        diagnostic = diagnostic.hint(format!("`{similar}` is near, but does not fit here as it stands"));
    }
    Some(Confidence::Known.of(
        diagnostic.hint("write its rules, or import the file that has them; `aleph-tui doc WORD` searches the library"),
    ))
}
