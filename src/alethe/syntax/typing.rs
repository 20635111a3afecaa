//! Declarations that start with `::`: isotypes and named types.

use super::terms::{Cursor, Parse, PieceRole, too_deep};
use super::token::{Keyword, Kind, Token};
use super::tree::{Term, TermKind};
use crate::base::{Code, Diagnostic, NESTING_LIMIT, Span};

const ISOTYPE_HINT: &str =
    "an isotype is written as a rule's head is, with a type for each argument, as in  :: [a] `Rev` [a];";
const CONDITION_HINT: &str =
    "each condition starts with `::` and ends with `.`, as in  :: [a] `Map f` [b]: :: a `f` b.";
const NAMED_TYPE_HINT: &str = "a named type is written  :: data Tree a = Leaf | (Fork (Tree a) a (Tree a));";
const UNION_HINT: &str = "a union is written {Nat | [a]}, with parentheses around each type of several words";

/// The directions in which every input is claimed to have an answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totality {
    /// Left to right.
    pub forward: bool,
    /// Right to left.
    pub backward: bool,
}

impl Totality {
    /// What the signs that touch `::` claim, if they are ones that may.
    pub fn of_signs(signs: &str) -> Option<Totality> {
        let totality = Totality { forward: signs.contains('>'), backward: signs.contains('<') };
        matches!(signs, "" | ">" | "<" | "<>").then_some(totality)
    }
}

/// A declaration that starts with `::`.
#[derive(Debug)]
pub struct Typing {
    /// What it declares.
    pub kind: TypingKind,
    pub span: Span,
}

/// The kinds of [`Typing`].
#[derive(Debug)]
pub enum TypingKind {
    /// ``:: left `name` right;``
    Isotype {
        /// The directions that are total.
        totality: Totality,
        /// The types of the two ends.
        relation: TypeRelation,
        /// What the relations that it is given must be.
        conditions: Vec<TypeRelation>,
    },
    /// `:: data Name a = t | u;`
    NamedType {
        name: Term,
        /// Its variables.
        parameters: Vec<Term>,
        /// The types that it is the union of.
        alternatives: Vec<Type>,
    },
}

/// A relation with types in the place of terms.
#[derive(Debug)]
pub struct TypeRelation {
    /// The types on each side, without the infix.
    pub sides: [Vec<Type>; 2],
    /// The infix, if the relation has no `=`.
    pub infix: Option<Type>,
    /// Whether that is an operator with no backticks.
    pub has_bare_infix: bool,
}

/// A type as it is written.
#[derive(Debug)]
pub enum Type {
    /// An atom, a variable, a number, a string or `_`.
    Word(Term),
    /// `(t…)`
    Composite(Vec<Type>),
    /// `[t… . tail]`
    List(Vec<Type>, Option<Box<Type>>),
    /// `{t | u}`
    Union(Vec<Type>),
}

impl Type {
    /// Visits each word of the type, from left to right.
    pub fn each_word<'a>(&'a self, visit: &mut impl FnMut(&'a Term)) {
        match self {
            Type::Word(word) => visit(word),
            Type::Composite(items) | Type::Union(items) => items.iter().for_each(|item| item.each_word(visit)),
            Type::List(items, tail) => items.iter().chain(tail.as_deref()).for_each(|item| item.each_word(visit)),
        }
    }
}

/// Reads the declaration whose `::` is the next token. Every error has a hint.
pub fn read(cursor: &mut Cursor, totality: Totality) -> Parse<Typing> {
    let start = cursor.here();
    let column = cursor.peek().map_or(0, |token| token.column);
    cursor.next += 1;
    let mut reader = Reader { cursor, column };
    let kind = if reader.is_data_at(0) {
        reader.named_type(start, totality).map_err(hinted(NAMED_TYPE_HINT))?
    } else {
        reader.isotype(totality).map_err(hinted(ISOTYPE_HINT))?
    };
    Ok(Typing { kind, span: start.to(cursor.previous()) })
}

/// Gives a hint to an error that has none.
fn hinted(hint: &'static str) -> impl FnOnce(Box<Diagnostic>) -> Box<Diagnostic> {
    move |error| if error.hints.is_empty() { error.hint(hint).into() } else { error }
}

/// A type of a relation, before it is known which stands infix.
struct Piece {
    written: Type,
    role: PieceRole,
    span: Span,
}

struct Reader<'a, 'text> {
    cursor: &'a mut Cursor<'text>,
    /// The column of the declaration's `::`.
    column: u32,
}

impl Reader<'_, '_> {
    fn is_data_at(&self, ahead: usize) -> bool {
        self.cursor.tokens.get(self.cursor.next + ahead).is_some_and(|token| token.kind == Kind::Keyword(Keyword::Data))
    }

    /// Whether the next token stands where another declaration would start.
    fn is_at_next_declaration(&self) -> bool {
        self.cursor.peek().is_none_or(|token| token.starts_line && token.column <= self.column)
    }

    /// The error for something missing. It belongs at the end of this declaration, and not at the start of the next.
    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        if self.is_at_next_declaration() {
            Diagnostic::syntax(self.cursor.previous().after(), format!("expected {wanted} here")).into()
        } else {
            let mut error = self.cursor.expected(wanted);
            // A bracket that comes too soon may well have its partner.
            if self.cursor.at(']') || self.cursor.at('}') {
                error.hints.clear();
            }
            error
        }
    }

    fn isotype(&mut self, totality: Totality) -> Parse<TypingKind> {
        let relation = self.relation()?;
        let conditions = if self.cursor.eat(';') {
            Vec::new()
        } else if self.cursor.eat(':') {
            self.conditions().map_err(hinted(CONDITION_HINT))?
        } else if self.cursor.at('|') {
            return Err(self.expected("`;`").hint(UNION_HINT).into());
        } else {
            return Err(self.expected("`;`").hint("`;` ends an isotype, and `:` starts its conditions").into());
        };
        Ok(TypingKind::Isotype { totality, relation, conditions })
    }

    fn conditions(&mut self) -> Parse<Vec<TypeRelation>> {
        let mut conditions = Vec::new();
        while let Some(token) = self.cursor.peek().filter(|token| token.column > self.column) {
            match token.kind {
                Kind::Colons(_) if self.is_data_at(1) => break,
                Kind::Keyword(_) => break,
                Kind::Colons(totality) if totality == Totality::default() => self.cursor.next += 1,
                Kind::Colons(_) => return Err(Diagnostic::syntax(token.span, "a condition cannot be total").into()),
                _ => return Err(self.cursor.expected("`::`")),
            }
            conditions.push(self.relation()?);
            if !self.cursor.eat('.') {
                return Err(self.expected("`.`"));
            }
        }
        if conditions.is_empty() {
            let error = Diagnostic::syntax(self.cursor.previous(), "no condition follows this `:`");
            return Err(error.hint("end an isotype that has none with `;`").hint(CONDITION_HINT).into());
        }
        Ok(conditions)
    }

    fn named_type(&mut self, colons: Span, totality: Totality) -> Parse<TypingKind> {
        if totality != Totality::default() {
            return Err(Diagnostic::syntax(colons, "only an isotype can be total, and this is a named type").into());
        }
        self.cursor.next += 1;
        let is_name = |token: &Token| matches!(token.kind, Kind::Atom(_) | Kind::Operator(_));
        let name = if self.cursor.peek().is_some_and(is_name) { self.cursor.term(0)? } else { None };
        let name = name.ok_or_else(|| self.expected("the type's name, with a capital letter"))?;
        let parameters = self.parameters()?;
        if !self.cursor.eat('=') {
            return Err(self.expected("a type variable or `=`"));
        }
        let alternatives = self.alternatives(0)?;
        if !self.cursor.eat(';') {
            return Err(self.after_alternative("`|` or `;`"));
        }
        forbid_other_variables(&alternatives, &parameters)?;
        Ok(TypingKind::NamedType { name, parameters, alternatives })
    }

    fn parameters(&mut self) -> Parse<Vec<Term>> {
        let mut parameters = Vec::new();
        while let Some(&Token { kind: Kind::Variable, span, .. }) = self.cursor.peek() {
            let name = &self.cursor.text[span.range()];
            if parameters.len() >= NESTING_LIMIT {
                let message = format!("a named type can have at most {NESTING_LIMIT} variables");
                return Err(Diagnostic::error(Code::TooLarge, span, message).into());
            }
            if is_among(name, &parameters) {
                let error = Diagnostic::syntax(span, format!("this type has two variables called `{name}`"));
                return Err(error.hint("give each a name of its own").into());
            }
            parameters.push(Term { kind: TermKind::Variable(name.into()), span });
            self.cursor.next += 1;
        }
        Ok(parameters)
    }

    fn alternatives(&mut self, depth: usize) -> Parse<Vec<Type>> {
        let mut alternatives = Vec::new();
        loop {
            let written = if self.is_at_next_declaration() { None } else { self.one_type(depth)? };
            alternatives.push(written.ok_or_else(|| self.expected("a type"))?);
            if !self.cursor.eat('|') {
                return Ok(alternatives);
            }
        }
    }

    /// The error for what follows an alternative. Those who know Haskell leave out its parentheses.
    fn after_alternative(&self, wanted: &str) -> Box<Diagnostic> {
        let starts_type = |token: &Token| matches!(token.kind, Kind::Atom(_) | Kind::Variable | Kind::Sign('(' | '['));
        let error = self.expected(wanted);
        if self.cursor.peek().is_some_and(starts_type) && !self.is_at_next_declaration() {
            return error.hint("a constructor and its fields stand in parentheses: Nothing | (Just a)").into();
        }
        error
    }

    fn relation(&mut self) -> Parse<TypeRelation> {
        let mut pieces = self.pieces()?;
        let middle = self.divider(&pieces)?;
        let right = pieces.split_off(middle + 1);
        let Piece { written, role, .. } = pieces.swap_remove(middle);
        let sides = [pieces, right].map(|side| side.into_iter().map(|piece| piece.written).collect());
        Ok(TypeRelation {
            sides,
            infix: (role != PieceRole::Equals).then_some(written),
            has_bare_infix: role == PieceRole::Operator,
        })
    }

    fn pieces(&mut self) -> Parse<Vec<Piece>> {
        let mut pieces = Vec::new();
        while !self.is_at_next_declaration() {
            let start = self.cursor.here();
            let role = match self.cursor.peek().map(|token| &token.kind) {
                Some(Kind::Sign('=')) => PieceRole::Equals,
                Some(Kind::Sign('`')) => PieceRole::Backticks,
                Some(Kind::Operator(_)) => PieceRole::Operator,
                _ => PieceRole::Plain,
            };
            let written = if self.cursor.eat('=') {
                Type::Composite(Vec::new())
            } else if self.cursor.eat('`') {
                let mut items = self.types(0)?;
                self.cursor.close(start, '`')?;
                if items.len() == 1 { items.swap_remove(0) } else { Type::Composite(items) }
            } else if let Some(written) = self.one_type(0)? {
                written
            } else {
                break;
            };
            pieces.push(Piece { written, role, span: start.to(self.cursor.previous()) });
        }
        Ok(pieces)
    }

    /// The place of the one piece that divides the sides.
    fn divider(&self, pieces: &[Piece]) -> Parse<usize> {
        let has_equals = pieces.iter().any(|piece| piece.role == PieceRole::Equals);
        let divides = |role: PieceRole| role != PieceRole::Plain && !(has_equals && role == PieceRole::Operator);
        let dividers: Vec<usize> = (0..pieces.len()).filter(|&index| divides(pieces[index].role)).collect();
        let text = |span: Span| &self.cursor.text[span.range()];
        match (&dividers[..], pieces) {
            (&[only], _) => Ok(only),
            (_, []) => Err(self.expected("an isotype")),
            ([], _) if self.cursor.at('|') => Err(self.expected("the relation's name").hint(UNION_HINT).into()),
            ([], [first, ..]) => {
                let span = first.span.to(self.cursor.previous());
                Err(Diagnostic::syntax(span, "this isotype has only one side").into())
            }
            ([0, ..], [first, ..]) if Totality::of_signs(text(first.span)).is_some() => {
                let signs = text(first.span);
                let error = Diagnostic::syntax(first.span, format!("this `{signs}` does not touch its `::`"));
                Err(error.hint(format!("to say that it is total, write `::{signs}`")).into())
            }
            (&[first, second, ..], _) => Err(Diagnostic::syntax(pieces[second].span, "this isotype is divided twice")
                .label("and again here")
                .related(pieces[first].span, "its sides are divided here")
                .into()),
        }
    }

    fn types(&mut self, depth: usize) -> Parse<Vec<Type>> {
        let mut types = Vec::new();
        while let Some(written) = self.one_type(depth)? {
            types.push(written);
        }
        Ok(types)
    }

    /// The next type, if one follows.
    fn one_type(&mut self, depth: usize) -> Parse<Option<Type>> {
        let Some(&Token { kind: Kind::Sign(open @ ('(' | '[' | '{')), span, .. }) = self.cursor.peek() else {
            return Ok(self.cursor.term(depth)?.map(Type::Word));
        };
        if depth >= NESTING_LIMIT {
            return Err(too_deep(span, "brackets"));
        }
        self.cursor.next += 1;
        match open {
            '(' => self.composite(span, depth + 1).map(Some),
            '[' => self.list(span, depth + 1).map(Some),
            _ => self.union(depth + 1).map(Some),
        }
    }

    fn composite(&mut self, open: Span, depth: usize) -> Parse<Type> {
        let items = self.types(depth)?;
        self.close(open, ')')?;
        Ok(Type::Composite(items))
    }

    fn list(&mut self, open: Span, depth: usize) -> Parse<Type> {
        let mut items = Vec::new();
        // Each item of a list lies one composite further in.
        while let Some(item) = self.one_type(depth + items.len())? {
            if depth + items.len() >= NESTING_LIMIT {
                return Err(too_deep(open, "items and brackets"));
            }
            items.push(item);
        }
        let mut tail = None;
        if self.cursor.eat('.') {
            let rest = self.one_type(depth + items.len())?;
            tail = Some(Box::new(rest.ok_or_else(|| self.expected("the type of the rest of the list"))?));
        }
        self.close(open, ']')?;
        Ok(Type::List(items, tail))
    }

    fn union(&mut self, depth: usize) -> Parse<Type> {
        let alternatives = self.alternatives(depth).map_err(hinted(UNION_HINT))?;
        if !self.cursor.eat('}') {
            return Err(self.expected("`|` or `}`").hint(UNION_HINT).into());
        }
        Ok(Type::Union(alternatives))
    }

    fn close(&mut self, open: Span, sign: char) -> Parse<()> {
        let is_bare_union = self.cursor.at('|');
        self.cursor.close(open, sign).map_err(|error| if is_bare_union { error.hint(UNION_HINT).into() } else { error })
    }
}

fn is_among(name: &str, parameters: &[Term]) -> bool {
    parameters.iter().any(|parameter| matches!(&parameter.kind, TermKind::Variable(other) if **other == *name))
}

fn forbid_other_variables(alternatives: &[Type], parameters: &[Term]) -> Parse<()> {
    let mut error = None;
    let mut visit = |word: &Term| {
        if let TermKind::Variable(name) = &word.kind
            && error.is_none()
            && !is_among(name, parameters)
        {
            let unknown = Diagnostic::syntax(word.span, format!("`{name}` is not one of this type's variables"));
            error = Some(unknown.hint(format!("write `{name}` after the type's name, or put a type in its place")));
        }
    };
    alternatives.iter().for_each(|alternative| alternative.each_word(&mut visit));
    error.map_or(Ok(()), |error| Err(error.into()))
}
