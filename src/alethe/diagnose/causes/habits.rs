//! Habits from other languages that leave a program sound, and so are only hunches.

use super::notation::{for_equals, is_arrow};
use super::{Cause, Confidence, Scene};
use crate::alethe::diagnose::words::Word;
use crate::alethe::program::{Name, Value};
use crate::alethe::syntax::token::Kind;
use crate::base::{Code, Diagnostic, Edit, Fix, Span};

/// The most hunches of one kind.
const HUNCH_LIMIT: usize = 20;

/// The most constructors that are followed inside one another.
const DEPTH_LIMIT: usize = 20;

/// What may be written as in another language.
pub fn of(scene: &Scene) -> Vec<Cause> {
    let words = scene.words();
    let mut hunches: Vec<Cause> = words.all().filter_map(quoted).take(HUNCH_LIMIT).collect();
    hunches.extend(
        [wildcards, arrows, capital_variables, needless_parentheses].into_iter().filter_map(|kind| kind(scene)),
    );
    let declarations =
        words.code.split_inclusive(Word::is_ending).chain(words.saved.chunk_by(|_, next| !next.starts_line));
    hunches.extend(declarations.filter_map(|words| missing_parentheses(scene, words)).take(HUNCH_LIMIT));
    hunches
}

/// `'a'` or `'text'`, which are atoms of their own.
fn quoted(word: &Word) -> Option<Cause> {
    let inside = word
        .text
        .strip_prefix('\'')?
        .strip_suffix('\'')
        .filter(|inside| !inside.is_empty() && !inside.contains('\''))?;
    let meant = if inside.chars().count() == 1 { format!("'{inside}") } else { format!("\"{inside}\"") };
    let warning = Diagnostic::warning(
        Code::Quotes,
        word.span,
        format!("`{}` is an atom of that name, and no character or text", word.text),
    )
    .hint("a character has one apostrophe, as in `'a`, and a string has double quotes")
    .fix(Fix::new(format!("Write `{meant}`"), [word.replaced(meant.as_str())]));
    Some(Confidence::Guess.of(warning))
}

/// `_` in backticks, where it may be meant to match anything.
fn wildcards(scene: &Scene) -> Option<Cause> {
    let words = scene.words();
    let blanks: Vec<&Word> =
        words.code.iter().filter(|word| word.is_sign("_") && word.in_backticks && !word.in_typing).collect();
    let first = blanks.first()?;
    let fresh = (1..).map(|number| if number == 1 { "any".into() } else { format!("any{number}") });
    let edits = blanks
        .iter()
        .zip(fresh.filter(|name: &String| words.written(name).len() == 0))
        .map(|(word, name)| word.replaced(name));
    let warning =
        Diagnostic::warning(Code::Wildcard, first.span, "`_` is the empty composite `()`, and matches nothing else")
            .hint("a variable matches anything, and in backticks it need not be used")
            .fix(Fix::new("Write a variable", edits));
    Some(Confidence::Hunch.of(warning))
}

/// `Go n -> Done n;`, where `Go` is run as a whole term and the arrow is never run as a relation.
fn arrows(scene: &Scene) -> Option<Cause> {
    let words = scene.words();
    let first = words.code.iter().find(|word| is_arrow(word))?;
    let declarations =
        || words.code.split_inclusive(Word::is_ending).filter(|words| words.iter().any(|word| word.text == first.text));
    let is_head = |words: &[Word]| {
        words.last().is_some_and(|last| last.is_sign(";:")) && !words.iter().any(|word| word.is_sign("`="))
    };
    let is_run = |name: &Word| {
        name.atom().is_some() && words.written(name.text).any(|word| word.is_leading && word.inside.is_none())
    };
    let is_meant_as_equals = declarations().all(is_head)
        && declarations().any(|words| is_run(&words[0]))
        && !words.saved.iter().any(|word| word.text == first.text);
    is_meant_as_equals
        .then(|| Confidence::Guess.of(for_equals(Diagnostic::warning(Code::Arrow, first.span, ""), words, first)))
}

/// `[X . Xs]`, as in Prolog: atoms that nothing declares, and that each rule has twice if it has them at all.
fn capital_variables(scene: &Scene) -> Option<Cause> {
    let words = scene.words();
    let is_like_variable = |word: &&Word| {
        if !matches!(word.kind, Kind::Atom(_)) || word.is_leading || !word.text.starts_with(char::is_uppercase) {
            return false;
        }
        let mut uses = words.written(word.text);
        let is_paired = |one: &Word| words.block(one.span).iter().filter(|other| other.text == one.text).count() > 1;
        uses.len() <= HUNCH_LIMIT
            && uses.all(|one| !one.is_leading && !words.is_saved(one.span) && is_paired(one))
            && !scene.analysis.names(scene.program).is_declared(Value::global(Name::new(word.text)))
    };
    let suspects: Vec<&Word> =
        words.code.iter().filter(|word| word.text != "Z" && !word.in_typing).filter(is_like_variable).collect();
    let first = suspects.first()?;
    let warning = Diagnostic::warning(
        Code::Capital,
        first.span,
        format!("`{}` starts with a capital, so it is an atom, and matches only itself", first.text),
    )
    .fix(Fix::new(
        "Write variables in lower case",
        suspects.iter().map(|word| word.replaced(word.text.to_lowercase())),
    ));
    Some(Confidence::Hunch.of(warning))
}

/// `(xs)`, as if parentheses only grouped.
fn needless_parentheses(scene: &Scene) -> Option<Cause> {
    let is_lone = |[open, item, close]: &&[Word; 3]| {
        open.is_sign("(")
            && !open.in_typing
            && close.is_sign(")")
            && (item.is_variable() || matches!(item.kind, Kind::Number(_) | Kind::String(_)))
    };
    let words = scene.words();
    let found: Vec<&[Word; 3]> =
        words.code.array_windows().chain(words.saved.array_windows()).filter(is_lone).collect();
    let [open, item, close] = found.first()?;
    let edits = found.iter().map(|[open, item, close]| {
        let touches = |word: Option<&Word>| word.is_some_and(|word| word.is_name() && word.span.end == open.span.start);
        Edit::replace(
            open.span.to(close.span),
            [if touches(words.before(open)) { " " } else { "" }, item.text].concat(),
        )
    });
    let message = format!("`({0})` is a composite of one item, and not `{0}` itself", item.text);
    let warning = Diagnostic::warning(Code::Parentheses, open.span.to(close.span), message)
        .fix(Fix::new("Take the parentheses away", edits));
    Some(Confidence::Hunch.of(warning))
}

/// `S n` among other items, as if a constructor took what follows it.
fn missing_parentheses(scene: &Scene, words: &[Word]) -> Option<Cause> {
    if words.first()?.text == "data" || words[0].in_typing {
        return None;
    }
    let mut edits = Vec::new();
    let mut next = 0;
    while next < words.len() {
        let mut added = Vec::new();
        match term_end(scene, words, next, 0, &mut added).filter(|_| !added.is_empty()) {
            Some(end) => {
                edits.extend(added);
                next = end + 1;
            }
            None => next += 1,
        }
    }
    edits.sort();
    let first = scene.words().within(Span { end: edits.first()?.span.start + 1, ..edits[0].span }).first()?;
    // Parentheses that close at one place are one edit.
    let merged = edits
        .chunk_by(|one, other| one.span == other.span)
        .map(|same| Edit::replace(same[0].span, same[0].text.repeat(same.len())));
    let message =
        format!("`{}` and its items need parentheses around them, or else each is an item of its own", first.text);
    Some(
        Confidence::Hunch
            .of(Diagnostic::warning(Code::Parentheses, first.span, message)
                .fix(Fix::new("Add the parentheses", merged))),
    )
}

/// The last word of the term that starts at one, if each bare constructor in it took its items. Adds the edits for that.
fn term_end(scene: &Scene, words: &[Word], start: usize, depth: usize, edits: &mut Vec<Edit>) -> Option<usize> {
    let first = words.get(start).filter(|_| depth < DEPTH_LIMIT)?;
    if first.is_sign("([") {
        let mut open = 0;
        let balances = |word: &Word| {
            open += i32::from(word.is_sign("([")) - i32::from(word.is_sign(")]"));
            open == 0
        };
        return (depth > 0).then(|| words[start..].iter().position(balances))?.map(|length| start + length);
    }
    if matches!(first.kind, Kind::Sign(_)) {
        return None;
    }
    let mut end = start;
    for _ in 0..items_of(scene, first) {
        end = term_end(scene, words, end + 1, depth + 1, edits)?;
    }
    if end > start {
        edits.extend([Edit::before(first.span, "("), Edit::after(words[end].span, ")")]);
    }
    Some(end)
}

/// How many items the first `data` of a word has, unless the word stands where a constructor should.
fn items_of(scene: &Scene, word: &Word) -> usize {
    if word.is_leading || !matches!(word.kind, Kind::Atom(_)) {
        return 0;
    }
    let program = scene.program;
    let mut corners = scene.analysis.overlaps.named(Some(Value::global(Name::new(word.text))));
    let halting = corners.find_map(|corner| corner.halting(program));
    let data = halting.filter(|halting| halting.is_data());
    data.map_or(0, |data| data.pattern.term().items().len().saturating_sub(1))
}
