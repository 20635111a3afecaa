//! Trying a fix: checking the program as it would be, and running its saved queries a little way.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::draft::{Draft, Stage};
use super::shift::Shift;
use crate::alethe::machine::{Machine, Pace, QueryVariables, RunOptions, Stop};
use crate::alethe::program::query::Promise;
use crate::base::reading::{Files, ReadError};
use crate::base::{Direction, Fix, Span, fix};

/// The work that all the trials of one check may take. A unit is what checking one byte of text does.
const BUDGET: usize = 3_000_000;

/// The least that a trial counts for.
const LEAST_WORK: usize = 10_000;

/// How many steps of a run, or units of a route search, count as one unit.
const STEPS_IN_UNIT: usize = 10;

/// How many saved queries a trial runs, and how far.
const QUERY_LIMIT: usize = 16;
const STEP_LIMIT: u64 = 20_000;
const MEMORY_LIMIT: usize = 16 << 20;

/// The trials of one check.
pub struct Trials<'a> {
    roots: &'a [PathBuf],
    files: &'a dyn Files,
    work_left: usize,
}

/// A program with a fix made.
pub struct Trial {
    /// The program.
    pub draft: Draft,
    /// How its text has moved.
    pub shift: Shift,
}

/// How much is wrong with a program. Less is better, and the earlier fields matter more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Faults {
    /// The places that cannot be read.
    pub unread: usize,
    /// The errors in the rules.
    pub errors: usize,
    pub warnings: usize,
    /// The saved queries that soon fail, if the program can run.
    pub failures: usize,
}

impl<'a> Trials<'a> {
    /// Trials of the program that some files make.
    pub fn new(roots: &'a [PathBuf], files: &'a dyn Files) -> Self {
        Trials { roots, files, work_left: BUDGET }
    }

    /// Whether there is enough left to try a fix of a program. A large one is never tried, as one trial settles little.
    pub fn can_afford(&self, draft: &Draft) -> bool {
        let work = work_of(draft);
        work <= self.work_left && work <= BUDGET / 3
    }

    /// Checks a program as a fix would leave it.
    pub fn run(&mut self, draft: &Draft, fix: &Fix) -> Option<Trial> {
        let sources = &draft.program.sources;
        let mut texts = FxHashMap::default();
        for (file, source) in sources.iter() {
            if let Some(path) = &source.path {
                let edits = fix.edits.iter().filter(|edit| edit.span.file == file);
                texts.insert(path.as_path(), fix::apply(&source.text, edits));
            }
        }
        self.spend(work_of(draft));
        let mended = Draft::without_warnings(self.roots, &Mended { texts, others: self.files }, Some(draft))
            .ok()?
            .with_warnings();
        self.spend(work_of(&mended).saturating_sub(work_of(draft)));
        Some(Trial { shift: Shift::of(&fix.edits, sources, &mended.program.sources), draft: mended })
    }

    /// How much is wrong with a program.
    pub fn faults(&mut self, draft: &Draft) -> Faults {
        let count = draft.symptoms.len();
        match draft.stage {
            Stage::Reading => Faults { unread: count, ..Faults::default() },
            Stage::Analysis => Faults { errors: count, ..Faults::default() },
            Stage::Warnings => Faults { warnings: count, failures: self.failures(draft), ..Faults::default() },
        }
    }

    fn failures(&mut self, draft: &Draft) -> usize {
        let Some(code) = draft.code() else { return 0 };
        let program = &draft.program;
        let read_file = |_: &str| Err("a check reads no data".into());
        let run_options = RunOptions { read_file, memory_limit: MEMORY_LIMIT, seed: 0, pace: Pace::NO_LEAPS };
        let fails = |&span: &Span| {
            let Ok(mut machine) = Machine::new(&code, &program.sources, span, &QueryVariables::default(), run_options)
            else {
                return true;
            };
            let stop = machine.run(Direction::Forward, STEP_LIMIT);
            self.spend(machine.steps() as usize / STEPS_IN_UNIT);
            let outcome = match stop {
                Err(Stop::Halted) if machine.bindings().is_some() => None,
                Err(Stop::Halted) => Some(Promise::Mismatch),
                Err(Stop::Stalled(_)) => Some(Promise::Stalls),
                _ => return false,
            };
            outcome != machine.query().promise()
        };
        program.root_queries().take(QUERY_LIMIT).filter(fails).count()
    }

    fn spend(&mut self, work: usize) {
        self.work_left = self.work_left.saturating_sub(work);
    }
}

/// About what checking a program took.
fn work_of(draft: &Draft) -> usize {
    let bytes: usize = draft.program.sources.iter().map(|(_, source)| source.text.len()).sum();
    // A search that was cut short did far more than its results show.
    let cut_short = if draft.is_cut_short() { BUDGET / 20 } else { 0 };
    let searches = draft.analysis.overlaps.graph.edge_count() + draft.analysis.routes.work / STEPS_IN_UNIT;
    LEAST_WORK.max(bytes + cut_short + searches)
}

/// A program's files as they were read, with a fix made in them.
struct Mended<'a> {
    texts: FxHashMap<&'a Path, String>,
    /// Where any file comes from that the fix brings in.
    others: &'a dyn Files,
}

impl Files for Mended<'_> {
    fn identify(&self, path: &Path) -> Result<PathBuf, ReadError> {
        self.others.identify(path)
    }

    fn is_file(&self, identity: &Path) -> bool {
        self.others.is_file(identity)
    }

    fn read(&self, identity: &Path) -> Result<Vec<u8>, ReadError> {
        match self.texts.get(identity) {
            Some(text) => Ok(text.clone().into()),
            None => self.others.read(identity),
        }
    }
}
