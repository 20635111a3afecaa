//! A relation's isotype: beside its first line, for a name, and written in as a declaration.

use std::collections::BTreeMap;

use crate::alethe::isotypes::{Isotypes, TypedRelation};
use crate::alethe::program::{Program, Value};
use crate::base::{Diagnostic, FileId, Span};
use crate::ide::ProgramLine;

/// What stands beside the first line of a relation that has no declared isotype.
#[derive(Clone, Debug, PartialEq)]
pub struct IsotypeHint {
    /// The head of its first rule, or its `!` pattern.
    pub span: Span,
    /// The inferred isotype as a declaration. A line that starts several relations has one hint for them all.
    pub text: String,
}

/// A line that would declare an inferred isotype.
#[derive(Clone, Debug, PartialEq)]
pub struct InferredDeclaration {
    /// The empty span at the start of the line that it goes above.
    pub place: Span,
    /// The line, with its indentation and its line feed.
    pub text: String,
}

/// The hints of one file, in order.
pub fn isotype_hints(program: &Program, isotypes: &Isotypes, file: FileId) -> Vec<IsotypeHint> {
    let mut by_line = BTreeMap::<usize, IsotypeHint>::new();
    let undeclared = |relation: &&TypedRelation| relation.span.file == file && relation.declarations.is_empty();
    for relation in isotypes.relations.iter().filter(undeclared) {
        let Some(text) = relation.isotype() else { continue };
        by_line
            .entry(program.sources.line(relation.span))
            .and_modify(|hint| hint.text.extend([" ", text]))
            .or_insert_with(|| IsotypeHint { span: relation.span, text: text.into() });
    }
    by_line.into_values().collect()
}

/// The isotypes of the relations that an atom names: those that are declared, and for the rest those inferred.
///
/// The library's are all declared, so they need no `isotypes`.
pub fn isotypes_of(program: &Program, isotypes: Option<&Isotypes>, name: Value) -> Vec<String> {
    let declared = program.typings.isotypes.iter().filter(|found| found.relation.side_names().contains(&Some(name)));
    let relations = isotypes.into_iter().flat_map(|isotypes| &isotypes.relations);
    let undeclared = relations.filter(|relation| relation.name == Some(name) && relation.declarations.is_empty());
    let inferred = undeclared.filter_map(TypedRelation::isotype).map(String::from);
    declared.map(|declared| program.sources.one_line(declared.span)).chain(inferred).collect()
}

/// Whether a line is among a relation's rules, patterns and declarations.
pub fn is_about(program: &Program, relation: &TypedRelation, line: ProgramLine) -> bool {
    let source = &program.sources[line.file];
    let covers =
        |span: &Span| span.file == line.file && (source.row(span.start)..=source.row(span.end)).contains(&line.row);
    relation.extents.iter().chain(&relation.declarations).any(covers)
}

/// The warnings that point at a relation's rules, patterns or declarations.
pub fn warnings_about<'a>(isotypes: &'a Isotypes, relation: &'a TypedRelation) -> impl Iterator<Item = &'a Diagnostic> {
    let is_within = |span: Span| {
        let mut own = relation.extents.iter().chain(&relation.declarations);
        own.any(|own| own.file == span.file && (own.start..own.end).contains(&span.start))
    };
    isotypes.diagnostics.iter().filter(move |found| is_within(found.span))
}

/// The query that shows what is wrong on a line; or else in the relation there; or else that of its note.
pub fn witness_at<'a>(program: &Program, isotypes: &'a Isotypes, line: ProgramLine) -> Option<&'a str> {
    let on_line = isotypes.diagnostics.iter().filter(|found| ProgramLine::of(&program.sources, found.span) == line);
    let relations = || isotypes.relations.iter().filter(|relation| is_about(program, relation, line));
    let in_relations = relations().flat_map(|relation| warnings_about(isotypes, relation));
    let notes = relations().filter_map(|relation| relation.coverage.note.as_ref());
    on_line.chain(in_relations).chain(notes).find_map(|found| found.witness.as_deref())
}

/// The declaration of the isotype that is inferred for the relation on a line, or why there can be none.
pub fn declaration_at(
    program: &Program,
    isotypes: &Isotypes,
    line: ProgramLine,
) -> Result<InferredDeclaration, &'static str> {
    let here = || isotypes.relations.iter().filter(|relation| is_about(program, relation, line));
    here().next().ok_or("this line is in no public relation, so it has no isotype")?;
    let relation = here().find(|relation| relation.declarations.is_empty());
    let relation = relation.ok_or("this relation's isotype is declared already")?;
    let inferred = relation.inferred.text().ok_or("no isotype could be inferred for this relation")?;
    if inferred.has_local_atom {
        return Err("this isotype has a local atom, which cannot be written outside its rule");
    }
    let source = &program.sources[relation.span.file];
    let row = source.row_range(source.row(relation.span.start));
    let first_line = &source.text[row.clone()];
    let indentation = &first_line[..first_line.len() - first_line.trim_start().len()];
    let text = inferred.declaration.split(" :: data ").collect::<Vec<_>>().join(&format!("\n{indentation}:: data "));
    Ok(InferredDeclaration {
        place: Span::new(relation.span.file, row.start..row.start),
        text: format!("{indentation}{text}\n"),
    })
}
