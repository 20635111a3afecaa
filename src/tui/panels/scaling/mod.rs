//! The Scaling panel: the views of scaling laws, and the open query for the one that gives its cost.

#[cfg(test)]
mod tests;

use ratatui::layout::Rect;

use super::explorer::{self, Explorer, Explores};
use super::{Info, Panel, SourcePlace, export, plot_commands};
use crate::figures::QueryLength;
use crate::figures::views::{Source, ViewSubject};
use crate::tui::context::Context;
use crate::tui::shell::command::{Hint, hint};
use crate::tui::widgets::Canvas;

const INFO: Info = Info {
    name: "Scaling",
    introduction: "Scaling shows how fast a machine of any size could compute, as matter, heat and gravity limit it in \
                   turn. Each view is one law.",
    commands: explorer::commands::<ScalingPanel>,
    scopes: &[explorer::SCOPE, export::SCOPE, plot_commands::SCOPE],
    source: SourcePlace::Absent,
    shows_query: true,
};

const HINTS: &[Hint] = &[
    hint("previous-parameter next-parameter", "select"),
    hint("decrease increase", "change"),
    hint("next-view", "view"),
    hint("readout-left readout-right", "cursor"),
    hint("presets", "presets"),
    hint("type-value", "type"),
    hint("export", "export"),
    hint("zoom-in zoom-out", "zoom"),
    hint("toggle-series", "hide"),
];

pub struct ScalingPanel {
    explorer: Explorer,
}

impl Default for ScalingPanel {
    fn default() -> ScalingPanel {
        ScalingPanel { explorer: Explorer::new(ViewSubject::Scaling) }
    }
}

/// How long the open query runs, as far as its survey has got.
fn query_length(context: &Context) -> Option<QueryLength> {
    let session = context.run.session()?;
    let query: String = session.machine().query_text().chars().take(40).collect();
    let steps = session.last_step().unwrap_or(session.surveyed_steps());
    let so_far = if session.last_step().is_some() { "" } else { " so far" };
    Some(QueryLength { steps, description: format!("{query}, {steps} steps{so_far}") })
}

impl Explores for ScalingPanel {
    fn explorer(&self) -> &Explorer {
        &self.explorer
    }

    fn explorer_mut(&mut self) -> &mut Explorer {
        &mut self.explorer
    }

    fn apply_parameters(&mut self, context: &Context) {
        self.explorer.findings.query = query_length(context);
        self.explorer.update::<Self>(context);
        if self.explorer.settings.view.source == Source::Query && self.explorer.findings.query.is_none() {
            self.explorer.explain_absence(context.shell.with_keys("No query is open. Press {prompt} and type one."));
        }
    }
}

impl Panel for ScalingPanel {
    fn info(&self) -> &'static Info {
        &INFO
    }

    fn hints(&self, _: &Context) -> &'static [Hint] {
        HINTS
    }

    fn enter(&mut self, context: &mut Context) {
        self.apply_parameters(context);
    }

    /// The cost of a query follows its survey.
    fn refresh(&mut self, context: &mut Context) {
        if self.explorer.settings.view.source == Source::Query && self.explorer.findings.query != query_length(context)
        {
            self.apply_parameters(context);
        }
    }

    fn interrupt(&mut self, _: bool) -> bool {
        self.explorer.stop_solver()
    }

    fn draw(&self, _: &Context, canvas: &mut Canvas, area: Rect) {
        explorer::draw(self, canvas, area, "");
    }
}
