//! Laws of the language and the machine, tried on seeded random programs and queries.

mod analysis;
mod counting;
mod figures;
mod fuzzed;
mod kinetics;
mod leaps;
mod library;
mod machine;
mod markov;
mod mistakes;
mod passage;
mod plot;
pub mod random;
mod renaming;
mod scaling;
mod slips;
mod soup;
mod syntax;
mod transitions;
mod walks;

use std::path::PathBuf;
use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::alethe::driver::Checked;
use crate::alethe::machine::{DEFAULT_MEMORY, Executable, Machine, QueryVariables};
use crate::alethe::program::Query;
use crate::files::{self, Disk};

/// The same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2021), failure_persistence: None, ..Config::default() }
}

pub fn checked(text: &str) -> Checked {
    let path = PathBuf::from("test.ale");
    Checked::load(std::slice::from_ref(&path), &Disk::with_text(&path, text)).unwrap()
}

pub fn code(text: &str) -> Arc<Executable> {
    let checked = checked(text);
    checked.code.unwrap_or_else(|| panic!("{:#?}", checked.diagnostics))
}

pub fn start(code: &Arc<Executable>, query: &str) -> Machine {
    let mut sources = code.program.sources.clone();
    let span = Query::typed(&mut sources, query);
    Machine::new(code, &sources, span, &QueryVariables::default(), files::run_options(DEFAULT_MEMORY))
        .unwrap_or_else(|error| panic!("{query}: {error:?}"))
}

/// Checks that a generated page is up to date. With `UPDATE_DOCS` set, writes it.
pub fn assert_generated(page: &str, text: &str) {
    let path = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(page);
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, text).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == text, "{page} is out of date; run `UPDATE_DOCS=1 cargo test`");
}

/// The rows of a reference table, by column name.
pub fn reference(table: &str) -> Vec<std::collections::HashMap<&str, &str>> {
    let mut lines = table.lines().map(|line| line.split(','));
    let names = lines.next().unwrap();
    lines.map(|line| names.clone().zip(line).collect()).collect()
}
