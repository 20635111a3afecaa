//! Lazy narrowing: the smallest inputs that go wrong, found on the ordinary machine.
//!
//! A run starts with a *hole* for each argument. That is an atom which no text can mention and which `Dup` accepts, so
//! a run that halts stands for every filling. If a stalled term differs from a pattern only at holes, the first is given
//! each constructor of its type in turn. Before anything is reported, the holes get their smallest values and the run
//! is made again.

mod culprit;
mod holes;
mod induction;
mod runner;
mod stall;
mod stubs;
mod witness;

use std::collections::BTreeMap;

pub use culprit::{Culprit, Fault};
pub use holes::Input;
pub use runner::{Ending, Oracle, RUN_OPTIONS, Runner};
pub use stall::FoundStall;
pub use witness::Witness;

use holes::{Filling, Holes};
use induction::Induction;
use stubs::Stubs;

use super::budget::{RUNS_PER_DECLARED_DIRECTION, RUNS_PER_DIRECTION, SPARE_DECLARED_REWRITES, Spent};
use super::constructor::Constructor;
use super::types::{Alternative, Breadth, Fit, Isotype, Membership, Misfit, SetId, Smallest};
use crate::alethe::analysis::stall::StallCause;
use crate::alethe::program::{Pattern, Term, Value};
use crate::base::Direction;

/// What is tried where a value of which nothing is known must equal another.
const ZERO: &Alternative = &Alternative { constructor: Constructor::ZERO, fields: Vec::new() };

/// The inputs of one direction of an isotype, smallest first.
pub struct Narrowing<'a> {
    isotype: &'a Isotype,
    smallest: &'a Smallest<'a>,
    direction: Direction,
    source: IsotypeSource,
    holes: Holes,
    /// The input with nothing chosen.
    start: Pattern,
    queue: BTreeMap<Rank, Input>,
    queued: usize,
    runs_left: usize,
    spare_rewrites: usize,
    /// Whether some inputs will never be tried.
    has_gaps: bool,
}

/// Where an isotype comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum IsotypeSource {
    /// It only proposes inputs.
    Inferred,
    /// It is a claim, so results are held to it too.
    Declared,
}

impl IsotypeSource {
    fn runs(self) -> usize {
        match self {
            IsotypeSource::Inferred => RUNS_PER_DIRECTION,
            IsotypeSource::Declared => RUNS_PER_DECLARED_DIRECTION,
        }
    }

    fn spare_rewrites(self) -> usize {
        match self {
            IsotypeSource::Inferred => 0,
            IsotypeSource::Declared => SPARE_DECLARED_REWRITES,
        }
    }
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    size: usize,
    order: usize,
}

/// What became of one input, whatever is in its holes.
#[derive(Clone, Debug)]
pub struct InputOutcome {
    pub input: Input,
    /// What became of it.
    pub verdict: InputVerdict,
}

/// The kinds of [`InputOutcome`].
#[derive(Clone, Debug)]
pub enum InputVerdict {
    Answered,
    /// It halts outside the declared type. There is no one part to blame if the end has another number of items.
    Strays(Option<Misfit>),
    /// It has no answer.
    Stalls(FoundStall),
    /// It stalls for want of a constructor in this hole, whose type is a variable.
    LooksInside(FoundStall, Value),
}

/// What one run leads to.
enum RunResult {
    InputOutcome(InputVerdict),
    /// The input must be tried with each constructor in a hole.
    Split {
        hole: Value,
        in_equality: bool,
    },
    Nothing,
}

impl<'a> Narrowing<'a> {
    /// A search that has made no run yet.
    pub fn new(
        isotype: &'a Isotype,
        smallest: &'a Smallest<'a>,
        direction: Direction,
        source: IsotypeSource,
    ) -> Narrowing<'a> {
        let mut holes = Holes::default();
        let first = holes.first_input(&isotype.grammar, isotype.relation.start(direction));
        let mut search = Narrowing {
            isotype,
            smallest,
            direction,
            source,
            holes,
            start: first.term.clone(),
            queue: BTreeMap::new(),
            queued: 0,
            runs_left: source.runs(),
            spare_rewrites: source.spare_rewrites(),
            has_gaps: false,
        };
        search.enqueue(first);
        search
    }

    /// The way in which it runs.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// The type of a word, if it is one of this search's holes.
    pub fn type_of(&self, value: Value) -> Option<SetId> {
        self.holes.type_of(value)
    }

    /// Whether every input of the type has been accounted for.
    pub fn is_exhausted(&self) -> bool {
        self.queue.is_empty() && !self.has_gaps
    }

    /// The next outcome, unless the inputs or the runs that are allowed have all been used.
    pub fn next(&mut self, runner: &mut Runner) -> Result<Option<InputOutcome>, Spent> {
        while self.runs_left > 0
            && let Some((_, input)) = self.queue.pop_first()
        {
            self.runs_left -= 1;
            match self.try_input(input.term.term(), runner)? {
                RunResult::InputOutcome(verdict) => return Ok(Some(InputOutcome { input, verdict })),
                RunResult::Split { hole, in_equality } => self.split(&input, hole, in_equality, runner)?,
                RunResult::Nothing => self.has_gaps = true,
            }
        }
        Ok(None)
    }

    /// Runs an input, with no recursive call followed that induction can answer.
    fn run_by_induction(&mut self, input: Term, runner: &mut Runner) -> Result<Ending, Spent> {
        let Narrowing { isotype, direction, .. } = *self;
        let start = self.start.term();
        let mut induction = Induction { isotype, direction, start, input, holes: &mut self.holes, has_answered: false };
        let ending = runner.run(input, &mut 0, Oracle::Induction(&mut induction))?;
        match ending {
            // It may have gone wrong only for want of the real results.
            Ending::Stalled(_) | Ending::Dropped if induction.has_answered => runner.run(input, &mut 0, Oracle::None),
            _ => Ok(ending),
        }
    }

    fn run_with_stubs(&mut self, input: Term, runner: &mut Runner) -> Result<Ending, Spent> {
        let mut stubs =
            Stubs { isotype: self.isotype, smallest: self.smallest, holes: &mut self.holes, has_answered: false };
        let ending = runner.run(input, &mut self.spare_rewrites, Oracle::Stubs(&mut stubs))?;
        // A stub gives only one of the answers that a real relation could.
        self.has_gaps |= stubs.has_answered;
        Ok(ending)
    }

    fn try_input(&mut self, start: Term, runner: &mut Runner) -> Result<RunResult, Spent> {
        let ending = match self.source {
            IsotypeSource::Inferred if start.infix_place().is_some() => self.run_by_induction(start, runner)?,
            IsotypeSource::Declared if !self.isotype.conditions.is_empty() => self.run_with_stubs(start, runner)?,
            _ => runner.run(start, &mut self.spare_rewrites, Oracle::None)?,
        };
        Ok(match ending {
            Ending::Dropped => RunResult::Nothing,
            Ending::Stalled(stall) => self.after_stall(stall),
            Ending::Halted(_) if self.source == IsotypeSource::Inferred => {
                RunResult::InputOutcome(InputVerdict::Answered)
            }
            Ending::Halted(end) => self.after_halt(end.term(), runner)?,
            Ending::Unmoved => {
                let stall = runner.unmoved(start)?;
                let could_be_end = self.source == IsotypeSource::Declared && stall.blocking_hole().is_none();
                match could_be_end.then(|| self.after_halt(start, runner)).transpose()? {
                    None | Some(RunResult::InputOutcome(InputVerdict::Strays(_))) => self.after_stall(stall),
                    Some(result) => result,
                }
            }
        })
    }

    fn after_halt(&self, end: Term, runner: &mut Runner) -> Result<RunResult, Spent> {
        let mut membership = Membership::with_holes(&self.isotype.grammar, self.holes.types());
        let fit = membership.whole(end, self.isotype.relation.end(self.direction));
        runner.budget.spend(membership.work / 4)?;
        Ok(match fit {
            Some(Fit::Yes) => RunResult::InputOutcome(InputVerdict::Answered),
            Some(Fit::Depends(hole)) => RunResult::Split { hole, in_equality: false },
            Some(Fit::No(misfit)) => RunResult::InputOutcome(InputVerdict::Strays(Some(misfit))),
            None => RunResult::InputOutcome(InputVerdict::Strays(None)),
        })
    }

    fn after_stall(&mut self, stall: FoundStall) -> RunResult {
        let Some(hole) = stall.blocking_hole() else { return RunResult::InputOutcome(InputVerdict::Stalls(stall)) };
        let in_equality = stall.report.cause == StallCause::Unequal;
        if self.holes.type_of(hole).is_none_or(|set| self.isotype.grammar[set].variable_name.is_none()) {
            return RunResult::Split { hole, in_equality };
        }
        self.has_gaps = true;
        RunResult::InputOutcome(if in_equality {
            InputVerdict::Stalls(stall)
        } else {
            InputVerdict::LooksInside(stall, hole)
        })
    }

    fn split(&mut self, input: &Input, hole: Value, in_equality: bool, runner: &mut Runner) -> Result<(), Spent> {
        let is_in_input = input.term.term().parts().any(|part| part.value == hole);
        let Some(set) = self.holes.type_of(hole).filter(|_| is_in_input) else { return Ok(()) };
        let set = &self.isotype.grammar[set];
        self.has_gaps |= set.breadth != Breadth::Listed;
        let mut fillings: Vec<Filling> = set.alternatives.iter().map(Filling::Alternative).collect();
        fillings.extend(set.variables.iter().copied().map(Filling::Variable));
        if in_equality && fillings.is_empty() && set.breadth == Breadth::Everything {
            fillings.push(Filling::Alternative(ZERO));
        }
        let mixes_kinds = set.mixes_kinds();
        for filling in fillings {
            let filled = self.holes.filled(input, hole, filling, mixes_kinds);
            runner.budget.spend(1 + filled.term.bytes() / 64)?;
            self.enqueue(filled);
        }
        Ok(())
    }

    fn enqueue(&mut self, input: Input) {
        let Some(size) = self.holes.least_size(&input, self.smallest) else {
            self.has_gaps = true;
            return;
        };
        self.queue.insert(Rank { size, order: self.queued }, input);
        self.queued += 1;
        // An input with this many before it will never have its turn.
        if self.queue.len() > self.runs_left {
            self.queue.pop_last();
            self.has_gaps = true;
        }
    }
}
