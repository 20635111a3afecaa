//! Absorbing Markov chains, solved by the sparse elimination of Grassmann, Taksar and Heyman (GTH).
//!
//! Every question comes to solving xA = b, where A has the rates of leaving on its diagonal, less the rates between
//! states. If b says where the chain starts, x is the mean time that it spends in each state.
//!
//! Eliminating a state sends whatever entered it on to where it would have gone next. Ordinary elimination finds the
//! new rate of leaving a neighbour by subtracting what comes straight back, which loses every digit in a stiff chain.
//! Here each state's *leak*, its rate of being absorbed, is kept as one more column, and a pivot is the sum of the rest
//! of its row. Nothing is ever subtracted, so each entry of x has a small relative error however far apart the rates
//! are, and there is no need for scaling or a search for pivots.
//!
//! The order can therefore be fixed beforehand, by nested [`dissection`], and gives the [`Cost`] before any arithmetic.
//! The method is multifrontal: each separator is eliminated in one dense [`front`], with the later states that it
//! touches, and what is left of that is added into the front of the separator above it.

mod dissection;
mod front;

use std::ops::Range;

use crate::base::memory::is_granted;
use dissection::Dissection;
use front::{EliminatedFront, Front, Remainder};

/// The most multiplications, which take some seconds.
const WORK_LIMIT: f64 = 5e10;

/// The most numbers that are held at once, which take 1.6 GB.
const NUMBER_LIMIT: usize = 200_000_000;

/// A chain in continuous time, whose states are numbered from 0. Each must lead to one that leaks.
pub struct Chain {
    /// For each state, the rate at which it is absorbed.
    pub leaks: Vec<f64>,
    /// Those between the same states add up, and one from a state to itself changes nothing.
    pub transitions: Vec<Transition>,
}

#[derive(Clone, Copy)]
pub struct Transition {
    pub from: u32,
    pub to: u32,
    pub rate: f64,
}

/// A chain with an order in which to eliminate its states.
struct EliminationPlan {
    /// The states, in that order. A state's place here is its *rank*.
    order: Vec<u32>,
    /// The chain by ranks, with its transitions in the order of their earlier ends.
    chain: Chain,
    /// Each comes straight after all those below it.
    fronts: Vec<FrontPlan>,
}

struct FrontPlan {
    /// In rising order: the states that are eliminated, and then the later ones that they touch.
    ranks: Vec<u32>,
    pivots: usize,
    /// The transitions whose earlier end is a pivot.
    transitions: Range<usize>,
    /// How many fronts leave it their remainders.
    children: usize,
}

/// What an elimination takes.
struct Cost {
    multiplications: f64,
    /// The most that are held at once.
    numbers: usize,
}

/// Why a chain was not eliminated. Graphs of many dimensions fill in, whatever the order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TooCostly {
    Work,
    Memory,
}

/// A chain that is ready to be solved with, any number of times.
pub struct EliminatedChain {
    order: Vec<u32>,
    fronts: Vec<EliminatedFront>,
}

impl Transition {
    fn earlier_end(&self) -> u32 {
        self.from.min(self.to)
    }

    fn later_end(&self) -> u32 {
        self.from.max(self.to)
    }
}

impl Chain {
    /// Eliminates every state. A chain that would cost too much is refused before any arithmetic.
    pub fn eliminate(self) -> Result<EliminatedChain, TooCostly> {
        let plan = EliminationPlan::of(self);
        let Cost { multiplications, numbers } = plan.cost();
        if multiplications > WORK_LIMIT {
            return Err(TooCostly::Work);
        }
        if numbers > NUMBER_LIMIT || !is_granted(numbers * size_of::<f64>()) {
            return Err(TooCostly::Memory);
        }
        Ok(plan.carry_out())
    }

    fn renumbered(mut self, order: &[u32]) -> Chain {
        let mut ranks = vec![0; order.len()];
        for (&state, rank) in order.iter().zip(0..) {
            ranks[state as usize] = rank;
        }
        for transition in &mut self.transitions {
            transition.from = ranks[transition.from as usize];
            transition.to = ranks[transition.to as usize];
        }
        self.transitions.sort_unstable_by_key(Transition::earlier_end);
        self.leaks = order.iter().map(|&state| self.leaks[state as usize]).collect();
        self
    }

    /// How many transitions have an end below some rank, once the chain is renumbered.
    fn transitions_before(&self, rank: u32) -> usize {
        self.transitions.partition_point(|transition| transition.earlier_end() < rank)
    }
}

impl EliminationPlan {
    fn of(chain: Chain) -> EliminationPlan {
        let Dissection { order, separators } = Dissection::of(&chain);
        let chain = chain.renumbered(&order);
        let mut fronts: Vec<FrontPlan> = Vec::with_capacity(separators.len());
        let mut waiting: Vec<usize> = Vec::new();
        let mut first = 0;
        for separator in separators {
            let end = first + separator.size as u32;
            let transitions = chain.transitions_before(first)..chain.transitions_before(end);
            let mut ranks: Vec<u32> = (first..end).collect();
            ranks.extend(chain.transitions[transitions.clone()].iter().map(Transition::later_end));
            for child in waiting.drain(waiting.len() - separator.children..) {
                ranks.extend(fronts[child].later_ranks());
            }
            ranks.sort_unstable();
            ranks.dedup();
            ranks.shrink_to_fit();
            waiting.push(fronts.len());
            fronts.push(FrontPlan { ranks, pivots: separator.size, transitions, children: separator.children });
            first = end;
        }
        EliminationPlan { order, chain, fronts }
    }

    fn cost(&self) -> Cost {
        let mut cost = Cost { multiplications: 0.0, numbers: 0 };
        let mut held = 0;
        let mut remainders: Vec<usize> = Vec::new();
        for front in &self.fronts {
            let size = front.ranks.len();
            let later = front.later_ranks().len();
            cost.multiplications += ((size as f64).powi(3) - (later as f64).powi(3)) / 3.0;
            // A front's cells are copied out of it: some to be kept, and the rest to wait for the front above.
            let cells = size * (size + 1);
            cost.numbers = cost.numbers.max(held + 2 * cells);
            held += cells;
            held -= remainders.drain(remainders.len() - front.children..).sum::<usize>();
            remainders.push(later * (later + 1));
        }
        cost
    }

    fn carry_out(self) -> EliminatedChain {
        let EliminationPlan { order, chain, fronts: plans } = self;
        let mut fronts = Vec::with_capacity(plans.len());
        let mut remainders: Vec<Remainder> = Vec::new();
        let mut places = vec![0; order.len()];
        for plan in plans {
            let mut front = Front::new(plan.ranks, plan.pivots, &mut places);
            front.add_rates(&chain.leaks, &chain.transitions[plan.transitions]);
            for remainder in remainders.drain(remainders.len() - plan.children..) {
                front.add_remainder(&remainder);
            }
            remainders.push(front.eliminate_into(&mut fronts));
        }
        EliminatedChain { order, fronts }
    }
}

impl FrontPlan {
    fn later_ranks(&self) -> &[u32] {
        &self.ranks[self.pivots..]
    }
}

impl EliminatedChain {
    /// The mean time spent in each state before absorption, given how much starts in each.
    pub fn occupancy(&self, start: &[f64]) -> Vec<f64> {
        let mut amounts: Vec<f64> = self.order.iter().map(|&state| start[state as usize]).collect();
        for front in &self.fronts {
            front.pass_on(&mut amounts);
        }
        for front in self.fronts.iter().rev() {
            front.find_times(&mut amounts);
        }
        let mut times = vec![0.0; amounts.len()];
        for (&state, time) in self.order.iter().zip(amounts) {
            times[state as usize] = time;
        }
        times
    }
}
