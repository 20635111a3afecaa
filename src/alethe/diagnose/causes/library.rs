//! The whole library, for suggesting what a program has not imported.

use std::sync::LazyLock;

use crate::alethe::analysis::Overlaps;
use crate::alethe::analysis::naming::Names;
use crate::alethe::program::library::WholeLibrary;
use crate::alethe::program::{PRELUDE, Program, Term, imports};
use crate::base::FileId;

/// Loaded the first time that a name is unknown.
pub static LIBRARY: LazyLock<Library> = LazyLock::new(Library::load);

/// A program that imports every module.
pub struct Library {
    /// Its definitions.
    pub program: Program,
    pub overlaps: Overlaps,

    pub names: Names,
}

impl Library {
    fn load() -> Library {
        let (program, _) = imports::load(&[WholeLibrary::NAME.into()], &WholeLibrary, &[], None).unwrap_or_default();
        let overlaps = Overlaps::of(&program);
        let names = Names::of(&program);
        Library { program, overlaps, names }
    }

    /// The module that makes a term halting.
    pub fn module_of(&self, term: Term) -> Option<FileId> {
        let patterns = self.overlaps.halting.overlap_list(term, usize::MAX).into_iter();
        patterns.map(|index| self.program.halting[index as usize].span.file).find(|&file| file != PRELUDE)
    }

    /// What a module is imported as.
    pub fn name(&self, module: FileId) -> &str {
        &self.program.sources[module].name
    }

    /// Whether one module imports another, however indirectly. The library's imports have no cycle.
    pub fn brings(&self, module: FileId, other: FileId) -> bool {
        let mut imports = self.program.imports.iter().filter(|import| import.span.file == module);
        imports.any(|import| import.file == other || self.brings(import.file, other))
    }
}
