//! Reading terms.

use super::parser::{Parse, Parser};
use super::token::Kind;
use super::tree::{Entry, Literal, Node, NodeKind, Side};
use crate::base::{Code, Diagnostic, NESTING_LIMIT, Span};

impl Parser<'_> {
    /// Whether a term comes next.
    pub fn is_at_term(&self) -> bool {
        let starts_term = |kind: &Kind| {
            matches!(kind, Kind::Name | Kind::Reference | Kind::Numeral(_) | Kind::Sign('#' | '(' | '{' | '[' | '<'))
        };
        self.kind().is_some_and(starts_term) && !self.is_cut_off()
    }

    /// Reads one term. `wanted` names it for the error if there is none.
    pub fn term(&mut self, wanted: &str) -> Parse<Node> {
        let kind = match self.kind().filter(|_| self.is_at_term()) {
            Some(Kind::Name) => NodeKind::Name,
            Some(Kind::Reference) => NodeKind::Reference,
            Some(&Kind::Numeral(number)) => NodeKind::Numeral(number),
            Some(Kind::Sign('#')) => NodeKind::Sequence(Vec::new()),
            Some(&Kind::Sign(bracket)) => return self.bracketed(bracket),
            _ => return Err(self.expected(wanted)),
        };
        Ok(Node { kind, span: self.advance() })
    }

    /// Reads as many terms as come next.
    pub fn terms(&mut self) -> Parse<Vec<Node>> {
        let mut items = Vec::new();
        while self.is_at_term() {
            items.push(self.term("a term")?);
        }
        items.shrink_to_fit();
        Ok(items)
    }

    fn bracketed(&mut self, bracket: char) -> Parse<Node> {
        let opening = self.advance();
        // The brackets of an outermost permutation are free, as are those of a `perm`.
        let cost = usize::from(bracket != '<' || self.depth > 0 || self.is_in_permutation);
        if self.depth + cost > NESTING_LIMIT {
            return Err(too_deep(opening));
        }
        self.depth += cost;
        let kind = match bracket {
            '(' => self.closed_by(opening, ')').map(NodeKind::Sequence),
            '{' => self.closed_by(opening, '}').map(NodeKind::Data),
            '[' => self.list(opening),
            _ => self.literal(opening),
        };
        self.depth -= cost;
        Ok(Node { kind: kind?, span: self.since(opening) })
    }

    /// Reads terms, and then the bracket that closes the one at `opening`.
    pub fn closed_by(&mut self, opening: Span, closer: char) -> Parse<Vec<Node>> {
        let items = self.terms()?;
        self.close(opening, closer)?;
        Ok(items)
    }

    fn list(&mut self, opening: Span) -> Parse<NodeKind> {
        let items = self.terms()?;
        let mut tail = None;
        if let Some(dot) = self.accept(&Kind::Sign('.')) {
            if items.is_empty() {
                return Err(self.headless_list(dot));
            }
            tail = Some(Box::new(self.term("the rest of the list after its `.`")?));
            if self.is_at_term() && self.surplus <= 0 {
                return Err(self.second_tail(dot));
            }
        }
        self.close(opening, ']')?;
        Ok(NodeKind::List { items, tail })
    }

    fn literal(&mut self, opening: Span) -> Parse<NodeKind> {
        let was_in_permutation = std::mem::replace(&mut self.is_in_permutation, true);
        let literal = self.literal_sides(opening);
        self.is_in_permutation = was_in_permutation;
        literal
    }

    fn literal_sides(&mut self, opening: Span) -> Parse<NodeKind> {
        let name = self.expect(&Kind::Name, "the permutation's own name, as in `<p a b : b a p>`")?;
        let items = self.terms()?;
        let left = Side { items, span: self.since(name) };
        let colon = self.expect(&Kind::Sign(':'), "`:` between the two sides of the permutation")?;
        let items = self.closed_by(opening, '>')?;
        let span = items.first().zip(items.last()).map_or(colon, |(first, last)| first.span.to(last.span));
        self.permutation(Entry { here: name, there: name }, left, Side { items, span })
    }

    /// Joins two sides that have just been read. The left lacks its self variable, and the right must end with it.
    pub fn permutation(&self, names: Entry, mut left: Side, mut right: Side) -> Parse<NodeKind> {
        match right.items.last_mut() {
            Some(last) if self.is_one_of(last, names) => last.kind = NodeKind::SelfVariable,
            _ => return Err(self.wrong_ending(names, &left, &right)),
        }
        left.items.insert(0, Node { kind: NodeKind::SelfVariable, span: names.here });
        Ok(NodeKind::Permutation(Box::new(Literal { name: names.here, sides: [left, right] })))
    }

    /// Whether a term is either name of an entry, with a backtick or without.
    pub fn is_one_of(&self, node: &Node, names: Entry) -> bool {
        matches!(node.kind, NodeKind::Name | NodeKind::Reference)
            && [names.here, names.there].map(|name| self.text_of(name)).contains(&self.text_of(node.name(self.text)))
    }
}

/// The error for a bracket past the limit.
pub fn too_deep(bracket: Span) -> Box<Diagnostic> {
    Diagnostic::error(Code::TooLarge, bracket, format!("brackets nest more than {NESTING_LIMIT} deep here"))
        .hint("give an inner part a name of its own with `def`")
        .into()
}
