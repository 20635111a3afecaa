//! A name that nothing declares, and that is near one which would fit in its place.

use super::library::LIBRARY;
use super::pasted::code_points;
use super::{Case, Cause, Named, Standing, imports};
use crate::analysis::dictionary::Dictionary;
use crate::analysis::naming::Names;
use crate::analysis::symptom::Role;
use crate::analysis::words::{Word, Words};
use crate::program::query::typed_pattern;
use crate::program::{Name, Pattern, Value};
use crate::syntax::{Diagnostic, Fix};

/// What the name of a term that is stuck may have been meant as.
pub fn causes(case: &Case) -> Vec<Cause> {
    let Some(named) = case.stuck().filter(|named| !case.names().is_declared(named.name)) else { return Vec::new() };
    let mut causes = other_scopes(case, named);
    if let Some(meant) = declared_near(case, named) {
        causes.push(near_own(case, named, meant));
    } else if !LIBRARY.names.is_declared(named.name) {
        causes.extend(near_library(case, named));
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
        heap.import_with(named.stuck.term.term(), |_, part| if part == named.name { name } else { part })
    }))
}

/// Data is often named as other data is, so it counts as misspelt only if it is very near.
fn is_near_enough(named: Named, other: &str) -> bool {
    let distance = strsim::osa_distance(&named.word.text.to_lowercase(), &other.to_lowercase());
    named.stuck.role != Role::Nested || distance <= 1 + other.len() / 6
}

/// The nearest declared name whose shape fits.
pub fn declared_near<'a>(case: &Case<'a>, named: Named) -> Option<&'a str> {
    let fits = |other: &str| {
        let is_halting = |term: Pattern| case.analysis.overlaps.halting.overlaps(term.term());
        let is_dup = other == "Dup" && named.stuck.role != Role::Nested;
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
        _ if uses > 1 && named.stuck.role == Role::Nested => return Standing::Hunch.of(as_use),
        _ => as_use,
    };
    Standing::Likely.of(diagnostic)
}

fn near_library(case: &Case, named: Named) -> Option<Cause> {
    let module_of = |other: &str| LIBRARY.module_of(renamed(named, other)?.term()).filter(|_| !other.starts_with('~'));
    let is_very_near = |other: &str| strsim::osa_distance(&named.word.text.to_lowercase(), &other.to_lowercase()) <= 1;
    let meant = LIBRARY.names.similar_where(named.name, |other| is_very_near(other) && module_of(other).is_some())?;
    if named.stuck.role == Role::Nested {
        return None;
    }
    let module = LIBRARY.name(module_of(meant)?);
    let mut diagnostic = misspelt(case.diagnostic(named.word.span, ""), case.words, named.word, meant);
    diagnostic.message += &format!(", which is in {module}");
    let edits = diagnostic.fixes.remove(0).edits.into_iter().chain(imports::import(case, &[module]).edits);
    Some(Standing::Likely.of(diagnostic.fix(Fix::new(format!("Write `{meant}`, and import {module}"), edits))))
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
    vec![Standing::Guess.of(diagnostic)]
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
