//! Partition refinement: the coarsest grouping of a graph's nodes in which those of a group lead to the same groups.
//!
//! Only nodes that lead to one which has just moved are looked at again, and the largest part of a group never moves.
//! So a node moves at most log n times, where splitting every group in every round could take n rounds.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Numbers things from 0, so that equal ones have the same number.
pub fn numbered<Key: Hash + Eq>(keys: impl Iterator<Item = Key>) -> Vec<usize> {
    let mut numbers = FxHashMap::default();
    let number = |key| {
        let next = numbers.len();
        *numbers.entry(key).or_insert(next)
    };
    keys.map(number).collect()
}

/// Splits the given classes by the classes of each node's `successors`, in order, until nothing splits.
pub fn refine(classes: Vec<usize>, successors: &[Vec<usize>]) -> Vec<usize> {
    let mut predecessors = vec![Vec::new(); classes.len()];
    for (node, next) in successors.iter().enumerate() {
        for &successor in next {
            predecessors[successor].push(node);
        }
    }
    let mut suspects: Vec<usize> = (0..classes.len()).collect();
    let mut partition = Partition::new(classes);
    while !suspects.is_empty() {
        let mut parts = BTreeMap::<usize, BTreeMap<Vec<usize>, Vec<usize>>>::new();
        for &node in &suspects {
            let leads_to = successors[node].iter().map(|&successor| partition.classes[successor]).collect();
            parts.entry(partition.classes[node]).or_default().entry(leads_to).or_default().push(node);
        }
        let mut moved = Vec::new();
        for (class, parts) in parts {
            partition.split(class, parts.into_values().collect(), &suspects, &mut moved);
        }
        suspects = moved.iter().flat_map(|&node| &predecessors[node]).copied().collect();
        suspects.sort_unstable();
        suspects.dedup();
    }
    partition.classes
}

struct Partition {
    classes: Vec<usize>,
    /// The nodes of each class, and some that have left it.
    members: Vec<Vec<usize>>,
    sizes: Vec<usize>,
}

impl Partition {
    fn new(classes: Vec<usize>) -> Partition {
        let mut members = vec![Vec::new(); classes.iter().max().map_or(0, |last| last + 1)];
        for (node, &class) in classes.iter().enumerate() {
            members[class].push(node);
        }
        Partition { classes, sizes: members.iter().map(Vec::len).collect(), members }
    }

    /// Splits a class into the parts of its suspects, and the rest. Those lead to no new class, and so differ from all.
    fn split(&mut self, class: usize, mut parts: Vec<Vec<usize>>, sorted_suspects: &[usize], moved: &mut Vec<usize>) {
        let others = self.sizes[class] - parts.iter().map(Vec::len).sum::<usize>();
        parts.sort_by_key(Vec::len);
        if let Some(largest) = parts.pop_if(|largest| largest.len() > others) {
            let mut rest = std::mem::replace(&mut self.members[class], largest);
            rest.retain(|&node| self.classes[node] == class && sorted_suspects.binary_search(&node).is_err());
            parts.push(rest);
        }
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            for &node in &part {
                self.classes[node] = self.members.len();
            }
            moved.extend(&part);
            self.sizes[class] -= part.len();
            self.sizes.push(part.len());
            self.members.push(part);
        }
    }
}
