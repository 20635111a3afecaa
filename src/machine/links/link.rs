//! A link, and the loop that follows one link after another.

use super::operation::{self, JOIN_LIMIT, Operation, WINDOW};
use crate::machine::state::{Frame, State};
use crate::program::{SideId, Value};

/// Slots are added this many more at a time than a new frame needs.
const SPARE_SLOTS: usize = 64;

/// Two steps from one site to another, neither of which is trapped.
#[derive(Clone, Debug)]
pub struct Link {
    /// Its tests, which change nothing, then its effects.
    pub operations: Box<[Operation]>,
    /// What it does to the stack of frames.
    pub transfer: Transfer,
    /// Where it starts.
    pub from: Site,
    /// The first link of the site that it leads to.
    pub next: LinkId,
    /// The link to try if this one does not apply.
    pub otherwise: LinkId,
    /// 1 if one of its steps is a build.
    pub rewrites: u32,
}

/// The place of a link among those of its direction.
#[derive(Clone, Copy, Debug, Default)]
pub struct LinkId(pub u32);

/// A place inside a rule, between steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    /// The side that the frame matched.
    pub side: SideId,
    /// The frame's next instruction.
    pub place: u32,
}

/// What a link does to the stack of frames.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Transfer {
    /// The top frame goes on to another rule.
    Stay,
    /// The top frame spawns a term that is finished at once, and collects it.
    Visit,
    /// The top frame, which has `slots` slots, waits at a site under a new one.
    Push { waiting: Site, slots: u32 },
    /// The top frame goes, and the one under it, which must be waiting at this site, goes on.
    Pop(Site),
    /// There is no link here yet.
    Gap,
}

/// What following links came to.
#[derive(Clone, Copy)]
pub struct Followed {
    /// How many were followed.
    pub links: u32,
    /// The rewrites among them.
    pub rewrites: u32,
    /// The link or gap that would be tried next.
    pub reached: LinkId,
}

impl Site {
    /// Where a frame is.
    pub fn of(frame: Frame) -> Site {
        Site { side: frame.side, place: frame.place }
    }

    fn frame(self, base: u32) -> Frame {
        Frame { side: self.side, place: self.place, base }
    }
}

impl Link {
    /// What stands where a site's next link will go.
    pub fn gap(from: Site) -> Link {
        Link {
            operations: Box::default(),
            transfer: Transfer::Gap,
            from,
            next: LinkId::default(),
            otherwise: LinkId::default(),
            rewrites: 0,
        }
    }

    /// The most words of the heap, or slots, that it takes.
    pub fn appetite(&self) -> usize {
        let words = self.operations.len() * (JOIN_LIMIT + 1);
        match self.transfer {
            Transfer::Push { slots, .. } => words.max(slots as usize),
            _ => words,
        }
    }
}

/// Follows up to `most` links from one on, until none applies or the depth falls below `floor`.
///
/// The slots are left longer than the frames need, and the state's counts are left for the caller to update.
#[inline(never)]
pub fn follow(links: &[Link], state: &mut State, mut at: LinkId, most: u32, floor: usize) -> Followed {
    let State { heap, frames, slots, deepest, .. } = state;
    // The top frame is off the stack meanwhile; only its base is needed until the end.
    let Some(top) = frames.pop() else { return Followed { links: 0, rewrites: 0, reached: at } };
    let mut base = top.base;
    let mut left = most;
    let mut rewrites = 0;
    slots.resize(slots.len().max(base as usize + WINDOW), Value::UNIT);
    loop {
        let link = &links[at.0 as usize];
        // Each kind of transfer has a copy of this, which saves looking at the kind twice.
        macro_rules! perform_or_try_another {
            ($base:expr) => {
                let registers = slots.get_mut($base as usize..$base as usize + WINDOW);
                let Some(registers) = registers.and_then(<[Value]>::first_chunk_mut) else { break };
                if !operation::perform(&link.operations, registers, heap) {
                    at = link.otherwise;
                    continue;
                }
                at = link.next;
                left -= 1;
                rewrites += link.rewrites;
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
            Transfer::Push { waiting, slots: count } => {
                perform_or_try_another!(base);
                frames.push(waiting.frame(base));
                base += count;
                *deepest = frames.len().max(*deepest);
                if slots.len() < base as usize + WINDOW {
                    slots.resize(base as usize + WINDOW + SPARE_SLOTS, Value::UNIT);
                }
            }
            Transfer::Pop(waiting) => {
                let Some(&below) = frames.last().filter(|&&below| Site::of(below) == waiting) else {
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
    frames.push(links[at.0 as usize].from.frame(base));
    Followed { links: most - left, rewrites, reached: at }
}
