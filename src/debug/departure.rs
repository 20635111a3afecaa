//! The first step at which an edited program departs from the old one.
//!
//! Two runs are stepped side by side. From equal states the same text leads to equal states, so values are compared
//! only after a step of a rule that has been edited.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Execution;
use super::motion::GoOn;
use crate::base::{Direction, Span};

/// The most bytes of one value that are compared.
pub(super) const COMPARED_BYTES: usize = 1 << 24;

/// The most steps between two chances to give up.
const ASKING_GAP: u64 = 256;

/// How two runs of one query compare.
#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    /// At the first step whose states differ, or that only one of them takes.
    Departs {
        step: u64,
        /// What the old run had there, or that it had ended.
        old: String,
    },
    /// For this many steps, which is all that were taken.
    Agrees(u64),
}

/// The step that led to a state.
pub struct Provenance {
    /// Where its rule is written.
    pub rule: Span,
    /// Numbers that tell it from the other steps that the same text could have taken.
    pub choice: SmallVec<[usize; 8]>,
}

/// Steps two runs side by side until step `last`. `None` if `go_on` says no.
pub fn compare(old: &mut dyn Execution, new: &mut dyn Execution, last: u64, go_on: GoOn) -> Option<Comparison> {
    let departs =
        |step, old: &dyn Execution| Some(Comparison::Departs { step, old: format!("had {}", old.brief_contents()) });
    let mut is_unedited = FxHashMap::default();
    loop {
        let is_sure_to_agree = old.provenance().zip(new.provenance()).is_some_and(|(before, now)| {
            let has_same_text = || old.text_of_latest_rule() == new.text_of_latest_rule();
            before.choice == now.choice && *is_unedited.entry([before.rule, now.rule]).or_insert_with(has_same_text)
        });
        let step = new.steps();
        if old.depth() != new.depth() || (!is_sure_to_agree && old.contents() != new.contents()) {
            return departs(step, old);
        }
        if step >= last {
            return Some(Comparison::Agrees(step));
        }
        if (!is_sure_to_agree || step.is_multiple_of(ASKING_GAP)) && !go_on(new) {
            return None;
        }
        let old_went_on = old.step(Direction::Forward).is_ok();
        let new_went_on = new.step(Direction::Forward).is_ok();
        match (old_went_on, new_went_on) {
            (true, true) => {}
            (false, false) => return Some(Comparison::Agrees(step)),
            (true, false) => return departs(old.steps(), old),
            (false, true) => return Some(Comparison::Departs { step: new.steps(), old: "ended".into() }),
        }
    }
}
