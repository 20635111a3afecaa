//! What the checks find, before its cause is known.

use super::stall::StallReport;
use crate::alethe::program::Value;
use crate::base::{Diagnostic, Span};

/// An error or warning, with what the search for its cause needs to know.
#[derive(Clone, Debug)]
pub struct Symptom {
    /// What is said if no cause is found.
    pub diagnostic: Diagnostic,
    /// What it is about.
    pub subject: SymptomSubject,
}

/// What a [`Symptom`] is about.
#[derive(Clone, Debug)]
pub enum SymptomSubject {
    /// The text at its place.
    Text,
    /// A term that stalls every run that comes to it.
    Stuck(Stuck),
    /// An atom that a saved query expects, and that nothing can produce.
    Unmade(Value),
}

/// A term that stalls every run that comes to it.
#[derive(Clone, Debug)]
pub struct Stuck {
    /// Its term has a variable for each part that is not known until it runs.
    pub report: StallReport,
    /// The head, sub-rule or query that it is written in. A query's is without its sign.
    pub within: Span,
}

impl From<Diagnostic> for Symptom {
    fn from(diagnostic: Diagnostic) -> Symptom {
        Symptom { diagnostic, subject: SymptomSubject::Text }
    }
}

impl AsRef<Diagnostic> for Symptom {
    fn as_ref(&self) -> &Diagnostic {
        &self.diagnostic
    }
}
