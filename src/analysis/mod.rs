//! What is worked out about a program before it runs: its overlaps and its routes.

pub mod dot;
pub mod naming;
pub mod overlaps;
pub mod route;
pub mod warnings;
pub mod witness;

pub use overlaps::{Corner, Overlaps};
pub use route::{Route, Routes};

use crate::program::Program;
use crate::syntax::Diagnostic;

/// The results of both analyses.
#[derive(Debug)]
pub struct Analysis {
    /// Which patterns overlap, and the triangles among them.
    pub overlaps: Overlaps,
    /// The route of each rule.
    pub routes: Routes,
}

impl Analysis {
    /// Analyses a program, which may have errors.
    pub fn of(program: &Program) -> Analysis {
        Analysis { overlaps: Overlaps::of(program), routes: Routes::of(program) }
    }

    /// The errors and notes that the analyses give.
    pub fn diagnostics(&self, program: &Program) -> Vec<Diagnostic> {
        let mut diagnostics = self.overlaps.diagnostics(program);
        diagnostics.extend(self.routes.diagnostics(program));
        diagnostics
    }
}
