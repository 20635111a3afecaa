//! The report of a stalled machine, read from its state.

use super::code::Operation;
use super::view::FrameView;
use super::{Machine, Stall};
use crate::alethe::analysis::stall::{StallCause, StallReport, Wanted};
use crate::alethe::program::Term;
use crate::alethe::program::pattern::matches;

impl Machine {
    /// Why the next step stalls. `None` if that is because of a file, which is not in the run's heap.
    pub fn stall_report(&self, stall: Stall) -> Option<StallReport<Term<'_>>> {
        let at_top = |cause| {
            let (term, built_as) = self.top()?;
            Some(StallReport { built_as, ..StallReport::new(cause, term) })
        };
        match stall {
            Stall::NoRule => at_top(StallCause::Stuck),
            Stall::SeveralRules => at_top(StallCause::SeveralRules),
            Stall::NotHalting => {
                let latest = self.innermost().and_then(|frame| frame.done().last()).map(|done| &done.operation);
                let is_nested = matches!(latest, Some(Operation::Launch(..)));
                let report = at_top(if is_nested { StallCause::Composite } else { StallCause::Start })?;
                Some(StallReport { written: latest.and_then(Operation::pattern), ..report })
            }
            Stall::Collect => self.uncollected(self.innermost()?),
            Stall::Magic => {
                let frame = self.innermost()?;
                Some(StallReport::unequal(frame.value(frame.rule()?.magic?.extra), self.magic_result()?))
            }
        }
    }

    fn uncollected<'a>(&'a self, frame: FrameView<'a>) -> Option<StallReport<Term<'a>>> {
        let operation = &frame.next().operation;
        let spawned = spawning_pattern(frame)?;
        let report = match operation {
            Operation::Resume(_, slot) if matches(spawned, frame.value(*slot)) => {
                StallReport { written: Some(spawned), ..StallReport::new(StallCause::Unmoved, frame.value(*slot)) }
            }
            Operation::Resume(_, slot) => StallReport::new(StallCause::Result, frame.value(*slot)),
            _ => match self.top()? {
                (term, None) => StallReport { written: Some(spawned), ..StallReport::new(StallCause::Unmoved, term) },
                (term, built_as) => StallReport { built_as, ..StallReport::new(StallCause::Result, term) },
            },
        };
        let wanted = Wanted { term: operation.template()?.pattern.term(), span: frame.span() };
        Some(StallReport { wanted: Some(wanted), ..report })
    }
}

/// The half that spawned the sub-term which a frame is about to collect.
fn spawning_pattern(frame: FrameView<'_>) -> Option<Term<'_>> {
    let mut done = frame.done().iter().rev().map(|instruction| &instruction.operation);
    if let Operation::Resume(_, slot) = &frame.next().operation {
        done.find(|operation| matches!(operation, Operation::Hold(held) if held == slot))?;
    }
    done.next()?.pattern()
}
