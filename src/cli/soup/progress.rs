//! The progress bar of a run or an ensemble, and Ctrl+C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::cli::limits::INTERRUPTED;
use crate::soup::simulate::experiment::Watcher;

/// The units of the bar in one run.
const RUN: f64 = 1e6;

/// Shows a terminal how far some runs have come, until it is dropped.
pub struct SoupProgress {
    bar: ProgressBar,
    interrupted: Arc<AtomicBool>,
}

impl SoupProgress {
    /// The progress of some number of runs.
    pub fn new(runs: f64) -> SoupProgress {
        let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {elapsed}, about {eta} to go")
            .unwrap_or(ProgressStyle::default_bar());
        let bar = ProgressBar::new((runs * RUN) as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        SoupProgress { bar, interrupted: INTERRUPTED.clone() }
    }
}

impl Watcher for SoupProgress {
    #[inline]
    fn is_wanted(&self) -> bool {
        !self.interrupted.load(Ordering::Relaxed)
    }

    fn advance(&self, share: f64) {
        self.bar.inc((share * RUN).round() as u64);
    }
}
