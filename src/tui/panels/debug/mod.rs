//! The Debug panel: the source, and beside it the term, the bindings and the stack of the open query.

mod arrangement;
mod bindings;
mod commands;
mod explanation;
mod framing;
mod selection;

#[cfg(test)]
mod sigma_tests;
mod stack;
#[cfg(test)]
mod stall_tests;
mod term;
#[cfg(test)]
mod tests;
mod welcome;

use ratatui::layout::Rect;

use super::{Info, Panel, SourcePlace};
use crate::debug::Session;
use crate::debug::session::Scene;
use crate::tui::context::Context;
use crate::tui::shell::Event;
use crate::tui::shell::command::{Hint, Scope};
use crate::tui::widgets::{Canvas, TermPainter};
use arrangement::{Areas, Arrangement};
use framing::{Framed, TermStyle};
use selection::Selection;

const SCOPE: Scope = Scope::Panel("Debug");

const INFO: Info = Info {
    name: "Debug",
    introduction: "Debug steps a query both ways. ▶ marks the latest step's line, and ▷ the next.",
    commands: commands::commands,
    scopes: &[SCOPE, Scope::Stepping],
    source: SourcePlace::Within,
    shows_query: true,
};

#[derive(Default)]
pub struct DebugPanel {
    focus: Pane,
    arrangement: Arrangement,
    term_style: TermStyle,
    selection: Selection,
    /// What was last worked out for the panes, of the present state.
    framed: Option<Framed>,
}

/// The panes that can have the keys.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Pane {
    #[default]
    Source,
    Term,
    Bindings,
    Stack,
    /// Why the run stalled, when it has.
    Explanation,
}

/// All that the panes of an open query draw from.
#[derive(Clone, Copy)]
struct QueryView<'a> {
    panel: &'a DebugPanel,
    context: &'a Context,
    session: &'a Session,
    scene: &'a Scene,
    painter: TermPainter<'a>,
}

impl Pane {
    /// In the order that Tab goes through them.
    const ALL: [Pane; 5] = [Pane::Source, Pane::Term, Pane::Bindings, Pane::Stack, Pane::Explanation];
}

impl DebugPanel {
    fn view<'a>(&'a self, context: &'a Context) -> Option<QueryView<'a>> {
        let session = context.run.session()?;
        Some(QueryView { panel: self, context, session, scene: session.scene()?, painter: context.painter() })
    }

    /// Gives a pane the keys, as a click in it does.
    fn take_focus(&mut self, context: &mut Context, pane: Pane) {
        self.focus = pane;
        if pane != Pane::Source {
            context.editor.release_keys();
        }
    }

    fn draw_pane(&self, context: &Context, canvas: &mut Canvas, pane: Pane, area: Rect) {
        canvas.on_click(area, move |panel: &mut DebugPanel, context| panel.take_focus(context, pane));
        canvas.on_wheel(area, move |panel: &mut DebugPanel, context, rows| panel.select_in(context, pane, rows));
        let has_keys = self.focus == pane;
        match (pane, self.view(context)) {
            (Pane::Source, _) => context.draw_source(canvas, area, has_keys),
            (Pane::Term, Some(view)) => term::draw(view, canvas, area, has_keys),
            (Pane::Bindings, Some(view)) => bindings::draw(view, canvas, area, has_keys),
            (Pane::Stack, Some(view)) => stack::draw(view, canvas, area, has_keys),
            (Pane::Explanation, Some(view)) => explanation::draw(view, canvas, area, has_keys),
            (_, None) => {}
        }
    }
}

impl Panel for DebugPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, context: &Context) -> &'static [Hint] {
        commands::hints(self.focus, &context.run, context.workspace.language())
    }

    fn update(&mut self, event: &Event, context: &mut Context) {
        match event {
            Event::Moved | Event::Loaded => {
                self.selection = Selection::default();
                self.framed = None;
            }
            Event::OriginFound(path) => self.selection.found = Some(path.clone()),
            Event::Dismissed => {
                self.selection = Selection::default();
                self.arrangement.is_zoomed = false;
            }
            Event::EditorEntered | Event::SourceClicked => self.focus = Pane::Source,
            Event::Jumped if !context.editor.is_editing() => self.focus = Pane::Source,
            _ => {}
        }
    }

    fn has_timeline(&self, area: Rect) -> bool {
        arrangement::timeline_height(area) > 0
    }

    fn layout(&mut self, area: Rect, context: &mut Context) {
        let areas = self.areas(context, area);
        self.frame(context, &areas);
        context.layout_source(areas.source);
    }

    fn draw(&self, context: &Context, canvas: &mut Canvas, area: Rect) {
        let areas: Areas = self.areas(context, area);
        for pane in Pane::ALL.into_iter().filter(|&pane| !areas.of(pane).is_empty()) {
            self.draw_pane(context, canvas, pane, areas.of(pane));
        }
        if context.run.session().is_none() {
            welcome::draw(context, canvas, areas.column());
        }
        context.run.draw_timeline(canvas, areas.timeline);
        if !self.arrangement.is_zoomed {
            areas.add_dividers(canvas, area);
        }
    }
}
