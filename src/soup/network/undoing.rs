//! How likely the reverse reaction is to undo an event, once it has picked the event's products.

use rustc_hash::FxHashMap;

use super::routes::{OUTCOMES_KEPT, terms};
use super::{Network, Parties, ReactionChoice, fits};
use crate::alethe::machine::reaction::{Reaction, RouteRun, WayVerdict};
use crate::alethe::program::SideId;

/// The most ways through the reverse route's deliberate choices that are tried.
pub const WAYS_BACK: usize = 1024;

/// What running a route forwards shows about running it back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Undoing {
    /// It gives back what was taken, as any reversible route does.
    Certain,
    /// It has to be tried: there may be choices on the way, or the products no longer match the rule.
    Untried {
        /// Minus the logarithm of the chance that the route had of going as it did.
        surprise: f64,
    },
}

/// The reverse reactions that have been tried. They are no channels, since opening one would change a seed's run.
#[derive(Default)]
pub struct Reversals {
    reactions: FxHashMap<SideId, Option<Reaction>>,
    surprises: FxHashMap<ChoiceWithProducts, f64>,
}

/// A choice, and one thing that it has given.
#[derive(PartialEq, Eq, Hash)]
struct ChoiceWithProducts {
    choice: ReactionChoice,
    products: Parties,
}

impl Reversals {
    /// Forgets all that names a species.
    pub(super) fn forget(&mut self) {
        self.surprises.clear();
    }
}

impl Network {
    /// Minus the logarithm of the chance that the reverse route turns what a choice gave back into its parties. It is
    /// infinite if no way does, and NaN if there are too many ways to try.
    pub fn surprise_of_undoing(&mut self, choice: &ReactionChoice, products: &Parties) -> f64 {
        let event = ChoiceWithProducts { choice: choice.clone(), products: products.clone() };
        if let Some(&known) = self.routes.reversals.surprises.get(&event) {
            return known;
        }
        let surprise = match self.way_back(&event) {
            WayVerdict::Found { surprise } => surprise,
            WayVerdict::None => f64::INFINITY,
            WayVerdict::Unknown => f64::NAN,
        };
        if self.routes.reversals.surprises.len() >= self.affordable(OUTCOMES_KEPT) {
            self.routes.reversals.forget();
        }
        self.routes.reversals.surprises.insert(event, surprise);
        surprise
    }

    fn way_back(&mut self, event: &ChoiceWithProducts) -> WayVerdict {
        let side = self.channel(&event.choice).side;
        let program = &self.code.program;
        let start = mirrored(&event.products, program.parties(side.other()).len());
        let end = terms(&self.species, &mirrored(&event.choice.parties, program.parties(side).len()));
        let reactions = &mut self.routes.reversals.reactions;
        let reverse = reactions.entry(side).or_insert_with(|| Reaction::new(&self.code, side.other()));
        let Some(reverse) = reverse.as_ref().filter(|reverse| reverse.needs.len() == start.len()) else {
            return WayVerdict::Unknown;
        };
        if !reverse.needs.iter().zip(&start).all(|(need, &id)| fits(need, &self.species[id])) {
            return WayVerdict::None;
        }
        let gives_back = |run: &RouteRun| {
            run.products().is_ok_and(|products| products.zip(&end).all(|(product, &party)| product.equals(party)))
        };
        reverse.find_way(
            &terms(&self.species, &start),
            self.routes.run_options,
            self.routes.steps,
            WAYS_BACK,
            gives_back,
        )
    }
}

/// Parties as the reverse reaction meets them: those of the head in the same order, and those of the route backwards.
fn mirrored(parties: &Parties, in_head: usize) -> Parties {
    let mut mirrored = parties.clone();
    mirrored[in_head..].reverse();
    mirrored
}
