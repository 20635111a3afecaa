//! For how many turns the guards of a loop hold.
//!
//! A guard must hold at every turn. Once it is known to move one way only, it is enough that it holds at the first turn
//! or the last. That it moves one way is a guard on its slope, which is of a lower degree.

use super::GiveUp;
use super::ledger::Ledger;
use super::polynomial::{Overflow, Polynomial, evaluate};

/// How far a leap goes, and what it leaves for the loops around it to assume.
pub struct Extent {
    pub turns: Polynomial,
    /// Guards without this loop's counter, which imply that those with it hold at every turn.
    pub guards: Vec<Polynomial>,
    /// Each height of a turn, where it is least.
    pub heights: Vec<Polynomial>,
}

/// A polynomial, as its coefficients in the loop's counter.
type Coefficients = Vec<Polynomial>;

#[derive(Clone, Copy, PartialEq)]
enum Trend {
    Falls,
    /// It rises, or stays as it is.
    Rises,
}

/// Polynomials that must be at least 0, and that move one way only.
#[derive(Default)]
struct Requirements {
    /// The first values of those that rise.
    starts: Vec<Polynomial>,
    /// Those that fall. Each comes after those that make it do so.
    falling: Vec<Coefficients>,
}

impl Requirements {
    /// Requires that a polynomial is at least 0 at every turn.
    fn require(&mut self, mut polynomial: Coefficients) -> Result<(), Overflow> {
        match self.keep_trend(&polynomial)? {
            Trend::Falls => self.falling.push(polynomial),
            Trend::Rises => self.starts.push(polynomial.swap_remove(0)),
        }
        Ok(())
    }

    /// Requires that a polynomial goes on the way it starts, and says which that is.
    fn keep_trend(&mut self, polynomial: &[Polynomial]) -> Result<Trend, Overflow> {
        let slope = &polynomial[1..];
        let first_move = slope.iter().map(|coefficient| coefficient.present).find(|&present| present != 0);
        if first_move.is_some_and(i128::is_negative) {
            self.require(negated(slope)?)?;
            return Ok(Trend::Falls);
        }
        if !slope.is_empty() {
            self.require(slope.to_vec())?;
        }
        Ok(Trend::Rises)
    }
}

impl Extent {
    /// The longest leap that the ledger of one turn allows. One of fewer than two turns is no leap.
    pub fn of(turn: &Ledger) -> Result<Extent, GiveUp> {
        let mut requirements = Requirements::default();
        for guard in turn.guards.polynomials() {
            requirements.require(guard.coefficients(turn.level))?;
        }
        let mut heights = Vec::new();
        for height in turn.heights.polynomials() {
            let mut height = height.coefficients(turn.level);
            if requirements.keep_trend(&height)? == Trend::Rises {
                height.truncate(1);
            }
            heights.push(height);
        }

        let turns = count(turn, &requirements.falling)?;
        let last = turns.offset(-1)?;
        let mut guards = requirements.starts;
        for polynomial in &requirements.falling {
            guards.push(evaluate(polynomial, &last)?);
        }
        let heights = heights.iter().map(|height| evaluate(height, &last)).collect::<Result<_, _>>()?;
        guards.push(last);
        Ok(Extent { turns, guards, heights })
    }
}

/// The turns for which some falling polynomials stay at 0 or above, and whose steps fit the budget.
fn count(turn: &Ledger, falling: &[Coefficients]) -> Result<Polynomial, GiveUp> {
    let mut turns = turn.budget;
    let mut limiter = None;
    for polynomial in falling {
        let within = turns_within(polynomial, turns);
        if within < turns {
            turns = within;
            limiter = Some(polynomial);
        }
    }

    let mut budget_left = negated(&turn.counts.steps.coefficients(turn.level))?;
    budget_left.insert(0, turn.budget.into());
    let affordable = turns_within(&budget_left, turns + 1) - 1;
    if affordable < turns {
        turns = affordable;
        limiter = None;
    }
    if turns < 2 {
        return Err(GiveUp::Unproved);
    }
    let drift = limiter.and_then(|polynomial| drift_of_count(polynomial)).unwrap_or_default();
    Ok(drift.offset(turns)?)
}

/// How the turn at which a polynomial runs out varies with the counters of outer loops, if it does so in whole turns.
///
/// Any count would be sound, since the guards are taken at the one that is chosen. Only this one lets outer loops leap.
fn drift_of_count(limiter: &[Polynomial]) -> Option<Polynomial> {
    let [start, slope] = limiter else { return None };
    let stride = slope.as_constant()?.checked_neg()?;
    let drift = Polynomial { present: 0, drift: start.drift.clone() };
    if drift.all(&|number| number % stride == 0) { drift.divided(stride).ok() } else { None }
}

/// For how many turns, up to `most`, the present value of a falling polynomial is at least 0.
fn turns_within(polynomial: &[Polynomial], most: i128) -> i128 {
    if let [start, slope] = polynomial
        && start.present >= 0
        && slope.present < 0
    {
        return (start.present / slope.present).saturating_neg().saturating_add(1).min(most);
    }
    let present: Vec<Polynomial> = polynomial.iter().map(|coefficient| coefficient.present.into()).collect();
    let holds =
        |turns: i128| turns <= most && evaluate(&present, &(turns - 1).into()).is_ok_and(|last| last.present >= 0);
    let mut turns = 0;
    let mut stride = 1;
    while holds(turns + stride) {
        turns += stride;
        stride *= 2;
    }
    while stride > 1 {
        stride /= 2;
        if holds(turns + stride) {
            turns += stride;
        }
    }
    turns
}

fn negated(polynomial: &[Polynomial]) -> Result<Coefficients, Overflow> {
    polynomial.iter().map(Polynomial::negated).collect()
}
