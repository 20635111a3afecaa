//! Printing the present state to fit the panes. It is done once for each state, size and style.

use std::ops::Range;

use super::arrangement::Areas;
use super::stack::{self, FrameTexts};
use super::{DebugPanel, term};
use crate::alethe::inspect::origin::Holder;
use crate::alethe::inspect::scene;
use crate::alethe::program::print::{Options, Printed};
use crate::debug::outline::{self, Folds, Outlined, Row};
use crate::tui::context::Context;
use crate::tui::run::Stepper;
use crate::tui::text::layout;
use crate::tui::widgets::{Notation, inside};

/// How many times a term can be unfolded.
const UNFOLDING_LIMIT: u32 = 6;

/// The most characters of the term before that are compared with the present one.
const COMPARED_LENGTH: usize = 4000;

/// How the Term pane shows a term.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct TermStyle {
    pub is_tree: bool,
    /// Each level makes four times as much room for a term.
    unfolding: u32,
    /// The rows of the tree that the user has folded or unfolded.
    pub folds: Folds,
}

/// What the printing depends on, besides the state.
#[derive(Clone, Debug, PartialEq)]
struct Framing {
    /// The columns that the term may take.
    width: usize,
    /// The rows that it may take.
    height: usize,
    /// The depths that the stack pane shows.
    depths: Range<usize>,
    style: TermStyle,
    notation: Notation,
    /// What the Term pane shows.
    subject: Holder,
    /// The depth of the selected frame.
    frame: usize,
    /// How many rows of the tree are needed.
    tree_rows: usize,
    /// Whether a run is under way, so that only what is quick is worked out.
    is_hurried: bool,
}

/// The present state, printed.
pub(super) struct Framed {
    framing: Framing,
    /// The latest term before this state.
    pub was: Option<Printed>,
    /// The term, or the value that is inspected.
    pub now: Option<Printed>,
    /// Its rows, when wrapped.
    pub rows: Vec<Range<usize>>,
    /// Where it differs from the term before.
    pub changes: Vec<Range<usize>>,
    /// The same as a tree.
    pub tree: Vec<Row>,
    /// What the frames in view stand for.
    pub frames: FrameTexts,
}

/// The options for printing what a holder has.
pub(super) fn options_for(holder: Holder, notation: Notation) -> Options {
    if holder == Holder::Top { notation.whole() } else { notation.item() }
}

impl Framed {
    fn of(stepper: &mut Stepper, framing: Framing) -> Framed {
        let Framing { width, height, subject, ref style, .. } = framing;
        let options = options_for(subject, framing.notation);
        // Wrapping at spaces wastes a few cells of each row but the last.
        let cells = (width * height).saturating_sub(4 * height.saturating_sub(1));
        let room = (cells << (2 * style.unfolding)).max(8);
        let now = stepper.value(subject, |term| term.fitted(options, room));
        let rows = now.as_ref().map(|now| layout::wrap(&now.text, width)).unwrap_or_default();
        let tree = style.is_tree.then(|| {
            stepper.value(subject, |term| outline::rows(term, options, &style.folds, width, framing.tree_rows))
        });
        let tree = tree.flatten().unwrap_or_default();
        let frames = FrameTexts::of(stepper, framing.depths.clone(), width);
        let mut framed = Framed { framing, was: None, now, rows, changes: Vec::new(), tree, frames };

        let rooms = [room.min(COMPARED_LENGTH), width];
        if subject == Holder::Top
            && let Some([full, short]) = stepper.previous_term(|term| rooms.map(|room| term.fitted(options, room)))
        {
            framed.changes = framed.now.as_ref().map(|now| scene::changes(&full, now)).unwrap_or_default();
            framed.was = Some(short);
        }
        framed
    }
}

impl DebugPanel {
    /// Prints the present state for the sizes that the panes will have, unless that has been done.
    pub(super) fn frame(&mut self, context: &mut Context, areas: &Areas) {
        let Ok(stepper) = context.run.require_stepper() else { return };
        let term_area = inside(areas.term);
        let stack_area = inside(areas.stack);
        let height = usize::from(term_area.height);
        let framing = Framing {
            width: usize::from(term_area.width.max(stack_area.width)).saturating_sub(term::LABEL_WIDTH).max(1),
            height: height.saturating_sub(2).max(1),
            depths: stack::depths(stepper, stack_area.height.into()),
            style: self.term_style.clone(),
            notation: context.notation,
            subject: self.selection.subject(),
            frame: stepper.frame(),
            tree_rows: (self.selection.part.unwrap_or(0) + 2 * height).next_multiple_of(256),
            is_hurried: stepper.is_seeking(),
        };
        if self.framed.as_ref().is_none_or(|framed| framed.framing != framing) {
            self.framed = Some(Framed::of(stepper, framing));
        }
    }

    pub(super) fn toggle_tree(&mut self) {
        self.term_style.is_tree ^= true;
        self.selection.part = None;
    }

    pub(super) fn toggle_sugar(&mut self, context: &mut Context) {
        context.notation.sugar ^= true;
        self.selection.part = None;
    }

    pub(super) fn toggle_garbage(&mut self, context: &mut Context) {
        context.notation.garbage ^= true;
        self.selection.part = None;
    }

    pub(super) fn unfold(&mut self) {
        self.term_style.unfolding = (self.term_style.unfolding + 1).min(UNFOLDING_LIMIT);
        self.selection.part = None;
    }

    pub(super) fn fold(&mut self) {
        self.term_style = TermStyle { is_tree: self.term_style.is_tree, ..TermStyle::default() };
        self.selection.part = None;
    }
}
