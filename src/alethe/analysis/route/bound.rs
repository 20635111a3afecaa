//! What every route must do, found without searching. These bounds steer the search and rule out hopeless ones.

use smallvec::SmallVec;

use super::Problem;
use super::counting::net_counts;
use super::problem::HalfUse;

/// Landmarks cost the square of the number of halves, so very long rules go without.
const LANDMARK_LIMIT: usize = 300;

/// The most variables and halves that are visited to tell the true culprits of a missing route from the rest.
const CULPRIT_WORK: usize = 200_000;

/// What could ever be known from one end, if nothing were ever forgotten.
///
/// Each half gives two implications: its term yields its context, and its context its term.
struct Reach<'a> {
    problem: &'a Problem,
    /// For each variable, the implications that need it. Those of a half are numbered twice its number, and one more.
    watchers: Vec<SmallVec<[usize; 2]>>,
}

impl<'a> Reach<'a> {
    fn of(problem: &'a Problem) -> Self {
        let mut reach = Reach { problem, watchers: vec![SmallVec::new(); problem.variables] };
        for index in 0..2 * problem.halves.len() {
            for &slot in reach.needs(index) {
                reach.watchers[slot].push(index);
            }
        }
        reach
    }

    fn needs(&self, implication: usize) -> &'a [usize] {
        let half = &self.problem.halves[implication / 2];
        if implication.is_multiple_of(2) { &half.term } else { &half.context }
    }

    /// The variables of the other end that cannot be reached from this one and some that are `given`, without the uses
    /// that `is_banned` picks.
    fn missed(&self, end: usize, given: &[usize], is_banned: impl Fn(HalfUse) -> bool) -> Vec<usize> {
        // From the right end a route is read in reverse, so its spawns are collects.
        let gives = |implication: usize| {
            let used = HalfUse { half: implication / 2, spawns: implication % 2 == end };
            if is_banned(used) { &[] } else { self.needs(implication ^ 1) }
        };
        let mut missing: Vec<usize> = (0..2 * self.problem.halves.len()).map(|index| self.needs(index).len()).collect();
        let mut learnt = [&self.problem.ends[end], given].concat();
        learnt.extend((0..missing.len()).filter(|&index| missing[index] == 0).flat_map(gives));
        let mut known = vec![false; self.problem.variables];
        while let Some(slot) = learnt.pop() {
            if known[slot] {
                continue;
            }
            known[slot] = true;
            for &index in &self.watchers[slot] {
                missing[index] -= 1;
                if missing[index] == 0 {
                    learnt.extend(gives(index));
                }
            }
        }
        self.problem.ends[1 - end].iter().copied().filter(|&slot| !known[slot]).collect()
    }

    /// Whether there is no route without the uses that `is_banned` picks.
    fn needs_any(&self, is_banned: impl Fn(HalfUse) -> bool) -> bool {
        (0..2).any(|end| !self.missed(end, &[], &is_banned).is_empty())
    }
}

/// For the left end and the right, the variables of the other end that cannot be reached from it.
///
/// One that is out of reach only for want of another is left out, since it is not the one to mend.
pub fn unreachable(problem: &Problem) -> [Vec<usize>; 2] {
    let reach = Reach::of(problem);
    [0, 1].map(|end| {
        let mut culprits = reach.missed(end, &[], |_| false);
        if culprits.len() * (problem.variables + problem.halves.len()) <= CULPRIT_WORK {
            for slot in culprits.clone().into_iter().rev() {
                let others: Vec<usize> = culprits.iter().copied().filter(|&other| other != slot).collect();
                if reach.missed(end, &others, |_| false).is_empty() {
                    culprits = others;
                }
            }
        }
        culprits
    })
}

/// How often a half is spawned, and collected.
#[derive(Clone, Copy, Debug, Default)]
pub struct HalfUses {
    pub spawns: u32,
    pub collects: u32,
}

/// What every route does with one half.
#[derive(Clone, Copy, Debug, Default)]
pub struct Duty {
    /// Its spawns less its collects, where that is the same on every route.
    net: Option<i64>,
    /// Whether there is no route without it.
    landmark: bool,
    /// Whether every route spawns it. This and the next are worked out only for a search with copies.
    must_spawn: bool,
    /// Whether every route collects it.
    must_collect: bool,
}

/// The fewest further moves of a half.
#[derive(Clone, Copy, Debug, Default)]
pub struct Debt {
    /// Those that must be spawns.
    pub spawns: u64,
    /// Those that must be collects.
    pub collects: u64,
    /// Those that could be either.
    pub either: u64,
}

impl Debt {
    pub fn moves(self) -> u64 {
        self.spawns + self.collects + self.either
    }
}

impl Duty {
    /// What is left of it after some uses.
    pub fn debt(self, uses: HalfUses) -> Debt {
        let is_unmet = self.landmark && uses.spawns + uses.collects == 0;
        match self.net {
            Some(0) if is_unmet => Debt { spawns: 1, collects: 1, either: 0 },
            Some(total) => {
                let left = total - i64::from(uses.spawns) + i64::from(uses.collects);
                Debt { spawns: left.max(0).unsigned_abs(), collects: left.min(0).unsigned_abs(), either: 0 }
            }
            None => Debt {
                spawns: u64::from(self.must_spawn && uses.spawns == 0),
                collects: u64::from(self.must_collect && uses.collects == 0),
                either: u64::from(is_unmet && !self.must_spawn && !self.must_collect),
            },
        }
    }

    fn must(&mut self, used: HalfUse) -> &mut bool {
        if used.spawns { &mut self.must_spawn } else { &mut self.must_collect }
    }
}

/// The duty of each half, or `None` if counting alone shows that there is no route.
pub fn duties(problem: &Problem, copying: bool) -> Option<Vec<Duty>> {
    let count = problem.halves.len();
    let nets = if copying { vec![None; count] } else { net_counts(problem)? };
    let mut duties: Vec<Duty> = nets.into_iter().map(|net| Duty { net, ..Duty::default() }).collect();
    if count <= LANDMARK_LIMIT {
        let reach = Reach::of(problem);
        for (half, duty) in duties.iter_mut().enumerate().filter(|(_, duty)| duty.net.is_none_or(|net| net == 0)) {
            duty.landmark = reach.needs_any(|other| other.half == half);
            for used in [HalfUse::spawn(half), HalfUse::collect(half)] {
                *duty.must(used) = copying && duty.landmark && reach.needs_any(|other| other == used);
            }
        }
    }
    if copying && let Some(partners) = problem.partners() {
        add_consequences(problem, &partners, &mut duties);
    }
    Some(duties)
}

/// Adds the uses that follow from others. What is spawned must be collected, and a variable that only one half has can
/// be made, or got rid of, only by that half.
fn add_consequences(problem: &Problem, partners: &[usize], duties: &mut [Duty]) {
    let start = problem.state_at(0);
    let goal = problem.state_at(1);
    let users = problem.users();
    let mut waiting = Vec::new();
    for (half, duty) in duties.iter_mut().enumerate() {
        for used in [HalfUse::spawn(half), HalfUse::collect(half)] {
            if std::mem::take(duty.must(used)) {
                waiting.push(used);
            }
        }
    }
    for (slot, users) in users.iter().enumerate() {
        match (&users[..], start[slot].is_known(), goal[slot].is_known()) {
            (&[only], true, false) => waiting.push(HalfUse::spawn(only)),
            (&[only], false, true) => waiting.push(HalfUse::collect(only)),
            _ => {}
        }
    }
    while let Some(used) = waiting.pop() {
        let must = duties[used.half].must(used);
        if *must {
            continue;
        }
        *must = true;
        waiting.push(HalfUse { half: partners[used.half], ..used.opposite() });
        let end = if used.spawns { &start } else { &goal };
        if problem.halves[used.half].term.iter().any(|&slot| users[slot].len() == 1 && !end[slot].is_known()) {
            waiting.push(used.opposite());
        }
    }
}
