//! Values of either language, to print and to take apart.

use super::AnyMachine;
use crate::alethe::inspect::origin::{Holder, Tracker};
use crate::alethe::inspect::scene;
use crate::alethe::program::print::{self, Options, Printed};
use crate::alethe::program::{Name, Term};
use crate::base::printer::Printable;
use crate::debug::language::AnyTracker;
use crate::debug::outline::{Child, Outlined};
use crate::sigma;
use crate::sigma::program::code;

/// A value, with all that is needed to look into it.
#[derive(Clone, Copy)]
pub enum AnyTerm<'a> {
    /// One of Alethe's.
    Alethe(Term<'a>),
    /// One of Σ's.
    Sigma(code::Term<'a>),
}

impl AnyTerm<'_> {
    /// The part that some item numbers lead to.
    pub fn at(self, path: &[usize]) -> Option<Self> {
        match self {
            AnyTerm::Alethe(term) => term.at(path).map(AnyTerm::Alethe),
            AnyTerm::Sigma(term) => term.at(path).map(AnyTerm::Sigma),
        }
    }

    /// Its text.
    pub fn text(self, options: Options) -> String {
        match self {
            AnyTerm::Alethe(term) => print::text(term, options),
            AnyTerm::Sigma(term) => code::print::text(term, options).text,
        }
    }
}

impl<'a> Outlined<'a> for AnyTerm<'a> {
    fn fitted(self, options: Options, room: usize) -> Printed {
        match self {
            AnyTerm::Alethe(term) => print::fitted(term, options, room),
            AnyTerm::Sigma(term) => code::print::fitted(term, options, room),
        }
    }

    fn children(self, options: Options) -> Box<dyn Iterator<Item = Child<Self>> + 'a> {
        match self {
            AnyTerm::Alethe(term) => Box::new(term.children(options).map(|child| child.map(AnyTerm::Alethe))),
            AnyTerm::Sigma(term) => Box::new(children(term, options.sugar).map(|child| child.map(AnyTerm::Sigma))),
        }
    }

    fn rest_of_list(self) -> usize {
        match self {
            AnyTerm::Alethe(term) => term.rest_of_list(),
            AnyTerm::Sigma(_) => code::print::Spelled::FIRST_OF_CELL + 1,
        }
    }
}

/// What shows of a term's items: not the `#` and the tags that its sugar hides.
fn children<'a>(term: code::Term<'a>, sugar: bool) -> Box<dyn Iterator<Item = Child<code::Term<'a>>> + 'a> {
    if sugar && (term.predecessor().is_some() || term.is_zero() || term.is_nil()) {
        return Box::new(std::iter::empty());
    }
    if !sugar || term.as_cell().is_none() {
        let margin = usize::from(sugar && term.as_data().is_some());
        let child =
            move |index: usize| Child { term: term.with(term.items()[index]), cells_passed: 0, item: Some(index) };
        return Box::new((margin..term.items().len() - margin).map(child));
    }
    let cells = std::iter::successors(Some(term), |cell| cell.as_cell().map(|parts| cell.with(parts.rest)));
    let child = |(cells_passed, cell): (usize, code::Term<'a>)| match cell.as_cell() {
        Some(parts) => {
            Child { term: cell.with(parts.first), cells_passed, item: Some(code::print::Spelled::FIRST_OF_CELL) }
        }
        None => Child { term: cell, cells_passed, item: None },
    };
    Box::new(cells.filter(|cell| !cell.is_nil()).enumerate().map(child))
}

/// The variables of one frame that have values.
pub struct BoundSlots {
    /// The frame's depth.
    pub depth: usize,
    /// Their slots.
    pub slots: Vec<usize>,
}

impl AnyMachine {
    /// The value that a holder has, if it has one now. In Σ, [`Holder::Top`] is the top frame's own term.
    pub fn value(&self, holder: Holder) -> Option<AnyTerm<'_>> {
        match (self, holder) {
            (AnyMachine::Alethe(machine), _) => holder.value(machine).map(AnyTerm::Alethe),
            (AnyMachine::Sigma(machine), Holder::Top) => Some(AnyTerm::Sigma(machine.top().term())),
            (AnyMachine::Sigma(machine), Holder::Slot { depth, slot }) => {
                let frame = machine.frame(depth);
                frame.term().at(&frame.path_of(slot)?).map(AnyTerm::Sigma)
            }
        }
    }

    /// Has a look at that value. In Σ, a `selected` frame stands for the top one, with all above it in place.
    pub fn with_value<T>(&mut self, holder: Holder, selected: usize, look: impl FnOnce(AnyTerm) -> T) -> Option<T> {
        match self {
            AnyMachine::Sigma(machine) if holder == Holder::Top => {
                Some(machine.with_assembled(selected, |term| look(AnyTerm::Sigma(term))))
            }
            _ => self.value(holder).map(look),
        }
    }

    /// Has a look at the term before this state, by stepping back to it and forward again.
    pub fn with_previous_term<T>(&mut self, selected: usize, look: impl FnOnce(AnyTerm) -> T) -> Option<T> {
        match self {
            AnyMachine::Alethe(machine) => scene::previous_term(machine, |term| look(AnyTerm::Alethe(term))),
            AnyMachine::Sigma(machine) => {
                let is_lower = selected < machine.depth();
                machine.backward().ok()?;
                let depth = if is_lower { selected } else { machine.depth() };
                let seen = machine.with_assembled(depth, |term| look(AnyTerm::Sigma(term)));
                machine.forward().ok().map(|()| seen)
            }
        }
    }

    /// The variables to list when the frame at a depth is selected. In Alethe a term has none, so its caller's are.
    pub fn bound_slots(&self, selected: usize) -> Option<BoundSlots> {
        match self {
            AnyMachine::Alethe(machine) => {
                let depth = if machine.frame(selected).is_some() { selected } else { selected.checked_sub(1)? };
                Some(BoundSlots { depth, slots: machine.frame(depth)?.bound() })
            }
            AnyMachine::Sigma(machine) => {
                let slots = machine.frame(selected).bindings().iter().map(|binding| binding.slot).collect();
                Some(BoundSlots { depth: selected, slots })
            }
        }
    }

    /// The name of the variable in a slot of the frame at a depth, if it has one.
    pub fn variable_name(&self, depth: usize, slot: usize) -> Option<Name> {
        match self {
            AnyMachine::Alethe(machine) => machine.frame(depth)?.name(slot),
            AnyMachine::Sigma(machine) => {
                machine.frame(depth).permutation()?.variables.get(slot).map(|name| Name::new(name))
            }
        }
    }

    /// What follows the value at a path from a holder back to its origin.
    pub fn tracker(&self, holder: Holder, selected: usize, path: &[usize]) -> AnyTracker {
        match self {
            AnyMachine::Alethe(_) => AnyTracker::Alethe(Tracker::new(holder, path)),
            AnyMachine::Sigma(machine) => AnyTracker::Sigma(sigma::inspect::Tracker::new(
                machine,
                selected,
                &path_in_frame(machine, holder, path),
            )),
        }
    }
}

/// The path in its frame's term to the value at a path from a holder.
pub fn path_in_frame(machine: &sigma::Machine, holder: Holder, path: &[usize]) -> Vec<usize> {
    match holder {
        Holder::Top => path.into(),
        Holder::Slot { depth, slot } => [&machine.frame(depth).path_of(slot).unwrap_or_default(), path].concat(),
    }
}
