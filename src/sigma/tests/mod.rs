//! Σ's laws, limits and diagnostics. The conformance cases go through the real binary, in `tests/suite`.

mod diagnostics;
mod inspection;
mod laws;
mod limits;
mod random;

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::machine::Query;
use super::program::code::print::{self, Options};
use super::{Machine, Program, Stop};
use crate::base::Diagnostic;
use crate::base::reading::{Files, ReadError};

const NUMBERS: &str = include_str!("../../../examples/numbers.sig");

/// Files that exist only in a test. The first in order of name is the program.
#[derive(Clone, Debug)]
struct Texts(BTreeMap<PathBuf, String>);

impl Texts {
    /// One text is `a.sig`. In it, a line `=== NAME` starts another file.
    fn of(text: &str) -> Texts {
        let named = format!("a.sig\n{text}");
        let files = named.split("=== ").map(|file| file.split_once('\n').unwrap());
        Texts(files.map(|(name, text)| (Path::new("/").join(name), text.to_owned())).collect())
    }

    fn load(&self) -> Arc<Program> {
        Program::load(&["a.sig".into()], self).unwrap()
    }
}

impl Files for Texts {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        let mut identity = PathBuf::from("/");
        for part in path.components() {
            if part == Component::ParentDir {
                identity.pop();
            } else {
                identity.push(part);
            }
        }
        if self.0.contains_key(&identity) { Ok(identity) } else { Err(ReadError::Missing) }
    }

    fn is_file(&self, _: &Path) -> bool {
        true
    }

    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError> {
        Ok(self.0[identity].clone().into())
    }
}

fn load(text: &str) -> Arc<Program> {
    let program = Texts::of(text).load();
    assert!(program.can_run(), "{text}\n{:#?}", program.diagnostics);
    program
}

fn try_start(program: &Arc<Program>, query: &str) -> Result<Machine, Box<Diagnostic>> {
    let mut sources = program.modules.sources.clone();
    let span = Query::typed(&mut sources, query);
    Machine::new(program, sources, span, 1 << 30)
}

fn start(program: &Arc<Program>, query: &str) -> Machine {
    try_start(program, query).unwrap_or_else(|error| panic!("{query}: {error:?}"))
}

fn finish(machine: &mut Machine) -> Stop {
    loop {
        if let Err(stop) = machine.forward() {
            return stop;
        }
    }
}

fn rewind(machine: &mut Machine) {
    while machine.backward().is_ok() {}
}

fn whole(machine: &mut Machine) -> String {
    machine.with_whole(|term| print::text(term, Options::ITEM).text)
}

/// Runs some work with as much stack as the product's own threads have.
fn with_full_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(8 << 20).spawn(work).unwrap().join().unwrap();
}
