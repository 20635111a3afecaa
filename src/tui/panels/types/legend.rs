//! How to read the selected isotype: what any isotype says, then each piece of notation that this one has.

use std::collections::HashSet;

use super::TypesView;
use crate::alethe::program::PRELUDE;
use crate::alethe::program::typing::NamedType;
use crate::tui::widgets::Styled;

const MEANING: &str = "A run that starts with the types on one side of an isotype, and halts, ends with those on the other. \
                       It may stall instead.";

/// A piece of notation.
struct Entry {
    /// A text by which it is recognised.
    sign: &'static str,
    example: &'static str,
    meaning: &'static str,
}

const ENTRIES: [Entry; 10] = [
    Entry { sign: "::>", example: "::>", meaning: "claims that every input on the left has an answer" },
    Entry { sign: "::< ", example: "::<", meaning: "claims that every input on the right has an answer" },
    Entry { sign: "::<>", example: "::<>", meaning: "claims that every input on either side has an answer" },
    Entry { sign: ": :: ", example: ": :: a `f` b.", meaning: "a condition: the isotype that `f` must have" },
    Entry { sign: ":: data", example: ":: data T1 = …", meaning: "names a type that holds itself" },
    Entry { sign: "|", example: "{A | B}", meaning: "a value of either type" },
    Entry { sign: "[", example: "[Nat]", meaning: "a list, here of numbers" },
    Entry { sign: " a ", example: "a", meaning: "any type, the same wherever the letter stands" },
    Entry { sign: "Nat", example: "Nat", meaning: "the numbers 0, 1, 2 and so on" },
    Entry { sign: "Bool", example: "Bool", meaning: "True or False" },
];

/// The rows of the legend at a width.
pub(super) fn rows(view: TypesView, width: usize) -> Vec<Styled> {
    let sources = &view.typed.program.sources;
    let mut shown = view.relation.isotype().unwrap_or_default().to_owned();
    shown.extend(view.relation.declarations.iter().map(|&span| sources.one_line(span)));
    let spaced = shown.replace(['[', ']', '(', ')', '`', ';', '.'], " ");
    let entries: Vec<&Entry> =
        ENTRIES.iter().filter(|entry| shown.contains(entry.sign) || spaced.contains(entry.sign)).collect();
    let column = entries.iter().map(|entry| entry.example.chars().count() + 2).max().unwrap_or(0);
    let theme = view.painter.theme;
    let row = |entry: &Entry| Styled::new(entry.example, theme.isotype).padded(column).and(entry.meaning, theme.faint);
    let named = named_types(view, &spaced).map(|declaration| view.painter.code(&declaration));
    Styled::plain(MEANING).wrapped(width).into_iter().chain(named).chain(entries.into_iter().map(row)).collect()
}

/// The declarations of the named types among some words, but for those that every program has.
fn named_types(view: TypesView, words: &str) -> impl Iterator<Item = String> {
    let program = &view.typed.program;
    let words: HashSet<&str> = words.split([' ', '{', '}']).collect();
    let is_named = move |named: &&NamedType| {
        named.span.file != PRELUDE && named.name.as_atom().is_some_and(|(name, _)| words.contains(name.text().as_ref()))
    };
    program.typings.named_types.iter().filter(is_named).map(|named| program.sources.one_line(named.span))
}
