//! What there is to see in one state of a run: its frames, their variables and values, and the steps on either side.
//!
//! None of it is recorded. What lies in another state is found by stepping there and back, and so needs `&mut`.

use std::ops::Range;

use super::terms::{BoxedTerm, NamedTerm, ShownTerm};
use crate::alethe::inspect::backtrace::WaitingCall;
use crate::alethe::machine::Stop;
use crate::alethe::program::Name;
use crate::base::origin::Holder;
use crate::base::printed::Printed;
use crate::base::printer::Options;
use crate::base::{Direction, Span};

/// How many steps back the values of calls are looked for, between two keys.
pub const REACH: u64 = 10_000;

/// The present state of an [`Execution`](super::Execution). Where a `frame` is asked for, it is the selected one's depth.
pub trait Frames {
    /// The step that led here.
    fn latest_step(&self) -> Option<StepSummary>;

    /// The steps on either side.
    fn adjacent_steps(&mut self) -> AdjacentSteps;

    /// What the latest step, or the next, matches or builds, folded to about `room` characters.
    fn step_pattern(&mut self, side: Direction, options: Options, room: usize) -> Option<Printed>;

    /// Where the rule is written that the top frame is inside, or that the latest step used.
    fn rule_in_play(&self) -> Option<Span>;

    /// The way that the top frame runs, in a language where a term can run either way.
    fn bearing(&self) -> Option<Bearing> {
        None
    }

    /// The item numbers that lead to the top frame's term, in a language where it is a part of one whole term.
    fn path_to_top(&self) -> Option<Vec<usize>> {
        None
    }

    /// The variables of the top frame, sorted by name.
    fn top_bindings(&self) -> Vec<NamedTerm<'_>>;

    /// The frames at some depths. Only those are looked at, so a million others cost nothing.
    fn frames(&mut self, depths: Range<usize>, recall: Recall) -> Vec<FrameRow>;

    /// The term or pattern of a frame whose [`FrameSubject`] is one.
    fn frame_term(&self, depth: usize) -> Option<BoxedTerm<'_>>;

    /// The text at which a frame waits for the one above.
    fn waits_at(&self, frame: usize) -> Option<Span>;

    /// Where the user's own rule has got to that is nearest under a frame.
    fn nearest_own_place(&self, frame: usize) -> Option<Span>;

    /// The variables to list for a frame. Those of a query are only awaited, since it may not have halted.
    fn variables(&self, frame: usize) -> VariableList;

    /// The variables of a query that has halted, if it has matched, sorted by name.
    fn query_results(&self) -> Vec<ListedVariable>;

    /// The name of the variable in a slot of the frame at a depth, if it has one.
    fn variable_name(&self, depth: usize, slot: usize) -> Option<Name>;

    /// Visits the parts of the term in view that variables stand for, each with its path.
    fn visit_variables(&mut self, frame: usize, visit: &mut dyn FnMut(Name, &[usize]));

    /// The depth of the frame whose term is in view.
    fn depth_in_view(&self, frame: usize) -> usize;

    /// The value that a holder has, if it has one now. [`Holder::Top`] has the top frame's own term.
    fn value(&self, holder: Holder) -> Option<BoxedTerm<'_>>;

    /// Shows the term in view, if there is one, with all the frames above it in place.
    fn show_term(&mut self, frame: usize, look: &mut dyn FnMut(&dyn ShownTerm));

    /// Shows the latest such term before this state, if one is near.
    fn show_previous_term(&mut self, frame: usize, look: &mut dyn FnMut(&dyn ShownTerm));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepSummary {
    pub kind: &'static str,
    /// The sign for the way that it uses a rule, if it uses one as a whole.
    pub arrow: Option<char>,
    /// The text that it uses, unless that is a part of a typed query.
    pub span: Option<Span>,
    /// The text whose line a trace gives for it, which may be in a typed query.
    pub traced: Option<Span>,
}

/// The steps on either side of a state.
pub struct AdjacentSteps {
    pub latest: Option<StepSummary>,
    /// The step that comes next, or why none does.
    pub next: Result<StepSummary, Stop>,
    /// The text that the latest step used, or at the start the next.
    pub in_play: Option<Span>,
    /// The text that the next step uses, or the pattern that a stalled run fails to fit.
    pub up_next: Option<Span>,
}

/// A way to run a term, as a sign and as a word.
pub struct Bearing {
    pub arrow: char,
    pub name: &'static str,
}

/// How much trouble is taken over what frames stand for.
#[derive(Clone, Copy)]
pub struct Recall {
    /// About how many characters a frame's text may take.
    pub width: usize,
    /// How many steps may be undone to find the values that frames have spent.
    pub reach: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub struct FrameRow {
    pub depth: usize,
    pub subject: FrameSubject,
    /// The rule that it is in, unless it is between rules.
    pub place: Option<String>,
    /// Which sub-rule it has got to.
    pub progress: Option<RouteProgress>,
}

/// What a frame is working on.
#[derive(Clone, Debug, PartialEq)]
pub enum FrameSubject {
    Query,
    /// The sub-rule that spawned it.
    Call(WaitingCall),
    /// The term that it matched, and has since taken apart.
    Matched(String),
    /// The pattern that it matched, since the term is too far back to compute at every key.
    Pattern,
    /// The term that it holds.
    Term,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RouteProgress {
    /// From 1.
    pub sub_rule: usize,
    pub of: usize,
}

/// The variables that go with a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct VariableList {
    pub owner: VariableOwner,
    /// Those that have values.
    pub bound: Vec<ListedVariable>,
    /// Those that went into the sub-term that it waits for.
    pub sent: Vec<Name>,
    /// Those that it has yet to get.
    pub awaited: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum VariableOwner {
    Query,
    /// The frame at a depth, with the place of its rule if it has one.
    Frame {
        depth: usize,
        place: Option<String>,
    },
}

/// A variable, and where its value is.
#[derive(Clone, Debug, PartialEq)]
pub struct ListedVariable {
    /// A finished composite has none.
    pub name: Option<Name>,
    pub holder: Holder,
    /// The item numbers that lead from there.
    pub path: Vec<usize>,
}

impl ListedVariable {
    pub(super) fn in_slot(name: Option<Name>, depth: usize, slot: usize) -> ListedVariable {
        ListedVariable { name, holder: Holder::Slot { depth, slot }, path: Vec::new() }
    }
}
