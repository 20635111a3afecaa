//! A file's definitions, gathered with the comments that describe them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::alethe::program::{HaltingOrigin, Name, Program, Term, Value, name_of};
use crate::alethe::syntax::parse_query;
use crate::alethe::syntax::token::{Kind, each_token};
use crate::base::{FileId, Span};
use crate::ide::{ManualEntry, isotypes_of};

/// The most heads that stand for the shapes of one name.
const SHAPE_LIMIT: usize = 6;

/// A head, a `data` statement or a named type.
struct Definition {
    name: String,
    span: Span,
    is_type: bool,
}

/// The entries of a file, in order. The library's helpers have no comment, and get none.
pub fn entries(program: &Program, file: FileId) -> Vec<ManualEntry> {
    let source = &program.sources[file];
    let is_built_in = source.path.is_none();
    let definitions = definitions(program, file);
    let mut heads = FxHashMap::<&str, Vec<Span>>::default();
    for definition in &definitions {
        heads.entry(&definition.name).or_default().push(definition.span);
    }
    let plain = |definition: &Definition, comment: &[&str]| ManualEntry {
        names: vec![definition.name.clone()],
        shapes: shapes_of(program, &heads[definition.name.as_str()]),
        isotypes: Vec::new(),
        comment: comment.join(" "),
        span: definition.span,
        section: definition.span,
    };

    let mut entries = Vec::new();
    for Section { span: section, prose: lines } in sections(program, file) {
        let from = definitions.partition_point(|definition| definition.span.start < section.start);
        let to = definitions.partition_point(|definition| definition.span.start < section.end);
        let Some(first) = definitions[from..to].first() else { continue };
        if source.text[section.start as usize..first.span.start as usize].contains("\n\n") {
            continue;
        }
        let mut entry = ManualEntry { section, ..plain(first, &lines) };
        if let Some((&shape, comment)) = lines.split_first()
            && (is_built_in || is_shape_of(shape, &first.name))
        {
            entry.shapes = vec![shape.into()];
            entry.comment = comment.join(" ");
            for Definition { name, is_type, .. } in &definitions[from..to] {
                if is_built_in && (*is_type || mentions(shape, name)) && !entry.names.contains(name) {
                    entry.names.push(name.clone());
                }
            }
        }
        entries.push(entry);
    }
    if !is_built_in {
        let mut covered: FxHashSet<String> = entries.iter().flat_map(|entry| entry.names.clone()).collect();
        for definition in &definitions {
            if covered.insert(definition.name.clone()) {
                entries.push(plain(definition, &comment_above(program, definition.span)));
            }
        }
    }
    entries.sort_by_key(|entry| entry.span);
    entries.iter_mut().for_each(|entry| add_isotypes(program, entry));
    entries
}

/// The library's declarations stand in their entries. A user's may stand anywhere, and go by name.
fn add_isotypes(program: &Program, entry: &mut ManualEntry) {
    let typings = &program.typings;
    if !program.is_built_in(entry.span) {
        let name = Value::global(Name::new(&entry.names[0]));
        entry.isotypes = isotypes_of(program, None, name);
        return;
    }
    let spans =
        typings.named_types.iter().map(|named| named.span).chain(typings.isotypes.iter().map(|found| found.span));
    let in_entry = spans.filter(|span| span.file == entry.section.file && entry.section.touches(span.start));
    entry.isotypes = in_entry.map(|span| program.sources.one_line(span)).collect();
}

/// Whether a text has the global atom of a name.
pub fn mentions(text: &str, name: &str) -> bool {
    each_token(text, FileId::default(), 0..text.len()).any(|token| match token.kind {
        Kind::Atom(atom) | Kind::Operator(atom) => atom.scopes_out.is_none() && &*atom.name == name,
        _ => false,
    })
}

fn definitions(program: &Program, file: FileId) -> Vec<Definition> {
    let mut definitions = Vec::new();
    let mut add = |term: Term, span: Span| {
        if let Some((name, 0)) = name_of(term).and_then(Value::as_atom) {
            definitions.push(Definition { name: name.to_string(), span, is_type: false });
        } else if term.row() == Some(&[Value::ZERO]) {
            // It is held as a number, and so has no name of its own.
            definitions.push(Definition { name: "Z".into(), span, is_type: false });
        }
    };
    for rule in program.rules.iter().filter(|rule| rule.span.file == file) {
        for party in rule.sides.iter().flatten() {
            add(party.term.term(), rule.span);
        }
    }
    for halting in program.halting.iter().filter(|halting| halting.declaration.file == file) {
        if halting.origin == HaltingOrigin::Data {
            add(halting.pattern.term(), halting.declaration);
        }
    }
    for named in program.typings.named_types.iter().filter(|named| named.span.file == file) {
        if let Some((name, 0)) = named.name.as_atom() {
            definitions.push(Definition { name: name.to_string(), span: named.span, is_type: true });
        }
    }
    definitions.sort_by_key(|definition| definition.span);
    definitions.dedup_by(|later, earlier| later.span == earlier.span && later.name == earlier.name);
    definitions
}

fn shapes_of(program: &Program, heads: &[Span]) -> Vec<String> {
    let shape = |&head: &Span| program.heading(head);
    let mut shapes: Vec<String> = heads.iter().take(SHAPE_LIMIT).map(shape).collect();
    if heads.len() > SHAPE_LIMIT {
        shapes.push(format!("… and {} more", heads.len() - SHAPE_LIMIT));
    }
    shapes
}

/// A documenting comment, and the stretch of its file from there up to the next.
struct Section<'a> {
    span: Span,
    prose: Vec<&'a str>,
}

fn sections(program: &Program, file: FileId) -> Vec<Section<'_>> {
    let source = &program.sources[file];
    let mut sections: Vec<Section> = Vec::new();
    // The row on which the latest documenting comment would go on.
    let mut next_row = None;
    for comment in program.comments(file) {
        let Some(words) = comment.prose(&source.text) else { continue };
        let row = source.row(comment.span.start);
        match sections.last_mut() {
            Some(section) if next_row == Some(row) => section.prose.push(words),
            previous if comment.is_doc() => {
                let span = Span::new(file, source.row_range(row).start..source.text.len());
                if let Some(previous) = previous {
                    previous.span.end = span.start;
                }
                sections.push(Section { span, prose: vec![words] });
            }
            _ => continue,
        }
        next_row = Some(row + 1);
    }
    sections
}

/// The plain comment that stands right above a declaration.
fn comment_above(program: &Program, declaration: Span) -> Vec<&str> {
    let text = &program.sources[declaration.file].text;
    let mut lines: Vec<&str> = program.comments_just_above(declaration).map_while(|line| line.prose(text)).collect();
    lines.reverse();
    lines
}

/// Whether the first line of a comment is a relation of that name, and not a sentence.
fn is_shape_of(line: &str, name: &str) -> bool {
    let query = format!("> {line}");
    !line.ends_with('.') && mentions(line, name) && parse_query(&query, FileId::default(), 0..query.len()).is_ok()
}
