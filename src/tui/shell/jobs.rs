//! Work in the background. A job belongs to whoever started it, and what it reports once cancelled is dropped.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use super::Shell;
use crate::base::cancel::CancelToken;
use crate::tui::action::{Action, Finish, Owner};

/// Enough for the deepest nesting that the parser allows.
const STACK_BYTES: usize = 32 << 20;

/// How often a job may report its progress.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(80);

/// What wakes the workbench.
pub enum Message {
    /// A key, a click, a paste or a new size.
    Input(crossterm::event::Event),
    /// A job's news.
    Report(Report),
    /// Word from a thread that is no job, which may well change nothing on the screen.
    Word(Report),
    /// A signal says to stop. Its listener waits until this is dropped.
    Stop(Sender<()>),
    /// The process has been continued after a stop.
    Continued,
    /// A signal says to end.
    Ended(i32),
}

/// An action on its way from another thread, to be dropped if its job is over by the time that it arrives.
pub struct Report {
    over: CancelToken,
    action: Box<dyn FnOnce() -> Action + Send>,
}

/// A hold on work in the background. Dropping it, or putting another in its place, cancels the work.
#[derive(Default)]
pub struct Job {
    /// Cancelled with the job, or once its last report has been taken in.
    over: Option<CancelToken>,
}

/// A job's way back to its owner.
pub struct Reporter<O> {
    remote: Remote<O>,
    over: CancelToken,
    progress_due: Instant,
}

/// Any thread's way back to an owner.
pub struct Remote<O> {
    messages: Sender<Message>,
    owner: PhantomData<fn(&mut O)>,
}

#[derive(Clone)]
pub(super) struct Jobs {
    messages: Sender<Message>,
    /// Whether each of the latest is over.
    started: Rc<RefCell<Vec<CancelToken>>>,
}

impl Jobs {
    pub(super) fn new(messages: Sender<Message>) -> Jobs {
        Jobs { messages, started: Rc::default() }
    }
}

impl Shell {
    /// Starts a job on a thread of its own. Its `name` is for saying that it failed.
    pub fn start<O: Owner>(&self, name: &'static str, work: impl FnOnce(&mut Reporter<O>) + Send + 'static) -> Job {
        let over = CancelToken::default();
        let progress_due = Instant::now() + PROGRESS_INTERVAL;
        let mut reporter = Reporter { remote: self.remote(), over: over.clone(), progress_due };
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let worked = catch_unwind(AssertUnwindSafe(|| work(&mut reporter)));
            let result = worked.map_err(|_| format!("an internal error ended {name}; your text is safe"));
            reporter.conclude(|_, _| result);
        });
        if let Err(error) = thread {
            self.complain(format!("cannot start {name}: {}", crate::files::reason(&error)));
            return Job::default();
        }
        let mut started = self.jobs.started.borrow_mut();
        started.retain(|over| !over.is_cancelled());
        started.push(over.clone());
        Job { over: Some(over) }
    }

    /// A way for another thread to reach an owner.
    pub fn remote<O: Owner>(&self) -> Remote<O> {
        Remote { messages: self.jobs.messages.clone(), owner: PhantomData }
    }

    #[cfg(test)]
    pub fn is_idle(&self) -> bool {
        self.jobs.started.borrow().iter().all(CancelToken::is_cancelled)
    }
}

impl Job {
    /// Whether there is more to come from it.
    pub fn is_running(&self) -> bool {
        self.over.as_ref().is_some_and(|over| !over.is_cancelled())
    }

    /// Cancels it, and says whether it was running.
    pub fn cancel(&mut self) -> bool {
        std::mem::take(self).is_running()
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        if let Some(over) = &self.over {
            over.cancel();
        }
    }
}

impl Report {
    fn new<O: Owner, F: Finish>(
        over: CancelToken,
        news: impl FnOnce(&mut O, &mut O::Lent) -> F + Send + 'static,
    ) -> Report {
        Report { over, action: Box::new(|| Action::once(news)) }
    }

    /// What is to be done, unless it is no longer wanted.
    pub fn into_action(self) -> Option<Action> {
        (!self.over.is_cancelled()).then(self.action)
    }
}

impl<O: Owner> Remote<O> {
    /// Has the owner do something.
    pub fn tell<F: Finish>(&self, word: impl FnOnce(&mut O, &mut O::Lent) -> F + Send + 'static) {
        self.send(Message::Word(Report::new(CancelToken::default(), word)));
    }

    fn send(&self, message: Message) {
        // Once the workbench has ended there is nobody to tell.
        let _ = self.messages.send(message);
    }
}

impl<O: Owner> Reporter<O> {
    pub fn is_wanted(&self) -> bool {
        !self.over.is_cancelled()
    }

    pub fn cancel_token(&self) -> CancelToken {
        self.over.clone()
    }

    /// Has the owner do something, unless the job is cancelled first.
    pub fn report<F: Finish>(&self, news: impl FnOnce(&mut O, &mut O::Lent) -> F + Send + 'static) {
        self.remote.send(Message::Report(Report::new(self.over.clone(), news)));
    }

    /// Reports for the last time. The job is no longer running when the owner hears of it.
    pub fn conclude<F: Finish>(&self, news: impl FnOnce(&mut O, &mut O::Lent) -> F + Send + 'static) {
        let over = self.over.clone();
        self.report(move |owner, lent| {
            over.cancel();
            news(owner, lent)
        });
    }

    /// Whether it is time to report progress again.
    pub fn is_progress_due(&mut self) -> bool {
        let is_due = Instant::now() >= self.progress_due;
        if is_due {
            self.progress_due = Instant::now() + PROGRESS_INTERVAL;
        }
        is_due
    }
}
