//! Following the runs from one start, clause by clause.

use std::collections::VecDeque;
use std::rc::Rc;

use super::apply::Applied;
use super::form::{Form, FreshVariables, Pair, WRITTEN_DEPTH};
use super::state::AbstractState;
use super::unifier::Unifier;
use super::{AbstractInterpreter, DEPTH, Dependency};
use crate::alethe::isotypes::budget::Spent;
use crate::alethe::isotypes::rules::Rules;
use crate::alethe::isotypes::{OrderedMap, OrderedSet};
use crate::alethe::program::{Pattern, SideId};

/// Looking at this many patterns or terms costs as much as one unification.
const LOOKS_PER_UNIFICATION: usize = 16;

/// What the runs from one start may do.
#[derive(Debug)]
pub struct Runs {
    /// Each step that they may take, in the order of finding.
    pub steps: OrderedSet<ClauseStep>,
    /// The clauses after which they may halt.
    pub last_sides: OrderedSet<SideId>,
    /// Whether they were too many to follow, so that none of the rest is complete.
    pub(super) is_unknown: bool,
    /// Their starts and ends.
    pub(super) answers: AbstractState,
    /// What has used those answers.
    pub(super) dependents: OrderedSet<Dependency>,
    /// The start, twice.
    first_state: Pair,
    /// The clauses that the start may fit.
    first_sides: Rc<[SideId]>,
    /// An abstract state for each last clause keeps apart the clients of a rule that several share.
    states: OrderedMap<SideId, AbstractState>,
}

/// A clause that a term may fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClauseStep {
    /// The clause that built the term, or `None` at the start.
    pub after: Option<SideId>,
    /// The clause that it may fit.
    pub side: SideId,
}

/// What may follow a clause, judging by the side that it builds.
#[derive(Debug)]
pub struct Successors {
    sides: Rc<[SideId]>,
    halting: Vec<HaltingForm>,
}

#[derive(Debug)]
struct HaltingForm {
    form: Form,
    variables: usize,
}

/// A term from which to go on.
struct Task {
    after: Option<SideId>,
    state: Pair,
    /// The one clause to try, if the others have been tried already.
    only: Option<SideId>,
}

impl Runs {
    /// Nothing yet of the runs from a start.
    pub(super) fn new(rules: &Rules, start: &Form) -> Runs {
        Runs {
            steps: OrderedSet::default(),
            last_sides: OrderedSet::default(),
            is_unknown: false,
            answers: AbstractState::default(),
            dependents: OrderedSet::default(),
            first_state: Pair { start: start.clone(), current: start.clone(), variables: start.variable_count() },
            first_sides: rules.reach.sides_overlapping(start.pattern().term()).into(),
            states: OrderedMap::default(),
        }
    }

    /// Their steps. If they were too many to follow, any clause that the start fits may be the first.
    pub(super) fn possible_steps(&self) -> impl Iterator<Item = ClauseStep> {
        let first = self.first_sides.iter().filter(|_| self.is_unknown).map(|&side| ClauseStep { after: None, side });
        self.steps.iter().copied().chain(first)
    }

    /// Patterns for the terms at which they may halt, other than where they began.
    pub fn ends(&self) -> impl Iterator<Item = Pattern> {
        self.answers.pairs().filter(|answer| answer.start != answer.current).map(|answer| answer.current.pattern())
    }

    /// The clauses from which some steps lead to a halt.
    pub fn sides_that_may_halt(&self) -> OrderedSet<SideId> {
        let mut before = OrderedMap::<SideId, Vec<SideId>>::default();
        for step in &self.steps {
            before.entry(step.side).or_default().extend(step.after);
        }
        let mut found = self.last_sides.clone();
        let mut next = 0;
        while let Some(side) = found.get_index(next) {
            found.extend(before.swap_remove(side).unwrap_or_default());
            next += 1;
        }
        found
    }

    fn tasks(&self, only: Option<SideId>) -> VecDeque<Task> {
        let mut tasks = VecDeque::from([Task { after: None, state: self.first_state.clone(), only }]);
        for (&side, held) in &self.states {
            tasks.extend(held.pairs().map(|state| Task { after: Some(side), state: state.clone(), only }));
        }
        tasks
    }

    /// Whether a task's term has since been made more general, and so has a later task.
    fn has_outgrown(&self, task: &Task) -> bool {
        task.after.is_some_and(|side| !self.states[&side].pairs().any(|state| *state == task.state))
    }
}

impl HaltingForm {
    fn of(pattern: &Pattern) -> HaltingForm {
        let mut variables = FreshVariables::default();
        let form = Form::linear(pattern.term(), WRITTEN_DEPTH, &mut variables);
        HaltingForm { form, variables: variables.count }
    }

    /// Those of some runs whose present term is halting by this pattern.
    fn narrow(&self, state: &Pair) -> Option<Pair> {
        let mut unifier = Unifier::default();
        let ours = unifier.bank(self.variables);
        let bank = unifier.bank(state.variables);
        unifier.unify(ours.place(&self.form), bank.place(&state.current)).then(|| {
            let mut reader = unifier.reader();
            let start = reader.read(bank.place(&state.start), DEPTH);
            let current = reader.read(bank.place(&state.current), DEPTH);
            Pair { start, current, variables: reader.variables.count }
        })
    }
}

impl AbstractInterpreter<'_> {
    /// Finds an entry's runs, or those that follow from trying one clause again.
    pub(super) fn explore(&mut self, Dependency { entry, side: only }: Dependency) -> Result<(), Spent> {
        let mut has_grown = only.is_none() && self.add_runs_of_no_steps(entry)?;
        let mut tasks = self.table[entry].tasks(only);
        self.budget.spend(tasks.len() / LOOKS_PER_UNIFICATION)?;
        while let Some(task) = tasks.pop_front() {
            let sides = match task.after {
                Some(after) => self.successors(after)?.sides.clone(),
                None => self.table[entry].first_sides.clone(),
            };
            let sides = match task.only {
                Some(only) => sides.binary_search(&only).map_or(&[][..], |index| &sides[index..=index]),
                None => &sides,
            };
            if self.table[entry].has_outgrown(&task) {
                continue;
            }
            for &side in sides {
                for state in self.step(entry, ClauseStep { after: task.after, side }, &task.state)? {
                    has_grown |= self.arrive(entry, side, state, &mut tasks)?;
                }
            }
        }
        if has_grown {
            self.queue.extend(&self.table[entry].dependents);
        }
        Ok(())
    }

    /// A loop of no turns halts where it began. Gives whether the answers have grown.
    fn add_runs_of_no_steps(&mut self, entry: usize) -> Result<bool, Spent> {
        let rules = self.rules;
        let runs = &mut self.table[entry];
        let overlapping = rules.reach.halting_overlapping(runs.first_state.start.pattern().term());
        self.budget.spend(overlapping.len() / LOOKS_PER_UNIFICATION)?;
        let mut has_grown = false;
        let patterns = overlapping.into_iter().map(|index| &rules.program.halting[index].pattern);
        for halting in patterns.filter(|halting| !rules.always_matches_side(halting.term())) {
            let stays = HaltingForm::of(halting).narrow(&runs.first_state);
            if let Some(stays) = stays.filter(|stays| !rules.always_matches_side(stays.start.pattern().term())) {
                has_grown |= runs.answers.add(stays).is_some();
            }
        }
        Ok(has_grown)
    }

    /// What a clause makes of a term.
    fn step(&mut self, entry: usize, step: ClauseStep, state: &Pair) -> Result<Vec<Pair>, Spent> {
        let clause = self.clause(step.side);
        let states = match self.apply(&clause, state, Some(Dependency { entry, side: Some(step.side) }))? {
            Applied::Unmatched => return Ok(Vec::new()),
            Applied::Fails(_) => Vec::new(),
            Applied::Gives(states) => states,
        };
        self.table[entry].steps.insert(step);
        Ok(states)
    }

    /// Records a term that a clause has built. Gives whether the answers have grown.
    fn arrive(&mut self, entry: usize, side: SideId, state: Pair, tasks: &mut VecDeque<Task>) -> Result<bool, Spent> {
        let successors = self.successors(side)?;
        self.budget.spend(successors.halting.len() / LOOKS_PER_UNIFICATION)?;
        let runs = &mut self.table[entry];
        let mut has_grown = false;
        for answer in successors.halting.iter().filter_map(|halting| halting.narrow(&state)) {
            runs.last_sides.insert(side);
            has_grown |= runs.answers.add(answer).is_some();
        }
        if !successors.sides.is_empty()
            && let Some(state) = runs.states.entry(side).or_default().add(state)
        {
            tasks.push_back(Task { after: Some(side), state: state.clone(), only: None });
        }
        Ok(has_grown)
    }

    fn successors(&mut self, side: SideId) -> Result<Rc<Successors>, Spent> {
        if let Some(successors) = self.successors.get(&side) {
            return Ok(successors.clone());
        }
        let rules = self.rules;
        let built = rules.reach.settled(rules.side(side.other()));
        let sides: Rc<[SideId]> =
            rules.reach.sides_overlapping(built.term()).into_iter().filter(|&next| next != side.other()).collect();
        let halting = if rules.code.is_halting(built.term()) {
            vec![HaltingForm { form: Form::Variable(0), variables: 1 }]
        } else {
            let overlapping = rules.reach.halting_overlapping(built.term()).into_iter();
            overlapping.map(|index| HaltingForm::of(&rules.program.halting[index].pattern)).collect()
        };
        self.budget.spend((sides.len() + halting.len()) / LOOKS_PER_UNIFICATION)?;
        Ok(self.successors.entry(side).or_insert(Rc::new(Successors { sides, halting })).clone())
    }
}
