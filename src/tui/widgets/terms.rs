//! Terms and variables in their colours, for every pane that shows them.

use std::sync::Arc;

use ratatui::style::Style;

use super::Styled;
use crate::alethe::inspect::Marked;
use crate::alethe::program::print::{self, Options, Printed};
use crate::alethe::program::{Name, Term};
use crate::base::Source;
use crate::debug::language::Language;
use crate::ide::{Coloured, Lexed, TokenRole, VariableColours};
use crate::tui::storage::theme::Theme;

/// The most variables in one list.
const LIST_LIMIT: usize = 40;

/// No more of a line than this is coloured, since no pane would show it.
const COLOURED_BYTES: usize = 1000;

/// How terms are written.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Notation {
    /// With numbers, lists and strings.
    pub sugar: bool,
    pub garbage: bool,
}

/// What writes terms for the screen.
#[derive(Clone, Copy)]
pub struct TermPainter<'a> {
    /// The styles.
    pub theme: &'a Theme,
    pub colours: &'a VariableColours,
    /// How terms are written.
    pub notation: Notation,
}

impl Default for Notation {
    fn default() -> Notation {
        Notation { sugar: true, garbage: false }
    }
}

impl Notation {
    /// The options for printing a whole term.
    pub fn whole(self) -> Options {
        Options { whole: true, ..self.item() }
    }

    /// The options for printing one item, such as a variable's value.
    pub fn item(self) -> Options {
        Options { sugar: self.sugar, garbage: self.garbage, ..Options::ITEM }
    }
}

impl TermPainter<'_> {
    /// The one style that a variable has everywhere.
    pub fn variable_style(&self, name: Name) -> Style {
        self.theme.variable(self.colours.of(name))
    }

    /// The style of a part of the source.
    pub fn role_style(&self, role: TokenRole) -> Style {
        match role {
            TokenRole::Variable(name) => self.variable_style(name),
            TokenRole::Atom => self.theme.atom,
            TokenRole::Operator => self.theme.operator,
            TokenRole::Literal => self.theme.literal,
            TokenRole::Type => self.theme.isotype,
            TokenRole::Keyword => self.theme.keyword,
            TokenRole::Punctuation => Style::new(),
            TokenRole::Comment => self.theme.comment,
            TokenRole::Directive => self.theme.faint,
            TokenRole::Broken => self.theme.error,
        }
    }

    /// A line of Alethe, coloured as it would be in the source.
    pub fn code(&self, line: &str) -> Styled {
        let source = Arc::new(Source::new("", None, line));
        let mut text = Styled::plain(&source.text);
        for Coloured { range, role } in
            Lexed::new(source, Language::Alethe).colours(0..text.text.len().min(COLOURED_BYTES))
        {
            text.mark(range, self.role_style(role));
        }
        text
    }

    pub fn variable(&self, name: Name) -> Styled {
        Styled::new(name.text(), self.variable_style(name))
    }

    /// Some variables, with commas between.
    pub fn variables(&self, names: impl IntoIterator<Item = Name>) -> Styled {
        let names = names.into_iter().take(LIST_LIMIT).map(|name| self.variable(name));
        Styled::joined(names, &Styled::new(", ", self.theme.faint))
    }

    /// A printed pattern, with each variable in its style.
    pub fn coloured(&self, printed: &Printed) -> Styled {
        let mut text = Styled::plain(&printed.text);
        for part in printed.parts.iter().filter(|part| part.is_variable) {
            text = text.marked(part.range.clone(), self.variable_style(Name::new(&printed.text[part.range.clone()])));
        }
        text
    }

    /// A whole pattern, folded to about `room` characters.
    pub fn pattern(&self, pattern: Term, room: usize) -> Styled {
        self.coloured(&print::fitted(pattern, Options { garbage: true, ..self.notation.whole() }, room))
    }

    /// A term with the part that does not fit marked.
    pub fn mismatched(&self, marked: &Marked) -> Styled {
        self.coloured(&marked.printed).marked(marked.mark.clone(), self.theme.mismatch)
    }
}
