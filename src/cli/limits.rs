//! Running a query from the command line: its limits, its progress, and Ctrl+C.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use clap::Args;

use crate::alethe::inspect::outcome::Ending;
use crate::alethe::machine::{Limit, Pace, QueryVariables, RunOptions, Stop};
use crate::base::{Diagnostic, Direction, Sources, Span};
use crate::debug::brownian::Brownian;
use crate::debug::{Execution, SharedProgram, motion};
use crate::files;

/// The limits of a run.
#[derive(Args, Clone)]
pub struct Limits {
    /// Stop a query after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop a query that takes more memory than this
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = crate::base::size::parse)]
    max_memory: usize,
    /// What the choice among rules marked `--! ambiguous` follows from
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Take every step, and never leap over a counting loop
    #[arg(long)]
    no_leaps: bool,
}

/// How a run ended.
#[derive(Clone, Copy)]
pub struct Ended {
    /// Why it went no further.
    pub ending: Ending,
    /// The ticks that it took, if it was in Brownian mode.
    pub ticks: Option<u64>,
}

/// Set by Ctrl+C, from the first time that it is looked at. A second Ctrl+C before it is cleared ends the process.
pub static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    use signal_hook::{consts::SIGINT, flag};
    let interrupted = Arc::new(AtomicBool::new(false));
    // Without these handlers Ctrl+C still ends the process, which is all that a failure here costs.
    let _ = flag::register_conditional_default(SIGINT, interrupted.clone());
    let _ = flag::register(SIGINT, interrupted.clone());
    interrupted
});

impl Limits {
    /// The query at a span, at step 0.
    pub fn start(
        &self,
        program: &SharedProgram,
        sources: &Sources,
        span: Span,
        variables: &QueryVariables,
    ) -> Result<Box<dyn Execution>, Box<Diagnostic>> {
        let pace = if self.no_leaps { Pace::NO_LEAPS } else { Pace::USUAL };
        let run_options = RunOptions { seed: self.seed, pace, ..files::run_options(self.max_memory) };
        program.start(sources, span, variables, run_options)
    }

    /// The last step that may be taken.
    pub fn last_step(&self) -> u64 {
        self.max_steps.unwrap_or(u64::MAX)
    }

    /// Sets the limit on steps, or lifts it.
    pub fn set_max_steps(&mut self, steps: Option<u64>) {
        self.max_steps = steps;
    }

    /// Runs to the end, or to a limit, where Ctrl+C stops only this run.
    pub fn run_at_prompt(&self, machine: &mut dyn Execution) -> Ending {
        INTERRUPTED.store(false, Ordering::Relaxed);
        let ending = self.run(machine);
        INTERRUPTED.store(false, Ordering::Relaxed);
        ending
    }

    /// Jitters to the end, or for as many ticks as steps are allowed.
    pub fn jitter(&self, machine: &mut dyn Execution, bias: f64) -> Ended {
        let mut walk = Brownian::new(machine.steps(), bias, self.seed);
        let ending = loop {
            let ticks = (self.last_step() - walk.ticks).min(4096);
            if let Err(stop) = machine.jitter(&mut walk, ticks) {
                break Ending::Stopped(stop);
            }
            if walk.ticks == self.last_step() {
                break machine.obstacle().map_or(Ending::TickLimit(walk.ticks), Ending::Stopped);
            }
            if INTERRUPTED.load(Ordering::Relaxed) {
                break Ending::Interrupted;
            }
        };
        Ended { ending, ticks: Some(walk.ticks) }
    }

    /// Runs to the end, or to a limit.
    pub fn run(&self, machine: &mut dyn Execution) -> Ending {
        travel(machine, Direction::Forward, self.last_step())
    }
}

/// Shows a terminal the progress of a long run, until it is dropped.
pub struct Meter {
    interrupted: &'static AtomicBool,
    due: Instant,
    is_shown: bool,
}

impl Meter {
    pub fn start() -> Meter {
        Meter { interrupted: &INTERRUPTED, due: Instant::now() + Duration::from_secs(1), is_shown: false }
    }

    /// Takes note of where a run is, and says whether it may go on.
    pub fn allows(&mut self, machine: &dyn Execution) -> bool {
        if Instant::now() >= self.due && io::stderr().is_terminal() {
            self.due = Instant::now() + Duration::from_millis(200);
            self.is_shown = true;
            let _ = write!(io::stderr(), "\rstep {} at depth {}; Ctrl+C stops\x1b[K", machine.steps(), machine.depth());
        }
        !self.interrupted.load(Ordering::Relaxed)
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        if self.is_shown {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}

/// Runs to a step, or as near as it can.
pub fn travel(machine: &mut dyn Execution, direction: Direction, step: u64) -> Ending {
    let mut meter = Meter::start();
    motion::run_to(machine, direction, step, &mut |machine| meter.allows(machine))
}

/// How stepping back to step 0 came out.
#[derive(Clone, Copy, PartialEq)]
pub enum Return {
    /// It found the state that the query starts in.
    Exact,
    /// It found another.
    Astray,
    /// A limit stopped it, in a recursion that it had leapt on the way there.
    Limited(Limit),
    /// Ctrl+C stopped it.
    Interrupted,
}

impl Return {
    /// Whether it found the start, if it was finished.
    pub fn is_exact(self) -> Option<bool> {
        (self != Return::Interrupted).then_some(self == Return::Exact)
    }
}

/// Steps back to step 0.
pub fn round_trip(machine: &mut dyn Execution) -> Return {
    match travel(machine, Direction::Backward, 0) {
        Ending::Interrupted => Return::Interrupted,
        Ending::Stopped(Stop::Limit(limit)) => Return::Limited(limit),
        _ if machine.is_at_start() => Return::Exact,
        _ => Return::Astray,
    }
}
