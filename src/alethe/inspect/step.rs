//! What a step did, in the terms of the source.

use crate::alethe::machine::code::{Instruction, Operation};
use crate::alethe::machine::view::FrameView;
use crate::alethe::machine::{Machine, Stop};
use crate::alethe::program::{Pattern, Program, Query, RuleId, SideId};
use crate::base::{Direction, Span};

#[derive(Clone, Debug)]
pub struct Step {
    pub kind: StepKind,
    /// The side from which its rule was entered, unless it is a step of building the query.
    pub entered: Option<SideId>,
    /// The half that it used, if it was not a side of the head.
    pub half: Option<usize>,
    /// Where that side or half is written.
    pub span: Option<Span>,
    /// What it matched or built.
    pub pattern: Option<Pattern>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum StepKind {
    /// Term to bindings.
    Match,
    /// Some bindings to a new frame's term.
    Spawn,
    /// A finished term to bindings.
    Collect,
    /// A finished term to its context variable.
    Hold,
    /// Bindings to term.
    Build,
}

impl StepKind {
    pub fn name(self) -> &'static str {
        match self {
            StepKind::Match => "match",
            StepKind::Spawn => "spawn",
            StepKind::Collect => "collect",
            StepKind::Hold => "hold",
            StepKind::Build => "build",
        }
    }
}

impl Step {
    /// The step that led to the present state, unless that is step 0.
    pub fn latest(machine: &Machine) -> Option<Step> {
        if machine.steps() == 0 {
            return None;
        }
        let program = &machine.code().program;
        if let Some((_, Some(built))) = machine.top() {
            return Some(Step::building_side(program, built));
        }
        match machine.innermost() {
            Some(frame) => Step::latest_of_frame(program, frame),
            None => Some(Step::building_query(machine.query())),
        }
    }

    fn building_side(program: &Program, built: SideId) -> Step {
        let party = &program.parties(built)[0];
        Step {
            kind: StepKind::Build,
            entered: Some(built.other()),
            half: None,
            span: Some(party.span),
            pattern: Some(party.term.clone()),
        }
    }

    fn building_query(query: &Query) -> Step {
        Step { kind: StepKind::Build, entered: None, half: None, span: None, pattern: Some(query.start.clone()) }
    }

    fn latest_of_frame(program: &Program, frame: FrameView) -> Option<Step> {
        let Instruction { operation, half, .. } = frame.done().last()?;
        let kind = match operation {
            Operation::Match(_) => StepKind::Match,
            Operation::Spawn(_) | Operation::Launch(..) => StepKind::Spawn,
            Operation::Hold(_) => StepKind::Hold,
            _ => StepKind::Collect,
        };
        let party = frame.side().map(|side| match *half {
            Some(half) => &program.rule(side.rule()).halves[half].party,
            None if kind == StepKind::Match => &program.parties(side)[0],
            None => &program.parties(side.other())[0],
        });
        // A half is shown as it is written, with its nested composites in place.
        let pattern = match (operation, party) {
            (Operation::Spawn(_), Some(party)) => Some(party.term.clone()),
            _ => operation.template().map(|template| template.pattern.clone()),
        };
        Some(Step { kind, entered: frame.side(), half: *half, span: party.map(|party| party.span), pattern })
    }

    /// The step that comes next, found by taking it and undoing it.
    pub fn next(machine: &mut Machine) -> Result<Step, Stop> {
        machine.step(Direction::Forward)?;
        let step = Step::latest(machine);
        machine.step(Direction::Backward)?;
        step.ok_or(Stop::Start)
    }
}

/// The rule that the top frame is inside, or that produced its term.
pub fn rule_in_play(machine: &Machine) -> Option<RuleId> {
    match machine.top() {
        Some((_, origin)) => origin.map(SideId::rule),
        None => machine.innermost()?.side().map(SideId::rule),
    }
}
