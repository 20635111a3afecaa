//! Programs that are meant to be rejected, and say so with `--! rejected CODE`, or in Σ `;! rejected CODE`.

use crate::base::wording::listed;
use crate::base::{Code, Diagnostic, Span};

/// A file's word that it is rejected.
pub struct PromisedRejection {
    /// The comment that says so.
    pub span: Span,
    /// The code that one of its errors must have. With none, any error will do.
    pub code: Option<String>,
}

impl PromisedRejection {
    /// The promise that a comment at `span` makes, given its text after the `!`.
    pub fn in_directive(text: &str, span: Span) -> Option<PromisedRejection> {
        let mut words = text.split_whitespace();
        (words.next() == Some("rejected")).then(|| PromisedRejection { span, code: words.next().map(String::from) })
    }

    /// The error that the program has as promised, or else one which says that the promise is broken.
    pub fn kept_by<'a>(&self, diagnostics: &'a [Diagnostic]) -> Result<&'a Diagnostic, Box<Diagnostic>> {
        let errors = || diagnostics.iter().filter(|found| found.is_error());
        if let Some(error) = errors().find(|error| self.code.as_ref().is_none_or(|code| code == error.code.name())) {
            return Ok(error);
        }
        let mut codes: Vec<String> = errors().map(|error| format!("`{}`", error.code)).collect();
        codes.sort();
        codes.dedup();
        let wanted = self.code.as_ref().map(|code| format!(" as `{code}`")).unwrap_or_default();
        let found = if codes.is_empty() { "has no errors".into() } else { format!("is rejected as {}", listed(codes)) };
        let message = format!("this program should be rejected{wanted}, but {found}");
        Err(Diagnostic::error(Code::NotRejected, self.span, message).into())
    }
}
