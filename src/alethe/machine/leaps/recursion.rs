//! Passing over a counting recursion without its frames.
//!
//! The way down is proved as a loop, which gives the call at every level. The deepest is evaluated. Then the way up is
//! a loop too: each of its moves evaluates one level, with a *hole* where the nested call's known result is put in.
//! Only the way up counts or assumes anything, so the way down is no more than a good guess.

use super::changes::Changes;
use super::loops::{Moment, Motion, Proof};
use super::polynomial::{Level, Polynomial};
use super::prover::Prover;
use super::symbol::Symbol;
use super::watch::Watches;
use super::{GiveUp, fuel};
use crate::alethe::program::SideId;

/// A place in a procedure that spawns.
#[derive(Clone, Copy, PartialEq)]
pub struct CallSite {
    /// The side that the procedure starts from.
    pub side: SideId,
    /// The place of the spawn.
    pub place: usize,
}

/// The calls at each level of a recursion.
pub struct Recursion {
    site: CallSite,
    /// The calls at that site in one level.
    laps: u32,
    /// The call at level 0.
    top: Moment,
    /// What each level adds to the numbers of its call.
    changes: Changes,
    /// The level of the counter that those changes depend on.
    level: Level,
}

/// What is known of the calls that are open.
#[derive(Default)]
pub struct Calls {
    watches: Watches<CallSite>,
    holes: Vec<Hole>,
}

/// The nested call at which one level of a recursion ends.
struct Hole {
    site: CallSite,
    /// The calls at that site that are still to come, this one included.
    laps: u32,
    filling: Filling,
}

enum Filling {
    /// On the way down, the call is what is being looked for.
    Sought,
    /// On the way up, it must be this one, whose result is known.
    Known { call: Moment, result: Symbol },
    /// The hole is that of an outer proof or climb. Each level must use its own just once, or steps are miscounted.
    Forbidden,
}

impl Calls {
    /// Gives these calls, and leaves in their place what a proof or a level that starts now may know of them.
    pub fn set_aside(&mut self) -> Calls {
        let holes = self.holes.iter().map(|hole| Hole { filling: Filling::Forbidden, ..*hole }).collect();
        std::mem::replace(self, Calls { watches: Watches::default(), holes })
    }

    fn hole_at(&self, site: CallSite) -> Option<usize> {
        self.holes.iter().position(|hole| hole.site == site)
    }
}

impl Prover<'_> {
    /// The result of a term that is spawned at a site.
    pub(super) fn call(&mut self, site: CallSite, call: Moment) -> Result<Symbol, GiveUp> {
        if let Some(hole) = self.calls.hole_at(site) {
            return self.call_towards(hole, call);
        }
        let is_outermost = !self.calls.watches.has_seen(&site);
        let result = self.call_and_watch(site, call);
        if is_outermost {
            self.calls.watches.forget(&site);
        }
        result
    }

    /// A call at a site that has a hole.
    fn call_towards(&mut self, index: usize, call: Moment) -> Result<Symbol, GiveUp> {
        let hole = &mut self.calls.holes[index];
        if matches!(hole.filling, Filling::Forbidden) {
            return Err(GiveUp::Unproved);
        }
        if hole.laps > 1 {
            hole.laps -= 1;
            return self.run(call);
        }
        let Filling::Known { call: expected, result } = self.calls.holes.remove(index).filling else {
            return Err(GiveUp::Descended(Box::new(call)));
        };
        let is_expected = call.counter == expected.counter && self.equal(call.term, expected.term)?;
        if is_expected { Ok(result) } else { Err(GiveUp::Unproved) }
    }

    fn call_and_watch(&mut self, site: CallSite, call: Moment) -> Result<Symbol, GiveUp> {
        for candidate in self.calls.watches.see(site, &call, self.spent) {
            let laps = candidate.laps;
            if let Some(proof) = self.prove(&call, &candidate, &|prover, guess| prover.descend(site, laps, guess))? {
                let Proof { changes, ledger, extent } = proof;
                return self.recurse(&Recursion { site, laps, top: call, changes, level: ledger.level }, extent.turns);
            }
        }
        self.run(call)
    }

    /// Runs a call as far as the one that is a level further down, and gives that.
    fn descend(&mut self, site: CallSite, laps: u32, call: Moment) -> Result<Moment, GiveUp> {
        self.calls.holes.push(Hole { site, laps, filling: Filling::Sought });
        match self.run(call) {
            Err(GiveUp::Descended(deeper)) => Ok(*deeper),
            Err(reason) => Err(reason),
            Ok(_) => Err(GiveUp::Unproved),
        }
    }

    /// Evaluates the call that is some levels down, and climbs back from there.
    fn recurse(&mut self, recursion: &Recursion, levels: Polynomial) -> Result<Symbol, GiveUp> {
        self.draw_on_reserve(levels.present);
        self.calls.watches.forget(&recursion.site);
        let deepest = self.call_at(recursion, &levels)?;
        let term = self.call(recursion.site, deepest)?;
        let top = self.drive(Moment { term, origin: None, counter: levels }, Motion::Climb(recursion), None)?;
        Ok(top.term)
    }

    /// Draws on the reserve for a recursion that is deep enough to repay it. Links would have to push all its frames
    /// before they had earned as much, and each of those might then need a leap of its own.
    fn draw_on_reserve(&mut self, levels: i128) {
        if levels >= fuel::LEVELS_FOR_RESERVE {
            let worth = u64::try_from(levels / fuel::LEVELS_PER_RESERVE_UNIT).unwrap_or(u64::MAX);
            self.request.fuel += worth.min(std::mem::take(&mut self.request.reserve));
        }
    }

    fn call_at(&mut self, recursion: &Recursion, level: &Polynomial) -> Result<Moment, GiveUp> {
        self.changed(&recursion.top, &recursion.changes, &|each| each.total(recursion.level, level))
    }

    /// From the result at one level of a recursion to the result at the level above, or `None` at the top.
    pub(super) fn climb(&mut self, recursion: &Recursion, below: &Moment) -> Result<Option<Moment>, GiveUp> {
        self.ledger.assume_sign(&below.counter)?;
        if below.counter.present == 0 {
            return Ok(None);
        }
        let level = below.counter.offset(-1)?;
        let call = self.call_at(recursion, &level)?;
        let filling = Filling::Known { call: self.call_at(recursion, &below.counter)?, result: below.term.clone() };

        let outer = self.calls.set_aside();
        self.calls.holes.push(Hole { site: recursion.site, laps: recursion.laps, filling });
        let result = self.run(call);
        let is_unused = self.calls.hole_at(recursion.site).is_some();
        self.calls = outer;
        let term = result?;
        if is_unused { Err(GiveUp::Unproved) } else { Ok(Some(Moment { term, origin: None, counter: level })) }
    }
}
