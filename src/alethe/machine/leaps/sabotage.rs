//! Taking guards out on purpose, to show that the tests would notice.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::panic::Location;

/// A place in the prover that assumes a guard.
pub type GuardSite = &'static Location<'static>;

thread_local! {
    /// The places that have assumed a guard on this thread.
    pub static SEEN: RefCell<BTreeSet<GuardSite>> = const { RefCell::new(BTreeSet::new()) };
    /// The place whose guards this thread leaves out.
    pub static OMITTED: Cell<Option<GuardSite>> = const { Cell::new(None) };
}

/// Whether a place's guard is to be left out.
pub fn omits(place: GuardSite) -> bool {
    SEEN.with_borrow_mut(|seen| seen.insert(place));
    OMITTED.get() == Some(place)
}
