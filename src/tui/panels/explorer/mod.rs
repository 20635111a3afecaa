//! What the panels with parameters and a figure have in common. It is no panel itself.

mod commands;
mod panes;
mod parameter_list;
mod view_list;
mod zoom;

use std::time::Duration;

pub use commands::commands;
pub use panes::draw;

use super::Panel;
use super::export::{Exports, Format};
use super::plot_commands::Adjustable;
use crate::figures::parameters::{Parameter, VIEW};
use crate::figures::presets::ViewPreset;
use crate::figures::views::ViewSubject;
use crate::figures::{Drawn, ViewFindings, ViewSettings, WalkProblem};
use crate::physics::quantity::{distinguishing_figures, figures};
use crate::plot::{Adjustments, Figure};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::Job;
use crate::tui::shell::command::Scope;
use crate::tui::shell::overlay::{Item, Picker};

pub const SCOPE: Scope = Scope::Panel("parameters");

/// A held key changes a walk faster than it can be solved, so the solver waits this long to see whether one stays.
const SETTLING: Duration = Duration::from_millis(40);

/// The views of one subject: their parameters, and the figure that those give.
pub struct Explorer {
    /// The view and its parameters.
    pub(super) settings: ViewSettings,
    /// What has been solved and simulated for them.
    pub(super) findings: ViewFindings,
    selected: &'static Parameter,
    /// How the user has chosen to look at this view.
    adjustments: Adjustments,
    /// The figure, or what to say in its place.
    drawn: Drawn,
    /// How far along the horizontal axis the read-out cursor is, in a view where that axis is no parameter.
    free_cursor: Option<f64>,
    solver: Job,
    /// What the solver has been given, and has not yet answered.
    solving: Vec<WalkProblem>,
}

pub trait Explores: Panel + Sized {
    /// Its parameters and figure.
    fn explorer(&self) -> &Explorer;

    /// The same, to change them.
    fn explorer_mut(&mut self) -> &mut Explorer;

    /// Brings the figure up to date with the parameters.
    fn apply_parameters(&mut self, context: &Context) {
        self.explorer_mut().update::<Self>(context);
    }

    /// Changes some parameters, and brings the figure up to date.
    fn change<T>(&mut self, context: &Context, change: impl FnOnce(&mut ViewSettings) -> T) -> T {
        let explorer = self.explorer_mut();
        let view = explorer.settings.view;
        let result = change(&mut explorer.settings);
        if explorer.settings.view != view {
            explorer.adjustments = Adjustments::default();
        }
        self.apply_parameters(context);
        result
    }

    /// Gives a parameter a typed value.
    fn set(&mut self, context: &Context, parameter: &Parameter, text: &str) -> CommandResult {
        self.change(context, |settings| parameter.set(settings, text))
    }

    /// Applies assignments such as `bias 0.1, width 5`.
    fn assign(&mut self, context: &Context, assignments: &str) -> CommandResult {
        self.change(context, |settings| settings.assign(assignments))
    }

    /// Turns a parameter up by some notches, or if negative down.
    fn turn(&mut self, context: &Context, parameter: &Parameter, notches: i32) {
        self.change(context, |settings| parameter.turn(settings, notches));
    }

    fn turn_selected(&mut self, context: &Context, notches: i32) {
        self.turn(context, self.explorer().selected, notches);
    }

    /// Selects another parameter, going round at the ends.
    fn select_by(&mut self, rows: isize) {
        let explorer = self.explorer_mut();
        let listed = explorer.settings.listed();
        let row = (explorer.selected_row() as isize + rows).rem_euclid(listed.len() as isize);
        explorer.selected = listed[row as usize];
    }

    /// Asks for the selected parameter's value: from a list if it is a choice, and else typed.
    fn ask_for_value(&self, context: &Context) {
        let Explorer { settings, selected, .. } = self.explorer();
        let parameter = *selected;
        let Some(words) = parameter.words(settings) else {
            return context.shell.open_command_line(&format!("set {} ", parameter.name()));
        };
        let chosen = words.iter().position(|word| *word == parameter.text(settings)).unwrap_or(0);
        let views = settings.subject().views();
        let item = |(index, word): (usize, &'static str)| {
            let summary = if parameter == &VIEW { views[index].summary } else { "" };
            Item::new(word, summary, move |panel: &mut Self, context| panel.set(context, parameter, word))
        };
        context.shell.open(Picker::new(parameter.name(), "choose", words.into_iter().enumerate().map(item)).at(chosen));
    }

    fn list_presets(&self, context: &Context) {
        let item = |listed: ViewPreset| {
            let apply =
                move |panel: &mut Self, context: &mut Context| panel.change(context, |settings| listed.apply(settings));
            Item::new(listed.preset.name, listed.preset.summary, apply)
        };
        let presets = ViewPreset::all(self.explorer().settings.subject());
        context.shell.open(Picker::new("Presets", "use", presets.into_iter().map(item)));
    }

    /// Puts the read-out cursor at a share of the horizontal axis. Past the end of a zoomed axis, it slides that along.
    fn place_readout(&mut self, context: &Context, share: f64) -> CommandResult {
        let explorer = self.explorer_mut();
        let within = share.clamp(0.0, 1.0);
        if within != share {
            explorer.pan(share - within);
        }
        let (Some(parameter), Some(figure)) = (explorer.settings.view.axis, explorer.figure()) else {
            explorer.free_cursor = Some(within);
            return Ok(());
        };
        // It is rounded, but not so far that the cursor would stand still or leave the axis.
        let x = figure.scales().x;
        let digits = distinguishing_figures([x.value(within), x.value(within + 0.002)], 3);
        let rounded = figures(x.value(within), digits);
        let text =
            if rounded.parse().is_ok_and(|value| x.holds(value)) { rounded } else { figures(x.value(within), 14) };
        self.set(context, parameter, &text)
    }

    /// Moves it by a share.
    fn move_readout(&mut self, context: &Context, by: f64) -> CommandResult {
        self.place_readout(context, self.explorer().cursor().unwrap_or(0.5) + by)
    }
}

impl<P: Explores> Exports for P {
    fn figure(&self, _: Format) -> Result<Figure, String> {
        self.shown_figure()
    }
}

impl<P: Explores> Adjustable for P {
    fn shown_figure(&self) -> Result<Figure, String> {
        self.explorer().figure().cloned().ok_or_else(|| "there is no figure yet".into())
    }

    fn adjust<T>(&mut self, change: impl FnOnce(&mut Adjustments) -> T) -> T {
        let explorer = self.explorer_mut();
        let result = change(&mut explorer.adjustments);
        explorer.redraw();
        result
    }
}

impl Explorer {
    /// On a subject's first view, with no figure yet.
    pub fn new(subject: ViewSubject) -> Explorer {
        Explorer {
            settings: ViewSettings::new(subject.views()[0]),
            findings: ViewFindings::default(),
            selected: &VIEW,
            adjustments: Adjustments::default(),
            drawn: Err(String::new()),
            free_cursor: None,
            solver: Job::default(),
            solving: Vec::new(),
        }
    }

    fn figure(&self) -> Option<&Figure> {
        self.drawn.as_ref().ok().map(|captioned| &captioned.figure)
    }

    fn selected_row(&self) -> usize {
        self.settings.listed().iter().position(|&parameter| parameter == self.selected).unwrap_or(0)
    }

    /// How far along the horizontal axis the read-out cursor is. Where that axis is a parameter, the two are one.
    fn cursor(&self) -> Option<f64> {
        let Some(parameter) = self.settings.view.axis else { return self.free_cursor };
        Some(self.figure()?.scales().x.share(parameter.number(&self.settings)?))
    }

    /// Makes the figure afresh from what has been found.
    pub fn redraw(&mut self) {
        self.drawn = self.settings.draw(&self.findings, &self.adjustments);
    }

    /// Says something in place of the figure.
    pub fn explain_absence(&mut self, reason: String) {
        self.drawn = Err(reason);
    }

    /// Follows the parameters: starts afresh whatever they have changed, for the panel that has this explorer.
    pub fn update<P: Explores>(&mut self, context: &Context) {
        if !self.settings.listed().contains(&self.selected) {
            self.selected = &VIEW;
        }
        self.findings.follow(&self.settings);
        self.redraw_keeping_zoom_sensible();
        let problems = self.findings.unsolved(&self.settings);
        if problems == self.solving {
            return;
        }
        self.stop_solver();
        if problems.is_empty() {
            return;
        }
        self.solving.clone_from(&problems);
        self.solver = context.shell.start("the solver", move |reporter| {
            std::thread::sleep(SETTLING);
            for problem in problems.into_iter().take_while(|_| reporter.is_wanted()) {
                let solution = problem.solve();
                reporter.report(move |panel: &mut P, context| {
                    let explorer = panel.explorer_mut();
                    explorer.solving.retain(|&other| other != problem);
                    explorer.findings.record(solution);
                    explorer.update::<P>(context);
                });
            }
        });
    }

    /// Stops the solver, and says whether it had anything left to do.
    pub fn stop_solver(&mut self) -> bool {
        self.solver.cancel();
        !std::mem::take(&mut self.solving).is_empty()
    }
}
