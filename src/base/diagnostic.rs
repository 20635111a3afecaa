//! Errors and warnings as data, shared by the editor and the command line.

use super::{Code, Fix, Span};

/// Something wrong with a program, and where.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    /// Whether the program is rejected for it.
    pub severity: Severity,
    /// The kind of problem, for tools to tell apart.
    pub code: Code,
    /// What is wrong.
    pub message: String,
    pub span: Span,
    /// A few words to stand beside the place.
    pub label: String,
    /// Other places involved.
    pub related: Vec<Related>,
    /// Remedies.
    pub hints: Vec<String>,
    /// Changes to the text that mend it, best first.
    pub fixes: Vec<Fix>,
    /// For an ambiguity, a term that all three corners match.
    pub witness: Option<String>,
}

/// Another place that a [`Diagnostic`] involves.
#[derive(Clone, Debug, PartialEq)]
pub struct Related {
    pub span: Span,
    /// A few words to stand beside it.
    pub label: String,
}

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// The program is rejected.
    Error,
    /// The program runs, but probably not as meant.
    Warning,
    /// The program is sound, and does something that its text does not show.
    Note,
}

impl Severity {
    /// The word for it in messages and JSON.
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "note",
        }
    }
}

impl Diagnostic {
    /// A diagnostic with no labels or hints yet.
    pub fn new(severity: Severity, code: Code, span: Span, message: impl Into<String>) -> Self {
        Diagnostic {
            severity,
            code,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            hints: Vec::new(),
            fixes: Vec::new(),
            witness: None,
        }
    }

    pub fn error(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, span, message)
    }

    pub fn warning(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, span, message)
    }

    /// An error with the code `syntax`.
    pub fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::error(Code::Syntax, span, message)
    }

    /// The error for work that the system has too little memory for. `work` is such as `reading this text`.
    pub fn out_of_memory(span: Span, work: &str) -> Self {
        Self::error(Code::CutShort, span, format!("{work} would pass the system's limit on this process's memory"))
            .hint("raise that limit, which `ulimit -d` and `ulimit -v` show, or make the input smaller")
    }

    /// The error for a query of a program that has errors.
    pub fn cannot_run(query: Span) -> Self {
        Self::syntax(query, "the program has errors, so nothing can run")
    }

    /// Puts a few words beside the main place.
    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    /// Points at another place.
    pub fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push(Related { span, label: label.into() });
        self
    }

    /// Suggests a remedy.
    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Offers a fix, after any that are better.
    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    /// Whether the program is rejected for it.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// All that it points at. One cause may stand for symptoms in many places.
    pub fn places(&self) -> impl Iterator<Item = Span> {
        self.related.iter().map(|related| related.span).chain([self.span])
    }
}

impl AsRef<Diagnostic> for Diagnostic {
    fn as_ref(&self) -> &Diagnostic {
        self
    }
}
