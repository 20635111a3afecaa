//! What takes too long to work out while drawing: solved walks, simulations, and the length of a query.

use std::collections::VecDeque;

use super::ViewSettings;
use super::experiment::Experiment;
use super::views::{Animation, Source};
use crate::physics::walk::Walk;
use crate::physics::walk::passage::{CurvePoint, Distribution, Spread};

/// The most solutions that are kept, so that turning a parameter back finds them again.
const SOLUTIONS_KEPT: usize = 400;

/// The steps that walkers take at a time, where no one is watching.
const STRIDE: u64 = 10_000;

/// All that has been found so far.
#[derive(Default)]
pub struct ViewFindings {
    solutions: VecDeque<Solution>,
    experiment: Option<Experiment>,
    /// The query whose cost is asked for, if there is one.
    pub query: Option<QueryLength>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QueryLength {
    pub steps: u64,
    /// What it is and how many steps it has, in words.
    pub description: String,
}

/// Something for a solver to do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WalkProblem {
    /// A walk's mean first-passage time.
    Mean(Walk),
    /// The whole distribution of that time.
    Distribution(Walk),
}

/// A [`WalkProblem`] with its answer.
pub struct Solution {
    problem: WalkProblem,
    answer: Answer,
}

/// What a solver found, or why it refused.
enum Answer {
    Mean(Result<f64, String>),
    Distribution(Result<PassageTimes, String>),
}

/// The distribution of a walk's passage time.
pub struct PassageTimes {
    /// Its deviations and quantiles.
    pub spread: Spread,
    /// Its values over all but its far ends.
    pub curve: Vec<CurvePoint>,
}

impl WalkProblem {
    /// Solves it, which may take seconds.
    pub fn solve(self) -> Solution {
        let passage = |mut distribution: Distribution| PassageTimes {
            spread: distribution.spread(),
            curve: distribution.curve(),
        };
        let answer = match self {
            WalkProblem::Mean(walk) => Answer::Mean(walk.solve()),
            WalkProblem::Distribution(walk) => Answer::Distribution(Distribution::of(&walk).map(passage)),
        };
        Solution { problem: self, answer }
    }
}

impl ViewFindings {
    /// What a view still needs solved, the most wanted first.
    pub fn unsolved(&self, settings: &ViewSettings) -> Vec<WalkProblem> {
        let mut problems = (settings.view.problems)(settings);
        problems.retain(|&problem| self.solution(problem).is_none());
        problems
    }

    pub fn record(&mut self, solution: Solution) {
        if self.solutions.len() == SOLUTIONS_KEPT {
            self.solutions.pop_front();
        }
        self.solutions.push_back(solution);
    }

    fn solution(&self, problem: WalkProblem) -> Option<&Solution> {
        self.solutions.iter().find(|solution| solution.problem == problem)
    }

    /// The solver's answer for a walk's mean time, once it has come.
    pub(super) fn mean(&self, walk: &Walk) -> Option<&Result<f64, String>> {
        match &self.solution(WalkProblem::Mean(*walk))?.answer {
            Answer::Mean(mean) => Some(mean),
            Answer::Distribution(_) => None,
        }
    }

    /// Its answer for the whole distribution.
    pub(super) fn passage(&self, walk: &Walk) -> Option<&Result<PassageTimes, String>> {
        match &self.solution(WalkProblem::Distribution(*walk))?.answer {
            Answer::Distribution(passage) => Some(passage),
            Answer::Mean(_) => None,
        }
    }

    /// A walk's mean time, if it is known.
    pub(super) fn known_mean(&self, walk: &Walk) -> Option<f64> {
        self.mean(walk)?.as_ref().ok().copied()
    }

    /// Begins the simulation that a view needs, unless it is going on already.
    pub fn follow(&mut self, settings: &ViewSettings) {
        let walk = settings.walk.walk();
        let seed = settings.walk.seed;
        let is_begun = self.experiment.as_ref().is_some_and(|experiment| experiment.is_of(&walk, seed));
        if !is_begun && matches!(settings.view.source, Source::Animation(_)) {
            self.experiment = Some(Experiment::new(walk, seed));
        }
    }

    /// Puts the simulation back at its start.
    pub fn restart(&mut self, settings: &ViewSettings) {
        self.experiment = None;
        self.follow(settings);
    }

    /// The simulation that is being [followed](ViewFindings::follow).
    pub(super) fn experiment(&self) -> Result<&Experiment, String> {
        self.experiment.as_ref().ok_or_else(|| "the walkers have not set out".into())
    }

    /// Whether a view's simulation has more to show.
    pub fn is_lively(&self, settings: &ViewSettings) -> bool {
        match (settings.view.source, &self.experiment) {
            (Source::Animation(animation), Some(experiment)) => experiment.is_lively(animation),
            _ => false,
        }
    }

    /// How far a view's source has got.
    pub fn steps(&self, settings: &ViewSettings) -> u64 {
        match (settings.view.source, &self.experiment, &self.query) {
            (Source::Animation(animation), Some(experiment), _) => experiment.steps(animation),
            (Source::Query, _, Some(query)) => query.steps,
            _ => 0,
        }
    }

    /// Moves a view's simulation on by a frame, or by as much of one as there is time for.
    pub fn advance(&mut self, settings: &ViewSettings, has_time: &dyn Fn() -> bool) {
        self.advance_by(settings, settings.walk.speed, u64::MAX, has_time);
    }

    /// Moves it on by as little as shows.
    pub fn step(&mut self, settings: &ViewSettings, has_time: &dyn Fn() -> bool) {
        self.advance_by(settings, 1, u64::MAX, has_time);
    }

    /// Takes a view's source some of the way to a number of steps, and says whether there is more to do.
    pub fn approach(&mut self, settings: &ViewSettings, steps: u64) -> bool {
        if settings.view.source == Source::Query {
            self.query = Some(QueryLength { steps, description: format!("{steps} steps") });
        }
        // Walkers and their visits are one crowd, so a map may have been made of more steps than it would ask for.
        let can_go_on = self.is_lively(settings) || settings.view.source == Source::Animation(Animation::Visits);
        let left = steps.saturating_sub(self.steps(settings));
        if left > 0 && can_go_on {
            self.advance_by(settings, STRIDE, left, &|| true);
        }
        left > 0 && can_go_on
    }

    fn advance_by(&mut self, settings: &ViewSettings, speed: u64, most: u64, has_time: &dyn Fn() -> bool) {
        if let (Source::Animation(animation), Some(experiment)) = (settings.view.source, &mut self.experiment) {
            experiment.advance(animation, speed, most, has_time);
        }
    }
}
