//! The graph of knowledge states, as the Route panel and `routes --dot` show it.

use std::cmp::Ordering;
use std::collections::{BTreeSet, VecDeque};

use petgraph::graph::{DiGraph, EdgeIndex, NodeIndex};
use rustc_hash::FxHashSet;

use super::problem::LegKind;
use super::{Leg, Problem, Route, Score, rivals};
use crate::program::{Direction, Rule};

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
            apply(problem, &mut known, step.half, step.spawns, &step.copies);
        }
        states.push(kept(&known));
    }
    states
}

/// The most slots that one state of a route's graph has. A state with that many may stand for more.
pub fn slots_kept(route: &Route) -> usize {
    (SLOT_LIMIT / (route.legs.len() + 1)).max(8)
}

fn apply(problem: &Problem, known: &mut Known, half: usize, spawns: bool, copies: &[usize]) {
    let half = &problem.halves[half];
    let (lost, gained) = if spawns { (&half.term, &half.context) } else { (&half.context, &half.term) };
    for slot in lost {
        known.remove(slot);
    }
    known.extend(gained.iter().chain(copies));
}

fn after(problem: &Problem, known: &Known, leg: Leg) -> Known {
    let mut known = known.clone();
    leg.moves().for_each(|(half, spawns)| apply(problem, &mut known, half, spawns, &[]));
    known
}

impl RouteGraph {
    /// The graph around a route.
    pub fn of(rule: &Rule, route: &Route) -> RouteGraph {
        let problem = Problem::of(rule);
        let trunk = states_along(&problem, route);
        let mut graph = RouteGraph { states: States::new(), branches: Vec::new() };
        let start = graph.states.add_node(trunk[0].clone());
        graph.extend(start, &trunk[1..], &route.legs, None);

        let (mut complete, neighbours): (Vec<_>, Vec<_>) =
            rivals(&problem, route).into_iter().partition(|rival| rival.route.is_some());
        // A route that does all that the chosen one does is the same work in another order, or with a needless
        // detour. Those would bury the real rivals, so they are drawn only where there are none.
        let sorted = |route: &Route| route.legs.iter().copied().collect::<BTreeSet<Leg>>();
        let differs = |other: &Route| !sorted(other).is_superset(&sorted(route));
        let real = complete.iter().any(|rival| rival.route.as_ref().is_some_and(differs));
        complete.sort_by_key(|rival| rival.route.as_ref().map(|route| (route.score, route.legs.clone())));
        let mut seen = BTreeSet::new();
        complete.retain(|rival| {
            rival.route.as_ref().is_some_and(|other| {
                if real { differs(other) && seen.insert(sorted(other)) } else { other.legs.len() == route.legs.len() }
            })
        });
        for rival in complete.into_iter().take(BRANCH_LIMIT).chain(neighbours.into_iter().take(if real {
            0
        } else {
            BRANCH_LIMIT
        })) {
            let from = NodeIndex::new(rival.shared);
            let edges = match &rival.route {
                None => graph.extend(from, &[after(&problem, &trunk[rival.shared], rival.leg)], &[rival.leg], None),
                Some(other) => {
                    let states = states_along(&problem, other);
                    let same_end = route
                        .legs
                        .iter()
                        .rev()
                        .zip(other.legs.iter().rev())
                        .zip(trunk.iter().rev().skip(1).zip(states.iter().rev().skip(1)));
                    let room = route.legs.len().min(other.legs.len()) - rival.shared - 1;
                    let tail = same_end
                        .take(room)
                        .take_while(|(legs, states)| legs.0 == legs.1 && states.0 == states.1)
                        .count();
                    let end = other.legs.len() - tail;
                    graph.extend(
                        from,
                        &states[rival.shared + 1..end],
                        &other.legs[rival.shared..end],
                        Some(NodeIndex::new(route.legs.len() - tail)),
                    )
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
        let Some(rival) =
            self.branches.iter().filter_map(|branch| branch.route.as_ref()).min_by_key(|rival| rival.score)
        else {
            let others = if self.branches.is_empty() {
                "No other route comes near it."
            } else {
                "No other way that was tried gets there."
            };
            return if route.legs.is_empty() {
                "Both sides have the same variables, so nothing needs to run.".into()
            } else {
                others.into()
            };
        };
        let (ours, theirs, other) = (route.score, rival.score, rival.summary(rule));
        let reasons = [
            (
                ours.half_costs.cmp(&theirs.half_costs),
                format!("It is the cheapest. The next best, {other}, costs {}.", theirs.cost()),
            ),
            (ours.copies.cmp(&theirs.copies), format!("{other} costs the same, but makes more copies.")),
            (
                ours.recursive.cmp(&theirs.recursive),
                format!("{other} costs the same, but runs more recursive sub-rules."),
            ),
            (ours.held.cmp(&theirs.held), format!("{other} costs the same, but holds more sub-terms.")),
        ];
        let reason = reasons.into_iter().find(|(order, _)| *order == Ordering::Less).map(|(_, reason)| reason);
        reason.unwrap_or(format!("{other} costs the same, but comes later in source order."))
    }
}

/// A tree of the states nearest to the left (0) or right (1) end of a rule, and whether there are more.
pub fn reach(rule: &Rule, end: usize) -> (States, bool) {
    let problem = Problem::of(rule);
    let (halves, mut tree): (Vec<usize>, _) = ((0..problem.halves.len()).collect(), States::new());
    let mut seen = FxHashSet::from_iter([problem.state_at(end)]);
    let mut waiting =
        VecDeque::from([(problem.state_at(end), tree.add_node(problem.ends[end].iter().copied().collect()))]);
    while let Some((state, node)) = waiting.pop_front() {
        let legs = problem.legs(&state, &halves, false).into_iter();
        for leg in legs.filter(|leg| rule.concurrent || matches!(leg.kind, LegKind::Run(_))) {
            let Some((next, _)) =
                problem.after(&state, Score::default(), leg, false).filter(|(next, _)| seen.insert(next.clone()))
            else {
                continue;
            };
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
        let spawned =
            if let (LegKind::Run(other), Direction::Backward) = (self.kind, reading) { other } else { self.half };
        let (number, arrow) = (rule.halves[spawned].sub_rule + 1, rule.halves[spawned].direction.pick('→', '←'));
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
