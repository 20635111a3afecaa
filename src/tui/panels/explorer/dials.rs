//! The parameters of the Walk and Scaling panels.

use crate::physics::quantity::{Quantity, Unit};

/// One parameter.
#[derive(Clone, Debug)]
pub struct Dial {
    /// What it can be.
    pub kind: Kind,
    /// Its value, or the place of its choice.
    pub value: f64,
}

/// What a [`Dial`] can be.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// One of some words. The first field is its name.
    Choice(&'static str, &'static [&'static str]),
    /// A number that moves by ratios, or if it is a small whole number by ones.
    Ratio(Quantity),
    /// A number that moves by even steps.
    Even(Quantity, f64),
}

/// Round numbers that rise by about a quarter.
const ROUND: [f64; 10] = [1.0, 1.25, 1.6, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];

impl Dial {
    /// A choice, at its first word.
    pub fn choice(name: &'static str, words: &'static [&'static str]) -> Dial {
        Dial { kind: Kind::Choice(name, words), value: 0.0 }
    }

    /// A number that moves by ratios.
    pub fn ratio(quantity: Quantity, value: f64) -> Dial {
        Dial { kind: Kind::Ratio(quantity), value }
    }

    /// What it is called.
    pub fn name(&self) -> &'static str {
        match self.kind {
            Kind::Choice(name, _) => name,
            Kind::Ratio(quantity) | Kind::Even(quantity, _) => quantity.name,
        }
    }

    /// Its value as it is shown.
    pub fn text(&self) -> String {
        match self.kind {
            Kind::Choice(_, words) => words[self.value as usize].into(),
            Kind::Ratio(quantity) | Kind::Even(quantity, _) => quantity.show(self.value),
        }
    }

    /// Moves it one notch up, or down.
    pub fn turn(&mut self, up: bool) {
        let sign = if up { 1.0 } else { -1.0 };
        self.value = match self.kind {
            Kind::Choice(_, words) => (self.value + sign).rem_euclid(words.len() as f64),
            Kind::Even(quantity, step) => {
                (((self.value / step).round() + sign) * step).clamp(quantity.range.0, quantity.range.1)
            }
            Kind::Ratio(quantity) if quantity.unit == Unit::Count && self.value + sign <= 20.0 => {
                (self.value + sign).clamp(quantity.range.0, quantity.range.1)
            }
            Kind::Ratio(quantity) => {
                let power = self.value.log10().floor() as i32;
                let notches = (power - 1..=power + 1)
                    .flat_map(|power| ROUND.map(|round| format!("{round}e{power}").parse().unwrap_or(self.value)));
                let beyond = notches.filter(|notch: &f64| (notch / self.value - 1.0) * sign > 1e-6);
                beyond
                    .reduce(if up { f64::min } else { f64::max })
                    .unwrap_or(self.value)
                    .clamp(quantity.range.0, quantity.range.1)
            }
        };
    }

    /// Gives it a typed value.
    pub fn set(&mut self, text: &str) -> Result<(), String> {
        self.value = match self.kind {
            Kind::Ratio(quantity) | Kind::Even(quantity, _) => quantity.parse(text)?,
            Kind::Choice(name, words) => {
                let place = words.iter().position(|word| word.eq_ignore_ascii_case(text.trim()));
                place.ok_or_else(|| format!("{name} is one of: {}", words.join(", ")))? as f64
            }
        };
        Ok(())
    }
}

/// A panel's parameters. The first chooses the view.
#[derive(Clone, Debug)]
pub struct Dials(pub Vec<Dial>);

impl Dials {
    /// The parameter with a name.
    pub fn find(&self, name: &str) -> Option<&Dial> {
        self.0.iter().find(|dial| dial.name() == name)
    }

    /// A number's value.
    pub fn value(&self, name: &str) -> f64 {
        self.find(name).map_or(f64::NAN, |dial| dial.value)
    }

    /// A choice's word.
    pub fn word(&self, name: &str) -> &'static str {
        match self.find(name) {
            Some(&Dial { kind: Kind::Choice(_, words), value }) => words[value as usize],
            _ => "",
        }
    }

    /// The parameter with a name, to change it.
    pub fn named(&mut self, name: &str) -> Result<&mut Dial, String> {
        let names = self.0.iter().map(Dial::name).collect::<Vec<_>>().join(", ");
        self.0
            .iter_mut()
            .find(|dial| dial.name() == name)
            .ok_or(format!("there is no parameter `{name}`; the parameters are {names}"))
    }

    /// Applies settings such as `bias 0.1, width 5`, or none of them if one is wrong.
    pub fn set(&mut self, settings: &str) -> Result<(), String> {
        let mut changed = self.clone();
        for setting in settings.split(',').map(str::trim) {
            let (name, value) = setting.split_once([' ', '=']).unwrap_or((setting, ""));
            changed.named(&name.replace('_', "-"))?.set(value.trim_start_matches([' ', '=']))?;
        }
        *self = changed;
        Ok(())
    }
}
