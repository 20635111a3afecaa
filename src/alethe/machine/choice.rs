//! Which way a run goes where its program is ambiguous on purpose.

/// A chooser that explores follows at most this many choices of one run.
const FORKS_FOLLOWED: usize = 4096;

/// Makes a run's deliberate choices: by a seed, or in every possible way, one run after another.
#[derive(Clone, Debug)]
pub struct Chooser {
    seed: u64,
    /// The latest step at which it has chosen.
    latest: Option<u64>,
    /// Minus the logarithm of the chance of all its choices.
    surprise: f64,
    /// When exploring, the choices of this run in the order of their steps.
    path: Option<Vec<Fork>>,
}

#[derive(Clone, Copy, Debug)]
struct Fork {
    step: u64,
    taken: usize,
    ways: usize,
}

/// What follows a run of a chooser that explores.
pub enum Exploration {
    /// A run that goes another way.
    Next(Chooser),
    /// Every way has been taken.
    Complete,
    /// The run made too many choices to follow.
    Abandoned,
}

impl Chooser {
    /// One whose choices depend only on a seed and the step.
    pub fn seeded(seed: u64) -> Chooser {
        Chooser { seed, latest: None, surprise: 0.0, path: None }
    }

    /// One that takes the first way at every choice.
    pub fn exploring() -> Chooser {
        Chooser { path: Some(Vec::new()), ..Chooser::seeded(0) }
    }

    /// One of some ways. A step that is undone and taken again goes the same way.
    pub fn choose(&mut self, step: u64, ways: usize) -> usize {
        if self.latest < Some(step) {
            self.latest = Some(step);
            self.surprise += (ways as f64).ln();
        }
        if let Some(path) = &mut self.path {
            if let Ok(place) = path.binary_search_by_key(&step, |fork| fork.step) {
                return path[place].taken;
            }
            if path.len() < FORKS_FOLLOWED {
                path.push(Fork { step, taken: 0, ways });
                return 0;
            }
        }
        (super::mixed(self.seed, step) % ways as u64) as usize
    }

    /// Whether it has had to choose.
    pub fn has_chosen(&self) -> bool {
        self.latest.is_some()
    }

    /// Minus the logarithm of the chance that a run makes just the choices that it has made.
    pub fn surprise(&self) -> f64 {
        self.surprise
    }

    /// The chooser for the next run, which turns off at the last choice that has a way left.
    pub fn explore_further(&self) -> Exploration {
        let Some(mut path) = self.path.clone().filter(|path| path.len() < FORKS_FOLLOWED) else {
            return Exploration::Abandoned;
        };
        while let Some(fork) = path.pop() {
            if fork.taken + 1 < fork.ways {
                path.push(Fork { taken: fork.taken + 1, ..fork });
                return Exploration::Next(Chooser { path: Some(path), ..Chooser::seeded(self.seed) });
            }
        }
        Exploration::Complete
    }
}
