//! Running two steps at a time when nobody is watching them one by one.
//!
//! From inside a rule, one step builds a term and the next takes it apart again. A *link* does the work of both
//! without making that term: the two patterns are cancelled against each other, which leaves a few tests and moves.
//! Links are learnt by watching single steps, and wherever none applies, a single step is taken. So the single
//! stepper alone says what a program means, and every rewrite is still really done.

mod cancel;
mod chains;
mod half;
mod learn;
mod link;
mod operation;
mod registers;

use super::memory::Need;
use super::{Machine, Stop, Trap};
use crate::program::{Direction, Value};
use chains::Chains;
use link::{Followed, LinkId, Site, Transfer};
use operation::WINDOW;

/// How many links are followed between looks at the memory in use.
const STRIDE: u64 = 4096;

/// The most words, and the most slots, that links may take between those looks.
const BURST: usize = 1 << 19;

/// A state of fewer bytes is not given room for a burst in advance. Most runs are small, and would never use it.
const SMALL_STATE: usize = 1 << 20;

/// What has been learnt of a run's paths.
#[derive(Clone, Default)]
pub struct Links {
    forward: OneWay,
    backward: OneWay,
}

/// The links of one direction. A debugger goes to and fro between moves with traps and moves without.
#[derive(Clone, Default)]
struct OneWay {
    untrapped: Chains,
    /// For the traps that were used last.
    trapped: Chains,
}

impl Links {
    /// The chains for a direction and some traps.
    fn chains(&mut self, direction: Direction, traps: &[Trap]) -> &mut Chains {
        let way = direction.pick(&mut self.forward, &mut self.backward);
        let chains = if traps.is_empty() { &mut way.untrapped } else { &mut way.trapped };
        if chains.traps() != traps {
            *chains = Chains::new(traps);
        }
        chains
    }
}

impl Machine {
    /// Takes up to `steps` steps, but pauses at the first state that a trap describes or that is shallower than
    /// `floor`. Says whether it paused.
    pub fn run_until(&mut self, direction: Direction, steps: u64, traps: &[Trap], floor: usize) -> Result<bool, Stop> {
        // Learning steps the machine, so the links are out of it meanwhile.
        let mut links = std::mem::take(&mut self.links);
        let result = self.run_by_links(links.chains(direction, traps), direction, steps, floor);
        self.links = links;
        result
    }

    fn run_by_links(
        &mut self,
        chains: &mut Chains,
        direction: Direction,
        steps: u64,
        floor: usize,
    ) -> Result<bool, Stop> {
        let start = self.steps();
        self.state.furthest = self.state.furthest.max(start);
        loop {
            let left = steps - self.steps().abs_diff(start);
            if left == 0 {
                return Ok(false);
            }
            if let Some(site) = self.site_for_links(direction, floor)
                && let Some(most) = self.room_for_links(chains, self.linkable_steps(direction, left))
            {
                let first = chains.first(site);
                let followed = self.follow_links(chains, direction, first, most, floor);
                if self.depth() < floor {
                    return Ok(true);
                }
                if followed.links == most || chains.learn(self, direction, followed.reached) {
                    continue;
                }
            }
            self.step(direction)?;
            if self.depth() < floor || chains.traps().iter().any(|trap| self.is_in(trap)) {
                return Ok(true);
            }
        }
    }

    /// Where the top frame is, if a link may start from there.
    fn site_for_links(&self, direction: Direction, floor: usize) -> Option<Site> {
        let &frame = self.state.frames.last()?;
        let may_link = self.state.top.is_none()
            && !self.has_huge_number
            && self.depth() >= floor
            && (direction == Direction::Backward || self.state.exhausted().is_none());
        may_link.then(|| Site::of(frame))
    }

    /// How many of some steps links may take. A note on the trail is for the single stepper to read.
    fn linkable_steps(&self, direction: Direction, steps: u64) -> u64 {
        let after_note = self.state.trail.last().map_or(0, |note| note.step + 1);
        direction.pick(steps, steps.min(self.steps().saturating_sub(after_note)))
    }

    /// Makes room for a burst of links that takes at most some steps, and says for how many links, if any.
    #[inline]
    fn room_for_links(&mut self, chains: &Chains, steps: u64) -> Option<u32> {
        let mut count = (steps / 2).min(STRIDE) as usize;
        if count == 0 {
            return None;
        }
        if count * chains.appetite() > BURST {
            count = (BURST / chains.appetite()).max(1);
        }
        if self.state.bytes() > SMALL_STATE {
            let words = count * chains.appetite();
            self.state.make_room(Need { words, slots: words + 2 * WINDOW, frames: count, notes: 0 }).ok()?;
        }
        Some(count as u32)
    }

    fn follow_links(
        &mut self,
        chains: &Chains,
        direction: Direction,
        first: LinkId,
        most: u32,
        floor: usize,
    ) -> Followed {
        if matches!(chains.links()[first.0 as usize].transfer, Transfer::Gap) {
            return Followed { links: 0, rewrites: 0, reached: first };
        }
        let deepest = self.state.deepest;
        let followed = link::follow(chains.links(), &mut self.state, first, most, floor);
        let end = self.state.frames.last().map_or(0, |top| top.base as usize + self.procedures().get(top.side).slots);
        let state = &mut self.state;
        state.slots.resize(end, Value::UNIT);
        let steps = 2 * u64::from(followed.links);
        let rewrites = u64::from(followed.rewrites);
        match direction {
            Direction::Forward => {
                state.steps += steps;
                state.rewrites += rewrites;
            }
            Direction::Backward => {
                state.steps -= steps;
                state.rewrites -= rewrites;
                state.deepest = deepest;
            }
        }
        followed
    }
}
