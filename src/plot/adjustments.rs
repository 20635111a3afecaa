//! How a user has chosen to look at a figure. It outlasts the figure, which is made afresh whenever its data change.

use std::collections::BTreeMap;

use super::{Axis, Figure, Scale, Span};

/// An axis is not zoomed to less than this share of its values, at which their rounding would show.
const CLOSEST: f64 = 1e-9;

/// The series that are hidden, the parts of the axes that are shown, and the kind of the vertical one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Adjustments {
    /// Whether the series with each name is hidden, where the user has said.
    pub hidden: BTreeMap<String, bool>,
    /// The part of the horizontal axis to show.
    pub x: Option<Span>,
    /// The part of the vertical one.
    pub y: Option<Span>,
    /// Whether the vertical axis is logarithmic, if the user has said.
    pub log_y: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Visibility {
    Shown,
    Hidden,
}

/// One of a figure's two axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WhichAxis {
    Horizontal,
    Vertical,
}

impl WhichAxis {
    fn axis(self, figure: &Figure) -> &Axis {
        match self {
            WhichAxis::Horizontal => &figure.x,
            WhichAxis::Vertical => &figure.y,
        }
    }

    fn scale(self, figure: &Figure) -> Scale {
        match self {
            WhichAxis::Horizontal => figure.scales().x,
            WhichAxis::Vertical => figure.scales().y,
        }
    }
}

/// Each method that takes a figure takes the one that is shown, to which these have been [applied](Adjustments::apply).
impl Adjustments {
    /// Makes a fresh figure look as the user has chosen.
    pub fn apply(&self, figure: &mut Figure) {
        for series in &mut figure.series {
            series.hidden = self.hidden.get(&series.name).copied().unwrap_or(series.hidden);
        }
        if let Some(log) = self.log_y.filter(|&log| log != figure.y.log && Adjustments::can_be_log(figure)) {
            figure.y.log = log;
            figure.y.range = None;
        }
        figure.x.window = self.x.filter(|window| !figure.x.log || window.least > 0.0);
        figure.y.window = self.y.filter(|window| !figure.y.log || window.least > 0.0);
    }

    /// A picture of a place has even axes only.
    fn can_be_log(figure: &Figure) -> bool {
        figure.heat.is_none() && !figure.square
    }

    /// Hides the series with a name, or shows it.
    pub fn set_visibility(&mut self, figure: &Figure, name: &str, visibility: Visibility) -> Result<(), String> {
        if figure.series.iter().all(|series| series.name != name) {
            let names: Vec<&str> = figure.series.iter().map(|series| series.name.as_str()).collect();
            let known =
                if names.is_empty() { "this figure has none".into() } else { format!("they are {}", names.join("; ")) };
            return Err(format!("there is no series `{name}`: {known}"));
        }
        self.hidden.insert(name.into(), visibility == Visibility::Hidden);
        Ok(())
    }

    /// Hides the series with a name if it is shown, and else shows it.
    pub fn toggle_series(&mut self, figure: &Figure, name: &str) -> Result<(), String> {
        let is_hidden = figure.series.iter().any(|series| series.name == name && series.hidden);
        self.set_visibility(figure, name, if is_hidden { Visibility::Shown } else { Visibility::Hidden })
    }

    /// Makes the vertical axis logarithmic, or even.
    pub fn set_log(&mut self, figure: &Figure, log: bool) -> Result<(), String> {
        if log && !Adjustments::can_be_log(figure) {
            return Err("this figure is a map, and cannot have a logarithmic axis".into());
        }
        self.log_y = Some(log);
        self.y = None;
        Ok(())
    }

    /// Shows one part of an axis.
    pub fn set_window(&mut self, figure: &Figure, which: WhichAxis, window: Span) -> Result<(), String> {
        if window.length() <= CLOSEST * window.least.abs().max(window.most.abs()) {
            return Err(format!("a range must rise, by more than {CLOSEST:e} of its ends"));
        }
        if which.axis(figure).log && window.least <= 0.0 {
            return Err("that axis is logarithmic, so its range must be above 0".into());
        }
        *self.window(which) = Some(window);
        Ok(())
    }

    /// Makes an axis longer by a factor, or below 1 shorter, keeping what is at some share of it in place. It never
    /// goes beyond the whole figure, which `whole` is.
    pub fn zoom(&mut self, figure: &Figure, whole: &Figure, which: WhichAxis, around: f64, factor: f64) {
        let shares = Span { least: around - factor * around, most: around + factor * (1.0 - around) };
        self.move_to(figure, whole, which, shares);
    }

    /// Slides the horizontal axis by a share of its length, as far as the `whole` figure goes.
    pub fn pan(&mut self, figure: &Figure, whole: &Figure, by: f64) {
        self.move_to(figure, whole, WhichAxis::Horizontal, Span { least: by, most: 1.0 + by });
    }

    /// Shows what lies between two shares of an axis as it is, pushed back inside the whole figure.
    fn move_to(&mut self, figure: &Figure, whole: &Figure, which: WhichAxis, shares: Span) {
        let shown = which.scale(figure);
        let whole = which.scale(whole);
        let [least, most] = [shares.least, shares.most].map(|share| whole.share(shown.value(share)));
        let length = most - least;
        if length.is_nan() || length > 0.99 {
            *self.window(which) = None;
            return;
        }
        let least = least.clamp(0.0, 1.0 - length);
        // An axis that is as short as it can be stays so.
        let _ = self.set_window(figure, which, Span { least: whole.value(least), most: whole.value(least + length) });
    }

    /// Whether only a part of some axis is shown.
    pub fn is_zoomed(&self) -> bool {
        self.x.is_some() || self.y.is_some()
    }

    /// The same, but for the zoom.
    pub fn unzoomed(&self) -> Adjustments {
        Adjustments { x: None, y: None, ..self.clone() }
    }

    fn window(&mut self, which: WhichAxis) -> &mut Option<Span> {
        match which {
            WhichAxis::Horizontal => &mut self.x,
            WhichAxis::Vertical => &mut self.y,
        }
    }
}
