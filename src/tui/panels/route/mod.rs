//! The Route panel: a rule's graph of knowledge states, its sub-rules, and why the route won.

mod commands;
mod drawing;
mod graph;
mod panes;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Info, Panel, SourcePlace};
use crate::alethe::analysis::route::graph::{RouteGraph, States, reach};
use crate::alethe::driver::Checked;
use crate::alethe::machine::code::Operation;
use crate::alethe::machine::view::FrameView;
use crate::alethe::program::{Rule, RuleId};
use crate::base::Direction;
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Event;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::widgets::Canvas;
use drawing::{Drawing, Offset};

const SCOPE: Scope = Scope::Panel("Route");

const INFO: Info = Info {
    name: "Route",
    introduction: "Route shows which variables are known as a rule's sub-rules run. 2→ runs sub-rule 2 left to right, \
                   and 2← right to left. The cheapest way from one side to the other wins.",
    commands: commands::commands,
    scopes: &[SCOPE, Scope::Stepping],
    source: SourcePlace::Beside,
    shows_query: true,
};

/// How far down the stack the panel looks for a frame of its rule.
const FRAMES_SEARCHED: usize = 1000;

const NO_RULE: &str = "no rule has sub-rules";

#[derive(Default)]
pub struct RoutePanel {
    shown: Option<ShownRule>,
    selected: usize,
    /// Whether the rule is read from right to left.
    is_flipped: bool,
    /// How far the graph has been moved from where the live position is in view.
    pan: Offset,
    /// Where the mouse was when it last moved the graph.
    grip: Offset,
    /// The graph, as it was last laid out.
    drawing: Drawing,
}

struct ShownRule {
    /// The check that it is from.
    checked: Arc<Checked>,
    id: RuleId,
    graph: Graph,
}

enum Graph {
    /// The route, among its rivals.
    Routed(RouteGraph),
    /// What can be reached from each side, and whether there is more.
    Unrouted([(States, bool); 2]),
}

/// What is done to a sub-rule's cost.
#[derive(Clone, Copy)]
enum CostChange {
    Raise,
    Lower,
}

impl ShownRule {
    fn new(checked: Arc<Checked>, id: RuleId) -> ShownRule {
        let rule = checked.program.rule(id);
        let graph = match checked.analysis.routes.get(id) {
            Ok(route) => Graph::Routed(RouteGraph::of(rule, route)),
            Err(_) => Graph::Unrouted([0, 1].map(|side| reach(rule, side))),
        };
        ShownRule { checked, id, graph }
    }

    fn rule(&self) -> &Rule {
        self.checked.program.rule(self.id)
    }

    /// How many moves of its route, counted from its left side, lie before the run's place in it.
    fn live_moves(&self, context: &Context) -> Option<usize> {
        let frame = live_frames(context).find(|frame| frame.side().is_some_and(|side| side.rule() == self.id))?;
        let passed = frame.side()?.direction().pick(frame.done(), frame.remaining());
        let is_move = |operation: &Operation| {
            matches!(operation, Operation::Spawn(_) | Operation::Collect(_) | Operation::Resume(..))
        };
        Some(passed.iter().filter(|step| is_move(&step.operation)).count())
    }
}

/// The rules that the panel has something to say about.
fn rules_to_show(checked: &Checked) -> impl Iterator<Item = RuleId> {
    let has_something =
        |id: RuleId, rule: &Rule| !rule.sub_rules.is_empty() || checked.analysis.routes.get(id).is_err();
    checked.program.declared_rules().filter(move |(id, rule)| has_something(*id, rule)).map(|(id, _)| id)
}

/// The frames from the selected one downwards, unless the run is in an older program.
fn live_frames(context: &Context) -> impl Iterator<Item = FrameView<'_>> {
    let session = context.run.session().filter(|_| !context.run.is_stale(&context.workspace));
    session.into_iter().flat_map(|session| {
        (0..=session.frame()).rev().take(FRAMES_SEARCHED).filter_map(|depth| session.machine().alethe()?.frame(depth))
    })
}

impl RoutePanel {
    /// The way that the rule is read.
    fn reading(&self) -> Direction {
        if self.is_flipped { Direction::Backward } else { Direction::Forward }
    }

    /// The rule at the cursor; or else the one that was being edited, is running, has no route, or comes first.
    fn choose_rule(&self, context: &Context, checked: &Checked) -> Option<RuleId> {
        let program = &checked.program;
        let at_cursor = context.document().cursor_in(&program.sources).and_then(|line| line.rule(program));
        let being_edited = self.shown.as_ref().map(|shown| shown.id).filter(|_| context.editor.is_editing());
        let mut live_rules = live_frames(context).filter_map(|frame| Some(frame.side()?.rule()));
        let running = live_rules.find(|&id| !program.rule(id).sub_rules.is_empty());
        let failed = rules_to_show(checked).find(|&id| checked.analysis.routes.get(id).is_err());
        let mut candidates = [at_cursor, being_edited, running, failed].into_iter().flatten();
        candidates.find(|&id| rules_to_show(checked).any(|other| other == id)).or(rules_to_show(checked).next())
    }

    /// Shows the next or previous rule that has sub-rules.
    fn cycle_rule(&self, context: &mut Context, direction: Direction) -> CommandResult {
        let ShownRule { checked, id, .. } = self.shown.as_ref().ok_or(NO_RULE)?;
        let all: Vec<RuleId> = rules_to_show(checked).collect();
        let next = all.partition_point(|other| other < id) + direction.pick(1, all.len() - 1);
        context.show_line_of(&checked.program.sources, checked.program.rule(all[next % all.len()]).span)
    }

    /// Selects a sub-rule, and puts the cursor on it.
    fn select(&mut self, context: &mut Context, index: usize) -> CommandResult {
        let shown = self.shown.as_ref().ok_or(NO_RULE)?;
        let rule = shown.rule();
        self.selected = index.min(rule.sub_rules.len().saturating_sub(1));
        let span = rule.sub_rules.get(self.selected).map_or(rule.span, |sub_rule| sub_rule.span);
        context.show_line_of(&shown.checked.program.sources, span)
    }

    fn select_by(&mut self, context: &mut Context, rows: isize) -> CommandResult {
        self.select(context, self.selected.saturating_add_signed(rows))
    }

    fn edit_selected(&mut self, context: &mut Context) -> CommandResult {
        self.select(context, self.selected)?;
        context.start_editing()
    }

    /// Adds a full stop to the selected sub-rule, or takes one away.
    fn change_cost(&mut self, context: &mut Context, change: CostChange) -> CommandResult {
        self.select(context, self.selected)?;
        let shown = self.shown.as_ref().ok_or(NO_RULE)?;
        let stops = shown.rule().sub_rules.get(self.selected).ok_or("this rule has no sub-rules")?.stops;
        // The first full stop stays where it is, however many presses the check has yet to see.
        let document = context.document();
        let first = document.follower(&shown.checked.program.sources).and_then(|follower| follower.start(stops));
        let first = first.filter(|&first| document.buffer().text()[first..].starts_with('.'));
        let after_first = first.ok_or("the text is still being checked")? + 1;
        context.shell.emit(Event::EditBegan);
        context.editor.edit(&mut context.workspace, |buffer| match change {
            CostChange::Raise => buffer.replace(after_first..after_first, "."),
            CostChange::Lower => match buffer.text()[after_first..].trim_start_matches(' ').strip_prefix('.') {
                Some(rest) => buffer.replace(after_first..buffer.text().len() - rest.len(), ""),
                None => Err("a sub-rule costs at least 1"),
            },
        })
    }

    fn pan_by(&mut self, columns: isize, rows: isize) {
        self.pan.x += columns;
        self.pan.y += rows;
    }

    fn flip(&mut self) {
        self.is_flipped ^= true;
        self.pan = Offset::default();
    }
}

impl Panel for RoutePanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        commands::HINTS
    }

    fn update(&mut self, event: &Event, _: &mut Context) {
        if matches!(event, Event::Loaded) {
            *self = RoutePanel { is_flipped: self.is_flipped, ..RoutePanel::default() };
        }
    }

    fn refresh(&mut self, context: &mut Context) {
        let Some(checked) = context.workspace.checked() else { return };
        let chosen = self.choose_rule(context, checked);
        if self.shown.as_ref().map(|shown| shown.id) != chosen {
            self.selected = 0;
            self.pan = Offset::default();
        } else if self.shown.as_ref().is_some_and(|shown| Arc::ptr_eq(&shown.checked, checked)) {
            return;
        }
        self.shown = chosen.map(|id| ShownRule::new(checked.clone(), id));
        let sub_rules = self.shown.as_ref().map_or(0, |shown| shown.rule().sub_rules.len());
        self.selected = self.selected.min(sub_rules.saturating_sub(1));
    }

    fn layout(&mut self, area: Rect, context: &mut Context) {
        let Some(shown) = &self.shown else { return };
        self.drawing = graph::lay_out(shown, self.reading(), context);
        self.pan = self.drawing.clamped_pan(self.pan, panes::graph_window(&self.drawing, area));
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        panes::draw(self, context, canvas, area);
    }
}
