//! Questions about a run.

mod advice;
pub mod backtrace;
pub mod breakpoint;

pub mod explain;
pub mod listing;

pub mod origin;
pub mod outcome;

pub mod scene;
pub mod step;

use crate::alethe::program::{Term, print};
pub use crate::base::printed::Marked;

impl Marked {
    /// A term folded to about `room` characters, with the part at a path marked.
    pub fn at(term: Term, options: print::Options, room: usize, path: &[usize]) -> Marked {
        Marked::along(print::fitted(term, options, room), path)
    }
}
