//! Slips that leave a program sound, and so have no symptom but that it does something else.
//!
//! Sound programs have names that are alike, so nearness alone is no reason to speak. Either the two names differ as only
//! a slip of the fingers would have it, or the fix must mend a saved query.

use std::cell::LazyCell;

use super::spelling::{misspelt, vocabulary};
use super::{Cause, Confidence, Scene, habits};
use crate::alethe::analysis::symptom::Symptom;
use crate::alethe::diagnose::words::{Word, own_bytes};
use crate::alethe::program::{Name, Pattern, Program, Value};
use crate::alethe::syntax::token::Kind;
use crate::base::spelling::{Dictionary, Tolerance};
use crate::base::{Code, Diagnostic, Fix, Span};

/// A program with more bytes of its own than this is not searched.
const TEXT_LIMIT: usize = 48 << 10;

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
    hunches.extend(habits::of(scene));
    hunches
}

/// Atoms that occur once, and are near another.
fn lone_atoms(scene: &Scene) -> Vec<Cause> {
    let words = scene.words();
    let names = LazyCell::new(|| scene.analysis.names(scene.program));
    let vocabulary = LazyCell::new(|| vocabulary(&names, words));
    let all_atoms = LazyCell::new(|| {
        Dictionary::new(words.all().filter(|word| word.atom().is_some()).map(|word| word.text.into()))
    });
    let is_lone = |word: &&Word| {
        let is_word =
            matches!(word.kind, Kind::Atom(_)) && word.text.chars().count() > 1 && !word.text.starts_with(['\'', '#']);
        is_word && !word.in_typing && words.written(word.text).len() == 1
    };
    let is_built_in = |word: &Word| {
        let mut corners = scene.analysis.overlaps.named(Some(Value::global(Name::new(word.text))));
        corners.any(|corner| scene.program.is_built_in(corner.span(scene.program)))
    };
    let hunch = |word: &Word| {
        let is_as_local = |other: &str| other.starts_with('~') == word.text.starts_with('~');
        let trusted = vocabulary.nearest(word.text, Tolerance::OneSlip, is_as_local);
        // A name that was written twice leaves two lone atoms if one is misspelt, and then a warning shows it.
        let other_lone = || {
            (!scene.symptoms.is_empty())
                .then(|| all_atoms.nearest(word.text, Tolerance::OneSlip, is_as_local))
                .flatten()
        };
        let meant = trusted.or_else(other_lone)?;
        let is_at = |symptom: &Symptom| {
            symptom.diagnostic.span.file == word.span.file && symptom.diagnostic.span.touches(word.span.start)
        };
        // Where there is a warning, a fix that leaves it is no cure.
        let is_plain = trusted.is_some() && !scene.symptoms.iter().any(is_at) && is_plain_slip(scene, word, meant);
        let confidence = if is_plain { Confidence::Guess } else { Confidence::Hunch };
        let mut warning = misspelt(Diagnostic::warning(Code::Misspelt, word.span, ""), words, word, meant);
        if let Some(other) = words.written(meant).next().filter(|_| trusted.is_none()) {
            warning.message = format!("`{}` and `{meant}` each occur only once, and are near each other", word.text);
            warning = warning
                .label("only here")
                .related(other.span, "and only here")
                .fix(Fix::new(format!("Rename `{meant}` to `{}`", word.text), [other.replaced(word.text)]));
            warning.fixes[0].title = format!("Rename `{}` to `{meant}`", word.text);
        }
        Some(confidence.of(warning))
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
