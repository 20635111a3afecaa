//! Declared isotypes and named types, with scopes and sugar resolved. No run depends on them.

use super::sugar::Expander;
use super::{Name, Pattern, Value};
use crate::alethe::syntax::tree::{Term, TermKind};
use crate::alethe::syntax::typing::{self, Totality, Typing, TypingKind};
use crate::base::Span;

/// Everything that a program declares with `::`, in source order.
#[derive(Debug, Default)]
pub struct Typings {
    pub isotypes: Vec<DeclaredIsotype>,
    pub named_types: Vec<NamedType>,
}

/// A claim about the two ends of a relation's runs.
#[derive(Debug)]
pub struct DeclaredIsotype {
    /// The whole declaration.
    pub span: Span,
    /// The directions in which every input is claimed to have an answer.
    pub totality: Totality,
    /// The types of the ends.
    pub relation: TypeRelation,
    /// What the relations that it is given must be.
    pub conditions: Vec<TypeRelation>,
}

/// A `:: data` declaration.
#[derive(Debug)]
pub struct NamedType {
    /// The whole declaration.
    pub span: Span,
    /// The atom that names it.
    pub name: Value,
    /// Its variables.
    pub parameters: Vec<Name>,
    /// The types that it is the union of.
    pub alternatives: Vec<Type>,
}

/// The types of two whole terms, item by item.
#[derive(Debug)]
pub struct TypeRelation {
    /// The left side and the right. An infix relation has its name and its `()` in both.
    pub sides: [Vec<Type>; 2],
    /// Whether it is written with an infix.
    pub is_infix: bool,
}

/// A type whose names have not been looked up.
#[derive(Clone, Debug)]
pub enum Type {
    Variable(Name),
    /// An atom, which may name a type.
    Atom(Value),
    /// A number or a string, which is the type of itself alone.
    Literal(Pattern),
    /// A composite, whose first item may name a type.
    Composite(Vec<Type>),
    /// `[t]`
    List(Box<Type>),
    /// `{t | u}`
    Union(Vec<Type>),
}

impl Type {
    /// The atom that this is, or that it starts with.
    pub fn head(&self) -> Option<Value> {
        match self {
            Type::Atom(atom) => Some(*atom),
            Type::Composite(items) => items.first()?.head(),
            _ => None,
        }
    }
}

impl TypeRelation {
    /// The atom that names the relation, or its left side.
    pub fn name(&self) -> Option<Value> {
        self.side_names()[0]
    }

    /// The atom that names each side: its first, or its last if it starts with `()`.
    pub fn side_names(&self) -> [Option<Value>; 2] {
        self.sides.each_ref().map(|side| match &side[..] {
            [Type::Composite(unit), .., last] if unit.is_empty() => last.head(),
            _ => side.first()?.head(),
        })
    }
}

impl Typings {
    /// Adds a declaration.
    pub(super) fn add(&mut self, written: &Typing, expander: &mut Expander) {
        let span = written.span;
        match &written.kind {
            TypingKind::Isotype { totality, relation, conditions } => self.isotypes.push(DeclaredIsotype {
                span,
                totality: *totality,
                relation: expander.type_relation(relation),
                conditions: conditions.iter().map(|condition| expander.type_relation(condition)).collect(),
            }),
            TypingKind::NamedType { name, parameters, alternatives } => self.named_types.push(NamedType {
                span,
                name: expander.term(name).term().value,
                parameters: parameters.iter().filter_map(|parameter| expander.type_variable(parameter)).collect(),
                alternatives: expander.types(alternatives),
            }),
        }
    }
}

impl Expander<'_> {
    fn type_relation(&mut self, written: &typing::TypeRelation) -> TypeRelation {
        let [mut left, mut right] = written.sides.each_ref().map(|side| self.types(side));
        if let Some(infix) = &written.infix {
            let name = self.one_type(infix);
            if written.has_bare_infix {
                self.mention_as_bare_infix();
            }
            left.insert(0, name.clone());
            left.push(Type::Composite(Vec::new()));
            right.insert(0, Type::Composite(Vec::new()));
            right.push(name);
        }
        TypeRelation { sides: [left, right], is_infix: written.infix.is_some() }
    }

    fn type_variable(&mut self, word: &Term) -> Option<Name> {
        let TermKind::Variable(_) = word.kind else { return None };
        self.term(word).term().value.as_variable().map(|variable| variable.name)
    }

    fn types(&mut self, written: &[typing::Type]) -> Vec<Type> {
        written.iter().map(|item| self.one_type(item)).collect()
    }

    fn one_type(&mut self, written: &typing::Type) -> Type {
        match written {
            typing::Type::Word(word) => match &word.kind {
                _ if let Some(name) = self.type_variable(word) => Type::Variable(name),
                TermKind::Atom(_) => Type::Atom(self.term(word).term().value),
                TermKind::Blank => Type::Composite(Vec::new()),
                _ => Type::Literal(self.term(word)),
            },
            typing::Type::Composite(items) => Type::Composite(self.types(items)),
            typing::Type::Union(alternatives) => Type::Union(self.types(alternatives)),
            typing::Type::List(items, None) if items.len() == 1 => Type::List(Box::new(self.one_type(&items[0]))),
            typing::Type::List(items, tail) => {
                let tail = tail.as_ref().map_or(Type::Atom(Value::NIL), |tail| self.one_type(tail));
                let cons = |rest, first| Type::Composite(vec![Type::Atom(Value::CONS), first, rest]);
                self.types(items).into_iter().rfold(tail, cons)
            }
        }
    }
}
