//! The kinds of field: numbers, which turn by notches, and choices among words.

use num_traits::AsPrimitive;

use crate::figures::ViewSettings;
use crate::physics::quantity::{Quantity, Unit};

/// Round numbers that rise by about a quarter.
const ROUND: [f64; 10] = [1.0, 1.25, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];

/// Up to this, whole numbers turn by ones.
const SMALL_COUNT: f64 = 20.0;

/// A field of any type. The methods are those of [`super::Parameter`].
pub trait Field: Sync {
    fn name(&self) -> &'static str;
    fn text(&self, settings: &ViewSettings) -> String;
    fn number(&self, settings: &ViewSettings) -> Option<f64>;
    fn range(&self, settings: &ViewSettings) -> String;
    fn words(&self, settings: &ViewSettings) -> Option<Vec<&'static str>>;
    fn set(&self, settings: &mut ViewSettings, text: &str) -> Result<(), String>;
    fn turn(&self, settings: &mut ViewSettings, notches: i32);
}

/// Where in the settings a field is.
type Place<T> = fn(&mut ViewSettings) -> &mut T;

/// Reads a place. The settings are small, so a copy of them spares each field a second function.
fn read<T: Copy>(place: Place<T>, settings: &ViewSettings) -> T {
    let mut copy = *settings;
    *place(&mut copy)
}

/// A field that holds a number. Its quantity keeps it within what converts exactly to and from `f64`.
pub struct Number<T> {
    quantity: Quantity,
    notches: Notches,
    place: Place<T>,
}

/// Where a [`Number`] stops as it is turned.
enum Notches {
    /// At round numbers in about equal ratios.
    Round,
    /// At the multiples of a step.
    Even(f64),
}

impl<T: AsPrimitive<f64>> Number<T> {
    /// One that turns by ratios, or while it is a small whole number by ones.
    pub const fn by_ratios(quantity: Quantity, place: Place<T>) -> Number<T> {
        Number { quantity, notches: Notches::Round, place }
    }

    /// One that turns by even steps.
    pub const fn by_steps(quantity: Quantity, step: f64, place: Place<T>) -> Number<T> {
        Number { quantity, notches: Notches::Even(step), place }
    }

    fn value(&self, settings: &ViewSettings) -> f64 {
        read(self.place, settings).as_()
    }

    /// The next notch from a value, in the direction of a sign.
    fn next_notch(&self, value: f64, sign: f64) -> f64 {
        match self.notches {
            Notches::Even(step) => ((value / step).round() + sign) * step,
            Notches::Round if self.quantity.unit == Unit::Count && value + sign <= SMALL_COUNT => value + sign,
            Notches::Round => {
                let power = value.log10().floor() as i32;
                let written = (power - 1..=power + 1).flat_map(|power| ROUND.map(|round| format!("{round}e{power}")));
                let notches = written.filter_map(|notch| notch.parse::<f64>().ok());
                let beyond = notches.filter(|notch| (notch / value - 1.0) * sign > 1e-6);
                beyond.reduce(if sign > 0.0 { f64::min } else { f64::max }).unwrap_or(value)
            }
        }
    }
}

impl<T: AsPrimitive<f64>> Field for Number<T>
where
    f64: AsPrimitive<T>,
{
    fn name(&self) -> &'static str {
        self.quantity.name
    }

    fn text(&self, settings: &ViewSettings) -> String {
        self.quantity.show(self.value(settings))
    }

    fn number(&self, settings: &ViewSettings) -> Option<f64> {
        Some(self.value(settings))
    }

    fn range(&self, _: &ViewSettings) -> String {
        self.quantity.range()
    }

    fn words(&self, _: &ViewSettings) -> Option<Vec<&'static str>> {
        None
    }

    fn set(&self, settings: &mut ViewSettings, text: &str) -> Result<(), String> {
        *(self.place)(settings) = self.quantity.parse(text)?.as_();
        Ok(())
    }

    fn turn(&self, settings: &mut ViewSettings, notches: i32) {
        let mut value = self.value(settings);
        for _ in 0..notches.abs() {
            value = self.quantity.clamp(self.next_notch(value, notches.signum().into()));
        }
        *(self.place)(settings) = value.as_();
    }
}

/// A field that is one of some words, each of which has a place in their list.
trait Options: Sync {
    fn title(&self) -> &'static str;
    fn options(&self, settings: &ViewSettings) -> Vec<&'static str>;
    fn chosen(&self, settings: &ViewSettings) -> usize;
    fn choose(&self, settings: &mut ViewSettings, index: usize);
}

impl<O: Options> Field for O {
    fn name(&self) -> &'static str {
        self.title()
    }

    fn text(&self, settings: &ViewSettings) -> String {
        self.options(settings)[self.chosen(settings)].into()
    }

    fn number(&self, _: &ViewSettings) -> Option<f64> {
        None
    }

    fn range(&self, settings: &ViewSettings) -> String {
        format!("one of {}", self.options(settings).join(", "))
    }

    fn words(&self, settings: &ViewSettings) -> Option<Vec<&'static str>> {
        Some(self.options(settings))
    }

    fn set(&self, settings: &mut ViewSettings, text: &str) -> Result<(), String> {
        let words = self.options(settings);
        let Some(index) = words.iter().position(|word| word.eq_ignore_ascii_case(text.trim())) else {
            return Err(format!("{} is one of: {}", self.title(), words.join(", ")));
        };
        self.choose(settings, index);
        Ok(())
    }

    fn turn(&self, settings: &mut ViewSettings, notches: i32) {
        let count = self.options(settings).len() as i32;
        let index = (self.chosen(settings) as i32 + notches).rem_euclid(count);
        self.choose(settings, index as usize);
    }
}

/// A field that holds one of some values, each of which has a word.
pub struct Choice<T: 'static> {
    name: &'static str,
    values: &'static [(&'static str, T)],
    place: Place<T>,
}

impl<T> Choice<T> {
    /// One with a name, and its values in the order in which they are offered.
    pub const fn new(name: &'static str, values: &'static [(&'static str, T)], place: Place<T>) -> Choice<T> {
        Choice { name, values, place }
    }
}

impl<T: Copy + PartialEq + Sync> Options for Choice<T> {
    fn title(&self) -> &'static str {
        self.name
    }

    fn options(&self, _: &ViewSettings) -> Vec<&'static str> {
        self.values.iter().map(|&(word, _)| word).collect()
    }

    fn chosen(&self, settings: &ViewSettings) -> usize {
        let chosen = read(self.place, settings);
        self.values.iter().position(|&(_, value)| value == chosen).unwrap_or(0)
    }

    fn choose(&self, settings: &mut ViewSettings, index: usize) {
        let (_, value) = self.values[index];
        *(self.place)(settings) = value;
    }
}

/// The choice among the views of one subject.
pub struct ViewChoice;

impl Options for ViewChoice {
    fn title(&self) -> &'static str {
        "view"
    }

    fn options(&self, settings: &ViewSettings) -> Vec<&'static str> {
        settings.subject().views().iter().map(|view| view.name).collect()
    }

    fn chosen(&self, settings: &ViewSettings) -> usize {
        settings.subject().views().iter().position(|&view| view == settings.view).unwrap_or(0)
    }

    fn choose(&self, settings: &mut ViewSettings, index: usize) {
        settings.view = settings.subject().views()[index];
    }
}
