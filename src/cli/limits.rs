//! Running a query from the command line: its limits, its progress, and Ctrl+C.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use clap::Args;

use crate::alethe::inspect::outcome::{self, Ending};
use crate::alethe::inspect::reversible::Reversible;
use crate::alethe::machine::{Limit, Pace, QueryVariables, RunOptions, Stop};
use crate::base::{Diagnostic, Direction, Sources, Span};
use crate::debug::brownian::Brownian;
use crate::debug::language::{AnyMachine, AnyProgram};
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
        program: &AnyProgram,
        sources: &Sources,
        span: Span,
        session: &QueryVariables,
    ) -> Result<AnyMachine, Box<Diagnostic>> {
        let pace = if self.no_leaps { Pace::NO_LEAPS } else { Pace::USUAL };
        let run_options = RunOptions { seed: self.seed, pace, ..files::run_options(self.max_memory) };
        program.start(sources, span, session, run_options)
    }

    /// The last step that may be taken.
    pub fn last_step(&self) -> u64 {
        self.max_steps.unwrap_or(u64::MAX)
    }

    /// The most bytes that a run may take.
    pub fn max_memory(&self) -> usize {
        self.max_memory
    }

    /// Sets the limit on steps, or lifts it.
    pub fn set_max_steps(&mut self, steps: Option<u64>) {
        self.max_steps = steps;
    }

    /// Runs to the end, or to a limit, where Ctrl+C stops only this run.
    pub fn run_at_prompt(&self, machine: &mut impl Reversible) -> Ending {
        INTERRUPTED.store(false, Ordering::Relaxed);
        let ending = self.run(machine);
        INTERRUPTED.store(false, Ordering::Relaxed);
        ending
    }

    /// Jitters to the end, or for as many ticks as steps are allowed.
    pub fn jitter(&self, machine: &mut AnyMachine, bias: f64) -> Ended {
        let mut walk = Brownian::new(machine, bias, self.seed);
        let ending = loop {
            if let Err(stop) = walk.advance(machine, (self.last_step() - walk.ticks).min(4096)) {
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
    pub fn run(&self, machine: &mut impl Reversible) -> Ending {
        travel(machine, Direction::Forward, self.last_step())
    }
}

/// Runs to a step, or as near as it can. A terminal is shown the progress of a long run.
pub fn travel(machine: &mut impl Reversible, direction: Direction, step: u64) -> Ending {
    let interrupted = &*INTERRUPTED;
    let mut due = Instant::now() + Duration::from_secs(1);
    let mut shown = false;
    let ending = outcome::run(machine, direction, step, |machine| {
        if Instant::now() >= due && io::stderr().is_terminal() {
            due = Instant::now() + Duration::from_millis(200);
            shown = true;
            let _ = write!(io::stderr(), "\rstep {} at depth {}; Ctrl+C stops\x1b[K", machine.steps(), machine.depth());
        }
        !interrupted.load(Ordering::Relaxed)
    });
    if shown {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
    ending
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
pub fn round_trip(machine: &mut AnyMachine) -> Return {
    match travel(machine, Direction::Backward, 0) {
        Ending::Interrupted => Return::Interrupted,
        Ending::Stopped(Stop::Limit(limit)) => Return::Limited(limit),
        _ if machine.is_at_start() => Return::Exact,
        _ => Return::Astray,
    }
}
