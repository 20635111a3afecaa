//! How a figure was made: as a caption for its reader, and as the command that makes it again.

use super::parameters::Parameter;
use super::views::{Source, ViewSubject};
use super::{CaptionedFigure, Drawn, ViewFindings, ViewSettings};
use crate::physics::quantity::{Quantity, Unit, in_full};
use crate::physics::range;
use crate::plot::{Adjustments, Figure, Span};

/// The most characters of a list of values that a caption has room for. The command has them all.
const LONGEST_LIST: usize = 120;

/// A subcommand, and the parameters that it has been given so far.
pub struct Recipe {
    command: String,
    /// Each parameter as the caption has it.
    parameters: Vec<String>,
}

impl Recipe {
    /// A subcommand, such as `walk sweep`.
    pub fn new(subcommand: &str) -> Recipe {
        Recipe { command: format!("aleph-tui {subcommand}"), parameters: Vec::new() }
    }

    /// Adds a flag that the caption need not mention.
    pub fn flag(&mut self, name: &str, argument: &str) {
        // An argument that begins with a hyphen must not pass for another flag.
        let joint = if argument.starts_with('-') { '=' } else { ' ' };
        self.command += &format!(" --{name}{joint}{}", quoted(argument));
    }

    /// Adds a flag, and its argument to the caption.
    pub fn parameter(&mut self, name: &str, argument: &str) {
        self.flag(name, argument);
        self.parameters.push(format!("{name} {argument}"));
    }

    /// Adds a quantity with one value or many.
    pub fn values(&mut self, subject: ViewSubject, quantity: &Quantity, values: &[f64]) {
        let written = range::written(quantity, values);
        self.flag(quantity.name, &written);
        let shown = match values {
            [value] => quantity.show(*value),
            [first, .., last] if written.contains("..") || written.len() > LONGEST_LIST => {
                format!("{} to {} ({} values)", quantity.show(*first), quantity.show(*last), values.len())
            }
            _ => {
                let unit = if let Unit::Si(unit) = quantity.unit { format!(" {unit}") } else { String::new() };
                written.replace(',', ", ") + &unit
            }
        };
        let known = subject.parameters().into_iter().find(|parameter| parameter.name() == quantity.name);
        self.describe(quantity.name, known.map_or("", |parameter| parameter.symbol), &shown);
    }

    fn setting(&mut self, parameter: &Parameter, settings: &ViewSettings) {
        self.flag(parameter.name(), &parameter.argument(settings));
        self.describe(parameter.name(), parameter.symbol, &parameter.text(settings));
    }

    fn describe(&mut self, name: &str, symbol: &str, shown: &str) {
        self.parameters.push(match symbol {
            "" => format!("{name} {shown}"),
            _ if symbol == name => format!("{name} = {shown}"),
            _ => format!("{name} {symbol} = {shown}"),
        });
    }

    fn adjustments(&mut self, adjustments: &Adjustments, figure: &Figure) {
        for series in figure.series.iter().filter(|series| adjustments.hidden.contains_key(&series.name)) {
            self.flag(if series.hidden { "hide" } else { "show" }, &series.name);
        }
        if adjustments.log_y.is_some() {
            self.flag("y-scale", if figure.y.log { "log" } else { "linear" });
        }
        for (name, window) in [("x-range", figure.x.window), ("y-range", figure.y.window)] {
            if let Some(Span { least, most }) = window {
                self.flag(name, &format!("{}..{}", in_full(least), in_full(most)));
            }
        }
    }

    /// Puts it at the head of a figure's caption, and in its metadata.
    pub fn sign(self, figure: &mut Figure) {
        figure.caption.insert(0, format!("Parameters: {}.", self.parameters.join("; ")));
        figure.command = self.command + " --svg";
    }
}

/// An argument as a shell must be given it.
pub fn quoted(argument: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+.,:/=".contains(c);
    if !argument.is_empty() && argument.chars().all(is_plain) {
        argument.into()
    } else {
        format!("'{}'", argument.replace('\'', r"'\''"))
    }
}

impl ViewSettings {
    /// The figure of its view from whatever has been found so far, as the user has adjusted it, with its recipe.
    pub fn draw(&self, findings: &ViewFindings, adjustments: &Adjustments) -> Drawn {
        let mut zoomed = *self;
        zoomed.scaling.window = adjustments.x.filter(|window| window.least > 0.0);
        let mut captioned = (self.view.draw)(&zoomed, findings)?;
        let CaptionedFigure { figure, meaning, .. } = &mut captioned;
        adjustments.apply(figure);
        figure.caption.push(meaning.clone());
        figure.typeset = true;

        let mut recipe = Recipe::new(&format!("{} view {}", self.subject().subcommand(), self.view.name));
        for parameter in self.used() {
            recipe.setting(parameter, self);
        }
        if self.view.source != Source::Nothing {
            recipe.parameter("steps", &findings.steps(self).to_string());
        }
        recipe.adjustments(adjustments, figure);
        recipe.sign(figure);
        Ok(captioned)
    }
}
