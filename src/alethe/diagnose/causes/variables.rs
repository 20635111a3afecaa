//! A variable that is misspelt, or that nothing makes or uses up.

use super::spelling::contrast;
use super::{Case, Cause, Confidence};
use crate::alethe::analysis::route::NoRoute;
use crate::alethe::diagnose::words::Word;
use crate::alethe::program::Rule;
use crate::base::spelling::{Tolerance, is_near};
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// The most renamings that are tried for one symptom.
const CANDIDATE_LIMIT: usize = 8;

/// A rule with more variables than this is not searched for pairs of them.
const VARIABLE_LIMIT: usize = 100;

/// A name of a rule, by its first occurrence.
#[derive(Clone, Copy)]
struct Written<'a> {
    word: &'a Word<'a>,
    occurrences: usize,
    /// Whether it is in the head's backticks, and so on both sides.
    is_kept: bool,
}

/// A name that occurs once, and the variable that it may be meant as.
struct Renaming<'a> {
    lone: Written<'a>,
    other: Written<'a>,
    is_near: bool,
}

/// What is wrong with the variables of the rule at the symptom.
pub fn causes(case: &Case) -> Vec<Cause> {
    if case.found.code == Code::RepeatedVariable {
        return kept_and_repeated(case).into_iter().collect();
    }
    let is_about_route = matches!(case.found.code, Code::NoRoute | Code::UnusedSubRule | Code::Exponential);
    let Some(rule) = case.rule().filter(|rule| is_about_route && rule.variables.len() <= VARIABLE_LIMIT) else {
        return Vec::new();
    };
    let spans = [rule.span].into_iter().chain(rule.sub_rules.iter().map(|sub_rule| sub_rule.span));
    let words: Vec<&Word> = spans
        .flat_map(|span| case.words.within(span))
        .filter(|word| word.is_name())
        .take(10 * VARIABLE_LIMIT)
        .collect();
    let renamings = renamings(rule, &words);
    let mut causes: Vec<Cause> =
        renamings.iter().take(CANDIDATE_LIMIT).map(|renaming| renamed(case, renaming)).collect();
    causes.extend(all_together(case, &renamings));
    causes.extend(stranded(case, rule, &words));
    causes.extend(reassigned(case));
    causes
}

/// The ways of joining a lone name to a variable, likeliest first.
fn renamings<'a>(rule: &Rule, words: &[&'a Word<'a>]) -> Vec<Renaming<'a>> {
    let mut names: Vec<Written> = Vec::new();
    for &word in words {
        match names.iter_mut().find(|name| name.word.text == word.text) {
            Some(name) => name.occurrences += 1,
            None => names.push(Written {
                word,
                occurrences: 1,
                is_kept: word.in_backticks && word.span.end <= rule.span.end,
            }),
        }
    }
    let mut renamings = Vec::new();
    for (place, &lone) in names.iter().enumerate().filter(|(_, name)| name.occurrences == 1) {
        for (other_place, &other) in names.iter().enumerate().filter(|(_, name)| name.word.is_variable()) {
            let is_same_but_case = lone.word.text.to_lowercase() == other.word.text.to_lowercase();
            // Two lone variables make one pair, in which the later is taken to be the slip.
            let is_repeat = lone.word.is_variable() && other.occurrences == 1 && other_place >= place;
            let is_idle = lone.is_kept && (other.is_kept || other.occurrences == 1);
            if !is_repeat && !is_idle && (lone.word.is_variable() || is_same_but_case) {
                renamings.push(Renaming {
                    lone,
                    other,
                    is_near: is_same_but_case || are_near(lone.word.text, other.word.text),
                });
            }
        }
    }
    renamings.sort_by_key(|renaming| (renaming.confidence(), renaming.other.is_kept));
    renamings
}

fn are_near(first: &str, second: &str) -> bool {
    is_near(first, second, Tolerance::Usual) || is_near(second, first, Tolerance::Usual)
}

impl Renaming<'_> {
    fn confidence(&self) -> Confidence {
        let are_both_lone = self.other.occurrences == 1;
        match (self.is_near, are_both_lone) {
            (true, true) => Confidence::Likely,
            (false, true) if !self.other.is_kept => Confidence::Guess,
            (true, false) => Confidence::Guess,
            (false, _) => Confidence::Hunch,
        }
    }

    fn edit(&self) -> Edit {
        self.lone.word.replaced(self.other.word.text)
    }
}

fn renamed(case: &Case, renaming: &Renaming) -> Cause {
    let [lone, other] = [renaming.lone.word, renaming.other.word];
    let rename =
        |from: &Word, to: &Word| Fix::new(format!("Rename `{}` to `{}`", from.text, to.text), [from.replaced(to.text)]);
    let consequence = if case.found.is_error() { "no route" } else { case.found.message.as_str() };
    let described =
        |reason: String| case.diagnostic(lone.span, format!("{consequence}: {reason}")).fix(rename(lone, other));
    let mut diagnostic = if !lone.is_variable() {
        described(format!(
            "`{}` starts with a capital, so it is an atom, and not the variable `{}`",
            lone.text, other.text
        ))
    } else if renaming.other.occurrences == 1 {
        described(format!("`{}` and `{}` each occur only once", lone.text, other.text))
            .label("only here")
            .related(other.span, "and only here")
            .hint("if they are one variable, give them one name; if not, a sub-rule must lead from one to the other")
            .fix(rename(other, lone))
    } else {
        described(format!("`{}` occurs only once", lone.text)).related(other.span, "is it meant to be this?")
    };
    diagnostic.hints.extend(contrast(lone.text, other.text));
    renaming.confidence().of(diagnostic)
}

/// Several variables that are each misspelt, of which no one alone is the cure.
fn all_together(case: &Case, renamings: &[Renaming]) -> Option<Cause> {
    let mut likely: Vec<&Renaming> = Vec::new();
    for renaming in renamings.iter().filter(|renaming| renaming.confidence() == Confidence::Likely) {
        let spans = |renaming: &Renaming| [renaming.lone.word.span, renaming.other.word.span];
        if likely.iter().all(|taken| spans(taken).iter().all(|span| !spans(renaming).contains(span))) {
            likely.push(renaming);
        }
    }
    let [first, others @ ..] = &likely[..] else { return None };
    let mut diagnostic = renamed(case, first).diagnostic;
    for other in others {
        diagnostic =
            diagnostic.related(other.lone.word.span, format!("likewise, this is near `{}`", other.other.word.text));
    }
    diagnostic.fixes = vec![Fix::new("Give each pair one name", likely.iter().map(|renaming| renaming.edit()))];
    (!others.is_empty()).then(|| Confidence::Guess.of(diagnostic))
}

/// The variables that a rule with no route cannot make, or cannot get rid of.
fn stranded(case: &Case, rule: &Rule, words: &[&Word]) -> Vec<Cause> {
    let id = case.program.declared_rules().find(|(_, other)| other.span == rule.span).map(|(id, _)| id);
    let Some(Err(NoRoute::Stranded { unmade, unspent })) = id.map(|id| case.analysis.routes.get(id)) else {
        return Vec::new();
    };
    let uses = |slot: usize| {
        let name = rule.variables[slot].text();
        words.iter().copied().filter(move |word| word.text == name)
    };
    let mut diagnostic = case.found.clone();
    for &slot in unmade.iter().chain(unspent).take(CANDIDATE_LIMIT) {
        let in_body: Vec<&Word> = uses(slot).filter(|word| word.span.start >= rule.span.end).collect();
        if let Some(first) = in_body.first().filter(|_| in_body.iter().all(|word| word.in_backticks)) {
            let label = format!("`{}` is kept here: a variable in backticks is neither made nor used up", first.text);
            diagnostic = diagnostic.related(first.span, label);
        }
    }
    let culprit = match (&unmade[..], &unspent[..]) {
        ([], &[only]) => uses(only).next(),
        _ => None,
    };
    let with_fixes = culprit.map(|word| Diagnostic { fixes: keeping(case, rule, word), ..diagnostic.clone() });
    with_fixes
        .map(|diagnostic| Confidence::Guess.of(diagnostic))
        .into_iter()
        .chain([Confidence::Known.of(diagnostic)])
        .collect()
}

/// The ways to keep a variable of an infix rule's left side.
fn keeping(case: &Case, rule: &Rule, variable: &Word) -> Vec<Fix> {
    let head = case.words.within(rule.span);
    let Some(closer) = head.iter().rfind(|word| word.is_sign("`")) else { return Vec::new() };
    let name = variable.text;
    let mut fixes = Vec::new();
    if let Some(next) = case.words.after(variable).filter(|_| variable.inside.is_none()) {
        let gone = Edit::replace(Span { end: next.span.start, ..variable.span }, "");
        fixes.push(Fix::new(
            format!("Keep `{name}` in the backticks"),
            [gone, Edit::before(closer.span, format!(" {name}"))],
        ));
    }
    fixes.push(Fix::new(format!("Keep `{name}` on the right side"), [Edit::after(closer.span, format!(" {name}"))]));
    fixes
}

/// A variable that is in the backticks, and beside them too.
fn kept_and_repeated(case: &Case) -> Option<Cause> {
    let [first, second] =
        [case.found.related.first()?.span, case.found.span].map(|span| case.words.within(span).first());
    let name = first?.text;
    let mut diagnostic = case.found.clone();
    diagnostic.message += ", since what stands in backticks is part of both sides";
    diagnostic.hints =
        vec![format!("for a second `{name}`, write `{name}'` here and add the sub-rule `` `Dup {name}` {name}'.``")];
    (first?.in_backticks != second?.in_backticks).then(|| Confidence::Known.of(diagnostic))
}

/// ``x `+ 1` x.``, as if it changed `x`.
fn reassigned(case: &Case) -> Option<Cause> {
    let words = case.words.within(case.found.span);
    let is_outside = |word: &&Word| word.is_variable() && !word.in_backticks;
    let is_repeat = |later: &&Word| {
        words.iter().filter(is_outside).any(|earlier| earlier.span < later.span && earlier.text == later.text)
    };
    let again = words.iter().filter(is_outside).find(is_repeat).filter(|_| case.found.code == Code::UnusedSubRule)?;
    let message =
        format!("this sub-rule never runs: `{}` is on both its sides, and a variable has only one value", again.text);
    Some(
        Confidence::Known.of(case
            .diagnostic(again.span, message)
            .hint(format!("give the new value a name of its own, such as `{}'`", again.text))),
    )
}
