//! What takes too long to work out while drawing: solved walks, simulations, and the length of a query.

use std::collections::VecDeque;

use super::Settings;
use super::experiment::Experiment;
use super::views::Source;
use crate::physics::walk::Walk;

/// The most solutions that are kept, so that turning a parameter back finds them again.
const SOLUTIONS_KEPT: usize = 400;

/// All that has been found so far.
#[derive(Default)]
pub struct Findings {
    solutions: VecDeque<Solution>,
    experiment: Option<Experiment>,
    /// The query whose cost is asked for, if there is one.
    pub query: Option<QueryLength>,
}

/// How long a query runs.
#[derive(Clone, Debug, PartialEq)]
pub struct QueryLength {
    /// Its steps.
    pub steps: u64,
    /// What it is and how many steps it has, in words.
    pub description: String,
}

/// Something for a solver to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Problem {
    /// A walk's mean first-passage time.
    Mean(Walk),
}

/// The answer to a [`Problem`], or why the solver refused it.
pub struct Solution {
    problem: Problem,
    mean: Result<f64, String>,
}

impl Problem {
    /// Solves it, which may take seconds.
    pub fn solve(self) -> Solution {
        let Problem::Mean(walk) = self;
        Solution { problem: self, mean: walk.solve() }
    }
}

impl Findings {
    /// What a view still needs solved, the most wanted first.
    pub fn unsolved(&self, settings: &Settings) -> Vec<Problem> {
        let mut problems = (settings.view.problems)(settings);
        problems.retain(|&problem| self.solution(problem).is_none());
        problems
    }

    /// Keeps a solution.
    pub fn record(&mut self, solution: Solution) {
        if self.solutions.len() == SOLUTIONS_KEPT {
            self.solutions.pop_front();
        }
        self.solutions.push_back(solution);
    }

    fn solution(&self, problem: Problem) -> Option<&Solution> {
        self.solutions.iter().find(|solution| solution.problem == problem)
    }

    /// The solver's answer for a walk's mean time, once it has come.
    pub(super) fn mean(&self, walk: &Walk) -> Option<&Result<f64, String>> {
        self.solution(Problem::Mean(*walk)).map(|solution| &solution.mean)
    }

    /// A walk's mean time, if it is known.
    pub(super) fn known_mean(&self, walk: &Walk) -> Option<f64> {
        self.mean(walk)?.as_ref().ok().copied()
    }

    /// Begins the simulation that a view needs, unless it is going on already.
    pub fn follow(&mut self, settings: &Settings) {
        let walk = settings.walk.walk();
        let seed = settings.walk.seed;
        let is_begun = self.experiment.as_ref().is_some_and(|experiment| experiment.is_of(&walk, seed));
        if !is_begun && matches!(settings.view.source, Source::Animation(_)) {
            self.experiment = Some(Experiment::new(walk, seed));
        }
    }

    /// Puts the simulation back at its start.
    pub fn restart(&mut self, settings: &Settings) {
        self.experiment = None;
        self.follow(settings);
    }

    /// The simulation that is being [followed](Findings::follow).
    pub(super) fn experiment(&self) -> Result<&Experiment, String> {
        self.experiment.as_ref().ok_or_else(|| "the walkers have not set out".into())
    }

    /// Whether a view's simulation has more to show.
    pub fn is_lively(&self, settings: &Settings) -> bool {
        match (settings.view.source, &self.experiment) {
            (Source::Animation(animation), Some(experiment)) => experiment.is_lively(animation),
            _ => false,
        }
    }

    /// Moves a view's simulation on by a frame, or by as much of one as there is time for.
    pub fn advance(&mut self, settings: &Settings, has_time: &dyn Fn() -> bool) {
        if let (Source::Animation(animation), Some(experiment)) = (settings.view.source, &mut self.experiment) {
            experiment.advance(animation, settings.walk.speed, has_time);
        }
    }

    /// Moves it on by as little as shows.
    pub fn step(&mut self, settings: &Settings, has_time: &dyn Fn() -> bool) {
        let mut slowest = *settings;
        slowest.walk.speed = 1;
        self.advance(&slowest, has_time);
    }
}
