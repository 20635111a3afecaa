//! Written terms to patterns: sugar expanded, local atoms given their scopes, variables given their slots.

use rustc_hash::FxHashMap;

use super::mentions::{Mention, Referent};
use super::{Heap, Name, Pattern, Value, Variable};
use crate::alethe::syntax::token::AtomName;
use crate::alethe::syntax::tree::{Infix, Relation, Term, TermKind};
use crate::base::{Diagnostic, ERROR_LIMIT, Span};

/// The variables of one rule, halting pattern or query.
pub struct VariableSlots {
    /// The rule, halting pattern or query.
    owner: Span,
    /// The names, by slot.
    pub names: Vec<Name>,
    /// Each occurrence met so far.
    pub occurrences: Vec<VariableUse>,
    slots: FxHashMap<Name, usize>,
}

/// One place where a variable is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableUse {
    pub slot: usize,
    /// The place.
    pub span: Span,
}

impl VariableSlots {
    pub fn of(owner: Span) -> VariableSlots {
        VariableSlots { owner, names: Vec::new(), occurrences: Vec::new(), slots: FxHashMap::default() }
    }

    pub fn named(&mut self, name: &str) -> Variable {
        let name = Name::new(name);
        let slot = *self.slots.entry(name).or_insert(self.names.len());
        if slot == self.names.len() {
            self.names.push(name);
        }
        Variable { name, slot, copied: false }
    }
}

/// A declaration, to which local atoms can belong.
#[derive(Clone, Copy)]
pub struct LocalScope {
    pub number: u32,
    pub span: Span,
}

/// Whose the local atoms are.
#[derive(Clone, Copy)]
pub enum Scopes<'a> {
    /// The open declarations, outermost first.
    Open(&'a [LocalScope]),
    /// A query, soup or mark. `@` names an atom of [`Value::OUTSIDE`], and `~` has nowhere to go.
    Outside(Span),
    /// A typed pattern, in which every local atom is in [`Value::OUTSIDE`].
    Any,
}

/// What it takes to turn a written term into a pattern.
pub struct Expander<'a> {
    pub scopes: Scopes<'a>,
    pub variables: &'a mut VariableSlots,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// Where each name is recorded, if that is wanted.
    pub mentions: Option<&'a mut Vec<Mention>>,
}

impl<'a> Expander<'a> {
    /// One for the query, soup or mark at a place.
    pub fn outside(
        place: Span,
        variables: &'a mut VariableSlots,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Expander<'a> {
        Expander { scopes: Scopes::Outside(place), variables, diagnostics, mentions: None }
    }

    /// The left side of a relation and the right.
    pub fn sides(&mut self, relation: &Relation) -> [Pattern; 2] {
        [0, 1].map(|side| self.side(relation, side))
    }

    /// Records that the latest name is an operator which stands infix.
    pub fn mention_as_bare_infix(&mut self) {
        if let Some(latest) = self.mentions.as_mut().and_then(|mentions| mentions.last_mut()) {
            latest.is_bare_infix = true;
        }
    }

    fn mention(&mut self, span: Span, referent: impl FnOnce() -> Referent) {
        if let Some(mentions) = &mut self.mentions {
            mentions.push(Mention { span, referent: referent(), is_bare_infix: false, is_magic: false });
        }
    }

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
            let mut items = vec![if side == 0 { self.infix(heap, infix) } else { Value::UNIT }];
            items.extend(terms.iter().map(|term| self.value(heap, term)));
            items.push(if side == 0 { Value::UNIT } else { self.infix(heap, infix) });
            heap.composite(&items)
        })
    }

    fn infix(&mut self, heap: &mut Heap, infix: &Infix) -> Value {
        let value = self.value(heap, &infix.term);
        let latest = self.mentions.as_mut().and_then(|mentions| mentions.last_mut());
        if let Some(whole) = latest.filter(|latest| latest.span == infix.term.span) {
            whole.span = infix.inner;
        }
        if infix.is_bare {
            self.mention_as_bare_infix();
        }
        value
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
                self.variables.occurrences.push(VariableUse { slot: variable.slot, span: term.span });
                let scope = self.variables.owner;
                self.mention(term.span, || Referent::Variable { name: name.clone(), scope });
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
            TermKind::Blank => Value::UNIT,
        }
    }

    #[inline(never)]
    fn atom(&mut self, atom: &AtomName, span: Span) -> Value {
        let Some(scopes_out) = atom.scopes_out else {
            self.mention(span, || Referent::Global(atom.name.clone()));
            return if &*atom.name == "Z" { Value::ZERO } else { Value::global(Name::new(&atom.name)) };
        };
        let scope = self.scope(scopes_out as usize, span);
        self.mention(span, || Referent::Local { name: atom.name.clone(), scope: scope.span });
        Value::atom(Name::new(&atom.name), scope.number)
    }

    /// The scope of the local atom at a place.
    fn scope(&mut self, scopes_out: usize, atom: Span) -> LocalScope {
        let open = match self.scopes {
            Scopes::Open(open) => open,
            Scopes::Outside(span) => &[LocalScope { number: Value::OUTSIDE, span }],
            Scopes::Any => return LocalScope { number: Value::OUTSIDE, span: atom },
        };
        if let Some(&scope) = open.iter().rev().nth(scopes_out) {
            return scope;
        }
        self.report_once(too_far(atom, open.len() - 1));
        LocalScope { number: 0, span: open[open.len() - 1].span }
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
