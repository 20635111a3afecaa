//! Parameters: each is one typed field of the [`ViewSettings`], as a person reads and changes it.

mod fields;
pub mod scaling;
pub mod walk;

use super::ViewSettings;
use crate::physics::quantity::in_full;
use fields::{Field, ViewChoice};

/// One thing that can be set. Each is a `static`, and is equal only to itself.
pub struct Parameter {
    /// The letter that stands for it in formulas, or nothing.
    pub symbol: &'static str,
    /// What it is, in a sentence.
    pub meaning: &'static str,
    field: &'static dyn Field,
}

/// The parameter that chooses the view.
pub static VIEW: Parameter = Parameter { symbol: "", meaning: "What is shown.", field: &ViewChoice };

impl Parameter {
    /// What it is called, in a list and as a flag.
    pub fn name(&self) -> &'static str {
        self.field.name()
    }

    /// Its value as it is shown.
    pub fn text(&self, settings: &ViewSettings) -> String {
        self.field.text(settings)
    }

    /// Its value, if it is a number.
    pub fn number(&self, settings: &ViewSettings) -> Option<f64> {
        self.field.number(settings)
    }

    /// Its value as a flag's argument, which reads back exactly.
    pub fn argument(&self, settings: &ViewSettings) -> String {
        self.number(settings).map_or_else(|| self.text(settings), in_full)
    }

    /// The values that it may have, in words.
    pub fn range(&self, settings: &ViewSettings) -> String {
        self.field.range(settings)
    }

    /// The words that it may be, if it is a choice.
    pub fn words(&self, settings: &ViewSettings) -> Option<Vec<&'static str>> {
        self.field.words(settings)
    }

    /// Gives it a typed value.
    pub fn set(&self, settings: &mut ViewSettings, text: &str) -> Result<(), String> {
        let before = settings.scaling;
        self.field.set(settings, text)?;
        settings.scaling.reconcile(&before);
        Ok(())
    }

    /// Moves it up by some notches, or if that is negative down.
    pub fn turn(&self, settings: &mut ViewSettings, notches: i32) {
        let before = settings.scaling;
        self.field.turn(settings, notches);
        settings.scaling.reconcile(&before);
    }
}

impl PartialEq for Parameter {
    fn eq(&self, other: &Parameter) -> bool {
        std::ptr::eq(self, other)
    }
}
