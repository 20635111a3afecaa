//! A name that is declared, and is used in another shape than it has.

use super::library::LIBRARY;
use super::{Case, Cause, Confidence, Named, imports};
use crate::alethe::analysis::Overlaps;
use crate::alethe::analysis::naming::outline;
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::program::{Halting, Program, Value, name_of};
use crate::alethe::syntax::parse_relation;
use crate::alethe::syntax::token::Kind;
use crate::alethe::syntax::tree::{Relation, Term, TermKind};
use crate::base::diagnostic::Related;
use crate::base::wording::{backticked, counted};
use crate::base::{Diagnostic, Edit, Fix};

/// The most declarations of one name that are looked at.
const DECLARATION_LIMIT: usize = 64;

/// How many items a relation has on its left, in its backticks after its name, and on its right.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    left: usize,
    kept: usize,
    right: usize,
}

/// The declarations of a name, in the program or else in the library.
pub struct Declarations<'a> {
    program: &'a Program,
    /// Its halting patterns, in order.
    patterns: Vec<&'a Halting>,
    is_imported: bool,
}

/// What shape the name of a term that is stuck really has.
pub fn causes(case: &Case) -> Vec<Cause> {
    let Some(named) = case.stuck() else { return Vec::new() };
    let Some(definition) = Declarations::of(case, named.name) else { return Vec::new() };
    let diagnostic = match named.stuck.report.cause {
        StallCause::Composite if !definition.is_imported => None,
        StallCause::Composite => unlike_its_data(case, named, &definition),
        StallCause::Passed => passed(case, named, &definition),
        _ => called(case, named, &definition),
    };
    diagnostic.map(|diagnostic| Confidence::Known.of(diagnostic)).into_iter().collect()
}

impl Shape {
    fn of(relation: &Relation) -> Option<Shape> {
        let [left, right] = relation.sides.each_ref().map(|side| side.items.len());
        Some(Shape { left, kept: arguments(&relation.infix.as_ref()?.term).len(), right })
    }
}

/// What follows the name in an infix.
fn arguments(infix: &Term) -> &[Term] {
    match &infix.kind {
        TermKind::Composite(items) => items.get(1..).unwrap_or_default(),
        _ => &[],
    }
}

impl<'a> Declarations<'a> {
    /// The declarations of a name, if it has any.
    pub fn of(case: &Case<'a>, name: Value) -> Option<Declarations<'a>> {
        let among = |program: &'a Program, overlaps: &Overlaps, is_imported| {
            let black = overlaps.named(Some(name)).filter_map(|corner| corner.halting(program));
            let patterns: Vec<&Halting> = black.take(DECLARATION_LIMIT).collect();
            (!patterns.is_empty()).then_some(Declarations { program, patterns, is_imported })
        };
        among(case.program, &case.analysis.overlaps, true).or_else(|| among(&LIBRARY.program, &LIBRARY.overlaps, false))
    }

    /// The first `data` among them.
    pub fn data(&self) -> Option<&'a Halting> {
        self.patterns.iter().copied().find(|halting| halting.is_data())
    }

    /// Whether the library or the prelude has them.
    pub fn is_built_in(&self) -> bool {
        self.program.is_built_in(self.patterns[0].span)
    }

    /// Those that are infix relations, each with its shape.
    fn relations(&self) -> Vec<(&'a Halting, Shape)> {
        let shape = |halting: &'a Halting| {
            let declaration = self.program.tree(halting.span.file).declaration_at(halting.declaration)?;
            Some((halting, Shape::of(declaration.relation()?)?))
        };
        self.patterns.iter().copied().filter_map(shape).collect()
    }

    /// Adds where a declaration is and what its comment says, and gives how it is best written.
    fn describe(&self, halting: &Halting, name: &str, diagnostic: &mut Diagnostic) -> String {
        let source = &self.program.sources[halting.span.file];
        let comments = self.program.comments_before(halting.declaration);
        // The comment stands above the first of a relation's lines, which have no gap between them.
        let rows = (0..source.row(halting.declaration.start)).rev().take(DECLARATION_LIMIT);
        let first_row = rows.take_while(|&row| !source.text[source.row_range(row)].trim().is_empty()).last();
        let is_in_paragraph =
            |place: &usize| first_row.is_some_and(|row| source.row(comments[*place].span.start) >= row);
        let prose = |place: usize| comments.get(place)?.prose(&source.text);
        let names_it = |words: &str| words.split(['`', ' ', '(', ')']).any(|word| word == name);
        let is_heading = |&place: &usize| comments[place].is_doc() && prose(place).is_some_and(names_it);
        let heading = (0..comments.len()).rev().take_while(is_in_paragraph).find(is_heading);
        let is_plain_line_below = |&place: &usize| {
            let row = source.row(comments[place].span.start);
            comments.get(place + 1).is_some_and(|next| !next.is_doc() && source.row(next.span.start) == row + 1)
        };
        if self.is_imported {
            diagnostic.related.push(Related { span: halting.declaration, label: "as it is defined".into() });
        }
        let place = self.program.sources.place(halting.declaration);
        match heading.filter(is_plain_line_below).and_then(|place| prose(place + 1)) {
            Some(comment) => diagnostic.hints.push(format!("{place}: {comment}")),
            None if !self.is_imported => diagnostic.hints.push(format!("it is defined at {place}")),
            None => {}
        }
        match heading.and_then(prose) {
            Some(shape) if self.data().is_none() => shape.to_owned(),
            _ => self.program.heading(halting.declaration),
        }
    }

    fn shape_message(&self, case: &Case, named: Named, halting: &Halting) -> Diagnostic {
        let mut diagnostic = case.diagnostic(named.word.span, "");
        let shape = backticked(&self.describe(halting, named.word.text, &mut diagnostic));
        let name = named.word.text;
        diagnostic.message = match self.is_imported {
            true => format!("`{name}` has the shape {shape}"),
            false => {
                format!("`{name}` is in {}, and has the shape {shape}", self.program.sources[halting.span.file].name)
            }
        };
        diagnostic
    }
}

/// A composite that does not fit the `data` of its name.
fn unlike_its_data(case: &Case, named: Named, definition: &Declarations) -> Option<Diagnostic> {
    let data = definition.data()?;
    let length = named.stuck.report.term.term().items().len();
    let declaration = format!("data {};", outline(named.stuck.report.term.term()));
    let redeclared =
        Fix::new(format!("Declare `{declaration}` instead"), [Edit::replace(data.declaration, &declaration)]);
    let is_own = !definition.is_built_in();
    if let Some(alike) = definition.patterns.iter().find(|halting| halting.pattern.term().length() == Some(length)) {
        let field = case.words.within(alike.declaration).iter().skip(2).find(|word| word.atom().is_some())?;
        let message = format!("`{}` is an atom, so `{}` is data only with that very item", field.text, named.word.text);
        let diagnostic = case
            .diagnostic(field.span, message)
            .related(named.word.span, "this has another")
            .hint("`data` takes a variable for each item, and no types");
        return Some(if alike.declaration == data.declaration { diagnostic.fix(redeclared) } else { diagnostic });
    }
    if is_own && data.pattern.term().length() == Some(1) {
        let message = format!("`data` lists a variable for each item of `{}`, without parentheses", named.word.text);
        return Some(
            case.diagnostic(data.declaration, message).related(named.word.span, "it has items here").fix(redeclared),
        );
    }
    let [declared, written] = [data.pattern.term().items().len(), length].map(|length| length.saturating_sub(1));
    let message =
        format!("`{}` is declared with {}, and has {written} here", named.word.text, counted(declared, "item"));
    let diagnostic = case.diagnostic(named.word.span, message).related(data.declaration, "as it is declared");
    Some(diagnostic.hint("an item that has items of its own needs parentheses, as in `(S (S n))`"))
}

/// A relation that is passed to another, which runs it in another shape.
fn passed(case: &Case, named: Named, definition: &Declarations) -> Option<Diagnostic> {
    let (halting, _) = *definition.relations().first()?;
    if !definition.is_imported && LIBRARY.module_of(named.stuck.report.term.term()).is_some() {
        return None;
    }
    let label = "the relation that this is passed to runs it in another shape";
    Some(definition.shape_message(case, named, halting).label(label))
}

/// A sub-rule or query whose items are not where the name's rules have them.
fn called(case: &Case, named: Named, definition: &Declarations) -> Option<Diagnostic> {
    let within = named.stuck.within;
    let written = parse_relation(&case.program.sources[within.file].text, within);
    let shape = written.as_ref().and_then(Shape::of);
    let relations = definition.relations();
    let Some(&(halting, wanted)) = relations.first() else {
        return definition.is_imported.then(|| not_infix(case, named, definition, shape.is_some())).flatten();
    };
    let is_whole_term = shape.is_none() && (!definition.is_imported || is_ruled(case, named));
    if is_whole_term || relations.iter().any(|&(_, other)| Some(other) == shape) {
        return None;
    }
    let mut diagnostic = definition.shape_message(case, named, halting).label("it has another here");
    let Some(written) = written.filter(|_| shape.is_some()) else { return Some(diagnostic) };
    if !case.is_saved() && shape.is_some_and(|shape| shape.kept < wanted.kept) {
        diagnostic =
            diagnostic.hint("what stands in the backticks is kept, so your own rule must keep it too, or use it up");
    }
    let module = &definition.program.sources[halting.span.file].name;
    for edit in rearrangements(case, named, &written, wanted) {
        let title = format!("Write {}", backticked(&edit.text));
        diagnostic = diagnostic.fix(match definition.is_imported {
            true => Fix::new(title, [edit]),
            false => Fix::new(
                format!("{title}, and import {module}"),
                imports::import(case, &[module]).edits.into_iter().chain([edit]),
            ),
        });
    }
    Some(diagnostic)
}

/// Whether a rule has a side like the term that is stuck, which then lacks only its halting pattern.
fn is_ruled(case: &Case, named: Named) -> bool {
    let whites = case.analysis.overlaps.sides.overlap_list(named.stuck.report.term.term(), DECLARATION_LIMIT);
    whites
        .iter()
        .any(|white| name_of(case.program.parties(white.side)[white.party as usize].term.term()) == Some(named.name))
}

/// A name that no infix relation has, and that is used as one or with another number of items.
fn not_infix(case: &Case, named: Named, definition: &Declarations, is_infix: bool) -> Option<Diagnostic> {
    let length = named.stuck.report.term.term().length();
    if is_ruled(case, named)
        || (!is_infix && definition.patterns.iter().any(|halting| halting.pattern.term().length() == length))
    {
        return None;
    }
    let Some(data) = definition.data() else {
        return Some(definition.shape_message(case, named, definition.patterns[0]).label("it has another here"));
    };
    let diagnostic = case.diagnostic(named.word.span, format!("`{}` is data, and no relation", named.word.text));
    Some(
        diagnostic
            .related(data.declaration, "as it is declared")
            .hint("data is made and taken apart by writing it in a side"),
    )
}

/// The ways of putting a relation's items into another shape, without losing or adding any.
fn rearrangements(case: &Case, named: Named, written: &Relation, wanted: Shape) -> Vec<Edit> {
    let Some(infix) = &written.infix else { return Vec::new() };
    let texts =
        |terms: &[Term]| -> Vec<String> { terms.iter().map(|term| case.program.sources.one_line(term.span)).collect() };
    let [mut left, mut right] = written.sides.each_ref().map(|side| texts(&side.items));
    let mut kept = texts(arguments(&infix.term));
    // What stands on both sides is kept, which is what backticks are for.
    if left.len() + kept.len() + right.len() > wanted.left + wanted.kept + wanted.right {
        let on_both: Vec<String> = left.iter().filter(|item| right.contains(item)).cloned().collect();
        left.retain(|item| !on_both.contains(item));
        right.retain(|item| !on_both.contains(item));
        kept.extend(on_both);
    }
    let all = [left, kept, right].concat();
    if all.len() != wanted.left + wanted.kept + wanted.right {
        return Vec::new();
    }
    let (inputs, right) = all.split_at(wanted.left + wanted.kept);
    let name = named.word.text;
    let edit = |left: &[String], kept: &[String]| {
        let is_bare = kept.is_empty() && matches!(named.word.kind, Kind::Operator(_));
        let infix =
            if is_bare { name.to_owned() } else { format!("`{}`", [&[name.to_owned()], kept].concat().join(" ")) };
        Edit::replace(written.side_span(0).to(written.side_span(1)), [left, &[infix], right].concat().join(" "))
    };
    let mut edits = vec![
        edit(&inputs[..wanted.left], &inputs[wanted.left..]),
        edit(&inputs[wanted.kept..], &inputs[..wanted.kept]),
    ];
    edits.dedup();
    edits
}
