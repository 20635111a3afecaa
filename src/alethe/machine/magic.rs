//! What `Dup` and magic rules compute.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::memory::Need;
use super::state::{Frame, State};
use super::{Limit, Stall};
use crate::alethe::program::{Magic, Meaning, Value, print, weight};

/// Gives the text of the file at a path, or the reason why not.
pub type ReadFile = fn(&str) -> Result<String, String>;

/// About what the cache takes for a file, beside its path and its text.
const ENTRY_BYTES: usize = 200;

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
}

impl State {
    /// The text of the file that a rule for `io.file.read` names.
    pub fn file(&mut self, frame: Frame, magic: &Magic) -> Result<Arc<str>, String> {
        let path = *self.slot(frame, magic.inputs[0]);
        let path = self.heap.term(path);
        let path = path.as_string().ok_or_else(|| format!("the path `{}` is not a string", print::brief_item(path)))?;
        let FileCache { read, texts } = &mut self.files;
        let read_and_count = |path: &String| {
            let text = read(path).map(Arc::<str>::from).map_err(|reason| format!("cannot read {path}: {reason}"));
            self.budget.hold(2 * path.len() + text.as_deref().map_or(0, str::len) + ENTRY_BYTES);
            text
        };
        texts.entry(path).or_insert_with_key(read_and_count).clone()
    }

    /// Makes room for the extra value of a magic rule. Only a file's text needs any.
    pub fn make_room_to_add(&mut self, frame: Frame, magic: &Magic) -> Result<(), Limit> {
        if magic.meaning != Meaning::Read {
            return Ok(());
        }
        let characters = self.file(frame, magic).map_or(0, |text| text.chars().count());
        self.make_room(Need::words(characters * weight::CELL / size_of::<Value>()))
    }

    /// Adds a magic rule's extra value, or checks and drops it. A failure changes nothing.
    pub fn apply(&mut self, frame: Frame, magic: &Magic, adds: bool) -> Result<(), Stall> {
        let extra = *self.slot(frame, magic.extra);
        let text = match magic.meaning {
            Meaning::Read => Some(self.file(frame, magic).map_err(|_| Stall::Magic)?),
            Meaning::Dup | Meaning::Equal => None,
        };
        if adds {
            *self.slot(frame, magic.extra) = match text {
                Some(text) => self.heap.string(&text),
                None => {
                    let computed = self.computed(frame, magic);
                    self.heap.retain(computed)
                }
            };
            return Ok(());
        }
        let agrees = match text {
            Some(text) => {
                let (count, rest) = self.heap.term(extra).after_text(&text);
                count == text.chars().count() && rest.value == Value::NIL
            }
            None => self.heap.term(extra).equals(self.heap.term(self.computed(frame, magic))),
        };
        if !agrees {
            return Err(Stall::Magic);
        }
        self.heap.release(extra);
        Ok(())
    }

    /// The extra value that the inputs of a copy or a comparison call for, without a reference of its own.
    pub fn computed(&self, frame: Frame, magic: &Magic) -> Value {
        let [first, second] = magic.inputs.map(|slot| self.heap.term(self.slots[frame.base as usize + slot]));
        match magic.meaning {
            Meaning::Equal if first.equals(second) => Value::TRUE,
            Meaning::Equal => Value::FALSE,
            Meaning::Dup | Meaning::Read => first.value,
        }
    }
}
