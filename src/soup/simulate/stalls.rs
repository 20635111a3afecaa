//! Drawing an event where nearly every draw comes to nothing, by trying each choice in turn.

use rand::RngExt;
use rand_xoshiro::SplitMix64;

use super::{CHOICE_LIMIT, Clock, Event, Halt, SHORT_PATIENCE, Soup};
use crate::soup::network::{Choice, Given, RatedChoice};

/// A reaction that is not certain to stall.
pub(super) struct Candidate {
    choice: Choice,
    rate: f64,
    /// What came of running its route to find that out. It serves for the first time that it is drawn.
    first_try: Try,
}

enum Try {
    Gave(Given),
    Stalled,
    Used,
}

impl Soup {
    /// Whether trying every choice costs little.
    pub(super) fn has_few_choices(&self) -> bool {
        self.network.choices(&self.census, SHORT_PATIENCE as usize).are_all
    }

    /// Every reaction that is not certain to stall, unless there are too many choices to try.
    pub(super) fn candidates(&mut self) -> Result<Option<Vec<Candidate>>, Halt> {
        let choices = self.network.choices(&self.census, CHOICE_LIMIT);
        let mut candidates = Vec::new();
        for RatedChoice { choice, rate } in choices.listed {
            let outcome = self.network.outcome(&mut self.census, &choice)?;
            let first_try = match outcome.given {
                Some(given) => Try::Gave(given),
                None if outcome.by_chance && self.network.may_succeed(&self.census, &choice) => Try::Stalled,
                None => continue,
            };
            candidates.push(Candidate { choice, rate, first_try });
        }
        Ok(choices.are_all.then_some(candidates))
    }

    /// Draws until a reaction succeeds, letting time pass.
    pub(super) fn draw_among(
        &mut self,
        mut candidates: Vec<Candidate>,
        dice: &mut SplitMix64,
        mut clock: Clock,
    ) -> Result<Event, Halt> {
        let mut rate = 0.0;
        let mut ends = Vec::new();
        for candidate in &candidates {
            rate += candidate.rate;
            ends.push(rate);
        }
        let last = candidates.len().checked_sub(1).ok_or(Halt::Stuck)?;
        for _ in 0..self.chance_stall_limit {
            let place = dice.random::<f64>() * rate;
            let chosen = &mut candidates[ends.partition_point(|&end| end <= place).min(last)];
            clock.wait(dice, rate)?;
            let given = match std::mem::replace(&mut chosen.first_try, Try::Used) {
                Try::Gave(given) => Some(given),
                Try::Stalled => None,
                Try::Used => self.network.outcome(&mut self.census, &chosen.choice)?.given,
            };
            if let Some(given) = given {
                return Ok(Event { time: clock.time, choice: chosen.choice.clone(), given });
            }
        }
        Err(self.unlucky())
    }

    pub(super) fn unlucky(&self) -> Halt {
        let limit = self.chance_stall_limit;
        Halt::Limit(format!("the limit of {limit} routes in a row that stall by chance was reached"))
    }
}
