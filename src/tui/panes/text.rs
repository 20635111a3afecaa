//! Terms and variables in their colours, for every pane that shows them.

use ratatui::style::Style;

use crate::debug::Marked;
use crate::program::print::{self, Printed};
use crate::program::{Name, Term};
use crate::tui::canvas::Styled;
use crate::tui::workbench::Workbench;

impl Workbench {
    /// The one style that a variable has everywhere.
    pub fn variable_style(&self, name: Name) -> Style {
        self.theme.variable(self.variable_colours.of(name))
    }

    /// A variable in its style.
    pub fn variable(&self, name: Name) -> Styled {
        Styled::new(name.text(), self.variable_style(name))
    }

    /// A printed pattern, with each variable in its style.
    pub fn coloured(&self, printed: &Printed) -> Styled {
        let variables = printed
            .parts
            .iter()
            .filter_map(|part| Some((part.range.clone(), self.variable_style(part.value.as_variable()?.name))));
        Styled { text: printed.text.clone(), marks: variables.collect() }
    }

    /// A whole pattern, folded to about `room` characters.
    pub fn pattern(&self, pattern: Term, room: usize) -> Styled {
        self.coloured(&print::fitted(pattern, print::Options { garbage: true, ..self.viewing.options(true) }, room))
    }

    /// A term with the part that does not fit marked.
    pub fn mismatched(&self, marked: &Marked) -> Styled {
        self.coloured(&marked.printed).marked(marked.mark.clone(), self.theme.mismatch)
    }

    /// Some variables, with commas between.
    pub fn variables(&self, names: impl IntoIterator<Item = Name>) -> Styled {
        names.into_iter().take(40).fold(Styled::default(), |list, name| {
            let comma = if list.text.is_empty() { "" } else { ", " };
            list.and(comma, self.theme.faint).then(self.variable(name))
        })
    }
}
