//! How often each half must be used, by linear algebra.

use std::collections::BTreeMap;

use super::Problem;

/// Arithmetic is modulo this prime. A system with no solution modulo a prime has none in integers.
const PRIME: u64 = (1 << 31) - 1;

/// Coefficients by half. The constant term is under `CONSTANT`.
type Equation = BTreeMap<usize, u64>;

const CONSTANT: usize = usize::MAX;

/// Without copies, each variable is learnt as often as it is forgotten, give or take the ends. That is one linear
/// equation for each variable, in the net count of each half.
///
/// Gives the count of each half where the equations decide it, or `None` if they have no solution.
pub fn net_counts(problem: &Problem) -> Option<Vec<Option<i64>>> {
    let work_limit = 500_000 + 40 * problem.halves.len();
    let mut equations = equations(problem);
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
            if work > work_limit {
                return Some(unknown);
            }
        }
    }

    let mut nets = unknown;
    let mut reduced = BTreeMap::<usize, Equation>::new();
    while work <= work_limit
        && let Some((half, mut equation)) = pivots.pop_last()
    {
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

fn equations(problem: &Problem) -> Vec<Equation> {
    let mut equations = vec![Equation::new(); problem.variables];
    let mut add = |slots: &[usize], half: usize, amount: u64| {
        for &slot in slots {
            add_multiple(&mut equations[slot], &Equation::from([(half, 1)]), amount);
        }
    };
    for (index, half) in problem.halves.iter().enumerate() {
        add(&half.context, index, 1);
        add(&half.term, index, PRIME - 1);
    }
    add(&problem.ends[0], CONSTANT, 1);
    add(&problem.ends[1], CONSTANT, PRIME - 1);
    equations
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
    const EXPONENT: u64 = PRIME - 2;
    let mut power = 1;
    for bit in (0..31).rev() {
        power = power * power % PRIME;
        if EXPONENT >> bit & 1 == 1 {
            power = power * number % PRIME;
        }
    }
    power
}

/// The small integer that a residue stands for, if it does not stand for a fraction.
fn small(residue: u64) -> Option<i64> {
    [residue as i64, residue as i64 - PRIME as i64].into_iter().find(|count| count.abs() < 1 << 12)
}
