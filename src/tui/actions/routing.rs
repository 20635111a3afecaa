//! What the Route panel has selected, and changing a sub-rule's cost.

use std::sync::Arc;

use super::navigating::link;
use crate::analysis::route::graph::{RouteGraph, States, reach};
use crate::check::Checked;
use crate::machine::code::Operation;
use crate::program::{Direction, Rule, RuleId};
use crate::tui::workbench::{Outcome, Workbench};

/// How far down the stack the panel looks for a frame of its rule.
const FRAMES_SEARCHED: usize = 1000;

/// The state of the Route panel.
#[derive(Default)]
pub struct Routing {
    /// The rule that is shown.
    pub shown: Option<Shown>,
    /// The selected sub-rule.
    pub selected: usize,
    /// Whether the rule is read from right to left.
    pub flipped: bool,
    /// The columns and rows by which the graph has been moved.
    pub pan: std::cell::Cell<(isize, isize)>,
}

/// A rule, and its graph.
pub struct Shown {
    /// The check that it is from.
    pub checked: Arc<Checked>,
    /// The rule.
    pub id: RuleId,
    /// Its route among rivals, or else what can be reached from each end and whether there is more.
    pub graph: Result<RouteGraph, [(States, bool); 2]>,
}

impl Shown {
    /// The rule.
    pub fn rule(&self) -> &Rule {
        self.checked.program.rule(self.id)
    }
}

impl Routing {
    /// The way that the rule is read.
    pub fn reading(&self) -> Direction {
        if self.flipped { Direction::Backward } else { Direction::Forward }
    }
}

/// The rules that the panel has something to say about.
fn routed(checked: &Checked) -> impl Iterator<Item = RuleId> + Clone {
    checked
        .program
        .own_rules()
        .filter(|(id, rule)| !rule.sub_rules.is_empty() || checked.analysis.routes.get(*id).is_err())
        .map(|(id, _)| id)
}

impl Workbench {
    /// Brings the panel up to date with the latest check and the cursor.
    pub fn refresh_route(&mut self) {
        let Some(checked) = self.checked.clone() else { return };
        let at_cursor = self.cursor_in(&checked.program).and_then(|(file, row)| checked.program.rule_at(file, row));
        let stepped = self.stepper.as_ref().filter(|stepper| !self.is_stale() && stepper.machine.steps() > 0).and_then(
            |stepper| {
                let frames = (0..=stepper.frame())
                    .rev()
                    .take(FRAMES_SEARCHED)
                    .filter_map(|depth| stepper.machine.frame(depth)?.side());
                frames.map(|side| side.rule()).find(|&id| !checked.program.rule(id).sub_rules.is_empty())
            },
        );
        let before = self.panels.routing.shown.as_ref().map(|shown| shown.id).filter(|_| self.editing);
        let failed = routed(&checked).find(|&id| checked.analysis.routes.get(id).is_err());
        let id = [at_cursor, before, stepped, failed]
            .into_iter()
            .flatten()
            .find(|&id| routed(&checked).any(|other| other == id))
            .or(routed(&checked).next());

        let panel = &mut self.panels.routing;
        if panel.shown.as_ref().map(|shown| shown.id) != id {
            (panel.selected, panel.pan) = Default::default();
        }
        panel.shown.take_if(|shown| Some(shown.id) != id || !Arc::ptr_eq(&shown.checked, &checked));
        if let (Some(id), None) = (id, &panel.shown) {
            let rule = checked.program.rule(id);
            let graph = checked
                .analysis
                .routes
                .get(id)
                .as_ref()
                .map(|route| RouteGraph::of(rule, route))
                .map_err(|_| [0, 1].map(|end| reach(rule, end)));
            panel.selected = panel.selected.min(rule.sub_rules.len().saturating_sub(1));
            panel.shown = Some(Shown { checked, id, graph });
        }
    }

    /// How many moves of the shown rule's route, counted from its left side, lie before the run's place in it.
    pub fn live_moves(&self) -> Option<usize> {
        let (shown, stepper) =
            (self.panels.routing.shown.as_ref()?, self.stepper.as_ref().filter(|_| !self.is_stale())?);
        let mut frames =
            (0..=stepper.frame()).rev().take(FRAMES_SEARCHED).filter_map(|depth| stepper.machine.frame(depth));
        let frame = frames.find(|frame| frame.side().is_some_and(|side| side.rule() == shown.id))?;
        let passed = frame.side()?.direction().pick(frame.done(), frame.remaining());
        Some(
            passed
                .iter()
                .filter(|step| {
                    matches!(step.operation, Operation::Spawn(_) | Operation::Collect(_) | Operation::Resume(..))
                })
                .count(),
        )
    }

    fn shown_route(&mut self) -> Result<&Shown, String> {
        self.refresh_route();
        self.panels.routing.shown.as_ref().ok_or("no rule has sub-rules".into())
    }

    /// Shows the next or previous rule that has sub-rules.
    pub fn cycle_rule(&mut self, direction: Direction) -> Outcome {
        let Shown { checked, id, .. } = self.shown_route()?;
        let (checked, all): (_, Vec<RuleId>) = (checked.clone(), routed(checked).collect());
        let place = all.partition_point(|other| other < id) + direction.pick(1, all.len() - 1);
        self.show_line_of(&checked.program, checked.program.rule(all[place % all.len()]).span)
    }

    /// Selects a sub-rule, and puts the cursor on it.
    pub fn select_sub_rule(&mut self, choose: impl FnOnce(usize) -> usize) -> Outcome {
        let Shown { checked, id, .. } = self.shown_route()?;
        let (checked, id) = (checked.clone(), *id);
        let rule = checked.program.rule(id);
        self.panels.routing.selected = choose(self.panels.routing.selected).min(rule.sub_rules.len().saturating_sub(1));
        self.show_line_of(
            &checked.program,
            rule.sub_rules.get(self.panels.routing.selected).map_or(rule.span, |sub_rule| sub_rule.span),
        )
    }

    /// Adds a full stop to the selected sub-rule, or takes one away.
    pub fn change_cost(&mut self, raise: bool) -> Outcome {
        self.select_sub_rule(|selected| selected)?;
        let selected = self.panels.routing.selected;
        let shown = self.shown_route()?;
        let (program, stops) = (
            shown.checked.program.clone(),
            shown.rule().sub_rules.get(selected).ok_or("this rule has no sub-rules")?.stops,
        );
        // The first full stop stays where it is, however many presses the check has yet to see.
        let first = link(&program, self.document()).and_then(|(_, difference)| difference.follow(stops.start as usize));
        let first = first
            .filter(|&first| self.document().buffer.text()[first..].starts_with('.'))
            .ok_or("the text is still being checked")?;
        self.edit_began = true;
        self.edit(|buffer| {
            let rest = &buffer.text()[first + 1..];
            let second = first + 1 + rest.len() - rest.trim_start_matches(' ').len();
            match raise {
                true => buffer.replace(first + 1..first + 1, "."),
                false if buffer.text()[second..].starts_with('.') => buffer.replace(first + 1..second + 1, ""),
                false => Err("a sub-rule costs at least 1"),
            }
        })
    }

    /// Moves the graph.
    pub fn pan_route(&mut self, columns: isize, rows: isize) -> Outcome {
        let (x, y) = self.panels.routing.pan.get();
        self.panels.routing.pan.set((x + columns, y + rows));
        Ok(())
    }

    /// Reads the rule the other way.
    pub fn flip_route(&mut self) -> Outcome {
        self.panels.routing.flipped ^= true;
        self.panels.routing.pan.take();
        Ok(())
    }
}
