//! The first step at which an edited program departs from the old one.

use rustc_hash::FxHashMap;

use crate::sigma::Machine;
use crate::sigma::program::code::print::{self, Options};

/// Where two runs of one query part.
#[derive(Clone, Debug, PartialEq)]
pub struct Departure {
    /// The first step whose states differ, or that only one of them takes.
    pub step: u64,
    /// The old run's term there, unless it had ended.
    pub old_term: Option<String>,
}

/// Steps two machines side by side until they part, both end, or reach step `last`, or until `go_on` says no.
pub fn departure(
    old: &mut Machine,
    new: &mut Machine,
    last: u64,
    mut go_on: impl FnMut(u64) -> bool,
) -> Option<Departure> {
    let mut is_unedited = FxHashMap::default();
    loop {
        // From equal states, the same text leads to equal states; only an edited definition needs its terms compared.
        let is_sure_to_agree = old.latest().zip(new.latest()).is_some_and(|(before, now)| {
            let has_same_text =
                || old.query().sources.text(before.definition) == new.query().sources.text(now.definition);
            before.kind == now.kind
                && before.path == now.path
                && *is_unedited.entry([before.definition, now.definition]).or_insert_with(has_same_text)
        });
        if old.depth() != new.depth() || (!is_sure_to_agree && contents(old) != contents(new)) {
            return Some(Departure { step: new.steps(), old_term: Some(print::brief(old.top().term())) });
        }
        let is_time_to_ask = !is_sure_to_agree || new.steps().is_multiple_of(256);
        if new.steps() >= last || (is_time_to_ask && !go_on(new.steps())) {
            return None;
        }
        let old_went_on = old.forward().is_ok();
        let new_went_on = new.forward().is_ok();
        match (old_went_on, new_went_on) {
            (true, true) => {}
            (false, false) => return None,
            (true, false) => {
                return Some(Departure { step: old.steps(), old_term: Some(print::brief(old.top().term())) });
            }
            (false, true) => return Some(Departure { step: new.steps(), old_term: None }),
        }
    }
}

/// The top frame's term as text, which hides the numbering of constants.
fn contents(machine: &Machine) -> String {
    print::text(machine.top().term(), Options { bytes: 1 << 24, ..Options::ITEM }).text
}
