//! What is worked out about a program before it runs: its overlaps and its routes.

pub mod balance;
pub mod constants;
pub mod dictionary;
pub mod dot;
pub mod naming;
pub mod overlaps;
pub mod route;
pub mod symptom;
pub mod warnings;
pub mod witness;
pub mod words;

use std::sync::OnceLock;

pub use overlaps::{Corner, Overlaps};
pub use route::{Route, Routes};

use crate::alethe::program::Program;
use crate::base::Diagnostic;
use constants::Constants;
use naming::Names;

/// The results of both analyses.
#[derive(Debug)]
pub struct Analysis {
    /// Which patterns overlap, and the triangles among them.
    pub overlaps: Overlaps,
    /// The route of each rule.
    pub routes: Routes,
    names: OnceLock<Names>,
    constants: OnceLock<Constants>,
}

impl Analysis {
    /// Analyses a program, which may have errors. The searches of `earlier` routes are not made again.
    pub fn of(program: &Program, earlier: Option<&Routes>) -> Analysis {
        let (overlaps, routes) = both(program, || Overlaps::of(program), || Routes::of(program, earlier));
        Analysis { overlaps, routes, names: OnceLock::new(), constants: OnceLock::new() }
    }

    /// The program's patterns by name. Only mistakes need these, so they are sorted on first use.
    pub fn names(&self, program: &Program) -> &Names {
        self.names.get_or_init(|| Names::of(program, &self.overlaps))
    }

    /// The program's patterns by their constants, which are also sorted on first use.
    pub fn constants(&self, program: &Program) -> &Constants {
        self.constants.get_or_init(|| Constants::of(program, &self.overlaps))
    }

    /// The errors and notes that the analyses give.
    pub fn diagnostics(&self, program: &Program) -> Vec<Diagnostic> {
        // A slip in one rule may cause both, and its missing route says more of where that is.
        let mut diagnostics = self.routes.diagnostics(program);
        diagnostics.extend(self.overlaps.diagnostics(program));
        diagnostics
    }
}

/// Does two things, side by side if the program is large enough to repay the threads.
fn both<A: Send, B: Send>(
    program: &Program,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if program.rules.len() < 2000 { (first(), second()) } else { rayon::join(first, second) }
}
