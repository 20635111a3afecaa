//! The commands that hide a plot's series and make its axis logarithmic, for any panel that has one.

use super::Panel;
use crate::plot::{Adjustments, Figure, Series};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::command::{Command, Scope, table};
use crate::tui::shell::overlay::{Item, Picker};
use crate::tui::widgets::Canvas;
use crate::tui::widgets::plot::PlotAreas;

/// The scope of the panels whose plot can be adjusted.
pub const SCOPE: Scope = Scope::Panel("plot");

/// A panel that keeps [`Adjustments`], and applies them to each figure that it makes.
pub trait Adjustable: Panel + Sized {
    /// The figure as it is shown, or what to say of its absence.
    fn shown_figure(&self) -> Result<Figure, String>;

    /// Changes the adjustments, and then brings the figure up to date with them.
    fn adjust<T>(&mut self, change: impl FnOnce(&mut Adjustments) -> T) -> T;
}

/// The commands, for one kind of panel.
pub fn commands<P: Adjustable>() -> Vec<Command> {
    table! {
        |panel: P, context, argument|
        "Plots", SCOPE => {
            "toggle-series [NAME]" ["H"] "Hide a series, or show it; a click on its name does too"
                => choose_series(panel, context, argument);
            "log-axis" ["L"] "Make the vertical axis logarithmic, or even" => toggle_log(panel);
        }
    }
}

/// Has a click on a series' name hide it or show it.
pub fn respond_to_clicks<P: Adjustable>(canvas: &mut Canvas, areas: &PlotAreas) {
    for entry in &areas.legend {
        let name = entry.series.clone();
        canvas.on_click(entry.area, move |panel: &mut P, _| toggle_series(panel, &name));
    }
}

fn choose_series<P: Adjustable>(panel: &mut P, context: &Context, name: &str) -> CommandResult {
    if !name.is_empty() {
        return toggle_series(panel, name);
    }
    let figure = panel.shown_figure()?;
    if figure.series.is_empty() {
        return Err("this figure has no series to hide".into());
    }
    let item = |series: &Series| {
        let name = series.name.clone();
        let state = if series.hidden { "hidden" } else { "shown" };
        Item::new(&series.name, state, move |panel: &mut P, _| toggle_series(panel, &name))
    };
    context.shell.open(Picker::new("Series", "hide or show", figure.series.iter().map(item)));
    Ok(())
}

fn toggle_series(panel: &mut impl Adjustable, name: &str) -> CommandResult {
    let figure = panel.shown_figure()?;
    panel.adjust(|adjustments| adjustments.toggle_series(&figure, name))
}

fn toggle_log(panel: &mut impl Adjustable) -> CommandResult {
    let figure = panel.shown_figure()?;
    panel.adjust(|adjustments| adjustments.set_log(&figure, !figure.y.log))
}
