//! Running reactions' routes on the machine, and remembering what came of them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::outcomes::Outcomes;
use super::undoing::Reversals;
use super::{Choice, Network, Parties, Undoing, fits};
use crate::alethe::machine::reaction::Failure;
use crate::alethe::machine::{Limit, RunOptions};
use crate::alethe::program::{SideId, Term};
use crate::soup::simulate::Halt;
use crate::soup::simulate::census::Census;

/// The most outcomes that are remembered before all are forgotten.
pub(super) const OUTCOMES_KEPT: usize = 500_000;

/// How routes are run, and what is known of them.
pub struct Routes {
    pub(super) run_options: RunOptions,
    /// The most steps that one may take.
    pub(super) steps: u64,
    outcomes: Outcomes,
    pub(super) reversals: Reversals,
    /// For choices that have stalled by chance, whether they may ever do otherwise.
    prospects: FxHashMap<Choice, bool>,
    /// How many have been run in a program with deliberate choices. Each has the next seed.
    pub runs: u64,
}

/// What came of running a route once.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// What it gave, or `None` if it stalled.
    pub given: Option<Given>,
    /// Whether another run might end otherwise.
    pub by_chance: bool,
}

/// What a route gave.
#[derive(Clone, Debug)]
pub struct Given {
    /// The parties of the rule's other side, then those that the route released.
    pub parties: Parties,
    /// Whether the reverse reaction takes them back.
    pub undoing: Undoing,
}

impl Routes {
    pub(super) fn new(run_options: RunOptions, steps: u64) -> Routes {
        Routes {
            run_options,
            steps,
            outcomes: Outcomes::default(),
            reversals: Reversals::default(),
            prospects: FxHashMap::default(),
            runs: 0,
        }
    }

    /// Forgets all that names a species.
    pub(super) fn forget(&mut self) {
        self.outcomes.clear();
        self.reversals.forget();
        self.prospects.clear();
    }
}

impl Network {
    /// What a choice gives this time. A route that makes a deliberate choice makes it afresh.
    #[inline]
    pub fn outcome(&mut self, census: &mut Census, choice: &Choice) -> Result<Outcome, Halt> {
        match self.routes.outcomes.get(choice) {
            Some(given) => Ok(Outcome { given, by_chance: false }),
            None => self.run_route(census, choice).map_err(Halt::Limit),
        }
    }

    /// Whether a choice that has stalled by chance may do otherwise.
    pub fn may_succeed(&mut self, census: &Census, choice: &Choice) -> bool {
        if let Some(&known) = self.routes.prospects.get(choice) {
            return known;
        }
        let reaction = &self.channels[choice.channel].reaction;
        let found = reaction.may_succeed(&terms(census, &choice.parties), self.routes.run_options, self.routes.steps);
        if self.routes.prospects.len() >= self.affordable(OUTCOMES_KEPT) {
            self.routes.prospects.clear();
        }
        self.routes.prospects.insert(choice.clone(), found);
        found
    }

    fn run_route(&mut self, census: &mut Census, choice: &Choice) -> Result<Outcome, String> {
        let side = self.side(choice);
        if self.code.has_choices {
            self.routes.runs += 1;
        }
        let seed = self.routes.run_options.seed.wrapping_add(self.routes.runs);
        let run_options = RunOptions { seed, ..self.routes.run_options };
        let reaction = &self.channels[choice.channel].reaction;
        let trial = reaction.apply(&terms(census, &choice.parties), run_options, self.routes.steps);
        let products = match trial.products() {
            Ok(products) => Some(products.map(|party| self.intern(census, party)).collect::<Result<Parties, _>>()?),
            Err(Failure::Stalled) => None,
            Err(failure) => return Err(self.complaint(side, failure)),
        };
        // Where there are choices, a route with sub-rules is run every time. It uses up a seed, which fixes the run.
        let uses_seed = self.code.has_choices && !self.code.program.rule(side.rule()).halves.is_empty();
        let may_choose = uses_seed || trial.was_by_chance();
        let given = products.map(|parties| {
            let written = self.code.program.parties(side.other());
            let is_plain = !may_choose && written.iter().zip(&parties).all(|(party, &id)| fits(party, &census[id]));
            let undoing = if is_plain { Undoing::Certain } else { Undoing::Untried { surprise: trial.surprise() } };
            Given { parties, undoing }
        });
        if self.routes.outcomes.count() >= self.affordable(OUTCOMES_KEPT) {
            self.routes.outcomes.clear();
        }
        if !may_choose {
            self.routes.outcomes.insert(choice, given.as_ref());
        }
        Ok(Outcome { given, by_chance: trial.was_by_chance() })
    }

    fn complaint(&self, side: SideId, failure: Failure) -> String {
        let program = &self.code.program;
        let memory_limit = self.routes.run_options.memory_limit;
        let fault = match failure {
            Failure::Limit(Limit::Memory) => {
                format!("reached its memory limit of {} MiB", memory_limit.div_ceil(1 << 20))
            }
            Failure::Limit(Limit::Number) => "reached the limit on numbers, which is 2^62".into(),
            Failure::Limit(limit) => format!("reached {}", limit.describe(memory_limit)),
            _ => format!("did not halt within its limit of {} steps", self.routes.steps),
        };
        format!("the route of the rule at {} {fault}", program.place(program.rule(side.rule()).span))
    }
}

pub(super) fn terms<'a>(census: &'a Census, parties: &Parties) -> SmallVec<[Term<'a>; 4]> {
    parties.iter().map(|&id| census[id].party.term()).collect()
}
