//! The notes that say what the budgets have left out.

use super::Checker;
use crate::alethe::isotypes::budget::{CALLS_PER_DEFINITION, FLOW_UNIFICATIONS};
use crate::alethe::isotypes::{Inferred, Relation};
use crate::base::Span;

impl Checker<'_> {
    /// If Search has spent a budget of `work`, says that the later of some `things` were not tried.
    pub fn note_search_limit(&mut self, work: usize, things: &str) {
        if self.runner.budget.is_spent() {
            self.note_of_program(format!(
                "this program is too large to search within the limit of {work} steps, so its later {things} were not \
                 tried"
            ));
        }
    }

    /// Says what Flow and Shapes have left out.
    pub fn note_other_limits(&mut self, relations: &[Relation]) {
        if self.shapes.flow.is_spent() {
            self.note_of_program(format!(
                "this program is too large to follow all its runs within the limit of {FLOW_UNIFICATIONS} \
                 unifications, so some mistakes may go unreported, and some loops untyped"
            ));
        }
        if self.shapes.has_left_calls {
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
