//! Gathering diagnostics for a reader: putting them in order, folding repeats, and capping their number.

use super::diagnostic::Related;
use super::{Code, Diagnostic, ERROR_LIMIT, Severity};

/// After this many warnings from one phase of checking, more would not be read.
pub const WARNING_LIMIT: usize = 200;

/// The most places that one diagnostic marks for the same mistake.
const REPEAT_LIMIT: usize = 8;

/// A limit on how many diagnostics of some kind are reported.
#[derive(Clone, Copy, PartialEq)]
pub enum Cap {
    Errors,
    ErrorsAndWarnings,
    Warnings,
    IsotypeWarnings,
}

impl Cap {
    /// How many are reported.
    pub fn most(self) -> usize {
        match self {
            Cap::Errors | Cap::ErrorsAndWarnings => ERROR_LIMIT,
            Cap::Warnings | Cap::IsotypeWarnings => WARNING_LIMIT,
        }
    }

    /// Puts one notice in place of all that are past the limit.
    pub fn apply<T: AsRef<Diagnostic> + From<Diagnostic>>(self, found: &mut Vec<T>) {
        let Some(first_past) = found.get(self.most()) else { return };
        let notice = self.notice(first_past.as_ref());
        found.truncate(self.most());
        found.push(notice.into());
    }

    fn notice(self, first_past: &Diagnostic) -> Diagnostic {
        let most = self.most();
        let note = |message| Diagnostic::new(Severity::Note, Code::Unreported, first_past.span, message);
        let stop = |things| {
            let message = format!("checking stops here, at its limit of {most} {things}");
            Diagnostic::new(first_past.severity, Code::Unreported, first_past.span, message)
                .hint("mend these, and check again")
        };
        match self {
            Cap::Errors => stop("errors"),
            Cap::ErrorsAndWarnings => stop("errors and warnings"),
            Cap::Warnings => {
                note(format!("there are more warnings from here on than the limit of {most} that are reported"))
            }
            Cap::IsotypeWarnings => note(format!("no more than {most} warnings about isotypes are reported")),
        }
    }
}

/// Errors, then warnings, then notes, each in source order. Those at one place keep the order that they came in.
pub fn in_order(found: impl IntoIterator<Item = Diagnostic>) -> Vec<Diagnostic> {
    let mut found: Vec<Diagnostic> = found.into_iter().collect();
    found.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span.file, diagnostic.span.start));
    found
}

/// Adds a diagnostic to some others, or its place to the one that says the same. Errors in two places stay two.
pub fn fold_into(found: &mut Vec<Diagnostic>, new: &Diagnostic) {
    let is_same = |other: &&mut Diagnostic| {
        other.message == new.message && other.fixes == new.fixes && (other.span == new.span || !new.is_error())
    };
    let Some(same) = found.iter_mut().find(is_same) else { return found.push(new.clone()) };
    let is_marked = same.places().any(|place| place == new.span);
    if !is_marked && same.related.len() < REPEAT_LIMIT {
        same.related.push(Related { span: new.span, label: "and here".into() });
    }
}
