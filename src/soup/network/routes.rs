//! What a choice gives: one outcome of its route for a seed, or the distribution of them all.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::outcomes::CertainOutcomes;
use super::species::SpeciesTable;
use super::undoing::Reversals;
use super::{Network, Parties, ReactionChoice, Undoing, fits};
use crate::alethe::machine::reaction::{RouteFailure, RouteRun, WAYS_EXPLORED, WaySearch};
use crate::alethe::machine::{Limit, RunOptions};
use crate::alethe::program::{SideId, Term};

/// The most outcomes that are remembered before all are forgotten.
pub(super) const OUTCOMES_KEPT: usize = 500_000;

/// How routes are run, and what is known of them.
pub(super) struct Routes {
    pub run_options: RunOptions,
    /// The most steps that one may take.
    pub steps: u64,
    outcomes: CertainOutcomes,
    pub reversals: Reversals,
    /// For choices that have stalled by chance, whether they may ever do otherwise.
    prospects: FxHashMap<ReactionChoice, bool>,
}

/// What came of running a route once.
#[derive(Clone, Debug)]
pub struct RouteOutcome {
    /// `None` if it stalled.
    pub products: Option<Products>,
    /// Whether another run might end otherwise.
    pub by_chance: bool,
}

#[derive(Clone, Debug)]
pub struct Products {
    /// The parties of the rule's other side, then those that the route released.
    pub parties: Parties,
    /// Whether the reverse reaction takes them back.
    pub undoing: Undoing,
}

/// The chance of each thing that a route may give. What is left is the chance that it stalls.
pub(super) struct ProductDistribution {
    pub chances: IndexMap<Parties, f64, FxBuildHasher>,
    /// Whether every way through the route has been counted.
    pub is_whole: bool,
}

impl Routes {
    pub fn new(run_options: RunOptions, steps: u64) -> Routes {
        Routes {
            run_options,
            steps,
            outcomes: CertainOutcomes::default(),
            reversals: Reversals::default(),
            prospects: FxHashMap::default(),
        }
    }

    /// Forgets all that names a species.
    pub fn forget(&mut self) {
        self.outcomes.clear();
        self.reversals.forget();
        self.prospects.clear();
    }
}

impl Network {
    /// What a choice gives, if that is certain and is remembered.
    #[inline]
    pub fn known_outcome(&self, choice: &ReactionChoice) -> Option<RouteOutcome> {
        self.routes.outcomes.get(choice).map(|products| RouteOutcome { products, by_chance: false })
    }

    /// Runs a choice's route, which makes its deliberate choices by a seed.
    pub fn run_route(&mut self, choice: &ReactionChoice, seed: u64) -> Result<RouteOutcome, String> {
        let run_options = RunOptions { seed, ..self.routes.run_options };
        let reaction = &self.channel(choice).reaction;
        let run = reaction.apply(&terms(&self.species, &choice.parties), run_options, self.routes.steps);
        self.take_in(choice, &run)
    }

    /// Goes every way through a choice's route, until it has given `most` different things.
    pub(super) fn distribution(&mut self, choice: &ReactionChoice, most: usize) -> Result<ProductDistribution, String> {
        let mut chances = IndexMap::default();
        if most > 0
            && let Some(known) = self.known_outcome(choice)
        {
            chances.extend(known.products.map(|products| (products.parties, 1.0)));
            return Ok(ProductDistribution { chances, is_whole: true });
        }
        let mut search = WaySearch::new(self.routes.run_options, self.routes.steps, WAYS_EXPLORED);
        while chances.len() < most {
            let next = search.run_next(&self.channel(choice).reaction, &terms(&self.species, &choice.parties));
            let Some(run) = next else { break };
            if let Some(products) = self.take_in(choice, &run)?.products {
                *chances.entry(products.parties).or_default() += (-run.surprise()).exp();
            }
        }
        Ok(ProductDistribution { chances, is_whole: search.is_complete() })
    }

    /// Whether a choice that has had some outcome is not certain to stall. Finding out adds no species.
    pub fn may_succeed(&mut self, choice: &ReactionChoice, outcome: &RouteOutcome) -> bool {
        outcome.products.is_some() || (outcome.by_chance && self.has_way_through(choice))
    }

    fn has_way_through(&mut self, choice: &ReactionChoice) -> bool {
        if let Some(&known) = self.routes.prospects.get(choice) {
            return known;
        }
        let reaction = &self.channel(choice).reaction;
        let Routes { run_options, steps, .. } = self.routes;
        let found = reaction.may_succeed(&terms(&self.species, &choice.parties), run_options, steps);
        if self.routes.prospects.len() >= self.affordable(OUTCOMES_KEPT) {
            self.routes.prospects.clear();
        }
        self.routes.prospects.insert(choice.clone(), found);
        found
    }

    /// Makes species of what a choice's route gave, and remembers that if it is certain.
    fn take_in(&mut self, choice: &ReactionChoice, run: &RouteRun) -> Result<RouteOutcome, String> {
        let side = self.channel(choice).side;
        let parties = match run.products() {
            Ok(products) => Some(products.map(|party| self.intern(party)).collect::<Result<Parties, _>>()?),
            Err(RouteFailure::Stalled) => None,
            Err(failure) => return Err(self.complaint(side, failure)),
        };
        // Where there are choices, a route with sub-rules is run every time. It uses up a seed, which fixes the run.
        let uses_seed = self.code.has_choices && !self.code.program.rule(side.rule()).halves.is_empty();
        let may_choose = uses_seed || run.was_by_chance();
        let products = parties.map(|parties| {
            let mut written = self.code.program.parties(side.other()).iter().zip(&parties);
            let is_plain = !may_choose && written.all(|(party, &id)| fits(party, &self.species[id]));
            let undoing = if is_plain { Undoing::Certain } else { Undoing::Untried { surprise: run.surprise() } };
            Products { parties, undoing }
        });
        if self.routes.outcomes.count() >= self.affordable(OUTCOMES_KEPT) {
            self.routes.outcomes.clear();
        }
        if !may_choose {
            self.routes.outcomes.insert(choice, products.as_ref());
        }
        Ok(RouteOutcome { products, by_chance: run.was_by_chance() })
    }

    fn complaint(&self, side: SideId, failure: RouteFailure) -> String {
        let program = &self.code.program;
        let memory_limit = self.routes.run_options.memory_limit;
        let fault = match failure {
            RouteFailure::Limit(Limit::Memory) => {
                format!("reached its memory limit of {} MiB", memory_limit.div_ceil(1 << 20))
            }
            RouteFailure::Limit(Limit::Number) => "reached the limit on numbers, which is 2^62".into(),
            RouteFailure::Limit(limit) => format!("reached {}", limit.describe(memory_limit)),
            _ => format!("did not halt within its limit of {} steps", self.routes.steps),
        };
        format!("the route of the rule at {} {fault}", program.place(program.rule(side.rule()).span))
    }
}

pub(super) fn terms<'a>(species: &'a SpeciesTable, parties: &Parties) -> SmallVec<[Term<'a>; 4]> {
    parties.iter().map(|&id| species[id].party.term()).collect()
}
