//! Nested dissection by breadth-first levels, after George and Liu: an order of elimination that makes little fill.
//!
//! A *separator* is a set of states whose removal parts a connected piece of the graph. The parts are dissected in
//! turn and eliminated first, so no new rate ever joins two of them.
//!
//! Any level of a search from a far end of the piece separates it. But only those of its states are taken that touch
//! the largest connected part beyond it, since a whole level of a tree would be far too many. The level is chosen that
//! takes the fewest states for the pairs that it parts.

use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::Chain;

/// A piece with no more states than this is eliminated whole.
const LEAF_SIZE: usize = 24;

/// The states of a chain, in an order of elimination.
pub struct Dissection {
    pub order: Vec<u32>,
    /// These divide the order into runs. Each comes straight after all those of its own piece.
    pub separators: Vec<Separator>,
}

pub struct Separator {
    pub size: usize,
    /// Into how many parts the rest of its piece falls.
    pub children: usize,
}

/// Which states a transition joins, in either direction.
struct Neighbours {
    /// Where each state's list begins, and last where they all end.
    starts: Vec<usize>,
    states: Vec<u32>,
}

/// The graph, less the separators that have been taken so far.
struct Dissector {
    neighbours: Neighbours,
    /// For each state: its place in the search in hand, [`UNMET`] or [`TAKEN`].
    places: Vec<u32>,
}

const UNMET: u32 = u32::MAX - 1;
const TAKEN: u32 = u32::MAX;

/// A connected piece, in the order of a breadth-first search.
struct Levels {
    states: Vec<u32>,
    /// The places of the states at each distance from the first.
    levels: Vec<Range<usize>>,
}

/// The connected parts among some of the places of a search.
struct ConnectedParts {
    sets: UnionFind<u32>,
    /// The size of each part, at its representative.
    sizes: Vec<u32>,
    /// The representative of the largest.
    largest: u32,
}

impl Dissection {
    pub fn of(chain: &Chain) -> Dissection {
        let count = chain.leaks.len();
        let mut dissector = Dissector { neighbours: Neighbours::of(chain), places: vec![UNMET; count] };
        let mut order = Vec::with_capacity(count);
        let mut separators = Vec::new();
        let mut pending = dissector.far_ends(&Vec::from_iter(0..count as u32));
        while let Some(far_end) = pending.pop() {
            let piece = dissector.search(far_end);
            let separator = dissector.separator(&piece).unwrap_or_else(|| piece.states.clone());
            dissector.mark(&piece.states, UNMET);
            dissector.mark(&separator, TAKEN);
            let parts = dissector.far_ends(&piece.states);
            separators.push(Separator { size: separator.len(), children: parts.len() });
            order.extend(separator);
            pending.extend(parts);
        }
        order.reverse();
        separators.reverse();
        Dissection { order, separators }
    }
}

impl Neighbours {
    fn of(chain: &Chain) -> Neighbours {
        let mut pairs = Vec::with_capacity(2 * chain.transitions.len());
        for transition in &chain.transitions {
            pairs.push([transition.from, transition.to]);
            pairs.push([transition.to, transition.from]);
        }
        pairs.sort_unstable_by_key(|&[state, neighbour]| u64::from(state) << 32 | u64::from(neighbour));
        pairs.dedup();
        let mut starts = vec![0; chain.leaks.len() + 1];
        for &[state, _] in &pairs {
            starts[state as usize + 1] += 1;
        }
        for state in 0..chain.leaks.len() {
            starts[state + 1] += starts[state];
        }
        Neighbours { starts, states: pairs.iter().map(|&[_, neighbour]| neighbour).collect() }
    }

    fn around(&self, state: u32) -> &[u32] {
        &self.states[self.starts[state as usize]..self.starts[state as usize + 1]]
    }
}

impl Dissector {
    fn mark(&mut self, states: &[u32], mark: u32) {
        for &state in states {
            self.places[state as usize] = mark;
        }
    }

    /// Searches the piece that holds a state, and leaves the places of its states set.
    fn search(&mut self, first: u32) -> Levels {
        let mut states = vec![first];
        let mut levels = Vec::new();
        let mut level = 0..1;
        self.places[first as usize] = 0;
        while !level.is_empty() {
            for place in level.clone() {
                for &neighbour in self.neighbours.around(states[place]) {
                    if self.places[neighbour as usize] == UNMET {
                        self.places[neighbour as usize] = states.len() as u32;
                        states.push(neighbour);
                    }
                }
            }
            levels.push(level.clone());
            level = level.end..states.len();
        }
        Levels { states, levels }
    }

    /// A state at a far end of each piece that some states fall into.
    fn far_ends(&mut self, states: &[u32]) -> Vec<u32> {
        let mut far_ends = Vec::new();
        let mut met = Vec::new();
        for &state in states {
            if self.places[state as usize] == UNMET {
                let Levels { states, levels } = self.search(state);
                let farthest = &states[levels[levels.len() - 1].clone()];
                far_ends.extend(farthest.iter().min_by_key(|&&state| self.neighbours.around(state).len()));
                met.extend(states);
            }
        }
        self.mark(&met, UNMET);
        far_ends
    }

    /// The best separator of the piece that was searched last, unless it is small or no level parts it.
    fn separator(&self, piece: &Levels) -> Option<Vec<u32>> {
        let count = piece.states.len();
        if count <= LEAF_SIZE {
            return None;
        }
        let mut best = None;
        let mut best_ratio = 0.0;
        let mut beyond = ConnectedParts::new(count);
        for level in piece.levels.iter().rev() {
            let mut separator = Vec::new();
            for &state in &piece.states[level.clone()] {
                if self.places_around(state, level.end).any(|place| beyond.is_in_largest(place)) {
                    separator.push(state);
                }
            }
            let far_side = beyond.size_of_largest();
            let near_side = count - far_side - separator.len();
            let ratio = far_side as f64 * near_side as f64 / separator.len() as f64;
            if !separator.is_empty() && ratio > best_ratio {
                best = Some(separator);
                best_ratio = ratio;
            }
            for place in level.clone() {
                for other in self.places_around(piece.states[place], place) {
                    beyond.join(place as u32, other);
                }
            }
        }
        best
    }

    /// The places of a state's neighbours in the search, from some place on.
    fn places_around(&self, state: u32, first: usize) -> impl Iterator<Item = u32> {
        let places = self.neighbours.around(state).iter().map(|&neighbour| self.places[neighbour as usize]);
        places.filter(move |place| (first as u32..UNMET).contains(place))
    }
}

impl ConnectedParts {
    /// Each place is a part by itself, and the last counts as the largest.
    fn new(count: usize) -> ConnectedParts {
        ConnectedParts { sets: UnionFind::new(count), sizes: vec![1; count], largest: count as u32 - 1 }
    }

    fn size_of_largest(&self) -> usize {
        self.sizes[self.largest as usize] as usize
    }

    fn is_in_largest(&mut self, place: u32) -> bool {
        self.sets.find_mut(place) == self.largest
    }

    fn join(&mut self, one: u32, other: u32) {
        let one = self.sets.find_mut(one);
        let other = self.sets.find_mut(other);
        if one == other {
            return;
        }
        let size = self.sizes[one as usize] + self.sizes[other as usize];
        let is_largest = size as usize > self.size_of_largest();
        self.sets.union(one, other);
        let joined = self.sets.find_mut(one);
        self.sizes[joined as usize] = size;
        if is_largest {
            self.largest = joined;
        }
    }
}
