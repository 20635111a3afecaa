//! Tokens to terms and relations.

use std::ops::Range;

use super::token::{Kind, Token, tokens};
use super::tree::{Infix, Relation, Term, TermKind, Terms};
use crate::base::{Code, Diagnostic, FileId, NESTING_LIMIT, Span, memory};

/// What parsing a piece gives.
pub type Parse<T> = Result<T, Box<Diagnostic>>;

/// A place in a row of tokens.
pub struct Cursor<'a> {
    /// The text that the tokens come from.
    pub text: &'a str,
    /// The tokens, without comments.
    pub tokens: Vec<Token>,
    pub comments: Vec<Token>,
    /// The index of the next token.
    pub next: usize,
    /// What the end of the tokens is called.
    ending: &'static str,
    start: Span,
}

/// A term of a relation, before it is known which stands infix.
pub struct RelationPiece {
    term: Term,
    role: PieceRole,
    /// Where it stands, with any backticks.
    span: Span,
}

/// What a piece of a relation could be, of terms or of types.
#[derive(Clone, Copy, PartialEq)]
pub enum PieceRole {
    Plain,
    Operator,
    Backticks,
    Equals,
}

impl<'a> Cursor<'a> {
    /// A cursor on part of a text.
    pub fn new(text: &'a str, file: FileId, range: Range<usize>, ending: &'static str) -> Self {
        let start = Span::new(file, range.start..range.start);
        let mut tokens = tokens(text, file, range);
        if !memory::is_granted(tokens.iter().map(bytes_in_tree).sum()) {
            let span = tokens[0].span;
            let kind = Kind::Broken(Diagnostic::out_of_memory(span, "reading this text").into());
            tokens = vec![Token { kind, span, column: 0, starts_line: true }];
        }
        let comments = tokens.extract_if(.., |token| token.kind == Kind::Comment).collect();
        Cursor { text, tokens, comments, next: 0, ending, start }
    }

    /// The next token.
    pub fn peek(&self) -> Option<&Token> {
        self.tokens.get(self.next)
    }

    /// The text of the token that is some places after the next, or nothing past the end.
    pub fn word_ahead(&self, places: usize) -> &'a str {
        self.tokens.get(self.next + places).map_or("", |token| &self.text[token.span.range()])
    }

    /// Whether the next token is this sign.
    pub fn at(&self, sign: char) -> bool {
        matches!(self.peek(), Some(Token { kind: Kind::Sign(next), .. }) if *next == sign)
    }

    /// Passes the next token if it is this sign.
    pub fn eat(&mut self, sign: char) -> bool {
        let found = self.at(sign);
        self.next += usize::from(found);
        found
    }

    /// The place of the token just passed.
    pub fn previous(&self) -> Span {
        self.next.checked_sub(1).map_or(self.start, |index| self.tokens[index].span)
    }

    /// The place of the next token, or of the end.
    pub fn here(&self) -> Span {
        self.peek().map_or(self.previous().after(), |token| token.span)
    }

    /// The error for a next token that is not what the grammar wants.
    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let Some(token) = self.peek() else {
            return Diagnostic::syntax(self.here(), format!("expected {wanted} before {}", self.ending)).into();
        };
        let found: String = self.text[token.span.range()].chars().take(30).collect();
        let error = Diagnostic::syntax(token.span, format!("expected {wanted}, found `{found}`"));
        match &token.kind {
            Kind::Broken(reason) => reason.clone(),
            Kind::Keyword(_) => error.hint(format!("`{found}` is a keyword, and can only start a statement")).into(),
            Kind::Colons(_) => {
                error.hint("an isotype starts with `::` and holds the name, as in  :: [a] `Rev` [a];").into()
            }
            Kind::Sign(')' | ']' | '}') => error.hint("nothing is open for this bracket to close").into(),
            _ => error.into(),
        }
    }

    /// As many terms as follow, with operators as plain atoms.
    pub fn terms(&mut self) -> Parse<Terms> {
        let before = self.previous().after();
        Ok(whole(self.items(0)?, before))
    }

    fn items(&mut self, depth: usize) -> Parse<Vec<Term>> {
        let mut items = Vec::new();
        while let Some(term) = self.term(depth)? {
            items.push(term);
        }
        // A vector starts with room for four, which most composites would waste.
        items.shrink_to_fit();
        Ok(items)
    }

    /// The next term, if one follows.
    pub fn term(&mut self, depth: usize) -> Parse<Option<Term>> {
        let Some(token) = self.peek() else { return Ok(None) };
        let span = token.span;
        let kind = match &token.kind {
            Kind::Variable => TermKind::Variable(self.text[span.range()].into()),
            Kind::Atom(atom) | Kind::Operator(atom) => TermKind::Atom(atom.clone()),
            Kind::Number(number) => TermKind::Number(*number),
            Kind::String(text) => TermKind::String(text.clone()),
            Kind::Sign('_') => TermKind::Blank,
            &Kind::Sign(open @ ('(' | '[')) => return self.bracketed(open, depth).map(Some),
            Kind::Broken(reason) => return Err(reason.clone()),
            _ => return Ok(None),
        };
        self.next += 1;
        Ok(Some(Term { kind, span }))
    }

    fn bracketed(&mut self, open: char, depth: usize) -> Parse<Term> {
        let start = self.here();
        if depth >= NESTING_LIMIT {
            return Err(too_deep(start, "brackets"));
        }
        self.next += 1;
        let items = self.items(depth + 1)?;
        let kind = if open == '(' {
            TermKind::Composite(items)
        } else if self.eat('.') {
            let tail = self.term(depth + 1)?.ok_or_else(|| self.unclosed(start, "the rest of the list after `.`"))?;
            if !self.at(']') && self.peek().is_some_and(|token| !matches!(token.kind, Kind::Sign(_) | Kind::Broken(_)))
            {
                return Err(self.unclosed(start, "`]`").hint("one term follows the `.`: the rest of the list").into());
            }
            TermKind::List(items, Some(Box::new(tail)))
        } else {
            TermKind::List(items, None)
        };
        self.close(start, if open == '(' { ')' } else { ']' })?;
        Ok(Term { kind, span: start.to(self.previous()) })
    }

    /// Passes the sign that closes the one at `open`.
    pub fn close(&mut self, open: Span, sign: char) -> Parse<()> {
        if self.eat(sign) {
            return Ok(());
        }
        if sign == ')' && self.at('!') && self.peek().is_some_and(|token| !token.starts_line) {
            let message = "`(a ! b)` is an unfinished feature of the original interpreter";
            return Err(Diagnostic::syntax(self.here(), message).hint("write the step as a sub-rule").into());
        }
        let wanted = if sign == '`' { "a closing backtick".into() } else { format!("`{sign}`") };
        Err(self.unclosed(open, &wanted))
    }

    fn unclosed(&self, open: Span, wanted: &str) -> Box<Diagnostic> {
        let mut error = self.expected(wanted);
        if !matches!(self.peek(), Some(Token { kind: Kind::Broken(_), .. })) {
            *error = error.related(open, "opened here");
            error.hints.retain(|hint| hint.contains("keyword"));
            if self.at('=') {
                error.hints.push("`=` alone is the relation sign; the atom is written `#\"=\"`".into());
            }
        }
        error
    }

    /// The terms, infixes and `=` signs that follow.
    pub fn pieces(&mut self) -> Parse<Vec<RelationPiece>> {
        let mut pieces = Vec::new();
        while let Some(piece) = self.piece()? {
            pieces.push(piece);
        }
        Ok(pieces)
    }

    fn piece(&mut self) -> Parse<Option<RelationPiece>> {
        let start = self.here();
        if self.eat('=') {
            let term = Term { kind: TermKind::Composite(Vec::new()), span: start };
            return Ok(Some(RelationPiece { term, role: PieceRole::Equals, span: start }));
        }
        if self.eat('`') {
            let mut items = self.items(0)?;
            self.close(start, '`')?;
            let span = start.to(self.previous());
            let term =
                if items.len() == 1 { items.swap_remove(0) } else { Term { kind: TermKind::Composite(items), span } };
            return Ok(Some(RelationPiece { term, role: PieceRole::Backticks, span }));
        }
        let is_operator = matches!(self.peek(), Some(Token { kind: Kind::Operator(_), .. }));
        let role = if is_operator { PieceRole::Operator } else { PieceRole::Plain };
        Ok(self.term(0)?.map(|term| RelationPiece { span: term.span, term, role }))
    }

    /// The relation that follows.
    pub fn whole_relation(&mut self) -> Parse<Relation> {
        let pieces = self.pieces()?;
        self.relation(pieces)
    }

    /// The relation that some pieces, just passed, make.
    pub fn relation(&self, mut pieces: Vec<RelationPiece>) -> Parse<Relation> {
        let has_equals = pieces.iter().any(|piece| piece.role == PieceRole::Equals);
        let divides = |piece: &RelationPiece| {
            piece.role != PieceRole::Plain && !(has_equals && piece.role == PieceRole::Operator)
        };
        let mut dividers = pieces.iter().enumerate().filter(|(_, piece)| divides(piece));
        let Some((middle, first)) = dividers.next() else {
            let (Some(first), Some(last)) = (pieces.first(), pieces.last()) else {
                return Err(self.expected("a relation"));
            };
            if matches!(self.peek(), Some(Token { kind: Kind::Colons(_), starts_line: false, .. })) {
                return Err(self.expected("the rest of a relation"));
            }
            return Err(Diagnostic::syntax(first.span.to(last.span), "this relation has only one side")
                .hint("put `=`, an operator such as `+`, or a name in backticks between its two sides")
                .into());
        };
        if let Some((_, second)) = dividers.next() {
            return Err(self.divided_twice(first, second));
        }
        let right = pieces.split_off(middle + 1);
        let RelationPiece { term, role, span } = pieces.swap_remove(middle);
        let sides = [plain(pieces, span), plain(right, span)];
        let infix = Infix { inner: term.span, term: Term { span, ..term }, is_bare: role == PieceRole::Operator };
        Ok(Relation { sides, infix: (role != PieceRole::Equals).then_some(infix) })
    }

    fn divided_twice(&self, first: &RelationPiece, second: &RelationPiece) -> Box<Diagnostic> {
        let has_operator = first.role == PieceRole::Operator || second.role == PieceRole::Operator;
        let first = first.span;
        let second = second.span;
        let lines_apart = self.text[first.end as usize..second.start as usize].contains('\n');
        let hint = if lines_apart {
            "if these are two declarations, end the first with `;` (a rule), `:` (a rule with a body) or `.` (a sub-rule)"
        } else if has_operator {
            "to use an operator as a plain atom, put `#` before it, as in `#+`"
        } else {
            "a relation has either one `=` or one name in backticks"
        };
        let cause = if lines_apart { "; is a `;` missing above?" } else { "" };
        Diagnostic::syntax(second, format!("this relation is divided twice{cause}"))
            .label("and again here")
            .related(first, "its sides are divided here")
            .hint(hint)
            .into()
    }
}

/// About the most that parsing takes for one token, with the spare room of vectors.
fn bytes_in_tree(token: &Token) -> usize {
    match &token.kind {
        Kind::Sign(';' | ':' | '.') => 3 * size_of::<super::tree::Statement>(),
        Kind::Sign(')' | ']') => 0,
        _ => 3 * size_of::<RelationPiece>() + token.span.range().len(),
    }
}

/// Whether the pieces after `!` are a relation, and not one halting pattern.
pub fn is_relation(pieces: &[RelationPiece]) -> bool {
    let operators: Vec<usize> = (0..pieces.len()).filter(|&index| pieces[index].role == PieceRole::Operator).collect();
    pieces.iter().any(|piece| matches!(piece.role, PieceRole::Equals | PieceRole::Backticks))
        || matches!(operators[..], [only] if only != 0 && only + 1 != pieces.len())
}

/// The pieces as one whole term, which stands at `place` if it is empty.
pub fn plain(pieces: Vec<RelationPiece>, place: Span) -> Terms {
    whole(pieces.into_iter().map(|piece| piece.term).collect(), place)
}

fn whole(items: Vec<Term>, place: Span) -> Terms {
    let span = items.iter().map(|item| item.span).reduce(Span::to).unwrap_or(place);
    Terms { items, span }
}

/// The error for nesting past the limit.
pub fn too_deep(span: Span, what: &str) -> Box<Diagnostic> {
    Diagnostic::error(Code::TooLarge, span, format!("more than {NESTING_LIMIT} {what} stand inside one another here"))
        .into()
}
