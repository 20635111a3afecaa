//! Work in the background. A new job cancels the last of its kind, and what a cancelled job reports is dropped.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::Workbench;
use super::watch::Sighting;

/// Enough for the deepest nesting that the parser allows.
const STACK_BYTES: usize = 32 << 20;

/// How often a job may report its progress.
const PROGRESS: Duration = Duration::from_millis(80);

/// What wakes the workbench.
pub enum Message {
    /// A key, a click, a paste or a new size.
    Input(crossterm::event::Event),
    /// A job's news, to be dropped if the flag is set.
    Report(Arc<AtomicBool>, Box<dyn FnOnce(&mut Workbench) + Send>),
    /// A file's new contents.
    File(Sighting),
    /// A signal says to stop. Its listener waits until this is dropped.
    Stop(Sender<()>),
    /// The process has been continued after a stop.
    Continued,
    /// A signal says to end.
    Ended(i32),
}

/// The kinds of job.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Job {
    /// Loading and checking the program.
    Check,
    /// Running the saved queries.
    SavedQueries,
    /// Running the open query to its end, for the timeline.
    Survey,
    /// Answering a question about the run.
    Question,
    /// Solving walks.
    Solve,
    /// Solving a walk for the cost of communication.
    Meeting,
}

/// The jobs that are running.
pub struct Jobs {
    sender: Sender<Message>,
    running: BTreeMap<Job, Arc<AtomicBool>>,
}

/// A job's way back to the workbench.
pub struct Reporter {
    sender: Sender<Message>,
    cancelled: Arc<AtomicBool>,
    due: Instant,
}

impl Jobs {
    /// No jobs yet.
    pub fn new(sender: Sender<Message>) -> Jobs {
        Jobs { sender, running: BTreeMap::new() }
    }

    /// Starts a job.
    pub fn start(&mut self, job: Job, work: impl FnOnce(&mut Reporter) + Send + 'static) {
        self.cancel(job);
        let mut reporter =
            Reporter { sender: self.sender.clone(), cancelled: Arc::default(), due: Instant::now() + PROGRESS };
        let cancelled = reporter.cancelled.clone();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let failed = catch_unwind(AssertUnwindSafe(|| work(&mut reporter))).is_err();
            reporter.report(move |workbench| {
                workbench.jobs.running.remove(&job);
                if failed {
                    workbench.complain(format!("an internal error ended the {job:?} job; your text is safe"));
                }
            });
        });
        if let Err(error) = thread {
            let complaint = format!("cannot start the {job:?} job: {}", crate::files::reason(&error));
            let _ = self.sender.send(Message::Report(cancelled, Box::new(|workbench| workbench.complain(complaint))));
            return;
        }
        self.running.insert(job, cancelled);
    }

    /// Cancels a job, and says whether it was running.
    pub fn cancel(&mut self, job: Job) -> bool {
        self.cancel_all(|other| other == job)
    }

    /// Cancels some jobs, and says whether any was running.
    pub fn cancel_all(&mut self, unwanted: impl Fn(Job) -> bool) -> bool {
        let cancelled = self.running.extract_if(.., |&job, _| unwanted(job));
        cancelled.map(|(_, cancelled)| cancelled.store(true, Ordering::Relaxed)).count() > 0
    }

    /// Whether no job is running.
    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.running.is_empty()
    }

    /// Whether a job is running.
    pub fn is_running(&self, job: Job) -> bool {
        self.running.contains_key(&job)
    }
}

impl Drop for Jobs {
    fn drop(&mut self) {
        self.cancel_all(|_| true);
    }
}

impl Reporter {
    /// Whether the job is still wanted.
    pub fn is_wanted(&self) -> bool {
        !self.cancelled.load(Ordering::Relaxed)
    }

    /// Has the workbench do something, unless the job is cancelled first.
    pub fn report(&self, news: impl FnOnce(&mut Workbench) + Send + 'static) {
        let _ = self.sender.send(Message::Report(self.cancelled.clone(), Box::new(news)));
    }

    /// Reports progress if it is time to, and says whether the job is still wanted.
    pub fn progress<News: FnOnce(&mut Workbench) + Send + 'static>(&mut self, news: impl FnOnce() -> News) -> bool {
        if Instant::now() >= self.due {
            self.report(news());
            self.due = Instant::now() + PROGRESS;
        }
        self.is_wanted()
    }
}
