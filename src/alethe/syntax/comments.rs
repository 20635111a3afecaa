//! Comments, and the directives that some of them are. Nothing else reads the signs of those.

use super::token::Token;
use crate::base::Span;

/// What starts a saved query.
pub const QUERY_SIGN: &str = "--?";

#[derive(Clone, Copy, Debug)]
pub struct Comment {
    pub span: Span,
    /// Whether only white space stands before it on its line.
    pub starts_line: bool,
    /// Where the next token starts that is no comment.
    pub next: Option<u32>,
    /// The line of code that it stands above, with only comments and `::` declarations in between.
    pub above: Option<Span>,
    pub directive: Option<Directive>,
}

/// A comment that tools read. Each span is what follows the sign, and may be blank.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Directive {
    /// `--? query`
    Query(Span),
    /// `--soup parties`
    Soup(Span),
    /// `--| words`, which documents the definition below it.
    Doc(Span),
    /// `--! word …`. It is a directive even after code, so that a mark which is misplaced can be warned of.
    Mark(Mark),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mark {
    /// `None` for a word that is not known, which leaves a plain comment.
    pub kind: Option<MarkKind>,
    pub word: Span,
    /// What follows the word, yet to be read.
    pub rest: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkKind {
    /// The next rule overlaps others on purpose.
    Ambiguous,
    /// The stalls of the relation below are meant.
    Partial,
    /// The file is meant to have an error.
    Rejected,
    Rate,
    Shared,
    Observe,
}

impl MarkKind {
    const ALL: [MarkKind; 6] = [
        MarkKind::Ambiguous,
        MarkKind::Partial,
        MarkKind::Rejected,
        MarkKind::Rate,
        MarkKind::Shared,
        MarkKind::Observe,
    ];

    pub fn word(self) -> &'static str {
        match self {
            MarkKind::Ambiguous => "ambiguous",
            MarkKind::Partial => "partial",
            MarkKind::Rejected => "rejected",
            MarkKind::Rate => "rate",
            MarkKind::Shared => "shared",
            MarkKind::Observe => "observe",
        }
    }
}

impl Directive {
    /// The directive that a token of a text is, if it is one.
    pub fn of(token: &Token, text: &str) -> Option<Directive> {
        let after = |sign: &str| {
            let rest = Span { start: token.span.start + sign.len() as u32, ..token.span };
            text[token.span.range()].starts_with(sign).then_some(rest)
        };
        if let Some(rest) = after("--!") {
            let word = words(text, rest).next()?;
            let kind = MarkKind::ALL.into_iter().find(|kind| kind.word() == &text[word.range()]);
            return Some(Directive::Mark(Mark { kind, word, rest: Span { start: word.end, ..rest } }));
        }
        if !token.starts_line {
            return None;
        }
        let query = after(QUERY_SIGN).map(Directive::Query);
        query.or(after("--soup ").map(Directive::Soup)).or(after("--|").map(Directive::Doc))
    }

    /// The text of a saved query or soup.
    pub fn code(self) -> Option<Span> {
        match self {
            Directive::Query(code) | Directive::Soup(code) => Some(code),
            Directive::Doc(_) | Directive::Mark(_) => None,
        }
    }
}

impl Comment {
    /// The mark that it is, if that is of a kind and has its line to itself.
    pub fn mark(&self, kind: MarkKind) -> Option<Mark> {
        match self.directive {
            Some(Directive::Mark(mark)) if self.starts_line && mark.kind == Some(kind) => Some(mark),
            _ => None,
        }
    }

    pub fn is_doc(&self) -> bool {
        matches!(self.directive, Some(Directive::Doc(_)))
    }

    pub fn is_above(&self, declaration: Span) -> bool {
        self.above.is_some_and(|line| line.file == declaration.file && line.touches(declaration.start))
    }

    /// What it says to a reader, if it is a line of prose: a `--|` line, or a plain one.
    pub fn prose<'a>(&self, text: &'a str) -> Option<&'a str> {
        let words = match self.directive {
            Some(Directive::Doc(words)) => &text[words.range()],
            None if self.starts_line => {
                let after_sign = text[self.span.range()].trim_end().strip_prefix("--")?;
                Some(after_sign).filter(|words| words.is_empty() || words.starts_with(' '))?
            }
            _ => return None,
        };
        Some(words.trim())
    }
}

/// The comments of a text, given its other tokens.
pub(super) fn read(text: &str, comments: &[Token], code: &[Token]) -> Vec<Comment> {
    let mut read: Vec<Comment> = Vec::with_capacity(comments.len());
    // Going backwards, a comment can take over what the one below it stands above.
    for token in comments.iter().rev() {
        let line = token.starts_line.then(|| line_below(text, token.span)).flatten();
        let below = read.last().filter(|below| line.is_some_and(|line| line.start == below.span.start));
        let next = code.get(code.partition_point(|other| other.span < token.span));
        read.push(Comment {
            span: token.span,
            starts_line: token.starts_line,
            next: next.map(|next| next.span.start),
            above: below.map_or(line, |below| below.above),
            directive: Directive::of(token, text),
        });
    }
    read.reverse();
    read
}

/// The first line below a comment that is no `::` declaration, unless that is blank.
fn line_below(text: &str, comment: Span) -> Option<Span> {
    let mut lines = text[comment.end as usize..].split_inclusive('\n');
    let mut start = comment.end as usize + lines.next().filter(|rest| rest.trim().is_empty())?.len();
    for line in lines {
        if !line.trim_start().starts_with("::") {
            return trimmed(text, Span::new(comment.file, start..start + line.len()));
        }
        start += line.len();
    }
    None
}

/// A span without the white space around it, if anything is left.
pub fn trimmed(text: &str, span: Span) -> Option<Span> {
    let words = text[span.range()].trim_start();
    let start = span.end as usize - words.len();
    (!words.is_empty()).then(|| Span::new(span.file, start..start + words.trim_end().len()))
}

/// The runs of a span that hold no white space.
pub fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut end = span.start as usize;
    text[span.range()].split_whitespace().map(move |word| {
        let start = text.len() - text[end..].trim_start().len();
        end = start + word.len();
        Span::new(span.file, start..end)
    })
}
