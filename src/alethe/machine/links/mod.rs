//! Links: superinstructions that are learnt at run time, and take two steps at once when nobody is watching them.
//!
//! From inside a rule, one step builds a term and the next takes it apart again. A *link* does the work of both
//! without making that term: the two patterns are cancelled against each other, which leaves a few tests and moves.
//! A sub-term that takes just one rewrite has one link for all four of its steps, and needs no frame.
//!
//! Links are learnt by watching single steps, and wherever none applies, a single step is taken. So the single
//! stepper alone says what a program means, and every rewrite is still really done. A breakpoint becomes one more test
//! in the links that could hit it.

mod cancel;
mod chains;
mod follow;
mod half;
mod learn;
mod operation;
mod registers;

use super::memory::Need;
use super::travel::Course;
use super::{Machine, Stop, Trap};
use crate::alethe::program::Value;
use crate::base::Direction;
use chains::Chains;
use follow::{Followed, follow};
use operation::{LinkSite, Operation, WINDOW};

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
    /// Takes every step of a course, by links where it can. Says whether it paused.
    pub(super) fn run_by_links(&mut self, course: Course) -> Result<bool, Stop> {
        // Learning steps the machine, so the links are out of it meanwhile.
        let mut links = std::mem::take(&mut self.links);
        let result = self.run_by_chains(links.chains(course.direction, course.traps), course);
        self.links = links;
        result
    }

    fn run_by_chains(&mut self, chains: &mut Chains, course: Course) -> Result<bool, Stop> {
        let Course { direction, floor, .. } = course;
        let start = self.steps();
        loop {
            self.state.visited.include(self.steps());
            let left = course.steps - self.steps().abs_diff(start);
            if left == 0 {
                return Ok(false);
            }
            if let Some(site) = self.site_for_links(course)
                && let most @ 2.. = self.room_for_links(chains, direction, left)?
            {
                let first = chains.first(site);
                let followed = self.follow_links(chains, direction, first, most, floor);
                if self.depth() < floor {
                    return Ok(true);
                }
                if followed.links + 1 >= most || chains.learn(self, direction, chains.site(followed.reached)) {
                    continue;
                }
            }
            self.step(direction)?;
            if self.is_paused_by(course) {
                return Ok(true);
            }
        }
    }

    /// Where the top frame is, if a link may start from there.
    fn site_for_links(&self, course: Course) -> Option<LinkSite> {
        let &frame = self.state.frames.last()?;
        let may_link = self.state.top.is_none() && !self.has_huge_number && self.may_hurry(course);
        may_link.then(|| LinkSite::of(frame))
    }

    /// Makes room for a burst of links that takes at most some steps, and says for how many links.
    #[inline]
    fn room_for_links(&mut self, chains: &Chains, direction: Direction, steps: u64) -> Result<u32, Stop> {
        let mut count = (self.clear_steps(direction, steps) / 2).min(STRIDE) as usize;
        if count * chains.most_words_per_link() > BURST {
            count = (BURST / chains.most_words_per_link()).max(1);
        }
        if count == 0 || self.state.bytes() <= SMALL_STATE {
            return Ok(count as u32);
        }
        let words = count * chains.most_words_per_link();
        let need = Need { words, slots: words + 3 * WINDOW, frames: count, notes: 0 };
        let room = match direction {
            Direction::Forward => self.state.make_room(need),
            Direction::Backward => self.state.make_room_to_undo(need),
        };
        match room {
            Ok(()) => Ok(count as u32),
            // Single steps would compact the heap again and again on their way to the same refusal.
            Err(limit) if direction == Direction::Backward && self.state.is_at_first_visited() => {
                Err(Stop::Limit(limit))
            }
            Err(_) => Ok(0),
        }
    }

    fn follow_links(&mut self, chains: &Chains, direction: Direction, first: u32, most: u32, floor: usize) -> Followed {
        if matches!(chains.lines()[first as usize].operation, Operation::Gap) {
            return Followed { links: 0, rewrites: 0, reached: first };
        }
        let deepest = self.state.deepest;
        let followed = follow(chains.lines(), &mut self.state, first, most, floor);
        let site = chains.site(followed.reached);
        let state = &mut self.state;
        if let Some(top) = state.frames.last_mut() {
            *top = site.frame(top.base);
            state.slots.resize(top.base as usize + self.code.procedure(site.side).slots, Value::UNIT);
        }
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
                state.visited.include(state.steps);
            }
        }
        followed
    }
}
