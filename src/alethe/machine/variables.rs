//! The variables that queries bind, and later queries use.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::alethe::program::pattern::compare;
use crate::alethe::program::{Heap, Name, Term, Value};
use crate::base::{Diagnostic, Span};

/// A value with fewer parts than this gets a heap of its own, so that it does not keep a large one alive.
const SMALL_VALUE: usize = 4096;

/// Values by name.
#[derive(Clone, Debug, Default)]
pub struct QueryVariables {
    values: BTreeMap<String, Kept>,
    /// For each heap, by its address, how many of the values lie in it.
    users: FxHashMap<usize, usize>,
    bytes: usize,
}

/// A value that has outlived its run.
#[derive(Clone, Debug)]
pub(super) struct Kept {
    pub heap: Arc<Heap>,
    value: Value,
}

impl Kept {
    pub fn term(&self) -> Term<'_> {
        self.heap.term(self.value)
    }

    /// A copy of a value, if it is small.
    fn small(term: Term) -> Option<Kept> {
        term.parts().nth(SMALL_VALUE).is_none().then(|| {
            let mut heap = Heap::default();
            let value = heap.import(term);
            Kept { heap: Arc::new(heap), value }
        })
    }

    fn address(&self) -> usize {
        Arc::as_ptr(&self.heap).addr()
    }
}

/// A variable whose value is still in the heap of its run.
struct LargeBinding {
    name: String,
    value: Value,
}

/// A query's variables with their values, sorted by name.
pub type Bindings<'a> = BTreeMap<String, Term<'a>>;

impl QueryVariables {
    /// Binds afresh the variables of a query that has halted. Large values keep the run's heap, and are not copied.
    pub fn bind(&mut self, machine: Machine) {
        let mut large = self.bind_small(&machine);
        if large.is_empty() {
            return;
        }
        let mut heap = machine.state.heap;
        for binding in &large {
            heap.retain(binding.value);
        }
        if let Some((result, _)) = machine.state.top {
            heap.release(result);
        }
        heap.compact(large.iter_mut().map(|binding| &mut binding.value));
        heap.storage().shrink_to_fit();
        let heap = Arc::new(heap);
        for LargeBinding { name, value } in large {
            self.set(name, Kept { heap: heap.clone(), value });
        }
    }

    /// The same for a machine that is still wanted. Gives the names that are left unbound, because the memory limit has
    /// no room for a copy of their values.
    pub fn bind_copies(&mut self, machine: &Machine) -> Vec<String> {
        let large = self.bind_small(machine);
        let bytes = machine.state.bytes();
        if !large.is_empty() && machine.state.budget.admits(bytes, bytes).is_ok() {
            self.bind(machine.clone());
            return Vec::new();
        }
        for binding in &large {
            self.unset(&binding.name);
        }
        large.into_iter().map(|binding| binding.name).collect()
    }

    /// Binds the variables whose values are small, and gives the others.
    fn bind_small(&mut self, machine: &Machine) -> Vec<LargeBinding> {
        let mut large = Vec::new();
        for (name, term) in machine.bindings().unwrap_or_default() {
            match Kept::small(term) {
                Some(kept) => self.set(name, kept),
                None => large.push(LargeBinding { name, value: term.value }),
            }
        }
        large
    }

    fn set(&mut self, name: String, kept: Kept) {
        self.unset(&name);
        let users = self.users.entry(kept.address()).or_default();
        if *users == 0 {
            self.bytes += kept.heap.bytes();
        }
        *users += 1;
        self.values.insert(name, kept);
    }

    fn unset(&mut self, name: &str) {
        let Some(old) = self.values.remove(name) else { return };
        let users = self.users.remove(&old.address()).unwrap_or(1) - 1;
        if users == 0 {
            self.bytes -= old.heap.bytes();
        } else {
            self.users.insert(old.address(), users);
        }
    }

    /// Binds afresh every variable of another session.
    pub fn absorb(&mut self, other: QueryVariables) {
        for (name, kept) in other.values {
            self.set(name, kept);
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn bindings(&self) -> Bindings<'_> {
        self.values.iter().map(|(name, value)| (name.clone(), value.term())).collect()
    }

    /// The value of a variable that a query uses at `span`.
    pub(super) fn value(&self, name: Name, span: Span) -> Result<Kept, Box<Diagnostic>> {
        let Some(kept) = self.values.get(name.text().as_ref()) else {
            let hint =
                "the side that a query starts from needs values: `>` starts from the left, and `<` from the right";
            return Err(Diagnostic::syntax(span, format!("`{name}` has no value")).hint(hint).into());
        };
        Ok(kept.clone())
    }
}

impl Machine {
    /// What the query's pattern binds in the top frame's term, or `None` if it does not match.
    pub fn bindings(&self) -> Option<Bindings<'_>> {
        let (term, _) = self.top()?;
        let mut bindings = Bindings::new();
        let Some(expected) = &self.query().expected else { return Some(bindings) };
        let matched = compare(expected.term(), term, &mut |ours, theirs| {
            let name = ours.value.as_variable()?.name.to_string();
            Some(bindings.entry(name).or_insert(theirs).equals(theirs))
        });
        matched.then_some(bindings)
    }
}
