//! All the places where one atom or variable is written.

use super::definition::definition_of;
use crate::alethe::program::mentions::{Mention, Referent, mention_at, mentions};
use crate::alethe::program::{Name, Program, Value};
use crate::base::Span;
use crate::ide::NameOccurrence;

/// The occurrences of the name that a place touches.
pub fn occurrences(program: &Program, place: Span) -> Vec<NameOccurrence> {
    let of_file = |file| mentions(program.tree(file));
    let mut mentions = of_file(place.file);
    let Some(referent) = mention_at(&mentions, place).map(|mention| mention.referent.clone()) else {
        return Vec::new();
    };
    let is_private = !matches!(referent, Referent::Global(_));
    if !is_private {
        // A name in quotes may be written with escapes.
        let may_have_it = |text: &str| text.contains(referent.name()) || text.contains("#\"");
        for (file, _) in
            program.sources.iter().filter(|(file, source)| *file != place.file && may_have_it(&source.text))
        {
            mentions.extend(of_file(file));
        }
    }
    mentions.retain(|mention| mention.referent == referent);
    mentions.sort_by_key(|mention| mention.span);
    let declaration = if is_private {
        mentions.first().map(|mention| mention.span)
    } else {
        definition_of(program, Value::global(Name::new(referent.name())))
    };
    let occurrence = |mention: &Mention| NameOccurrence {
        span: mention.name_span(&program.sources),
        is_declaration: declaration.is_some_and(|head| head.file == mention.span.file && head.to(mention.span) == head),
        is_private,
    };
    mentions.iter().map(occurrence).collect()
}
