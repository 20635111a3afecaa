//! Written terms to patterns: sugar expanded, local atoms given their scopes, variables given their slots.

use rustc_hash::FxHashMap;

use super::{Heap, Name, Pattern, Value, Variable};
use crate::alethe::syntax::token::AtomName;
use crate::alethe::syntax::tree::{Relation, Term, TermKind};
use crate::base::{Diagnostic, ERROR_LIMIT, Span};

/// The variables of one rule, halting pattern or query.
#[derive(Default)]
pub struct Variables {
    /// The names, by slot.
    pub names: Vec<Name>,
    /// Each occurrence met so far.
    pub occurrences: Vec<Occurrence>,
    slots: FxHashMap<Name, usize>,
}

/// One place where a variable is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Occurrence {
    /// The variable's slot.
    pub slot: usize,
    /// The place.
    pub span: Span,
}

impl Variables {
    /// The variable with a name.
    pub fn named(&mut self, name: &str) -> Variable {
        let name = Name::new(name);
        let slot = *self.slots.entry(name).or_insert(self.names.len());
        if slot == self.names.len() {
            self.names.push(name);
        }
        Variable { name, slot, copied: false }
    }
}

/// What it takes to turn a written term into a pattern.
pub struct Expander<'a> {
    /// The open scopes, outermost first. `None` puts every local atom in [`Value::OUTSIDE`].
    pub scopes: Option<&'a [u32]>,
    /// The variables so far.
    pub variables: &'a mut Variables,
    /// Where errors go.
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Expander<'_> {
    /// One term.
    pub fn term(&mut self, term: &Term) -> Pattern {
        Pattern::build(|heap| self.value(heap, term))
    }

    /// The composite of some terms.
    pub fn whole(&mut self, terms: &[Term]) -> Pattern {
        Pattern::build(|heap| self.composite(heap, terms))
    }

    /// The left (0) or right (1) side of a relation.
    pub fn side(&mut self, relation: &Relation, side: usize) -> Pattern {
        let terms = &relation.sides[side].items;
        let Some(infix) = &relation.infix else { return self.whole(terms) };
        Pattern::build(|heap| {
            let mut items = vec![if side == 0 { self.value(heap, infix) } else { Value::UNIT }];
            items.extend(terms.iter().map(|term| self.value(heap, term)));
            items.push(if side == 0 { Value::UNIT } else { self.value(heap, infix) });
            heap.composite(&items)
        })
    }

    fn composite(&mut self, heap: &mut Heap, terms: &[Term]) -> Value {
        let items = self.values(heap, terms);
        heap.composite(&items)
    }

    fn values(&mut self, heap: &mut Heap, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|term| self.value(heap, term)).collect()
    }

    fn value(&mut self, heap: &mut Heap, term: &Term) -> Value {
        match &term.kind {
            TermKind::Atom(atom) => self.atom(atom, term.span),
            TermKind::Variable(name) => {
                let variable = self.variables.named(name);
                self.variables.occurrences.push(Occurrence { slot: variable.slot, span: term.span });
                Value::variable(variable)
            }
            TermKind::Number(number) => Value::number(*number),
            TermKind::String(text) => heap.string(text),
            TermKind::List(items, tail) => {
                let items = self.values(heap, items);
                let tail = tail.as_ref().map_or(Value::NIL, |tail| self.value(heap, tail));
                heap.list(items.into_iter(), tail)
            }
            TermKind::Composite(items) => self.composite(heap, items),
        }
    }

    #[inline(never)]
    fn atom(&mut self, atom: &AtomName, span: Span) -> Value {
        let scope = match (atom.scopes_out, self.scopes) {
            (None, _) if &*atom.name == "Z" => return Value::ZERO,
            (None, _) => 0,
            (Some(_), None) => Value::OUTSIDE,
            (Some(out), Some(scopes)) => match scopes.iter().rev().nth(out as usize) {
                Some(&scope) => scope,
                None => {
                    self.report_once(too_far(span, scopes.len() - 1));
                    0
                }
            },
        };
        Value::atom(Name::new(&atom.name), scope)
    }

    /// An infix is expanded once for each side, and would have its errors twice.
    fn report_once(&mut self, error: Diagnostic) {
        let is_reported = self.diagnostics.iter().rev().take(8).any(|reported| reported.span == error.span);
        if !is_reported && self.diagnostics.len() <= ERROR_LIMIT {
            self.diagnostics.push(error);
        }
    }
}

fn too_far(span: Span, bodies: usize) -> Diagnostic {
    Diagnostic::syntax(span, "this local atom goes out past the outermost scope").hint(match bodies {
        0 => "`~` names an atom of the definition whose body holds it, and this is in no body".into(),
        _ => format!("each `~` goes out one body, and this stands in only {bodies}"),
    })
}
