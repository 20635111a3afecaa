//! A step in either language, as the workbench shows it.

use super::{AnyMachine, sigma as bridge};
use crate::alethe::inspect::origin::variable_paths;
use crate::alethe::inspect::step::Step;
use crate::alethe::machine::Stop;
use crate::alethe::program::Name;
use crate::alethe::program::print::{self, Options, Printed};
use crate::base::Span;
use crate::sigma;
use crate::sigma::machine::StepKind;
use crate::sigma::program::code;

/// One step of a run.
#[derive(Clone, Debug)]
pub enum AnyStep {
    /// One in Alethe.
    Alethe(Step),
    /// One in Σ.
    Sigma(sigma::machine::Step),
}

impl AnyStep {
    /// The word for its kind.
    pub fn kind_name(&self) -> &'static str {
        match self {
            AnyStep::Alethe(step) => step.kind.name(),
            AnyStep::Sigma(step) => step.kind.name(),
        }
    }

    /// The sign for the way that it uses a rule, if it uses one as a whole.
    pub fn arrow(&self) -> Option<char> {
        match self {
            AnyStep::Alethe(step) => {
                step.entered.filter(|_| step.half.is_none()).map(|side| side.direction().pick('→', '←'))
            }
            AnyStep::Sigma(step) => {
                step.matched.filter(|_| step.kind == StepKind::Apply).map(|applied| applied.direction.arrow())
            }
        }
    }
}

impl AnyMachine {
    /// The step that led here.
    pub fn latest_step(&mut self) -> Option<AnyStep> {
        match self {
            AnyMachine::Alethe(machine) => Step::latest(machine).map(AnyStep::Alethe),
            AnyMachine::Sigma(machine) => machine.latest().map(AnyStep::Sigma),
        }
    }

    /// The step that comes next, or why none does.
    pub fn next_step(&mut self) -> Result<AnyStep, Stop> {
        match self {
            AnyMachine::Alethe(machine) => Step::next(machine).map(AnyStep::Alethe),
            AnyMachine::Sigma(machine) => machine.next().map(AnyStep::Sigma).map_err(bridge::stop),
        }
    }

    /// The text that a step uses, unless that is a part of a typed query.
    pub fn span_of(&self, step: &AnyStep) -> Option<Span> {
        match (self, step) {
            (AnyMachine::Sigma(machine), AnyStep::Sigma(step)) => machine.in_program(step.span),
            (_, AnyStep::Alethe(step)) => step.span,
            _ => None,
        }
    }

    /// What a step matches or builds, folded to about `room` characters.
    pub fn pattern_of(&self, step: &AnyStep, options: Options, room: usize) -> Option<Printed> {
        match (self, step) {
            (_, AnyStep::Alethe(step)) => {
                Some(print::fitted(step.pattern.as_ref()?.term(), Options { garbage: true, ..options }, room))
            }
            (AnyMachine::Sigma(machine), AnyStep::Sigma(step)) if step.kind == StepKind::Unfold => {
                Some(code::print::fitted(machine.top().term().at(&step.path)?, options, room))
            }
            (AnyMachine::Sigma(machine), AnyStep::Sigma(step)) => {
                let used = step.matched?;
                let direction = if step.kind == StepKind::Apply { used.direction.reversed() } else { used.direction };
                let permutation = machine.code().permutation(used.permutation);
                let pattern = code::print::SidePart { permutation, direction, path: &step.path };
                Some(code::print::pattern(machine.code(), pattern, options, room))
            }
            _ => None,
        }
    }

    /// Visits the parts of the term in view that variables stand for, each with its path.
    ///
    /// In Alethe they are those of the `nearest` step's pattern. In Σ they are the bindings of the `selected` frame.
    pub fn visit_variables(&self, nearest: Option<&AnyStep>, selected: usize, mut visit: impl FnMut(Name, &[usize])) {
        match (self, nearest) {
            (AnyMachine::Sigma(machine), _) => {
                let frame = machine.frame(selected);
                for binding in frame.bindings() {
                    visit(Name::new(binding.name), &frame.path_of(binding.slot).unwrap_or_default());
                }
            }
            (_, Some(AnyStep::Alethe(Step { pattern: Some(pattern), .. }))) => {
                variable_paths(pattern.term(), |variable, path| visit(variable.name, path));
            }
            _ => {}
        }
    }
}
