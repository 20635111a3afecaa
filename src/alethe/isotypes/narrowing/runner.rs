//! Short runs on the ordinary machine, watched step by step.

use super::induction::Induction;
use super::stall::{FoundStall, blocking_hole, sites};
use super::stubs::{Reply, Stubs};
use crate::alethe::analysis::stall::{StallCause, StallReport};
use crate::alethe::isotypes::budget::{Budget, REWRITES_PER_RUN, SEARCH, Spent};
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::{Machine, Pace, RunOptions, Stop};
use crate::alethe::program::{Meaning, Pattern, RuleId, Term, name_of};
use crate::base::Direction;

/// A run is dropped if a term that would be looked at has more parts than this.
const PARTS_LIMIT: usize = 5000;

/// What a run takes from outside. One that reads a file is dropped before it can.
pub const RUN_OPTIONS: RunOptions = RunOptions {
    read_file: |_| Err("no file is read while checking".into()),
    memory_limit: 16 << 20,
    seed: 0,
    pace: Pace::NO_LEAPS,
};

/// Makes runs, and pays for them.
pub struct Runner<'a> {
    pub(super) rules: &'a Rules<'a>,

    /// What each run is made from.
    blank: Machine,
    /// What is left.
    pub budget: Budget,
}

/// What answers some of a run's calls in place of the rules.
pub enum Oracle<'a, 'b> {
    None,
    Stubs(&'a mut Stubs<'b>),
    Induction(&'a mut Induction<'b>),
}

/// How a run ended.
#[derive(Clone, Debug)]
pub enum Ending {
    /// It halted as this term, after some steps.
    Halted(Pattern),
    /// It halted where it began.
    Unmoved,
    Stalled(FoundStall),
    /// It called a hole, read a file, made a deliberate choice, or went on for too long.
    Dropped,
}

impl<'a> Runner<'a> {
    /// One that has made no runs.
    pub fn new(rules: &'a Rules<'a>) -> Runner<'a> {
        let blank = Machine::blank(rules.code, RUN_OPTIONS);
        Runner { rules, blank, budget: Budget::shared(SEARCH) }
    }

    /// Runs a whole term just as it is. Past the rewrites that any run has, it draws on `spare`.
    pub fn run(&mut self, start: Term, spare: &mut usize, oracle: Oracle) -> Result<Ending, Spent> {
        let mut rewrites = REWRITES_PER_RUN + *spare;
        let ending = self.finish(self.blank.holding(start), &mut rewrites, oracle);
        *spare = rewrites.min(*spare);
        ending
    }

    /// Takes a machine to its end, unless it uses up `rewrites`, of which each rule that it enters takes one.
    pub fn finish(&mut self, mut machine: Machine, rewrites: &mut usize, mut oracle: Oracle) -> Result<Ending, Spent> {
        loop {
            self.budget.spend(1)?;
            if let Some(ending) = call_hole(&mut machine, &mut oracle) {
                return Ok(ending);
            }
            if let Oracle::Induction(induction) = &mut oracle
                && let Some((call, None)) = machine.top().filter(|_| machine.depth() > 0)
                && let Some(answer) = induction.answer(call)
            {
                machine.answer_with(answer.term());
            }
            let depth_of_term = machine.top().map(|_| machine.depth());
            if let Err(stop) = machine.step(Direction::Forward) {
                return self.ending(&machine, stop);
            }
            let has_matched = machine.top().is_none() && depth_of_term == Some(machine.depth());
            let entered = machine.innermost().filter(|_| has_matched).and_then(|frame| frame.side());
            if entered.is_some_and(|side| side.rule() != RuleId::DUP) {
                if *rewrites == 0 || machine.has_chosen() {
                    return Ok(Ending::Dropped);
                }
                *rewrites -= 1;
                if let Some(ending) = self.before_magic(&machine)? {
                    return Ok(ending);
                }
            }
        }
    }

    /// Ends a run that has entered a magic rule whose answer would not hold for every filling of the holes.
    fn before_magic(&mut self, machine: &Machine) -> Result<Option<Ending>, Spent> {
        let Some(frame) = machine.innermost() else { return Ok(None) };
        let Some(magic) = frame.rule().and_then(|rule| rule.magic) else { return Ok(None) };
        let [first, second] = magic.inputs.map(|slot| frame.value(slot));
        Ok(match magic.meaning {
            Meaning::Dup => None,
            Meaning::Equal if is_small(first) => match blocking_hole(second, first) {
                Some(_) => {
                    Some(Ending::Stalled(self.with_missed(&StallReport::unequal(first, second), sites(machine))?))
                }
                None => None,
            },
            Meaning::Equal | Meaning::Read => Some(Ending::Dropped),
        })
    }

    fn ending(&mut self, machine: &Machine, stop: Stop) -> Result<Ending, Spent> {
        self.budget.spend(machine.bytes() / 256)?;
        Ok(match (stop, machine.top()) {
            (Stop::Halted, Some((_, None))) => Ending::Unmoved,
            (Stop::Halted, Some((term, _))) if is_small(term) => Ending::Halted(Pattern::of(term)),
            (Stop::Stalled(stall), _) => match self.stall(machine, stall)? {
                Some(stall) if !is_unknown_name(&stall) => Ending::Stalled(stall),
                _ => Ending::Dropped,
            },
            _ => Ending::Dropped,
        })
    }
}

/// Sharing can make a term exponentially larger than the run that made it.
pub(super) fn is_small(term: Term) -> bool {
    term.parts().nth(PARTS_LIMIT).is_none()
}

fn is_named_by_hole(term: Term) -> bool {
    name_of(term).is_some_and(|name| name.as_hole().is_some())
}

/// Whether a composite such as `(p x y)` has stalled only because nothing says what `p` could be.
fn is_unknown_name(stall: &FoundStall) -> bool {
    stall.report.cause == StallCause::Composite
        && is_named_by_hole(stall.report.term.term())
        && stall.blocking_hole().is_none()
}

/// Deals with a term that has just been spawned and whose name is a hole. Gives the ending, if that ends the run.
fn call_hole(machine: &mut Machine, oracle: &mut Oracle) -> Option<Ending> {
    let Some((term, None)) = machine.top().filter(|&(term, _)| is_named_by_hole(term)) else { return None };
    let is_nested = machine.innermost().is_some_and(|frame| matches!(frame.next().operation, Operation::Land(_)));
    let answer = match oracle {
        Oracle::None | Oracle::Induction(_) => return (!is_nested).then_some(Ending::Dropped),
        // A relation's name is halting with any arguments.
        Oracle::Stubs(_) if is_nested => Pattern::of(term),
        Oracle::Stubs(stubs) => match stubs.reply(term) {
            Reply::Answer(answer) => answer,
            Reply::Unknown => return Some(Ending::Dropped),
            Reply::Refusal => {
                let report = StallReport::new(StallCause::Passed, Pattern::of(term));
                return Some(Ending::Stalled(FoundStall { report, missed: Vec::new(), sites: sites(machine) }));
            }
        },
    };
    machine.answer_with(answer.term());
    None
}
