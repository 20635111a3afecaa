//! Running a query from the command line: its limits, its progress, and Ctrl+C.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use clap::Args;

use crate::debug::outcome::{self, Ending};
use crate::files;
use crate::machine::{Code, Machine, Session};
use crate::program::{Direction, Query};
use crate::syntax::{Diagnostic, Sources, Span};

/// The limits of a run.
#[derive(Args)]
pub struct Limits {
    /// Stop a query after this many steps
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Stop a query whose values and frames take more memory than this
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = crate::size::parse)]
    max_memory: usize,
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
        code: &Arc<Code>,
        sources: &Sources,
        span: Span,
        session: &Session,
    ) -> Result<Machine, Box<Diagnostic>> {
        Machine::new(code.clone(), Query::at(sources, span)?, session, files::surroundings(self.max_memory))
    }

    /// The last step that may be taken.
    pub fn last_step(&self) -> u64 {
        self.max_steps.unwrap_or(u64::MAX)
    }

    /// Runs to the end, or to a limit.
    pub fn run(&self, machine: &mut Machine) -> Ending {
        travel(machine, Direction::Forward, self.last_step())
    }
}

/// Runs to a step, or as near as it can. A terminal is shown the progress of a long run.
pub fn travel(machine: &mut Machine, direction: Direction, step: u64) -> Ending {
    let interrupted = &*INTERRUPTED;
    let (mut due, mut shown) = (Instant::now() + Duration::from_secs(1), false);
    let ending = outcome::run(machine, direction, step, |machine| {
        if Instant::now() >= due && io::stderr().is_terminal() {
            (due, shown) = (Instant::now() + Duration::from_millis(200), true);
            let _ = write!(io::stderr(), "\rstep {} at depth {}; Ctrl+C stops\x1b[K", machine.steps(), machine.depth());
        }
        !interrupted.load(Ordering::Relaxed)
    });
    if shown {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
    ending
}

/// Steps back to step 0, and says whether that is the state that the query starts in. `None` if interrupted.
pub fn round_trip(machine: &mut Machine, start: &crate::machine::view::Portrait) -> Option<bool> {
    (travel(machine, Direction::Backward, 0) != Ending::Interrupted).then(|| machine.portrait() == *start)
}
