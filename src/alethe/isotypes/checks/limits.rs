//! The notes that say what the budgets have left out.

use super::Checker;
use crate::alethe::isotypes::budget::{CALLS_PER_DEFINITION, UNIFICATIONS};
use crate::alethe::isotypes::{Inferred, TypedRelation};
use crate::base::Span;

impl Checker<'_> {
    pub fn note_limits(&mut self, relations: &[TypedRelation]) {
        if let Some((&first, others)) = self.unfinished.split_first() {
            let mut message = "the search for inputs that go wrong here stopped at its limit on work".to_owned();
            if !others.is_empty() {
                message += &format!(", and so did {} more", others.len());
            }
            self.findings.note_limit(first, message);
        }
        if self.inference.interpreter.has_given_up {
            self.note_of_program(format!(
                "some runs of this program are too many to follow, past the limit of {} unifications that its rules \
             share, so mistakes in them may go unreported, and their loops untyped",
                UNIFICATIONS.reserve
            ));
        }
        if self.inference.has_left_calls {
            self.note_of_program(format!(
                "past the limit of {CALLS_PER_DEFINITION} calls in one definition, the rest are left as conditions"
            ));
        }
        let mut untyped = relations.iter().filter(|relation| relation.inferred == Inferred::TooLarge);
        if let Some(first) = untyped.next() {
            let mut message = "this relation's isotype is too large for the limit on work".to_owned();
            if let others @ 1.. = untyped.count() {
                message += &format!(", and so are those of {others} more");
            }
            self.findings.note_limit(first.span, message);
        }
    }

    fn note_of_program(&mut self, message: String) {
        let file = self.rules.program.roots.first().copied().unwrap_or_default();
        self.findings.note_limit(Span::new(file, 0..0), message);
    }
}
