//! A partial route: where it has got to, and the least that any route which goes on from there can score.

use smallvec::SmallVec;

use super::bound::{Debt, Duty, HalfUses};
use super::problem::{HalfUse, Knowledge, KnowledgeState, LegKind};
use super::{Leg, Problem, Score};

/// The end of a partial route. A leg is taken, or taken back, in time that depends only on its own halves.
pub struct PartialRoute<'a> {
    problem: &'a Problem,
    duties: &'a [Duty],
    copying: bool,
    /// What is known.
    pub state: KnowledgeState,
    /// What the legs so far cost.
    pub score: Score,
    goal: KnowledgeState,
    uses: Vec<HalfUses>,
    /// For each variable, what the moves that are still owed do with it.
    flows: Vec<Flow>,
    owed: Owed,
}

#[derive(Clone, Copy, Default)]
struct Flow {
    /// The collects that yield it, less the spawns that take it.
    gain: i64,
    /// The moves that could do either.
    doubt: i64,
}

/// The least that is left to pay.
#[derive(Clone, Copy, Default)]
struct Owed {
    half_costs: i64,
    recursive: i64,
    /// For a route that makes no moves but the owed ones. Any other costs more, and cost comes first.
    copies: i64,
}

/// What it takes to take a leg back.
pub struct Taken {
    pub leg: Leg,
    /// How many of its moves were made.
    moves: usize,
    score: Score,
    owed: Owed,
    /// The variables that it touched, in order.
    pub earlier: SmallVec<[Touched; 8]>,
}

/// A variable that a leg touched.
#[derive(Clone, Copy)]
pub struct Touched {
    pub slot: usize,
    /// What was known of it.
    pub before: Knowledge,
}

impl<'a> PartialRoute<'a> {
    /// The left end.
    pub fn start(problem: &'a Problem, duties: &'a [Duty], copying: bool) -> Self {
        let mut position = PartialRoute {
            problem,
            duties,
            copying,
            state: problem.state_at(0),
            score: Score::default(),
            goal: problem.state_at(1),
            uses: vec![HalfUses::default(); duties.len()],
            flows: vec![Flow::default(); problem.variables],
            owed: Owed::default(),
        };
        for half in 0..duties.len() {
            position.count_debt(half, 1);
        }
        position.owed.copies = (0..problem.variables).map(|slot| position.copies_of(slot)).sum();
        position
    }

    /// No route that goes on from here scores less.
    pub fn bound(&self) -> Score {
        let counts_copies = self.copying && self.problem.private_contexts;
        Score {
            half_costs: self.score.half_costs + self.owed.half_costs as u64,
            copies: self.score.copies + if counts_copies { self.owed.copies as u32 } else { 0 },
            recursive: self.score.recursive + self.owed.recursive as u32,
            held: self.score.held,
        }
    }

    /// The score of the whole route, if this is as good as the right end.
    pub fn arrival(&self) -> Option<Score> {
        let copies = Problem::arrival(&self.state, &self.goal)?;
        Some(Score { copies: self.score.copies + copies, ..self.score })
    }

    /// The moves that a half is still owed.
    pub fn debt(&self, half: usize) -> Debt {
        self.duties[half].debt(self.uses[half])
    }

    /// Takes a leg, if it can be taken.
    pub fn take(&mut self, leg: Leg) -> Option<Taken> {
        let mut taken = Taken { leg, moves: 0, score: self.score, owed: self.owed, earlier: Default::default() };
        for used in leg.moves() {
            if !self.problem.allows(&self.state, used, self.copying) {
                self.take_back(taken);
                return None;
            }
            let shape = &self.problem.halves[used.half];
            let touched = shape.term.iter().chain(&shape.context);
            taken.earlier.extend(touched.map(|&slot| Touched { slot, before: self.state[slot] }));
            taken.moves += 1;
            self.owed.copies -= shape.term.iter().map(|&slot| self.copies_of(slot)).sum::<i64>();
            self.problem.make_move(&mut self.state, &mut self.score, used, self.copying);
            self.count_move(used, 1);
            self.owed.copies += shape.term.iter().map(|&slot| self.copies_of(slot)).sum::<i64>();
        }
        self.score.held += u32::from(leg.kind == LegKind::Hold);
        Some(taken)
    }

    /// The inverse of the latest [`Position::take`].
    pub fn take_back(&mut self, taken: Taken) {
        for used in taken.leg.moves().take(taken.moves) {
            self.count_move(used, -1);
        }
        for &Touched { slot, before } in taken.earlier.iter().rev() {
            self.state[slot] = before;
        }
        self.score = taken.score;
        self.owed = taken.owed;
    }

    /// Each copy makes up for one time that a variable is taken more often than it is yielded, or less often.
    fn copies_of(&self, slot: usize) -> i64 {
        let [has, wants] = [&self.state, &self.goal].map(|state| i64::from(state[slot].is_known()));
        let Flow { gain, doubt } = self.flows[slot];
        ((has + gain - wants).abs() - doubt).max(0)
    }

    /// Counts a move once more, or with `times` of -1 once less.
    fn count_move(&mut self, HalfUse { half, spawns }: HalfUse, times: i32) {
        self.count_debt(half, -1);
        let uses = &mut self.uses[half];
        let count = if spawns { &mut uses.spawns } else { &mut uses.collects };
        *count = count.saturating_add_signed(times);
        self.count_debt(half, 1);
    }

    fn count_debt(&mut self, half: usize, times: i64) {
        let debt = self.debt(half);
        let shape = &self.problem.halves[half];
        self.owed.half_costs += times * debt.moves() as i64 * i64::from(shape.cost);
        self.owed.recursive += times * debt.moves() as i64 * i64::from(shape.recursive);
        for &slot in &shape.term {
            self.flows[slot].gain += times * (debt.collects as i64 - debt.spawns as i64);
            self.flows[slot].doubt += times * debt.either as i64;
        }
    }
}
