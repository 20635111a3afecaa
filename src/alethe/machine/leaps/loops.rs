//! Repeating a move, and leaping over the turns that can be proved.
//!
//! To prove a loop is to guess its state at turn i, and to find that one turn from there leads to the guess for turn
//! i + 1. By induction the guess then holds for as long as that turn's guards do.

use super::changes::Changes;
use super::extent::Extent;
use super::ledger::Ledger;
use super::polynomial::{Level, Polynomial};
use super::prover::Prover;
use super::recursion::Recursion;
use super::symbol::Symbol;
use super::watch::{CandidatePeriod, Watches};
use super::{GiveUp, fuel};
use crate::alethe::machine::Origin;
use crate::alethe::program::SideId;

/// The most loops inside one another that are proved at once.
const LEVEL_LIMIT: Level = 5;

/// The most guesses for one proof. Each can be of one degree more than the last.
const GUESS_LIMIT: usize = 5;

/// The state of a loop between two moves.
#[derive(Clone)]
pub struct Moment {
    /// A frame's term, or the result of a call.
    pub term: Symbol,
    /// What produced the frame's term.
    pub origin: Origin,
    /// The frame's depth, or the levels of a recursion that are still to be climbed.
    pub counter: Polynomial,
}

/// What a move is.
#[derive(Clone, Copy)]
pub enum Motion<'a> {
    /// A rewrite of the frame that the attempt began in. The attempt can land after any of them.
    Attempt,
    /// A rewrite of a frame.
    Frame,
    /// One level up a recursion.
    Climb(&'a Recursion),
}

/// What tells one kind of move from another. Two kinds may share one, which can cost a leap but never make one wrong.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct MoveSignature {
    /// A bit for each side that it matched, sub-terms included.
    sides: u64,
    /// 0 for a plain move. A leap is a move too, of one rank more than the move that prompted it.
    rank: u8,
}

impl MoveSignature {
    /// Takes note that a side is matched.
    pub fn add(&mut self, side: SideId) {
        self.sides |= 1 << (side.0 % u64::BITS);
    }
}

/// One turn of a loop that is being proved. It ends with some moves of one kind, its *anchor*, and may leap over others.
#[derive(Clone, Copy)]
pub struct Turn<'a> {
    anchor: MoveSignature,
    /// How many of those moves it has.
    laps: u32,
    /// The turn of the same frame that it is part of.
    outer: Option<&'a Turn<'a>>,
}

impl Turn<'_> {
    /// Whether a move belongs to one of the loops around this one.
    fn is_left_by(&self, signature: MoveSignature) -> bool {
        std::iter::successors(self.outer, |turn| turn.outer).any(|outer| outer.anchor == signature)
    }
}

/// A loop that has been proved.
pub struct Proof {
    /// What a turn adds to the loop's numbers.
    pub changes: Changes,
    /// The account of a turn.
    pub ledger: Ledger,
    /// How far that holds.
    pub extent: Extent,
}

impl Prover<'_> {
    /// Makes moves until they end, or for just one turn, and leaps where it can.
    pub(super) fn drive(&mut self, mut now: Moment, motion: Motion, turn: Option<&Turn>) -> Result<Moment, GiveUp> {
        let mut watches = Watches::default();
        let mut laps = 0;
        loop {
            let outer = std::mem::take(&mut self.path);
            let moved = self.make_move(&now, motion);
            let mut signature = self.path;
            self.path.sides |= outer.sides;
            match moved? {
                Some(next) => now = next,
                None if turn.is_some() => return Err(GiveUp::Unproved),
                None => return Ok(now),
            }

            // Each round of this looks at one move: first the plain one, and then each leap that it leads to.
            loop {
                if matches!(motion, Motion::Attempt) {
                    self.note_landing(&now);
                }
                if let Some(turn) = turn {
                    if turn.is_left_by(signature) {
                        return Err(GiveUp::Unproved);
                    }
                    if signature == turn.anchor {
                        laps += 1;
                        if laps == turn.laps {
                            return Ok(now);
                        }
                        break;
                    }
                }
                let candidates = watches.see(signature, &now, self.spent);
                let Some(proof) = self.prove_loop(&now, candidates, motion, signature, turn)? else { break };
                now = self.leap(&now, proof)?;
                watches.forget(&signature);
                signature.rank = signature.rank.saturating_add(1);
            }
        }
    }

    fn make_move(&mut self, now: &Moment, motion: Motion) -> Result<Option<Moment>, GiveUp> {
        match motion {
            Motion::Attempt if self.landing.is_none() => self.rewrite(now, self.request.first).map(Some),
            Motion::Attempt | Motion::Frame => self.move_on(now),
            Motion::Climb(recursion) => self.climb(recursion, now),
        }
    }

    fn prove_loop(
        &mut self,
        now: &Moment,
        candidates: Vec<CandidatePeriod>,
        motion: Motion,
        anchor: MoveSignature,
        outer: Option<&Turn>,
    ) -> Result<Option<Proof>, GiveUp> {
        let motion = if matches!(motion, Motion::Attempt) { Motion::Frame } else { motion };
        for candidate in candidates {
            let turn = Turn { anchor, laps: candidate.laps, outer };
            if let Some(proof) =
                self.prove(now, &candidate, &|prover, guess| prover.drive(guess, motion, Some(&turn)))?
            {
                return Ok(Some(proof));
            }
        }
        Ok(None)
    }

    /// Tries to prove a loop that starts now, and whose turns `turn` makes. This changes nothing but the fuel.
    pub(super) fn prove(
        &mut self,
        now: &Moment,
        candidate: &CandidatePeriod,
        turn: &dyn Fn(&mut Self, Moment) -> Result<Moment, GiveUp>,
    ) -> Result<Option<Proof>, GiveUp> {
        match self.guess_until_right(now, candidate, turn) {
            Ok(proof) => Ok(Some(proof)),
            Err(GiveUp::Unproved) => Ok(None),
            Err(reason) => Err(reason),
        }
    }

    fn guess_until_right(
        &mut self,
        now: &Moment,
        candidate: &CandidatePeriod,
        turn: &dyn Fn(&mut Self, Moment) -> Result<Moment, GiveUp>,
    ) -> Result<Proof, GiveUp> {
        if self.ledger.level == LEVEL_LIMIT {
            return Err(GiveUp::Unproved);
        }
        let mut guessed = self.changes(&candidate.earlier, now)?;
        for _ in 0..GUESS_LIMIT {
            // A wrong guess can keep inner loops from leaping, so that its turn would never end.
            let patience = fuel::LEAST_PATIENCE + 4 * candidate.cost;
            let (changes, ledger) = self.apart(patience, |prover| {
                let level = prover.ledger.level;
                let guess = prover.changed(now, &guessed, &|each| each.running_total(level))?;
                let end = turn(prover, guess.clone())?;
                prover.changes(&guess, &end)
            })?;
            if ledger.guards.polynomials().iter().any(|guard| guard.after_one_turn(ledger.level) < 0) {
                break;
            }
            if changes == guessed {
                let polynomials = ledger.guards.polynomials().len() + ledger.heights.polynomials().len();
                self.spend(fuel::BOUND * (1 + polynomials as u64))?;
                return Ok(Proof { extent: Extent::of(&ledger)?, changes, ledger });
            }
            guessed = changes;
        }
        Err(GiveUp::Unproved)
    }

    /// Does some work a level further in, with a ledger of its own and a limit on its fuel. Its symbols are dropped.
    fn apart<T>(
        &mut self,
        patience: u64,
        work: impl FnOnce(&mut Self) -> Result<T, GiveUp>,
    ) -> Result<(T, Ledger), GiveUp> {
        let inner = self.ledger.inner();
        let outer = std::mem::replace(&mut self.ledger, inner);
        let calls = self.calls.set_aside();
        let path = self.path;
        let words = self.symbols.words();
        let outer_patience = self.patience;
        self.patience = outer_patience.min(self.spent + patience);

        let result = work(self);

        self.patience = outer_patience;
        self.symbols.truncate(words);
        self.path = path;
        self.calls = calls;
        let inner = std::mem::replace(&mut self.ledger, outer);
        Ok((result?, inner))
    }

    /// Passes over the turns that a proof covers.
    fn leap(&mut self, now: &Moment, Proof { changes, ledger, extent }: Proof) -> Result<Moment, GiveUp> {
        for guard in extent.guards {
            self.ledger.assume(guard)?;
        }
        for height in extent.heights {
            self.ledger.heights.add(height);
        }
        self.ledger.count_turns(&ledger, &extent.turns)?;
        self.leaps += 1;
        self.changed(now, &changes, &|each| each.total(ledger.level, &extent.turns))
    }
}
