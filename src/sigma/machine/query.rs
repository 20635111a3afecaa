//! Queries, ready to run.

use std::sync::Arc;

use super::Machine;
use super::state::State;
use crate::base::wording::counted;
use crate::base::{Diagnostic, Source, Sources, Span};
use crate::sigma::Program;
use crate::sigma::program::code::{Compiled, Likeness, Lowering, RewriteDirection, Term, Value, likeness, print};
use crate::sigma::program::names::Checker;
use crate::sigma::syntax::tree::ItemPath;
use crate::sigma::syntax::{parse_query, parse_term, split_remark};

/// A term, the part of it to run and which way, and perhaps what it should become.
#[derive(Clone)]
pub struct Query {
    /// The query as written, without a comment after it.
    pub text: String,
    /// The words of that comment.
    pub remark: String,
    /// Whether it starts with `>`, `<` or `|`.
    pub is_signed: bool,
    pub direction: RewriteDirection,
    /// The item numbers, from 0, that lead to the part that runs.
    pub path: Vec<usize>,
    /// The program's texts, and the query's.
    pub sources: Sources,
    /// The whole term at step 0.
    pub term: Value,
    /// What the whole term should become.
    pub expected: Option<Value>,
}

/// A term in which `_` fits anything, to compare the values of one machine with.
#[derive(Clone)]
pub struct Wanted {
    compiled: Arc<Compiled>,
    value: Value,
}

impl Query {
    /// Adds a typed query to some sources, so that diagnostics can quote it, and gives its place.
    pub fn typed(sources: &mut Sources, text: &str) -> Span {
        let file = sources.add(Source::new("<query>", None, text));
        Span::new(file, 0..sources[file].text.len())
    }

    pub(super) fn compile(
        program: &Program,
        sources: Sources,
        span: Span,
    ) -> Result<(Query, Compiled), Box<Diagnostic>> {
        let text = &sources[span.file].text;
        let written = parse_query(text, span)?;
        let mut checker = Checker::new(&program.modules, &sources);
        checker.query(&written, text);
        first_error(checker)?;

        let mut lowering = Lowering::onto(compiled(program, span)?.clone(), &program.modules, &sources);
        let term = lowering.value(&written.term);
        let expected = written.expected.as_ref().map(|expected| lowering.expected(expected));
        let compiled = lowering.finish();

        let whole = Term { code: &compiled.code, heap: &compiled.heap, value: term };
        let path = written.path.as_ref().map(|path| path_in(whole, path)).transpose()?.unwrap_or_default();
        let direction = match written.sign {
            Some('>') => RewriteDirection::Down,
            Some('<') => RewriteDirection::Up,
            _ => natural_direction(whole.at(&path).unwrap_or(whole)),
        };
        let remarked = split_remark(sources.text(span));
        let text = remarked.query.into();
        let remark = remarked.remark.into();
        Ok((
            Query { text, remark, is_signed: written.sign.is_some(), direction, path, sources, term, expected },
            compiled,
        ))
    }
}

fn compiled(program: &Program, span: Span) -> Result<&Compiled, Box<Diagnostic>> {
    program.compiled.as_ref().ok_or_else(|| Diagnostic::cannot_run(span).into())
}

fn first_error(checker: Checker) -> Result<(), Box<Diagnostic>> {
    let errors = checker.finish().diagnostics.into_iter().filter(Diagnostic::is_error);
    errors.min_by_key(|error| error.span).map_or(Ok(()), |error| Err(error.into()))
}

/// Down, unless a term can move only up.
fn natural_direction(term: Term) -> RewriteDirection {
    let can_move = |direction| term.heap.leading(term.code.unfolded(term.value), direction).is_some();
    if !can_move(RewriteDirection::Down) && can_move(RewriteDirection::Up) {
        RewriteDirection::Up
    } else {
        RewriteDirection::Down
    }
}

/// A written path, counting from 0, if a term has it.
fn path_in(mut term: Term, path: &ItemPath) -> Result<Vec<usize>, Box<Diagnostic>> {
    for &number in &path.items {
        let Some(&item) = number.checked_sub(1).and_then(|index| term.items().get(index)) else {
            let text = print::brief(term);
            let why = match term.value.as_name() {
                Some(_) => format!("it passes through `{text}`, which is a folded name"),
                None if term.value.is_sequence() => {
                    format!("`{text}` has {}, and no item {number}", counted(term.items().len(), "item"))
                }
                None => format!("`{text}` is a permutation, and has no items"),
            };
            let error = Diagnostic::syntax(path.span, format!("the term has no such path: {why}"));
            return Err(error.hint("items count from 1 and without sugar, so `a` is item 2 of `{a b}`").into());
        };
        term = term.with(item);
    }
    Ok(path.items.iter().map(|number| number - 1).collect())
}

impl Wanted {
    /// Whether a value of the machine that it was made for fits it.
    pub fn fits(&self, found: Term) -> bool {
        let wanted = Term { code: &self.compiled.code, heap: &self.compiled.heap, value: self.value };
        likeness(wanted, found, &mut 0) != Likeness::Different
    }
}

impl Machine {
    /// Reads a term in which `_` fits anything.
    pub fn wanted(&self, text: &str) -> Result<Wanted, Box<Diagnostic>> {
        let mut sources = self.query.sources.clone();
        let span = Query::typed(&mut sources, text);
        let text = &sources[span.file].text;
        let written = parse_term(text, span)?;
        let mut checker = Checker::new(&self.program.modules, &sources);
        checker.expected(&written, text);
        first_error(checker)?;
        let base = Compiled { code: (*self.code).clone(), heap: compiled(&self.program, span)?.heap.clone() };
        let mut lowering = Lowering::onto(base, &self.program.modules, &sources);
        let value = lowering.expected(&written);
        Ok(Wanted { compiled: Arc::new(lowering.finish()), value })
    }

    /// The same query at step 0, running in a given direction.
    pub fn turned(&self, direction: RewriteDirection) -> Machine {
        let query = Arc::new(Query { direction, ..(*self.query).clone() });
        let state = State::new(self.state.clone().into_heap(), &self.code, &query, self.memory_limit());
        Machine { program: self.program.clone(), code: self.code.clone(), query, state }
    }

    /// A new query at step 0, which runs one part of the present whole term. It is `None` if there is no such part.
    ///
    /// The term is taken as a value, since its text may not read back.
    pub fn exploring(&self, path: &[usize], direction: RewriteDirection) -> Option<Machine> {
        /// The most characters of the term in the new query's text.
        const ROOM: usize = 400;
        let mut state = self.state.clone();
        let term = state.whole(&self.code, &self.query);
        let whole = Term { code: &self.code, heap: &state.heap, value: term };
        whole.at(path)?;
        let numbers: Vec<String> = path.iter().map(|index| (index + 1).to_string()).collect();
        let at = if path.is_empty() { String::new() } else { format!("@{} ", numbers.join(".")) };
        let text =
            format!("{} {at}{}", direction.pick('>', '<'), print::fitted(whole, print::Options::ITEM, ROOM).text);
        let sources = self.query.sources.clone();
        let query = Query {
            text,
            remark: String::new(),
            is_signed: true,
            direction,
            path: path.into(),
            sources,
            term,
            expected: None,
        };
        state.heap.release(self.query.term);
        let state = State::new(state.into_heap(), &self.code, &query, self.memory_limit());
        Some(Machine { program: self.program.clone(), code: self.code.clone(), query: Arc::new(query), state })
    }
}
