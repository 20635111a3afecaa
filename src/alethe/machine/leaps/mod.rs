//! Leaps: loop acceleration, by guessing a polynomial closed form and proving it by induction on one symbolic turn.
//!
//! Numbers are unary, so most long runs only count. A *leap* passes over many turns of a counting loop, or a whole
//! counting recursion, at once.
//!
//! An *attempt* starts where the top frame holds a term. The [`prover`] evaluates whole rewrites of that frame, until it
//! halts or the prover gives up, and the machine lands on the last term that the frame reached. The prover follows the
//! stepper's own procedures, on values whose numbers are [polynomials](polynomial) in the counters of the loops around
//! them. It guesses from two sightings what a turn adds to each number, and runs one turn from that guess. If the result
//! is the guess for the next turn, it holds by induction for as long as the turn's *guards* do: the inequalities under
//! which each pattern matched, or a breakpoint did not.
//!
//! An inner leap is one move of the outer turn, which covers nested loops and loops of several paths. A [`recursion`] is
//! two loops, down and up, and needs no frames. Going back is the same, by each rule's other procedure.
//!
//! No proof is kept, and nothing is known of any library. The single stepper knows nothing of leaps, and they reach
//! the very states that it would, except that they may pass over states too large for memory. A run is never refused
//! memory within the range of steps that it has been through. A leap over a deep recursion starts that range afresh, so
//! outside it the limit holds in both directions.

mod changes;
mod extent;
pub mod fuel;
mod ledger;
mod loops;
mod matching;
mod pace;
mod polynomial;
mod prover;
mod recursion;
#[cfg(test)]
pub mod sabotage;
mod shortlist;
mod symbol;
mod watch;

pub use pace::{Pace, Pacer, PacerPlan};
pub use shortlist::Shortlists;

use super::travel::{Course, Uses};
use super::{Machine, Trap};
use crate::alethe::program::{SideId, Value};
use crate::base::Direction;
use ledger::Counts;
use loops::{Moment, Motion};
use polynomial::{Overflow, Polynomial};
use prover::Prover;
use symbol::Symbol;

/// The states that an attempt passes over are taken to fit in memory, unless they have this many frames more.
const SHALLOW: usize = 1 << 12;

/// Why the prover does not go on.
enum GiveUp {
    /// It has met something that it cannot pass over. The innermost proof fails; with none, the attempt ends.
    Unproved,
    /// It has run out of fuel or room, which always ends the attempt.
    Exhausted,
    /// The way down a recursion has come to the next level's call.
    Descended(Box<Moment>),
}

impl From<Overflow> for GiveUp {
    fn from(_: Overflow) -> GiveUp {
        GiveUp::Unproved
    }
}

/// What an attempt is asked to do.
struct LeapRequest<'a> {
    /// The side that its first rewrite matches.
    first: SideId,
    /// The most steps that it may pass over.
    budget: u64,
    /// The states that it may not pass over.
    traps: &'a [Trap],
    /// Whether it counts the uses of each side.
    counts_uses: bool,
    /// The fuel that it may spend.
    fuel: u64,
    /// What it may draw on besides, once, for a deep recursion.
    reserve: u64,
}

/// A term that an attempt's frame has reached, and what lies between the start and there.
struct Landing {
    moment: Moment,
    counts: Counts,
    /// The depth of the deepest spawn, or 0.
    deepest: usize,
    has_leapt: bool,
}

/// What the prover found.
struct AttemptReport {
    /// Where to land. Its term is now the heap's, with a reference of its own.
    landing: Option<Landing>,
    has_halted: bool,
    /// Whether a leap has made a number of half the limit or more.
    has_huge_number: bool,
    spent: u64,
    /// What is left of the reserve.
    reserve: u64,
}

impl Prover<'_> {
    /// Goes on from a frame's term at a depth, for as long as it can.
    fn attempt(mut self, term: Value, depth: usize) -> AttemptReport {
        let start = Moment { term: Symbol::fixed(term), origin: None, counter: (depth as i128).into() };
        let has_halted = self.drive(start, Motion::Attempt, None).is_ok();
        let has_huge_number = self.symbols.has_huge_number;
        if let Some(landing) = &mut self.landing {
            landing.moment.term = Symbol::fixed(self.symbols.keep(&landing.moment.term));
        }
        AttemptReport {
            landing: self.landing,
            has_halted,
            has_huge_number,
            spent: self.spent,
            reserve: self.request.reserve,
        }
    }

    /// Takes note that the attempt can end at a moment.
    fn note_landing(&mut self, moment: &Moment) {
        self.landing = Some(Landing {
            moment: moment.clone(),
            counts: self.ledger.counts.clone(),
            deepest: self.ledger.deepest() as usize,
            has_leapt: self.leaps > 0,
        });
    }
}

impl Machine {
    /// Passes over whole rewrites of the top frame, if it holds a term and the pacer has fuel for them. No state on
    /// the way is in a trap, but the last may be. Gives the fuel that was spent.
    pub(super) fn attempt(&mut self, course: Course, uses: Option<&mut Uses>) -> u64 {
        let Course { direction, traps, .. } = course;
        let Some((term, _)) = self.state.top else { return 0 };
        let Some(first) = self.side_ahead(direction) else { return 0 };
        let Some(fuel) = self.pacer.fuel_for(first) else { return 0 };
        let budget = self.clear_steps(direction, course.steps);
        let request =
            LeapRequest { first, budget, traps, counts_uses: uses.is_some(), fuel, reserve: self.pacer.reserve() };
        let start = self.steps();
        let depth = self.depth();

        let report = Prover::new(&self.code, &mut self.state.heap, &mut self.shortlists, request).attempt(term, depth);
        if let Some(landing) = &report.landing {
            self.state.heap.release(term);
            self.land(direction, landing);
            self.has_huge_number |= report.has_huge_number;
            if let Some(uses) = uses {
                for (&side, count) in &landing.counts.uses {
                    uses.add(side, whole(count));
                }
            }
            if landing.has_leapt {
                self.pacer.after_leap(first);
            }
        }
        if !report.has_halted
            && let Some(side) = self.side_ahead(direction)
        {
            self.pacer.back_off(side);
        }
        self.pacer.after_attempt(&report, self.steps().abs_diff(start), depth);
        report.spent
    }

    /// The side that the top frame's term is matched against next, going one way.
    fn side_ahead(&self, direction: Direction) -> Option<SideId> {
        let (term, origin) = self.top()?;
        match direction {
            Direction::Forward => self.code.next_side(term, origin).ok()?,
            Direction::Backward => origin,
        }
    }

    /// Puts the term of a landing in the top frame, and counts all that lies between.
    fn land(&mut self, direction: Direction, landing: &Landing) {
        let is_shallow = landing.deepest < self.depth() + SHALLOW;
        let steps = whole(&landing.counts.steps);
        let rewrites = whole(&landing.counts.rewrites);
        let term = landing.moment.term.present;
        let built = landing.moment.origin;
        let state = &mut self.state;
        state.visited.include(state.steps);
        match direction {
            Direction::Forward => {
                state.steps += steps;
                state.rewrites += rewrites;
                state.deepest = state.deepest.max(landing.deepest);
                state.top = Some((term, built));
            }
            Direction::Backward => {
                state.steps -= steps;
                state.rewrites -= rewrites;
                state.top = Some((term, built.and_then(|matched| state.origin_before(&self.code, term, matched))));
            }
        }
        if is_shallow {
            state.visited.include(state.steps);
        } else {
            state.visited.skip_to(state.steps);
        }
    }
}

/// A count of an attempt's own, which depends on no counter and fits its budget.
fn whole(count: &Polynomial) -> u64 {
    count.present as u64
}
