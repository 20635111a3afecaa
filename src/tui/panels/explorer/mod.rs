//! What the panels with parameters and a figure have in common. It is no panel itself.

mod commands;
pub mod dials;
mod panes;

pub use commands::commands;
pub use panes::draw;

use super::Panel;
use super::export::{Exports, Format};
use crate::figures::Plate;
use crate::physics::quantity::figures;
use crate::plot::{Figure, Scale};
use crate::tui::action::CommandResult;
use crate::tui::context::Context;
use crate::tui::shell::command::Scope;
use crate::tui::shell::overlay::{Item, Picker};
use dials::{Dials, Kind};

/// The scope of the panels that have parameters.
pub const SCOPE: Scope = Scope::Panel("parameters");

/// A name, a few words, and the settings that it makes.
pub type Preset = (&'static str, &'static str, &'static str);

/// Parameters, and the figure that they give.
pub struct Explorer {
    /// Every parameter.
    pub dials: Dials,
    /// The names of those that bear on the present view.
    shown: Vec<&'static str>,
    /// The place among those of the selected one.
    selected: usize,
    /// The figure, or what to say in its place.
    pub plate: Result<Plate, String>,
    /// How far along the horizontal axis the read-out cursor is.
    pub cursor: Option<f64>,
    /// The parameter that the horizontal axis shows, if it shows one, and that axis.
    pub linked: Option<(&'static str, Scale)>,
    presets: &'static [Preset],
}

/// A panel that has an [`Explorer`].
pub trait Explores: Panel + Sized {
    /// Its parameters and figure.
    fn explorer(&self) -> &Explorer;

    /// The same, to change them.
    fn explorer_mut(&mut self) -> &mut Explorer;

    /// Brings the figure up to date with the parameters.
    fn apply_parameters(&mut self, context: &Context);

    /// Changes some parameters, and brings the figure up to date.
    fn change(&mut self, context: &Context, change: impl FnOnce(&mut Dials) -> CommandResult) -> CommandResult {
        change(&mut self.explorer_mut().dials)?;
        self.apply_parameters(context);
        Ok(())
    }

    /// Applies settings such as `bias 0.1, width 5`.
    fn set(&mut self, context: &Context, settings: &str) -> CommandResult {
        self.change(context, |dials| dials.set(settings))
    }

    /// Turns a parameter up by some notches, or if negative down.
    fn turn(&mut self, context: &Context, name: &str, notches: isize) -> CommandResult {
        self.change(context, |dials| {
            let dial = dials.named(name)?;
            (0..notches.abs()).for_each(|_| dial.turn(notches > 0));
            Ok(())
        })
    }

    /// Turns the selected parameter.
    fn turn_selected(&mut self, context: &Context, notches: isize) -> CommandResult {
        self.turn(context, self.explorer().selected_name(), notches)
    }

    /// Selects another parameter, going round at the ends.
    fn select_by(&mut self, rows: isize) {
        let explorer = self.explorer_mut();
        explorer.selected =
            (explorer.selected as isize + rows).rem_euclid(explorer.shown.len().max(1) as isize) as usize;
    }

    /// Asks for the selected parameter's value: from a list if it is a choice, and else typed.
    fn ask_for_value(&self, context: &Context) {
        let name = self.explorer().selected_name();
        let Some(dial) = self.explorer().dials.find(name) else { return };
        let Kind::Choice(_, words) = dial.kind else { return context.shell.open_command_line(&format!("set {name} ")) };
        let item = |&word: &&'static str| {
            Item::new(word, "", move |panel: &mut Self, context| panel.set(context, &format!("{name} {word}")))
        };
        context.shell.open(Picker::new(name, "choose", words.iter().map(item)).at(dial.value as usize));
    }

    /// Lists the presets.
    fn list_presets(&self, context: &Context) {
        let item = |&(name, words, settings): &Preset| {
            Item::new(name, words, move |panel: &mut Self, context| panel.set(context, settings))
        };
        context.shell.open(Picker::new("Presets", "use", self.explorer().presets.iter().map(item)));
    }

    /// Puts the read-out cursor at a share of the horizontal axis.
    fn place_readout(&mut self, context: &Context, share: f64) -> CommandResult {
        let share = share.clamp(0.0, 1.0);
        self.explorer_mut().cursor = Some(share);
        let Some((name, scale)) = self.explorer().linked else { return Ok(()) };
        self.change(context, |dials| dials.named(name)?.set(&figures(scale.value(share), 3)))
    }

    /// Moves it by a share.
    fn move_readout(&mut self, context: &Context, by: f64) -> CommandResult {
        self.place_readout(context, self.explorer().cursor.unwrap_or(0.5) + by)
    }
}

impl<P: Explores> Exports for P {
    fn figure(&self, _: Format) -> Result<Figure, String> {
        let plate = self.explorer().plate.as_ref().map_err(|_| "there is no figure yet")?;
        Ok(plate.figure.clone())
    }
}

impl Explorer {
    /// An explorer with no figure yet.
    pub fn new(dials: Dials, presets: &'static [Preset]) -> Explorer {
        Explorer {
            dials,
            shown: Vec::new(),
            selected: 0,
            plate: Err(String::new()),
            cursor: None,
            linked: None,
            presets,
        }
    }

    fn selected_name(&self) -> &'static str {
        self.shown.get(self.selected).copied().unwrap_or_default()
    }

    /// Lists other parameters, keeping the selection on its own if that is among them.
    pub fn show(&mut self, names: Vec<&'static str>) {
        self.selected = names.iter().position(|&name| name == self.selected_name()).unwrap_or(0);
        self.shown = names;
    }
}
