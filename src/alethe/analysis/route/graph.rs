//! The graph of knowledge states, as the Route panel and `routes --dot` show it.

use std::collections::{BTreeSet, VecDeque};

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use rustc_hash::FxHashSet;

use super::problem::{HalfUse, LegKind};
use super::rivals::Rival;
use super::{Leg, Problem, Route, Score, rivals};
use crate::alethe::program::Rule;
use crate::base::Direction;

/// The most rivals that are drawn in full, and the most dead ends.
const BRANCH_LIMIT: usize = 12;

/// The most states that are drawn around each end of a rule with no route.
const REACH_LIMIT: usize = 24;

/// The most slots in all the states along one route. A longer and wider route has only the first slots of each.
const SLOT_LIMIT: usize = 1_000_000;

/// The slots that have values.
pub type Known = BTreeSet<usize>;

/// States of knowledge, and the legs between them.
pub type States = DiGraph<Known, Leg>;

/// A rule's chosen route among its rivals.
#[derive(Debug)]
pub struct RouteGraph {
    /// Every state and leg that is shown. The first nodes and edges are those of the chosen route, in order.
    pub states: States,
    /// The ways of leaving the chosen route, best first.
    pub branches: Vec<Branch>,
}

/// A stretch that is not on the chosen route.
#[derive(Debug)]
pub struct Branch {
    /// Its legs, from a state of the chosen route on.
    pub edges: Vec<EdgeIndex>,
    /// The whole route that takes it. Without one it is only a neighbour, which does not come back.
    pub route: Option<Route>,
}

/// The state before each leg of a route, and after the last.
fn states_along(problem: &Problem, route: &Route) -> Vec<Known> {
    let mut known: Known = problem.ends[0].iter().copied().collect();
    let kept = |known: &Known| known.iter().copied().take(slots_kept(route)).collect();
    let mut states = vec![kept(&known)];
    let mut moves = route.moves.iter();
    for leg in &route.legs {
        for step in moves.by_ref().take(leg.moves().count()) {
            apply(problem, &mut known, HalfUse { half: step.half, spawns: step.spawns }, &step.copies);
        }
        states.push(kept(&known));
    }
    states
}

/// The most slots that one state of a route's graph has. A state with that many may stand for more.
pub fn slots_kept(route: &Route) -> usize {
    (SLOT_LIMIT / (route.legs.len() + 1)).max(8)
}

fn apply(problem: &Problem, known: &mut Known, used: HalfUse, copies: &[usize]) {
    let half = &problem.halves[used.half];
    let lost = if used.spawns { &half.term } else { &half.context };
    let gained = if used.spawns { &half.context } else { &half.term };
    for slot in lost {
        known.remove(slot);
    }
    known.extend(gained.iter().chain(copies));
}

fn after(problem: &Problem, known: &Known, leg: Leg) -> Known {
    let mut known = known.clone();
    for used in leg.moves() {
        apply(problem, &mut known, used, &[]);
    }
    known
}

/// The rivals that are worth drawing, best first.
fn worth_drawing(rivals: Vec<Rival>, route: &Route) -> Vec<Rival> {
    let (mut complete, neighbours): (Vec<_>, Vec<_>) = rivals.into_iter().partition(|rival| rival.route.is_some());
    complete.sort_by_key(|rival| rival.route.as_ref().map(|route| (route.score, route.legs.clone())));
    // A route that does all that the chosen one does is the same work in another order, or with a needless detour.
    // Those would bury the real rivals, so they are drawn only where there are none.
    let legs_of = |route: &Route| route.legs.iter().copied().collect::<BTreeSet<Leg>>();
    let is_real = |other: &Route| !legs_of(other).is_superset(&legs_of(route));
    if complete.iter().any(|rival| rival.route.as_ref().is_some_and(is_real)) {
        let mut seen = BTreeSet::new();
        complete
            .retain(|rival| rival.route.as_ref().is_some_and(|other| is_real(other) && seen.insert(legs_of(other))));
        complete.truncate(BRANCH_LIMIT);
    } else {
        complete.retain(|rival| rival.route.as_ref().is_some_and(|other| other.legs.len() == route.legs.len()));
        complete.truncate(BRANCH_LIMIT);
        complete.extend(neighbours.into_iter().take(BRANCH_LIMIT));
    }
    complete
}

impl RouteGraph {
    /// The graph around a route.
    pub fn of(rule: &Rule, route: &Route) -> RouteGraph {
        let problem = Problem::of(rule);
        let trunk = states_along(&problem, route);
        let mut graph = RouteGraph { states: States::new(), branches: Vec::new() };
        let start = graph.states.add_node(trunk[0].clone());
        graph.extend(start, &trunk[1..], &route.legs, None);

        for rival in worth_drawing(rivals(&problem, route), route) {
            let from = NodeIndex::new(rival.shared);
            let edges = match &rival.route {
                None => graph.extend(from, &[after(&problem, &trunk[rival.shared], rival.leg)], &[rival.leg], None),
                Some(other) => {
                    let states = states_along(&problem, other);
                    let agrees_from_end = |&back: &usize| {
                        let ours = route.legs.len() - back;
                        let theirs = other.legs.len() - back;
                        route.legs[ours] == other.legs[theirs] && trunk[ours] == states[theirs]
                    };
                    let room = route.legs.len().min(other.legs.len()) - rival.shared - 1;
                    let tail = (1..=room).take_while(agrees_from_end).count();
                    let end = other.legs.len() - tail;
                    let rejoined = NodeIndex::new(route.legs.len() - tail);
                    graph.extend(from, &states[rival.shared + 1..end], &other.legs[rival.shared..end], Some(rejoined))
                }
            };
            graph.branches.push(Branch { edges, route: rival.route });
        }
        graph
    }

    /// Adds a chain of new states, which may end at an old one.
    fn extend(&mut self, from: NodeIndex, states: &[Known], legs: &[Leg], to: Option<NodeIndex>) -> Vec<EdgeIndex> {
        let new: Vec<NodeIndex> = states.iter().map(|known| self.states.add_node(known.clone())).collect();
        let nodes: Vec<NodeIndex> = [from].into_iter().chain(new).chain(to).collect();
        nodes.windows(2).zip(legs).map(|(pair, &leg)| self.states.add_edge(pair[0], pair[1], leg)).collect()
    }

    /// Why the chosen route won.
    pub fn verdict(&self, rule: &Rule, route: &Route) -> String {
        let rivals = self.branches.iter().filter_map(|branch| branch.route.as_ref());
        let Some(rival) = rivals.min_by_key(|rival| rival.score) else {
            return if route.legs.is_empty() {
                "Both sides have the same variables, so nothing needs to run.".into()
            } else if self.branches.is_empty() {
                "No other route comes near it.".into()
            } else {
                "No other way that was tried gets there.".into()
            };
        };
        let other = rival.summary(rule);
        if route.score.half_costs < rival.score.half_costs {
            return format!("It is the cheapest. The next best, {other}, costs {}.", rival.score.cost());
        }
        let drawback = if route.score.copies < rival.score.copies {
            "makes more copies"
        } else if route.score.recursive < rival.score.recursive {
            "runs more recursive sub-rules"
        } else if route.score.held < rival.score.held {
            "holds more sub-terms"
        } else {
            "comes later in source order"
        };
        format!("{other} costs the same, but {drawback}.")
    }
}

/// A tree of the states nearest to the left (0) or right (1) end of a rule, and whether there are more.
pub fn reach(rule: &Rule, end: usize) -> (States, bool) {
    let problem = Problem::of(rule);
    let halves: Vec<usize> = (0..problem.halves.len()).collect();
    let mut tree = States::new();
    let root = tree.add_node(problem.ends[end].iter().copied().collect());
    let mut seen = FxHashSet::from_iter([problem.state_at(end)]);
    let mut waiting = VecDeque::from([(problem.state_at(end), root)]);
    while let Some((state, node)) = waiting.pop_front() {
        let legs = problem.legs(&state, &halves, false).into_iter();
        for leg in legs.filter(|leg| rule.concurrent || matches!(leg.kind, LegKind::Run(_))) {
            let Some((next, _)) = problem.after(&state, Score::default(), leg, false) else { continue };
            if !seen.insert(next.clone()) {
                continue;
            }
            if tree.node_count() == REACH_LIMIT {
                return (tree, true);
            }
            let child = tree.add_node(after(&problem, &tree[node], leg));
            tree.add_edge(node, child, leg);
            waiting.push_back((next, child));
        }
    }
    (tree, false)
}

impl Leg {
    /// Its sub-rule's number and direction, such as `2←`, when the rule is read in a direction.
    pub fn label(self, rule: &Rule, reading: Direction) -> String {
        let spawned = match self.kind {
            LegKind::Run(other) => &rule.halves[reading.pick(self.half, other)],
            _ => &rule.halves[self.half],
        };
        let number = spawned.sub_rule + 1;
        let arrow = spawned.direction.pick('→', '←');
        match (self.kind, reading) {
            (LegKind::Run(_), _) => format!("{number}{arrow}"),
            (LegKind::Hold, Direction::Forward) | (LegKind::Collect, Direction::Backward) => {
                format!("{number}{arrow} hold")
            }
            _ => format!("collect {number}"),
        }
    }
}

/// What a slot is called in a state: its name, `⟨2⟩` for the sub-term of sub-rule 2, or nothing for the head's context.
pub fn slot_label(rule: &Rule, slot: usize) -> Option<String> {
    let name = rule.variables[slot].text();
    match name.strip_prefix('·') {
        Some("") => None,
        Some(number) => Some(format!("⟨{number}⟩")),
        None => Some(name.into()),
    }
}
