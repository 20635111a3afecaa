//! Running two steps at a time when nobody is watching them one by one.
//!
//! From inside a rule, one step builds a term and the next takes it apart again. A *link* does the work of both
//! without making that term: the two patterns are cancelled against each other, which leaves a few tests and moves.
//! Links are learnt by watching single steps, and wherever none applies, a single step is taken. So the single
//! stepper alone says what a program means, and every rewrite is still really done.

mod cancel;
mod learn;
mod operation;
mod registers;

use rustc_hash::FxHashMap;

use super::memory::Need;
use super::state::{Frame, State};
use super::{Machine, Stop, Trap};
use crate::program::{Direction, SideId, Value};
use operation::{JOIN_LIMIT, Operation, WINDOW};

/// How many links are followed between looks at the memory in use.
const STRIDE: u64 = 4096;

/// The most words, and the most slots, that links may take between those looks.
const BURST: usize = 1 << 19;

/// A state of fewer bytes is not given room for a burst in advance. Most runs are small, and would never use it.
const SMALL_STATE: usize = 1 << 20;

/// A site learns from this many misses, not counting its first: what happens only once is not worth a link.
const LESSONS: u8 = 16;

/// A place inside a rule, between steps.
type Site = (SideId, u32);

/// The links of one direction, for one set of traps.
#[derive(Clone, Default)]
pub struct Links {
    traps: Vec<Trap>,
    /// For each site, the place of its first link, and how often none of its links has applied.
    sites: FxHashMap<Site, (u32, u8)>,
    /// Each site's links make a chain, which ends in a gap where its next will go.
    links: Vec<Link>,
    /// The most words of the heap, or slots, that one of them takes.
    appetite: usize,
}

/// Two steps from one site to another, neither of which is trapped.
#[derive(Clone, Debug)]
struct Link {
    /// Its tests, which change nothing, then its effects.
    operations: Box<[Operation]>,
    transfer: Transfer,
    from: Site,
    /// The first link of the site that it leads to.
    next: u32,
    /// The link to try if this one does not apply.
    otherwise: u32,
    /// 1 if one of its steps is a build.
    rewrites: u32,
}

/// What a link does to the stack of frames.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
enum Transfer {
    /// The top frame goes on to another rule.
    Stay,
    /// The top frame spawns a term that is finished at once, and collects it.
    Visit,
    /// The top frame, which has `slots` slots, waits at this site under a new one.
    Push { waiting: Site, slots: u32 },
    /// The top frame goes, and the one under it, which must be waiting at this site, goes on.
    Pop(Site),
    /// There is no link here yet.
    Gap,
}

impl Links {
    /// Adds a gap for a site's next link.
    fn gap(&mut self, site: Site) -> u32 {
        self.links.push(Link {
            operations: Box::default(),
            transfer: Transfer::Gap,
            from: site,
            next: 0,
            otherwise: 0,
            rewrites: 0,
        });
        self.links.len() as u32 - 1
    }

    fn first(&mut self, site: Site) -> u32 {
        if !self.sites.contains_key(&site) {
            let gap = self.gap(site);
            self.sites.insert(site, (gap, 0));
        }
        self.sites[&site].0
    }

    /// Follows up to `most` links from one on, until none applies or the depth falls below `floor`. Gives their
    /// number, the rewrites among them, and the link or gap that would be tried next.
    #[inline(never)]
    fn follow(&self, state: &mut State, mut at: u32, most: u32, floor: usize) -> (u32, u32, u32) {
        let State { heap, frames, slots, deepest, .. } = state;
        // The top frame is off the stack meanwhile; only its base is needed until the end.
        let Some(top) = frames.pop() else { return (0, 0, at) };
        let (links, mut base, mut left, mut rewrites) = (&self.links[..], top.base, most, 0);
        slots.resize(slots.len().max(base as usize + WINDOW), Value::UNIT);
        loop {
            let link = &links[at as usize];
            // Each kind of transfer has a copy of this, which saves looking at the kind twice.
            macro_rules! perform_or_try_another {
                ($base:expr) => {
                    let registers = slots.get_mut($base as usize..$base as usize + WINDOW);
                    let Some(registers) = registers.and_then(<[Value]>::first_chunk_mut) else { break };
                    if !operation::perform(&link.operations, registers, heap) {
                        at = link.otherwise;
                        continue;
                    }
                    (at, left, rewrites) = (link.next, left - 1, rewrites + link.rewrites);
                };
            }
            match link.transfer {
                Transfer::Stay => {
                    perform_or_try_another!(base);
                }
                Transfer::Visit => {
                    perform_or_try_another!(base);
                    *deepest = (frames.len() + 1).max(*deepest);
                }
                Transfer::Push { waiting: (side, place), slots: count } => {
                    perform_or_try_another!(base);
                    frames.push(Frame { side, place, base });
                    (base, *deepest) = (base + count, frames.len().max(*deepest));
                    if slots.len() < base as usize + WINDOW {
                        slots.resize(base as usize + WINDOW + 64, Value::UNIT);
                    }
                }
                Transfer::Pop(waiting) => {
                    let Some(&below) = frames.last().filter(|below| (below.side, below.place) == waiting) else {
                        at = link.otherwise;
                        continue;
                    };
                    perform_or_try_another!(below.base);
                    frames.pop();
                    base = below.base;
                    if frames.len() < floor {
                        break;
                    }
                }
                Transfer::Gap => break,
            }
            if left == 0 {
                break;
            }
        }
        let (side, place) = links[at as usize].from;
        frames.push(Frame { side, place, base });
        (most - left, rewrites, at)
    }

    /// Fills a gap with the link for a machine's next two steps, if it is time to, and says whether it did.
    fn learn(&mut self, machine: &mut Machine, direction: Direction, gap: u32) -> bool {
        let site = self.links[gap as usize].from;
        let misses =
            self.sites.get_mut(&site).map_or(0, |(_, misses)| std::mem::replace(misses, misses.saturating_add(1)));
        let Some((link, to)) =
            (1..=LESSONS).contains(&misses).then(|| learn::link(machine, direction, &self.traps)).flatten()
        else {
            return false;
        };
        let pushed = if let Transfer::Push { slots, .. } = link.transfer { slots as usize } else { 0 };
        self.appetite = self.appetite.max(pushed).max(link.operations.len() * (JOIN_LIMIT + 1));
        self.links[gap as usize] = Link { next: self.first(to), otherwise: self.gap(site), ..link };
        true
    }
}

impl Machine {
    /// Takes up to `steps` steps, but pauses at the first state that a trap describes or that is shallower than
    /// `floor`. Says whether it paused.
    pub fn run_until(&mut self, direction: Direction, steps: u64, traps: &[Trap], floor: usize) -> Result<bool, Stop> {
        let shelf = direction.pick(0, 2) + usize::from(!traps.is_empty());
        let mut links = std::mem::take(&mut self.links[shelf]);
        if links.traps != traps {
            links = Links { traps: traps.into(), ..Links::default() };
        }
        let result = self.run_by_links(&mut links, direction, steps, floor);
        self.links[shelf] = links;
        result
    }

    fn run_by_links(
        &mut self,
        links: &mut Links,
        direction: Direction,
        steps: u64,
        floor: usize,
    ) -> Result<bool, Stop> {
        let start = self.steps();
        self.state.furthest = self.state.furthest.max(start);
        loop {
            let left = steps - self.steps().abs_diff(start);
            // A note on the trail is for the single stepper to read.
            let clear = direction
                .pick(left, self.steps().saturating_sub(self.state.trail.last().map_or(0, |note| note.step + 1)));
            let most = (left.min(clear) / 2).min(STRIDE);
            if let (None, Some(&frame), 1..) = (self.state.top, self.state.frames.last(), most)
                && self.may_link(direction, floor)
                && let Some(most) = self.room_for_links(links, most)
            {
                let first = links.first((frame.side, frame.place));
                let (count, reached) = self.follow_links(links, direction, first, most, floor);
                if self.depth() < floor {
                    return Ok(true);
                }
                if count == most || links.learn(self, direction, reached) {
                    continue;
                }
            } else if left == 0 {
                return Ok(false);
            }
            self.step(direction)?;
            if self.depth() < floor || links.traps.iter().any(|trap| self.is_in(trap)) {
                return Ok(true);
            }
        }
    }

    fn may_link(&self, direction: Direction, floor: usize) -> bool {
        !self.has_huge_number
            && self.depth() >= floor
            && (direction == Direction::Backward || self.state.exhausted().is_none())
    }

    /// Makes room for up to `most` links, and says for how many.
    #[inline]
    fn room_for_links(&mut self, links: &Links, most: u64) -> Option<u64> {
        let mut count = most as usize;
        if count * links.appetite > BURST {
            count = (BURST / links.appetite).max(1);
        }
        if self.state.bytes() > SMALL_STATE {
            let words = count * links.appetite;
            self.state.make_room(Need { words, slots: words + 2 * WINDOW, frames: count, notes: 0 }).ok()?;
        }
        Some(count as u64)
    }

    fn follow_links(&mut self, links: &Links, direction: Direction, first: u32, most: u64, floor: usize) -> (u64, u32) {
        if matches!(links.links[first as usize].transfer, Transfer::Gap) {
            return (0, first);
        }
        let deepest = self.state.deepest;
        let (count, rewrites, reached) = links.follow(&mut self.state, first, most as u32, floor);
        let (count, rewrites) = (u64::from(count), u64::from(rewrites));
        let end = self.state.frames.last().map_or(0, |top| top.base as usize + self.procedures().get(top.side).slots);
        let state = &mut self.state;
        state.slots.resize(end, Value::UNIT);
        (state.steps, state.rewrites, state.deepest) = match direction {
            Direction::Forward => (state.steps + 2 * count, state.rewrites + rewrites, state.deepest),
            Direction::Backward => (state.steps - 2 * count, state.rewrites - rewrites, deepest),
        };
        (count, reached)
    }
}
