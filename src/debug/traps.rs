//! States to pause in: as they are asked for in either language, and as a machine looks out for them.
//!
//! Each is a fact about one state, so a run pauses at the same states in both directions.

use super::ProgramLine;

/// What a breakpoint waits for.
#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    /// A use of what is written on a line.
    Line(ProgramLine),
    /// A term that fits a typed pattern.
    Term { pattern: String },
    /// A variable that has just been bound to a value that fits one.
    Binding { name: String, pattern: String },
}

/// Where a movement pauses.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pause {
    /// At any of the run's breakpoints.
    Breakpoint,
    /// Where a breakpoint on a line would.
    Line(ProgramLine),
    /// At each use of the rule or definition that a line is a part of.
    Use(ProgramLine),
    /// After a step that is not the library's.
    OwnRule,
}

/// A run's breakpoints and pauses, in its machine's own terms.
pub(super) struct Traps<Trap> {
    breakpoints: Vec<Armed<Trap>>,
    /// The pauses of the latest course. A movement asks for the same ones in each of its slices.
    pauses: Vec<Pause>,
    /// What those come to.
    traps: Vec<Trap>,
}

struct Armed<Trap> {
    trap: Trap,
    /// The place of its breakpoint among those that were set.
    breakpoint: usize,
}

impl<Trap: Clone> Traps<Trap> {
    pub fn none() -> Self {
        Traps { breakpoints: Vec::new(), pauses: Vec::new(), traps: Vec::new() }
    }

    /// Given the traps of each breakpoint in turn.
    pub fn of_breakpoints(breakpoints: impl Iterator<Item = Vec<Trap>>) -> Self {
        let arm =
            |(breakpoint, traps): (usize, Vec<Trap>)| traps.into_iter().map(move |trap| Armed { trap, breakpoint });
        Traps { breakpoints: breakpoints.enumerate().flat_map(arm).collect(), ..Traps::none() }
    }

    pub fn first_breakpoint(&self, holds: impl Fn(&Trap) -> bool) -> Option<usize> {
        self.breakpoints.iter().find(|armed| holds(&armed.trap)).map(|armed| armed.breakpoint)
    }

    /// The traps for some pauses, given those for any that is not at a breakpoint.
    pub fn for_pauses(&mut self, pauses: &[Pause], traps_of: impl Fn(Pause) -> Vec<Trap>) -> &[Trap] {
        if self.pauses != pauses {
            self.pauses = pauses.into();
            self.traps.clear();
            for &pause in pauses {
                match pause {
                    Pause::Breakpoint => self.traps.extend(self.breakpoints.iter().map(|armed| armed.trap.clone())),
                    _ => self.traps.extend(traps_of(pause)),
                }
            }
        }
        &self.traps
    }
}
