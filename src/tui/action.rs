//! Work that is put off, and addressed to the part of the workbench that will do it.
//!
//! A click, an answer to a question and a job's report all come back as actions. The loop delivers each to its owner,
//! so the lists, dialogs and jobs that hold them need not know who that is.
//!
//! A command is an action too. So a list or a job needs no message type of its own, and no list of its possible users.

use std::any::{Any, TypeId};
use std::cell::Cell;
use std::rc::Rc;

/// Whether a command did its work, or what to tell the user.
pub type CommandResult = Result<(), String>;

/// A part of the workbench that has state of its own. There is one of each.
pub trait Owner: Any {
    /// What it is lent while it acts.
    type Lent: Any;
}

/// What an action may end with: nothing if it cannot fail, and else a [`CommandResult`].
pub trait Finish {
    /// The same as a result.
    fn finish(self) -> CommandResult;
}

/// Something for one owner to do.
#[derive(Clone)]
pub struct Action {
    owner: TypeId,
    work: Rc<Work>,
}

/// An action's work, given its owner and what that is lent.
type Work = dyn Fn(&mut dyn Any, &mut dyn Any) -> CommandResult;

impl Finish for () {
    fn finish(self) -> CommandResult {
        Ok(())
    }
}

impl Finish for CommandResult {
    fn finish(self) -> CommandResult {
        self
    }
}

impl Action {
    /// An action for the owner that `work` takes.
    pub fn new<O: Owner, F: Finish>(work: impl Fn(&mut O, &mut O::Lent) -> F + 'static) -> Action {
        let work = move |owner: &mut dyn Any, lent: &mut dyn Any| match (owner.downcast_mut(), lent.downcast_mut()) {
            (Some(owner), Some(lent)) => work(owner, lent).finish(),
            _ => Err(format!("an internal error: {} was not found", std::any::type_name::<O>())),
        };
        Action { owner: TypeId::of::<O>(), work: Rc::new(work) }
    }

    /// An action that does nothing after the first time.
    pub fn once<O: Owner, F: Finish>(work: impl FnOnce(&mut O, &mut O::Lent) -> F + 'static) -> Action {
        let work = Cell::new(Some(work));
        Action::new(move |owner: &mut O, lent| work.take().map_or(Ok(()), |work| work(owner, lent).finish()))
    }

    pub fn is_for(&self, owner: &dyn Any) -> bool {
        self.owner == owner.type_id()
    }

    /// Has its owner do it.
    pub fn perform(&self, owner: &mut dyn Any, lent: &mut dyn Any) -> CommandResult {
        (self.work)(owner, lent)
    }
}
