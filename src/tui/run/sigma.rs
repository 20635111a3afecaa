//! What only a Σ query has: its kinds of breakpoint, and exploring a part of its term.

use super::{Run, Stepper};
use crate::alethe::inspect::origin::Holder;
use crate::base::Span;
use crate::debug::language::{AnyMachine, path_in_frame};
use crate::ide::ProgramLine;
use crate::sigma::inspect::{Trap, Uses};
use crate::sigma::program::names::Definition;
use crate::sigma::syntax::token::reads_as_name;
use crate::sigma::{Direction, Machine, Program};
use crate::tui::action::CommandResult;
use crate::tui::shell::Event;
use crate::tui::storage::saved_state::Breakpoint;
use crate::tui::workspace::Workspace;

/// The uses of what is defined on a line, if anything is.
pub(super) fn uses_on_line(machine: &Machine, ProgramLine { file, row }: ProgramLine) -> Option<Uses> {
    Uses::of_line(machine, file, machine.program().modules.sources[file].row_range(row))
}

/// The trap for those.
pub(super) fn line_trap(machine: &Machine, line: ProgramLine) -> Option<Trap> {
    uses_on_line(machine, line).map(Trap::Use)
}

/// The first definition that a line is a part of.
pub(super) fn definition_on(program: &Program, line: ProgramLine) -> Option<&Definition> {
    let sources = &program.modules.sources;
    let covers = |span: Span| (ProgramLine::of(sources, span)..=ProgramLine::of(sources, span.after())).contains(&line);
    program.modules.definitions.iter().find(|definition| covers(definition.span))
}

/// Reads `TERM` or `name = TERM`.
pub(super) fn typed_breakpoint(machine: &Machine, text: &str) -> Result<Breakpoint, String> {
    let breakpoint =
        match text.split_once('=').filter(|(name, _)| reads_as_name(name.trim()) && machine.wanted(text).is_err()) {
            Some((name, pattern)) => Breakpoint::Binding { name: name.trim().into(), pattern: pattern.trim().into() },
            None => Breakpoint::Term { pattern: text.into() },
        };
    if let Breakpoint::Binding { name, .. } = &breakpoint
        && !machine
            .code()
            .permutations()
            .any(|permutation| permutation.variables.iter().any(|variable| **variable == **name))
    {
        return Err(format!("cannot break there: no permutation has a variable `{name}`"));
    }
    pattern_trap(machine, &breakpoint).map(|_| breakpoint)
}

/// The trap for a breakpoint on a term or on a variable.
pub(super) fn pattern_trap(machine: &Machine, breakpoint: &Breakpoint) -> Result<Option<Trap>, String> {
    let wanted = |pattern: &str| {
        machine.wanted(pattern).map_err(|error| {
            let hint = error.hints.last().map_or("`_` fits anything", String::as_str);
            format!("cannot break there: {}; {hint}", error.message)
        })
    };
    Ok(match breakpoint {
        Breakpoint::Term { pattern } => Some(Trap::Term(wanted(pattern)?)),
        Breakpoint::Binding { name, pattern } => Some(Trap::Binding(name.clone(), wanted(pattern)?)),
        Breakpoint::Line { .. } => None,
    })
}

impl Run {
    /// Whether the open query runs a part of the term of another, which is kept.
    pub fn is_exploring(&self) -> bool {
        !self.explored_from.is_empty()
    }

    /// Opens a query that runs the value at a path from a holder, and keeps the present one to come back to.
    pub fn explore(
        &mut self,
        workspace: &Workspace,
        holder: Holder,
        path: &[usize],
        direction: Direction,
    ) -> CommandResult {
        let stepper = self.require_stepper()?;
        let AnyMachine::Sigma(machine) = &stepper.machine else {
            return Err("only a Σ term can be explored; in Alethe, type the sub-term as a query".into());
        };
        let whole_path = [machine.path_to(stepper.frame()), path_in_frame(machine, holder, path)].concat();
        let explorer = machine.exploring(&whole_path, direction).ok_or("no value is selected")?;
        stepper.movement = None;
        let explorer = Stepper::new(stepper.program().clone(), AnyMachine::Sigma(Box::new(explorer)), 0);
        self.explored_from.extend(self.stepper.take());
        self.install(workspace, explorer);
        self.shell.emit(Event::Arrived);
        self.shell.say(self.shell.with_keys(&format!("exploring {}; {{explore-back}} returns", direction.name())));
        Ok(())
    }

    /// Returns to the query that the open one was explored from.
    pub fn explore_back(&mut self, workspace: &Workspace) -> CommandResult {
        let Some(earlier) = self.explored_from.pop() else {
            return Err(self.shell.with_keys("nothing is being explored; in Σ, {explore-down} and {explore-up} begin"));
        };
        self.shell.say(format!("back at step {} of {}", earlier.machine.steps(), earlier.machine.query_text()));
        self.install(workspace, earlier);
        self.shell.emit(Event::Arrived);
        Ok(())
    }

    /// Makes the query that was asked for the open one again, since only it can be found in a new program.
    pub(super) fn stop_exploring(&mut self) {
        if let Some(first) = self.explored_from.drain(..).next() {
            self.stepper = Some(first);
            self.shell.say("the program has changed, so exploring has ended");
        }
    }
}
