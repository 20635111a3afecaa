//! A rule as route search sees it: states of knowledge, and the legs between them.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Move, Route};
use crate::alethe::program::pattern::overlaps;
use crate::alethe::program::{Party, Pattern, Rule};

/// The most legs that are listed from one state. No search could afford to try this many.
pub const LEG_LIMIT: usize = 1 << 20;

/// A rule without its patterns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Problem {
    /// How many variables there are.
    pub variables: usize,
    /// The slots of the left side and of the right.
    pub ends: [Vec<usize>; 2],
    /// The halves, in source order.
    pub halves: Vec<HalfShape>,
    /// Whether each context is a variable that is used for nothing else.
    pub private_contexts: bool,
}

/// What a half takes and gives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct HalfShape {
    /// The slots of its context.
    pub context: Vec<usize>,
    /// The slots of its term.
    pub term: Vec<usize>,
    /// Its sub-rule's cost.
    pub cost: u32,
    /// Whether a half of its sub-rule unifies with a side of the head.
    pub recursive: bool,
}

/// One stretch of a route. Legs are ordered as their halves are in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Leg {
    /// The half that it starts with.
    pub half: usize,
    /// What it does with it.
    pub kind: LegKind,
}

/// The kinds of [`Leg`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum LegKind {
    /// Spawns, and collects at once with this other half.
    Run(usize),
    /// Spawns, and holds the sub-term.
    Hold,
    /// Collects a sub-term that was held.
    Collect,
}

/// A spawn or collect of one half, before it is known what that copies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HalfUse {
    pub half: usize,
    pub spawns: bool,
}

/// What routes are compared by, most important first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    /// Twice the cost, since each move costs half its sub-rule's.
    pub half_costs: u64,
    /// How many times a variable is copied.
    pub copies: u32,
    /// The moves of recursive sub-rules.
    pub recursive: u32,
    /// The sub-terms held.
    pub held: u32,
}

/// What is known of one variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Knowledge {
    /// It has no value.
    Unknown,
    Known,
    /// A spawn took it, and kept a copy only if one turns out to be needed. Deciding late saves trying every subset.
    Keepable,
    /// It is the context of a sub-term that this half spawned.
    SpawnedBy(u32),
}

/// What is known of each variable.
pub type KnowledgeState = Vec<Knowledge>;

impl Knowledge {
    /// Whether the variable certainly has a value.
    pub fn is_known(self) -> bool {
        matches!(self, Knowledge::Known | Knowledge::SpawnedBy(_))
    }
}

impl Score {
    /// The cost, as the language counts it.
    pub fn cost(self) -> f64 {
        self.half_costs as f64 / 2.0
    }
}

impl Leg {
    /// The one or two moves that it makes.
    pub fn moves(self) -> impl DoubleEndedIterator<Item = HalfUse> {
        let first = HalfUse { half: self.half, spawns: self.kind != LegKind::Collect };
        let collect = if let LegKind::Run(half) = self.kind { Some(HalfUse::collect(half)) } else { None };
        [first].into_iter().chain(collect)
    }
}

impl HalfUse {
    pub fn spawn(half: usize) -> HalfUse {
        HalfUse { half, spawns: true }
    }

    pub fn collect(half: usize) -> HalfUse {
        HalfUse { half, spawns: false }
    }

    /// The other use of the same half.
    pub fn opposite(self) -> HalfUse {
        HalfUse { spawns: !self.spawns, ..self }
    }
}

impl Problem {
    /// The shape of a rule.
    pub fn of(rule: &Rule) -> Problem {
        let slots = |pattern: &Pattern| pattern.term().variables().map(|variable| variable.slot).collect();
        let unifies =
            |half: &Party| rule.sides.iter().flatten().any(|side| overlaps(side.term.term(), half.term.term()));
        let halves = rule.sub_rules.iter().flat_map(|sub_rule| {
            let halves = &rule.halves[sub_rule.halves.clone()];
            let recursive = halves.iter().any(|half| unifies(&half.party));
            halves.iter().map(move |half| HalfShape {
                context: slots(&half.party.context),
                term: slots(&half.party.term),
                cost: sub_rule.cost,
                recursive,
            })
        });
        Problem {
            variables: rule.variables.len(),
            ends: rule.sides.each_ref().map(|parties| parties.iter().flat_map(Party::slots).collect()),
            halves: halves.collect(),
            private_contexts: !rule.concurrent,
        }
    }

    /// The state at the left (0) or right (1) end.
    pub fn state_at(&self, end: usize) -> KnowledgeState {
        let mut state = vec![Knowledge::Unknown; self.variables];
        for &slot in &self.ends[end] {
            state[slot] = Knowledge::Known;
        }
        state
    }

    /// If a state is as good as `goal`, how many copies must have been kept to make it so.
    pub fn arrival(state: &KnowledgeState, goal: &KnowledgeState) -> Option<u32> {
        state.iter().zip(goal).try_fold(0, |copies, (&has, &wants)| match has {
            Knowledge::Keepable => Some(copies + u32::from(wants.is_known())),
            _ => (has.is_known() == wants.is_known()).then_some(copies),
        })
    }

    /// Whether a half can be spawned, or collected.
    pub fn allows(&self, state: &KnowledgeState, HalfUse { half, spawns }: HalfUse, copying: bool) -> bool {
        let HalfShape { context, term, .. } = &self.halves[half];
        if spawns {
            term.iter().all(|&slot| state[slot] != Knowledge::Unknown)
                && !context.iter().any(|&slot| state[slot].is_known())
        } else {
            context.iter().all(|&slot| state[slot].is_known() && state[slot] != Knowledge::SpawnedBy(half as u32))
                && (copying || !term.iter().any(|&slot| state[slot].is_known()))
        }
    }

    /// Spawns or collects a half, which must be allowed.
    pub fn make_move(
        &self,
        state: &mut KnowledgeState,
        score: &mut Score,
        HalfUse { half, spawns }: HalfUse,
        copying: bool,
    ) {
        let HalfShape { context, term, cost, recursive } = &self.halves[half];
        let copied = if spawns { Knowledge::Keepable } else { Knowledge::Known };
        let term_after = if spawns && !copying { Knowledge::Unknown } else { copied };
        let context_after = if spawns { Knowledge::SpawnedBy(half as u32) } else { Knowledge::Unknown };
        for &slot in term {
            score.copies += u32::from(state[slot] == copied);
            state[slot] = term_after;
        }
        for &slot in context {
            state[slot] = context_after;
        }
        score.half_costs += u64::from(*cost);
        score.recursive += u32::from(*recursive);
    }

    /// The state and score after a leg, if the leg can be taken.
    pub fn after(
        &self,
        state: &KnowledgeState,
        mut score: Score,
        leg: Leg,
        copying: bool,
    ) -> Option<(KnowledgeState, Score)> {
        let mut state = state.clone();
        for used in leg.moves() {
            if !self.allows(&state, used, copying) {
                return None;
            }
            self.make_move(&mut state, &mut score, used, copying);
        }
        score.held += u32::from(leg.kind == LegKind::Hold);
        Some((state, score))
    }

    /// Some halves, by their context.
    pub fn by_context(&self, halves: impl IntoIterator<Item = usize>) -> FxHashMap<&[usize], SmallVec<[usize; 2]>> {
        let mut groups = FxHashMap::<_, SmallVec<_>>::default();
        for half in halves {
            groups.entry(&self.halves[half].context[..]).or_default().push(half);
        }
        groups
    }

    /// For each half the one other that has its context, if the sub-rules are all plain relations.
    pub fn partners(&self) -> Option<Vec<usize>> {
        let mut partners = vec![0; self.halves.len()];
        for group in self.by_context(0..self.halves.len()).values() {
            let &[first, second] = &group[..] else { return None };
            partners[first] = second;
            partners[second] = first;
        }
        self.private_contexts.then_some(partners)
    }

    /// For each variable, the halves whose terms have it.
    pub fn users(&self) -> Vec<SmallVec<[usize; 2]>> {
        let mut users = vec![SmallVec::new(); self.variables];
        for (index, half) in self.halves.iter().enumerate() {
            for &slot in &half.term {
                users[slot].push(index);
            }
        }
        users
    }

    /// For each variable a bit of its own, or 0 if no half's term has it. `None` if there are too many.
    pub fn variable_bits(&self) -> Option<Vec<u64>> {
        let mut bits = vec![0; self.variables];
        let users = self.users();
        for (bit, slot) in (0..).zip((0..self.variables).filter(|&slot| !users[slot].is_empty())) {
            bits[slot] = 1u64.checked_shl(bit)?;
        }
        Some(bits)
    }

    /// Every leg, among some halves, whose first move can be made.
    pub fn legs(&self, state: &KnowledgeState, halves: &[usize], copying: bool) -> Vec<Leg> {
        let groups = self.by_context(halves.iter().copied());
        let mut legs = Vec::new();
        for &half in halves {
            if legs.len() >= LEG_LIMIT {
                break;
            }
            if self.allows(state, HalfUse::spawn(half), copying) {
                let partners = groups[&self.halves[half].context[..]].iter().filter(|&&other| other != half);
                legs.extend(partners.map(|&other| Leg { half, kind: LegKind::Run(other) }));
                legs.push(Leg { half, kind: LegKind::Hold });
            }
            if self.allows(state, HalfUse::collect(half), copying) {
                legs.push(Leg { half, kind: LegKind::Collect });
            }
        }
        legs
    }

    /// The route that some legs make, with its copies settled, if they lead from one end to the other.
    pub fn route(&self, legs: Vec<Leg>, copying: bool) -> Option<Route> {
        let mut state = self.state_at(0);
        let mut score = Score::default();
        let mut moves: Vec<Move> = Vec::new();
        let mut taken_by = vec![0; self.variables];
        for leg in &legs {
            score.held += u32::from(leg.kind == LegKind::Hold);
            for used @ HalfUse { half, spawns } in leg.moves() {
                if !self.allows(&state, used, copying) {
                    return None;
                }
                let mut copies = Vec::new();
                for &slot in &self.halves[half].term {
                    match (spawns, state[slot]) {
                        (true, Knowledge::Keepable) => moves[taken_by[slot]].copies.push(slot),
                        (false, Knowledge::Known) => copies.push(slot),
                        _ => {}
                    }
                    taken_by[slot] = moves.len();
                }
                self.make_move(&mut state, &mut score, used, copying);
                moves.push(Move { half, spawns, copies });
            }
        }
        score.copies += Problem::arrival(&state, &self.state_at(1))?;
        for &slot in self.ends[1].iter().filter(|&&slot| state[slot] == Knowledge::Keepable) {
            moves[taken_by[slot]].copies.push(slot);
        }
        Some(Route { legs, moves, score })
    }
}
