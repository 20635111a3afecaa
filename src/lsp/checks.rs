//! One check of a file, taken as a program, and whether it still holds.

use std::path::{Path, PathBuf};

use super::analysis::AnalysisThread;
use super::buffers::{Buffers, Root, Stamp};
use crate::base::{Diagnostic, FileId};
use crate::debug::SharedProgram;

/// A file, checked with all that it imports.
pub struct Check {
    pub root: Root,
    /// What was found at once.
    pub program: SharedProgram,
    /// What is found later.
    pub analysis: AnalysisThread,
    inputs: Vec<Input>,
}

/// A path that a check looked at, and what was there.
struct Input {
    path: PathBuf,
    stamp: Stamp,
}

impl Check {
    /// Checks a file, with each open text in place of its own file.
    pub fn of(root: Root, buffers: &Buffers) -> Result<Check, String> {
        let paths = std::slice::from_ref(&root.path);
        let program = root.language.load(paths, &buffers.disk()).map_err(|error| error.to_string())?;
        let input = |path: &PathBuf| Input { path: path.clone(), stamp: buffers.stamp(path) };
        let inputs = program.paths().iter().map(input).collect();
        Ok(Check { root, program, analysis: AnalysisThread::default(), inputs })
    }

    /// Whether nothing that it looked at has changed.
    pub fn is_current(&self, buffers: &Buffers) -> bool {
        self.inputs.iter().all(|input| buffers.stamp(&input.path) == input.stamp)
    }

    /// The file's own text among the program's.
    pub fn file(&self) -> FileId {
        self.program.roots()[0]
    }

    /// Another file's text among the program's.
    pub fn find(&self, identity: &Path) -> Option<FileId> {
        let mut sources = self.program.sources().iter();
        sources.find(|(_, source)| source.path.as_deref() == Some(identity)).map(|(file, _)| file)
    }

    /// Every diagnostic that has been found so far.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.analysis.typed.as_ref().map_or(self.program.diagnostics(), |typed| &typed.diagnostics).iter()
    }
}
