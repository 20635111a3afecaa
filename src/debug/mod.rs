//! Questions about a run, and ways to move through it.

mod advice;
pub mod backtrace;
pub mod breakpoint;
pub mod brownian;
pub mod departure;
pub mod explain;
pub mod listing;
mod nearest;
pub mod origin;
pub mod outcome;
pub mod outline;
pub mod scene;
pub mod seek;
pub mod step;
pub mod survey;

use std::ops::Range;

use crate::program::{Term, print};

/// A printed term, of which one part matters most.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marked {
    /// The term.
    pub printed: print::Printed,
    /// The bytes of that part.
    pub mark: Range<usize>,
}

impl Marked {
    /// A term folded to about `room` characters, with the part at a path marked.
    pub fn at(term: Term, options: print::Options, room: usize, path: &[usize]) -> Marked {
        let printed = print::fitted(term, options, room);
        Marked { mark: printed.part_at(path).map_or(0..0, |part| part.range.clone()), printed }
    }
}
