//! A name that nothing declares, and that is near one which would fit in its place.

use super::library::LIBRARY;
use super::pasted::code_points;
use super::{Case, Cause, Confidence, Named, imports};
use crate::alethe::analysis::naming::Names;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::diagnose::words::{Word, Words};
use crate::alethe::program::query::typed_pattern;
use crate::alethe::program::{Name, Pattern, Value};
use crate::base::spelling::{Dictionary, Tolerance, is_near};
use crate::base::{Diagnostic, Fix};

/// What the library calls the things that have other names elsewhere, where neither name starts the other.
const SYNONYMS: [(&str, &[&str]); 10] = [
    ("+", &["Add", "Plus"]),
    ("*", &["Mul", "Mult", "Multiply", "Times"]),
    ("^2", &["Square", "Sqr"]),
    ("QuoRem", &["DivMod", "DivRem"]),
    ("Concat", &["Append"]),
    ("Length", &["Size", "Count"]),
    ("Eq", &["Equal", "Equals", "=="]),
    ("Cmp", &["Compare"]),
    ("Dup", &["Copy", "Clone"]),
    ("Id", &["Identity"]),
];

/// What the name of a term that is stuck may have been meant as.
pub fn causes(case: &Case) -> Vec<Cause> {
    let Some(named) = case.stuck() else { return Vec::new() };
    if case.names().is_declared(named.name) {
        return turn_without_tilde(case, named).into_iter().collect();
    }
    let mut causes = other_scopes(case, named);
    if let Some(meant) = declared_near(case, named) {
        causes.push(near_own(case, named, meant));
    } else if !LIBRARY.names.is_declared(named.name) && named.stuck.report.cause != StallCause::Composite {
        causes.extend([near_library, other_word, joined_to_number].into_iter().filter_map(|kind| kind(case, named)));
    }
    causes
}

/// The term that is stuck, under another name.
fn renamed(named: Named, written: &str) -> Option<Pattern> {
    let atom = typed_pattern(written).ok()?.term().at(&[0])?.value;
    let name = match atom.as_atom()? {
        (_, 0) => atom,
        (name, _) => Value::atom(name, named.name.as_atom()?.1),
    };
    Some(Pattern::build(|heap| {
        heap.import_with(named.stuck.report.term.term(), |_, part| if part == named.name { name } else { part })
    }))
}

/// Data is often named as other data is, so it counts as misspelt only if it is very near.
fn is_near_enough(named: Named, other: &str) -> bool {
    named.stuck.report.cause != StallCause::Composite || is_near(named.word.text, other, Tolerance::Usual)
}

/// The nearest declared name whose shape fits.
pub fn declared_near<'a>(case: &Case<'a>, named: Named) -> Option<&'a str> {
    let fits = |other: &str| {
        // A composite could pass for the start of a relation, if its last item were `()`.
        let suits = |index: u32| {
            let pattern = case.program.halting[index as usize].pattern.term();
            named.stuck.report.cause != StallCause::Composite
                || pattern.items().next_back().is_none_or(|last| last.value != Value::UNIT)
        };
        let is_halting =
            |term: Pattern| case.analysis.overlaps.halting.overlap_list(term.term(), 16).into_iter().any(suits);
        let is_dup = other == "Dup" && named.stuck.report.cause != StallCause::Composite;
        is_near_enough(named, other) && (is_dup || renamed(named, other).is_some_and(is_halting))
    };
    case.names().similar_where(named.name, fits)
}

fn near_own(case: &Case, named: Named, meant: &str) -> Cause {
    let words = case.words;
    let tildes = named.word.text.len() - named.word.text.trim_start_matches('~').len();
    let meant = meant.strip_prefix('~').map_or(meant.to_owned(), |name| "~".repeat(tildes.max(1)) + name);
    let uses = words.written(named.word.text).len();
    let is_own = !LIBRARY.names.is_declared(Value::global(Name::new(&meant)));
    let as_use = misspelt(case.diagnostic(named.word.span, ""), words, named.word, &meant);
    let mut others = words.written(&meant);
    let diagnostic = match (others.len(), others.next()) {
        // The rarer spelling is the likelier slip.
        (1, Some(definition)) if is_own && uses > 1 => {
            misspelt(case.diagnostic(definition.span, ""), words, definition, named.word.text)
                .related(named.word.span, "nothing defines this")
        }
        (1, Some(definition)) if is_own => {
            let title = format!("Rename the definition to `{}`", named.word.text);
            as_use
                .related(definition.span, "this is defined")
                .fix(Fix::new(title, [definition.replaced(named.word.text)]))
        }
        // Data that is written alike several times is more likely to lack its declaration.
        _ if uses > 1 && named.stuck.report.cause == StallCause::Composite => return Confidence::Hunch.of(as_use),
        _ => as_use,
    };
    Confidence::Likely.of(diagnostic)
}

fn near_library(case: &Case, named: Named) -> Option<Cause> {
    let module_of = |other: &str| LIBRARY.module_of(renamed(named, other)?.term()).filter(|_| !other.starts_with('~'));
    let is_very_near = |other: &str| is_near(named.word.text, other, Tolerance::OneSlip);
    let meant = LIBRARY.names.similar_where(named.name, |other| is_very_near(other) && module_of(other).is_some())?;
    let mut diagnostic = misspelt(case.diagnostic(named.word.span, ""), case.words, named.word, meant);
    diagnostic.message += &format!(", which is in {}", LIBRARY.name(module_of(meant)?));
    diagnostic.fixes = vec![from_library(case, named, meant)?];
    Some(Confidence::Likely.of(diagnostic))
}

/// The fix that gives each use another name, with the import that this needs.
fn from_library(case: &Case, named: Named, meant: &str) -> Option<Fix> {
    let edits = case.words.written(named.word.text).map(|word| word.replaced(meant));
    let term = renamed(named, meant)?;
    if meant == "Dup" || case.analysis.overlaps.halting.overlaps(term.term()) {
        return Some(Fix::new(format!("Write `{meant}`"), edits));
    }
    let module = LIBRARY.name(LIBRARY.module_of(term.term())?);
    Some(Fix::new(format!("Write `{meant}`, and import {module}"), edits.chain(imports::import(case, &[module]).edits)))
}

/// `Reverse` for `Rev`, `Len` for `Length`, or `Add` for `+`.
fn other_word(case: &Case, named: Named) -> Option<Cause> {
    let written = named.word.text;
    let synonyms = SYNONYMS.iter().filter(|(_, others)| others.contains(&written)).map(|&(name, _)| name);
    let is_cut_short =
        |name: &&str| name.len().min(written.len()) >= 3 && (name.starts_with(written) || written.starts_with(name));
    let mut candidates = synonyms.chain(LIBRARY.names.spellings().filter(is_cut_short));
    let (meant, fix) = candidates.find_map(|meant| Some((meant, from_library(case, named, meant)?)))?;
    let message = format!("nothing defines `{written}`, but the library has `{meant}`, of the same shape");
    Some(
        Confidence::Likely.of(case
            .diagnostic(named.word.span, message)
            .hint("if that is not what you mean, write its rules")
            .fix(fix)),
    )
}

/// `+3` for `+ 3`.
fn joined_to_number(case: &Case, named: Named) -> Option<Cause> {
    let written = named.word.text;
    let name = written.trim_end_matches(|c: char| c.is_ascii_digit());
    if name == written || !named.word.in_backticks || !case.names().is_declared(Value::global(Name::new(name))) {
        return None;
    }
    let apart = format!("{name} {}", &written[name.len()..]);
    let fix = Fix::new(format!("Write `{apart}`"), [named.word.replaced(&apart)]);
    let message = format!("`{written}` is one name, since only a space ends a name, and nothing defines it");
    Some(Confidence::Likely.of(case.diagnostic(named.word.span, message).fix(fix)))
}

/// A loop whose ends have a local name, and whose turn has the global one.
fn turn_without_tilde(case: &Case, named: Named) -> Option<Cause> {
    let local = named.word.text;
    let bare = local.strip_prefix('~')?;
    let uses: Vec<&Word> = case.block.iter().filter(|word| word.text == bare).collect();
    let diagnostic = case
        .diagnostic(
            uses.first()?.span,
            format!("`{bare}` is another atom than `{local}`, so this rule is no turn of the loop"),
        )
        .related(named.word.span, "the loop has this name")
        .fix(Fix::new(format!("Write `{local}`"), uses.iter().map(|word| word.replaced(local))));
    Some(Confidence::Likely.of(diagnostic))
}

/// The same name with more tildes, or fewer.
fn other_scopes(case: &Case, named: Named) -> Vec<Cause> {
    let bare = named.word.text.trim_start_matches(['~', '@']);
    let is_namesake = |word: &Word| word.text != named.word.text && word.text.trim_start_matches(['~', '@']) == bare;
    let is_local = bare != named.word.text;
    if !is_local && !case.block.iter().any(is_namesake) {
        return Vec::new();
    }
    let message = format!("nothing defines `{}` in this scope, though another scope has the name", named.word.text);
    let mut diagnostic = case
        .diagnostic(named.word.span, message)
        .hint("`~` names an atom of the rule whose body holds it, and each further `~` goes out one body more");
    for written in (0..4).map(|tildes| "~".repeat(tildes) + bare).filter(|written| written != named.word.text) {
        let uses = case.words.within(named.stuck.within).iter().filter(|word| word.text == named.word.text);
        diagnostic = diagnostic.fix(Fix::new(format!("Write `{written}`"), uses.map(|word| word.replaced(&written))));
    }
    vec![Confidence::Guess.of(diagnostic)]
}

/// Gives a diagnostic the message and the fix for a word that is misspelt.
pub fn misspelt(mut diagnostic: Diagnostic, words: &Words, word: &Word, meant: &str) -> Diagnostic {
    let uses = words.written(word.text);
    diagnostic.message = match uses.len() {
        1 => format!("`{}` occurs only once, and is near `{meant}`", word.text),
        _ => format!("nothing defines `{}`, which is near `{meant}`", word.text),
    };
    let title = format!("Write `{meant}`{}", if uses.len() > 1 { ", at each use" } else { "" });
    diagnostic.label = format!("did you mean `{meant}`?");
    diagnostic.hints.extend(contrast(word.text, meant));
    diagnostic.fix(Fix::new(title, uses.map(|word| word.replaced(meant))))
}

/// The code points in which two names differ, if they may look the same.
pub fn contrast(first: &str, second: &str) -> Option<String> {
    let own = |name: &str, other: &str| name.chars().filter(|&c| !other.contains(c)).collect::<String>();
    let [ours, theirs] = [own(first, second), own(second, first)];
    let may_look_alike = !(ours.is_empty() || theirs.is_empty() || (ours.is_ascii() && theirs.is_ascii()));
    may_look_alike
        .then(|| format!("`{first}` has {} where `{second}` has {}", code_points(&ours), code_points(&theirs)))
}

/// The atoms that can be trusted to be spelt as meant: the global ones that are declared, and all that are written twice.
pub fn vocabulary(names: &Names, words: &Words) -> Dictionary {
    let is_repeated = |word: &&Word| words.written(word.text).nth(1).is_some_and(|second| second.span == word.span);
    let repeated = words.all().filter(|word| word.atom().is_some()).filter(is_repeated).map(|word| word.text);
    Dictionary::new(names.spellings().filter(|name| !name.starts_with('~')).chain(repeated).map(String::from))
}
