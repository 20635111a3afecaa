//! The reactions that could happen now, and firing one by hand.

use super::{CHOICE_LIMIT, Event, Halt, Soup};
use crate::alethe::program::SideId;
use crate::soup::network::{Choice, Outcome, Parties, RatedChoice};

/// A reaction that could happen now.
#[derive(Clone, Debug)]
pub struct Enabled {
    /// The side that it starts from.
    pub side: SideId,
    /// Which reaction, and of which species.
    pub choice: Choice,
    /// What it would give.
    pub products: Products,
    /// Its rate constant times the number of ways to choose its parties.
    pub rate: f64,
}

/// What a reaction would give.
#[derive(Clone, Debug, PartialEq)]
pub enum Products {
    /// Always these.
    Certain(Parties),
    /// Its route makes a deliberate choice, on which they depend. Some ways may stall.
    ByChance,
}

/// Some of the reactions that could happen now.
#[derive(Clone, Debug, Default)]
pub struct Reactions {
    /// The reactions.
    pub listed: Vec<Enabled>,
    /// Whether there are no others.
    pub are_all: bool,
}

impl Soup {
    /// Whether it is certain that no reaction is possible.
    pub fn is_stuck(&mut self) -> Result<bool, Halt> {
        // The first choice usually settles it, which spares listing the rest.
        let mut reactions = self.enabled(1, 1)?;
        if reactions.listed.is_empty() {
            reactions = self.enabled(1, CHOICE_LIMIT)?;
        }
        Ok(reactions.are_all && reactions.listed.is_empty())
    }

    /// Up to `most` reactions that could happen now, among the first `tries` choices.
    pub fn enabled(&mut self, most: usize, tries: usize) -> Result<Reactions, Halt> {
        let choices = self.network.choices(&self.census, tries);
        let mut listed = Vec::new();
        for RatedChoice { choice, rate } in choices.listed {
            if listed.len() == most {
                return Ok(Reactions { listed, are_all: false });
            }
            if let Some(products) = self.foresee(&choice)? {
                listed.push(Enabled { side: self.network.side(&choice), choice, products, rate });
            }
        }
        Ok(Reactions { listed, are_all: choices.are_all })
    }

    /// What a choice would give, or `None` if it is certain to stall. Looking uses up no luck.
    fn foresee(&mut self, choice: &Choice) -> Result<Option<Products>, Halt> {
        let routes_run = self.network.routes.runs;
        let outcome = self.network.outcome(&mut self.census, choice);
        self.network.routes.runs = routes_run;
        let Outcome { given, by_chance } = outcome?;
        if !by_chance {
            return Ok(given.map(|given| Products::Certain(given.parties)));
        }
        let may_succeed = given.is_some() || self.network.may_succeed(&self.census, choice);
        Ok(may_succeed.then_some(Products::ByChance))
    }

    /// Makes a reaction that was just listed happen, after the mean wait. One that stalls by chance is tried again.
    pub fn fire(&mut self, choice: &Choice) -> Result<(), Halt> {
        let before = self.moment();
        for _ in 0..self.chance_stall_limit {
            if let Some(given) = self.network.outcome(&mut self.census, choice)?.given {
                let time = self.time + 1.0 / self.network.rate();
                return self.happen(before, Event { time, choice: choice.clone(), given });
            }
        }
        Err(self.unlucky())
    }
}
