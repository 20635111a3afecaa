//! What is worked out about a program before it runs: its overlaps and its routes.

pub mod balance;

pub mod dot;
pub mod naming;
pub mod overlaps;
pub mod reach;
pub mod route;
pub mod stall;
pub mod symptom;
pub mod warnings;
pub mod witness;

use std::sync::OnceLock;

pub use overlaps::{Corner, Overlaps};
pub use route::{Route, Routes};

use crate::alethe::program::Program;
use crate::base::Diagnostic;
use naming::Names;
use reach::Reach;

/// The results of both analyses.
#[derive(Debug)]
pub struct Analysis {
    /// Which patterns overlap, and the triangles among them.
    pub overlaps: Overlaps,
    /// The route of each rule.
    pub routes: Routes,
    names: OnceLock<Names>,
}

impl Analysis {
    /// Analyses a program, which may have errors. The searches of `earlier` routes are not made again.
    pub fn of(program: &Program, earlier: Option<&Routes>) -> Analysis {
        let (overlaps, routes) = both(program, || Overlaps::of(program), || Routes::of(program, earlier));
        Analysis { overlaps, routes, names: OnceLock::new() }
    }

    /// The names that the program declares. Only mistakes need these, so they are sorted on first use.
    pub fn names(&self, program: &Program) -> &Names {
        self.names.get_or_init(|| Names::of(program))
    }

    pub fn reach<'a>(&'a self, program: &'a Program) -> Reach<'a> {
        Reach::new(program, &self.overlaps)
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
