//! Definitions, with the comments that describe them.

use crate::base::{FileId, Source, Span};
use crate::ide::ManualEntry;
use crate::sigma::Program;
use crate::sigma::program::names::{Context, Definition};
use crate::sigma::syntax::query_tokens;
use crate::sigma::syntax::token::{Kind, tokens};

/// The most characters of a shape.
const SHAPE_LENGTH_LIMIT: usize = 200;

/// The most templates that are offered.
const TEMPLATE_LIMIT: usize = 200;

/// A definition with its shape and its comment.
pub fn entry(program: &Program, definition: &Definition) -> ManualEntry {
    let shape = match definition.literal() {
        Some(literal) => literal.sides.each_ref().map(|side| in_brackets(program, side.span)).join(" ⇄ "),
        None => format!("{} = {}", definition.name, program.on_one_line(definition.written.body.span)),
    };
    let mut shown: String = shape.chars().take(SHAPE_LENGTH_LIMIT).collect();
    shown.extend((shown.len() < shape.len()).then_some('…'));
    let sources = &program.modules.sources;
    let mut names = vec![definition.name.to_string()];
    names.extend(definition.written.export.map(|export| sources.text(export).into()));
    names.dedup();
    let comment = comment_above(&sources[definition.span.file], definition.span).join(" ");
    ManualEntry {
        names,
        shapes: vec![shown],
        isotypes: Vec::new(),
        comment,
        span: definition.span,
        section: definition.span,
    }
}

/// The sides of `<p a : a p>` have no brackets of their own.
fn in_brackets(program: &Program, side: Span) -> String {
    let text = program.on_one_line(side);
    if text.starts_with('(') && text.ends_with(')') { text } else { format!("({text})") }
}

/// The lines of the comment right above a declaration, or above the group that it is the first of.
fn comment_above(source: &Source, declaration: Span) -> Vec<&str> {
    let above = (0..source.row(declaration.start)).rev().map(|row| source.text[source.row_range(row)].trim());
    let words = |line| str::strip_prefix(line, ';').filter(|rest| !rest.starts_with(['?', '!']));
    let comment = above.skip_while(|line| *line == "(grp").map_while(words);
    let mut lines: Vec<&str> =
        comment.map(|line| line.trim_start_matches(';').trim()).filter(|line| !line.is_empty()).collect();
    lines.reverse();
    lines
}

pub fn mentions(query: &str, name: &str) -> bool {
    query_tokens(query, FileId::default(), 0..query.len())
        .any(|token| query[token.span.range()].trim_start_matches('`') == name)
}

/// Queries to fill in: one for each side by which a run can start, of the permutations that queries can name.
pub fn templates(program: &Program) -> Vec<String> {
    let modules = &program.modules;
    let own = modules.each_definition().filter(|(_, definition)| modules.roots.contains(&definition.span.file));
    let named = own.filter(|(id, definition)| {
        modules.find(Context::Query, &definition.name).is_some_and(|found| found.definition == *id)
    });
    let mut templates = Vec::new();
    for (definition, literal) in named.filter_map(|(_, definition)| Some((definition, definition.literal()?))) {
        let [left, right] = &literal.sides;
        if *definition.name != *modules.sources.text(literal.name) {
            continue;
        }
        if left.items.last().is_some_and(|end| end.is_sequence()) {
            templates.push(format!("> {}", without_renaming(&in_brackets(program, left.span))));
        }
        if right.items.first().is_some_and(|end| end.is_sequence()) {
            templates.push(format!("< {}", in_brackets(program, right.span)));
        }
    }
    templates.truncate(TEMPLATE_LIMIT);
    templates
}

/// A left side without the `@name` that it may be exported by.
fn without_renaming(side: &str) -> String {
    let mut rest = tokens(side, FileId::default(), 0..side.len()).skip_while(|token| token.kind != Kind::Sign('@'));
    match rest.next().zip(rest.next()) {
        Some((at, name)) => [side[..at.span.start as usize].trim_end(), &side[name.span.end as usize..]].concat(),
        None => side.into(),
    }
}
