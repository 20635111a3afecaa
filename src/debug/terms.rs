//! Values of either language, to print and to take apart.

use std::cell::Cell;
use std::fmt;

use super::outline::{self, Folds, OutlineRow};
use crate::alethe::machine::variables::Bindings;
use crate::base::printed::Printed;
use crate::base::printer::{self, Options, Printable};

pub type BoxedTerm<'a> = Box<dyn ShownTerm + 'a>;

/// A value with all that is needed to look into it, whichever heap it is in.
pub trait ShownTerm {
    /// The part that some item numbers lead to.
    fn part(&self, path: &[usize]) -> Option<BoxedTerm<'_>>;

    fn text(&self, options: Options) -> String;

    /// Its text and parts, folded as little as will bring it within `room` characters.
    fn fitted(&self, options: Options, room: usize) -> Printed;

    /// Writes it piece by piece, and sets `folded` if anything is left out.
    fn stream(&self, options: Options, folded: &Cell<bool>, sink: &mut dyn fmt::Write) -> fmt::Result;

    /// The first `most` rows of its tree, each folded to fit `width`.
    fn outline(&self, options: Options, folds: &Folds, width: usize, most: usize) -> Vec<OutlineRow>;

    /// The item numbers that lead to the row of that tree at an address.
    fn path_to_row(&self, options: Options, address: &[usize]) -> Vec<usize>;
}

pub struct NamedTerm<'a> {
    pub name: String,
    pub value: BoxedTerm<'a>,
}

impl<T: Printable> ShownTerm for T {
    fn part(&self, path: &[usize]) -> Option<BoxedTerm<'_>> {
        Some(Box::new(path.iter().try_fold(*self, |term, &index| term.item(index))?))
    }

    fn text(&self, options: Options) -> String {
        printer::text(*self, options).text
    }

    fn fitted(&self, options: Options, room: usize) -> Printed {
        printer::fitted(*self, options, room)
    }

    fn stream(&self, options: Options, folded: &Cell<bool>, sink: &mut dyn fmt::Write) -> fmt::Result {
        printer::stream(*self, options, folded, sink)
    }

    fn outline(&self, options: Options, folds: &Folds, width: usize, most: usize) -> Vec<OutlineRow> {
        outline::rows(*self, options, folds, width, most)
    }

    fn path_to_row(&self, options: Options, address: &[usize]) -> Vec<usize> {
        outline::path(*self, options, address)
    }
}

impl<'a> NamedTerm<'a> {
    pub fn each_of(bindings: Bindings<'a>) -> Vec<NamedTerm<'a>> {
        bindings.into_iter().map(|(name, value)| NamedTerm { name, value: Box::new(value) }).collect()
    }
}

/// What `look` makes of a term that exists only while it is shown, if `show` shows one.
pub(super) fn looking<T>(
    look: impl FnOnce(&dyn ShownTerm) -> T,
    show: impl FnOnce(&mut dyn FnMut(&dyn ShownTerm)),
) -> Option<T> {
    let mut look = Some(look);
    let mut seen = None;
    show(&mut |term| seen = look.take().map(|look| look(term)));
    seen
}
