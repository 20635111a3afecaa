//! Slips that leave a program sound, and so have no symptom but that it does something else.
//!
//! Sound programs have names that are alike, so nearness alone is no reason to speak. Either the two names differ as only
//! a slip of the fingers would have it, or the fix must mend a saved query.

use std::cell::LazyCell;

use super::notation::{for_equals, is_arrow};
use super::spelling::{misspelt, vocabulary};
use super::{Cause, Scene, Standing};
use crate::analysis::words::{Word, own_bytes};
use crate::program::{Name, Pattern, Program, Value};
use crate::syntax::token::Kind;
use crate::syntax::{Diagnostic, Fix, Span};

/// A program with more bytes of its own than this is not searched.
const TEXT_LIMIT: usize = 128 << 10;

/// The most atoms that occur once and are looked up.
const ATOM_LIMIT: usize = 200;

/// How two names differ.
#[derive(Clone, Copy, PartialEq)]
enum Difference {
    /// In the case of some letters, not all.
    Case,
    /// Two neighbours have changed places.
    Swap,
    /// One has a letter more, neither first nor last.
    InnerLetter,
    /// In any other way.
    Other,
}

/// Whether a program is small enough to be searched.
pub fn are_affordable(program: &Program) -> bool {
    own_bytes(program) <= TEXT_LIMIT
}

/// What may be slips in a program that loads.
pub fn of(scene: &Scene) -> Vec<Cause> {
    let mut hunches = lone_atoms(scene);
    hunches.extend(scene.words().all().filter_map(quoted).take(ATOM_LIMIT));
    hunches.extend(wildcards(scene));
    hunches.extend(arrows(scene));
    hunches
}

/// Atoms that occur once, and are near another.
fn lone_atoms(scene: &Scene) -> Vec<Cause> {
    let words = scene.words();
    let names = LazyCell::new(|| scene.analysis.names(scene.program));
    let vocabulary = LazyCell::new(|| vocabulary(&names, words));
    let is_lone = |word: &&Word| {
        let is_word =
            matches!(word.kind, Kind::Atom(_)) && word.text.chars().count() > 1 && !word.text.starts_with(['\'', '#']);
        is_word && words.written(word.text).len() == 1
    };
    let is_built_in = |word: &Word| {
        let corners = names.corners(Some(Value::global(Name::new(word.text))));
        corners.iter().any(|corner| scene.program.is_built_in(corner.span(scene.program)))
    };
    let hunch = |word: &Word| {
        let meant = vocabulary.nearest(word.text, 1, |other| other.starts_with('~') == word.text.starts_with('~'))?;
        let standing = if is_plain_slip(scene, word, meant) { Standing::Guess } else { Standing::Hunch };
        Some(standing.of(misspelt(Diagnostic::warning("misspelt", word.span, ""), words, word, meant)))
    };
    words.all().filter(is_lone).take(ATOM_LIMIT).filter(|word| !is_built_in(word)).filter_map(hunch).collect()
}

/// Whether a lone atom is a slip for another, whatever the saved queries do.
fn is_plain_slip(scene: &Scene, word: &Word, meant: &str) -> bool {
    let words = scene.words();
    let names = scene.analysis.names(scene.program);
    let length = word.text.chars().count().max(meant.chars().count());
    let difference = difference(word.text, meant);
    let is_fumble = match difference {
        Difference::Swap => length >= 4,
        Difference::InnerLetter => length >= 5,
        Difference::Case | Difference::Other => false,
    };
    let is_declared = |text: &str| names.is_declared(Value::global(Name::new(text)));
    if word.is_leading && words.is_saved(word.span) {
        // A query that is meant to stall is not warned of as others are, though its name may be misspelt as well.
        return word.in_backticks && !is_declared(word.text) && is_declared(meant);
    }
    if word.is_leading {
        // One rule of a relation has another name than those next to it.
        let block = words.block(word.span);
        let beside =
            [block.first().and_then(|first| words.before(first)), block.last().and_then(|last| words.after(last))];
        let mut near = beside.into_iter().flatten().flat_map(|other| words.block(other.span)).chain(block);
        return is_fumble && near.any(|other| other.is_leading && other.text == meant);
    }
    match data_declaration(scene, meant) {
        _ if is_declared(word.text) => false,
        Some(declaration) => {
            is_fumble
                || difference == Difference::Case
                || (length >= 4 && lacks_one_of_family(scene, meant, declaration))
        }
        None => difference == Difference::Swap && is_fumble,
    }
}

fn difference(first: &str, second: &str) -> Difference {
    let [mut shorter, mut longer] = [first, second].map(|name| name.chars().collect::<Vec<char>>());
    if shorter.len() > longer.len() {
        std::mem::swap(&mut shorter, &mut longer);
    }
    let same = shorter.iter().zip(&longer).take_while(|(ours, theirs)| ours == theirs).count();
    // Codes such as `TCA` and `TAC`, or `Q12` and `Q21`, differ like this on purpose.
    let is_code = |name: &str| !name.contains(char::is_lowercase) || name.contains(|c: char| c.is_ascii_digit());
    if is_code(first) {
        Difference::Other
    } else if first.to_lowercase() == second.to_lowercase() {
        Difference::Case
    } else if shorter.len() == longer.len() {
        let is_swap = longer.get(same + 1) == shorter.get(same) && shorter.get(same + 1) == longer.get(same);
        if is_swap && longer[same + 1].is_lowercase() { Difference::Swap } else { Difference::Other }
    } else if same > 0 && (same < shorter.len() || longer[same] == longer[same - 1]) && longer[same].is_lowercase() {
        Difference::InnerLetter
    } else {
        Difference::Other
    }
}

/// Where an atom is declared as data.
fn data_declaration(scene: &Scene, atom: &str) -> Option<Span> {
    let alone = Pattern::build(|heap| heap.composite(&[Value::global(Name::new(atom))]));
    let index = scene.analysis.overlaps.halting.first_match(alone.term())?;
    Some(scene.program.halting[index as usize].declaration)
}

/// Whether the program writes an atom that is declared on one line with another, and never that other: `True` but no `False`.
fn lacks_one_of_family(scene: &Scene, atom: &str, declaration: Span) -> bool {
    let source = &scene.program.sources[declaration.file];
    let line = &source.text[source.row_range(source.row(declaration.start))];
    let uses = |name: &str| scene.words().written(name).filter(|word| !word.is_leading).count();
    let mut family = line.split(';').filter_map(|statement| statement.trim().strip_prefix("data "));
    uses(atom) == 0 && family.any(|other| uses(other.trim()) > 0)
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
        "quotes",
        word.span,
        format!("`{}` is an atom of that name, and no character or text", word.text),
    )
    .hint("a character has one apostrophe, as in `'a`, and a string has double quotes")
    .fix(Fix::new(format!("Write `{meant}`"), [word.replaced(meant.as_str())]));
    Some(Standing::Guess.of(warning))
}

/// `_` in backticks, where it may be meant to match anything.
fn wildcards(scene: &Scene) -> Option<Cause> {
    let words = scene.words();
    let blanks: Vec<&Word> = words.code.iter().filter(|word| word.is_sign("_") && word.in_backticks).collect();
    let first = blanks.first()?;
    let fresh = (1..).map(|number| if number == 1 { "any".into() } else { format!("any{number}") });
    let edits = blanks
        .iter()
        .zip(fresh.filter(|name: &String| words.written(name).len() == 0))
        .map(|(word, name)| word.replaced(name));
    let warning =
        Diagnostic::warning("wildcard", first.span, "`_` is the empty composite `()`, and matches nothing else")
            .hint("a variable matches anything, and in backticks it need not be used")
            .fix(Fix::new("Write a variable", edits));
    Some(Standing::Hunch.of(warning))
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
        .then(|| Standing::Guess.of(for_equals(Diagnostic::warning("arrow", first.span, ""), words, first)))
}
