//! GTH elimination within one dense front, a panel of states at a time.
//!
//! A panel is a small absorbing chain of its own, which leaks to the later states. Its fundamental matrix N gives the
//! time that is spent in it. N times the rates out of it gives the chances of leaving for each later state, and the
//! rates into it times those chances are new rates between the later states. So nearly all the work is two products.

use std::ops::Range;

use super::Transition;
use crate::physics::matrix::{Matrix, add_scaled};

/// Wider panels make quicker products, and slower fundamental matrices.
const PANEL_SIZE: usize = 48;

/// The rates among some states, of which the first are to be eliminated.
pub struct Front<'a> {
    ranks: Vec<u32>,
    pivots: usize,
    /// For each of those ranks, its row and column. Other entries are left over from other fronts.
    places: &'a [u32],
    /// The last column has the leaks. The diagonal is never read.
    rates: Matrix,
}

/// The rates and leaks that the later states of a front gain by way of those that were eliminated.
pub struct Remainder {
    ranks: Vec<u32>,
    rates: Matrix,
}

/// What solving needs of a front.
pub struct EliminatedFront {
    ranks: Vec<u32>,
    panels: Vec<EliminatedPanel>,
}

struct EliminatedPanel {
    /// Where its states are in the front.
    places: Range<usize>,
    /// From each of them, the mean time spent in each before the panel is left.
    times: Matrix,
    /// From each of them, the chance of leaving for each later state of the front, and last of being absorbed.
    exits: Matrix,
    /// From each later state, the rate into each of them.
    entries: Matrix,
}

impl<'a> Front<'a> {
    /// With no rates yet. `places` is working space, with an entry for each state of the chain.
    pub fn new(ranks: Vec<u32>, pivots: usize, places: &'a mut [u32]) -> Front<'a> {
        for (&rank, place) in ranks.iter().zip(0..) {
            places[rank as usize] = place;
        }
        Front { rates: Matrix::zero(ranks.len(), ranks.len() + 1), ranks, pivots, places }
    }

    fn place(&self, rank: u32) -> usize {
        self.places[rank as usize] as usize
    }

    /// Adds some transitions among its states, and its pivots' own among the leaks of the whole chain.
    pub fn add_rates(&mut self, leaks: &[f64], transitions: &[Transition]) {
        for (row, &rank) in self.rates.rows_mut().zip(&self.ranks[..self.pivots]) {
            row[self.ranks.len()] += leaks[rank as usize];
        }
        for transition in transitions {
            let row = self.place(transition.from);
            let column = self.place(transition.to);
            self.rates.row_mut(row)[column] += transition.rate;
        }
    }

    pub fn add_remainder(&mut self, remainder: &Remainder) {
        let mut places: Vec<usize> = remainder.ranks.iter().map(|&rank| self.place(rank)).collect();
        places.push(self.ranks.len());
        for (rates, &place) in remainder.rates.rows().zip(&places) {
            let row = self.rates.row_mut(place);
            for (rate, &column) in rates.iter().zip(&places) {
                row[column] += rate;
            }
        }
    }

    /// Eliminates its pivots, and joins the fronts that are done.
    pub fn eliminate_into(mut self, done: &mut Vec<EliminatedFront>) -> Remainder {
        let size = self.ranks.len();
        let pivots = self.pivots;
        let mut panels = Vec::with_capacity(pivots.div_ceil(PANEL_SIZE));
        for first in (0..pivots).step_by(PANEL_SIZE) {
            panels.push(self.eliminate_panel(first..pivots.min(first + PANEL_SIZE)));
        }
        let ranks = self.ranks[pivots..].to_vec();
        done.push(EliminatedFront { ranks: self.ranks, panels });
        Remainder { ranks, rates: self.rates.block(pivots..size, pivots..size + 1) }
    }

    fn eliminate_panel(&mut self, places: Range<usize>) -> EliminatedPanel {
        let size = self.ranks.len();
        let within = self.rates.block(places.clone(), places.clone());
        let outwards = self.rates.block(places.clone(), places.end..size + 1);
        let entries = self.rates.block(places.end..size, places.clone());
        let times = fundamental_matrix(&within, &outwards);
        let exits = times.product(&outwards);
        self.rates.add_product(&entries, &exits);
        EliminatedPanel { places, times, exits, entries }
    }
}

/// The mean time spent in each of some states from each, given the rates within them and out of them.
///
/// This is Gauss-Jordan elimination with GTH's pivots. A row holds the rates, the leak, and a row of the identity,
/// which becomes the answer.
fn fundamental_matrix(within: &Matrix, outwards: &Matrix) -> Matrix {
    let size = within.height();
    let mut table = Matrix::zero(size, 2 * size + 1);
    for (state, row) in table.rows_mut().enumerate() {
        row[..size].copy_from_slice(within.row(state));
        row[size] = outwards.row(state).iter().sum();
        row[size + 1 + state] = 1.0;
    }
    let mut pivot_row = Vec::with_capacity(size + 1);
    for state in 0..size {
        // The columns before these are done with, and those after them are still 0 in the pivot's row.
        let live = state + 1..state + size + 2;
        let leaving: f64 = table.row(state)[state + 1..=size].iter().sum();
        pivot_row.clear();
        pivot_row.extend(table.row(state)[live.clone()].iter().map(|cell| cell / leaving));
        for (other, row) in table.rows_mut().enumerate() {
            let rate = row[state];
            if other == state {
                row[live.clone()].copy_from_slice(&pivot_row);
            } else if rate > 0.0 {
                add_scaled(&mut row[live.clone()], rate, &pivot_row);
            }
        }
    }
    table.block(0..size, size + 1..2 * size + 1)
}

impl EliminatedFront {
    /// Adds to the amount that starts in each later state whatever first reaches it from the pivots.
    pub fn pass_on(&self, amounts: &mut [f64]) {
        let mut own = self.gather(amounts);
        for panel in &self.panels {
            let (earlier, later) = own.split_at_mut(panel.places.end);
            panel.exits.add_weighted_rows(later, &earlier[panel.places.start..]);
        }
        self.scatter(&own, amounts);
    }

    /// Turns the pivots' amounts into the times spent in them. Those of the later states must be times already.
    pub fn find_times(&self, amounts: &mut [f64]) {
        let mut own = self.gather(amounts);
        for panel in self.panels.iter().rev() {
            let mut entering = own[panel.places.clone()].to_vec();
            panel.entries.add_weighted_rows(&mut entering, &own[panel.places.end..]);
            let times = &mut own[panel.places.clone()];
            times.fill(0.0);
            panel.times.add_weighted_rows(times, &entering);
        }
        self.scatter(&own, amounts);
    }

    fn gather(&self, amounts: &[f64]) -> Vec<f64> {
        self.ranks.iter().map(|&rank| amounts[rank as usize]).collect()
    }

    fn scatter(&self, own: &[f64], amounts: &mut [f64]) {
        for (&rank, &amount) in self.ranks.iter().zip(own) {
            amounts[rank as usize] = amount;
        }
    }
}
