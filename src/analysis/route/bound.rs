//! What every route must do, found without searching. These bounds steer the search and rule out hopeless ones.

use std::collections::BTreeMap;

use super::Problem;

/// Landmarks cost the square of the number of halves, so very long rules go without.
const LANDMARK_LIMIT: usize = 300;

/// The variables that could ever be known, starting from one end, if nothing were ever forgotten.
pub fn reachable(problem: &Problem, halves: &[usize], end: usize) -> Vec<bool> {
    // Each half gives two implications: its term yields its context, and its context its term.
    let sides = |half: usize| [&problem.halves[half].term, &problem.halves[half].context];
    let implications: Vec<_> = halves.iter().map(|&half| sides(half)).flat_map(|[a, b]| [(a, b), (b, a)]).collect();
    let mut missing: Vec<usize> = implications.iter().map(|(needs, _)| needs.len()).collect();
    let mut watchers = vec![Vec::new(); problem.variables];
    let mut learnt = problem.ends[end].clone();
    for (index, (needs, gives)) in implications.iter().enumerate() {
        needs.iter().for_each(|&slot| watchers[slot].push(index));
        if needs.is_empty() {
            learnt.extend(*gives);
        }
    }
    let mut known = vec![false; problem.variables];
    while let Some(slot) = learnt.pop() {
        if std::mem::replace(&mut known[slot], true) {
            continue;
        }
        for &index in &watchers[slot] {
            missing[index] -= 1;
            if missing[index] == 0 {
                learnt.extend(implications[index].1);
            }
        }
    }
    known
}

/// The variables of the other end that cannot be reached from this one.
pub fn unreachable(problem: &Problem, halves: &[usize], end: usize) -> Vec<usize> {
    let known = reachable(problem, halves, end);
    problem.ends[1 - end].iter().copied().filter(|&slot| !known[slot]).collect()
}

/// What every route does with one half.
#[derive(Clone, Copy, Debug, Default)]
pub struct Duty {
    /// Its spawns less its collects, where that is the same on every route.
    net: Option<i64>,
    /// Whether there is no route without it.
    landmark: bool,
}

impl Duty {
    /// The fewest further moves of the half, after `uses` moves whose spawns exceed their collects by `net`.
    pub fn remaining(self, uses: u32, net: i64) -> u64 {
        match (self.net, self.landmark && uses == 0) {
            (Some(0), true) => 2,
            (Some(total), _) => total.abs_diff(net),
            (None, unmet) => u64::from(unmet),
        }
    }
}

/// The duty of each half, or `None` if counting alone shows that there is no route.
pub fn duties(problem: &Problem, copying: bool) -> Option<Vec<Duty>> {
    let count = problem.halves.len();
    let nets = if copying { vec![None; count] } else { net_counts(problem)? };
    let is_landmark = |half: usize| {
        let others: Vec<usize> = (0..count).filter(|&other| other != half).collect();
        (0..2).any(|end| !unreachable(problem, &others, end).is_empty())
    };
    let duty = |(half, net): (usize, Option<i64>)| Duty {
        net,
        landmark: net.is_none_or(|net| net == 0) && count <= LANDMARK_LIMIT && is_landmark(half),
    };
    Some(nets.into_iter().enumerate().map(duty).collect())
}

/// Arithmetic is modulo this prime. A system with no solution modulo a prime has none in integers.
const PRIME: u64 = (1 << 31) - 1;

/// Coefficients by half. The constant term is under `CONSTANT`.
type Equation = BTreeMap<usize, u64>;

const CONSTANT: usize = usize::MAX;

/// Without copies, each variable is learnt as often as it is forgotten, give or take the ends. That is one linear
/// equation for each variable, in the net count of each half.
fn net_counts(problem: &Problem) -> Option<Vec<Option<i64>>> {
    const WORK_LIMIT: usize = 500_000;
    let mut equations = vec![Equation::new(); problem.variables];
    let mut add = |slots: &[usize], half: usize, amount: u64| {
        slots.iter().for_each(|&slot| add_multiple(&mut equations[slot], &Equation::from([(half, 1)]), amount));
    };
    for (index, half) in problem.halves.iter().enumerate() {
        add(&half.context, index, 1);
        add(&half.term, index, PRIME - 1);
    }
    add(&problem.ends[0], CONSTANT, 1);
    add(&problem.ends[1], CONSTANT, PRIME - 1);

    let unknown = vec![None; problem.halves.len()];
    let mut work = 0;
    let mut pivots = BTreeMap::<usize, Equation>::new();
    equations.sort_by_key(Equation::len);
    for mut equation in equations {
        while let Some((&half, &coefficient)) = equation.first_key_value() {
            if half == CONSTANT {
                return None;
            }
            let Some(pivot) = pivots.get(&half) else {
                let mut scaled = Equation::new();
                add_multiple(&mut scaled, &equation, inverse(coefficient));
                pivots.insert(half, scaled);
                break;
            };
            add_multiple(&mut equation, pivot, PRIME - coefficient);
            work += pivot.len();
            if work > WORK_LIMIT {
                return Some(unknown);
            }
        }
    }

    let mut nets = unknown;
    let mut reduced = BTreeMap::<usize, Equation>::new();
    while let Some((half, mut equation)) = pivots.pop_last().filter(|_| work <= WORK_LIMIT) {
        for (other, coefficient) in equation.clone() {
            if let Some(pivot) = reduced.get(&other) {
                add_multiple(&mut equation, pivot, PRIME - coefficient);
                work += pivot.len();
            }
        }
        if equation.keys().all(|&other| other == half || other == CONSTANT) {
            nets[half] = small(PRIME - equation.get(&CONSTANT).copied().unwrap_or(PRIME));
        }
        reduced.insert(half, equation);
    }
    Some(nets)
}

fn add_multiple(to: &mut Equation, from: &Equation, factor: u64) {
    for (&half, &coefficient) in from {
        match (to.get(&half).copied().unwrap_or(0) + coefficient * factor) % PRIME {
            0 => to.remove(&half),
            sum => to.insert(half, sum),
        };
    }
}

/// By Fermat's little theorem.
fn inverse(number: u64) -> u64 {
    (0..31)
        .rev()
        .fold(1, |power, bit| power * power % PRIME * if (PRIME - 2) >> bit & 1 == 1 { number } else { 1 } % PRIME)
}

/// The small integer that a residue stands for, if it does not stand for a fraction.
fn small(residue: u64) -> Option<i64> {
    [residue as i64, residue as i64 - PRIME as i64].into_iter().find(|count| count.abs() < 1 << 12)
}
