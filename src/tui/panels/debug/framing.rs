//! Printing the present state to fit the panes. It is done once for each state, size and style.

use std::ops::Range;

use super::arrangement::Areas;
use super::stack::{self};
use super::{DebugPanel, term};
use crate::alethe::program::Name;
use crate::alethe::program::print::{Options, Printed};
use crate::base::Direction;
use crate::base::origin::Holder;
use crate::base::printed::changes;
use crate::debug::Session;
use crate::debug::frames::FrameRow;
use crate::debug::outline::{Folds, OutlineRow};
use crate::debug::terms::ShownTerm;
use crate::tui::context::Context;
use crate::tui::text::layout;
use crate::tui::widgets::{Notation, inside};

/// How many times a term can be unfolded.
const UNFOLDING_LIMIT: u32 = 6;

/// The most characters of the term before that are compared with the present one.
const COMPARED_LENGTH: usize = 4000;

/// A term with more parts than this is not coloured by variable.
const COLOURED_PARTS_LIMIT: usize = 5000;

/// The most variables that lend their colours.
const COLOURED_VARIABLES_LIMIT: usize = 100;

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
    pub tree: Vec<OutlineRow>,
    /// The parts of it that variables stand for.
    pub variable_parts: Vec<VariablePart>,
    /// What the latest step matched or built, if a rule has taken the term apart.
    pub latest_pattern: Option<Printed>,
    /// What the next step will.
    pub next_pattern: Option<Printed>,
    /// Those in view.
    pub frames: Vec<FrameRow>,
}

pub(super) struct VariablePart {
    pub name: Name,
    /// Its bytes in the printed term.
    pub range: Range<usize>,
}

/// The options for printing what a holder has.
pub(super) fn options_for(holder: Holder, notation: Notation) -> Options {
    if holder == Holder::Top { notation.whole() } else { notation.item() }
}

impl Framed {
    fn of(session: &mut Session, framing: Framing) -> Framed {
        let Framing { width, height, subject, ref style, .. } = framing;
        let options = options_for(subject, framing.notation);
        // Wrapping at spaces wastes a few cells of each row but the last.
        let cells = (width * height).saturating_sub(4 * height.saturating_sub(1));
        let room = (cells << (2 * style.unfolding)).max(8);
        let now = session.with_value(subject, |term| term.fitted(options, room));
        let outline = |term: &dyn ShownTerm| term.outline(options, &style.folds, width, framing.tree_rows);
        let tree = if style.is_tree { session.with_value(subject, outline) } else { None };
        let patterns = framing.notation.whole();
        let mut framed = Framed {
            was: None,
            rows: now.as_ref().map(|now| layout::wrap(&now.text, width)).unwrap_or_default(),
            changes: Vec::new(),
            tree: tree.unwrap_or_default(),
            variable_parts: Vec::new(),
            latest_pattern: if now.is_none() {
                session.step_pattern(Direction::Backward, patterns, width)
            } else {
                None
            },
            next_pattern: session.step_pattern(Direction::Forward, patterns, width),
            frames: session.frames(framing.depths.clone(), width),
            now,
            framing,
        };
        if subject != Holder::Top {
            return framed;
        }
        framed.variable_parts = framed.now.as_ref().map(|now| variable_parts(session, now)).unwrap_or_default();
        let rooms = [room.min(COMPARED_LENGTH), width];
        if let Some([full, short]) = session.with_previous_term(|term| rooms.map(|room| term.fitted(options, room))) {
            framed.changes = framed.now.as_ref().map(|now| changes(&full, now)).unwrap_or_default();
            framed.was = Some(short);
        }
        framed
    }
}

fn variable_parts(session: &mut Session, now: &Printed) -> Vec<VariablePart> {
    let mut parts = Vec::new();
    if now.parts.len() < COLOURED_PARTS_LIMIT {
        session.visit_variables(|name, path| {
            if parts.len() < COLOURED_VARIABLES_LIMIT {
                parts.extend(now.part_at(path).map(|part| VariablePart { name, range: part.range.clone() }));
            }
        });
    }
    parts
}

impl DebugPanel {
    /// Prints the present state for the sizes that the panes will have, unless that has been done.
    pub(super) fn frame(&mut self, context: &mut Context, areas: &Areas) {
        let Ok(session) = context.run.require_session() else { return };
        let term_area = inside(areas.term);
        let stack_area = inside(areas.stack);
        let height = usize::from(term_area.height);
        let framing = Framing {
            width: usize::from(term_area.width.max(stack_area.width)).saturating_sub(term::LABEL_WIDTH).max(1),
            height: height.saturating_sub(2).max(1),
            depths: stack::depths(session, stack_area.height.into()),
            style: self.term_style.clone(),
            notation: context.notation,
            subject: self.selection.subject(),
            frame: session.frame(),
            tree_rows: (self.selection.part.unwrap_or(0) + 2 * height).next_multiple_of(256),
            is_hurried: session.is_seeking(),
        };
        if self.framed.as_ref().is_none_or(|framed| framed.framing != framing) {
            self.framed = Some(Framed::of(session, framing));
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
