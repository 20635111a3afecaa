//! What to say where text cannot be read: the likeliest slip, at the place to change.

use super::parser::Parser;
use super::token::{KEYWORDS, Kind, is_name_character, keyword_as_name, not_a_comment};
use super::tree::{Declared, Entry, Group, NodeKind, Parsed, Side};
use crate::base::spelling::{Tolerance, is_near};
use crate::base::{Diagnostic, Edit, Fix, Span};

/// How comments start in other languages.
const FOREIGN_COMMENTS: [&str; 5] = ["--", "//", "#!", "#", "%"];

/// What other languages call Σ's keywords.
const FOREIGN_KEYWORDS: [(&str, &str); 5] =
    [("define", "def"), ("import", "inh"), ("export", "beq"), ("group", "grp"), ("permutation", "perm")];

const PERMUTATION_FORM: &str = "a permutation is written `(perm (name a b #) (# b a name))`";

impl Parser<'_> {
    /// The error for the next token, where something else is wanted.
    pub fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        if let Some(error) = self.unreadable_token().or_else(|| self.spare_closer()) {
            return error.into();
        }
        if self.is_cut_off() {
            let end = self.previous().map_or(self.end, |last| last.span.after());
            return Diagnostic::syntax(end, format!("expected {wanted}, but nothing follows")).into();
        }
        let found = self.here();
        let error = Diagnostic::syntax(found, format!("expected {wanted}, but found `{}`", self.text_of(found)));
        match self.kind() {
            Some(Kind::Reference) => error.fix(self.without_backtick(found)),
            Some(Kind::Numeral(_)) => error.hint("a name cannot start with a digit"),
            _ => error,
        }
        .into()
    }

    /// The error for the next token, where a bracket should close.
    pub fn unclosed(&self, opening: Span, closer: char) -> Box<Diagnostic> {
        if let Some(error) = self.unreadable_token().or_else(|| self.spare_closer()) {
            return error.into();
        }
        let opener = self.text_of(opening);
        let found = self.here();
        let is_closer = self.peek().is_some_and(|token| token.nesting() < 0);
        if is_closer && self.surplus == 0 {
            let message = format!("`{}` cannot close `{opener}`", self.text_of(found));
            let fix = Fix::new(format!("Write `{closer}`"), [Edit::replace(found, closer)]);
            return Diagnostic::syntax(found, message).related(opening, "opened here").fix(fix).into();
        }
        if is_closer || self.is_cut_off() || self.is_at_term() {
            return self.never_closed(opening, closer, self.since(opening).after()).into();
        }
        let error = Diagnostic::syntax(found, format!("`{}` cannot stand here", self.text_of(found)));
        match self.kind() {
            Some(Kind::Sign('.')) => error.hint("a dot stands only in a list, before its rest: `[first . rest]`"),
            Some(Kind::Sign(':')) => error.hint("a colon stands only between the sides of `<p a b : b a p>`"),
            Some(Kind::Sign('@')) => error.hint("`@` only renames what is inherited or exported, as in `(beq x@y)`"),
            Some(Kind::String(_)) => error.hint("a string is only the path of an `inh`; Σ has no text values"),
            _ => error,
        }
        .into()
    }

    fn never_closed(&self, opening: Span, closer: char, end: Span) -> Diagnostic {
        Diagnostic::syntax(opening, format!("this `{}` is never closed", self.text_of(opening)))
            .related(end, format!("`{closer}` is missing, at the latest here"))
            .fix(Fix::new(format!("Add `{closer}`"), [Edit::replace(end, closer)]))
    }

    /// The error for a next token that is wrong wherever it stands in a term.
    fn unreadable_token(&self) -> Option<Diagnostic> {
        let token = self.peek()?;
        let touches_name = self.text[..token.span.start as usize].ends_with(is_name_character)
            && self.text[token.span.end as usize..].starts_with(is_name_character);
        match &token.kind {
            Kind::Broken(error) => Some((**error).clone()),
            Kind::Keyword(_) => Some(keyword_as_name(self.text_of(token.span), token.span)),
            Kind::Sign(sign @ ('>' | '.' | ':')) if touches_name => {
                Some(Diagnostic::syntax(token.span, format!("`{sign}` cannot be part of a name")))
            }
            _ => None,
        }
    }

    /// The error for a closing bracket at or just before the next token, if the text has more than it opens.
    fn spare_closer(&self) -> Option<Diagnostic> {
        let mut near = self.peek().into_iter().chain(self.previous());
        near.find(|token| token.nesting() < 0).filter(|_| self.surplus < 0).map(|token| self.spare(token.span))
    }

    fn spare(&self, closer: Span) -> Diagnostic {
        Diagnostic::syntax(closer, format!("this `{}` is one too many", self.text_of(closer)))
            .fix(Fix::new("Delete it", [Edit::replace(closer, "")]))
    }

    fn without_backtick(&self, reference: Span) -> Fix {
        Fix::new("Delete the backtick", [Edit::replace(Span { end: reference.start + 1, ..reference }, "")])
    }

    /// The bytes before a place on its line.
    fn indentation(&self, span: Span) -> usize {
        let before = &self.text[..span.start as usize];
        before.len() - before.rfind('\n').map_or(0, |end| end + 1)
    }

    /// The error for a group that is open at the end of the file. Indentation suggests which lacks its bracket.
    pub fn unclosed_group(&self, parsed: &Parsed, outermost: usize) -> Diagnostic {
        let groups = &parsed.groups[outermost..];
        let outdented = groups.iter().rev().take(100).find_map(|group| Some((group, self.end_by_indentation(group)?)));
        let (group, end) = outdented.unwrap_or((&groups[0], self.end));
        self.never_closed(Span { end: group.span.start + 1, ..group.span }, ')', end)
    }

    /// Where a group with indented declarations would end, if that is before it does.
    fn end_by_indentation(&self, group: &Group) -> Option<Span> {
        let first = self.tokens.partition_point(|token| token.span.start < group.span.start);
        let end = self.tokens.partition_point(|token| token.span.start < group.span.end);
        let margin = self.indentation(group.span);
        let outdented = (first + 1..end).find(|&index| {
            let token = &self.tokens[index];
            token.starts_line && token.nesting() > 0 && self.indentation(token.span) <= margin
        })?;
        (outdented > first + 2).then(|| self.tokens[outdented - 1].span.after())
    }

    /// The error for a `)` that closes no group. The spare one may be that which closed the last group too soon.
    pub fn spare_group_closer(&self, parsed: &Parsed, closer: Span) -> Box<Diagnostic> {
        let last_group = parsed.groups.iter().rfind(|group| group.parent.is_none());
        let closed_early = last_group.filter(|group| {
            let next = self.tokens.iter().find(|token| token.span.start >= group.span.end && token.nesting() > 0);
            next.is_some_and(|next| {
                next.starts_line
                    && next.span.start < closer.start
                    && self.indentation(next.span) > self.indentation(group.span)
            })
        });
        match closed_early {
            Some(group) => self
                .spare(Span { start: group.span.end - 1, ..group.span })
                .label("it ends the group")
                .related(closer, "so this closes nothing"),
            None => self.spare(closer),
        }
        .into()
    }

    /// The error for what stands between declarations.
    pub fn not_a_declaration(&self) -> Box<Diagnostic> {
        let found = self.here();
        let line = self.text[found.start as usize..].lines().next().unwrap_or_default();
        if let Some(sign) = FOREIGN_COMMENTS.into_iter().find(|sign| line.starts_with(sign)) {
            let span = Span { end: found.start + sign.len() as u32, ..found };
            let fix = Fix::new("Write `;`", [Edit::replace(span, ";")]).certain();
            return Diagnostic::syntax(span, format!("a comment starts with `;`, not `{sign}`")).fix(fix).into();
        }
        let second = self.tokens.get(self.next + 1).filter(|token| token.kind == Kind::Name);
        match (self.kind(), second) {
            (Some(Kind::Broken(error)), _) => error.clone(),
            (Some(Kind::Keyword(_)), _) => {
                let message = format!("a declaration has brackets: `({} …)`", self.text_of(found));
                let fix = Fix::new("Add `(`", [Edit::before(found, "(")]);
                let error = Diagnostic::syntax(found, message);
                if self.surplus < 0 { error.fix(fix) } else { error }.into()
            }
            (Some(Kind::Sign('(')), Some(word)) => {
                self.misspelt_keyword(word.span).unwrap_or_else(|| self.bare_term(line)).into()
            }
            (Some(Kind::Sign('>' | '<')), _) if line[1..].starts_with([' ', '(']) => self.bare_term(line).into(),
            _ => self.expected("a declaration, such as `(perm …)` or `(def …)`"),
        }
    }

    fn misspelt_keyword(&self, span: Span) -> Option<Diagnostic> {
        let word = self.text_of(span).to_lowercase();
        let foreign = FOREIGN_KEYWORDS.into_iter().find(|(foreign, _)| *foreign == word).map(|(_, keyword)| keyword);
        let is_alike = |keyword: &&str| is_near(&word, keyword, Tolerance::OneSlip);
        let mut alike = KEYWORDS.into_iter().map(|(keyword, _)| keyword).filter(is_alike);
        let keyword = foreign.or_else(|| alike.find(|keyword| keyword.ends_with('*') == word.ends_with('*')))?;
        let error = Diagnostic::syntax(span, format!("no declaration starts with `{}`", self.text_of(span)));
        Some(error.fix(Fix::new(format!("Write `{keyword}`"), [Edit::replace(span, keyword)])))
    }

    fn bare_term(&self, line: &str) -> Diagnostic {
        let start = self.here();
        let error = Diagnostic::syntax(start, "a file holds only declarations, and this is none")
            .hint("a declaration starts with `perm`, `def`, `inh`, `beq` or `grp`")
            .hint("to run a term, save it as a query: a line that starts `;?`");
        let is_whole_line = self.peek().is_some_and(|token| token.starts_line) && !super::is_unfinished(line);
        if is_whole_line { error.fix(Fix::new("Make it a saved query", [Edit::before(start, ";? ")])) } else { error }
    }

    /// The error for a term after all that a declaration takes.
    pub fn too_much(&self, opening: Span, declared: &Declared) -> Box<Diagnostic> {
        if let Some(error) = self.spare_closer() {
            return error.into();
        }
        let found = self.here();
        if self.surplus > 0 && self.peek().is_some_and(|token| token.starts_line) {
            return self.unclosed(opening, ')');
        }
        let error = |message: &str| Diagnostic::syntax(found, message);
        match declared {
            Declared::Definition(definition) if self.text_of(definition.keyword).starts_with("perm") => {
                error("a permutation has only two sides").hint(PERMUTATION_FORM)
            }
            Declared::Definition(_) => error("a definition stands for only one term")
                .hint("put several in brackets: `(a b)` is a sequence, and `{a b}` one that does not run"),
            Declared::InheritAll { .. } => {
                error("`inh*` takes a path and at most one prefix").hint("`inh` takes a list of names")
            }
            Declared::BequeathAll => error("`beq*` exports every name, so it takes none").hint("`beq` takes a list"),
            Declared::Inherit { .. } | Declared::Bequeath(_) => return self.expected("a name"),
        }
        .into()
    }

    /// The error for an `inh` without a string.
    pub fn no_path(&self) -> Box<Diagnostic> {
        let error = self.expected("the path of a file, in double quotes");
        if self.kind() != Some(&Kind::Name) {
            return error;
        }
        let start = self.here().start as usize;
        let written = self.text[start..].split([' ', '\t', '\n', ')']).next().unwrap_or_default();
        let quoted = format!("\"{}\"", written.trim_matches(['\'', '“', '”', '‘', '’']));
        let span = Span::new(self.file(), start..start + written.len());
        error.fix(Fix::new(format!("Write `{quoted}`"), [Edit::replace(span, quoted)])).into()
    }

    /// The error for `@` in a definition that exports nothing.
    pub fn private_rename(&self, keyword: Span, names: Entry) -> Box<Diagnostic> {
        let starred = format!("{}*", self.text_of(keyword));
        Diagnostic::syntax(names.here.to(names.there), "`@` gives the name to export by, but this is not exported")
            .fix(Fix::new(format!("Write `{starred}`"), [Edit::replace(keyword, starred)]))
            .into()
    }

    /// The error for a `perm` that no bracket follows.
    pub fn no_left_side(&self) -> Box<Diagnostic> {
        let after_keyword = self.previous().map_or(0, |keyword| keyword.span.end) as usize;
        let gap = &self.text[after_keyword..self.here().start as usize];
        match gap.find("(*").filter(|_| !matches!(self.kind(), Some(Kind::Broken(_)))) {
            Some(at) => {
                let opening = Span::new(self.file(), after_keyword + at..after_keyword + at + 2);
                let error = Diagnostic::syntax(opening, "`(*` starts a comment, so this permutation has no sides");
                error.hint("a name that ends in `*` needs a space before `)` too").fix(not_a_comment(opening)).into()
            }
            None => self.expected("the permutation's left side, in brackets").hint(PERMUTATION_FORM).into(),
        }
    }

    /// The error for a `perm` that has only one side. The other may have been read as the last item of that.
    pub fn no_right_side(&self, names: Entry, left: &Side) -> Box<Diagnostic> {
        match left.items.last().filter(|_| self.surplus > 0 && self.ends_too_deep(names, left).is_some()) {
            Some(right) => {
                let end = left.items.iter().rev().nth(1).map_or(names.there, |item| item.span).after();
                let opening = Span { end: left.span.start + 1, ..left.span };
                self.never_closed(opening, ')', end).related(right.span, "this looks like the right side").into()
            }
            None => self.expected("the permutation's right side, in brackets").hint(PERMUTATION_FORM).into(),
        }
    }

    /// If a side ends with a sequence that ends with the permutation's name, the end of what is before that name.
    fn ends_too_deep(&self, names: Entry, side: &Side) -> Option<Span> {
        let last = side.items.last()?;
        let NodeKind::Sequence(inner) = &last.kind else { return None };
        let (name, before) = inner.split_last()?;
        self.is_one_of(name, names)
            .then(|| before.last().map_or(Span { end: name.span.start, ..name.span }, |item| item.span.after()))
    }

    /// The error for a right side that has just been read, and does not end with the self variable.
    pub fn wrong_ending(&self, names: Entry, left: &Side, right: &Side) -> Box<Diagnostic> {
        let name = self.text_of(names.here);
        let closer = self.previous().map_or(self.end, |closer| closer.span);
        if self.surplus < 0 && self.is_at_term() {
            return self.spare(closer).into();
        }
        let last = right.items.last();
        if let Some((last, end)) = last.zip(self.ends_too_deep(names, right)).filter(|_| self.surplus > 0) {
            return self.never_closed(Span { end: last.span.start + 1, ..last.span }, ')', end).into();
        }
        let message = format!("the right side must end with `{name}`, as the left side starts with it");
        let error = Diagnostic::syntax(last.map_or(closer, |last| last.span), message)
            .related(names.here, "the permutation's own name")
            .hint("that name at the end is how the result can run back up");
        let is_on_the_left = |span: Span| left.parts().any(|node| self.text_of(node.span) == self.text_of(span));
        let fix = match last {
            Some(last) if matches!(last.kind, NodeKind::Name) && !is_on_the_left(last.span) => {
                Fix::new(format!("Write `{name}`"), [Edit::replace(last.span, name)])
            }
            Some(last) => Fix::new(format!("Add `{name}`"), [Edit::after(last.span, format!(" {name}"))]),
            None => Fix::new(format!("Add `{name}`"), [Edit::before(closer, name)]),
        };
        error.fix(fix).into()
    }

    /// The error for `[. t]`.
    pub fn headless_list(&self, dot: Span) -> Box<Diagnostic> {
        Diagnostic::syntax(dot, "a list needs an item before its `.`")
            .hint("`[first . rest]` is a list with one item before `rest`; with none, write `rest` alone")
            .into()
    }

    /// The error for `[a . b c]`.
    pub fn second_tail(&self, dot: Span) -> Box<Diagnostic> {
        Diagnostic::syntax(self.here(), "only one term can follow the `.` of a list")
            .related(dot, "the rest of the list follows this")
            .into()
    }
}
