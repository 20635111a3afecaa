//! What `Dup` and magic rules compute.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Stall;
use super::state::{Frame, State};
use crate::program::{Magic, Meaning, Term, Value, print};

/// Gives the text of the file at a path, or the reason why not.
pub type ReadFile = fn(&str) -> Result<String, String>;

/// The files that a run has read. Each is read once, so that going back finds what going forwards did.
#[derive(Clone)]
pub struct FileCache {
    read: ReadFile,
    texts: FxHashMap<String, Result<Arc<str>, String>>,
}

impl FileCache {
    /// No files yet.
    pub fn new(read: ReadFile) -> FileCache {
        FileCache { read, texts: FxHashMap::default() }
    }

    /// The text of the file that a term names.
    pub fn text(&mut self, path: Term) -> Result<Arc<str>, String> {
        let path = path.as_string().ok_or_else(|| format!("the path `{}` is not a string", print::brief_item(path)))?;
        let read =
            |path: &String| (self.read)(path).map(Arc::from).map_err(|reason| format!("cannot read {path}: {reason}"));
        self.texts.entry(path).or_insert_with_key(read).clone()
    }
}

impl State {
    /// Adds a magic rule's extra value, or checks and drops it. A failure changes nothing.
    pub fn apply(&mut self, frame: Frame, magic: &Magic, adds: bool) -> Result<(), Stall> {
        let computed = self.compute(frame, magic).map_err(|_| Stall::Magic)?;
        if adds {
            *self.slot(frame, magic.extra) = computed;
            return Ok(());
        }
        let extra = *self.slot(frame, magic.extra);
        let agrees = self.heap.term(extra).equals(self.heap.term(computed));
        self.heap.release(computed);
        if !agrees {
            return Err(Stall::Magic);
        }
        self.heap.release(extra);
        Ok(())
    }

    /// The extra value that a magic rule's inputs call for.
    pub fn compute(&mut self, frame: Frame, magic: &Magic) -> Result<Value, String> {
        let [first, second] = magic.inputs.map(|slot| *self.slot(frame, slot));
        Ok(match magic.meaning {
            Meaning::Dup => self.heap.retain(first),
            Meaning::Equal if self.heap.term(first).equals(self.heap.term(second)) => Value::TRUE,
            Meaning::Equal => Value::FALSE,
            Meaning::Read => {
                let text = self.files.text(self.heap.term(first))?;
                self.heap.string(&text)
            }
        })
    }
}
