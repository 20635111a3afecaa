//! Many runs of one experiment, on threads.
//!
//! Runs are added to the results in the order of their seeds, whichever finishes first. So even the rounding is the same
//! on any number of threads, and results that are cut short are those of a smaller ensemble.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::experiment::{Experiment, SoupEnding, Watcher};
use super::results::Results;

/// The most runs of one ensemble.
pub const RUN_LIMIT: u64 = 1_000_000_000;

/// The most threads that are used. Each takes memory for its stack and its soup.
pub const THREAD_LIMIT: usize = 64;

/// Enough for the deepest patterns that the parser allows.
const STACK_BYTES: usize = 8 << 20;

/// No run is begun while those that wait for an earlier one take more than this many words.
const WAITING_LIMIT: usize = 10_000_000;

/// What a run that waits counts for, besides its own size.
const WAITING_OVERHEAD: usize = 100;

/// Runs an experiment with some number of seeds in a row. `on_news` sees the results each time that they have grown.
pub fn run(
    experiment: &Experiment,
    runs: u64,
    threads: usize,
    watcher: &impl Watcher,
    on_news: impl FnMut(&Results) + Send,
) -> Results {
    let progress =
        Progress { begun: 0, results: Results::none(experiment), waiting: BTreeMap::new(), waiting_size: 0, on_news };
    let ensemble = Ensemble {
        experiment,
        runs,
        watcher,
        progress: Mutex::new(progress),
        room: Condvar::new(),
        has_ended: AtomicBool::new(false),
    };
    std::thread::scope(|scope| {
        for _ in 1..runs.min(threads.min(THREAD_LIMIT) as u64) {
            // A thread that cannot be started costs only time.
            let _ = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || ensemble.work());
        }
        ensemble.work();
    });
    ensemble.progress.into_inner().unwrap_or_else(PoisonError::into_inner).results
}

struct Ensemble<'a, W, News> {
    experiment: &'a Experiment,
    runs: u64,
    watcher: &'a W,
    progress: Mutex<Progress<News>>,
    /// Signalled when fewer runs are waiting, or the ensemble has ended.
    room: Condvar,
    /// Set once a run cannot be added, so that later ones are of no use.
    has_ended: AtomicBool,
}

struct Progress<News> {
    begun: u64,
    results: Results,
    /// The runs that have finished before an earlier one, by number.
    waiting: BTreeMap<u64, Results>,
    waiting_size: usize,
    on_news: News,
}

impl<W: Watcher, News: FnMut(&Results) + Send> Ensemble<'_, W, News> {
    fn work(&self) {
        while let Some(number) = self.begin() {
            let run = match self.experiment.soup(number) {
                _ if !self.is_wanted() => self.failed(SoupEnding::Interrupted),
                Ok(mut soup) => self.experiment.run(&mut soup, self),
                Err(reason) => self.failed(SoupEnding::Limit(reason)),
            };
            self.hand_in(number, run);
        }
    }

    fn failed(&self, ending: SoupEnding) -> Results {
        let mut results = Results::none(self.experiment);
        results.ending = ending;
        results
    }

    fn lock(&self) -> MutexGuard<'_, Progress<News>> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn has_ended(&self) -> bool {
        self.has_ended.load(Ordering::Relaxed)
    }

    /// The number of the next run, once there is room for it.
    fn begin(&self) -> Option<u64> {
        let is_crowded = |progress: &mut Progress<News>| progress.waiting_size > WAITING_LIMIT && !self.has_ended();
        let mut progress = self.room.wait_while(self.lock(), is_crowded).unwrap_or_else(PoisonError::into_inner);
        if self.has_ended() || progress.begun == self.runs {
            return None;
        }
        progress.begun += 1;
        Some(progress.begun - 1)
    }

    fn hand_in(&self, number: u64, run: Results) {
        let mut guard = self.lock();
        let progress = &mut *guard;
        progress.waiting_size += run.size() + WAITING_OVERHEAD;
        progress.waiting.insert(number, run);
        let was_crowded = progress.waiting_size > WAITING_LIMIT;
        let earlier_runs = progress.results.runs;
        while !self.has_ended()
            && let Some(run) = progress.waiting.remove(&progress.results.runs)
        {
            progress.waiting_size -= run.size() + WAITING_OVERHEAD;
            if let Err(ending) = self.add(&mut progress.results, run) {
                progress.results.ending = ending;
                self.has_ended.store(true, Ordering::Relaxed);
            }
        }
        if progress.results.runs > earlier_runs {
            (progress.on_news)(&progress.results);
        }
        if was_crowded {
            self.room.notify_all();
        }
    }

    /// Adds the next run, or says how the ensemble ends. A run that stops short has no place in an average.
    fn add(&self, results: &mut Results, run: Results) -> Result<(), SoupEnding> {
        let seed = self.experiment.seed(results.runs);
        let reason = match &run.ending {
            SoupEnding::Interrupted => return Err(SoupEnding::Interrupted),
            SoupEnding::Limit(reason) => reason.clone(),
            _ if run.time < self.experiment.until => format!("its {} events were up before its time", run.events),
            _ => return results.merge(run).map_err(SoupEnding::Limit),
        };
        Err(SoupEnding::Limit(format!("in the run with seed {seed}, {reason}")))
    }
}

impl<W: Watcher, News: FnMut(&Results) + Send> Watcher for Ensemble<'_, W, News> {
    #[inline]
    fn is_wanted(&self) -> bool {
        !self.has_ended() && self.watcher.is_wanted()
    }

    fn advance(&self, share: f64) {
        self.watcher.advance(share);
    }
}
